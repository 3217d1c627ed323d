use super::{pair_operator, swap::exchange};
use crate::{
    Classes, RandomSource, Run,
    numeric::{Formula, Source},
    space::{Gene, Part},
    vary::{Kernel, Rows, Site, run_kernel},
};

pair_operator! {
    /// `xounif`: uniform crossover. A pair exchanges each component, of any class, with
    /// probability `p`.
    ///
    /// - `p = 0.5`, in 0..=1, one or one per component.
    /// - `keep_complement = true`: gives both children, rather than the first.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// let mut cross = pipeline!(xounif(p = [0, 1])).prime(&Space::reals(&[0.0; 2], &[9.0; 2])?)?;
    /// let children = cross.operate(&[vec![1.0; 2], vec![2.0; 2]], &mut Stream::new(1))?;
    /// assert_eq!(children, [[1.0, 2.0], [2.0, 1.0]]);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Xounif(p: SHARE = 0.5) = "xounif" for <Self as Kernel>::CLASSES
}

impl<G: Part, F: Formula<G>, const BOTH: bool> Run<G> for Xounif<F, BOTH> {
    run_kernel!(p);
}

impl<F: Source, const BOTH: bool> Kernel for Xounif<F, BOTH> {
    const CLASSES: Classes = Classes::INDEPENDENT;

    #[inline(always)]
    fn run<T: Gene>(&self, mut site: impl Site<T>, rng: &mut impl RandomSource) {
        if let (Some(rows), Some(0.5)) = (site.whole(), self.p.uniform()) {
            // A fair coin is one bit.
            return site.vectorised(
                #[inline(always)]
                move |mut site| {
                    let mut coins = Coins::default();
                    for row in rows.starts() {
                        let (a, b) = site.pair(row);
                        let (a, b) = (a.as_chunks_mut::<32>(), b.as_chunks_mut::<32>());
                        for (a, b) in a.0.iter_mut().zip(b.0) {
                            exchange_by_bits::<T, BOTH>(a, b, coins.take(32, rng));
                        }
                        if !a.1.is_empty() {
                            let last = coins.take(a.1.len(), rng);
                            exchange_by_bits::<T, BOTH>(a.1, b.1, last);
                        }
                    }
                },
            );
        }
        site.each(rng, |site, at, rng| {
            let chosen = rng.coin(self.p.at(at.row, at.component));
            let (a, b) = site.pair(at.row);
            exchange::<T, BOTH>(&mut a[at.k], &mut b[at.k], chosen);
        });
    }
}

/// The unused bits of a word.
#[derive(Default)]
struct Coins {
    word: u64,
    left: usize,
}

impl Coins {
    /// A number whose `n` lowest bits are fresh.
    #[inline(always)]
    fn take(&mut self, n: usize, rng: &mut impl RandomSource) -> u32 {
        if self.left < n {
            *self = Self { word: rng.bits(), left: 64 };
        }
        let taken = self.word as u32;
        *self = Self { word: self.word >> n, left: self.left - n };
        taken
    }
}

/// `swapped_if` suits a vector of coins. With a single coin it compiles to a branch, so [`exchange`]
/// does not use it.
#[inline(always)]
fn exchange_by_bits<T: Gene, const BOTH: bool>(a: &mut [T], b: &mut [T], coins: u32) {
    for (k, (a, b)) in (0..32).zip(a.iter_mut().zip(b)) {
        let chosen = coins & 1 << k != 0;
        if BOTH {
            (*a, *b) = T::swapped_if(chosen, *a, *b);
        } else {
            *a = T::select(chosen, *b, *a);
        }
    }
}
