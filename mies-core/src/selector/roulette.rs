use alloc::vec::Vec;

use super::scored::Scored;
use crate::{
    Family, RandomSource, Result, Run, bail,
    check::Node,
    run::Request,
    scalor::Proportionate,
    stage::{Binder, Stage},
};

/// `roulette(s = proportionate)`: picks individual i with probability sᵢ / Σs, in constant expected
/// time. All zeros are uniform, and a negative score is an error.
///
/// ```
/// # use mies::prelude::*;
/// let mut wheel = pipeline!(roulette).prime(&Space::opaque())?;
/// let picks = wheel.select(&[(); 2], &[1.0, 3.0], 1000, 1, &mut Stream::new(1))?;
/// assert!((700..800).contains(&picks.iter().sum::<usize>()));
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Roulette<S = Proportionate> {
    scored: Scored<S>,
    wheel: Wheel,
}

impl<S> Roulette<S> {
    /// Picks in proportion to the scores of `scalor`.
    pub fn new(scalor: S) -> Self {
        Self { scored: Scored::new(scalor), wheel: Wheel::default() }
    }

    /// Its scalor.
    pub fn scalor(&self) -> &S {
        &self.scored.scalor
    }
}

impl<S: Stage> Stage for Roulette<S> {
    const NODE: Node<'static> =
        Node::holder("roulette", Family::Selector, Family::Scalor, &[S::NODE]);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.scored.bind(binder)
    }
}

impl<G, S: Run<G>> Run<G> for Roulette<S> {
    fn answer(&mut self, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        let Request::Select { pool, n, out, .. } = request else { return request.misplaced() };
        let weights = self.scored.weights(pool, rng)?;
        if let Some(place) = weights.iter().position(|&weight| weight < 0.0) {
            bail!(
                Input,
                "`roulette` needs weights from 0 up, but individual {} has the negative weight {:?}; \
                 `roulette(rank)` takes any fitness",
                pool.row(place),
                weights[place]
            );
        }
        self.wheel.lay_out(weights);
        out.extend((0..n).map(|_| self.wheel.spin(rng.uniform())));
        Ok(())
    }
}

/// Cumulative weights, with a guide to where each of n equal sectors starts among them.
#[derive(Clone, Debug, Default)]
struct Wheel {
    ends: Vec<f64>,
    guide: Vec<u32>,
    total: f64,
    sectors_per_unit: f64,
}

impl Wheel {
    fn lay_out(&mut self, weights: &[f64]) {
        // As shares of the largest, the weights neither overflow nor vanish in the sum.
        let largest = weights.iter().copied().fold(0.0, f64::max);
        let mut total = 0.0;
        self.ends.clear();
        self.ends.extend(weights.iter().map(|weight| {
            total += if largest > 0.0 { weight / largest } else { 1.0 };
            total
        }));
        (self.total, self.sectors_per_unit) = (total, weights.len() as f64 / total);
        // A sector's guide is the number of ends in the sectors before it.
        self.guide.clear();
        self.guide.resize(weights.len() + 2, 0);
        for end in &self.ends {
            self.guide[(end * self.sectors_per_unit) as usize + 1] += 1;
        }
        let mut before = 0;
        for guide in &mut self.guide {
            before += *guide;
            *guide = before;
        }
    }

    #[inline]
    fn spin(&self, uniform: f64) -> usize {
        let at = uniform * self.total;
        let mut place = self.guide[(at * self.sectors_per_unit) as usize] as usize;
        while self.ends[place] <= at {
            place += 1;
        }
        place
    }
}
