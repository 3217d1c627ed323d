//! Spaces, operators, Pareto kernels and random streams. Depend on `mies`, which re-exports them.
#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

// Constants have no `for`.
macro_rules! each {
    ($i:ident in $from:literal..$to:expr => $body:expr) => {{
        let (mut $i, end) = ($from, $to);
        while $i < end {
            $body;
            $i += 1;
        }
    }};
}

mod check;
mod dsl;
mod error;
mod filtor;
mod fitness;
#[doc(hidden)]
pub mod math;
mod message;
mod mutator;
mod numeric;
pub mod ops;
mod own;
mod param;
pub mod pareto;
mod random;
mod recombinator;
mod run;
mod scalor;
mod selector;
#[doc(hidden)]
pub mod simd;
#[doc(hidden)]
pub mod space;
mod stage;
mod text;
mod vary;
#[cfg(feature = "serde")]
mod version;
mod wrapper;

pub use check::{Family, marks::Takes};
pub use dsl::Pipeline;
pub use error::{Error, ErrorKind, Result};
pub use filtor::{Prediction, Surrogate};
pub use fitness::Fitness;
pub use own::{
    Declare, DiscreteMutator, Filtor, Mutator, NumericMutator, Operator, PairRecombinator,
    Recombinator, Scalor, Selector, kind,
};
pub use param::{Allowed, ParamValue, Parameter, Settable};
pub use random::{RandomSource, Stream};
pub use run::{Pool, Prime, Primed, Run};
pub use space::{
    Adaptive, Class, Classes, Genome, Levels, Record, RecordBuilder, RecordValue, Space,
    SpaceBuilder,
};
pub use stage::{Arity, Stage};
pub use text::Entry;
pub use wrapper::Boxed;

/// What the macros and the crate `mies` build on. Not public: it may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::check::{Checked, Key, ListLength, Node, marks, n_leaves};
    pub use crate::dsl::{
        Bare, Initializer, Rescale, ToStage, WarnsOfMutate, WarnsOfVariation, call, call_for_real,
    };
    pub use crate::error::{refill, reserve};
    pub use crate::filtor::make_finite;
    pub use crate::fitness::{MAX_OBJECTIVES, Number, Settled};
    pub use crate::numeric::{Fixed, With, computed, computed_with};
    pub use crate::own::{Fields, check_picks, into_stage};
    pub use crate::pareto::{
        dominance::{Dominance, Relation},
        points::Points,
    };
    pub use crate::random::Erased;
    pub use crate::run::Request;
    pub use crate::stage::{Alias, Binder, Target};
    pub use crate::text::{Interpreted, Words};
    pub use crate::vary::{Groups, Known, Rows};
    #[cfg(feature = "serde")]
    pub use crate::version::Version;
    pub use crate::{__named as named, Class, Family, Run, Stage, space::Shape};
    pub use crate::{math, simd, space};
}
