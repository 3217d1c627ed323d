//! `pipeline!` and its checker.
// What the macro writes into a user's crate must pass the strictest lints there.
#![warn(clippy::pedantic)]

mod expressions;
mod late;
mod named;
mod packing;
mod pinned;
mod support;
mod table;

// A proc-macro crate exports nothing but macros, so its table is compiled in from the source.
#[allow(dead_code, clippy::pedantic)]
#[path = "../../mies-macros/src/pipeline"]
mod macros {
    pub mod schema;
    pub mod table;
}
