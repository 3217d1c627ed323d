//! What the evaluations say beyond the best: which components matter, how closely they are pinned
//! down, and which members of a front to look at.

mod choice;
mod importance;
mod ranges;

pub use ranges::Spread;
#[cfg(all(feature = "report", not(target_family = "wasm")))]
pub(crate) use {choice::representatives, importance::importance, ranges::ranges};
