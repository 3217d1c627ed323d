//! The children of `>>`, `sequential` and `aggregate`, as a balanced tree.

use crate::{
    Family, RandomSource, Result, Run, bail,
    check::Node,
    run::Request,
    stage::{Binder, Stage},
    vary::{Groups, Rows, gather_children},
};

/// One child in the list of a [`Chain`](super::Chain), [`Sequential`](super::Sequential) or
/// [`Aggregate`](super::Aggregate). `prime` refuses it anywhere else.
#[derive(Clone, Debug)]
pub struct Item<A> {
    stage: A,
    shuffles_before: bool,
    frozen: bool,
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
    const NODE: Node = A::NODE.item();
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
    const NODE: Node = Node::both(&[A::NODE, B::NODE]);
    const THINS: bool = A::THINS && B::THINS;

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.0.bind(binder)?;
        self.1.bind(binder)
    }
}

impl<G, A: Run<G>, B: Run<G>> Run<G> for Both<A, B> {
    #[inline(always)]
    fn observe(&mut self, chunk: &[G]) {
        self.0.observe(chunk);
        self.1.observe(chunk);
    }

    #[inline(always)]
    fn vary<const THIN: bool>(
        &mut self,
        mut groups: Groups<G, impl Rows>,
        rng: &mut impl RandomSource,
    ) {
        self.0.vary::<THIN>(groups.lend(), rng);
        self.1.vary::<THIN>(groups, rng);
    }

    // A filtor can only come last.
    fn needed_input(&self, n: usize) -> usize {
        self.1.needed_input(n)
    }
}

/// A list of [`Item`]s.
pub trait Listed: Stage {
    /// Their number.
    const LEN: usize;
}

impl<A: Stage> Listed for Item<A> {
    const LEN: usize = 1;
}

impl<A: Listed, B: Listed> Listed for Both<A, B> {
    const LEN: usize = A::LEN + B::LEN;
}

/// A packed group on its way through a sequence. Handed from stage to stage, its numbers are
/// constants to the compiler, so that a stage that runs once has no loop.
#[derive(Clone, Copy)]
pub struct Packed {
    len: usize,
    /// How often the stage before ran on it.
    runs: usize,
}

impl Packed {
    /// A group as it enters.
    pub(super) const fn of(sequence: &Node) -> Self {
        Self { len: sequence.arity().0, runs: 1 }
    }
}

/// A list of [`Item`]s that run one after the other.
pub trait Sequence<G> {
    /// Varies each packed group, and tells what is left of it. `AFTER_WHOLE` says
    /// that an earlier stage had the whole struct, and so may have resized a `Vec`.
    fn vary_packed<const AFTER_WHOLE: bool>(
        &mut self,
        packed: Packed,
        groups: Groups<G, impl Rows>,
        rng: &mut impl RandomSource,
    ) -> Packed;
}

impl<G, A: Run<G>> Sequence<G> for Item<A> {
    #[inline(always)]
    fn vary_packed<const AFTER_WHOLE: bool>(
        &mut self,
        packed: Packed,
        mut groups: Groups<G, impl Rows>,
        rng: &mut impl RandomSource,
    ) -> Packed {
        if const { !A::NODE.can_be(Family::Recombinator) && !A::NODE.can_be(Family::Breeder) } {
            return packed;
        }
        let (n_in, n_out) = const { A::NODE.arity() };
        let (len, runs) = (packed.len, packed.len / n_in);
        if n_in > 1 && (runs > 1 || packed.runs > 1) && self.shuffles_before {
            groups.rows.starts().for_each(|row| rng.shuffle(&mut groups.chunk[row..row + len]));
        }
        if !self.frozen {
            self.stage.observe(groups.chunk);
        }
        groups.in_runs(runs, n_in, |mut groups| {
            // A user's own operator may well mend a length.
            if const { AFTER_WHOLE && !A::NODE.is_users_whole() } {
                groups.where_fitting(n_in, |groups| self.stage.vary::<false>(groups, rng));
            } else {
                self.stage.vary::<false>(groups, rng);
            }
        });
        if n_out < n_in && runs > 1 {
            for row in groups.rows.starts() {
                gather_children(&mut groups.chunk[row..row + len], n_in, n_out);
            }
        }
        Packed { len: runs * n_out, runs }
    }
}

impl<G, A: Stage + Sequence<G>, B: Sequence<G>> Sequence<G> for Both<A, B> {
    #[inline(always)]
    fn vary_packed<const AFTER_WHOLE: bool>(
        &mut self,
        packed: Packed,
        mut groups: Groups<G, impl Rows>,
        rng: &mut impl RandomSource,
    ) -> Packed {
        let packed = self.0.vary_packed::<AFTER_WHOLE>(packed, groups.lend(), rng);
        if const { A::NODE.is_whole() } {
            self.1.vary_packed::<true>(packed, groups, rng)
        } else {
            self.1.vary_packed::<AFTER_WHOLE>(packed, groups, rng)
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
        match index.checked_sub(A::LEN) {
            None => self.0.answer_at(index, request, rng),
            Some(index) => self.1.answer_at(index, request, rng),
        }
    }
}
