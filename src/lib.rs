//! Evolutionary operators as one checked line, and a mixed-integer optimiser built on them.
#![cfg_attr(not(feature = "std"), no_std)]

#[cfg(feature = "optimizer")]
pub mod metrics;
mod pipeline;
#[cfg(feature = "optimizer")]
pub mod stop;
pub mod surrogate;

#[cfg(feature = "optimizer")]
mod archive;
#[cfg(feature = "optimizer")]
mod checkpoint;
#[cfg(feature = "optimizer")]
mod optimizer;
#[cfg(feature = "optimizer")]
mod readable;
#[cfg(feature = "optimizer")]
mod strategy;

#[cfg(feature = "mpi")]
mod cluster;
#[cfg(feature = "csv")]
mod csv;
#[cfg(all(feature = "report", not(target_os = "unknown")))]
mod report;
mod watch;

#[cfg(feature = "csv")]
pub use crate::csv::ReadCsv;
#[cfg(feature = "progress")]
pub use crate::watch::Progress;
#[cfg(feature = "tracing")]
pub use crate::watch::Tracing;
#[cfg(feature = "optimizer")]
pub use crate::{
    archive::{Direction, Evaluation, Found},
    optimizer::{
        Constrained, Numbers, Observer, Optimizer, Outcome, Study, Trial, TrialInfo, constrained,
    },
    stop::{Stop, StopReason},
    strategy::Strategy,
};
pub use mies_core::Pipeline;
pub use mies_core::{
    Adaptive, Genome, Levels, Record, RecordBuilder, RecordValue, Space, SpaceBuilder,
};
pub use mies_core::{
    Allowed, Arity, Boxed, Class, Classes, Family, ParamValue, Parameter, Prime, Primed, Run,
    Settable, Stage,
};
pub use mies_core::{
    Declare, DiscreteMutator, Mutator, NumericMutator, Operator, PairRecombinator, Recombinator,
};
pub use mies_core::{Error, ErrorKind, Result};
pub use mies_core::{Filtor, Fitness, Pool, Scalor, Selector};
pub use mies_core::{RandomSource, Stream};
pub use mies_core::{kind, ops, pareto};

/// ```
/// use mies::prelude::*;
///
/// #[derive(Levels, Clone, Copy)]
/// enum Solver { Euler, Heun }
///
/// #[derive(Genome, Clone)]
/// struct Params {
///     #[mies(range = 1e-4..=1.0, log)]
///     rate: f64,
///     solver: Solver,
///     #[mies(range = 1..=64, when = |p| matches!(p.solver, Solver::Heun))]
///     steps: u32,
/// }
///
/// let params = Params::space().sample(&mut Stream::new(1))?;
/// assert!((1..=64).contains(&params.steps));
/// # Ok::<(), mies::Error>(())
/// ```
pub use mies_macros::Genome;
pub use mies_macros::Levels;

/// What most programs need: `use mies::prelude::*`.
pub mod prelude {
    #[cfg(feature = "progress")]
    pub use crate::Progress;
    #[cfg(feature = "csv")]
    pub use crate::ReadCsv;
    #[cfg(feature = "optimizer")]
    pub use crate::metrics::{self, MetricsTracker};
    pub use crate::surrogate::{Prediction, Surrogate};
    pub use crate::{Adaptive, Genome, Levels, Record, Space};
    pub use crate::{Arity, Boxed, Classes, Prime, Primed, kind};
    pub use crate::{
        Declare, DiscreteMutator, Mutator, NumericMutator, Operator, PairRecombinator, Recombinator,
    };
    #[cfg(feature = "optimizer")]
    pub use crate::{
        Direction::{Max, Min},
        Found, Observer, Optimizer, StopReason, Strategy, constrained, stop,
    };
    pub use crate::{Filtor, Pool, Scalor, Selector};
    pub use crate::{RandomSource, Stream, pipeline};
}

#[doc(hidden)]
pub use {mies_core::__private, mies_macros::pipeline as __pipeline};

/// The manual's pages, so that their examples run as tests.
#[cfg(doctest)]
mod manual {
    #[cfg(feature = "csv")]
    #[doc = include_str!("../docs/csv.md")]
    mod csv {}
    #[doc = include_str!("../docs/operators.md")]
    mod operators {}
    #[doc = include_str!("../docs/spaces.md")]
    mod spaces {}
    #[doc = include_str!("../docs/platforms.md")]
    mod platforms {}
}

// rustc prints a type by its bare name only where it is not hidden, and errors name these.
#[cfg_attr(doc, doc(hidden))]
#[allow(missing_docs)]
pub use mies_core::__private::marks as __marks;
