use super::{pair, pair_operator, swap::exchange};
use crate::{
    Allowed, Classes, RandomSource, Result,
    check::Node,
    param::{Formula, Source},
    simd::dispatch,
    space::{Gene, Part},
    stage::{Binder, Run, Stage},
    vary::{Kernel, Rows, Site, View, run_kernel},
};

pair_operator! {
    /// `xounif`: uniform crossover. A pair exchanges each component, of any class, with
    /// probability `p`.
    ///
    /// - `p = 0.5`, in 0..=1, one or one per component.
    /// - `keep_complement = true`: gives both children, rather than the first.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// let mut cross = pipeline!(xounif(p = [0, 1])).prime(&Space::reals(&[0.0; 2], &[9.0; 2])?)?;
    /// let children = cross.operate(&[vec![1.0; 2], vec![2.0; 2]], &mut Stream::new(1))?;
    /// assert_eq!(children, [[1.0, 2.0], [2.0, 1.0]]);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Xounif(p: IntoParam::into_param = 0.5)
}

impl<F: Source, const BOTH: bool> Stage for Xounif<F, BOTH> {
    const NODE: Node = pair("xounif", BOTH, Classes::ALL);
    const THINS: bool = true;

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.view = View::new(binder);
        self.p.bind_each("p", Allowed::SHARE, binder)?;
        binder.constant("keep_complement", BOTH)
    }
}

impl<G: Part, F: Formula<G>, const BOTH: bool> Run<G> for Xounif<F, BOTH> {
    run_kernel!(p);
}

impl<F: Source, const BOTH: bool> Kernel for Xounif<F, BOTH> {
    #[inline(always)]
    fn run<T: Gene>(&self, site: &mut impl Site<T>, rng: &mut impl RandomSource) {
        if let (Some(rows), Some(0.5)) = (site.whole(), self.p.uniform()) {
            // A fair coin is one bit.
            return dispatch(
                #[inline(always)]
                || {
                    for row in rows.starts() {
                        let (a, b) = site.pair(row);
                        for (a, b) in a.chunks_mut(64).zip(b.chunks_mut(64)) {
                            let coins = rng.bits();
                            for (k, (a, b)) in a.iter_mut().zip(b).enumerate() {
                                exchange::<T, BOTH>(a, b, coins >> k & 1 == 1);
                            }
                        }
                    }
                },
            );
        }
        site.each(rng, |site, at, rng| {
            let chosen = rng.coin(self.p.at(at.row, at.component));
            let (a, b) = site.pair(at.row);
            exchange::<T, BOTH>(&mut a[at.k], &mut b[at.k], chosen);
        });
    }
}
