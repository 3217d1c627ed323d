//! Rules that end a run, joined by [`or`](Stop::or) and [`and`](Stop::and).
//!
//! They count over the whole run, also what a checkpoint holds.
//!
//! ```
//! use mies::stop;
//! use std::time::Duration;
//!
//! let rule = stop::evals(10_000)
//!     .or(stop::time(Duration::from_secs(3600)))
//!     .or(stop::stagnation(50).tolerance(1e-6).and(stop::evals(1_000)));
//! ```

mod gauge;
mod rule;
mod volume;

use std::{sync::Arc, time::Duration};

use mies_core::__private::space::Bound;

use gauge::{Gauge, Quantity};
pub(crate) use rule::{Claims, Rule};
use volume::Volume;

pub use crate::archive::StopReason;

/// Reading the clock panics on `wasm32-unknown-unknown`.
pub(crate) const HAS_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

/// Ends the run after exactly `n` evaluations, even inside a generation.
pub fn evals(n: usize) -> Stop {
    Stop(Rule::Evals(n))
}

/// Ends the run after `n` generations, of which the start is the first.
pub fn generations(n: usize) -> Stop {
    Stop(Rule::Generations(n))
}

/// Starts no evaluation once the run has been running this long, over all its resumes.
pub fn time(limit: Duration) -> Stop {
    Stop(Rule::Time(limit))
}

/// Ends the run as soon as the best value is at least as good as `value`.
///
/// [`hypervolume`](Stop::hypervolume) and [`aggregate`](Stop::aggregate) make it look at something
/// else, after each generation.
pub fn target(value: impl Into<f64>) -> Stop {
    Stop(Rule::Target { value: value.into(), gauge: Gauge::default() })
}

/// Ends the run when the best value has not improved for this many generations. While nothing is
/// feasible, less violation is an improvement.
///
/// See also [`tolerance`](Stop::tolerance), [`hypervolume`](Stop::hypervolume) and
/// [`aggregate`](Stop::aggregate).
pub fn stagnation(generations: usize) -> Stop {
    Stop(Rule::Stagnation { generations, tolerance: 0.0, gauge: Gauge::default() })
}

/// Starts no evaluation once the `budget` fields of all so far add up to `total`.
pub fn budget(total: impl Bound) -> Stop {
    Stop(Rule::Budget(total.into().real))
}

/// Ends the run when `n` evaluations in a row have failed.
pub fn failures_in_a_row(n: usize) -> Stop {
    Stop(Rule::Failures { limit: n, streak: 0 })
}

/// When to end a run. The functions of [this module](self) make one.
#[derive(Clone, Debug)]
#[must_use]
pub struct Stop(pub(crate) Rule);

impl Stop {
    /// Ends the run when either rule holds.
    pub fn or(self, other: Self) -> Self {
        Self(Rule::Any(Box::new([self.0, other.0])))
    }

    /// Ends the run when both rules hold.
    pub fn and(self, other: Self) -> Self {
        Self(Rule::All { rules: Box::new([self.0, other.0]), last: 1 })
    }

    /// Makes [`stagnation`] ignore a gain until it adds up to more than `gain`.
    pub fn tolerance(mut self, gain: f64) -> Self {
        match &mut self.0 {
            Rule::Stagnation { tolerance, .. } => *tolerance = gain,
            rule => *rule = Rule::Misused("`tolerance` must follow `stop::stagnation`"),
        }
        self
    }

    /// Makes [`target`] or [`stagnation`] look at the front's hypervolume, which is to be large.
    /// The reference point is in your own sign. Until the front beats it, coming nearer is a gain.
    ///
    /// A large front is measured only every few generations, and in many objectives it is
    /// estimated; `docs/optimizer.md` has the sizes.
    pub fn hypervolume(self, reference: impl AsRef<[f64]>) -> Self {
        let misuse = "`hypervolume` must follow `stop::target` or `stop::stagnation`";
        self.measuring(Quantity::Hypervolume(Volume::new(reference.as_ref())), misuse)
    }

    /// Makes [`target`] or [`stagnation`] look at your own summary of each generation, which is
    /// better in the direction of the first objective.
    ///
    /// `summary` gets the objective values of the generation's feasible evaluations, at least one.
    ///
    /// ```
    /// let mean = |rows: &[&[f64]]| rows.iter().map(|y| y[0]).sum::<f64>() / rows.len() as f64;
    /// let rule = mies::stop::stagnation(20).aggregate(mean);
    /// ```
    pub fn aggregate(self, summary: impl Fn(&[&[f64]]) -> f64 + Send + Sync + 'static) -> Self {
        let misuse = "`aggregate` must follow `stop::target` or `stop::stagnation`";
        self.measuring(Quantity::Aggregate(Arc::new(summary)), misuse)
    }

    fn measuring(mut self, quantity: Quantity, misuse: &'static str) -> Self {
        match &mut self.0 {
            Rule::Target { gauge, .. } | Rule::Stagnation { gauge, .. } => {
                gauge.quantity = quantity
            }
            rule => *rule = Rule::Misused(misuse),
        }
        self
    }
}
