//! The optimiser. [`Optimizer`] gathers the settings, a [`Study`] hands out trials and takes their
//! results, and the loops in `run` are thin layers over that.

mod builder;
mod clock;
mod commit;
mod generation;
mod launch;
mod observer;
mod outcome;
#[cfg(feature = "parallel")]
mod parallel;
mod resume;
mod run;
mod study;
mod trial;

// Last, since rustdoc lists methods in the order of their modules.
mod pipelines;

pub use builder::Optimizer;
pub use observer::{Observer, Verdict};
pub(crate) use outcome::guarded;
#[cfg(feature = "mpi")]
pub(crate) use outcome::sealed::Outcome as SealedOutcome;
pub use outcome::{Constrained, Numbers, Outcome, constrained};
pub use study::Study;
pub use trial::{Trial, TrialInfo};
