//! The values that one component may take, and all arithmetic on them.
//!
//! Numeric operators work with distances and never with positions: how far a value is from its
//! bounds or from another, and how far to move it. That keeps 64-bit integers exact. Distances are
//! in *working units*: the logarithm on a log scale, steps on a grid, and a quarter of the value
//! where the range itself would overflow. The bounds of an integer are half a step wider.

use alloc::{sync::Arc, vec::Vec};

use libm::{expm1, log1p};

use super::{Class, Classes, Gene, Raw};
use crate::math::{exp, ln, round};

/// How a component's values are spaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    /// Reals.
    Real,
    /// Positive reals, by their logarithm.
    Log,
    /// Integers.
    Int,
    /// Positive integers, by their logarithm.
    LogInt,
    /// Reals in equal steps from the lower bound.
    Grid,
    /// Integers in equal steps from the lower bound.
    Strided,
    /// The numbers of a list, in rising order, each a step from the next.
    Listed,
    /// The two levels of a `bool`.
    Bool,
    /// Named levels.
    Cat,
}

/// The values that one component may take. Constructors trust that the range is in order.
#[derive(Clone, Debug, PartialEq)]
pub struct Domain {
    scale: Scale,
    /// The least and greatest value; those of the type where there is no bound.
    lower: Raw,
    upper: Raw,
    /// How far the widened range reaches past the least and the greatest value; infinitely where
    /// there is no bound.
    margins: [f64; 2],
    /// One working unit, and its inverse.
    unit: f64,
    per_unit: f64,
    width: f64,
    /// The index of the last value of an integer, grid or level.
    last: u64,
    /// The encoding of an integer's zero.
    zero: u64,
    /// A grid's lower bound and step as fractions: the two numerators and their denominator.
    fractions: [f64; 3],
    /// The values of a list, and whether they are reals.
    listed: Option<Arc<(Vec<Raw>, bool)>>,
}

impl Domain {
    fn new(scale: Scale, lower: Raw, upper: Raw) -> Self {
        let last = upper.0.wrapping_sub(lower.0);
        let width = last as f64 + 1.0;
        Self {
            scale,
            lower,
            upper,
            margins: [if matches!(scale, Scale::Real | Scale::Log) { 0.0 } else { 0.5 }; 2],
            unit: 1.0,
            per_unit: 1.0,
            width,
            last,
            zero: 0,
            fractions: [0.0; 3],
            listed: None,
        }
    }

    /// Reals between two finite bounds.
    pub fn real(lower: f64, upper: f64) -> Self {
        let unit = if upper - lower > f64::MAX / 2.0 { 4.0 } else { 1.0 };
        let plain = Self::new(Scale::Real, Raw::from_real(lower), Raw::from_real(upper));
        Self { unit, per_unit: 1.0 / unit, width: upper / unit - lower / unit, ..plain }
    }

    /// Reals between two positive, finite bounds, on a log scale.
    pub fn log(lower: f64, upper: f64) -> Self {
        let plain = Self::new(Scale::Log, Raw::from_real(lower), Raw::from_real(upper));
        Self { width: ln(upper) - ln(lower), ..plain }
    }

    /// The reals `lower + i * step` for `i` in `0..=last`, of which the greatest is `upper`.
    pub fn grid(lower: f64, upper: f64, step: f64, last: u64) -> Self {
        let plain = Self::new(Scale::Grid, Raw::from_real(lower), Raw::from_real(upper));
        // Whole tenths, hundredths and so on give the decimals that people write: 1.7, where
        // 0.1 + 16 * 0.1 is 1.7000000000000002. Halves keep the widest range from overflowing.
        let decimal = |&power: &f64| {
            let is_whole = |x: f64| round(x * power) / power == x;
            is_whole(lower) && is_whole(step) && (lower.abs() + upper.abs()) * power < 1e15
        };
        let powers = core::iter::successors(Some(1.0), |power| Some(power * 10.0));
        let fractions = match powers.take(16).find(decimal) {
            Some(power) => [round(lower * power), round(step * power), power],
            None => [lower / 2.0, step / 2.0, 0.5],
        };
        Self {
            unit: step,
            per_unit: 1.0 / step,
            width: last as f64 + 1.0,
            last,
            fractions,
            ..plain
        }
    }

    /// Integers of a type whose zero is encoded as `zero`.
    pub fn int(lower: Raw, upper: Raw, zero: Raw) -> Self {
        Self { zero: zero.0, ..Self::new(Scale::Int, lower, upper) }
    }

    /// Positive integers on a log scale.
    pub fn log_int(lower: Raw, upper: Raw, zero: Raw) -> Self {
        let plain = Self::int(lower, upper, zero);
        let width = log1p(plain.width / (plain.magnitude(lower) - 0.5));
        let margins =
            [plain.magnitude(lower) - 0.5, plain.magnitude(upper)].map(|x| log1p(0.5 / x));
        Self { scale: Scale::LogInt, width, margins, ..plain }
    }

    /// Every `step`th integer from `lower`, up to `upper`. An `f64` holds the step exactly.
    pub fn strided(lower: Raw, upper: Raw, zero: Raw, step: u64) -> Self {
        let (last, unit) = ((upper.0 - lower.0) / step, step as f64);
        let plain = Self::int(lower, Raw(lower.0 + last * step), zero);
        Self {
            scale: Scale::Strided,
            unit,
            per_unit: 1.0 / unit,
            width: last as f64 + 1.0,
            last,
            ..plain
        }
    }

    /// At least one number, and none twice.
    pub fn listed(mut values: Vec<Raw>, are_reals: bool) -> Self {
        values.sort_unstable_by(|a, b| {
            if are_reals { a.real().total_cmp(&b.real()) } else { a.0.cmp(&b.0) }
        });
        let last = values.len() - 1;
        let plain = Self::new(Scale::Listed, values[0], values[last]);
        let listed = Some(Arc::new((values, are_reals)));
        Self { last: last as u64, width: last as f64 + 1.0, listed, ..plain }
    }

    /// `false` and `true`.
    pub fn bool() -> Self {
        Self::new(Scale::Bool, Raw(0), Raw(1))
    }

    /// At least one level.
    pub fn cat(n_levels: usize) -> Self {
        Self::new(Scale::Cat, Raw(0), Raw(n_levels as u64 - 1))
    }

    /// Marks the lower and upper end as the type's limit, where values saturate, and no bound.
    pub fn open(mut self, ends: [bool; 2]) -> Self {
        if ends != [false; 2] {
            self.margins =
                [0, 1].map(|end| if ends[end] { f64::INFINITY } else { self.margins[end] });
            self.width = f64::INFINITY;
            if self.scale == Scale::Real {
                (self.unit, self.per_unit) = (1.0, 1.0);
            }
        }
        self
    }

    /// How the values are spaced.
    #[inline(always)]
    pub fn scale(&self) -> Scale {
        self.scale
    }

    /// The component's class.
    pub fn class(&self) -> Class {
        match self.scale {
            Scale::Real | Scale::Log => Class::Real,
            Scale::Int | Scale::LogInt | Scale::Grid | Scale::Strided | Scale::Listed => Class::Int,
            Scale::Bool => Class::Bool,
            Scale::Cat => Class::Cat,
        }
    }

    /// The least value.
    #[inline(always)]
    pub fn lower(&self) -> Raw {
        self.lower
    }

    /// The greatest value.
    #[inline(always)]
    pub fn upper(&self) -> Raw {
        self.upper
    }

    /// Whether there is a bound on both sides.
    pub fn is_bounded(&self) -> bool {
        self.width.is_finite()
    }

    /// The widened range in working units; infinite without bounds.
    #[inline(always)]
    pub fn width(&self) -> f64 {
        self.width
    }

    /// The working units in a distance of 1, which on a log scale is a factor of e.
    #[inline(always)]
    pub fn per_unit(&self) -> f64 {
        self.per_unit
    }

    /// The spacing of a grid.
    #[inline(always)]
    pub fn step(&self) -> f64 {
        self.unit
    }

    /// Whether the lower and the upper end are the type's limit, and no bound.
    pub fn open_ends(&self) -> [bool; 2] {
        self.margins.map(f64::is_infinite)
    }

    /// The index of the last value of an integer, grid or level.
    #[inline(always)]
    pub fn last(&self) -> u64 {
        self.last
    }

    /// The number of its values, if a `u64` can count them.
    pub fn count(&self) -> Option<u64> {
        match self.scale {
            Scale::Real | Scale::Log => (self.lower == self.upper).then_some(1),
            _ => self.last.checked_add(1),
        }
    }

    /// Whether its values are levels, which have no order.
    pub fn is_discrete(&self) -> bool {
        matches!(self.scale, Scale::Bool | Scale::Cat)
    }

    /// A number itself, or its logarithm on a log scale; of a level or a listed number, its index.
    pub(super) fn plain(&self, x: Raw) -> f64 {
        let int = || (i128::from(x.0) - i128::from(self.zero)) as f64;
        match self.scale {
            Scale::Real | Scale::Grid => x.real(),
            Scale::Log => ln(x.real()),
            Scale::LogInt => ln(int()),
            Scale::Int | Scale::Strided | Scale::Bool | Scale::Cat => int(),
            Scale::Listed => self.index(x) as f64,
        }
    }

    /// The index of an integer, grid value or level, from 0 to [`last`](Self::last).
    #[inline(always)]
    pub fn index<T: Gene>(&self, x: T) -> u64 {
        let index = if self.is::<T>(Scale::Grid) {
            round((x.to_raw().real() / 2.0 - self.lower.real() / 2.0) / self.unit * 2.0) as u64
        } else if self.is_sparse::<T>() {
            self.sparse_index(x.to_raw())
        } else {
            x.to_raw().0.saturating_sub(self.lower.0)
        };
        index.min(self.last)
    }

    /// The integer, grid value or level at an index up to [`last`](Self::last).
    #[inline(always)]
    pub fn at<T: Gene>(&self, index: u64) -> T {
        if self.is_sparse::<T>() {
            return T::from_raw(self.sparse_at(index));
        } else if !self.is::<T>(Scale::Grid) {
            return T::from_raw(Raw(self.lower.0.wrapping_add(index)));
        }
        if index == self.last {
            return T::from_raw(self.upper);
        }
        let [lower, step, denominator] = self.fractions;
        self.clamped((lower + index as f64 * step) / denominator)
    }

    /// Whether it leaves out integers between its bounds, or is a list.
    #[inline(always)]
    pub fn is_sparse<T: Gene>(&self) -> bool {
        T::CLASSES.intersects(Classes::INT) && matches!(self.scale, Scale::Strided | Scale::Listed)
    }

    /// The index of the nearest value.
    #[inline(never)]
    fn sparse_index(&self, x: Raw) -> u64 {
        let Some((values, are_reals)) = self.listed.as_deref() else {
            let step = self.unit as u64;
            return x.0.saturating_sub(self.lower.0).saturating_add(step / 2) / step;
        };
        let is_passed = |pair: &[Raw]| match are_reals {
            true => x.real() - pair[0].real() > pair[1].real() - x.real(),
            false => x.0.saturating_sub(pair[0].0) > pair[1].0.saturating_sub(x.0),
        };
        // Bisection without a branch, as the place is anyone's guess.
        let (mut place, mut len) = (0, values.len());
        while len > 1 {
            let half = len / 2;
            place += half * usize::from(is_passed(&values[place + half - 1..]));
            len -= half;
        }
        place as u64
    }

    #[inline(never)]
    fn sparse_at(&self, index: u64) -> Raw {
        match self.listed.as_deref() {
            Some((values, _)) => values[index as usize],
            None => Raw(self.lower.0 + index * self.unit as u64),
        }
    }

    /// What stands for a component that is absent: the lower bound, or else the value nearest to 0.
    pub fn blank(&self) -> Raw {
        match self.scale {
            _ if !self.open_ends()[0] => self.lower,
            Scale::Real => Raw::from_real(self.upper.real().min(0.0)),
            _ => Raw(self.zero.min(self.upper.0)),
        }
    }

    /// How far a number is above the lower bound.
    #[inline(always)]
    pub fn below<T: Gene>(&self, x: T) -> f64 {
        self.gap(T::from_raw(self.lower), x) + self.margins[0]
    }

    /// How far a number is below the upper bound.
    #[inline(always)]
    pub fn above<T: Gene>(&self, x: T) -> f64 {
        self.gap(x, T::from_raw(self.upper)) + self.margins[1]
    }

    /// The signed distance from one number to another.
    #[inline(always)]
    pub fn gap<T: Gene>(&self, from: T, to: T) -> f64 {
        let (a, b) = (from.to_raw(), to.to_raw());
        if self.is::<T>(Scale::Real) {
            return b.real() * self.per_unit - a.real() * self.per_unit;
        }
        self.gap_on_any_scale(a, b)
    }

    // This and its like are compiled once, and not for each field of each genome.
    #[inline(never)]
    fn gap_on_any_scale(&self, a: Raw, b: Raw) -> f64 {
        if self.scale == Scale::Log {
            ln(b.real()) - ln(a.real())
        } else if self.scale == Scale::LogInt {
            let distance = log1p(a.0.abs_diff(b.0) as f64 / self.magnitude(Raw(a.0.min(b.0))));
            if b.0 < a.0 { -distance } else { distance }
        } else {
            let (a, b) = (self.index(a), self.index(b));
            (a.abs_diff(b) as f64).copysign(f64::select(b < a, -1.0, 1.0))
        }
    }

    /// The allowed value nearest to `x + delta`. A `delta` of 0 or NaN keeps the bits of `x`.
    #[inline(always)]
    pub fn moved<T: Gene>(&self, x: T, delta: f64) -> T {
        if delta == 0.0 || delta.is_nan() {
            x
        } else if self.is::<T>(Scale::Real) {
            self.clamped((x.to_raw().real() * self.per_unit + delta) * self.unit)
        } else {
            T::from_raw(self.moved_on_any_scale(x.to_raw(), delta))
        }
    }

    #[inline(never)]
    fn moved_on_any_scale(&self, x: Raw, delta: f64) -> Raw {
        match self.scale {
            // The product keeps small moves exact, but its factor overflows before the result does.
            Scale::Log if delta.abs() > 700.0 => self.clamped(exp(ln(x.real()) + delta)),
            Scale::Log => self.clamped(x.real() * exp(delta)),
            Scale::LogInt => self.stepped(x, self.magnitude(x) * expm1(delta)),
            _ => self.stepped(x, delta),
        }
    }

    /// Like [`moved`](Self::moved), but what passes a bound comes back from it.
    #[inline]
    pub fn reflected<T: Gene>(&self, x: T, delta: f64) -> T {
        let (below, above) = (self.below(x), self.above(x));
        if (-below..=above).contains(&delta) {
            return self.moved(x, delta);
        }
        let excess = if delta > 0.0 { delta - above } else { -delta - below } % (2.0 * self.width);
        let back = if excess > self.width { 2.0 * self.width - excess } else { excess };
        self.moved(x, if delta > 0.0 { above - back } else { back - below })
    }

    /// The number at a `share` in 0..=1 of the way through a bounded domain's widened range.
    #[inline]
    pub fn at_share<T: Gene>(&self, share: f64) -> T {
        let lower = T::from_raw(self.lower);
        let is_real = matches!(self.scale, Scale::Real | Scale::Log);
        self.moved(lower, share * self.width - if is_real { 0.0 } else { self.below(lower) })
    }

    /// A uniform draw from a bounded domain, on a log scale uniform in the logarithm.
    #[inline]
    pub fn sample<T: Gene>(&self, rng: &mut impl crate::RandomSource) -> T {
        match self.scale {
            Scale::Real | Scale::Log | Scale::LogInt => self.at_share(rng.uniform()),
            _ => self.at(rng.up_to(self.last)),
        }
    }

    /// Whether this is the scale, which is known to be false at compile time for most types.
    #[inline(always)]
    fn is<T: Gene>(&self, float_scale: Scale) -> bool {
        T::CLASSES.intersects(Classes::REAL) && self.scale == float_scale
    }

    /// A positive integer's value.
    #[inline(always)]
    fn magnitude(&self, x: Raw) -> f64 {
        x.0.saturating_sub(self.zero) as f64
    }

    #[inline(always)]
    fn clamped<T: Gene>(&self, x: f64) -> T {
        T::from_raw(Raw::from_real(clamp(x, self.lower.real(), self.upper.real())))
    }

    /// Moves by the whole number of steps nearest to `steps`, in integer arithmetic.
    #[inline(always)]
    fn stepped(&self, x: Raw, steps: f64) -> Raw {
        let (from, steps) = (self.index(x), round(steps));
        let to = if steps.abs() < i64::MAX as f64 {
            from.saturating_add_signed(steps as i64)
        } else {
            from.saturating_add(steps as u64).saturating_sub(-steps as u64)
        };
        let to = to.min(self.last);
        if self.scale == Scale::Grid && to == from { x } else { self.at(to) }
    }
}

/// `x` kept within the bounds, and the lower one for NaN. Two instructions, unlike `f64::clamp`.
#[inline(always)]
pub fn clamp(x: f64, lower: f64, upper: f64) -> f64 {
    let x = if x > lower { x } else { lower };
    if x < upper { x } else { upper }
}
