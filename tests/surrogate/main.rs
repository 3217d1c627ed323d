//! Filtors, surrogates and batch proposal. The built-in models need `--features surrogate`.
#![cfg(feature = "optimizer")]

mod features;
mod filtered_runs;
mod filtors;
mod fixtures;
#[cfg(feature = "surrogate")]
mod models;
