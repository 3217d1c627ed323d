//! How a run ends.

use std::fmt;

/// Why a run ended. Of rules joined by [`and`](crate::Stop::and), it is the one that came true last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum StopReason {
    /// [`evals`](crate::stop::evals).
    Evals,
    /// [`generations`](crate::stop::generations).
    Generations,
    /// [`time`](crate::stop::time).
    Time,
    /// [`target`](crate::stop::target).
    Target,
    /// [`stagnation`](crate::stop::stagnation).
    Stagnation,
    /// [`budget`](crate::stop::budget).
    Budget,
    /// [`failures_in_a_row`](crate::stop::failures_in_a_row).
    FailuresInARow,
    /// An [`Observer`](crate::Observer) ended it.
    Observer,
    /// No individual is left that is new and passes [`feasible`](crate::Optimizer::feasible).
    Exhausted,
}

impl fmt::Display for StopReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Evals => "the evaluations are used up",
            Self::Generations => "the last generation has ended",
            Self::Time => "the time is up",
            Self::Target => "the target is reached",
            Self::Stagnation => "the search has stagnated",
            Self::Budget => "the budget is used up",
            Self::FailuresInARow => "too many evaluations in a row failed",
            Self::Observer => "an observer ended the run",
            Self::Exhausted => "the space is used up",
        })
    }
}
