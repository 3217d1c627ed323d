//! The seed of each trial. Files hold only the run's, so this must never change.

use super::Id;

/// Mixes two words: the halves of their product, folded.
#[inline(always)]
pub(crate) fn fold(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    (product >> 64) as u64 ^ product as u64
}

#[inline]
pub(crate) fn trial_seed(run_seed: u64, id: Id) -> u64 {
    let run = fold(run_seed ^ 0x243f_6a88_85a3_08d3, 0x9e37_79b9_7f4a_7c15);
    // Each step can be undone, so no two trials of a run share a seed.
    let stir = |x: u64| (x ^ x >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
    stir(stir(stir(run.wrapping_add(id))))
}
