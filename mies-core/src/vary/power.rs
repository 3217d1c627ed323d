//! The powers in Deb's distributions, on a column of a tile.

use super::tile::VECTOR;
use crate::math::{exp, ln, single};

/// Raises each base to the power `index + 1`. The usual whole index needs only squaring.
#[inline(always)]
pub(crate) fn raise<const N: usize>(bases: &mut [f64], indices: &[f64; N], shared: Option<f64>) {
    match shared.filter(|&index| index == f64::from(index as u8)) {
        Some(index) if N < VECTOR => raise_whole::<N>(bases, index as u32 + 1),
        Some(index) => raise_whole::<VECTOR>(bases, index as u32 + 1),
        None => power(bases, indices, |index| index + 1.0),
    }
}

#[inline(always)]
fn raise_whole<const WIDTH: usize>(bases: &mut [f64], power: u32) {
    for run in bases.as_chunks_mut::<WIDTH>().0 {
        let mut result = *run;
        for bit in (0..power.ilog2()).rev() {
            result = result.map(|x| x * x);
            if power >> bit & 1 == 1 {
                result = core::array::from_fn(|i| result[i] * run[i]);
            }
        }
        *run = result;
    }
}

/// Raises each base to the power `1 / (index + 1)`.
#[inline(always)]
pub(crate) fn root<const N: usize>(bases: &mut [f64], indices: &[f64; N]) {
    power(bases, indices, |index| 1.0 / (index + 1.0));
}

#[inline(always)]
fn power<const N: usize>(bases: &mut [f64], indices: &[f64; N], exponent: impl Fn(f64) -> f64) {
    if N == 1 {
        bases[0] = single::exp(single::ln(bases[0]) * exponent(indices[0]));
    } else {
        bases.iter_mut().for_each(|x| *x = ln(*x));
        bases.iter_mut().zip(indices).for_each(|(x, &index)| *x = exp(*x * exponent(index)));
    }
}
