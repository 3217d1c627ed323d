use alloc::vec::Vec;

use super::{Single, numbers::unsaturated, saturated};
use crate::{
    Allowed, Family, RandomSource, Result, Run,
    check::Node,
    error::refill,
    math::pow,
    run::Request,
    stage::{Binder, Stage},
};

/// `sharing(s = single)`: the child's score, divided by the *niche count* mᵢ = Σⱼ max(0, 1 −
/// (dᵢⱼ / `radius`)^`alpha`) over everyone, itself included (Goldberg and Richardson 1987). It takes
/// n² / 2 distances, and O(n) memory.
///
/// - `radius`, above 0: in units of [`distance`](crate::Space::distance), which is at most 1.
/// - `alpha = 1`, above 0.
///
/// A negative score, such as a negated cost, is multiplied by mᵢ, so that a crowd never helps. 0
/// stays 0. The effect thus depends on where the scores' zero lies; that of `sharing(rank)` does not.
///
/// ```
/// # use mies::prelude::*;
/// let mut shared = pipeline!(sharing(radius = 0.25)).prime(&Space::reals(&[0.0], &[8.0])?)?;
/// let (herd, rng) = ([vec![0.0], vec![1.0], vec![8.0]], &mut Stream::new(1));
/// assert_eq!(shared.scale(&herd, &[6.0, -6.0, 5.0], rng)?, [4.0, -9.0, 5.0]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sharing<S = Single> {
    scalor: S,
    radius: f64,
    alpha: f64,
    counts: Vec<f64>,
}

impl<S> Sharing<S> {
    /// The scores of `scalor`, shared among those within `radius`.
    pub fn new(scalor: S, radius: f64) -> Self {
        Self { scalor, radius, alpha: 1.0, counts: Vec::new() }
    }

    /// Sets the exponent. The higher, the more fully everyone within the radius counts.
    pub fn alpha(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    /// The scalor whose scores are shared.
    pub fn scalor(&self) -> &S {
        &self.scalor
    }
}

impl<S: Stage> Stage for Sharing<S> {
    const NODE: Node<'static> = Node::holder("sharing", Family::Scalor, Family::Scalor, &[S::NODE]);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        const POSITIVE: Allowed = Allowed::Real(1e-100..=f64::MAX);
        binder.will_measure()?;
        binder.child("scale.", &mut self.scalor)?;
        binder.param("radius", &mut self.radius, POSITIVE)?;
        binder.param("alpha", &mut self.alpha, POSITIVE)
    }
}

impl<G, S: Run<G>> Run<G> for Sharing<S> {
    fn answer(&mut self, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        let Request::Scale { pool, out } = request else { return request.misplaced() };
        pool.check_values("sharing")?;
        self.scalor.answer(Request::Scale { pool, out }, rng)?;
        refill(&mut self.counts, pool.len(), 1.0)?;
        for place in 0..pool.len() {
            let own = pool.individual(place);
            for other in 0..place {
                let distance = pool.space.distance(own, pool.individual(other));
                if distance < self.radius {
                    let part = distance / self.radius;
                    let share = 1.0 - if self.alpha == 1.0 { part } else { pow(part, self.alpha) };
                    self.counts[place] += share;
                    self.counts[other] += share;
                }
            }
        }
        for (score, count) in out.iter_mut().zip(&self.counts) {
            let value = unsaturated(*score);
            *score = saturated(if value < 0.0 { value * count } else { value / count });
        }
        Ok(())
    }
}
