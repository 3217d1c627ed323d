//! The strategies that need no pipeline: what they find, and what they promise.
#![cfg(feature = "optimizer")]

mod fronts;
mod optima;
mod promises;
mod spaces;
mod support;
