//! Runs as CSV: writing a run's evaluations, and reading files as people save them.

mod cell;
mod header;
mod number;
mod read;
mod rows;
mod source;
pub(crate) mod text;
mod write;

pub use read::ReadCsv;
