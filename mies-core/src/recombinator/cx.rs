use alloc::vec::Vec;

use super::{
    orders::{Parents, cross_orders, item, note_places},
    plain_pair_operator,
};
use crate::{
    Classes, RandomSource,
    random::Draws,
    space::Gene,
    vary::{Kernel, Pair},
};

plain_pair_operator! {
    /// `cx`: cycle crossover (Oliver, Smith and Holland 1987). The places fall into cycles in which both
    /// parents have the same items, and the pair exchanges each cycle with probability ½. So every item
    /// keeps the place that it has in a parent.
    ///
    /// - `keep_complement = true`: gives both children, rather than the first.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// #[derive(Genome, Clone)]
    /// struct Tour(#[mies(permutation)] [u8; 4]);
    ///
    /// let mut cross = pipeline!(cx).prime(&Tour::space())?;
    /// let Tour(child) = cross.child(&[&Tour([0, 1, 2, 3]), &Tour([0, 1, 3, 2])], &mut Stream::new(1))?;
    /// assert!(child == [0, 1, 2, 3] || child == [0, 1, 3, 2]);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Cx = "cx"
}

impl<const BOTH: bool> Kernel<2> for Cx<BOTH> {
    const CLASSES: Classes = Classes::PERM;
    const BOTH: bool = BOTH;

    fn cross<T: Gene>(&self, pair: Pair<T>, room: &mut Vec<u32>, rng: &mut impl RandomSource) {
        let mut is_first = true;
        cross_orders(pair, (room, 2), |[own, mate], child, room| {
            let (places, coins) = room.split_at_mut(own.len());
            if core::mem::take(&mut is_first) {
                toss([own, mate], places, coins, &mut Draws::new(rng));
            }
            for (((slot, &own), &mate), &coin) in child.iter_mut().zip(own).zip(mate).zip(&*coins) {
                *slot = item(u32::select(coin > TAILS, mate, own));
            }
        });
    }
}

/// The lesser of the two coins, which is above any place.
const TAILS: u32 = u32::MAX - 1;

/// Gives each place the coin of its cycle.
fn toss(
    [own, mate]: Parents,
    places: &mut [u32],
    coins: &mut [u32],
    draws: &mut Draws<impl RandomSource>,
) {
    note_places(own, places);
    // Until a place has its coin, it holds the next in its cycle, so that a step is one load.
    coins.iter_mut().zip(mate).for_each(|(next, &item)| *next = places[item as usize]);
    let coins = &mut coins[..own.len()];
    for mut place in 0..own.len() {
        if coins[place] < TAILS {
            let coin = TAILS + (draws.bits(1) & 1);
            while let Some(next) = coins.get_mut(place) {
                place = core::mem::replace(next, coin) as usize;
            }
        }
    }
}
