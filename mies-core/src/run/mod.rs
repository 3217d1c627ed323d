//! An operator that runs: what it implements, and the calls of [`Primed`], one file for each.

mod breed;
mod buffers;
mod filter;
mod pool;
mod primed;
mod scale;
mod select;
mod vary;

pub use pool::Pool;
pub use primed::{Prime, Primed};

use alloc::vec::Vec;

use crate::{
    Family, RandomSource, Result, Stage, bail,
    check::Node,
    vary::{Batch, Rows},
};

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
