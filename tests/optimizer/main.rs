//! The optimiser, without checkpoints.
#![cfg(feature = "optimizer")]

#[path = "../common/mod.rs"]
mod common;
mod constraints;
mod diversity;
mod fidelity;
mod memory;
mod noise;
mod objectives;
#[cfg(feature = "parallel")]
mod parallel;
mod pipelines;
mod repeats;
mod results;
mod saved;
mod setup;
mod start;
mod stopping;
mod study;
mod support;
mod types;
