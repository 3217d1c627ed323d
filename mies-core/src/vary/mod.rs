//! The engine under mutators and recombinators.
//!
//! A population is varied chunk by chunk. Each stage gets the whole chunk and the [`Rows`] at which
//! its groups start. An operator on components walks the fields once, and runs its `Kernel` on
//! each as one loop over the groups.

mod batch;
mod copy;
mod ruler;
mod site;
mod spread;
mod tile;
mod view;

pub use batch::{Batch, Rows};
pub(crate) use batch::{Dense, Picked, Scratch, Single, chunk_len, gather_children};
pub(crate) use ruler::{Cast, Ruler};
pub(crate) use site::{LONG, Site, outlined};
pub(crate) use spread::Spread;
pub(crate) use tile::{Scales, Tile, raise, root};
pub(crate) use view::{Kernel, View, run_kernel};
