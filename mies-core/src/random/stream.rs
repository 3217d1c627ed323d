//! The buffered source.

use super::ziggurat::{Exponential, Normal, Ziggurat};
use super::{RandomSource, sealed::Sealed, seed};
use crate::simd::{BLOCK, Lanes, dispatch, fill_words, unit};
use core::{convert::Infallible, fmt};
use rand::{Rng, TryRng};

/// The fast source of randomness. It makes its numbers in blocks, with vector instructions, so a
/// draw is a read from a buffer.
///
/// One seed gives the same numbers on every processor and platform. They may change in a minor
/// release of this crate, never in a patch release. A stream is not fit for cryptography.
///
/// It holds 7 kB and never allocates. With the feature `serde` it saves and loads exactly.
///
/// ```
/// # use mies_core::{RandomSource, Stream};
/// use rand::RngExt;
///
/// let mut stream = Stream::new(1);
/// let noise = 0.1 * stream.normal();
/// let die = stream.rng().random_range(1..=6); // any of rand's methods
/// # assert!(noise.abs() < 1.0 && (1..=6).contains(&die));
/// ```
#[derive(Clone, PartialEq)]
pub struct Stream {
    pub(super) words: Words,
    pub(super) normals: Block<f64>,
    pub(super) exponentials: Block<f64>,
}

impl Stream {
    /// The stream of this seed.
    pub fn new(seed: u64) -> Self {
        Self::keyed(seed, &[])
    }

    /// One of many independent streams of a seed, such as `Stream::keyed(seed, &[tick, chunk])`.
    /// Give each piece of parallel work its own, and the result does not depend on the threads.
    pub fn keyed(seed: u64, keys: &[u64]) -> Self {
        let words = Words { lanes: seed::lanes(seed, keys), block: Block::empty() };
        Self { words, normals: Block::empty(), exponentials: Block::empty() }
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").finish_non_exhaustive()
    }
}

impl Sealed for Stream {}

impl RandomSource for Stream {
    const BUFFERED: bool = true;

    #[inline(always)]
    fn rng(&mut self) -> &mut impl Rng {
        &mut self.words
    }

    #[inline(always)]
    fn bits(&mut self) -> u64 {
        self.words.next()
    }

    #[inline(always)]
    fn uniform(&mut self) -> f64 {
        unit(self.words.next())
    }

    #[inline(always)]
    fn normal(&mut self) -> f64 {
        self.normals.next(|block| Normal::fill(block, &mut self.words))
    }

    #[inline(always)]
    fn exponential(&mut self) -> f64 {
        self.exponentials.next(|block| Exponential::fill(block, &mut self.words))
    }

    #[inline(always)]
    fn fill_bits(&mut self, out: &mut [u64]) {
        let Words { lanes, block } = &mut self.words;
        block.zip(out, |slot, word| *slot = word, |block| fill_words(lanes, block));
    }

    fn fill_uniform(&mut self, out: &mut [f64]) {
        dispatch(
            #[inline(always)]
            move || {
                for run in out.chunks_mut(RUN) {
                    let Words { lanes, block } = &mut self.words;
                    let words = block.take(run.len(), |block| fill_words(lanes, block));
                    run.iter_mut().zip(words).for_each(|(slot, &word)| *slot = unit(word));
                }
            },
        );
    }

    #[inline(always)]
    fn zip_normal<T>(&mut self, items: &mut [T], each: impl FnMut(&mut T, f64)) {
        self.normals.zip(items, each, |block| Normal::fill(block, &mut self.words));
    }
}

/// The generator and its buffered words: what [`RandomSource::rng`] lends.
#[derive(Clone, PartialEq)]
pub(super) struct Words {
    pub lanes: Lanes,
    pub block: Block<u64>,
}

impl Words {
    #[inline(always)]
    pub fn next(&mut self) -> u64 {
        self.block.next(|block| fill_words(&mut self.lanes, block))
    }
}

impl TryRng for Words {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.next() >> 32) as u32)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.next())
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        for chunk in out.chunks_mut(8) {
            chunk.copy_from_slice(&self.next().to_le_bytes()[..chunk.len()]);
        }
        Ok(())
    }
}

/// The longest run of values that is read in one piece.
const RUN: usize = 32;

/// Values made ahead of their use. It is refilled only when a draw finds it empty, so the numbers
/// do not depend on whether they are taken singly or in runs.
#[derive(Clone)]
#[repr(C, align(64))]
pub(super) struct Block<V> {
    /// The block, after room for the last few values of the one before. So a run never straddles
    /// two blocks, and the loop over an array has a constant length.
    values: [V; END],
    next: usize,
}

const END: usize = RUN + BLOCK;

impl<V: Copy + Default> Block<V> {
    pub fn empty() -> Self {
        Self { values: [V::default(); END], next: END }
    }

    pub fn unread(&self) -> &[V] {
        &self.values[self.next..]
    }

    /// A block with these values to come, if they fit.
    #[cfg(feature = "serde")]
    pub fn with_unread(unread: &[V]) -> Option<Self> {
        let mut block = Self { next: RUN + BLOCK.checked_sub(unread.len())?, ..Self::empty() };
        block.values[block.next..].copy_from_slice(unread);
        Some(block)
    }

    /// The next `len` values, at most [`RUN`].
    #[inline(always)]
    fn take(&mut self, len: usize, fill: impl FnOnce(&mut [V; BLOCK])) -> &[V] {
        let mut at = self.next;
        if at > END - len {
            at = self.refill(fill).min(RUN);
        }
        self.next = at + len;
        &self.values[at..][..len]
    }

    /// Gives the new place of the first unread value.
    #[cold]
    #[inline(never)]
    fn refill(&mut self, fill: impl FnOnce(&mut [V; BLOCK])) -> usize {
        self.values.copy_within(BLOCK.., 0);
        fill(self.values.last_chunk_mut().expect("the block is the end of the values"));
        self.next - BLOCK
    }

    #[inline(always)]
    fn next(&mut self, fill: impl FnOnce(&mut [V; BLOCK])) -> V {
        self.take(1, fill)[0]
    }

    #[inline(always)]
    fn zip<T>(
        &mut self,
        items: &mut [T],
        mut each: impl FnMut(&mut T, V),
        mut fill: impl FnMut(&mut [V; BLOCK]),
    ) {
        let (runs, rest) = items.as_chunks_mut::<RUN>();
        for run in runs {
            zip_all(run, self.take(RUN, &mut fill), &mut each);
        }
        // The compiler unrolls a short loop, and then vectorises it only if the values are a copy,
        // which no item can overlap.
        let (fours, last) = self.take(rest.len(), fill).as_chunks::<4>();
        let (items, last_items) = rest.as_chunks_mut::<4>();
        for (items, &four) in items.iter_mut().zip(fours) {
            zip_all(items, &four, &mut each);
        }
        zip_all(last_items, last, &mut each);
    }
}

#[inline(always)]
fn zip_all<T, V: Copy>(items: &mut [T], values: &[V], each: &mut impl FnMut(&mut T, V)) {
    for (item, &value) in items.iter_mut().zip(values) {
        each(item, value);
    }
}

impl<V: Copy + Default + PartialEq> PartialEq for Block<V> {
    fn eq(&self, other: &Self) -> bool {
        self.unread() == other.unread()
    }
}
