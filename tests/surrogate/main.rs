//! Filtors, surrogates and batch proposal. The built-in models need `--features surrogate`.
#![cfg(feature = "optimizer")]

mod batch_runs;
mod features;
mod filtered_runs;
mod filtors;
mod fixtures;
mod metrics;
#[cfg(feature = "surrogate")]
mod models;
mod proposer;
mod strategies;
