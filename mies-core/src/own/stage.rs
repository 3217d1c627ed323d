//! The stage that runs a user's operator.

use core::marker::PhantomData;

use super::{Declare, Kind, Operator, componentwise::Components, field::Subject, kind};
use crate::{
    RandomSource, Result, Run, bail,
    check::Node,
    run::Request,
    stage::{Binder, Stage},
    vary::{Groups, Known, Rows},
};

/// Your own [`Operator`] as a stage. `pipeline!` wraps it for you.
#[derive(Clone, Debug)]
pub struct Own<T, const KEEP_COMPLEMENT: bool = true, On = ()> {
    pub(super) operator: T,
    components: Components,
    subject: PhantomData<fn() -> On>,
}

impl<T> Own<T> {
    /// Wraps the operator.
    pub fn new(operator: T) -> Self {
        Self::on(operator)
    }
}

impl<T, On> Own<T, true, On> {
    /// Sets whether a pair recombinator gives both children, or only the first.
    pub fn keep_complement<const KEEP: bool>(self) -> Own<T, KEEP, On>
    where
        T: Operator<Kind = kind::PairRecombinator>,
    {
        Own::on(self.operator)
    }
}

impl<T, const BOTH: bool, On> Own<T, BOTH, On> {
    pub(super) fn on(operator: T) -> Self {
        Self { operator, components: Components::default(), subject: PhantomData }
    }

    /// The operator.
    pub fn inner(&self) -> &T {
        &self.operator
    }
}

/// The stage that runs a `T`: a user's operator in its [`Own`], and any other as it is.
pub type StageOf<T, On = ()> = <<T as Operator>::Kind as Kind>::StageOn<T, On>;

/// Makes a stage of any operator.
pub fn into_stage<T: Operator, On>(operator: T) -> StageOf<T, On> {
    T::Kind::stage_on(operator)
}

impl<T: Operator, const BOTH: bool, On: Subject> Stage for Own<T, BOTH, On> {
    const NODE: Node<'static> = {
        let (n_in, n_out) = if T::Kind::ANY_ARITY { T::ARITY } else { T::Kind::ARITY };
        let node = Node::new(T::NAME, T::Kind::FAMILY)
            .with_arity(n_in, if BOTH { n_out } else { 1 })
            .with_classes(T::CLASSES.and(T::Kind::CLASSES));
        let node =
            if T::Kind::WHOLE { node.on_whole_struct().on_fields(On::REACHED) } else { node };
        if T::MULTI_OBJECTIVE { node } else { node.single_objective() }
    };

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        if !T::Kind::ANY_ARITY && T::ARITY != T::Kind::ARITY {
            let (name, (n_in, n_out)) = (T::NAME, T::Kind::ARITY);
            bail!(
                Pipeline,
                "`{name}` is {n_in} to {n_out} by its kind; only a `Recombinator` sets `ARITY`"
            );
        }
        self.operator.declare(&mut Declare(binder))?;
        if binder.node().arity() == (2, 1) && !T::Kind::ANY_ARITY {
            binder.constant("keep_complement", false)?;
        }
        if T::Kind::WHOLE { Ok(()) } else { self.components.bind(binder) }
    }
}

/// How a [`Kind`] runs its operators: the method of its family, as in [`Run`].
#[diagnostic::on_unimplemented(
    message = "`{T}` does not work on `{G}`",
    note = "`{T}` must implement the trait that is named like its kind, `{Self}`"
)]
pub trait Drive<T: Operator, G> {
    fn vary(_: &mut T, _: &mut Components, _: Groups<G, impl Rows>, _: &mut impl RandomSource) {}

    fn answer(_: &mut T, request: Request<G>, _: &mut impl RandomSource) -> Result<()> {
        request.misplaced()
    }

    fn needed_input(_: &T, n: usize) -> usize {
        n
    }
}

impl<G, T: Operator<Kind: Drive<T, G>>, const BOTH: bool> Run<G> for Own<T, BOTH> {
    const KNOWN: Known<G> = if T::Kind::WHOLE { Known::NOTHING } else { Known::ANY_SHAPE };

    #[inline(always)]
    fn vary<const THIN: bool, R: Rows>(
        &mut self,
        groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        T::Kind::vary(&mut self.operator, &mut self.components, groups, rng);
    }

    fn answer(&mut self, request: Request<G>, rng: &mut impl RandomSource) -> Result<()> {
        T::Kind::answer(&mut self.operator, request, rng)
    }

    fn needed_input(&self, n: usize) -> usize {
        T::Kind::needed_input(&self.operator, n)
    }
}
