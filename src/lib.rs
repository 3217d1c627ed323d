//! Evolutionary operators as one checked line, and a mixed-integer optimiser built on them.
#![cfg_attr(not(feature = "std"), no_std)]

pub use mies_core::pareto;
pub use mies_core::{Error, ErrorKind, Result};
pub use mies_core::{RandomSource, Stream};

/// What most programs need: `use mies::prelude::*`.
pub mod prelude {
    pub use crate::{RandomSource, Stream};
}

#[doc(hidden)]
pub use mies_core::__private;
