//! The scalar types that a component can have.

use super::{Class, Classes, Part, scalar_part};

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

/// A scalar type as data.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scalar {
    /// A float.
    Real {
        /// Whether it is `f32`.
        single: bool,
    },
    /// An integer.
    Int {
        /// The least value of the type.
        min: i128,
        /// The greatest value of the type.
        max: i128,
    },
    /// `bool`.
    Bool,
    /// An enum, and the names of its variants.
    Cat(&'static [&'static str]),
}

impl Scalar {
    /// The class of a component of this type that is on no grid.
    pub const fn class(&self) -> Class {
        match self {
            Self::Real { .. } => Class::Real,
            Self::Int { .. } => Class::Int,
            Self::Bool => Class::Bool,
            Self::Cat(_) => Class::Cat,
        }
    }

    /// The encoding of an integer that the type can hold.
    pub fn encode_int(self, value: i128) -> Raw {
        Raw((value as u64).wrapping_add(self.zero()))
    }

    /// The integer, or the index of the level, that `raw` encodes.
    pub fn decode_int(self, raw: Raw) -> i128 {
        i128::from(raw.0) - i128::from(self.zero())
    }

    /// The number, or the index of the level, that `raw` encodes.
    pub fn number(self, raw: Raw) -> f64 {
        if let Self::Real { .. } = self { raw.real() } else { self.decode_int(raw) as f64 }
    }

    fn zero(self) -> u64 {
        if matches!(self, Self::Int { min: ..0, .. }) { Raw::SIGNED_ZERO } else { 0 }
    }
}

/// A scalar type.
pub trait Gene: Part + Copy {
    /// The classes that a component of this type can have, so that code for the others is left out.
    const CLASSES: Classes;

    /// The type as data.
    const SCALAR: Scalar;

    /// Forgets the type.
    fn to_raw(self) -> Raw;

    /// The value for a `raw` from this type's domain. Any other gives some value and no panic.
    fn from_raw(raw: Raw) -> Self;

    /// `yes` if `chosen` and else `no`, without a branch.
    #[inline(always)]
    fn select(chosen: bool, yes: Self, no: Self) -> Self {
        core::hint::select_unpredictable(chosen, yes, no)
    }

    /// `(b, a)` for a `mask` of −1 and `(a, b)` for 0, in a form that vectorises.
    #[inline(always)]
    fn swapped_by(mask: i8, a: Self, b: Self) -> (Self, Self) {
        let change = (a.to_raw().0 ^ b.to_raw().0) & mask as u64;
        (Self::from_raw(Raw(a.to_raw().0 ^ change)), Self::from_raw(Raw(b.to_raw().0 ^ change)))
    }
}

/// Each bit of a byte as a mask for [`Gene::swapped_by`]. They are looked up, since the compiler may
/// turn a mask that it can see through into a branch.
#[inline(always)]
pub(crate) fn masks(byte: u8) -> &'static [i8; 8] {
    static MASKS: [[i8; 8]; 256] = {
        let mut masks = [[0; 8]; 256];
        each!(byte in 0..256 => each!(bit in 0..8 => masks[byte][bit] = -((byte >> bit & 1) as i8)));
        masks
    };
    &MASKS[usize::from(byte)]
}

/// The same for one coin.
#[inline(always)]
pub(crate) fn mask(swaps: bool) -> i8 {
    masks(swaps.into())[0]
}

macro_rules! gene {
    ($ty:ty: $classes:ident, $scalar:expr, |$x:ident| $to_raw:expr, |$raw:ident| $from_raw:expr $(, $($more:item)+)?) => {
        #[diagnostic::do_not_recommend]
        impl Part for $ty {
            scalar_part!();
        }

        impl Gene for $ty {
            const CLASSES: Classes = Classes::$classes;
            const SCALAR: Scalar = $scalar;

            #[inline(always)]
            fn to_raw(self) -> Raw {
                let $x = self;
                $to_raw
            }

            #[inline(always)]
            fn from_raw($raw: Raw) -> Self {
                $from_raw
            }

            $($(#[inline(always)] $more)+)?
        }
    };
}

macro_rules! integers {
    ($zero:expr => $($ty:ty),+) => {$(
        gene! {
            $ty: INT, Scalar::Int { min: <$ty>::MIN as _, max: <$ty>::MAX as _ },
            |x| Raw(x as u64 ^ $zero), |raw| (raw.0 ^ $zero) as _,

            // Two selects would become AVX2's masked stores, which are slow on AMD's Zen 3.
            fn swapped_by(mask: i8, a: Self, b: Self) -> (Self, Self) {
                let change = (a ^ b) & mask as Self;
                (a ^ change, b ^ change)
            }
        }
    )+};
}

/// Floats are chosen by their bits, since x86 has no conditional move for them.
macro_rules! float {
    ($ty:ty, single: $single:literal) => {
        gene! {
            $ty: NUMERIC, Scalar::Real { single: $single },
            |x| Raw::from_real(x.into()), |raw| raw.real() as _,

            fn select(chosen: bool, yes: Self, no: Self) -> Self {
                Self::from_bits(Gene::select(chosen, yes.to_bits(), no.to_bits()))
            }

            fn swapped_by(mask: i8, a: Self, b: Self) -> (Self, Self) {
                let (a, b) = Gene::swapped_by(mask, a.to_bits(), b.to_bits());
                (Self::from_bits(a), Self::from_bits(b))
            }
        }
    };
}

integers!(0 => u8, u16, u32, u64, usize);
integers!(Raw::SIGNED_ZERO => i8, i16, i32, i64, isize);
float!(f64, single: false);
float!(f32, single: true);
gene! {
    bool: BOOL, Scalar::Bool, |x| Raw(x.into()), |raw| raw.0 != 0,

    fn swapped_by(mask: i8, a: Self, b: Self) -> (Self, Self) {
        (Self::select(mask != 0, b, a), Self::select(mask != 0, a, b))
    }
}
gene!(Raw: INDEPENDENT, f64::SCALAR, |x| x, |raw| raw);
