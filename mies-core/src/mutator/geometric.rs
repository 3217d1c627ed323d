use super::mutator;
use crate::{
    Classes, RandomSource, Run,
    numeric::{Formula, Source},
    space::{Domain, Gene, Part},
    vary::{Kernel, Site, run_kernel},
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
    Geometric(mean: NON_NEGATIVE = 1.0) = "geometric" for <Self as Kernel>::CLASSES
}

impl<G: Part, F: Formula<G>> Run<G> for Geometric<F> {
    run_kernel!(mean);
}

impl<F: Source> Kernel for Geometric<F> {
    const CLASSES: Classes = Classes::INT;

    #[inline(always)]
    fn run<T: Gene>(&self, mut site: impl Site<T>, rng: &mut impl RandomSource) {
        let shared = self.mean.uniform().map(spread);
        site.each(rng, |site, at, rng| {
            let spread = shared.unwrap_or_else(|| spread(self.mean.at(at.row, at.component)));
            let moved = jump(at.domain, site.get(at, 0), capped(spread, at.domain), rng);
            site.set(at, 0, moved);
        });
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
