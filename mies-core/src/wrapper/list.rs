//! The children of `>>`, `sequential` and `aggregate`, as a balanced tree.

use core::marker::PhantomData;

use crate::{
    Family, RandomSource, Result, Run, bail,
    check::Node,
    run::Request,
    stage::{Binder, Stage},
    vary::{Groups, Known, Rows, gather_children},
};

/// One child in the list of a [`Chain`](super::Chain), [`Sequential`](super::Sequential) or
/// [`Aggregate`](super::Aggregate). `prime` refuses it anywhere else.
#[derive(Clone, Debug)]
pub struct Item<A> {
    pub(super) stage: A,
    pub(super) shuffles_before: bool,
    pub(super) frozen: bool,
}

impl<A> Item<A> {
    /// A list of one.
    pub fn new(stage: A) -> Self {
        Self { stage, shuffles_before: false, frozen: false }
    }

    /// The child.
    pub fn stage(&self) -> &A {
        &self.stage
    }
}

/// Two lists of [`Item`]s or of [`Arm`](super::Arm)s, one after the other.
#[derive(Clone, Debug)]
pub struct Both<A, B>(pub A, pub B);

impl<A: Stage> Stage for Item<A> {
    const NODE: Node<'static> = A::NODE.item();
    const IDLE: bool = A::IDLE;

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        let (sequence, index) = binder.place();
        self.shuffles_before = binder.scope.shuffles && sequence.shuffle_matters(index);
        self.frozen = binder.scope.frozen;
        if let (true, Some(wrapper)) = (self.shuffles_before, binder.scope.partial) {
            bail!(
                Pipeline,
                "`sequential` would shuffle whole individuals under `{wrapper}`, which gives it only \
                 some components; set `shuffle_between = false`"
            );
        }
        binder.listed(&mut self.stage)
    }
}

impl<G, A: Run<G>> Run<G> for Item<A> {
    const KNOWN: Known<G> = A::KNOWN;

    #[inline(always)]
    fn observe(&mut self, chunk: &[G]) {
        if self.frozen {
            self.stage.observe(chunk);
        }
    }

    fn needed_input(&self, n: usize) -> usize {
        self.stage.needed_input(n)
    }
}

impl<A: Stage, B: Stage> Stage for Both<A, B> {
    const NODE: Node<'static> = Node::both(&[A::NODE, B::NODE]);
    const THINS: bool = A::THINS && B::THINS;

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.0.bind(binder)?;
        self.1.bind(binder)
    }
}

impl<G, A: Run<G>, B: Run<G>> Run<G> for Both<A, B> {
    const KNOWN: Known<G> = A::KNOWN.or(B::KNOWN);

    #[inline(always)]
    fn observe(&mut self, chunk: &[G]) {
        self.0.observe(chunk);
        self.1.observe(chunk);
    }

    #[inline(always)]
    fn vary<const THIN: bool, R: Rows>(
        &mut self,
        mut groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        self.0.vary::<THIN, _>(groups.lend(), rng);
        // An operator on a field has resized a `Vec`, and the call is going to fail.
        if const { A::NODE.is_whole() } && groups.scratch.misfit.is_some() {
            return;
        }
        self.1.vary::<THIN, _>(groups, rng);
    }

    // A filtor can only come last.
    fn needed_input(&self, n: usize) -> usize {
        self.1.needed_input(n)
    }
}

/// A list of [`Item`]s.
pub trait Listed: Stage {
    /// Whether none takes several parents, so that no child of theirs depends on a sibling.
    const ONE_BY_ONE: bool;

    /// What they leave of a packed group.
    type After<P: Packed>: Packed;

    /// Their number.
    #[inline(always)]
    fn len(&self) -> usize {
        const { Node::both(&[Self::NODE]).n_children() }
    }
}

impl<A: Stage> Listed for Item<A> {
    const ONE_BY_ONE: bool = A::NODE.arity().0 == 1;

    type After<P: Packed> = Leaving<A, P>;
}

impl<A: Listed, B: Listed> Listed for Both<A, B> {
    const ONE_BY_ONE: bool = A::ONE_BY_ONE && B::ONE_BY_ONE;

    type After<P: Packed> = B::After<A::After<P>>;
}

/// A packed group on its way through a sequence. It is a type, so that only the loops that it needs
/// are compiled.
pub trait Packed {
    /// The number of its individuals.
    const LEN: usize;
    /// How often the stage before ran on it.
    const RUNS: usize;
    /// Whether the sequence is one that can shuffle it.
    const SHUFFLES: bool;
}

/// A group as it enters the sequence `S`.
pub struct Entering<S>(PhantomData<S>);

impl<S: Stage> Packed for Entering<S> {
    const LEN: usize = S::NODE.arity().0;
    const RUNS: usize = 1;
    const SHUFFLES: bool = !S::NODE.is_chain();
}

/// The group `P` as it leaves the stage `A`.
pub struct Leaving<A, P>(PhantomData<(A, P)>);

impl<A: Stage, P: Packed> Packed for Leaving<A, P> {
    const LEN: usize = if varies(&A::NODE) { Self::RUNS * A::NODE.arity().1 } else { P::LEN };
    // A pipeline that is built by hand is compiled before `prime` can refuse an arity of 0.
    const RUNS: usize = match P::LEN.checked_div(A::NODE.arity().0) {
        Some(runs) if varies(&A::NODE) => runs,
        _ => P::RUNS,
    };
    const SHUFFLES: bool = P::SHUFFLES;
}

pub(super) const fn varies(node: &Node) -> bool {
    node.can_be(Family::Recombinator) || node.can_be(Family::Breeder)
}

/// A list of [`Item`]s that run one after the other.
pub trait Sequence<G>: Listed {
    /// Varies each packed group. `AFTER_WHOLE` says that an earlier stage had the whole struct, and
    /// so may have resized a `Vec`.
    fn vary_packed<P: Packed, const AFTER_WHOLE: bool, R: Rows>(
        &mut self,
        groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    );
}

impl<A> Item<A> {
    #[inline(always)]
    fn vary_runs<G, const AFTER_WHOLE: bool, R: Rows>(
        &mut self,
        mut groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) where
        A: Run<G>,
    {
        // A user's own operator may well mend a length.
        if const { AFTER_WHOLE && !A::NODE.is_users_whole() } {
            let n_in = const { A::NODE.arity().0 };
            groups.where_fitting(n_in, |groups| self.stage.vary::<false, R>(groups, rng));
        } else {
            self.stage.vary::<false, R>(groups, rng);
        }
    }
}

impl<G, A: Run<G>> Sequence<G> for Item<A> {
    #[inline(always)]
    fn vary_packed<P: Packed, const AFTER_WHOLE: bool, R: Rows>(
        &mut self,
        mut groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        if const { !varies(&A::NODE) } {
            return;
        }
        let ((n_in, n_out), runs) = const { (A::NODE.arity(), Leaving::<A, P>::RUNS) };
        if const { P::SHUFFLES && A::NODE.arity().0 > 1 && (Leaving::<A, P>::RUNS > 1 || P::RUNS > 1) }
            && self.shuffles_before
        {
            groups.rows.starts().for_each(|row| rng.shuffle(&mut groups.chunk[row..row + P::LEN]));
        }
        if !self.frozen {
            self.stage.observe(groups.chunk);
        }
        if const { R::FIRST_ONLY } {
            return self.vary_runs::<G, AFTER_WHOLE, R>(groups, rng);
        }
        if const { R::SINGLE && Leaving::<A, P>::RUNS == 2 } {
            // Without a loop, a pair stays in registers.
            self.vary_runs::<G, AFTER_WHOLE, R>(groups.lend(), rng);
            self.vary_runs::<G, AFTER_WHOLE, R>(groups.at(groups.rows.shifted(n_in)), rng);
        } else {
            groups.in_runs(
                runs,
                n_in,
                #[inline(always)]
                |groups| self.vary_runs::<G, AFTER_WHOLE, R>(groups, rng),
            );
        }
        if n_out < n_in && runs > 1 {
            for row in groups.rows.starts() {
                gather_children(&mut groups.chunk[row..row + P::LEN], n_in, n_out);
            }
        }
    }
}

impl<G, A: Sequence<G>, B: Sequence<G>> Sequence<G> for Both<A, B> {
    #[inline(always)]
    fn vary_packed<P: Packed, const AFTER_WHOLE: bool, R: Rows>(
        &mut self,
        mut groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        if const { B::ONE_BY_ONE } {
            self.0.vary_packed::<P, AFTER_WHOLE, R>(groups.lend(), rng);
        } else {
            self.0.vary_packed::<P, AFTER_WHOLE, _>(groups.at(groups.rows.with_siblings()), rng);
        }
        if const { A::NODE.is_whole() } {
            self.1.vary_packed::<A::After<P>, true, R>(groups, rng);
        } else {
            self.1.vary_packed::<A::After<P>, AFTER_WHOLE, R>(groups, rng);
        }
    }
}

/// A list of [`Item`]s that can be asked one by one.
pub trait Items<G>: Listed + Run<G> + Sequence<G> {
    fn answer_at(
        &mut self,
        index: usize,
        request: Request<G>,
        rng: &mut impl RandomSource,
    ) -> Result<()>;
}

impl<G, A: Run<G>> Items<G> for Item<A> {
    #[inline]
    fn answer_at(
        &mut self,
        _: usize,
        request: Request<G>,
        rng: &mut impl RandomSource,
    ) -> Result<()> {
        self.stage.answer(request, rng)
    }
}

impl<G, A: Items<G>, B: Items<G>> Items<G> for Both<A, B> {
    #[inline]
    fn answer_at(
        &mut self,
        index: usize,
        request: Request<G>,
        rng: &mut impl RandomSource,
    ) -> Result<()> {
        match index.checked_sub(self.0.len()) {
            None => self.0.answer_at(index, request, rng),
            Some(index) => self.1.answer_at(index, request, rng),
        }
    }
}
