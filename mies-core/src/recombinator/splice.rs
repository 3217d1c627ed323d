use super::plain_pair_operator;
use crate::{
    Classes, RandomSource,
    random::Draws,
    vary::{At, ForkSite, Kernel},
};

plain_pair_operator! {
    /// `splice`: cuts each growing list of a pair at a place of its own, and exchanges the tails. All pairs
    /// of cuts that keep both lists within their lengths are equally likely, those at the ends too.
    ///
    /// - `keep_complement = true`: gives both children, rather than the first.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// #[derive(Genome, Clone)]
    /// struct Tune(#[mies(range = 1..=12, len = 1..=4)] Vec<u8>);
    ///
    /// let mut cross = pipeline!(combine { len => splice, _ => null }).prime(&Tune::space())?;
    /// let children = cross.operate(&[Tune(vec![1, 2]), Tune(vec![7, 8, 9])], &mut Stream::new(1))?;
    /// assert_eq!(children[0].0.len() + children[1].0.len(), 5);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Splice = "splice"
}

impl<const BOTH: bool> Kernel<2> for Splice<BOTH> {
    const CLASSES: Classes = Classes::LEN;
    const BOTH: bool = BOTH;

    #[inline(always)]
    fn fork<S: RandomSource>(
        &self,
        mut site: impl ForkSite<2>,
        at: At,
        draws: &mut Draws<S>,
    ) -> Option<usize> {
        let ([a, b], lengths) =
            (site.tags(), at.domain.lower().0 as usize..=at.domain.upper().0 as usize);
        // Equal cuts always fit, so this takes no more tries than the longer list has places.
        loop {
            let (i, j) = (draws.rng.below(a + 1), draws.rng.below(b + 1));
            if i == j || lengths.contains(&(i + b - j)) && lengths.contains(&(j + a - i)) {
                site.exchange(1, [i, j]);
                return Some(i.min(j));
            }
        }
    }
}
