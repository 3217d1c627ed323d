use super::pair_operator;
use crate::{
    Classes, RandomSource, Run,
    numeric::{Formula, Source},
    random::Draws,
    space::{Gene, Part},
    stage::Stage,
    vary::{At, Kernel, Site, run_kernel},
};

pair_operator! {
    /// `blend`: BLX-α (Eshelman and Schaffer 1993). Each child draws each real and int component
    /// uniformly from between its parents, widened on both sides by α times their distance, and
    /// is clamped to the bounds.
    ///
    /// - `alpha = 0.5`, from 0 up, one or one per component.
    /// - `keep_complement = true`: gives both children, rather than the first.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// let mut cross = pipeline!(blend).prime(&Space::reals(&[0.0], &[9.0])?)?;
    /// let child = cross.child(&[&vec![3.0], &vec![5.0]], &mut Stream::new(1))?;
    /// assert!((2.0..=6.0).contains(&child[0]));
    /// # Ok::<(), mies::Error>(())
    /// ```
    Blend(alpha: NON_NEGATIVE = 0.5) = "blend" for Classes::NUMERIC
}

impl<G: Part, F: Formula<G>, const BOTH: bool> Run<G> for Blend<F, BOTH> {
    run_kernel!(alpha);
}

impl<F: Source, const BOTH: bool> Kernel<2> for Blend<F, BOTH> {
    const CLASSES: Classes = Classes::NUMERIC;
    const BOTH: bool = BOTH;

    #[inline(always)]
    fn cell<T: Gene, S: RandomSource>(&self, [a, b]: &mut [T; 2], at: At, draws: &mut Draws<S>) {
        let (alpha, gap) = (self.alpha.at(at.row, at.component), at.domain.gap(*a, *b));
        *a = at.domain.moved(*a, share(alpha, draws.rng.uniform()) * gap);
        if at.both {
            *b = at.domain.moved(*b, share(alpha, draws.rng.uniform()) * -gap);
        }
    }

    #[inline(always)]
    fn field<T: Gene>(&self, site: impl Site<T>, rng: &mut impl RandomSource) {
        if site.is_short() || site.seen().ruler.is_none() {
            return site.each(self, rng);
        }
        site.tiled(const { Self::NODE.arity() }, &self.alpha, rng, |tile, scales, rng| {
            for moves in tile.moves.iter_mut().take(tile.n_children) {
                rng.fill_uniform(&mut moves[..tile.len]);
            }
            tile.approach(scales, share);
        });
    }
}

/// How much of the way to the other parent a child goes, for a uniform `u`.
#[inline(always)]
fn share(alpha: f64, u: f64) -> f64 {
    0.5 + (2.0 * u - 1.0) * (0.5 + alpha)
}
