//! Fitness values as callers give them.

use alloc::vec::Vec;
use core::{fmt::Display, slice};

use crate::{Result, bail, error::reserve};

/// The most objectives that a fitness may have.
pub const MAX_OBJECTIVES: usize = 64;
/// The same for `lexicase`, whose objectives are test cases.
pub(crate) const MAX_CASES: usize = 1 << 24;
/// The kernels keep places in 31 bits, and a margin of dominance doubles the points.
pub(crate) const MAX_INDIVIDUALS: usize = 1 << 30;

/// One individual's objective values, of which higher is better: a number, an array of numbers, or
/// a `Vec` or slice of them where their count is known only at run time.
///
/// A number is an `f64`, an `f32` or any integer, and counts as the nearest `f64`. So integers
/// beyond ±2^53 can tie with their neighbours, but never change places. A real whose type nothing
/// has settled by the call is an `f64`.
///
/// ```standalone_crate
/// # use mies::prelude::*;
/// let mut sum = pipeline!(aggregate[one, one(objective = 2)]).prime(&Space::opaque())?;
/// let (reals, rng) = ([[1.0, 3.0], [5.0, 1.0]], &mut Stream::new(1));
/// assert_eq!(sum.scale(&[(); 2], &reals, rng)?, [4.0, 6.0]);
/// assert_eq!(sum.scale(&[(); 2], &[vec![1_u8, 3], vec![5, 1]], rng)?, [4.0, 6.0]);
/// # Ok::<(), mies::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no fitness",
    label = "expected a number, or an array or `Vec` of numbers, for each individual",
    note = "a number is an `f64`, an `f32` or an integer"
)]
pub trait Fitness: Sealed {
    /// `[(); M]` where the type says that there are `M` objectives, else `()`.
    #[doc(hidden)]
    type Count;

    /// The value of each objective, of a fitness that is made of `f64`s. Other numbers have none to
    /// lend, so `cargo build` refuses this call on them:
    ///
    /// ```compile_fail,E0080
    /// assert_eq!(mies::Fitness::objectives(&[1.0_f32, 2.0]).len(), 2);
    /// ```
    fn objectives(&self) -> &[f64];
}

/// The numbers in a [`Fitness`].
pub trait Sealed {
    /// Their type.
    type NumberType: Number;

    /// One per objective. It is no method, so that it clashes with none in users' generic code.
    fn numbers_of(fitness: &Self) -> &[Self::NumberType];
}

/// What an objective's value can be.
pub trait Number: Copy {
    /// Whether [`lend`](Self::lend) succeeds.
    const IS_F64: bool = false;

    /// The nearest `f64`.
    fn to_f64(self) -> f64;

    /// The numbers themselves, if they are `f64`s.
    #[inline(always)]
    fn lend(_: &[Self]) -> Option<&[f64]> {
        None
    }
}

impl Number for f64 {
    const IS_F64: bool = true;

    #[inline(always)]
    fn to_f64(self) -> f64 {
        self
    }

    #[inline(always)]
    fn lend(numbers: &[f64]) -> Option<&[f64]> {
        Some(numbers)
    }
}

macro_rules! converted {
    ($($ty:ty)+) => {$(
        impl Number for $ty {
            #[inline(always)]
            fn to_f64(self) -> f64 {
                self as f64
            }
        }
    )+};
}

converted!(f32 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

/// `Settled<N>: Copy` holds for every `N`, but makes one that is still unknown an `f64`: for an
/// associated type, rustc tries a `dyn` type's own trait before any impl. Without it,
/// `[x.into(), y.into()]` and `constrained(y, [])` would be ambiguous.
///
/// Never write the bound `dyn ..: Guess<N>` itself, which rustc can find ambiguous even for `f64`.
pub type Settled<N> = <dyn Guess<f64, Holds = ()> as Guess<N>>::Holds;

/// See [`Settled`].
pub trait Guess<N> {
    /// Always `()`.
    type Holds;
}

impl<T: ?Sized, N> Guess<N> for T {
    type Holds = ();
}

macro_rules! fitness {
    ($([$($generics:tt)*] $ty:ty, $count:ty => |$x:ident| $numbers:expr;)+) => {$(
        #[diagnostic::do_not_recommend]
        impl<N: Number, $($generics)*> Sealed for $ty {
            type NumberType = N;

            #[inline(always)]
            fn numbers_of($x: &Self) -> &[N] {
                $numbers
            }
        }

        #[diagnostic::do_not_recommend]
        impl<N: Number, $($generics)*> Fitness for $ty
        where
            Settled<N>: Copy,
        {
            type Count = $count;

            #[inline(always)]
            fn objectives(&self) -> &[f64] {
                const { assert!(N::IS_F64, "`objectives` needs a fitness that is made of `f64`s") };
                N::lend(Self::numbers_of(self)).unwrap_or_default()
            }
        }
    )+};
}

fitness! {
    [] N, () => |x| slice::from_ref(x);
    [const M: usize] [N; M], [(); M] => |x| x;
    [] Vec<N>, () => |x| x;
    [] &[N], () => |x| x;
    [] &Vec<N>, () => |x| x;
}

/// The rows without copies of them.
#[inline(always)]
pub(crate) fn borrowed<F: Fitness>(rows: &[F]) -> impl ExactSizeIterator<Item = &[F::NumberType]> {
    rows.iter().map(F::numbers_of)
}

/// Replaces `flat` by the rows, one after the other, and gives their width: 1 if there are none.
/// `noun` is what a row belongs to, in messages.
#[inline]
pub(crate) fn flatten<F: Sealed>(
    caller: impl Display,
    noun: &str,
    rows: impl ExactSizeIterator<Item = F>,
    max_width: usize,
    flat: &mut Vec<f64>,
) -> Result<usize> {
    let (len, mut rows) = (rows.len(), rows.peekable());
    let width = rows.peek().map_or(1, |row| F::numbers_of(row).len());
    if width == 0 {
        bail!(Input, "`{caller}`: {noun} 0 has no objectives");
    } else if width > max_width {
        bail!(Limit, "`{caller}`: {width} objectives are more than the limit of {max_width}");
    } else if len > MAX_INDIVIDUALS {
        bail!(Limit, "`{caller}`: {len} {noun}s are more than the limit of 2^30");
    }
    reserve(flat, len.saturating_mul(width))?;
    flat.resize(len * width, 0.0);
    for (index, (row, place)) in rows.zip(flat.chunks_exact_mut(width)).enumerate() {
        let row = F::numbers_of(&row);
        let len = row.len();
        if len != width {
            bail!(
                Input,
                "`{caller}`: {noun} {index} has {len} objectives, but {noun} 0 has {width}"
            );
        }
        place.iter_mut().zip(row).for_each(|(value, number)| *value = number.to_f64());
    }
    if let Some(at) = first_nan(flat) {
        let (index, objective) = (at / width, at % width + 1);
        bail!(Input, "`{caller}`: the fitness of {noun} {index} is NaN, in objective {objective}");
    }
    Ok(width)
}

/// The place of the first NaN. Without an early exit, the usual case of none vectorises.
pub(crate) fn first_nan(values: &[f64]) -> Option<usize> {
    let any = values.iter().fold(false, |any, value| any | value.is_nan());
    if any { values.iter().position(|value| value.is_nan()) } else { None }
}
