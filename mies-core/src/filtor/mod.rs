//! Filtors choose which unevaluated candidates are worth an evaluation.

mod features;
mod surrogate;

pub use surrogate::{Prediction, Surrogate, make_finite};
