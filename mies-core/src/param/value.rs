//! Parameters as users read and set them.

use alloc::{string::String, vec::Vec};
use core::{fmt, ops::RangeInclusive};

/// One parameter of a primed pipeline, with enough to build a slider for it.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub(crate) name: String,
    pub(crate) value: ParamValue,
    pub(crate) allowed: Allowed,
    /// The arguments of named pipelines that are passed straight to it.
    pub(crate) aliases: Vec<String>,
}

impl Parameter {
    /// Its prefixed name, such as `stage_1.maybe.sdev`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its current value.
    pub fn value(&self) -> &ParamValue {
        &self.value
    }

    /// What it may be set to.
    pub fn allowed(&self) -> &Allowed {
        &self.allowed
    }
}

/// The value of a parameter. It is made from, and compares with, plain Rust values.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ParamValue {
    /// A real.
    Real(f64),
    /// A whole number.
    Int(i128),
    /// A switch.
    Bool(bool),
    /// One of a few names.
    Choice(String),
    /// A real per component, parent or objective.
    List(Vec<f64>),
    /// Rows of reals.
    Rows(Vec<Vec<f64>>),
    /// An optional parameter that is not given.
    Unset,
    /// A closure, a model or an operator.
    Opaque,
}

impl ParamValue {
    /// The number, if it is a single one.
    pub fn as_f64(&self) -> Option<f64> {
        match *self {
            Self::Real(real) => Some(real),
            Self::Int(int) => Some(int as f64),
            _ => None,
        }
    }
}

macro_rules! values {
    ($($($ty:ty),+ => |$x:ident| $value:expr;)+) => {$($(
        impl From<$ty> for ParamValue {
            fn from($x: $ty) -> Self {
                $value
            }
        }
    )+)+};
}

values! {
    f64 => |x| Self::Real(x);
    f32 => |x| Self::Real(x.into());
    i32, i64, u32, u64 => |x| Self::Int(x.into());
    usize => |x| Self::Int(x as i128);
    bool => |x| Self::Bool(x);
    String => |x| Self::Choice(x);
    &str, &String => |x| Self::Choice(x.into());
    Vec<f64> => |x| Self::List(x);
    &[f64], &Vec<f64> => |x| Self::List(x.to_vec());
    Vec<Vec<f64>> => |x| Self::Rows(x);
    &ParamValue => |x| x.clone();
}

impl<const N: usize> From<[f64; N]> for ParamValue {
    fn from(list: [f64; N]) -> Self {
        Self::List(list.into())
    }
}

impl<const N: usize, const M: usize> From<[[f64; M]; N]> for ParamValue {
    fn from(rows: [[f64; M]; N]) -> Self {
        Self::Rows(rows.map(Vec::from).into())
    }
}

impl PartialEq<f64> for ParamValue {
    fn eq(&self, other: &f64) -> bool {
        self.as_f64() == Some(*other)
    }
}

impl PartialEq<bool> for ParamValue {
    fn eq(&self, other: &bool) -> bool {
        *self == Self::Bool(*other)
    }
}

impl PartialEq<&str> for ParamValue {
    fn eq(&self, other: &&str) -> bool {
        matches!(self, Self::Choice(name) if name == other)
    }
}

/// As it is written in the DSL.
impl fmt::Display for ParamValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Real(real) if *real == f64::INFINITY => f.write_str("f64::INFINITY"),
            Self::Real(real) if *real == f64::NEG_INFINITY => f.write_str("f64::NEG_INFINITY"),
            Self::Real(real) if real.abs() < 1e15 && real % 1.0 == 0.0 => write!(f, "{real}"),
            Self::Real(real) => write!(f, "{real:?}"),
            Self::Int(int) => write!(f, "{int}"),
            Self::Bool(on) => write!(f, "{on}"),
            Self::Choice(name) => write!(f, "{name:?}"),
            Self::List(list) => bracketed(f, list.iter().map(|&real| Self::Real(real))),
            Self::Rows(rows) => bracketed(f, rows.iter().map(Self::from)),
            Self::Unset => f.write_str("none"),
            Self::Opaque => f.write_str(".."),
        }
    }
}

fn bracketed(f: &mut fmt::Formatter<'_>, items: impl Iterator<Item = ParamValue>) -> fmt::Result {
    f.write_str("[")?;
    for (i, item) in items.enumerate() {
        write!(f, "{}{item}", if i == 0 { "" } else { ", " })?;
    }
    f.write_str("]")
}

/// What a parameter may be set to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Allowed {
    /// Reals in this range; so is each entry of a list.
    Real(RangeInclusive<f64>),
    /// Whole numbers in this range.
    Int(RangeInclusive<usize>),
    /// `true` or `false`.
    Bool,
    /// One of these names.
    Choice(&'static [&'static str]),
    /// A [`Boxed`](crate::Boxed) operator of the same family and arity.
    Operator,
    /// Nothing else: it shapes the pipeline's type, or is a closure or a model.
    Constant,
}

impl Allowed {
    pub(crate) const SHARE: Self = Self::Real(0.0..=1.0);
    pub(crate) const FINITE: Self = Self::Real(f64::MIN..=f64::MAX);
    pub(crate) const NON_NEGATIVE: Self = Self::Real(0.0..=f64::MAX);
    pub(crate) const COUNT: Self = Self::Int(1..=usize::MAX);

    pub(crate) fn admits(&self, value: &ParamValue) -> bool {
        match (self, value) {
            (Self::Operator | Self::Constant, _) | (_, ParamValue::Unset) => true,
            (Self::Bool, ParamValue::Bool(_)) => true,
            (Self::Choice(names), ParamValue::Choice(name)) => names.contains(&name.as_str()),
            (Self::Real(range), ParamValue::List(list)) => list.iter().all(|x| range.contains(x)),
            (Self::Real(range), ParamValue::Rows(rows)) => {
                rows.iter().flatten().all(|x| range.contains(x))
            }
            (Self::Real(range), _) => value.as_f64().is_some_and(|x| range.contains(&x)),
            (Self::Int(range), _) => value.as_f64().is_some_and(|x| {
                x % 1.0 == 0.0 && (*range.start() as f64..=*range.end() as f64).contains(&x)
            }),
            _ => false,
        }
    }
}

impl fmt::Display for Allowed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Real(range) => match (*range.start(), *range.end()) {
                (f64::NEG_INFINITY, f64::INFINITY) => f.write_str("a number"),
                (f64::MIN, f64::MAX) => f.write_str("a finite number"),
                (least, f64::MAX) => {
                    write!(f, "a finite number from {} up", ParamValue::Real(least))
                }
                (least, most) => write!(f, "a number in {least}..={most}"),
            },
            Self::Int(range) => match (*range.start(), *range.end()) {
                (least, usize::MAX) => write!(f, "a whole number from {least} up"),
                (least, most) => write!(f, "a whole number in {least}..={most}"),
            },
            Self::Bool => f.write_str("`true` or `false`"),
            Self::Choice(names) => write!(f, "one of {names:?}"),
            Self::Operator => f.write_str("a `Boxed` operator of the same family and genome"),
            Self::Constant => f.write_str("written in the pipeline itself"),
        }
    }
}
