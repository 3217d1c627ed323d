//! A run as events of the tracing crate.

use std::ops::ControlFlow;

use tracing::{debug, field, info, trace, warn};

use crate::archive::{Archive, Finding};
use crate::{Evaluation, Found, Observer};

/// An [`Observer`] that emits [tracing](https://docs.rs/tracing) events with the target `mies`.
///
/// | level | message | fields |
/// |---|---|---|
/// | info | `run started` | `n_evals`, which is above 0 on a resume, and `n_components` |
/// | trace | `evaluated` | `id`, `values`, `feasible`, `seconds` |
/// | warn | `evaluation failed` | `id`, `error`, `seconds` |
/// | info | `new best` | `id`, `value`, `n_evals`; with one objective only |
/// | debug | `generation ended` | `generation`, `n_evals`, `n_failures`, `best` |
/// | info | `run ended` | `reason`, `n_evals`, `n_failures`, `best`, `seconds` |
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Tracing;

impl Tracing {
    /// An observer whose events go to the current subscriber.
    pub fn new() -> Self {
        Self
    }
}

impl<G> Observer<G> for Tracing {
    fn on_start(&mut self, found: &Found<G>) {
        on_start(&found.archive);
    }

    fn on_evaluation(&mut self, new: Evaluation<'_, G>, found: &Found<G>) -> ControlFlow<()> {
        on_evaluation(new.finding, &found.archive);
        ControlFlow::Continue(())
    }

    fn on_generation(&mut self, found: &Found<G>) -> ControlFlow<()> {
        on_generation(&found.archive);
        ControlFlow::Continue(())
    }

    fn on_finish(&mut self, found: &Found<G>) {
        on_finish(&found.archive);
    }
}

fn on_start(archive: &Archive) {
    let n_components = archive.space().n_components();
    info!(target: "mies", n_evals = archive.n_evals(), n_components, "run started");
}

fn on_evaluation(new: Finding<'_>, archive: &Archive) {
    let (id, seconds) = (new.id(), new.seconds());
    if let Some(error) = new.error() {
        warn!(target: "mies", id, error, seconds, "evaluation failed");
        return;
    }
    let (values, feasible) = (new.values(), new.is_feasible());
    trace!(target: "mies", id, ?values, feasible, seconds, "evaluated");
    if values.len() == 1 && archive.best().is_some_and(|best| best.id() == id) {
        info!(target: "mies", id, value = new.value(), n_evals = archive.n_evals(), "new best");
    }
}

fn on_generation(archive: &Archive) {
    debug!(
        target: "mies",
        generation = archive.n_generations().saturating_sub(1),
        n_evals = archive.n_evals(),
        n_failures = archive.n_failures(),
        best = archive.best().map(|best| best.value()),
        "generation ended"
    );
}

fn on_finish(archive: &Archive) {
    info!(
        target: "mies",
        reason = archive.reason.map(field::display),
        n_evals = archive.n_evals(),
        n_failures = archive.n_failures(),
        best = archive.best().map(|best| best.value()),
        seconds = archive.elapsed.as_secs_f64(),
        "run ended"
    );
}
