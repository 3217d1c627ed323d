//! The engine under mutators and recombinators.
//!
//! An operator on components is a [`Kernel`], which says what becomes of one cell. A single birth
//! walks its fields and runs that on each, as straight code. A population is varied chunk by chunk:
//! each stage gets the whole chunk and the [`Rows`] at which its groups start, walks the fields once,
//! and runs one loop over the groups on each. Individuals that differ in shape go group by group.

mod any_rows;
mod bundle;
mod chosen;
mod copy;
mod fork;
mod groups;
mod kernel;
mod known;
mod merge;
mod power;
mod rows;
mod ruler;
mod site;
mod spread;
mod tile;
mod view;
mod walk;

pub(crate) use any_rows::{AnyRows, Many, Narrowed};
pub(crate) use bundle::Fate;
pub(crate) use fork::ForkSite;
pub use groups::Groups;
pub(crate) use groups::{Scratch, chunk_len, gather_children};
pub(crate) use kernel::{At, Kernel, run_kernel, unusual};
pub use known::Known;
pub(crate) use merge::needs_merging;
pub(crate) use power::{raise, root};
pub use rows::Rows;
pub(crate) use rows::{Dense, OneGroup, Picked};
pub(crate) use ruler::{Cast, Ruler};
pub(crate) use site::{LONG, Pair, Site, outlined};
pub(crate) use spread::{Moves, Spread, moves};
pub(crate) use tile::{Scales, Tile};
pub(crate) use view::View;
