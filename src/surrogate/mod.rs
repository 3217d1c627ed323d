//! Cheap models of an expensive objective, for filtors, batch proposal and metrics.
//!
//! The trait is always there. The feature `surrogate` adds two models, `GaussianProcess` and
//! `RandomForest`, which handle every class, log scales, inactive components and failures.

#[cfg(feature = "optimizer")]
pub(crate) mod acquisition;
#[cfg(feature = "surrogate")]
mod gaussian_process;
#[cfg(feature = "optimizer")]
mod known;
#[cfg(any(feature = "optimizer", feature = "surrogate"))]
mod penalty;
#[cfg(feature = "surrogate")]
mod random_forest;
#[cfg(any(feature = "optimizer", feature = "surrogate"))]
mod training;

#[cfg(feature = "optimizer")]
pub(crate) use known::Knowledge;
pub use mies_core::{Prediction, Surrogate};
#[cfg(feature = "optimizer")]
pub(crate) use penalty::{PENALTY_GAP, penalty_threshold};
#[cfg(feature = "optimizer")]
pub(crate) use training::{Training, thin};
#[cfg(feature = "surrogate")]
pub use {gaussian_process::GaussianProcess, random_forest::RandomForest};
#[cfg(all(feature = "optimizer", feature = "surrogate"))]
pub(crate) use {gaussian_process::Posterior, penalty::without_penalties};
