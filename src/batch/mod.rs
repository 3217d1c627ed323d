//! Batches of points to evaluate next, proposed by a [`Surrogate`](crate::surrogate::Surrogate).
//!
//! A [`BatchProposer`] fits the surrogate, maximises an [`Acquisition`] function with an optimiser,
//! keeps the best points that it met, and lets a [`BatchStrategy`] choose among them.

mod model;
mod parts;
mod proposer;
mod run;
mod settings;
mod shortlist;
mod situation;
mod strategy;

pub use proposer::BatchProposer;
pub use strategy::{BatchStrategy, Candidates, Diversity, Greedy, LocalPenalization};

pub use crate::surrogate::acquisition::Acquisition;
