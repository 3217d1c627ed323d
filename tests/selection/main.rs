//! Pareto kernels, scalors, selectors and breeding.

mod allocation;
mod bad_input;
mod breed;
mod own;
mod pareto;
mod reference;
mod scalors;
mod selectors;
mod support;
