//! The local model that guides the default search of `mies`. It is no public interface: use `mies`.
//!
//! A point is a slice of numbers, followed by the indices of its levels. The model is a Gaussian
//! process whose kernel adds up a linear, a quadratic and a rough part, so that it is exact on a
//! quadratic and still of use on anything else.
//!
//! This is a crate of its own so that a debug build can optimise it alone.

mod kernel;
mod matrix;
mod metric;
mod model;
mod step;

pub use kernel::Kernel;
pub use metric::Metric;
pub use model::Model;
pub use step::Region;
