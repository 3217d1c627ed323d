//! `mies run` and `mies confirm`.

mod cluster;
mod earlier;
mod workers;

use std::path::Path;

use mies::{__cli::counted, Found, Progress, StopReason};
use serde_json::json;

use crate::failure::{Failure, Result};
use crate::look::{JSON_VERSION, Look};
use crate::program::Unfinished;
use crate::{screen, signals::Halt, study::Study};

pub fn run(path: &Path, as_json: bool) -> Result<()> {
    let (study, halt) = (Study::read(path)?, Halt::on_signals()?);
    let n_workers = cluster::n_ranks().map_or(study.workers, |n| n - 1);
    // Crashes come in before slow successes do, and the more of them the more workers there are.
    let patience = study.max_initial_failures.unwrap_or(7 + 3 * n_workers);
    if cluster::is_first_rank() {
        earlier::prepare(&study, patience)?;
    }
    let Study { search, program, checkpoint, .. } = study;
    let search = search.max_initial_failures(patience).observe(Progress::new());
    let explain = |error| earlier::explained(error, path, &checkpoint);
    let found = match cluster::n_ranks() {
        Some(_) => cluster::run(search, &program, &halt)?,
        None => workers::run(search.start().map_err(explain)?, &program, n_workers, &halt)?,
    };
    let found = found.map_err(explain)?;
    if let Some(code) = halt.exit_code() {
        let (saved, path) = (counted(found.n_evals() as u64, "evaluation"), path.display());
        let message = format!("Interrupted, with {saved} saved. To go on: mies run {path}");
        return Err(Failure { code, message });
    }
    Look::open(checkpoint)?.status(as_json)?;
    match (found.reason(), found.front().next()) {
        (Some(reason @ StopReason::FailuresInARow), _) => {
            Err(Failure::new(format_args!("{reason}; to go on, raise `failures_in_a_row`")))
        }
        (_, None) => Err(Failure::new("no evaluation has succeeded and is feasible")),
        _ => Ok(()),
    }
}

pub fn confirm(path: &Path, n_runs: usize, as_json: bool) -> Result<()> {
    let (Study { space, program, checkpoint, .. }, halt) =
        (Study::read(path)?, Halt::on_signals()?);
    let [objective] = &program.wanted.objectives[..] else {
        return Err(Failure::mistake(
            "`confirm` runs the best again, and several objectives have none",
        ));
    };
    let mut found = Found::from_checkpoint(&space, &checkpoint)?;
    earlier::require_names(&found, &checkpoint, &program.wanted)?;
    let estimate = found.confirm(n_runs, |record, trial| {
        match (!halt.is_called()).then(|| program.evaluate(record, trial, &halt)) {
            Some(Ok(outcome)) => outcome,
            Some(Err(Unfinished::CannotStart(why))) => Err(why),
            _ => Err("it was interrupted".into()),
        }
    });
    if let Some(code) = halt.exit_code() {
        return Err(Failure { code, message: "Interrupted.".into() });
    }
    let (estimate, id) = (estimate?, found.best().map(|best| best.id()));
    let (n_samples, n_failures) = (estimate.n_samples(), estimate.n_failures());
    if as_json {
        return screen::print_json(&json!({
            "version": JSON_VERSION,
            "id": id,
            "mean": estimate.mean(),
            "standard_error": estimate.standard_error(),
            "constraints": estimate.constraints(),
            "samples": n_samples,
            "failures": n_failures,
        }));
    }
    let names = program.wanted.constraints.iter().zip(estimate.constraints());
    let broken = names
        .filter(|(_, mean)| **mean > 0.0)
        .map(|(name, _)| format!("\nWarning: on average it breaks `{name}`."));
    screen::print(&format!(
        "{objective}  {estimate} (mean and standard error of {n_samples} fresh runs; {n_failures} failed){}",
        String::from_iter(broken)
    ))
}
