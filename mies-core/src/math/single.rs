//! `exp` and `ln` for one number at a time. A table takes the place of the division, which halves
//! the wait for the result but does not vectorise. They too give the same bits everywhere.

use core::f64::consts::{LN_2, LOG2_E};

use super::{LN_2_HIGH, LN_2_LOW, TWO_52};

/// A table has this many entries for a factor of 2.
const STEPS: usize = 128;
/// The bits of a fraction below those that choose the entry.
const SHIFT: u32 = 52 - STEPS.ilog2();

/// 2^(i / STEPS).
static POWERS: [f64; STEPS] = {
    let mut powers = [0.0; STEPS];
    each!(i in 0..STEPS => powers[i] = super::exp(i as f64 / STEPS as f64 * LN_2));
    powers
};

/// e^x, within 3 ulp.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    if x.abs() < 700.0 {
        // x = k ln 2 / STEPS + r. The sum rounds k, and leaves it in its low bits.
        let shifted = x * (LOG2_E * STEPS as f64) + 1.5 * TWO_52;
        let (k, bits) = (shifted - 1.5 * TWO_52, shifted.to_bits());
        let r = (x - k * (LN_2_HIGH / STEPS as f64)) - k * (LN_2_LOW / STEPS as f64);
        let power = POWERS[bits as usize % STEPS].to_bits();
        let power = f64::from_bits(power.wrapping_add((bits / STEPS as u64) << 52));
        let z = r * r;
        let rest = z * (0.5 + r * (1.0 / 6.0)) + (z * z) * (1.0 / 24.0 + r * (1.0 / 120.0));
        return power + power * (r + rest);
    }
    far(super::exp, x)
}

/// The bits of the first entry's number, near 1/√2. Another entry's is 1.
const FIRST: u64 = 0x3fe6_a000_0000_0000;

/// For each entry's number c: c, 1 / c and ln c.
static LOGARITHMS: [[f64; 3]; STEPS] = {
    let mut entries = [[0.0; 3]; STEPS];
    each!(i in 0..STEPS => {
        let c = f64::from_bits(FIRST + ((i as u64) << SHIFT));
        entries[i] = [c, 1.0 / c, super::ln(c)];
    });
    entries
};

/// The natural logarithm, within 3 ulp.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    if !(f64::MIN_POSITIVE..=f64::MAX).contains(&x) {
        return far(super::ln, x);
    }
    // x = 2^k c (1 + r), with the nearest entry's c.
    let moved = x.to_bits().wrapping_sub(FIRST - (1 << (SHIFT - 1)));
    let [c, inverse, ln_c] = LOGARITHMS[(moved >> SHIFT) as usize % STEPS];
    let k = (moved as i64 >> 52) as f64;
    let r = (f64::from_bits(x.to_bits().wrapping_sub(moved >> 52 << 52)) - c) * inverse;
    let z = r * r;
    let high = (0.2 - r * (1.0 / 6.0)) + z * (1.0 / 7.0);
    let rest = z * (r * (1.0 / 3.0) - 0.5) + (z * z) * (r * high - 0.25);
    (k * LN_2_HIGH + ln_c) + ((r + k * LN_2_LOW) + rest)
}

#[cold]
#[inline(never)]
fn far(function: fn(f64) -> f64, x: f64) -> f64 {
    function(x)
}
