//! Runs as CSV: writing a run's evaluations, and reading files as people save them.

mod cell;
mod cells;
mod columns;
mod comment;
mod encoding;
mod header;
mod level;
mod list;
mod notation;
mod number;
mod read;
mod rows;
mod runs;
mod sheet;
mod source;
mod statistic;
mod status;
mod summary;
pub(crate) mod text;
mod units;
mod write;

pub use read::ReadCsv;
