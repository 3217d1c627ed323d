use super::weighing_operator;
use crate::{
    Classes, RandomSource,
    numeric::Source,
    random::Draws,
    vary::{At, Kernel},
};

weighing_operator! {
    /// `xonary`: one child that takes each component, of any class, from a random parent.
    ///
    /// - `n_indivs_in = 2`.
    /// - `p`, equal by default: a weight per parent, or a row per parent with a column per
    ///   component. Weights are from 0 up, not all zero, and need not add up to 1.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// let plane = Space::reals(&[0.0; 2], &[9.0; 2])?;
    /// let mut cross = pipeline!(xonary(p = [[1, 0], [0, 1]])).prime(&plane)?;
    /// assert_eq!(cross.child(&[&vec![1.0; 2], &vec![2.0; 2]], &mut Stream::new(1))?, [1.0, 2.0]);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Xonary(p) = "xonary"
}

impl<F: Source, const N: usize> Kernel<N> for Xonary<F, N> {
    const CLASSES: Classes = Classes::ALL;
    const DEALS: bool = true;

    #[inline(always)]
    fn giver<S: RandomSource>(&self, at: At, draws: &mut Draws<S>) -> usize {
        let shares = self.p.shares::<N>(at.row, at.component);
        shares.map_or(0, |shares| draw(shares, draws.rng.uniform()))
    }
}

/// The last parent with a share that starts at or before `u`, so never one whose share is 0.
#[inline(always)]
fn draw<const N: usize>(shares: [f64; N], u: f64) -> usize {
    let (mut drawn, mut start) = (0, 0.0);
    for (parent, share) in shares.into_iter().enumerate() {
        drawn = core::hint::select_unpredictable((start <= u) & (share > 0.0), parent, drawn);
        start += share;
    }
    drawn
}
