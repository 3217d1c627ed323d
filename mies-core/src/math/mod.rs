//! Elementary functions without branches or tables, so that loops over them vectorise.
//!
//! They use only IEEE addition, multiplication and division, and so give the same bits on every
//! platform and level. An ulp is the gap between neighbouring `f64`s at the result.

pub mod single;

use core::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

/// The first 32 bits of ln 2, so that its product with an exponent is exact, and the rest.
const LN_2_HIGH: f64 = 0.693_147_180_369_123_8;
const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;

/// From here up an `f64` has no fraction bits.
const TWO_52: f64 = (1u64 << 52) as f64;

/// e^x, within 2 ulp, with gradual underflow to 0 and overflow to infinity.
#[inline(always)]
pub const fn exp(x: f64) -> f64 {
    // Comparisons let NaN through, where `min` and `max` would drop it.
    let x = if x < -746.0 { -746.0 } else { x };
    let x = if x > 710.0 { 710.0 } else { x };

    // x = k ln 2 + r. The sum rounds k, and leaves k + 2 * 1023 in its low bits.
    const SHIFT: f64 = TWO_52 + 2046.0;
    let shifted = x * LOG2_E + SHIFT;
    let k = shifted - SHIFT;
    let r = (x - k * LN_2_HIGH) - k * LN_2_LOW;

    // The [6/6] Padé approximant, (even + odd) / (even - odd).
    let z = r * r;
    let even = (1.0 + z * (5.0 / 44.0)) + (z * z) * (1.0 / 792.0 + z * (1.0 / 665_280.0));
    let odd = r * (0.5 + z * (1.0 / 66.0 + z * (1.0 / 15_840.0)));
    let near_one = 1.0 + (odd + odd) / (even - odd);

    // 2^k as two factors, since it may itself be out of range.
    let biased = shifted.to_bits();
    let half = (biased >> 1) << 52;
    near_one * f64::from_bits(half) * f64::from_bits((biased << 52).wrapping_sub(half))
}

/// The natural logarithm, within 1 ulp: negative infinity at 0, NaN below.
#[inline(always)]
pub const fn ln(x: f64) -> f64 {
    let subnormal = x < f64::MIN_POSITIVE;
    let bits = (if subnormal { x * TWO_52 } else { x }).to_bits();

    // x = 2^k (1 + f), with 1 + f within a factor √2 of 1.
    const LOWEST: u64 = FRAC_1_SQRT_2.to_bits();
    let moved = bits.wrapping_add(1f64.to_bits() - LOWEST);
    let bias = if subnormal { TWO_52 + 1023.0 + 52.0 } else { TWO_52 + 1023.0 };
    let k = f64::from_bits(TWO_52.to_bits() | moved >> 52) - bias;
    let f = f64::from_bits((moved & ((1 << 52) - 1)) + LOWEST) - 1.0;

    // ln(1 + f) = 2 atanh(s) = f - s (f - rest), with a Chebyshev fit for the rest of the series.
    let s = f / (2.0 + f);
    let z = s * s;
    let zz = z * z;
    let low = (0.666_666_666_666_667 + z * 0.399_999_999_998_995_05)
        + zz * (0.285_714_286_259_754_87 + z * 0.222_222_111_347_950_8);
    let high =
        (0.181_828_891_252_617_23 + z * 0.153_317_216_005_560_42) + zz * 0.146_164_496_850_434_06;
    let rest = z * (low + (zz * zz) * high);
    let finite = k * LN_2_HIGH + (f - (s * (f - rest) - k * LN_2_LOW));

    let beyond = if x < 0.0 { f64::NAN } else { x };
    let beyond = if x == 0.0 { f64::NEG_INFINITY } else { beyond };
    if (x > 0.0) & (x < f64::INFINITY) { finite } else { beyond }
}

/// x^y for x ≥ 0, within 2 + 3 |y ln x| ulp: 9 ulp for results from 0.1 to 10.
///
/// A negative x gives NaN, even for a whole y. x^0 and 1^y are always 1.
#[inline(always)]
pub const fn pow(x: f64, y: f64) -> f64 {
    let power = exp(y * ln(x));
    if (y == 0.0) | (x == 1.0) { 1.0 } else { power }
}

/// The nearest whole number; a half goes to the even one.
#[inline(always)]
pub const fn round(x: f64) -> f64 {
    let size = x.abs();
    if size < TWO_52 { ((size + TWO_52) - TWO_52).copysign(x) } else { x }
}
