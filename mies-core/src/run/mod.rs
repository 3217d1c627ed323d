//! An operator that runs: what it implements, and the calls of [`Primed`], one file for each.

mod breed;
mod buffers;
mod filter;
mod pool;
mod primed;
mod request;
mod scale;
mod select;
mod vary;

pub use pool::Pool;
pub use primed::{Prime, Primed};
pub use request::Request;

use crate::{
    RandomSource, Result, Stage,
    vary::{Groups, Known, Rows},
};

/// A [`Stage`] that works on `G`s. Use it as a bound, as in `Primed<impl Run<G>, G>`.
// An operator implements the methods of its family; the checker sees that no other is called.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not work on `{G}`",
    note = "an operator comes from `pipeline!`, or from `mies::parse` for a text, and is not yet primed",
    note = "if it holds `self_adaptive`, it needs `space.adaptive()`, or an optimiser's `adaptive_offspring_late`"
)]
pub trait Run<G>: Stage {
    /// What it knows of a `G`.
    #[doc(hidden)]
    const KNOWN: Known<G> = Known::NOTHING;

    /// Lets closures see the chunk as it enters the stage.
    #[doc(hidden)]
    #[inline(always)]
    fn observe(&mut self, _chunk: &[G]) {}

    /// Puts each group's children in its first rows. With `THIN`, which needs [`Stage::THINS`],
    /// it touches each component only with the probability that it was bound to.
    #[doc(hidden)]
    #[inline(always)]
    fn vary<const THIN: bool, R: Rows>(
        &mut self,
        _groups: Groups<G, R>,
        _rng: &mut impl RandomSource,
    ) {
    }

    /// Does what a scalor, selector or filtor does.
    #[doc(hidden)]
    fn answer(&mut self, request: Request<G>, _rng: &mut impl RandomSource) -> Result<()> {
        request.misplaced()
    }

    /// How many candidates it needs to give `n`.
    #[doc(hidden)]
    fn needed_input(&self, n: usize) -> usize {
        n
    }
}
