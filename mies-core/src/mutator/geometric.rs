use super::mutator;
use crate::{
    Classes, RandomSource, Run,
    numeric::{Formula, Source},
    random::Draws,
    space::{Domain, Gene, Part},
    vary::{At, Kernel, run_kernel},
};

mutator! {
    /// `geometric`: adds the difference of two geometric variates to each int component, and reflects
    /// at the bounds (Rudolph 1994). It counts in whole steps, on a log scale too.
    ///
    /// - `mean = 1`, from 0 up, one or one per component: the mean size of the move.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// let space = Space::builder().int("n", 0..=1000).build()?;
    /// let mut count = space.record().int("n", 500).build()?;
    /// pipeline!(geometric(mean = 3)).prime(&space)?.mutate(&mut count, &mut Stream::new(1))?;
    /// assert!((450..550).contains(&count.int("n")));
    /// # Ok::<(), mies::Error>(())
    /// ```
    Geometric(mean: NON_NEGATIVE = 1.0) = "geometric" for Classes::INT, prepares: f64 = spread
}

impl<G: Part, F: Formula<G>> Run<G> for Geometric<F> {
    run_kernel!(mean);
}

impl<F: Source> Kernel<1, f64> for Geometric<F> {
    const CLASSES: Classes = Classes::INT;

    #[inline(always)]
    fn cell<T: Gene, S: RandomSource>(&self, [x]: &mut [T; 1], at: At<f64>, draws: &mut Draws<S>) {
        let spread = at
            .prepared_from(&self.mean)
            .copied()
            .unwrap_or_else(|| spread(self.mean.at(at.row, at.component)));
        *x = jump(at.domain, *x, capped(spread, at.domain), draws.rng);
    }
}

/// What turns an exponential variate into a geometric one whose differences have this mean size.
#[inline]
pub(super) fn spread(mean: f64) -> f64 {
    1.0 / libm::asinh(1.0 / mean.abs())
}

/// Vast variates lose their low digits, which are all that reflection keeps, and at last saturate
/// and cancel. Far beyond the range, all spreads act alike.
#[inline(always)]
fn capped(spread: f64, domain: &Domain) -> f64 {
    const VAST: f64 = (1u64 << 40) as f64;
    if spread > VAST {
        return spread.min((1024.0 * domain.last() as f64).clamp(VAST, i64::MAX as f64));
    }
    spread
}

/// Moves an int by the difference of two geometric variates.
#[inline(always)]
pub(super) fn jump<T: Gene>(domain: &Domain, x: T, spread: f64, rng: &mut impl RandomSource) -> T {
    let mut variate = || i128::from((rng.exponential() * spread) as u64);
    let (from, last) = (i128::from(domain.index(x)), i128::from(domain.last()));
    let mut to = from + variate() - variate();
    if !(0..=last).contains(&to) {
        // The mirror stands half a step beyond the bound, so that the ends get their fair share.
        if !domain.open_ends()[usize::from(to > last)] {
            to = to.rem_euclid(2 * (last + 1));
            to = to.min(2 * last + 1 - to);
        }
        to = to.clamp(0, last);
    }
    T::select(to == from, x, domain.at(to as u64))
}
