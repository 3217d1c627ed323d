//! Fitness values as callers give them.

use alloc::vec::Vec;
use core::{fmt::Display, slice};

use crate::{Result, bail, error::reserve};

/// The most objectives that a fitness may have.
pub const MAX_OBJECTIVES: usize = 64;
/// The kernels keep places in 31 bits, and a margin of dominance doubles the points.
pub(crate) const MAX_INDIVIDUALS: usize = 1 << 30;

mod sealed {
    pub trait Sealed {}
}

/// One individual's objective values, of which higher is better: an `f64`, an `[f64; M]`, or a
/// `Vec<f64>` or `&[f64]` where their number is known only at run time.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no fitness",
    label = "expected `f64`, `[f64; M]` or `Vec<f64>` for each individual"
)]
pub trait Fitness: sealed::Sealed {
    /// `[(); M]` where the type says that there are `M` objectives, else `()`.
    #[doc(hidden)]
    type Count;

    /// The value of each objective.
    fn objectives(&self) -> &[f64];
}

macro_rules! fitness {
    ($([$($generics:tt)*] $ty:ty, $count:ty => |$x:ident| $objectives:expr;)+) => {$(
        impl<$($generics)*> sealed::Sealed for $ty {}

        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Fitness for $ty {
            type Count = $count;

            #[inline(always)]
            fn objectives(&self) -> &[f64] {
                let $x = self;
                $objectives
            }
        }
    )+};
}

fitness! {
    [] f64, () => |x| slice::from_ref(x);
    [const M: usize] [f64; M], [(); M] => |x| x;
    [] Vec<f64>, () => |x| x;
    [] &[f64], () => |x| x;
    [] &Vec<f64>, () => |x| x;
}

/// Replaces `flat` by the rows, one after the other, and gives their width: 1 if there are none.
/// `noun` is what a row belongs to, in messages.
#[inline]
pub(crate) fn flatten(
    caller: impl Display,
    noun: &str,
    rows: impl ExactSizeIterator<Item: Fitness>,
    flat: &mut Vec<f64>,
) -> Result<usize> {
    let (len, mut rows) = (rows.len(), rows.peekable());
    let width = rows.peek().map_or(1, |row| row.objectives().len());
    if width == 0 {
        bail!(Input, "`{caller}`: {noun} 0 has no objectives");
    } else if width > MAX_OBJECTIVES {
        bail!(Limit, "`{caller}`: {width} objectives are more than the limit of {MAX_OBJECTIVES}");
    } else if len > MAX_INDIVIDUALS {
        bail!(Limit, "`{caller}`: {len} {noun}s are more than the limit of 2^30");
    }
    reserve(flat, len.saturating_mul(width))?;
    flat.resize(len * width, 0.0);
    for (index, (row, place)) in rows.zip(flat.chunks_exact_mut(width)).enumerate() {
        let (row, len) = (row.objectives(), row.objectives().len());
        if len != width {
            bail!(
                Input,
                "`{caller}`: {noun} {index} has {len} objectives, but {noun} 0 has {width}"
            );
        }
        place.copy_from_slice(row);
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
