//! Permutations, subsets and opaque fields.

#[path = "../common/mod.rs"]
mod common;
mod crossovers;
#[cfg(feature = "optimizer")]
#[allow(dead_code, reason = "not all of it is needed")]
#[path = "../checkpoint/file.rs"]
mod file;
mod mutators;
mod own;
#[cfg(feature = "optimizer")]
mod search;
mod spaces;
#[allow(dead_code, reason = "only its tests of distributions are needed")]
#[path = "../variation/support.rs"]
mod statistics;
#[cfg(feature = "optimizer")]
mod storage;
mod support;
mod whole;
