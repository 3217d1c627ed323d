use alloc::vec::Vec;
use core::ops::Range;

use super::{
    orders::{Parents, cross_orders, item, stretch},
    plain_pair_operator,
};
use crate::{
    Classes, RandomSource,
    space::Gene,
    vary::{Kernel, Pair},
};

plain_pair_operator! {
    /// `ox`: order crossover (Davis 1985), with two cuts. A child keeps a random stretch of one parent.
    /// From the end of that on, and around, it has the other items in the other parent's order.
    ///
    /// - `keep_complement = true`: gives both children, rather than the first.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// #[derive(Genome, Clone)]
    /// struct Tour(#[mies(permutation)] [u8; 4]);
    ///
    /// let mut cross = pipeline!(ox).prime(&Tour::space())?;
    /// let Tour(child) = cross.child(&[&Tour([0, 1, 2, 3]), &Tour([0, 1, 3, 2])], &mut Stream::new(1))?;
    /// assert!((0..4).all(|item| child.contains(&item)));
    /// # Ok::<(), mies::Error>(())
    /// ```
    Ox = "ox"
}

impl<const BOTH: bool> Kernel<2> for Ox<BOTH> {
    const CLASSES: Classes = Classes::PERM;
    const BOTH: bool = BOTH;

    fn cross<T: Gene>(&self, pair: Pair<T>, room: &mut Vec<u32>, rng: &mut impl RandomSource) {
        let kept = stretch(pair.len(), rng);
        cross_orders(pair, (room, 2), |parents, child, room| {
            fill(parents, kept.clone(), child, room)
        });
    }
}

/// Gives a copy of the first parent the mate's order outside the stretch.
fn fill<T: Gene>([own, mate]: Parents, kept: Range<usize>, child: &mut [T], room: &mut [u32]) {
    let (is_missing, missing) = room.split_at_mut(own.len());
    is_missing.fill(1);
    own[kept.clone()].iter().for_each(|&item| is_missing[item as usize] = 0);
    // Each item is written, and stays if it is missing: a branch would go either way.
    let mut len = 0;
    for part in [&mate[kept.end..], &mate[..kept.end]] {
        for &item in part {
            missing[len] = item;
            len += is_missing[item as usize] as usize;
        }
    }
    let (after, before) = missing.split_at(own.len() - kept.end);
    child[kept.end..].iter_mut().zip(after).for_each(|(slot, &next)| *slot = item(next));
    child[..kept.start].iter_mut().zip(before).for_each(|(slot, &next)| *slot = item(next));
}

#[cfg(test)]
mod tests {
    use super::{super::orders::children, fill};

    #[test]
    fn it_gives_the_children_in_the_review_of_larranaga_et_al_1999() {
        let parents = [[1, 2, 3, 4, 5, 6, 7, 8], [2, 4, 6, 8, 7, 5, 3, 1]];
        let found = children(parents, 2, |parents, child, room| fill(parents, 2..5, child, room));
        assert_eq!(found, [[8, 7, 3, 4, 5, 1, 2, 6], [4, 5, 6, 8, 7, 1, 2, 3]]);
    }
}
