//! Reading and writing runs as CSV.
#![cfg(feature = "csv")]

mod asides;
#[path = "../common/mod.rs"]
mod common;
mod dialects;
mod refusals;
mod summaries;
mod support;
mod tuners;
mod values;
mod write;
