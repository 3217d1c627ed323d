//! What the output of `pipeline!` is made of, besides operators.

mod named;
mod pipeline;

pub use named::{Bare, Initializer, Rescale, call, call_for_real};
pub use pipeline::Pipeline;
