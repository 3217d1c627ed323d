mod select;

use self::select::Funnel;
use super::{Items, Listed, list::Entering};
use crate::{
    Family, RandomSource, Result, Run,
    check::Node,
    run::Request,
    stage::{Binder, Stage},
    vary::{Groups, Known, Rows},
};

/// `sequential[a, b, ..]`: one child after the other, each as often as it takes for all to get
/// whole groups. The prefixes are `mutator_1.` or `recombinator_1.`, and so on.
///
/// - `shuffle_between = true`: reorders a packed group between two stages, where that can change
///   who meets whom.
/// - `allow_lcm_packing = false`: also packs neighbours where neither's count divides the other's.
///
/// ```
/// # use mies::prelude::*;
/// let mut cross = pipeline!(sequential[cvxpair(lambda = 0.75), swap]).prime(&Space::reals(&[0.0], &[9.0])?)?;
/// assert_eq!(cross.operate(&[vec![0.0], vec![4.0]], &mut Stream::new(1))?, [[3.0], [1.0]]);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sequential<L, const ALLOW_LCM_PACKING: bool = false> {
    stages: L,
    shuffles: bool,
    funnel: Funnel,
}

impl<L> Sequential<L> {
    /// Runs a list of [`Item`](super::Item)s.
    pub fn new(stages: L) -> Self {
        Self { stages, shuffles: true, funnel: Funnel::default() }
    }
}

impl<L, const LCM: bool> Sequential<L, LCM> {
    /// Sets whether a packed group is reordered between two stages.
    pub fn shuffle_between(self, shuffles: bool) -> Self {
        Self { shuffles, ..self }
    }

    /// Sets whether any two arities pack.
    pub fn allow_lcm_packing<const ALLOW: bool>(self) -> Sequential<L, ALLOW> {
        Sequential { stages: self.stages, shuffles: self.shuffles, funnel: self.funnel }
    }

    /// The list of children.
    pub fn children(&self) -> &L {
        &self.stages
    }
}

impl<L: Listed, const LCM: bool> Stage for Sequential<L, LCM> {
    const NODE: Node<'static> = Node::sequential(&[L::NODE], LCM);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        binder.only_for(Family::Selector, self.funnel.first_changed())?;
        if binder.node().family() == Family::Selector {
            self.funnel.bind(self.stages.len(), binder)?;
        } else if binder.node().family() == Family::Recombinator {
            binder.switch("shuffle_between", &mut self.shuffles)?;
            binder.constant("allow_lcm_packing", binder.node().packs_any())?;
        }
        binder
            .within(|scope| scope.shuffles = self.shuffles, &mut |binder| self.stages.bind(binder))
    }
}

impl<G, L: Items<G>, const LCM: bool> Run<G> for Sequential<L, LCM> {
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
        self.funnel.select(&mut self.stages, request, rng)
    }
}
