//! The optimiser. [`Optimizer`] gathers the settings, a [`Study`] hands out trials and takes their
//! results, and the loops in `run` are thin layers over that.
//!
//! Both are shells that know the genome's type. Inside are `Settings` and an `Engine` that do not,
//! and so are compiled once. The engine coordinates four parts, which keep their state to
//! themselves: `generations` leads the strategy, the `ledger` knows which trials are out, the
//! `journal` writes the checkpoint, and the `audience` holds the observers.

mod audience;
mod builder;
mod clock;
mod confirm;
mod continuation;
mod engine;
mod generations;
mod journal;
mod launch;
mod ledger;
mod observer;
mod outcome;
#[cfg(feature = "parallel")]
mod parallel;
mod resume;
mod room;
mod run;
mod settings;
mod steps;
mod study;
mod trial;

// Last, since rustdoc lists methods in the order of their modules.
mod pipelines;

pub use builder::Optimizer;
pub(crate) use engine::Engine;
pub use observer::{Observer, Verdict};
pub(crate) use outcome::guarded;
#[cfg(feature = "mpi")]
pub(crate) use outcome::sealed::Outcome as SealedOutcome;
pub use outcome::{Constrained, Numbers, Outcome, WithOutputs, constrained, with_outputs};
#[cfg(any(feature = "parallel", feature = "mpi"))]
pub(crate) use run::in_each_direction;
pub use study::Study;
pub use trial::{Trial, TrialInfo};
