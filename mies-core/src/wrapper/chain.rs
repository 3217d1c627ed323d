use super::{Items, Listed, list::Entering};
use crate::{
    RandomSource, Result, Run,
    check::{
        Node,
        marks::{Marked, Unmarked},
    },
    run::Request,
    stage::{Binder, Stage},
    vary::{Groups, Known, Rows},
};

/// `a >> b`: one stage after the other, packed as by [`Sequential`](super::Sequential) but never
/// shuffled. With a selector first, and perhaps a filtor last, it breeds a whole generation. The
/// prefixes are `stage_1.` and so on.
///
/// ```
/// # use mies::prelude::*;
/// let funnel = pipeline!(convex(n_indivs_in = 3) >> swap).prime(&Space::reals(&[0.0], &[1.0])?)?;
/// assert_eq!((funnel.n_indivs_in(), funnel.n_indivs_out()), (6, 2));
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Chain<L> {
    stages: L,
}

impl<L> Chain<L> {
    /// Chains a list of [`Item`](super::Item)s.
    pub fn new(stages: L) -> Self {
        Self { stages }
    }

    /// The list of stages.
    pub fn children(&self) -> &L {
        &self.stages
    }
}

impl<L: Listed> Stage for Chain<L> {
    const NODE: Node<'static> = Node::chain(&[L::NODE]);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        binder.within(|scope| scope.shuffles = false, &mut |binder| self.stages.bind(binder))
    }
}

// One that is built by hand serves as `offspring`, and is checked at run time.
impl<L> Marked for Chain<L> {
    type Marks = Unmarked;
}

impl<G, L: Items<G>> Run<G> for Chain<L> {
    const KNOWN: Known<G> = L::KNOWN;

    #[inline(always)]
    fn observe(&mut self, chunk: &[G]) {
        self.stages.observe(chunk);
    }

    #[inline(always)]
    fn vary<const THIN: bool, R: Rows>(
        &mut self,
        groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        self.stages.vary_packed::<Entering<Self>, false, R>(groups, rng);
    }

    fn answer(&mut self, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        let end = if let Request::Filter { .. } = request { self.stages.len() - 1 } else { 0 };
        self.stages.answer_at(end, request, rng)
    }

    fn needed_input(&self, n: usize) -> usize {
        self.stages.needed_input(n)
    }
}
