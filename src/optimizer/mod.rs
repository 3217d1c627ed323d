//! The optimiser. [`Optimizer`] gathers the settings, a [`Study`] hands out trials and takes their
//! results, and the loops in `run` are thin layers over that.

mod builder;
mod clock;
mod commit;
mod gate;
mod generation;
mod launch;
mod observer;
mod outcome;
mod proposal;
mod resume;
mod run;
mod seen;
mod start;
mod study;
mod trial;

pub use builder::Optimizer;
pub(crate) use clock::HAS_CLOCK;
pub use observer::Observer;
pub use outcome::{Constrained, Numbers, Outcome, constrained};
#[cfg(feature = "mpi")]
pub(crate) use outcome::{OwnedReport, sealed::Outcome as SealedOutcome};
pub(crate) use outcome::{Report, guarded};
pub(crate) use proposal::{Offer, Proposal};
pub use study::Study;
pub use trial::{Trial, TrialInfo};
