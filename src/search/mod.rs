//! Where a study and a strategy meet. The study calls a [`Search`], which was built to a [`Plan`]
//! and offers its candidates to a [`Proposal`].

mod gate;
mod id_map;
mod listing;
mod plan;
mod proposal;
mod seen;
mod start;

pub(crate) use gate::{Feasible, Gate, Repair};
use mies_core::{Result, Stream, bail};
pub(crate) use plan::Plan;
pub use plan::Strategy;
pub(crate) use proposal::{Offer, Proposal};
pub(crate) use start::{Design, Starter};

use crate::archive::{Id, Results};
use crate::codec::{Reader, Writer};

/// A way to search. It must be a pure function of the calls that it gets, since a checkpoint
/// repeats them: no clock, no randomness but `rng`, no platform `exp`, `ln` or `powf`.
///
/// The study draws the first generation itself, and calls nothing that takes an archive before an
/// evaluation has succeeded.
pub(crate) trait Search: Send {
    /// The user's settings that are not in the [`Plan`]. A checkpoint that the same release wrote
    /// with others is refused.
    fn describe(&self) -> String {
        String::new()
    }

    /// Forgets all results, as if it had just been built.
    fn reset(&mut self);

    /// The size of the first generation. It is drawn before the number of objectives is known.
    fn initial_size(&self) -> usize;

    /// The most individuals that the next generation makes or copies, as far as is known.
    fn appetite(&self) -> usize {
        self.initial_size()
    }

    /// Whether it has an `f64` for each component of an individual, however narrow that is.
    fn keeps_numbers(&self) -> bool {
        true
    }

    /// Refuses a number of objectives that it cannot work with. It may be called many times.
    fn check(&mut self, _n_objectives: usize) -> Result<()> {
        Ok(())
    }

    /// Learns from results, given in the order of their ids, and ends a generation.
    ///
    /// They are those of the last proposal; in steady state, whichever have come in, which may be
    /// none. Some may not be its own: the start, imported results, random fill-ins, and the whole
    /// population when it takes over a checkpoint that it could not follow.
    fn absorb(&mut self, archive: Results<'_>, ids: &[Id], rng: &mut Stream) -> Result<()>;

    /// Offers the next generation. In steady state, earlier ones may still be pending. If nothing
    /// is accepted it is asked again a few times, and then the study draws at random.
    fn propose(&mut self, proposal: &mut Proposal<'_, '_>, rng: &mut Stream) -> Result<()>;

    /// Appends its population. A constant-memory run forgets the others, bar the last generation.
    fn population(&self, out: &mut Vec<Id>);

    /// Writes its whole state, starting with a version, and says whether it did. Without that, a
    /// resume repeats every call since the start.
    fn save(&self, _state: &mut Writer<'_>) -> bool {
        false
    }

    /// Takes what `save` wrote, with the archive as it was then. It is called on a fresh strategy.
    /// The bytes are a user's file, perhaps of another release: check them.
    fn load(&mut self, _archive: Results<'_>, _state: &mut Reader<'_>) -> Result<()> {
        bail!(Checkpoint, "the strategy has no saved state")
    }
}
