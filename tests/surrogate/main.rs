//! Filtors, surrogates and batch proposal. The built-in models need `--features surrogate`.

mod features;
mod filtors;
mod fixtures;
#[cfg(feature = "surrogate")]
mod models;
