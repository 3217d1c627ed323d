//! Programs that must not compile, and what the compiler says of them.

mod snapshots;
mod text;
mod words;
