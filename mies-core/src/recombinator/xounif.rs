use core::cell::Cell;

use super::pair_operator;
use crate::{
    Classes, RandomSource, Run,
    numeric::{Formula, Param, Source},
    random::{Coin, Draws},
    space::{Facts, Gene, Part, masks},
    vary::{At, Kernel, Pair, Rows, Site, View, run_kernel},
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
    Xounif(p: SHARE = 0.5) = "xounif" for Classes::ALL, prepares: Coin = Coin::new, cells_per_branch: 24
}

impl<G: Part, F: Formula<G>, const BOTH: bool> Run<G> for Xounif<F, BOTH> {
    run_kernel!(p; |this, groups, rng| {
        let tosses = || Tosses::<F, BOTH> { p: &this.p, view: &this.view, word: Cell::new(None) };
        // A loop over one scalar of each pair has nothing to vectorise, and one word has all their fair
        // coins. Pairs that differ in shape go one by one anyway, and must not share that word.
        if const { Facts::<G>::IS_IRREGULAR }
            || const { !THIN && !R::SINGLE && Facts::<G>::IS_ALL_SCALARS } && this.p.uniform() == Some(0.5) {
            for group in 0..groups.rows.n_groups() {
                this.view.run::<THIN, 2, G, _>(&tosses(), groups.at(groups.rows.one(group)), rng);
            }
        } else {
            this.view.run::<THIN, 2, G, R>(&tosses(), groups, rng);
        }
    });
}

struct Tosses<'a, F, const BOTH: bool> {
    p: &'a Param<F>,
    view: &'a View<Coin>,
    /// The coins of 64 fields of a single birth, and the number of that block of fields.
    word: Cell<Option<(u64, usize)>>,
}

impl<F: Source, const BOTH: bool> Tosses<'_, F, BOTH> {
    /// The coin of a field that is a scalar. With all coins drawn first, the exchanges
    /// are one run of code without a branch.
    #[inline(always)]
    fn coin(&self, field: usize, rng: &mut impl RandomSource) -> bool {
        let word = match self.word.get() {
            Some((word, block)) if block == field / 64 => word,
            _ if self.p.uniform() == Some(0.5) => rng.bits(),
            _ => biased_word(self.view, field / 64, rng),
        };
        self.word.set(Some((word, field / 64)));
        word >> (field % 64) & 1 == 1
    }
}

#[inline(never)]
fn biased_word(view: &View<Coin>, block: usize, rng: &mut impl RandomSource) -> u64 {
    let (coins, mut draws) = (view.each_prepared().skip(64 * block), Draws::new(rng));
    (0..64).zip(coins).fold(0, |word, (bit, coin)| word | u64::from(draws.flip(coin)) << bit)
}

impl<F: Source, const BOTH: bool> Kernel<2, Coin> for Tosses<'_, F, BOTH> {
    const CLASSES: Classes = Classes::ALL;
    const BOTH: bool = BOTH;
    const DEALS: bool = true;

    #[inline(always)]
    fn giver<S: RandomSource>(&self, at: At<Coin>, draws: &mut Draws<S>) -> usize {
        usize::from(match (at.prepared_from(self.p), at.scalar) {
            (Some(_), Some(field)) => self.coin(field, draws.rng),
            (Some(coin), None) => draws.flip(coin),
            (None, _) => draws.rng.coin(self.p.at(at.row, at.component)),
        })
    }

    #[inline(always)]
    fn field<T: Gene>(&self, site: impl Site<T, Coin>, rng: &mut impl RandomSource) {
        let (Some(rows), Some(0.5)) = (site.whole(), self.p.uniform()) else {
            return site.each(self, rng);
        };
        // A fair coin is one bit.
        site.vectorised(
            128,
            #[inline(always)]
            move |mut site| {
                let mut draws = Draws::new(rng);
                for row in rows.starts() {
                    let mut pair = site.pair::<BOTH>(row);
                    for _ in 0..pair.len() / 32 {
                        exchange_by_bits(pair.split_off(32), draws.bits(32), rows);
                    }
                    if pair.len() > 0 {
                        let coins = draws.bits(pair.len());
                        exchange_by_bits(pair, coins, rows);
                    }
                }
            },
        );
    }
}

/// Exchanges up to 32 components, each by its own bit of `coins`.
#[inline(always)]
fn exchange_by_bits<T: Gene, R: Rows>(mut pair: Pair<T>, coins: u32, _: R) {
    // Wide vectors test their own bits. In a single birth, that would become branches.
    if !R::SINGLE {
        return pair.update(|k, a, b| T::swapped_by(-i8::from(coins & 1 << (k % 32) != 0), a, b));
    }
    let mut masks = coins.to_le_bytes().into_iter().map(masks);
    for masks in masks.by_ref().take(pair.len() / 8) {
        pair.split_off(8).update_all::<8>(|k, a, b| T::swapped_by(masks[k], a, b));
    }
    if let Some(masks) = masks.next() {
        pair.update(|k, a, b| T::swapped_by(masks[k % 8], a, b));
    }
}
