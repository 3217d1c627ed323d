//! Mutators, recombinators and their wrappers.

mod bad_input;
mod births;
mod closures;
#[path = "../common/mod.rs"]
mod common;
mod definitions;
mod distributions;
mod inside;
mod own;
mod parameters;
mod paths;
mod reference;
mod resized;
mod support;
mod wrappers;
