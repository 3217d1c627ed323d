//! Individuals as numbers, for models.

use alloc::{vec, vec::Vec};

use super::{Axis, Bundle, Domain, Field, Raw, Space};

/// An opaque value is one of 2 to the power of this many levels.
const HASH_BITS: u32 = 31;

impl<G> Space<G> {
    /// The individual as numbers, for the inputs of the objective in the order of the components.
    /// `strategy` and `budget` components are left out.
    ///
    /// | component | feature |
    /// |---|---|
    /// | a bounded number | from 0 at its lower bound to 1 at its upper, by the logarithm on a log scale |
    /// | an unbounded number | itself, or its logarithm |
    /// | a `bool` or a level | its index, from 0 |
    /// | a permutation | one for each item: its place, from 0 for the first to 1 for the last |
    /// | a subset | one for each element: 1 for a member, and otherwise 0 |
    /// | opaque | a level among 2^31, by the hash of its text; 0 without one |
    /// | inactive | NaN |
    ///
    /// An individual of another shape than the space's gives NaN throughout.
    ///
    /// ```
    /// # use mies_core::Space;
    /// let space = Space::builder().int("n", 0..=8).cat("c", ["u", "v", "w"]).build()?;
    /// let record = space.record().int("n", 2).cat("c", "w").build()?;
    /// assert_eq!(space.features(&record), [0.25, 2.0]);
    /// assert_eq!(space.feature_levels(), [None, Some(3)]);
    /// # Ok::<(), mies_core::Error>(())
    /// ```
    pub fn features(&self, individual: &G) -> Vec<f64> {
        let values = match self.fits(individual) {
            Ok(()) => self.active_values(individual),
            Err(_) => vec![None; self.layout.n_values()],
        };
        let mut features = vec![f64::NAN; self.layout.inputs().map(|field| field.len).sum()];
        let mut rest = &mut features[..];
        for field in self.layout.inputs() {
            field.features(
                &values[field.span()],
                rest.split_off_mut(..field.len).unwrap_or_default(),
            );
        }
        features
    }

    /// For each of the [`features`](Self::features), its number of levels, or `None` for a number.
    pub fn feature_levels(&self) -> Vec<Option<usize>> {
        self.layout.inputs().flat_map(Field::feature_levels).collect()
    }

    /// The product of the inputs' ranges and numbers of levels.
    #[doc(hidden)]
    pub fn volume(&self) -> f64 {
        self.layout.inputs().flat_map(Field::extents).product()
    }
}

impl Domain {
    #[inline(always)]
    pub(super) fn feature(&self, value: Raw) -> f64 {
        if self.is_discrete() || !self.is_bounded() {
            return Axis::plain(self).coordinate(value);
        }
        let range = self.range();
        if range > 0.0 { Axis::new(self, self.lower(), range).coordinate(value) } else { 0.0 }
    }

    /// The working units from the least value to the greatest.
    #[inline(always)]
    pub(super) fn range(&self) -> f64 {
        self.gap(self.lower(), self.upper())
    }
}

/// How a field is measured, with one item for each of its features.
impl Field {
    /// Writes those of its values that are active.
    pub fn features(&self, values: &[Option<Raw>], out: &mut [f64]) {
        let active = values.iter().enumerate().filter_map(|(k, value)| Some((k, (*value)?)));
        for (k, value) in active {
            match self.bundle {
                Some(Bundle::Permutation) => {
                    out[(value.0 as usize).min(self.len - 1)] =
                        k as f64 / (self.len - 1).max(1) as f64;
                }
                Some(Bundle::Opaque { .. }) => out[k] = (value.0 >> (64 - HASH_BITS)) as f64,
                _ => out[k] = self.domain(k).feature(value),
            }
        }
    }

    fn feature_levels(&self) -> impl Iterator<Item = Option<usize>> {
        self.each_domain().map(|domain| match self.bundle {
            Some(Bundle::Opaque { .. }) => Some(1 << HASH_BITS),
            _ => domain.is_discrete().then(|| domain.last() as usize + 1),
        })
    }

    /// A fixed number adds no dimension, and so counts as 1, as does a bundle.
    fn extents(&self) -> impl Iterator<Item = f64> {
        self.each_domain().filter(|_| self.bundle.is_none()).map(|domain| {
            if domain.is_discrete() || domain.lower() == domain.upper() {
                domain.count().map_or(1.0, |count| count as f64)
            } else if domain.is_bounded() {
                domain.plain(domain.upper()) - domain.plain(domain.lower())
            } else {
                f64::INFINITY
            }
        })
    }

    pub(super) fn each_domain(&self) -> impl Iterator<Item = &Domain> {
        (0..self.len).map(|k| self.domain(k))
    }
}
