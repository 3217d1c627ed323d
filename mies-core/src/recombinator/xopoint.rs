use alloc::vec::Vec;

use super::pair;
use crate::{
    Allowed, Classes, RandomSource, Result, Run,
    check::Node,
    error::refill,
    numeric::{Fixed, Formula, IntoCount, Param, Source},
    random::Draws,
    space::{Facts, Gene, Part},
    stage::{Binder, Stage},
    vary::{At, Kernel, Rows, Site, View, run_kernel},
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
    /// Room for the components that both of a pair have.
    shared: Vec<usize>,
    view: View,
}

impl Xopoint {
    /// Cuts once, and gives both children.
    pub fn new() -> Self {
        Self {
            n_points: 1.into_count(),
            marks: Vec::new(),
            shared: Vec::new(),
            view: View::default(),
        }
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
        Xopoint {
            n_points: n_points.into_count(),
            marks: self.marks,
            shared: self.shared,
            view: self.view,
        }
    }

    /// Sets whether it gives both children, or only the first.
    pub fn keep_complement<const KEEP: bool>(self) -> Xopoint<F, KEEP> {
        Xopoint { n_points: self.n_points, marks: self.marks, shared: self.shared, view: self.view }
    }
}

impl<F: Source, const BOTH: bool> Stage for Xopoint<F, BOTH> {
    const NODE: Node<'static> = pair("xopoint", BOTH, Classes::ALL);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.view = View::new(binder);
        self.n_points.bind("n_points", Allowed::COUNT, binder)?;
        binder.keep_complement()?;
        self.shared = self.view.room_for_shared(binder.layout())?;
        refill(&mut self.marks, self.view.n_components(), false)
    }
}

impl<G: Part, F: Formula<G>, const BOTH: bool> Run<G> for Xopoint<F, BOTH> {
    run_kernel!(n_points; |this, groups, rng| {
        for group in 0..groups.rows.n_groups() {
            let n_points = this.n_points.at(groups.rows.start(group), 0) as usize;
            let cuts = if const { Facts::<G>::IS_IRREGULAR } {
                let shared = this.view.shared::<2, G>(groups.at(groups.rows.one(group)), &mut this.shared, rng);
                Cuts::among(shared, &mut this.marks, n_points, rng)
            } else {
                Cuts::<BOTH>::draw(&mut this.marks, n_points, rng)
            };
            this.view.run::<false, 2, G, _>(&cuts, groups.at(groups.rows.one(group)), rng);
        }
    });
}

/// Which components one pair exchanges.
enum Cuts<'a, const BOTH: bool> {
    /// Those from this one on.
    One(usize),
    Marked(&'a [bool]),
}

impl<'a, const BOTH: bool> Cuts<'a, BOTH> {
    /// Takes room for one mark per component.
    #[inline(always)]
    fn draw(marks: &'a mut [bool], n_points: usize, rng: &mut impl RandomSource) -> Self {
        if n_points == 1 && marks.len() > 1 {
            return Self::One(1 + rng.below(marks.len() - 1));
        }
        mark(marks, n_points, rng);
        Self::Marked(marks)
    }

    /// The same where a pair has only these components, in rising order.
    fn among(
        shared: &[usize],
        marks: &'a mut [bool],
        n_points: usize,
        rng: &mut impl RandomSource,
    ) -> Self {
        mark(&mut marks[..shared.len()], n_points, rng);
        shared
            .iter()
            .enumerate()
            .rev()
            .for_each(|(place, &component)| marks[component] = marks[place]);
        Self::Marked(marks)
    }
}

/// Draws the cuts by Floyd's method, and marks every other piece.
fn mark(marks: &mut [bool], n_points: usize, rng: &mut impl RandomSource) {
    let n = marks.len();
    marks.fill(false);
    for last in n.saturating_sub(n_points).max(1)..n {
        let place = 1 + rng.below(last);
        let free = if marks[place] { last } else { place };
        marks[free] = true;
    }
    let mut exchanged = false;
    for mark in marks {
        exchanged ^= *mark;
        *mark = exchanged;
    }
}

impl<const BOTH: bool> Kernel<2> for Cuts<'_, BOTH> {
    const CLASSES: Classes = Classes::ALL;
    const BOTH: bool = BOTH;
    const DEALS: bool = true;

    #[inline(always)]
    fn giver<S: RandomSource>(&self, at: At, _: &mut Draws<S>) -> usize {
        usize::from(match *self {
            Self::One(cut) => at.component >= cut,
            Self::Marked(marks) => marks[at.component],
        })
    }

    #[inline(always)]
    fn field<T: Gene>(&self, mut site: impl Site<T>, _: &mut impl RandomSource) {
        let first = site.seen().first;
        for row in site.whole().into_iter().flat_map(Rows::starts) {
            let mut pair = site.pair::<BOTH>(row);
            match *self {
                Self::One(cut) => {
                    pair.split_off(cut.saturating_sub(first).min(pair.len()));
                    pair.update(|_, a, b| (b, a));
                }
                Self::Marked(marks) => {
                    let marks = &marks[first..][..pair.len()];
                    pair.update(|k, a, b| T::swapped_by(-i8::from(marks[k]), a, b));
                }
            }
        }
    }
}
