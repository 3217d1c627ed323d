//! The distance between two individuals, as it is defined. [`Metric`](super::metric::Metric) has the
//! shortcuts.

use alloc::vec;

use super::{Bundle, Domain, Field, Layout, Raw, Space};

impl<G> Space<G> {
    /// Gower's (1971) distance, from 0 to 1: the mean difference of the [`features`](Self::features)
    /// that are active in both, and 0 if there are none. Different levels are 1 apart, and an
    /// unbounded number's difference d counts as d / (1 + d). A permutation or subset counts once,
    /// with the sum of its differences as a share of the greatest possible: Spearman's footrule, and
    /// the Hamming distance.
    ///
    /// On individuals of the space it allocates only beyond 256 scalars, and only for a
    /// [`Record`](super::Record), a genome whose components can be inactive, or one with a
    /// permutation, subset or opaque field.
    ///
    /// ```
    /// # use mies_core::Space;
    /// let plane = Space::reals(&[0.0, 0.0], &[1.0, 8.0])?;
    /// assert_eq!(plane.distance(&vec![0.0, 2.0], &vec![0.5, 4.0]), (0.5 + 0.25) / 2.0);
    /// # Ok::<(), mies_core::Error>(())
    /// ```
    #[inline]
    pub fn distance(&self, a: &G, b: &G) -> f64 {
        let Some(access) = &self.access else { return 0.0 };
        let quick = access.distance(&self.layout, &self.metric, a, b);
        if quick.is_nan() { self.distance_by_definition([a, b]) } else { quick }
    }

    #[inline(never)]
    fn distance_by_definition(&self, pair: [&G; 2]) -> f64 {
        if pair.iter().any(|individual| self.fits(individual).is_err()) {
            return 0.0;
        }
        let measure = |values: [&mut [Raw]; 2], active: [&mut [bool]; 2]| {
            for side in 0..2 {
                self.encode(pair[side], values[side]);
                self.activity(pair[side], active[side]);
            }
            self.layout.value_distance(values, active)
        };
        match self.layout.n_values() {
            n @ ..=16 => on_stack::<16>(n, measure),
            n @ ..=256 => on_stack::<256>(n, measure),
            n => measure(
                [&mut vec![Raw(0); n], &mut vec![Raw(0); n]],
                [&mut vec![true; n], &mut vec![true; n]],
            ),
        }
    }

    /// The same from the features.
    #[doc(hidden)]
    pub fn feature_distance(&self, a: &[f64], b: &[f64]) -> f64 {
        let (mut mean, mut pairs) = (Mean::default(), a.iter().zip(b));
        for field in self.layout.inputs() {
            let shares =
                field.each_domain().zip(&mut pairs).map(|(domain, (a, b))| domain.share(a - b));
            match field.bundle {
                Some(bundle) => mean.add(bounded(shares.sum::<f64>() / bundle.diameter(field.len))),
                None => shares.for_each(|share| mean.add(share)),
            }
        }
        mean.value()
    }
}

/// Lends room for the values and the activity of two individuals of `n` values.
fn on_stack<const MOST: usize>(
    n: usize,
    measure: impl FnOnce([&mut [Raw]; 2], [&mut [bool]; 2]) -> f64,
) -> f64 {
    let ([a, b], [in_a, in_b]) = (&mut [[Raw(0); MOST]; 2], &mut [[true; MOST]; 2]);
    measure([&mut a[..n], &mut b[..n]], [&mut in_a[..n], &mut in_b[..n]])
}

impl Layout {
    fn value_distance(&self, [a, b]: [&mut [Raw]; 2], [in_a, in_b]: [&mut [bool]; 2]) -> f64 {
        let mut mean = Mean::default();
        for field in self.inputs() {
            for k in
                (0..field.n_components()).filter(|k| in_a[field.first + k] && in_b[field.first + k])
            {
                let (a, b) = (&mut a[field.span_of(k)], &b[field.span_of(k)]);
                mean.add(match field.bundle {
                    Some(bundle) => bounded(field.gaps(a, b) / bundle.diameter(field.len)),
                    None => field.domain(k).difference(a[0], b[0]),
                });
            }
        }
        mean.value()
    }
}

impl Field {
    /// The sum of the differences between two bundles' features. It spoils the first.
    fn gaps(&self, a: &mut [Raw], b: &[Raw]) -> f64 {
        if self.bundle != Some(Bundle::Permutation) {
            return a.iter().zip(b).filter(|(a, b)| a != b).count() as f64;
        }
        // Each item's place goes into the upper half of the value at its index.
        let last = self.len - 1;
        for place in 0..self.len {
            let at = (a[place].0 as u32 as usize).min(last);
            a[at].0 |= (place as u64) << 32;
        }
        let moved = |(place, item): (u64, &Raw)| {
            place.abs_diff(a[(item.0 as usize).min(last)].0 >> 32) as f64
        };
        (0..).zip(b).map(moved).sum::<f64>() / last.max(1) as f64
    }
}

impl Domain {
    /// How far apart two values are: from 0 to 1, and NaN where a feature is.
    #[inline(always)]
    pub(super) fn difference(&self, a: Raw, b: Raw) -> f64 {
        self.share(self.feature(a) - self.feature(b))
    }

    #[inline(always)]
    fn share(&self, gap: f64) -> f64 {
        if self.is_bounded() { bounded(gap) } else { unbounded(gap) }
    }
}

/// What the gap between two features of a bounded component counts for. NaN stays NaN.
#[inline(always)]
pub(super) fn bounded(gap: f64) -> f64 {
    if 1.0 < gap.abs() { 1.0 } else { gap.abs() }
}

/// The same for an unbounded one.
#[inline(always)]
pub(super) fn unbounded(gap: f64) -> f64 {
    1.0 - 1.0 / (1.0 + gap.abs())
}

/// The mean of the differences that are not NaN, and 0 of none.
#[derive(Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    #[inline]
    fn add(&mut self, difference: f64) {
        if !difference.is_nan() {
            (self.sum, self.count) = (self.sum + difference, self.count + 1.0);
        }
    }

    #[inline]
    fn value(self) -> f64 {
        if self.count > 0.0 { self.sum / self.count } else { 0.0 }
    }
}
