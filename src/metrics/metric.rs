//! What a metric sees and returns, and the built-in ones.

use std::fmt::Display;

use super::surrogate::LazySurrogate;
use crate::{Found, Result};

/// What a metric is computed from.
pub struct Snapshot<'a, G, X = ()> {
    pub(super) found: &'a Found<G>,
    pub(super) extra: &'a X,
    pub(super) model: Option<&'a LazySurrogate<G>>,
}

impl<'a, G, X> Snapshot<'a, G, X> {
    /// The run as it stood at the end of the batch.
    pub fn found(&self) -> &'a Found<G> {
        self.found
    }

    /// The tracker's extra data.
    pub fn extra(&self) -> &'a X {
        self.extra
    }
}

/// What a metric returns: `f64` or `usize`, or that in an `Option` or in a `Result` whose error is `Display`.
///
/// `None` is a missing value. `Err`, NaN and a panic are a missing value and a
/// [warning](super::MetricsTracker::warnings).
#[diagnostic::on_unimplemented(
    message = "a metric cannot return `{Self}`",
    note = "return `f64` or `usize`, or that in an `Option` or in a `Result` whose error is `Display`"
)]
pub trait MetricValue: sealed::MetricValue {}

impl MetricValue for f64 {}
impl MetricValue for usize {}
impl<V: MetricValue> MetricValue for Option<V> {}
impl<V: MetricValue, E: Display> MetricValue for Result<V, E> {}

pub(super) mod sealed {
    /// A value, none, or the message of a failure.
    pub type Measured = Result<Option<f64>, String>;

    pub trait MetricValue {
        fn measured(self) -> Measured;
    }

    impl MetricValue for f64 {
        fn measured(self) -> Measured {
            if self.is_nan() { Err("the value is NaN".into()) } else { Ok(Some(self)) }
        }
    }

    impl MetricValue for usize {
        fn measured(self) -> Measured {
            Ok(Some(self as f64))
        }
    }

    impl<V: MetricValue> MetricValue for Option<V> {
        fn measured(self) -> Measured {
            self.map_or(Ok(None), V::measured)
        }
    }

    impl<V: MetricValue, E: super::Display> MetricValue for Result<V, E> {
        fn measured(self) -> Measured {
            self.map_err(|error| error.to_string())?.measured()
        }
    }
}

/// The value of [`Found::best`]; missing while nothing is feasible.
pub fn best_y<G, X>(now: &Snapshot<'_, G, X>) -> Option<f64> {
    now.found.best().map(|best| best.value())
}

/// The worst value of the first objective among the feasible evaluations so far.
pub fn worst_y<G, X>(now: &Snapshot<'_, G, X>) -> Option<f64> {
    now.found.archive.worst()
}

/// How much worse [`best_y`] is than a known `optimum`; negative if it is better.
pub fn regret<G, X>(optimum: f64) -> impl Fn(&Snapshot<'_, G, X>) -> Option<f64> + Send {
    move |now| Some(now.found.directions().first()?.maximised(optimum - best_y(now)?) + 0.0)
}

/// [`Found::hypervolume`] for this reference point.
pub fn hypervolume<G, X>(
    reference: impl Into<Vec<f64>>,
) -> impl Fn(&Snapshot<'_, G, X>) -> Result<f64> + Send {
    let reference = reference.into();
    move |now| now.found.hypervolume(&reference)
}
