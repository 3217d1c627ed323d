//! Spaces: the derives, spaces made at run time, and sampling.

mod adaptive;
mod bounds;
#[path = "../common/mod.rs"]
mod common;
mod derive;
mod distance;
mod records;
mod resize;
mod sample;
mod saved;
mod support;
