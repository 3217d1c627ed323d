//! The models of `mies`, on plain slices. It is no public interface: use `mies`.
//!
//! Both are Gaussian processes. A [`Process`] covers a whole space, and learns which features matter.
//! A [`Model`] guides the default search near one place. Its points are slices of numbers, followed
//! by the indices of their levels, and its kernel adds up a linear, a quadratic and a rough part, so
//! that it is exact on a quadratic and still of use on anything else.
//!
//! This is a crate of its own so that a debug build can optimise it alone.

mod kernel;
mod matrix;
mod metric;
mod model;
mod process;
mod step;

pub use kernel::Kernel;
pub use metric::Metric;
pub use model::Model;
pub use process::{Coordinates, KernelAxis, Matern, Process, most_probable_kernel};
pub use step::Region;
