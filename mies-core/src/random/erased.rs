//! One concrete source that stands for any other.

use super::{RandomSource, sealed::Sealed};
use core::convert::Infallible;
use rand::{Rng, TryRng};

/// A borrowed source behind a pointer, with the same draws as the source itself. For code that
/// is called through `dyn`, or is too large to compile once per source.
pub struct Erased<'a>(Borrowed<'a>);

impl<'a> Erased<'a> {
    /// Borrows `source`.
    pub fn new(source: &'a mut impl RandomSource) -> Self {
        Self(Borrowed(source))
    }
}

/// A type of its own, since a `RandomSource` cannot also implement `Rng`.
struct Borrowed<'a>(&'a mut dyn Draws);

/// The part of [`RandomSource`] that `dyn` allows.
trait Draws {
    fn one_u32(&mut self) -> u32;
    fn one_u64(&mut self) -> u64;
    fn one_uniform(&mut self) -> f64;
    fn one_normal(&mut self) -> f64;
    fn one_exponential(&mut self) -> f64;
    fn many_bytes(&mut self, out: &mut [u8]);
    fn many_u64(&mut self, out: &mut [u64]);
    fn many_uniform(&mut self, out: &mut [f64]);
    fn many_normal(&mut self, out: &mut [f64]);
}

impl<S: RandomSource> Draws for S {
    fn one_u32(&mut self) -> u32 {
        self.rng().next_u32()
    }

    fn one_u64(&mut self) -> u64 {
        self.bits()
    }

    fn one_uniform(&mut self) -> f64 {
        self.uniform()
    }

    fn one_normal(&mut self) -> f64 {
        self.normal()
    }

    fn one_exponential(&mut self) -> f64 {
        self.exponential()
    }

    fn many_bytes(&mut self, out: &mut [u8]) {
        self.rng().fill_bytes(out);
    }

    fn many_u64(&mut self, out: &mut [u64]) {
        self.fill_bits(out);
    }

    fn many_uniform(&mut self, out: &mut [f64]) {
        self.fill_uniform(out);
    }

    fn many_normal(&mut self, out: &mut [f64]) {
        self.fill_normal(out);
    }
}

impl TryRng for Borrowed<'_> {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.0.one_u32())
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.0.one_u64())
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        self.0.many_bytes(out);
        Ok(())
    }
}

impl Sealed for Erased<'_> {}

impl RandomSource for Erased<'_> {
    const BUFFERED: bool = true;

    fn rng(&mut self) -> &mut impl Rng {
        &mut self.0
    }

    #[inline]
    fn bits(&mut self) -> u64 {
        self.0.0.one_u64()
    }

    #[inline]
    fn uniform(&mut self) -> f64 {
        self.0.0.one_uniform()
    }

    #[inline]
    fn normal(&mut self) -> f64 {
        self.0.0.one_normal()
    }

    #[inline]
    fn exponential(&mut self) -> f64 {
        self.0.0.one_exponential()
    }

    #[inline]
    fn fill_bits(&mut self, out: &mut [u64]) {
        self.0.0.many_u64(out);
    }

    #[inline]
    fn fill_uniform(&mut self, out: &mut [f64]) {
        self.0.0.many_uniform(out);
    }

    #[inline]
    fn fill_normal(&mut self, out: &mut [f64]) {
        self.0.0.many_normal(out);
    }

    /// Goes through the pointer once per chunk, not per item.
    #[inline(always)]
    fn zip_normal<T>(&mut self, items: &mut [T], mut each: impl FnMut(&mut T, f64)) {
        let mut draws = [0.0; 32];
        for chunk in items.chunks_mut(draws.len()) {
            self.fill_normal(&mut draws[..chunk.len()]);
            for (item, &draw) in chunk.iter_mut().zip(&draws) {
                each(item, draw);
            }
        }
    }
}
