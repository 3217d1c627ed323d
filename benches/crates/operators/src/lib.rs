//! A hand-written loop in a crate of its own. With one caller, rand_distr's sampler is inlined,
//! which in a larger program is up to the compiler.

use rand::{RngExt, rngs::SmallRng};
use rand_distr::StandardNormal;

pub const LOWER: f64 = -5.0;
pub const UPPER: f64 = 5.0;
/// A share of the range.
pub const SDEV: f64 = 0.1;

#[inline(never)]
pub fn gauss_alone(xs: &mut [f64; 32], rng: &mut SmallRng) {
    for x in xs {
        let step = SDEV * (UPPER - LOWER) * rng.sample::<f64, _>(StandardNormal);
        *x = (*x + step).clamp(LOWER, UPPER);
    }
}
