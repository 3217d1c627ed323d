//! Pareto kernels, scalors, selectors and breeding.

mod allocation;
mod bad_input;
mod breed;
#[path = "../common/mod.rs"]
mod common;
mod fitness;
mod lexicase;
mod niches;
mod own;
mod pareto;
mod reference;
mod scalors;
mod selectors;
mod support;
