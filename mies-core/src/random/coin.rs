//! Coins that cost a byte each, and are exact all the same.

use super::RandomSource;

/// A probability, laid out for [`Draws::flip`]. The default never comes up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Coin {
    /// The bytes under this one win, but for a part of the tie.
    winners: u32,
    /// The byte that is split between winning and losing, or 256 if none is.
    tie: u32,
    /// The winning share of that byte.
    rest: f64,
}

impl Coin {
    /// Takes a probability in 0..=1.
    pub fn new(p: f64) -> Self {
        let whole = (256.0 * p) as u32;
        let rest = 256.0 * p - f64::from(whole);
        let is_split = rest > 0.0;
        Self { winners: whole + u32::from(is_split), tie: if is_split { whole } else { 256 }, rest }
    }
}

impl Default for Coin {
    fn default() -> Self {
        Self::new(0.0)
    }
}

/// A source, and the unused bits of its last word.
pub(crate) struct Draws<'a, S> {
    pub rng: &'a mut S,
    word: u64,
    left: usize,
}

impl<'a, S: RandomSource> Draws<'a, S> {
    #[inline(always)]
    pub fn new(rng: &'a mut S) -> Self {
        Self { rng, word: 0, left: 0 }
    }

    /// A number whose `n` lowest bits are fresh, for `n` up to 32.
    #[inline(always)]
    pub fn bits(&mut self, n: usize) -> u32 {
        if self.left < n {
            (self.word, self.left) = (self.rng.bits(), 64);
        }
        let taken = self.word as u32;
        (self.word, self.left) = (self.word >> n, self.left - n);
        taken
    }

    #[inline(always)]
    pub fn flip(&mut self, coin: &Coin) -> bool {
        let mut byte = self.bits(8) & 255;
        if byte == coin.tie {
            byte = break_tie(coin, self.rng);
        }
        byte < coin.winners
    }
}

/// The tie itself if it wins, and otherwise the first byte that loses.
#[cold]
#[inline(never)]
fn break_tie(coin: &Coin, rng: &mut impl RandomSource) -> u32 {
    coin.tie + u32::from(!rng.coin(coin.rest))
}
