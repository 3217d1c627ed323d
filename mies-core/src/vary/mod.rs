//! The engine under mutators and recombinators.
//!
//! A population is varied chunk by chunk. Each stage gets the whole chunk and the [`Rows`] at which
//! its groups start. An operator on components walks the fields once, and runs its `Kernel` on
//! each as one loop over the groups.

mod copy;
mod groups;
mod ruler;
mod site;
mod spread;
mod tile;
mod view;

pub(crate) use groups::{Dense, OneGroup, Picked, Scratch, chunk_len, gather_children};
pub use groups::{Groups, Rows};
pub(crate) use ruler::{Cast, Ruler};
pub(crate) use site::{LONG, Site, outlined};
pub(crate) use spread::Spread;
pub(crate) use tile::{Scales, Tile, raise, root};
pub(crate) use view::{Kernel, View, run_kernel};
