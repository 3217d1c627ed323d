//! Ask and tell.

use std::fmt::{self, Display};

use mies_core::Result;

use super::engine::{Claim, Engine};
use super::{Outcome, Trial};
use crate::archive::{Answer, AnyFound, Found};

/// A run whose evaluations you make yourself: [`ask`](Self::ask) for trials, and
/// [`tell`](Self::tell) their results in any order.
///
/// ```
/// use mies::prelude::*;
///
/// let space = Space::reals(&[-1.0], &[1.0])?;
/// let mut study = Optimizer::new(space).stop(stop::evals(100)).start()?;
/// while let Some(trial) = study.ask() {
///     study.tell(trial.id(), trial.individual()[0].abs())?;
/// }
/// assert_eq!(study.finish()?.n_evals(), 100);
/// # Ok::<(), mies::Error>(())
/// ```
pub struct Study<'a, G> {
    pub(crate) engine: Box<Engine<'a>>,
    pub(super) cast: Cast<G>,
}

/// Gives the engine's results their type back. That takes `G: 'static`, which is known when a study
/// starts, but is no bound of its methods.
pub(super) struct Cast<G> {
    borrowed: fn(&dyn AnyFound) -> &Found<G>,
    owned: fn(Box<dyn AnyFound>) -> Found<G>,
}

impl<G> Cast<G> {
    pub fn found<'e>(&self, engine: &'e Engine<'_>) -> &'e Found<G> {
        (self.borrowed)(&*engine.found)
    }
}

impl<G: Clone> Cast<G> {
    pub fn trial(&self, engine: &Engine<'_>, Claim { info, place }: Claim) -> Trial<G> {
        Trial { info, individual: self.found(engine).store.individuals[place].clone() }
    }
}

impl<'a, G: 'static> Study<'a, G> {
    pub(super) fn new(engine: Box<Engine<'a>>) -> Self {
        Self {
            engine,
            cast: Cast { borrowed: <dyn AnyFound>::typed, owned: <dyn AnyFound>::into_typed },
        }
    }
}

impl<G: Clone> Study<'_, G> {
    /// The next trial.
    ///
    /// There is none once the run [is over](Self::is_over), or while it waits for trials that are
    /// out: the rest of a generation, unless in
    /// [steady state](crate::Optimizer::steady_state), or the last of the budget. If an error
    /// ended the run, [`finish`](Self::finish) returns it.
    pub fn ask(&mut self) -> Option<Trial<G>> {
        let claim = self.engine.ask()?;
        Some(self.cast.trial(&self.engine, claim))
    }

    /// Takes the result of a trial: anything that an objective may return.
    ///
    /// # Errors
    /// An unknown or repeated id, or another number of objectives or constraints than before,
    /// changes nothing. Other errors end the run but keep the result: the checkpoint cannot be
    /// written, an operator fails, or the first evaluations have all failed.
    pub fn tell(&mut self, id: u64, outcome: impl Outcome) -> Result<()> {
        self.engine.tell(id, &outcome.answer())
    }

    /// Gives up on a trial, which counts as a failed evaluation with this message.
    ///
    /// # Errors
    /// As for [`tell`](Self::tell).
    pub fn fail(&mut self, id: u64, message: impl Display) -> Result<()> {
        self.engine.tell(id, &Answer::failure(message.to_string()))
    }

    /// Gives a trial once more that is out and was lost.
    ///
    /// # Errors
    /// An unknown id, or one that has its result.
    pub fn ask_again(&mut self, id: u64) -> Result<Trial<G>> {
        let claim = self.engine.ask_again(id)?;
        Ok(self.cast.trial(&self.engine, claim))
    }

    /// The ids of the trials that wait for a result: those that are out, and those that were
    /// pending in the checkpoint. Unless these are told first, `ask` gives them again.
    pub fn pending(&self) -> impl Iterator<Item = u64> {
        self.engine.ledger.awaited()
    }

    /// Whether the run has ended, so that no more trials will come. Those that are out can still
    /// be told.
    pub fn is_over(&self) -> bool {
        self.engine.is_over()
    }

    /// The results so far. They are there after any error too.
    pub fn found(&self) -> &Found<G> {
        self.cast.found(&self.engine)
    }

    /// Ends the run, over or not, saves it and gives its results.
    ///
    /// # Errors
    /// The error that ended the run, or a checkpoint that cannot be written.
    pub fn finish(self) -> Result<Found<G>> {
        self.engine.finish().map(self.cast.owned)
    }
}

impl<G: fmt::Debug> fmt::Debug for Study<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Study")
            .field("found", self.cast.found(&self.engine))
            .finish_non_exhaustive()
    }
}
