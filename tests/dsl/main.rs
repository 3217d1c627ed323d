//! `pipeline!` and its checker.
// What the macro writes into a user's crate must pass the strictest lints there.
#![warn(clippy::pedantic)]

mod by_hand;
mod expressions;
mod late;
mod named;
mod packing;
mod pinned;
mod support;
mod table;
mod text;
