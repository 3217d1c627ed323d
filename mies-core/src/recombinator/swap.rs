use super::pair;
use crate::{
    Classes, RandomSource, Result, Run,
    check::Node,
    random::Draws,
    space::{Gene, Part},
    stage::{Binder, Stage},
    vary::{At, Kernel, Rows, Site, View, run_kernel},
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
    const NODE: Node = pair("swap", BOTH, Classes::INDEPENDENT);
    const THINS: bool = true;
    const CELLS_PER_BRANCH: u8 = 24;

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.view = View::new(binder);
        binder.constant("keep_complement", BOTH)
    }
}

impl<G: Part, const BOTH: bool> Run<G> for Swap<BOTH> {
    run_kernel!();
}

impl<const BOTH: bool> Kernel<2> for Swap<BOTH> {
    const CLASSES: Classes = Classes::INDEPENDENT;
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
