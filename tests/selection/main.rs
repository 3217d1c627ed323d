//! Pareto kernels, scalors, selectors and breeding.

mod pareto;
mod support;
