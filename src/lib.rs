//! Evolutionary operators as one checked line, and a mixed-integer optimiser built on them.
//!
//! ```
//! use mies::prelude::*;
//!
//! #[derive(Genome, Clone)]
//! struct Finch {
//!     #[mies(range = 6.0..=14.0)]
//!     beak: f64,
//!     #[mies(range = 1..=5)]
//!     clutch: u8,
//! }
//!
//! let mut flock = vec![Finch { beak: 9.0, clutch: 3 }; 100];
//! let mut vary = pipeline!(xounif >> maybe(gauss(sdev = 0.05), p = 0.5)).prime(&Finch::space())?;
//! vary.apply(&mut flock, &mut Stream::new(1))?;
//! # Ok::<(), mies::Error>(())
//! ```
//!
//! | to | see |
//! |---|---|
//! | describe an individual | [`derive(Genome)`](derive@Genome), [`Space`] |
//! | write a pipeline, and run it | [`pipeline!`], [`ops`], [`Primed`], [`Stream`] |
//! | read a pipeline from a config file | [`parse`], [`Dictionary`] |
//! | write an operator | [`Operator`] |
//! | optimise | `Optimizer`, `stop`, `Found`, `Study` |
//!
//! The manual, with a tutorial, is in the package's folder `docs`.
//!
//! # Features
//!
//! Without any, the crate is the DSL and the operators, and is `no_std` with `alloc`.
//!
//! | feature | default | adds |
//! |---|---|---|
//! | `std` | yes | conversion from `std::io::Error` |
//! | `optimizer` | yes | `Optimizer`, checkpoints, `metrics` and `batch` |
//! | `parallel` | yes | `par_minimize` and its kin, on rayon |
//! | `csv` | yes | `write_csv` and `read_csv` |
//! | `report` | yes | `write_html` |
//! | `progress` | yes | the observer `Progress` |
//! | `tracing` | | the observer `Tracing` |
//! | `serde` | | saving `Stream`, `Record`, `Adaptive` and `Found` |
//! | `surrogate` | | a Gaussian process and a random forest |
//! | `mpi` | | evaluation on a cluster; it needs an MPI library and libclang |
#![cfg_attr(not(feature = "std"), no_std)]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "optimizer")]
pub mod batch;
#[cfg(feature = "optimizer")]
pub mod metrics;
mod parse;
mod pipeline;
#[cfg(feature = "optimizer")]
pub mod stop;
pub mod surrogate;

#[cfg(feature = "optimizer")]
mod archive;
#[cfg(feature = "optimizer")]
mod checkpoint;
#[cfg(feature = "optimizer")]
mod codec;
#[cfg(feature = "optimizer")]
mod insight;
#[cfg(feature = "optimizer")]
mod optimizer;
#[cfg(feature = "optimizer")]
mod readable;
#[cfg(feature = "optimizer")]
mod search;
#[cfg(feature = "optimizer")]
mod sort;
#[cfg(feature = "optimizer")]
mod store;
#[cfg(feature = "optimizer")]
mod strategy;

#[cfg(all(feature = "report", not(target_family = "wasm")))]
#[doc(hidden)]
#[path = "cli.rs"]
#[allow(missing_docs)]
pub mod __cli;
#[cfg(feature = "mpi")]
mod cluster;
#[cfg(feature = "csv")]
mod csv;
#[cfg(all(feature = "report", not(target_family = "wasm")))]
mod report;
mod watch;

#[cfg(feature = "csv")]
pub use crate::csv::ReadCsv;
pub use crate::parse::{Dictionary, Parsed, parse};
#[cfg(feature = "optimizer")]
#[doc(no_inline)]
pub use crate::stop::StopReason;
#[cfg(all(feature = "progress", not(target_family = "wasm")))]
pub use crate::watch::Progress;
#[cfg(feature = "tracing")]
pub use crate::watch::Tracing;
#[cfg(feature = "optimizer")]
pub use crate::{
    archive::{Direction, Estimate, Evaluation, Found},
    insight::Spread,
    optimizer::{
        Constrained, Numbers, Observer, Optimizer, Outcome, Study, Trial, TrialInfo, Verdict,
        WithOutputs, constrained, with_outputs,
    },
    search::Strategy,
    stop::Stop,
};
pub use mies_core::{
    Adaptive, Allowed, Arity, Boxed, Class, Classes, Declare, DiscreteMutator, Entry, Error,
    ErrorKind, Family, Filtor, Fitness, Genome, Levels, Mutator, NumericMutator, Operator,
    PairRecombinator, ParamValue, Parameter, Pipeline, Pool, Prime, Primed, RandomSource,
    Recombinator, Record, RecordBuilder, RecordValue, Result, Run, Scalor, Selector, Settable,
    Space, SpaceBuilder, Stage, Stream, Takes, kind, ops, pareto,
};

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
    #[doc(hidden)]
    pub use crate::__private::{WarnsOfMutate as _, WarnsOfVariation as _};
    #[cfg(all(feature = "progress", not(target_family = "wasm")))]
    #[doc(no_inline)]
    pub use crate::Progress;
    #[cfg(feature = "csv")]
    #[doc(no_inline)]
    pub use crate::ReadCsv;
    #[doc(no_inline)]
    pub use crate::{
        Adaptive, Arity, Boxed, Classes, Declare, DiscreteMutator, Filtor, Genome, Levels, Mutator,
        NumericMutator, Operator, PairRecombinator, Pool, Prime, Primed, RandomSource,
        Recombinator, Record, Scalor, Selector, Space, Stream, kind, pipeline,
        surrogate::{Prediction, Surrogate},
    };
    #[cfg(feature = "optimizer")]
    #[doc(no_inline)]
    pub use crate::{
        Constrained,
        Direction::{Max, Min},
        Found, Observer, Optimizer, StopReason, Strategy,
        batch::{Acquisition, BatchProposer},
        constrained,
        metrics::{self, MetricsTracker},
        stop, with_outputs,
    };
}

#[doc(hidden)]
pub use {mies_core::__private, mies_macros::pipeline as __pipeline};

/// The manual's pages, so that their examples run as tests.
#[cfg(doctest)]
mod manual {
    #[cfg(feature = "optimizer")]
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[cfg(feature = "mpi")]
    #[doc = include_str!("../docs/cluster.md")]
    mod cluster {}
    #[cfg(all(feature = "csv", feature = "progress", feature = "report"))]
    #[doc = include_str!("../docs/watching.md")]
    mod watching {}
    #[cfg(feature = "optimizer")]
    #[doc = include_str!("../docs/optimizer.md")]
    mod optimizer {}
    #[cfg(feature = "optimizer")]
    #[doc = include_str!("../docs/checkpoint.md")]
    mod checkpoint {}
    #[cfg(feature = "optimizer")]
    #[doc = include_str!("../docs/results.md")]
    mod results {}
    #[cfg(feature = "csv")]
    #[doc = include_str!("../docs/csv.md")]
    mod csv {}
    #[cfg(feature = "optimizer")]
    #[doc = include_str!("../docs/miesmuschel.md")]
    mod miesmuschel {}
    #[cfg(feature = "parallel")]
    #[doc = include_str!("../docs/tutorial.md")]
    mod tutorial {}
    #[doc = include_str!("../docs/dsl.md")]
    mod dsl {}
    #[doc = include_str!("../docs/text.md")]
    mod text {}
    #[doc = include_str!("../docs/operators.md")]
    mod operators {}
    #[doc = include_str!("../docs/selection.md")]
    mod selection {}
    #[cfg(feature = "serde")]
    #[doc = include_str!("../docs/simulations.md")]
    mod simulations {}
    #[doc = include_str!("../docs/shapes.md")]
    mod shapes {}
    #[doc = include_str!("../docs/spaces.md")]
    mod spaces {}
    #[cfg(feature = "optimizer")]
    #[doc = include_str!("../docs/structures.md")]
    mod structures {}
    #[cfg(feature = "optimizer")]
    #[doc = include_str!("../docs/strategies.md")]
    mod strategies {}
    #[cfg(all(feature = "optimizer", feature = "surrogate"))]
    #[doc = include_str!("../docs/surrogates.md")]
    mod surrogates {}
    #[doc = include_str!("../docs/platforms.md")]
    mod platforms {}
}

// rustc prints a type by its bare name only where it is not hidden, and errors name these.
#[cfg_attr(doc, doc(hidden))]
pub use mies_core::__private::marks as __marks;

/// The same for a trait, which rustdoc would list if it stood among those.
#[cfg(not(doc))]
pub mod __traits {
    pub use mies_core::__private::space::Part;
}
