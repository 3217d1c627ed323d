//! Selectors: from a pool of evaluated individuals to the places of some of them.

mod best;
mod lexicase;
mod random;
mod roulette;
mod scored;
mod tournament;

pub use best::Best;
pub use lexicase::Lexicase;
pub use random::{Random, SampleUnique};
pub use roulette::Roulette;
pub use tournament::Tournament;
