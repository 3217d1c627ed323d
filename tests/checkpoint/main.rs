//! Checkpoints: going on, being killed, damaged files, and files of earlier releases.
#![cfg(feature = "optimizer")]

mod combinations;
#[path = "../common/mod.rs"]
mod common;
mod damage;
mod file;
mod killed;
mod lost;
mod refusals;
mod releases;
mod resume;
#[allow(dead_code, reason = "the optimiser's tests use the rest")]
#[path = "../optimizer/support.rs"]
mod support;
