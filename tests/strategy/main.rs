//! The strategies that need no pipeline: what they find, and what they promise.
#![cfg(feature = "optimizer")]

#[cfg(feature = "surrogate")]
mod bayesian;
#[path = "../checkpoint/file.rs"]
mod file;
mod fronts;
mod models;
mod optima;
mod pinned;
mod promises;
mod spaces;
mod starts;
mod state;
mod support;
