use alloc::vec::Vec;

use super::plain_pair_operator;
use crate::{
    Classes, RandomSource,
    space::Gene,
    vary::{Kernel, Pair},
};

plain_pair_operator! {
    /// `xoset`: in each subset, both children have the members that the parents share. The others are
    /// dealt out at random, so that each child is as large as its parent.
    ///
    /// - `keep_complement = true`: gives both children, rather than the first.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// #[derive(Genome, Clone)]
    /// struct Team(#[mies(choose = 2)] [bool; 4]);
    ///
    /// let parents = [&Team([true, true, false, false]), &Team([true, false, true, false])];
    /// let Team(child) = pipeline!(xoset).prime(&Team::space())?.child(&parents, &mut Stream::new(1))?;
    /// assert!(child[0] && child[1] != child[2] && !child[3]);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Xoset = "xoset"
}

impl<const BOTH: bool> Kernel<2> for Xoset<BOTH> {
    const CLASSES: Classes = Classes::SET;
    const BOTH: bool = BOTH;

    fn cross<T: Gene>(
        &self,
        mut pair: Pair<T>,
        places: &mut Vec<u32>,
        rng: &mut impl RandomSource,
    ) {
        if places.len() <= pair.len() {
            places.resize(pair.len() + 1, 0);
        }
        let ([a, b], mut n_dealt, mut n_own) = (pair.parents(), 0, 0);
        for (place, (a, b)) in (0..).zip(a.iter().zip(b)) {
            let (a, b) = (a.to_raw().0 != 0, b.to_raw().0 != 0);
            places[n_dealt] = place;
            n_dealt += usize::from(a != b);
            n_own += usize::from(a & !b);
        }
        for (left, &place) in (1..=n_dealt).rev().zip(&*places) {
            let is_own = rng.below(left) < n_own;
            n_own -= usize::from(is_own);
            let [own, other] = [is_own, !is_own].map(|is_member| T::from_raw(is_member.to_raw()));
            match &mut pair {
                Pair::Both(a, b) => (a[place as usize], b[place as usize]) = (own, other),
                Pair::First(a, _) => a[place as usize] = own,
            }
        }
    }
}
