//! Users' scalors and selectors.

use super::{Drive, Operator, kind};
use crate::{
    Pool, RandomSource, Result, bail,
    error::{refill, reserve},
    run::Request,
    scalor::settle,
};

/// Your own scalor.
///
/// ```
/// use mies::prelude::*;
///
/// struct Weakest;
///
/// impl Operator for Weakest {
///     type Kind = kind::Scalor;
///     const NAME: &str = "Weakest";
/// }
///
/// impl<G> Scalor<G> for Weakest {
///     fn scale(&mut self, pool: Pool<G>, scores: &mut [f64], _: &mut impl RandomSource) {
///         for (place, score) in scores.iter_mut().enumerate() {
///             *score = pool.fitness(place).iter().copied().fold(f64::INFINITY, f64::min);
///         }
///     }
/// }
///
/// let mut best = pipeline!(best(Weakest)).prime(&Space::opaque())?;
/// assert_eq!(best.select(&['a', 'b'], &[[9.0, 1.0], [2.0, 3.0]], 1, 1, &mut Stream::new(1))?, [1]);
/// # Ok::<(), mies::Error>(())
/// ```
pub trait Scalor<G>: Operator<Kind = kind::Scalor> {
    /// Writes a score for each place of the pool, which is not empty. Higher is better. An infinite
    /// score becomes the largest finite number of its sign, and a NaN is an error.
    fn scale(&mut self, pool: Pool<G>, scores: &mut [f64], rng: &mut impl RandomSource);
}

/// Your own selector.
///
/// ```
/// use mies::prelude::*;
///
/// struct Oldest;
///
/// impl Operator for Oldest {
///     type Kind = kind::Selector;
///     const NAME: &str = "Oldest";
/// }
///
/// impl Selector<u32> for Oldest {
///     fn select(&mut self, pool: Pool<u32>, picks: &mut [usize], _: usize, _: &mut impl RandomSource) {
///         picks.fill((0..pool.len()).max_by_key(|&place| pool.individual(place)).unwrap());
///     }
/// }
///
/// let mut oldest = pipeline!(Oldest).prime(&Space::opaque())?;
/// assert_eq!(oldest.select(&[3, 8, 5], &[0.0; 3], 2, 1, &mut Stream::new(1))?, [1, 1]);
/// # Ok::<(), mies::Error>(())
/// ```
pub trait Selector<G>: Operator<Kind = kind::Selector> {
    /// Fills `picks` with places of the pool; neither is empty. Each `group_size` consecutive picks
    /// will be used together. A pick outside the pool is an error.
    fn select(
        &mut self,
        pool: Pool<G>,
        picks: &mut [usize],
        group_size: usize,
        rng: &mut impl RandomSource,
    );
}

#[diagnostic::do_not_recommend]
impl<G, T: Scalor<G>> Drive<T, G> for kind::Scalor {
    fn answer(own: &mut T, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        let Request::Scale { pool, out } = request else { return request.misplaced() };
        pool.check_values(T::NAME)?;
        refill(out, pool.len(), 0.0)?;
        own.scale(pool, out, rng);
        settle(T::NAME, pool, out)
    }
}

#[diagnostic::do_not_recommend]
impl<G, T: Selector<G>> Drive<T, G> for kind::Selector {
    fn answer(own: &mut T, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        let Request::Select { pool, n, group_size, out } = request else {
            return request.misplaced();
        };
        pool.check_values(T::NAME)?;
        let (start, len) = (out.len(), pool.len());
        reserve(out, start.saturating_add(n))?;
        out.resize(start + n, 0);
        own.select(pool, &mut out[start..], group_size, rng);
        match out[start..].iter().find(|&&pick| pick >= len) {
            Some(pick) => {
                bail!(Pipeline, "`{}` picked place {pick}, but its pool has only {len}", T::NAME)
            }
            None => Ok(()),
        }
    }
}
