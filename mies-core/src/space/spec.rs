//! What a field's attributes ask for, whether its type allows that, and the domain that follows.

use core::fmt;

use super::{Class, Domain, Raw, Role, Scalar, Shape};

/// The most components that a space may have.
pub const MAX_COMPONENTS: usize = 1 << 24;

/// The most `values` that a number may have. The compiler compares each with each.
const MAX_VALUES: usize = 256;

/// The share of a step within which a value counts as on the grid.
pub(super) const GRID_TOLERANCE: f64 = 1e-9;

/// A number of any primitive type, as both a real and an integer so that neither loses digits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    /// The number `as f64`.
    pub real: f64,
    /// The number `as i128`.
    pub int: i128,
}

impl Number {
    const fn is_whole(self) -> bool {
        self.int as f64 == self.real
    }

    /// As a real of this type holds it.
    const fn narrowed(self, scalar: Scalar) -> f64 {
        if let Scalar::Real { single: true } = scalar { self.real as f32 as f64 } else { self.real }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_whole() { write!(f, "{}", self.int) } else { write!(f, "{:?}", self.real) }
    }
}

/// A primitive number type, in which the ends of a range can be given.
pub trait Bound: Copy + Into<Number> {
    /// Whether it is a float.
    #[doc(hidden)]
    const IS_REAL: bool;
}

macro_rules! bounds {
    ($($ty:ty),+) => {$(
        impl Bound for $ty {
            const IS_REAL: bool = 0.5 as $ty as f64 > 0.0;
        }

        impl From<$ty> for Number {
            fn from(value: $ty) -> Self {
                Self { real: value as _, int: value as _ }
            }
        }
    )+};
}

bounds!(f64, f32, u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

/// The attributes of a field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spec {
    /// The lower bound, if there is one.
    pub lower: Option<Number>,
    /// The upper bound, if there is one.
    pub upper: Option<Number>,
    /// Whether operators work on the logarithm.
    pub log: bool,
    /// The spacing of a grid.
    pub step: Option<f64>,
    /// The only values that it may take.
    pub values: Option<&'static [Number]>,
    /// What the field is for.
    pub role: Role,
    /// Whether it has a `when`.
    pub conditional: bool,
}

impl Spec {
    /// No attribute.
    pub const PLAIN: Self = Self {
        lower: None,
        upper: None,
        log: false,
        step: None,
        values: None,
        role: Role::Input,
        conditional: false,
    };

    pub(super) const fn is_numeric(&self) -> bool {
        self.lower.is_some()
            || self.upper.is_some()
            || self.log
            || self.step.is_some()
            || self.values.is_some()
    }

    /// The attributes of a field inside one that has `outer`.
    pub(super) const fn inside(&self, outer: &Self) -> Self {
        Self {
            role: if let Role::Input = self.role { outer.role } else { self.role },
            conditional: self.conditional || outer.conditional,
            ..*if self.is_numeric() { self } else { outer }
        }
    }

    /// The class of a scalar with these attributes.
    pub(crate) const fn class(&self, scalar: &Scalar) -> Class {
        match scalar.class() {
            Class::Real if self.step.is_some() || self.values.is_some() => Class::Int,
            class => class,
        }
    }

    /// Why a field of this shape cannot have these attributes.
    pub const fn fault(&self, shape: &Shape) -> Option<&'static str> {
        let is_number = matches!(shape, Shape::Scalar(Scalar::Real { .. } | Scalar::Int { .. }));
        let (summary, mut heirs) =
            (shape.summary(&Self::PLAIN), Heirs { any: false, have_own: false });
        if matches!(self.role, Role::Budget) && !is_number && !matches!(shape, Shape::Broken) {
            Some("`budget` needs a single real or integer")
        } else if summary.n_budgets > 1 {
            Some("it holds several `budget`s, or one that can be absent; a genome has only one")
        } else if summary.n_values > MAX_COMPONENTS {
            Some("it has more components than the limit of 2^24")
        } else if let Some(fault) = self.inner_fault(shape, &mut heirs) {
            Some(fault)
        } else if !self.is_numeric() || heirs.any {
            None
        } else if heirs.have_own {
            Some(
                "`range`, `log`, `step` and `values` pass down to numbers that have none, but each number in it has its own; a list's length is `len = 1..=4`",
            )
        } else {
            Some(
                "`range`, `log`, `step` and `values` are for numbers; a bool or cat takes all its levels, and a list's length is `len = 1..=4`",
            )
        }
    }

    /// The first fault of these attributes on a number that they pass down to.
    const fn inner_fault(&self, shape: &Shape, heirs: &mut Heirs) -> Option<&'static str> {
        match *shape {
            Shape::Record => {
                return Some("a `Record` cannot be a field of a genome; mark it `#[mies(skip)]`");
            }
            Shape::Broken => heirs.any = true,
            Shape::Scalar(scalar @ (Scalar::Real { .. } | Scalar::Int { .. })) => {
                heirs.any = true;
                return match (self.values, scalar) {
                    (Some(values), _) => self.values_fault(values, scalar),
                    (_, Scalar::Int { min, max }) => self.int_fault(min, max),
                    _ => self.real_fault(matches!(scalar, Scalar::Real { single: true })),
                };
            }
            _ => {}
        }
        let mut i = 0;
        while let Some((inner, own)) = shape.inner(i, &Self::PLAIN) {
            if own.is_numeric() {
                heirs.have_own = true;
            } else if let Some(fault) = self.inner_fault(inner, heirs) {
                return Some(fault);
            }
            i += 1;
        }
        None
    }

    /// Why a number with these other attributes cannot take just these values.
    pub(super) const fn values_fault(
        &self,
        values: &[Number],
        scalar: Scalar,
    ) -> Option<&'static str> {
        if (Self { values: None, ..*self }).is_numeric() {
            return Some("`values` does not go together with `range`, `log` or `step`");
        } else if values.is_empty() || values.len() > MAX_VALUES {
            return Some("`values` needs from 1 to 256 numbers");
        }
        each!(i in 0..values.len() => {
            let value = values[i];
            match scalar {
                Scalar::Int { min, max } if !value.is_whole() || value.int < min || value.int > max => {
                    return Some("its `values` must be whole numbers that the field's type can hold");
                }
                Scalar::Real { .. } if !value.narrowed(scalar).is_finite() => {
                    return Some("its `values` must be finite numbers that the field's type can hold");
                }
                _ => {}
            }
            each!(j in 0..i => {
                let is_int = matches!(scalar, Scalar::Int { .. });
                if if is_int { values[j].int == value.int } else { values[j].narrowed(scalar) == value.narrowed(scalar) } {
                    return Some("its `values` hold one number twice");
                }
            });
        });
        None
    }

    const fn real_fault(&self, single: bool) -> Option<&'static str> {
        let max = if single { f32::MAX as f64 } else { f64::MAX };
        let (lower, upper) = self.real_ends();
        let bounded = lower.is_finite() && upper.is_finite();
        if lower.is_nan() || upper.is_nan() {
            return Some("an end of its `range` is NaN");
        } else if lower > upper {
            return Some(REVERSED);
        } else if lower > max || upper < -max {
            return Some("its `range` is empty, as it holds no finite number of the field's type");
        } else if self.log && (lower <= 0.0 || single && upper as f32 == 0.0) {
            return Some(LOG_FROM_ZERO);
        }
        let Some(step) = self.step else { return None };
        if self.log {
            Some(LOG_ON_GRID)
        } else if !(step > 0.0 && step.is_finite()) {
            Some("`step` must be finite and above 0")
        } else if !bounded || lower < -max || upper > max {
            Some("`step` needs a `range` with two finite ends")
        } else if step < 4.0 * rounding(lower, upper, single) {
            Some("`step` is too fine for the field's type to tell its values apart in this `range`")
        } else {
            None
        }
    }

    const fn int_fault(&self, min: i128, max: i128) -> Option<&'static str> {
        let (lower, upper) = self.int_ends(min, max);
        if matches!(self.step, Some(step) if !(step >= 1.0 && step as u64 as f64 == step)) {
            Some("an integer's `step` must be a whole number from 1 up")
        } else if self.step.is_some() && (self.lower.is_none() || self.upper.is_none()) {
            Some("`step` needs a `range` with two finite ends")
        } else if self.step.is_some() && self.log {
            Some(LOG_ON_GRID)
        } else if matches!(self.lower, Some(end) if !end.is_whole())
            || matches!(self.upper, Some(end) if !end.is_whole())
        {
            Some("the ends of an integer's `range` must be whole numbers")
        } else if lower < min || lower > max || upper < min || upper > max {
            Some("its `range` goes beyond what the field's type can hold")
        } else if lower > upper {
            Some(REVERSED)
        } else if self.log && lower <= 0 {
            Some(LOG_FROM_ZERO)
        } else {
            None
        }
    }

    const fn real_ends(&self) -> (f64, f64) {
        let lower = if let Some(end) = self.lower { end.real } else { f64::NEG_INFINITY };
        (lower, if let Some(end) = self.upper { end.real } else { f64::INFINITY })
    }

    const fn int_ends(&self, min: i128, max: i128) -> (i128, i128) {
        let lower = if let Some(end) = self.lower { end.int } else { min };
        (lower, if let Some(end) = self.upper { end.int } else { max })
    }

    /// The domain of a scalar for which these attributes have no fault.
    pub(super) fn domain(&self, scalar: Scalar) -> Domain {
        match scalar {
            Scalar::Real { .. } | Scalar::Int { .. } if self.values.is_some() => {
                listed(self.values.unwrap_or_default(), scalar)
            }
            Scalar::Real { single } => self.real_domain(single),
            Scalar::Int { min, max } => {
                let (lower, upper) = self.int_ends(min, max);
                let [lower, upper, zero] = [lower, upper, 0].map(|end| scalar.encode_int(end));
                if let Some(step) = self.step.filter(|&step| step > 1.0) {
                    return Domain::strided(lower, upper, zero, step as u64);
                }
                let domain = if self.log { Domain::log_int } else { Domain::int };
                domain(lower, upper, zero).open([self.lower.is_none(), self.upper.is_none()])
            }
            Scalar::Bool => Domain::bool(),
            Scalar::Cat(levels) => Domain::cat(levels.len()),
        }
    }

    fn real_domain(&self, single: bool) -> Domain {
        let (lower, upper) = self.real_ends();
        if let Some(step) = self.step {
            let slack = GRID_TOLERANCE + rounding(lower, upper, single) / step;
            let steps = (upper / 2.0 - lower / 2.0) / step * 2.0;
            let last = (steps + slack) as u64;
            let reached = steps - last as f64 <= slack && last > 0;
            let longer = Domain::grid(lower, upper, step, last + 1);
            let top = if reached { upper } else { longer.at(last) };
            let (lower, top) = inward(lower, top, single);
            return Domain::grid(lower, top, step, last);
        }
        let open = [lower.is_infinite(), upper.is_infinite()];
        let (lower, upper) = inward(lower, upper, single);
        if self.log { Domain::log(lower, upper) } else { Domain::real(lower, upper) }.open(open)
    }

    /// Whether a value between a grid's bounds is one of its points, but for rounding.
    #[inline]
    pub(super) fn on_grid(domain: &Domain, raw: Raw, single: bool) -> bool {
        let (x, nearest) = (raw.real(), domain.at::<Raw>(domain.index(raw)).real());
        let noise = rounding(domain.lower().real(), x, single);
        (x - nearest).abs() <= GRID_TOLERANCE * domain.step() + noise
    }
}

/// The numbers inside a field.
struct Heirs {
    /// Whether any takes the field's attributes.
    any: bool,
    have_own: bool,
}

/// The domain of values that have no fault.
pub(super) fn listed(values: &[Number], scalar: Scalar) -> Domain {
    let is_real = matches!(scalar, Scalar::Real { .. });
    let raw = |value: &Number| {
        if is_real { Raw::from_real(value.narrowed(scalar)) } else { scalar.encode_int(value.int) }
    };
    Domain::listed(values.iter().map(raw).collect(), is_real)
}

const REVERSED: &str = "its `range` is empty, as the lower end is above the upper; swap them";
const LOG_ON_GRID: &str = "`log` and `step` do not go together, as a grid is evenly spaced";
const LOG_FROM_ZERO: &str = "`log` needs a `range` that starts above 0";

/// How far rounding can move a number of the type between these two.
const fn rounding(a: f64, b: f64, single: bool) -> f64 {
    let (relative, least) = if single {
        (f32::EPSILON as f64, f32::MIN_POSITIVE as f64)
    } else {
        (f64::EPSILON, f64::MIN_POSITIVE)
    };
    (a.abs().max(b.abs()) * relative).max(least)
}

/// The finite numbers of the type that are nearest to the ends and between them, or the one
/// nearest number if none is between.
fn inward(lower: f64, upper: f64, single: bool) -> (f64, f64) {
    if !single {
        return (lower.max(f64::MIN), upper.min(f64::MAX));
    }
    let (low, high) = ((lower as f32).max(f32::MIN), (upper as f32).min(f32::MAX));
    let above = if f64::from(low) < lower { low.next_up() } else { low };
    let below = if f64::from(high) > upper { high.next_down() } else { high };
    if above <= below { (above.into(), below.into()) } else { (high.into(), high.into()) }
}
