use super::pair;
use crate::{
    Classes, RandomSource, Result, Run,
    check::Node,
    space::{Gene, Part},
    stage::{Binder, Stage},
    vary::{Kernel, Rows, Site, View, run_kernel},
};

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
#[derive(Clone, Debug, Default)]
pub struct Swap<const KEEP_COMPLEMENT: bool = true> {
    view: View,
}

impl Swap {
    /// Gives both children.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets whether it gives both children, or only the first.
    pub fn keep_complement<const KEEP: bool>(self) -> Swap<KEEP> {
        Swap { view: self.view }
    }
}

impl<const BOTH: bool> Stage for Swap<BOTH> {
    const NODE: Node = pair("swap", BOTH, <Self as Kernel>::CLASSES);
    const THINS: bool = true;

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.view = View::new(binder);
        binder.constant("keep_complement", BOTH)
    }
}

impl<G: Part, const BOTH: bool> Run<G> for Swap<BOTH> {
    run_kernel!();
}

impl<const BOTH: bool> Kernel for Swap<BOTH> {
    const CLASSES: Classes = Classes::INDEPENDENT;

    #[inline(always)]
    fn run<T: Gene>(&self, mut site: impl Site<T>, rng: &mut impl RandomSource) {
        if let Some(rows) = site.whole() {
            for row in rows.starts() {
                let (a, b) = site.pair(row);
                a.iter_mut().zip(b).for_each(|(a, b)| exchange::<T, BOTH>(a, b, true));
            }
            return;
        }
        site.each(rng, |site, at, _| {
            let (a, b) = site.pair(at.row);
            exchange::<T, BOTH>(&mut a[at.k], &mut b[at.k], true);
        });
    }
}

/// Gives `a` the value of `b` if `chosen`, and with `BOTH` the other way too. It does not branch.
#[inline(always)]
pub(super) fn exchange<T: Gene, const BOTH: bool>(a: &mut T, b: &mut T, chosen: bool) {
    let (x, y) = (*a, *b);
    *a = T::select(chosen, y, x);
    if BOTH {
        *b = T::select(chosen, x, y);
    }
}
