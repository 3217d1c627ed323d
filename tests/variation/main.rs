//! Mutators, recombinators and their wrappers.

mod bad_input;
mod closures;
mod definitions;
mod distributions;
mod inside;
mod own;
mod parameters;
mod paths;
mod reference;
#[allow(dead_code)]
#[path = "../selection/support.rs"]
mod shared;
mod support;
mod wrappers;
