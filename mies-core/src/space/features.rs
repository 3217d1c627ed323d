//! Individuals as numbers, for models and distances.

use alloc::{vec, vec::Vec};

use super::{Domain, Field, Raw, Role, Scale, Space};
use crate::math::ln;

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
        let mut values = vec![Raw(0); self.n_components()];
        let mut active = vec![false; self.n_components()];
        if self.fits(individual).is_ok() {
            self.encode(individual, &mut values);
            self.activity(individual, &mut active);
        }
        let feature = |(field, k): (&Field, usize)| {
            let at = field.first + k;
            if active[at] { feature(field, field.domain(k), values[at]) } else { f64::NAN }
        };
        self.inputs().map(feature).collect()
    }

    /// For each of the [`features`](Self::features), its number of levels, or `None` for a number.
    pub fn feature_levels(&self) -> Vec<Option<usize>> {
        let levels = |domain: &Domain| is_discrete(domain).then(|| domain.last() as usize + 1);
        self.inputs().map(|(field, k)| levels(field.domain(k))).collect()
    }

    /// Gower's (1971) distance, from 0 to 1: the mean difference of the [`features`](Self::features)
    /// that are active in both. Different levels are 1 apart, and an unbounded number's difference d
    /// counts as d / (1 + d).
    pub fn distance(&self, a: &G, b: &G) -> f64 {
        self.feature_distance(&self.features(a), &self.features(b))
    }

    #[doc(hidden)]
    pub fn feature_distance(&self, a: &[f64], b: &[f64]) -> f64 {
        let (mut sum, mut count) = (0.0, 0.0);
        for ((field, k), (a, b)) in self.inputs().zip(a.iter().zip(b)) {
            let (domain, difference) = (field.domain(k), (a - b).abs());
            if !difference.is_nan() {
                sum += if domain.is_bounded() {
                    difference.min(1.0)
                } else {
                    1.0 - 1.0 / (1.0 + difference)
                };
                count += 1.0;
            }
        }
        if count > 0.0 { sum / count } else { 0.0 }
    }

    /// The product of the inputs' ranges and numbers of levels.
    #[doc(hidden)]
    pub fn volume(&self) -> f64 {
        self.inputs().map(|(field, k)| extent(field, field.domain(k))).product()
    }

    fn inputs(&self) -> impl Iterator<Item = (&Field, usize)> {
        self.layout().components().filter(|(field, _)| field.role == Role::Input)
    }
}

fn is_discrete(domain: &Domain) -> bool {
    matches!(domain.scale(), Scale::Bool | Scale::Cat)
}

fn feature(field: &Field, domain: &Domain, value: Raw) -> f64 {
    if is_discrete(domain) {
        return domain.index(value) as f64;
    }
    if domain.is_bounded() {
        let range = domain.gap(domain.lower(), domain.upper());
        return if range > 0.0 { domain.gap(domain.lower(), value) / range } else { 0.0 };
    }
    unscaled(field, domain, value)
}

/// A fixed number adds no dimension, and so counts as 1.
fn extent(field: &Field, domain: &Domain) -> f64 {
    if is_discrete(domain) {
        domain.last() as f64 + 1.0
    } else if !domain.is_bounded() {
        f64::INFINITY
    } else if domain.lower() == domain.upper() {
        1.0
    } else {
        unscaled(field, domain, domain.upper()) - unscaled(field, domain, domain.lower())
    }
}

/// A number itself, or its logarithm on a log scale.
fn unscaled(field: &Field, domain: &Domain, value: Raw) -> f64 {
    let plain = match domain.scale() {
        Scale::Int | Scale::LogInt => field.scalar.decode_int(value) as f64,
        _ => value.real(),
    };
    if field.spec.log { ln(plain) } else { plain }
}
