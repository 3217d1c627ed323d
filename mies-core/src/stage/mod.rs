//! What all operators share: binding to a space, and running once bound.

mod alias;
mod binder;
mod buffers;
mod pool;
mod primed;
mod setting;
mod text;

pub use alias::{Alias, Target};
pub use binder::Binder;
pub use pool::Pool;
pub use primed::{Prime, Primed};
pub use setting::{Settable, Setting};

use alloc::vec::Vec;

use crate::{
    Family, RandomSource, Result, bail,
    check::Node,
    vary::{Batch, Rows},
};

/// An operator, with all that is inside it.
///
/// Use it as a bound. Your own types get it through [`Operator`](crate::Operator).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an operator",
    note = "your own type needs `impl Operator for {Self}`, and the trait of its kind"
)]
pub trait Stage {
    /// What the checker knows of it.
    #[doc(hidden)]
    const NODE: Node;
    /// Whether it treats each component on its own, and so can leave out those that a surrounding
    /// `cmpmaybe` does not choose.
    #[doc(hidden)]
    const THINS: bool = false;
    /// Whether it changes no individual.
    #[doc(hidden)]
    const IDLE: bool = false;

    /// Shows the binder its children and parameters, checks them, and sets up its scratch memory.
    /// Runs at `prime` and at every `set`.
    #[doc(hidden)]
    fn bind(&mut self, binder: &mut Binder) -> Result<()>;
}

/// A [`Stage`] that works on `G`s. Use it as a bound, as in `Primed<impl Run<G>, G>`.
// An operator implements the methods of its family; the checker sees that no other is called.
#[diagnostic::on_unimplemented(message = "`{Self}` does not work on `{G}`")]
pub trait Run<G>: Stage {
    /// Lets closures see the chunk as it enters the stage.
    #[doc(hidden)]
    #[inline(always)]
    fn observe(&mut self, _chunk: &[G]) {}

    /// Puts each group's children in its first rows. With `THIN`, which needs [`Stage::THINS`],
    /// it touches each component only with the probability that it was bound to.
    #[doc(hidden)]
    #[inline(always)]
    fn vary<const THIN: bool>(
        &mut self,
        _batch: Batch<G, impl Rows>,
        _rng: &mut impl RandomSource,
    ) {
    }

    /// Replaces `out` by one finite number per member of the pool.
    #[doc(hidden)]
    fn scale(
        &mut self,
        _pool: Pool<G>,
        _out: &mut Vec<f64>,
        _rng: &mut impl RandomSource,
    ) -> Result<()> {
        misplaced(&Self::NODE, Family::Scalor)
    }

    /// Appends `n` places in the pool to `out`.
    #[doc(hidden)]
    fn select(
        &mut self,
        _pool: Pool<G>,
        _n: usize,
        _group_size: usize,
        _out: &mut Vec<usize>,
        _rng: &mut impl RandomSource,
    ) -> Result<()> {
        misplaced(&Self::NODE, Family::Selector)
    }

    /// Appends `n` ≥ 1 distinct indices of candidates to `out`. There are `needed_input(n)` of them.
    #[doc(hidden)]
    fn filter(
        &mut self,
        _candidates: &[G],
        _known: Pool<G>,
        _n: usize,
        _out: &mut Vec<usize>,
        _rng: &mut impl RandomSource,
    ) -> Result<()> {
        misplaced(&Self::NODE, Family::Filtor)
    }

    /// How many candidates it needs to give `n`.
    #[doc(hidden)]
    fn needed_input(&self, n: usize) -> usize {
        n
    }
}

/// Refuses a call that is for another family.
pub(crate) fn misplaced(node: &Node, wanted: Family) -> Result<()> {
    let (name, family) = (node.name(), node.family());
    let call = match family {
        Family::Mutator | Family::Recombinator => "apply",
        Family::Selector => "select",
        Family::Filtor => "filter",
        Family::Scalor => "scale",
        Family::Breeder => "breed",
    };
    let or_mutator = if wanted == Family::Recombinator { "mutator or " } else { "" };
    let name = if name == ">>" { ".. >> .." } else { name };
    bail!(
        Pipeline,
        "this call needs a {or_mutator}{wanted}, but `{name}` is a {family}; call `{call}`"
    )
}

/// How many individuals a pipeline takes and gives per group.
pub trait Arity {
    /// The number of parents.
    const N_INDIVS_IN: usize;
    /// The number of children.
    const N_INDIVS_OUT: usize;
}

impl<S: Stage> Arity for S {
    const N_INDIVS_IN: usize = S::NODE.arity().0;
    const N_INDIVS_OUT: usize = S::NODE.arity().1;
}
