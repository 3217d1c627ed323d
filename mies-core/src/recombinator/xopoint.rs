use alloc::vec::Vec;

use super::{pair, swap::exchange};
use crate::{
    Allowed, Classes, RandomSource, Result, Run,
    check::Node,
    error::refill,
    numeric::{Fixed, Formula, IntoCount, Param, Source},
    space::{Gene, Part},
    stage::{Binder, Stage},
    vary::{Groups, Kernel, OneGroup, Rows, Site, View},
};

/// `xopoint`: cuts a pair at distinct random places between components, of any class, and
/// exchanges every other piece, starting with the second.
///
/// - `n_points = 1`, from 1 up. With too few places it cuts at all of them.
/// - `keep_complement = true`: gives both children, rather than the first.
///
/// ```
/// # use mies::prelude::*;
/// let mut cross = pipeline!(xopoint).prime(&Space::reals(&[0.0; 2], &[9.0; 2])?)?;
/// assert_eq!(cross.child(&[&vec![1.0; 2], &vec![2.0; 2]], &mut Stream::new(1))?, [1.0, 2.0]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Xopoint<F = Fixed, const KEEP_COMPLEMENT: bool = true> {
    n_points: Param<F>,
    /// Whether there is a cut before each component, and then whether it is exchanged.
    marks: Vec<bool>,
    view: View,
}

impl Xopoint {
    /// Cuts once, and gives both children.
    pub fn new() -> Self {
        Self { n_points: 1.into_count(), marks: Vec::new(), view: View::default() }
    }
}

impl Default for Xopoint {
    fn default() -> Self {
        Self::new()
    }
}

impl<F, const BOTH: bool> Xopoint<F, BOTH> {
    /// Sets the number of cuts.
    pub fn n_points<P: IntoCount>(self, n_points: P) -> Xopoint<P::Source, BOTH> {
        Xopoint { n_points: n_points.into_count(), marks: self.marks, view: self.view }
    }

    /// Sets whether it gives both children, or only the first.
    pub fn keep_complement<const KEEP: bool>(self) -> Xopoint<F, KEEP> {
        Xopoint { n_points: self.n_points, marks: self.marks, view: self.view }
    }

    /// Draws the cuts by Floyd's method, and marks every other piece.
    fn mark(&mut self, n_points: usize, rng: &mut impl RandomSource) {
        let n = self.marks.len();
        self.marks.fill(false);
        for last in n.saturating_sub(n_points).max(1)..n {
            let place = 1 + rng.below(last);
            let free = if self.marks[place] { last } else { place };
            self.marks[free] = true;
        }
        let mut exchanged = false;
        for mark in &mut self.marks {
            exchanged ^= *mark;
            *mark = exchanged;
        }
    }
}

impl<F: Source, const BOTH: bool> Stage for Xopoint<F, BOTH> {
    const NODE: Node = pair("xopoint", BOTH, <Self as Kernel>::CLASSES);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.view = View::new(binder);
        self.n_points.bind("n_points", Allowed::COUNT, binder)?;
        binder.constant("keep_complement", BOTH)?;
        refill(&mut self.marks, self.view.n_components(), false)
    }
}

impl<G: Part, F: Formula<G>, const BOTH: bool> Run<G> for Xopoint<F, BOTH> {
    fn observe(&mut self, chunk: &[G]) {
        self.n_points.observe(chunk);
    }

    fn vary<const THIN: bool>(
        &mut self,
        mut groups: Groups<G, impl Rows>,
        rng: &mut impl RandomSource,
    ) {
        self.view.average_step_sizes(groups.lend(), const { Self::NODE.arity() });
        for row in groups.rows.starts() {
            self.mark(self.n_points.at(row, 0) as usize, rng);
            self.view.run::<false, G>(self, groups.at(OneGroup(row)), rng);
        }
    }
}

impl<F, const BOTH: bool> Kernel for Xopoint<F, BOTH> {
    const CLASSES: Classes = Classes::INDEPENDENT;

    #[inline(always)]
    fn run<T: Gene>(&self, mut site: impl Site<T>, rng: &mut impl RandomSource) {
        let marks = &self.marks[site.first()..];
        site.stretches(rng, |site, _, row, _, _| {
            let (a, b) = site.pair(row);
            for ((a, b), &marked) in a.iter_mut().zip(b).zip(marks) {
                exchange::<T, BOTH>(a, b, marked);
            }
        });
    }
}
