use super::pair_operator;
use crate::{
    Classes, RandomSource, Run,
    numeric::{Formula, Source},
    space::{Gene, Part},
    stage::Stage,
    vary::{Kernel, Site, run_kernel},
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
    Blend(alpha: NON_NEGATIVE = 0.5) = "blend" for <Self as Kernel>::CLASSES
}

impl<G: Part, F: Formula<G>, const BOTH: bool> Run<G> for Blend<F, BOTH> {
    run_kernel!(alpha);
}

impl<F: Source, const BOTH: bool> Kernel for Blend<F, BOTH> {
    const CLASSES: Classes = Classes::NUMERIC;

    #[inline(always)]
    fn run<T: Gene>(&self, mut site: impl Site<T>, rng: &mut impl RandomSource) {
        if site.suits_tile() {
            return site.tiled(
                const { Self::NODE.arity() },
                &self.alpha,
                rng,
                |tile, scales, rng| {
                    for moves in tile.moves.iter_mut().take(1 + usize::from(BOTH)) {
                        rng.fill_uniform(&mut moves[..tile.len]);
                    }
                    tile.approach(scales, share);
                },
            );
        }
        site.each(rng, |site, at, rng| {
            let (a, b, alpha) =
                (site.get(at, 0), site.get(at, 1), self.alpha.at(at.row, at.component));
            let gap = at.domain.gap(a, b);
            site.set(at, 0, at.domain.moved(a, share(alpha, rng.uniform()) * gap));
            if BOTH {
                site.set(at, 1, at.domain.moved(b, share(alpha, rng.uniform()) * -gap));
            }
        });
    }
}

/// How much of the way to the other parent a child goes, for a uniform `u`.
#[inline(always)]
fn share(alpha: f64, u: f64) -> f64 {
    0.5 + (2.0 * u - 1.0) * (0.5 + alpha)
}
