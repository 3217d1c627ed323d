//! Spaces, operators, Pareto kernels and random streams. Depend on `mies`, which re-exports them.
#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod check;
mod error;
mod filtor;
#[doc(hidden)]
pub mod math;
pub mod pareto;
mod random;
#[doc(hidden)]
pub mod simd;
#[doc(hidden)]
pub mod space;

pub use check::Family;
pub use error::{Error, ErrorKind, Result};
pub use filtor::{Prediction, Surrogate};
pub use random::{RandomSource, Stream};
pub use space::{
    Adaptive, Class, Classes, Genome, Levels, Record, RecordBuilder, RecordValue, Space,
    SpaceBuilder,
};

/// What the macros and the crate `mies` build on. Not public: it may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::check::{Fault, Key, Listed, Node, Packing, check};
    pub use crate::error::{refill, reserve};
    pub use crate::filtor::make_finite;
    pub use crate::random::Erased;
    pub use crate::space::{
        Cursor, Domain, Field, Gene, Layout, Lens, List, Part, Raw, Role, Scale, Visitor, clamp,
        walk,
    };
    pub use crate::{math, simd, space};
}
