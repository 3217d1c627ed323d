//! Mutators: one individual in, one out.

mod erase;
mod gauss;
mod geometric;
mod polynomial;
mod self_adaptive;
mod unif;

pub use erase::{Custom, Erase, Uniform};
pub use gauss::Gauss;
pub use geometric::Geometric;
pub use polynomial::Polynomial;
pub use self_adaptive::SelfAdaptive;
pub use unif::Unif;
