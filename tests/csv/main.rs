//! Reading and writing runs as CSV.
#![cfg(feature = "csv")]

mod dialects;
mod refusals;
mod support;
mod values;
mod write;
