use alloc::vec::Vec;

use super::{
    orders::{Parents, cross_orders, item},
    plain_pair_operator,
};
use crate::{
    Classes, RandomSource,
    space::Gene,
    vary::{Kernel, Pair},
};

plain_pair_operator! {
    /// `erx`: edge recombination (Whitley, Starkweather and Fuquay 1989), for orders that are round
    /// trips. A child starts where one parent does. It goes on to that neighbour in either parent which has
    /// the fewest neighbours left, with ties at random, or to a random item if none is left.
    ///
    /// - `keep_complement = true`: gives both children, rather than the first.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// #[derive(Genome, Clone)]
    /// struct Tour(#[mies(permutation)] [u8; 4]);
    ///
    /// let mut cross = pipeline!(erx).prime(&Tour::space())?;
    /// let Tour(child) = cross.child(&[&Tour([0, 1, 2, 3]), &Tour([0, 1, 3, 2])], &mut Stream::new(1))?;
    /// assert_eq!(child[0], 0);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Erx = "erx"
}

impl<const BOTH: bool> Kernel<2> for Erx<BOTH> {
    const CLASSES: Classes = Classes::PERM;
    const BOTH: bool = BOTH;

    fn cross<T: Gene>(&self, pair: Pair<T>, room: &mut Vec<u32>, rng: &mut impl RandomSource) {
        cross_orders(pair, (room, 7), |parents, child, room| travel(parents, child, room, rng));
    }
}

/// The neighbours of each item, in either parent, and which items are yet to be visited.
struct Edges<'a> {
    /// An entry that is `n`, past the last item, is none.
    neighbours: &'a mut [[u32; 4]],
    /// How many are yet to be visited; [`VISITED`] or nearly so for an item that is itself not.
    counts: &'a mut [u32],
    /// The items to visit, and the place of each among them.
    left: &'a mut [u32],
    places: &'a mut [u32],
}

const VISITED: u32 = u32::MAX / 2;

impl<'a> Edges<'a> {
    fn new(parents: Parents, room: &'a mut [u32]) -> Self {
        let n = parents[0].len();
        let (neighbours, rest) = room.split_at_mut(4 * n);
        let (counts, rest) = rest.split_at_mut(n + 1);
        let (left, places) = rest.split_at_mut(n);
        let (neighbours, none) = (neighbours.as_chunks_mut().0, n as u32);
        neighbours.fill([none; 4]);
        for (side, tour) in parents.into_iter().enumerate() {
            let mut before = tour[n - 1];
            for &next in tour {
                neighbours[before as usize][2 * side] = next;
                neighbours[next as usize][2 * side + 1] = before;
                before = next;
            }
        }
        for (item, all) in neighbours.iter_mut().enumerate() {
            each!(i in 1..4 => {
                let is_twice = all[..i].iter().fold(false, |any, &other| any | (other == all[i]));
                all[i] = u32::select(is_twice, none, all[i]);
            });
            counts[item] = all.iter().map(|&other| u32::from(other != none)).sum();
            (left[item], places[item]) = (item as u32, item as u32);
        }
        counts[n] = VISITED;
        Self { neighbours, counts, left, places }
    }

    /// Takes an item out, which leaves `n_left` others, and gives the next.
    #[inline(always)]
    fn visit(&mut self, item: u32, n_left: usize, rng: &mut impl RandomSource) -> u32 {
        let (place, last) = (self.places[item as usize], self.left[n_left]);
        (self.left[place as usize], self.places[last as usize]) = (last, place);
        self.counts[item as usize] = VISITED;
        let neighbours = self.neighbours[item as usize];
        let counts = neighbours.map(|other| {
            let count = &mut self.counts[other as usize];
            *count = count.saturating_sub(1);
            *count
        });
        let fewest = counts.into_iter().fold(VISITED, u32::min);
        if fewest > 4 {
            return self.left[rng.below(n_left)];
        }
        let (mut ties, mut len) = ([0; 4], 0);
        each!(i in 0..4 => {
            ties[len % 4] = neighbours[i];
            len += usize::from(counts[i] == fewest);
        });
        ties[rng.below(len)]
    }
}

fn travel<T: Gene>(
    parents: Parents,
    child: &mut [T],
    room: &mut [u32],
    rng: &mut impl RandomSource,
) {
    let (mut edges, mut next) = (Edges::new(parents, room), parents[0][0]);
    for (n_left, slot) in (0..child.len()).rev().zip(child) {
        *slot = item(next);
        next = edges.visit(next, n_left, rng);
    }
}
