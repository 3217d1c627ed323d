//! Reading and writing runs as CSV.
#![cfg(feature = "csv")]

#[path = "../common/mod.rs"]
mod common;
mod dialects;
mod refusals;
mod support;
mod values;
mod write;
