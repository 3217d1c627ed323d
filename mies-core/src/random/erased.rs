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
struct Borrowed<'a>(&'a mut dyn Through);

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

/// Leads each of these methods from an [`Erased`] through `dyn` to the source.
macro_rules! erased_draws {
    ($($method:ident as $through:ident($($out:ident: $ty:ty)?) $(-> $drawn:ty)?;)+) => {
        /// The part of [`RandomSource`] that `dyn` allows.
        trait Through {
            fn has_blocks(&self) -> bool;
            fn one_u32(&mut self) -> u32;
            fn many_bytes(&mut self, out: &mut [u8]);
            $(fn $through(&mut self $(, $out: $ty)?) $(-> $drawn)?;)+
        }

        impl<S: RandomSource> Through for S {
            fn has_blocks(&self) -> bool {
                self.is_buffered()
            }

            fn one_u32(&mut self) -> u32 {
                self.rng().next_u32()
            }

            fn many_bytes(&mut self, out: &mut [u8]) {
                self.rng().fill_bytes(out);
            }

            $(fn $through(&mut self $(, $out: $ty)?) $(-> $drawn)? {
                self.$method($($out)?)
            })+
        }

        impl RandomSource for Erased<'_> {
            const BUFFERED: bool = true;

            #[inline]
            fn is_buffered(&self) -> bool {
                self.0.0.has_blocks()
            }

            #[inline(always)]
            fn erased(&mut self) -> Erased<'_> {
                Erased(Borrowed(self.0.0))
            }

            fn rng(&mut self) -> &mut impl Rng {
                &mut self.0
            }

            $(#[inline]
            fn $method(&mut self $(, $out: $ty)?) $(-> $drawn)? {
                self.0.0.$through($($out)?)
            })+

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
    };
}

erased_draws! {
    bits as one_u64() -> u64;
    uniform as one_uniform() -> f64;
    normal as one_normal() -> f64;
    exponential as one_exponential() -> f64;
    fill_bits as many_u64(out: &mut [u64]);
    fill_uniform as many_uniform(out: &mut [f64]);
    fill_normal as many_normal(out: &mut [f64]);
}
