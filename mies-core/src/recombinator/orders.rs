//! What the crossovers of permutations share.

use alloc::vec::Vec;
use core::ops::Range;

use crate::{
    RandomSource,
    mutator::two_places,
    space::{Gene, Raw},
    vary::Pair,
};

/// Two parents as plain numbers, which stay as they are while the children are written.
///
/// Each is below their length. Even if a parent is no permutation, a crossover must neither hang nor
/// panic.
pub(super) type Parents<'a> = [&'a [u32]; 2];

/// Replaces each parent that becomes a child by what `child` makes of it and its mate, with room for
/// `words` numbers for each item and one more.
#[inline(always)]
pub(super) fn cross_orders<T: Gene>(
    pair: Pair<T>,
    (room, words): (&mut Vec<u32>, usize),
    mut child: impl FnMut(Parents, &mut [T], &mut [u32]),
) {
    let n = pair.len();
    let needed = 2 * n + words * (n + 1);
    if room.len() < needed {
        room.resize(needed, 0);
    }
    let (a, rest) = room[..needed].split_at_mut(n);
    let (b, rest) = rest.split_at_mut(n);
    for (copy, parent) in [&mut *a, &mut *b].into_iter().zip(pair.parents()) {
        let last = n as u32 - 1;
        copy.iter_mut()
            .zip(parent)
            .for_each(|(copy, item)| *copy = (item.to_raw().0 as u32).min(last));
    }
    match pair {
        Pair::Both(first, second) => {
            child([a, b], first, rest);
            child([b, a], second, rest);
        }
        Pair::First(first, _) => child([a, b], first, rest),
    }
}

#[inline(always)]
pub(super) fn item<T: Gene>(number: u32) -> T {
    T::from_raw(Raw(number.into()))
}

/// Notes the place of each item.
#[inline(always)]
pub(super) fn note_places(order: &[u32], places: &mut [u32]) {
    (0..).zip(order).for_each(|(place, &item)| places[item as usize] = place);
}

/// A stretch of at least one among `len` places, any as likely.
#[inline(always)]
pub(super) fn stretch(len: usize, rng: &mut impl RandomSource) -> Range<usize> {
    let (i, j) = two_places(len + 1, rng);
    i.min(j)..i.max(j)
}

/// The two children of parents, as papers write them: from 1.
#[cfg(test)]
pub(super) fn children<const N: usize>(
    parents: [[u32; N]; 2],
    words: usize,
    child: impl FnMut(Parents, &mut [u32], &mut [u32]),
) -> [[u32; N]; 2] {
    let [mut a, mut b] = parents.map(|parent| parent.map(|item| item - 1));
    cross_orders(Pair::Both(&mut a, &mut b), (&mut Vec::new(), words), child);
    [a, b].map(|child| child.map(|item| item + 1))
}
