use super::plain_pair_operator;
use crate::{
    Classes, RandomSource,
    random::Draws,
    space::Gene,
    vary::{At, Kernel, Rows, Site},
};

plain_pair_operator! {
    /// `swap`: exchanges the components of a pair, of any class. `skip` fields stay where they are.
    ///
    /// - `keep_complement = true`: gives both children, rather than the first.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// let mut swap = pipeline!(swap).prime(&Space::reals(&[0.0], &[9.0])?)?;
    /// assert_eq!(swap.operate(&[vec![1.0], vec![2.0]], &mut Stream::new(1))?, [[2.0], [1.0]]);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Swap = "swap", cells_per_branch: 24
}

impl<const BOTH: bool> Kernel<2> for Swap<BOTH> {
    const CLASSES: Classes = Classes::ALL;
    const BOTH: bool = BOTH;
    const DEALS: bool = true;

    #[inline(always)]
    fn giver<S: RandomSource>(&self, _: At, _: &mut Draws<S>) -> usize {
        1
    }

    #[inline(always)]
    fn cell<T: Gene, S: RandomSource>(&self, values: &mut [T; 2], _: At, _: &mut Draws<S>) {
        values.swap(0, 1);
    }

    #[inline(always)]
    fn field<T: Gene>(&self, mut site: impl Site<T>, rng: &mut impl RandomSource) {
        match site.whole() {
            Some(rows) => {
                rows.starts().for_each(|row| site.pair::<BOTH>(row).update(|_, a, b| (b, a)))
            }
            None => site.each(self, rng),
        }
    }
}
