//! The strategies that need no pipeline: what they find, and what they promise.
#![cfg(feature = "optimizer")]

#[path = "../checkpoint/file.rs"]
mod file;
mod fronts;
mod optima;
mod pinned;
mod promises;
mod spaces;
mod state;
mod support;
