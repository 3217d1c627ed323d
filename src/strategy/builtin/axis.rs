//! Components as coordinates, on which the searchers do plain arithmetic.

use mies_core::math::round;
use mies_core::space::{Axis, Domain, Raw, Scalar, Scale};
use mies_core::{RandomSource, Stream};

/// The share of a real's range, at each end, over which [`SearchAxis::folded`] eases into the bound.
const EASING: f64 = 0.05;

/// Keeps the squares of unbounded coordinates finite.
const FARTHEST: f64 = 1e150;

/// Bounds that lie this many times as far apart as a real is from 0, or than 1, say nothing of its
/// scale. Random draws hardly ever come so near to 0, so such a start is the user's.
const VAST: f64 = 1e11;

/// What the coordinates of an axis stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    /// Any real, in units of the range.
    Real,
    /// Whole numbers: an integer, a grid or a boolean.
    Whole,
    /// The logarithms of integers.
    LogWhole,
    /// The indices of this many levels, which have no order.
    Levels(usize),
}

/// The [`Axis`] of a component that is searched, and where on it the search starts.
#[derive(Clone, Debug)]
pub struct SearchAxis {
    pub spacing: Spacing,
    /// The least and greatest coordinate; those of the type where there is no bound.
    pub low: f64,
    pub high: f64,
    pub is_bounded: bool,
    /// The interval that a search starts in: the range if there is one, else around the start.
    pub from: f64,
    pub width: f64,
    /// What a step size is a share of: the range, or one unit where there is none.
    span: f64,
    /// The component's index in an encoded individual.
    pub component: usize,
    axis: Axis,
}

impl SearchAxis {
    /// The axis of a component with more than one value. Where it lacks a bound, the search starts
    /// between the two values of `start`, or around them if they are equal.
    pub fn new(component: usize, scalar: Scalar, domain: &Domain, start: [Raw; 2]) -> Self {
        let spacing = match domain.scale() {
            Scale::Real | Scale::Log => Spacing::Real,
            Scale::LogInt => Spacing::LogWhole,
            Scale::Cat if domain.last() > 1 => Spacing::Levels(domain.last() as usize + 1),
            _ => Spacing::Whole,
        };
        let (lower, upper) = (domain.lower(), domain.upper());
        let is_vast =
            domain.scale() == Scale::Real && domain.width() / VAST > start[0].real().abs().max(1.0);
        let is_bounded = domain.is_bounded() && !is_vast;
        // Floats are densest at 0, and so are coordinates that are measured from there.
        let origin = match domain.scale() {
            _ if !is_bounded => start[0],
            Scale::Real => Raw::from_real(0f64.clamp(lower.real(), upper.real())),
            Scale::Int => Raw(scalar.encode_int(0).0.clamp(lower.0, upper.0)),
            _ => lower,
        };
        let (below, above) = (domain.below(origin), domain.above(origin));
        let (from, width) = if is_bounded {
            (-below, domain.width())
        } else {
            let size = if domain.scale() == Scale::Real { origin.real().abs() } else { 0.0 };
            let guesses = [domain.gap(origin, start[1]).abs(), size];
            let reach = guesses.into_iter().find(|&reach| reach > 0.0).unwrap_or(1.0);
            let reach = reach.min(f64::MAX / 4.0);
            (-reach.min(below), reach.min(below) + reach.min(above))
        };
        let unit = if spacing == Spacing::Real { width } else { 1.0 };
        let axis = Axis::new(domain, origin, unit);
        let [low, high] = [lower, upper].map(|bound| axis.coordinate(bound));
        let (from, width) = (from / unit, width / unit);
        let span = if domain.is_bounded() { domain.width() } else { domain.per_unit() } / unit;
        Self { spacing, low, high, is_bounded, from, width, span, component, axis }
    }

    /// The same axis, with a starting interval as wide as a step of this size.
    pub fn in_steps_of(&self, step_size: f64) -> Self {
        Self { width: (step_size * self.span).clamp(1e-100, 1e100), ..self.clone() }
    }

    /// Integers sort from coarse to fine, then come reals, then categories.
    pub fn sampling_order(&self) -> (u8, u64) {
        match self.spacing {
            Spacing::Whole | Spacing::LogWhole => (0, self.axis.domain().last()),
            Spacing::Real => (1, 0),
            Spacing::Levels(_) => (2, 0),
        }
    }

    pub fn is_ordered(&self) -> bool {
        !matches!(self.spacing, Spacing::Levels(_))
    }

    pub fn coordinate(&self, value: Raw) -> f64 {
        self.axis.coordinate(value).clamp(-FARTHEST, FARTHEST)
    }

    /// The allowed value nearest to a coordinate.
    pub fn value(&self, x: f64) -> Raw {
        if x <= self.low {
            self.axis.domain().lower()
        } else if x >= self.high {
            self.axis.domain().upper()
        } else {
            self.axis.value(x)
        }
    }

    /// The coordinate of the allowed value nearest to `x`.
    pub fn snapped(&self, x: f64) -> f64 {
        match self.spacing {
            Spacing::Real => x.clamp(self.low, self.high),
            Spacing::LogWhole => self.coordinate(self.value(x)),
            Spacing::Whole | Spacing::Levels(_) => round(x.clamp(self.low, self.high)),
        }
    }

    /// The distance between neighbouring values around `x`.
    pub fn step(&self, x: f64) -> f64 {
        match self.spacing {
            Spacing::Real => 0.0,
            Spacing::LogWhole => {
                let domain = self.axis.domain();
                let index = domain.index(self.value(x)).min(domain.last() - 1);
                domain.gap::<Raw>(domain.at(index), domain.at(index + 1))
            }
            Spacing::Whole | Spacing::Levels(_) => 1.0,
        }
    }

    /// A uniform draw from the starting interval.
    pub fn draw(&self, rng: &mut Stream) -> f64 {
        self.snapped(self.from + self.width * rng.uniform())
    }

    /// Gives a coordinate to each of some points that lacks the component, as NaN says: that of its
    /// partner in a pair, or of another, or else a random one.
    pub fn completed<const N: usize>(&self, xs: [f64; N], rng: &mut Stream) -> [f64; N] {
        if !xs.iter().any(|x| x.is_nan()) {
            return xs;
        }
        let any = xs.into_iter().find(|x| !x.is_nan()).unwrap_or_else(|| self.draw(rng));
        std::array::from_fn(|i| [xs[i], xs[i ^ 1]].into_iter().find(|x| !x.is_nan()).unwrap_or(any))
    }

    /// `x`, or for NaN the middle of the starting interval.
    pub fn or_middle(&self, x: f64) -> f64 {
        if x.is_nan() { self.snapped(self.from + self.width / 2.0) } else { x }
    }

    /// Maps the whole line smoothly onto a real's range: mirrored at the ends, with a parabola at
    /// each, so that an optimum on a bound is an ordinary optimum. Other axes stay as they are.
    pub fn folded(&self, x: f64) -> f64 {
        if self.spacing != Spacing::Real {
            return x;
        }
        let (low, high) = (self.low - EASING, self.high + EASING);
        let period = 2.0 * (high - low);
        let excess = (low - x).max(x - high);
        let x = if excess > 0.0 {
            let back = (excess % period).min(period - excess % period);
            if x < low { low + back } else { high - back }
        } else {
            x
        };
        let eased = |distance: f64| distance * distance / (4.0 * EASING);
        if x - low < 2.0 * EASING {
            self.low + eased(x - low)
        } else if high - x < 2.0 * EASING {
            self.high - eased(high - x)
        } else {
            x
        }
    }

    /// The inverse of [`folded`](Self::folded).
    pub fn unfolded(&self, x: f64) -> f64 {
        let distance = |eased: f64| (4.0 * EASING * eased.max(0.0)).sqrt();
        if self.spacing != Spacing::Real {
            x
        } else if x - self.low < EASING {
            self.low - EASING + distance(x - self.low)
        } else if self.high - x < EASING {
            self.high + EASING - distance(self.high - x)
        } else {
            x
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FLOAT: Scalar = <f64 as mies_core::space::Gene>::SCALAR;

    fn real(domain: &Domain) -> SearchAxis {
        SearchAxis::new(0, FLOAT, domain, [Raw::from_real(3.0); 2])
    }

    #[test]
    fn folding_is_continuous_stays_in_the_range_and_reaches_both_ends() {
        let axis = real(&Domain::real(-2.0, 6.0));
        let line: Vec<f64> = (-5000..5000).map(|i| axis.folded(f64::from(i) / 1000.0)).collect();
        assert!(line.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.001_001));
        let [least, most] = [f64::min, f64::max].map(|f| line.iter().copied().reduce(f).unwrap());
        assert_eq!([least, most].map(|x| axis.value(x).real()), [-2.0, 6.0]);
        assert!(axis.low <= least && most <= axis.high);
        assert!(line.iter().all(|&x| (axis.folded(axis.unfolded(x)) - x).abs() < 1e-12));
    }

    #[test]
    fn values_come_back_from_their_coordinates() {
        let unbounded = Domain::real(f64::MIN, f64::MAX).open([true; 2]);
        for domain in [Domain::real(-1e300, 1e300), Domain::log(1e-9, 1e9), unbounded] {
            for value in [1e-3, 3.0, 4e8] {
                let axis = real(&domain);
                let back = axis.value(axis.coordinate(Raw::from_real(value))).real();
                assert!((back / value - 1.0).abs() < 1e-12, "{value} became {back}");
            }
        }
    }
}
