//! Selectors: from a pool of evaluated individuals to the places of some of them.

mod best;
mod breed;
mod calls;
mod maybe;
mod random;
mod roulette;
mod scored;
mod sequential;
mod tournament;

pub use best::Best;
pub use maybe::Proportion;
pub(crate) use maybe::Split;
pub use random::{Random, SampleUnique};
pub use roulette::Roulette;
pub(crate) use sequential::Funnel;
pub use tournament::Tournament;
