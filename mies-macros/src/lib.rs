//! The macros of `mies`, which documents and re-exports them.
