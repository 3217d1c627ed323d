//! Eight SFC64 generators side by side, so that one vector instruction steps several.
//!
//! SFC64 is Chris Doty-Humphrey's "small fast chaotic" generator, which NumPy also offers. It
//! needs no multiplication, which AVX2 and NEON lack for 64 bits, and its counter guarantees a
//! period of at least 2^64 from any state.

use core::array::from_fn;

pub const LANES: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C, align(64))]
pub struct Lanes {
    pub a: [u64; LANES],
    pub b: [u64; LANES],
    pub c: [u64; LANES],
    pub counter: [u64; LANES],
}

impl Lanes {
    /// Hashes the seed and keys into two chains, 128 bits in all, and spreads those over the lanes.
    pub fn keyed(seed: u64, keys: &[u64]) -> Self {
        let (mut left, mut right) = (0, 0);
        for &word in [seed, keys.len() as u64].iter().chain(keys) {
            left = mix(left ^ word).wrapping_add(right);
            right = mix(right ^ left);
        }
        let row = |row: usize| from_fn(|lane| mix(mix(left ^ (row * LANES + lane) as u64) ^ right));
        Self { a: row(0), b: row(1), c: row(2), counter: [1; LANES] }
    }

    /// The next word of each lane.
    #[inline(always)]
    pub fn step(&mut self) -> [u64; LANES] {
        let mut words = [0; LANES];
        for (lane, word) in words.iter_mut().enumerate() {
            let (a, b, c) = (self.a[lane], self.b[lane], self.c[lane]);
            *word = a.wrapping_add(b).wrapping_add(self.counter[lane]);
            self.a[lane] = b ^ (b >> 11);
            self.b[lane] = c.wrapping_add(c << 3);
            self.c[lane] = c.rotate_left(24).wrapping_add(*word);
            self.counter[lane] = self.counter[lane].wrapping_add(1);
        }
        words
    }

    /// Fills `out`, whose length is a multiple of [`LANES`].
    #[inline(always)]
    pub fn fill(&mut self, out: &mut [u64]) {
        let mut lanes = *self;
        for row in out.as_chunks_mut().0 {
            *row = lanes.step();
        }
        *self = lanes;
    }
}

/// One step of SplitMix64: a bijection in which every bit of the input moves every bit of the output.
pub fn mix(word: u64) -> u64 {
    let word = word.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ (word >> 31)
}
