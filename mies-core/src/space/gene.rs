//! The scalar types that a component can have.

use super::Classes;

/// One component's value without its type: the bits of an `f64`, an integer in an encoding that
/// keeps its order, or the index of a level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Raw(pub u64);

impl Raw {
    /// The encoding of zero in a signed integer type. In an unsigned one it is 0.
    pub const SIGNED_ZERO: u64 = 1 << 63;

    /// The encoding of a real.
    #[inline(always)]
    pub const fn from_real(value: f64) -> Self {
        Self(value.to_bits())
    }

    /// The real that this encodes.
    #[inline(always)]
    pub const fn real(self) -> f64 {
        f64::from_bits(self.0)
    }
}

/// A scalar type.
pub trait Gene: Copy + 'static {
    /// The classes that a component of this type can have, so that code for the others is left out.
    const CLASSES: Classes;

    /// Forgets the type.
    fn to_raw(self) -> Raw;

    /// The value for a `raw` from this type's domain. Any other gives some value and no panic.
    fn from_raw(raw: Raw) -> Self;
}

macro_rules! genes {
    ($($($ty:ty),+: $classes:expr, |$x:ident| $to_raw:expr, |$raw:ident| $from_raw:expr;)+) => {$($(
        impl Gene for $ty {
            const CLASSES: Classes = $classes;

            #[inline(always)]
            fn to_raw(self) -> Raw {
                let $x = self;
                $to_raw
            }

            #[inline(always)]
            fn from_raw($raw: Raw) -> Self {
                $from_raw
            }
        }
    )+)+};
}

genes! {
    f64, f32: Classes::NUMERIC, |x| Raw::from_real(x as _), |raw| raw.real() as _;
    u8, u16, u32, u64, usize: Classes::INT, |x| Raw(x as _), |raw| raw.0 as _;
    i8, i16, i32, i64, isize: Classes::INT,
        |x| Raw(x as u64 ^ Raw::SIGNED_ZERO), |raw| (raw.0 ^ Raw::SIGNED_ZERO) as _;
    bool: Classes::BOOL, |x| Raw(x.into()), |raw| raw.0 != 0;
    Raw: Classes::ALL, |x| x, |raw| raw;
}
