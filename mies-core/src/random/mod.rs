//! Sources of randomness: any rand generator, or the faster [`Stream`].

mod coin;
mod erased;
#[cfg(feature = "serde")]
mod saved;
mod seed;
mod stream;
mod ziggurat;

pub(crate) use coin::{Coin, Draws};
pub use erased::Erased;
pub use stream::Stream;

use rand::{Rng, RngExt};
use ziggurat::{Exponential, Normal, Ziggurat};

mod sealed {
    pub trait Sealed {}
}

/// What operators draw from: a [`Stream`], or any generator of the rand crate.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a source of randomness",
    note = "pass `&mut Stream::new(seed)`, or `&mut` any generator of rand 0.10",
    note = "if `rng` is already a `&mut Stream`, pass `rng`, not `&mut rng`"
)]
pub trait RandomSource: sealed::Sealed {
    /// Lends a rand generator that draws from this source, for rand's own methods and
    /// distributions.
    fn rng(&mut self) -> &mut impl Rng;

    /// 64 random bits.
    fn bits(&mut self) -> u64;

    /// A uniform number in `[0, 1)`.
    fn uniform(&mut self) -> f64;

    /// A normal number with mean 0 and standard deviation 1.
    fn normal(&mut self) -> f64;

    /// An exponential number with mean 1.
    fn exponential(&mut self) -> f64;

    /// A uniform integer in `0..n`, without bias; 0 if `n` is 0.
    #[inline(always)]
    fn below(&mut self, n: usize) -> usize {
        below_each(self, [n as u64])[0] as usize
    }

    /// A uniform integer in `0..=max`, without bias.
    #[inline(always)]
    fn up_to(&mut self, max: u64) -> u64 {
        match max.checked_add(1) {
            Some(n) => below_each(self, [n])[0],
            None => self.bits(),
        }
    }

    /// True with probability `p`: always from 1 up, never from 0 down or for NaN.
    #[inline(always)]
    fn coin(&mut self, p: f64) -> bool {
        self.uniform() < p
    }

    /// Puts the items in a uniformly random order.
    #[inline]
    fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// Whether draws come from blocks, so that taking many at once is cheaper.
    #[doc(hidden)]
    const BUFFERED: bool = false;

    /// The same of the source behind it, where the draws depend on that.
    #[doc(hidden)]
    #[inline(always)]
    fn is_buffered(&self) -> bool {
        Self::BUFFERED
    }

    /// It behind one pointer, however often it is asked.
    #[doc(hidden)]
    #[inline(always)]
    fn erased(&mut self) -> Erased<'_>
    where
        Self: Sized,
    {
        Erased::new(self)
    }

    /// Hands `each` every item with one draw of `normal`.
    #[doc(hidden)]
    #[inline(always)]
    fn zip_normal<T>(&mut self, items: &mut [T], mut each: impl FnMut(&mut T, f64)) {
        for item in items {
            each(item, self.normal());
        }
    }

    /// The same as one `bits` per slot.
    #[doc(hidden)]
    #[inline(always)]
    fn fill_bits(&mut self, out: &mut [u64]) {
        out.fill_with(|| self.bits());
    }

    /// The same as one `uniform` per slot.
    #[doc(hidden)]
    #[inline(always)]
    fn fill_uniform(&mut self, out: &mut [f64]) {
        out.fill_with(|| self.uniform());
    }

    /// The same as one `normal` per slot.
    #[doc(hidden)]
    #[inline(always)]
    fn fill_normal(&mut self, out: &mut [f64]) {
        self.zip_normal(out, |slot, draw| *slot = draw);
    }
}

/// A number below each bound, all from one word. The product of the bounds must fit a word.
///
/// Lemire's method takes the high word of `bits * n`, and draws again for the few low words that bias
/// it. The low word serves the next bound (Brackett-Rozinsky and Lemire 2024).
#[inline(always)]
pub(crate) fn below_each<const K: usize>(
    source: &mut (impl RandomSource + ?Sized),
    bounds: [u64; K],
) -> [u64; K] {
    loop {
        let (mut numbers, mut low, mut n) = (bounds, source.bits(), 1);
        for number in &mut numbers {
            let product = u128::from(low) * u128::from(*number);
            n *= *number;
            (*number, low) = ((product >> 64) as u64, product as u64);
        }
        if low >= n || low >= n.wrapping_neg() % n {
            return numbers;
        }
    }
}

impl<R: Rng> sealed::Sealed for R {}

#[diagnostic::do_not_recommend]
impl<R: Rng> RandomSource for R {
    #[inline(always)]
    fn rng(&mut self) -> &mut impl Rng {
        self
    }

    #[inline(always)]
    fn bits(&mut self) -> u64 {
        self.next_u64()
    }

    #[inline(always)]
    fn uniform(&mut self) -> f64 {
        self.random()
    }

    #[inline(always)]
    fn normal(&mut self) -> f64 {
        Normal::draw(|| self.next_u64())
    }

    #[inline(always)]
    fn exponential(&mut self) -> f64 {
        Exponential::draw(|| self.next_u64())
    }
}
