//! Individuals as numbers, for models.

use alloc::{vec, vec::Vec};

use super::{Axis, Domain, Field, Raw, Space};

impl<G> Space<G> {
    /// The individual as one number for each input of the objective, in the order of the components.
    /// `strategy` and `budget` components are left out.
    ///
    /// | component | feature |
    /// |---|---|
    /// | a bounded number | from 0 at its lower bound to 1 at its upper, by the logarithm on a log scale |
    /// | an unbounded number | itself, or its logarithm |
    /// | a `bool` or a level | its index, from 0 |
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
            Err(_) => vec![None; self.n_components()],
        };
        self.layout.inputs().flat_map(|field| field.features(&values[field.span()])).collect()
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
    fn features(&self, values: &[Option<Raw>]) -> impl Iterator<Item = f64> {
        let each = self.each_domain().zip(values);
        each.map(|(domain, value)| value.map_or(f64::NAN, |value| domain.feature(value)))
    }

    fn feature_levels(&self) -> impl Iterator<Item = Option<usize>> {
        self.each_domain().map(|domain| domain.is_discrete().then(|| domain.last() as usize + 1))
    }

    /// A fixed number adds no dimension, and so counts as 1.
    fn extents(&self) -> impl Iterator<Item = f64> {
        self.each_domain().map(|domain| {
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
