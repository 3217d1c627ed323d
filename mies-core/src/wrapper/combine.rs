use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::{
    RandomSource, Result, Run, bail,
    check::{Key, Node},
    space::{Facts, Part},
    stage::{Binder, Stage},
    vary::{Groups, Known, Rows},
};

/// `combine { pattern => chain, .. }`: gives each component to one arm, by its field's name first,
/// then by its class, then to `_`. An arm sees only its components, and its prefix is its first
/// key, as in `real.sdev`.
///
/// Arms run in written order, and their closures see the individual as it was before any ran.
/// Their arities are all equal, or each has as many children as parents, and those are 1 and one
/// other number.
///
/// ```
/// # use mies::prelude::*;
/// let space = Space::builder().real("x", 0.0..=1.0).bool("on").build()?;
/// let mut vary = pipeline!(combine { real => gauss(sdev = 0.1), _ => unif }).prime(&space)?;
/// vary.set("real.sdev", 0.05)?;
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Combine<L> {
    arms: L,
}

impl<L> Combine<L> {
    /// Combines a list of [`Arm`]s.
    pub fn new(arms: L) -> Self {
        Self { arms }
    }

    /// The list of arms.
    pub fn children(&self) -> &L {
        &self.arms
    }
}

impl<L: Stage> Stage for Combine<L> {
    const NODE: Node<'static> = Node::combine(&[L::NODE]);
    // The parents of a group share a coin, which an arm that takes them one by one cannot know.
    const THINS: bool = L::THINS && same_arities(&Self::NODE);

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        if !L::NODE.is_arms() {
            bail!(
                Pipeline,
                "`Combine` takes only `Arm`s, joined by `Both`; wrap each stage in `Arm::new`"
            );
        }
        bind_arms(binder, &mut |binder| self.arms.bind(binder))
    }
}

impl<G: Part, L: Run<G>> Run<G> for Combine<L> {
    const KNOWN: Known<G> = Known::ALL;

    #[inline(always)]
    fn observe(&mut self, chunk: &[G]) {
        self.arms.observe(chunk);
    }

    #[inline(always)]
    fn vary<const THIN: bool, R: Rows>(
        &mut self,
        groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        let mut groups = Groups { is_partial: true, ..groups };
        if const { Self::NODE.arity().1 == 1 } {
            self.arms.vary::<THIN, _>(groups.at(groups.rows.first_only()), rng);
        } else if const { Facts::<G>::IS_IRREGULAR && !Self::NODE.only_mixes_pairs() } {
            self.arms.vary::<THIN, _>(groups.at(groups.rows.with_siblings()), rng);
        } else {
            self.arms.vary::<THIN, R>(groups, rng);
        }
    }
}

pub(crate) const fn same_arities(combine: &Node) -> bool {
    let mut same = true;
    each!(i in 0..combine.n_children() => same &= combine.child(i).arity().0 == combine.arity().0);
    same
}

/// The pattern of an [`Arm`], as a type.
pub trait Keys {
    /// Its alternatives.
    const KEYS: &'static [Key];
}

/// One arm of a [`Combine`].
pub struct Arm<K, A> {
    stage: A,
    /// How often it runs per group of the widest arm.
    runs: usize,
    keys: PhantomData<fn() -> K>,
}

impl<K, A> Arm<K, A> {
    /// Gives the components that match `K` to this stage.
    pub fn new(stage: A) -> Self {
        Self { stage, runs: 1, keys: PhantomData }
    }

    /// The arm's chain.
    pub fn stage(&self) -> &A {
        &self.stage
    }
}

impl<K, A: Clone> Clone for Arm<K, A> {
    fn clone(&self) -> Self {
        Self { stage: self.stage.clone(), ..*self }
    }
}

impl<K: Keys, A: core::fmt::Debug> core::fmt::Debug for Arm<K, A> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_tuple("Arm").field(&K::KEYS).field(&self.stage).finish()
    }
}

impl<K: Keys, A: Stage> Stage for Arm<K, A> {
    const NODE: Node<'static> = A::NODE.arm(K::KEYS);
    const THINS: bool = A::THINS;

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.runs = binder.node().arity().0 / A::NODE.arity().0;
        bind_arm(&mut self.stage, binder)
    }
}

pub(super) fn bind_arms(
    binder: &mut Binder,
    bind: &mut dyn FnMut(&mut Binder) -> Result<()>,
) -> Result<()> {
    binder.within(|scope| (scope.frozen, scope.partial) = (true, Some("combine")), bind)
}

pub(super) fn bind_arm(stage: &mut impl Stage, binder: &mut Binder) -> Result<()> {
    let sees = seen_by_arm(binder);
    binder.within(|scope| scope.sees = sees, &mut |binder| binder.listed(stage))
}

/// Whether the next arm sees each field.
fn seen_by_arm(binder: &Binder) -> Vec<bool> {
    let (combine, index) = binder.place();
    (binder.layout().fields.iter().zip(&binder.scope.sees))
        .map(|(field, &seen)| seen && combine.arm_for(&field.name, field.class()) == Some(index))
        .collect()
}

impl<G, K: Keys, A: Run<G>> Run<G> for Arm<K, A> {
    #[inline(always)]
    fn observe(&mut self, chunk: &[G]) {
        self.stage.observe(chunk);
    }

    #[inline(always)]
    fn vary<const THIN: bool, R: Rows>(
        &mut self,
        mut groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        groups.in_runs(
            self.runs,
            const { A::NODE.arity().0 },
            #[inline(always)]
            |groups| self.stage.vary::<THIN, R>(groups, rng),
        );
    }
}
