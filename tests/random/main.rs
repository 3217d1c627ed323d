//! Sources of randomness, the choice of instruction set, and the portable maths.

mod distributions;
mod levels;
mod math;
#[cfg(feature = "serde")]
mod saved;
mod sources;

/// A hash of the values and their order (FNV-1a over whole words, with a rotation).
fn digest(words: impl IntoIterator<Item = u64>) -> u64 {
    words.into_iter().fold(0xcbf2_9ce4_8422_2325, |sum: u64, word| {
        (sum.rotate_left(29) ^ word).wrapping_mul(0x100_0000_01b3)
    })
}

fn draws<T>(count: usize, draw: impl FnMut() -> T) -> Vec<T> {
    std::iter::repeat_with(draw).take(count).collect()
}
