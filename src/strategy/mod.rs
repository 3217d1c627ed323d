//! The ways to search that the optimiser brings along, and the choice among them.

mod builtin;
mod choice;
mod evolution;

pub(crate) use choice::{Choice, Factory};
pub(crate) use evolution::Carrier;
