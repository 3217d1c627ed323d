//! From a seed and keys to the generators' state.

use crate::simd::{LANES, Lanes};
use core::array::from_fn;

/// Hashes the seed and keys into two chains, 128 bits in all, and spreads those over the lanes.
pub fn lanes(seed: u64, keys: &[u64]) -> Lanes {
    let (mut left, mut right) = (0, 0);
    for &word in [seed, keys.len() as u64].iter().chain(keys) {
        left = mix(left ^ word).wrapping_add(right);
        right = mix(right ^ left);
    }
    let row = |row: usize| from_fn(|lane| mix(mix(left ^ (row * LANES + lane) as u64) ^ right));
    Lanes { a: row(0), b: row(1), c: row(2), counter: 1 }
}

/// One step of SplitMix64: a bijection in which every bit of the input moves every bit of the output.
pub fn mix(word: u64) -> u64 {
    let word = word.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ (word >> 31)
}
