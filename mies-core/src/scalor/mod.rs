//! Scalors: from each individual's fitness to one finite number, of which higher is better.

mod domcount;
mod fixedprojection;
mod hypervolume;
mod nondom;
mod novelty;
mod numbers;
mod objective;
mod scalings;
mod sharing;

pub use domcount::{Domcount, Output};
pub use fixedprojection::{Fixedprojection, Scalarization};
pub use hypervolume::Hypervolume;
pub use nondom::{Nondom, Tiebreak};
pub use novelty::Novelty;
pub(crate) use numbers::{Ranker, saturated, settle, stretch, weighted};
pub use objective::{One, Single};
pub use scalings::{Power, PowerRank, Proportionate, Rank, ScaleWith};
pub use sharing::Sharing;
