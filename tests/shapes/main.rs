//! Genomes whose individuals differ in shape, and the other types and attributes that a field can have.

mod attributes;
#[path = "../common/mod.rs"]
mod common;
#[cfg(feature = "optimizer")]
#[allow(dead_code, reason = "only its scratch files are needed")]
#[path = "../checkpoint/file.rs"]
mod file;
mod lengths;
mod mixing;
mod properties;
#[cfg(feature = "optimizer")]
mod runs;
mod spaces;
#[allow(dead_code, reason = "only its tests of distributions are needed")]
#[path = "../variation/support.rs"]
mod statistics;
mod support;
