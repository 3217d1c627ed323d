//! Values as coordinates, for all code that wants a plain `f64` in place of a component.

use super::{Domain, Raw, Scale};

/// A domain laid along a line. Users' numeric mutators, features and the strategies differ only in
/// where they put 0 and 1.
#[derive(Clone, Debug)]
pub struct Axis {
    domain: Domain,
    /// The value at coordinate 0, unless the coordinate is the number itself.
    origin: Option<Raw>,
    /// The domain's working units per coordinate.
    unit: f64,
}

impl Axis {
    /// Distances from `origin`, a value of the domain, in steps of `unit` working units.
    pub fn new(domain: &Domain, origin: Raw, unit: f64) -> Self {
        Self { domain: domain.clone(), origin: Some(origin), unit }
    }

    /// The number itself, or its logarithm on a log scale; of a level, its index.
    pub fn plain(domain: &Domain) -> Self {
        Self { domain: domain.clone(), origin: None, unit: domain.per_unit() }
    }

    /// The domain.
    #[inline]
    pub fn domain(&self) -> &Domain {
        &self.domain
    }

    /// Where a value lies.
    #[inline]
    pub fn coordinate(&self, x: Raw) -> f64 {
        match self.origin {
            Some(origin) => self.domain.gap(origin, x) / self.unit,
            None => self.domain.plain(x),
        }
    }

    /// The allowed value nearest to a coordinate.
    #[inline]
    pub fn value(&self, coordinate: f64) -> Raw {
        match self.origin {
            Some(origin) => self.domain.moved(origin, coordinate * self.unit),
            None => self.moved(self.domain.lower(), coordinate),
        }
    }

    /// The same, but `x` keeps its bits if the coordinate is its own, or NaN.
    #[inline]
    pub fn moved(&self, x: Raw, coordinate: f64) -> Raw {
        let domain = &self.domain;
        if self.origin.is_none() && domain.scale() == Scale::Real && !coordinate.is_nan() {
            return Raw::from_real(coordinate.clamp(domain.lower().real(), domain.upper().real()));
        }
        domain.moved(x, (coordinate - self.coordinate(x)) * self.unit)
    }

    /// The ends of the widened range; infinite where there is no bound.
    pub fn ends(&self) -> [f64; 2] {
        let (lower, upper) = (self.domain.lower(), self.domain.upper());
        [
            self.coordinate(lower) - self.domain.below(lower) / self.unit,
            self.coordinate(upper) + self.domain.above(upper) / self.unit,
        ]
    }
}
