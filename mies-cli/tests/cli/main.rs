//! The binary, with real child processes.

#[path = "../common/mod.rs"]
mod common;
mod failures;
mod looking;
mod mistakes;
mod running;
