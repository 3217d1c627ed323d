use alloc::vec::Vec;
use core::ops::Range;

use super::{
    orders::{Parents, cross_orders, item, note_places, stretch},
    plain_pair_operator,
};
use crate::{
    Classes, RandomSource,
    space::Gene,
    vary::{Kernel, Pair},
};

plain_pair_operator! {
    /// `pmx`: partially mapped crossover (Goldberg and Lingle 1985). A child of one parent takes a
    /// random stretch of the other, by exchanging each of its items into place.
    ///
    /// - `keep_complement = true`: gives both children, rather than the first.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// #[derive(Genome, Clone)]
    /// struct Tour(#[mies(permutation)] [u8; 4]);
    ///
    /// let mut cross = pipeline!(pmx).prime(&Tour::space())?;
    /// let Tour(child) = cross.child(&[&Tour([0, 1, 2, 3]), &Tour([0, 1, 3, 2])], &mut Stream::new(1))?;
    /// assert!(child == [0, 1, 2, 3] || child == [0, 1, 3, 2]);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Pmx = "pmx"
}

impl<const BOTH: bool> Kernel<2> for Pmx<BOTH> {
    const CLASSES: Classes = Classes::PERM;
    const BOTH: bool = BOTH;

    fn cross<T: Gene>(&self, pair: Pair<T>, room: &mut Vec<u32>, rng: &mut impl RandomSource) {
        let taken = stretch(pair.len(), rng);
        cross_orders(pair, (room, 1), |parents, child, room| {
            map(parents, taken.clone(), child, room)
        });
    }
}

/// Gives a copy of the first parent the mate's stretch.
fn map<T: Gene>([own, mate]: Parents, taken: Range<usize>, child: &mut [T], places: &mut [u32]) {
    let last = own.len() - 1;
    note_places(own, places);
    for place in taken {
        let (wanted, ousted) = (mate[place], child[place]);
        let from = (places[wanted as usize] as usize).min(last);
        (child[from], child[place]) = (ousted, item(wanted));
        places[(ousted.to_raw().0 as usize).min(last)] = from as u32;
    }
}

#[cfg(test)]
mod tests {
    use super::{super::orders::children, map};

    #[test]
    fn it_gives_the_children_of_goldberg_and_lingle() {
        let parents = [[9, 8, 4, 5, 6, 7, 1, 3, 2, 10], [8, 7, 1, 2, 3, 10, 9, 5, 4, 6]];
        let found = children(parents, 1, |parents, child, room| map(parents, 3..6, child, room));
        assert_eq!(found, [[9, 8, 4, 2, 3, 10, 1, 6, 5, 7], [8, 10, 1, 5, 6, 7, 9, 2, 4, 3]]);
    }
}
