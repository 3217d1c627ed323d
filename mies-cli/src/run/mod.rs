//! `mies run`.

mod cluster;
mod workers;

use std::path::{Path, PathBuf};

use mies::{ErrorKind, Estimate, Found, Progress, Record, StopReason};

use crate::failure::{Failure, Result};
use crate::look::{Look, is_running};
use crate::program::Program;
use crate::{screen, signals::Halt, study::Study};

pub fn run(path: &Path, as_json: bool) -> Result<()> {
    let (study, halt) = (Study::read(path)?, Halt::on_signals()?);
    if cluster::is_first_rank() {
        vet_checkpoint(&study, path)?;
    }
    let Study { search, program, checkpoint, workers, confirm, .. } = study;
    let search = search.observe(Progress::new());
    let explain = |error| explained(error, path, &checkpoint);
    let mut found = match cluster::is_launched() {
        true => cluster::run(search, &program, &halt)?.map_err(explain)?,
        false => workers::run(search.start().map_err(explain)?, &program, workers, &halt)?
            .map_err(explain)?,
    };
    let estimate = confirm
        .filter(|_| found.best().is_some())
        .map(|n| confirmed(&mut found, n, &program, &halt));
    if let Some(code) = halt.exit_code() {
        let (n, path) = (found.n_evals(), path.display());
        return Err(Failure {
            code,
            message: format!("Interrupted, with {n} evaluations saved. To go on: mies run {path}"),
        });
    }
    Look::open(checkpoint)?
        .with_estimate(estimate.clone().and_then(mies::Result::ok))
        .status(as_json)?;
    estimate.transpose()?;
    match (found.reason(), found.front().next()) {
        (Some(reason @ StopReason::FailuresInARow), _) => Err(Failure::new(reason)),
        (_, None) => Err(Failure::new("no evaluation has succeeded and is feasible")),
        _ => Ok(()),
    }
}

fn confirmed(
    found: &mut Found<Record>,
    n: usize,
    program: &Program,
    halt: &Halt,
) -> mies::Result<Estimate> {
    if !halt.is_called() {
        screen::note(&format!("Running the best {n} more times."));
    }
    found.confirm(n, |record, trial| {
        let outcome = (!halt.is_called()).then(|| program.evaluate(record, trial, halt).ok());
        outcome.flatten().unwrap_or(Err("the program did not run".into()))
    })
}

/// Looks for what the library lets pass in an earlier checkpoint. It explains the rest itself.
fn vet_checkpoint(study: &Study, path: &Path) -> Result<()> {
    let (checkpoint, wanted) = (&study.checkpoint, &study.program.wanted);
    let Some(look) = Look::open(checkpoint.clone()).ok().filter(|_| !is_running(checkpoint)) else {
        return Ok(());
    };
    let found = look.found();
    let saved = Vec::from_iter(found.objective_names().iter().chain(found.constraint_names()));
    if found.n_evals() > 0 && found.n_failures() == found.n_evals() && has_ended_badly(found, study)
    {
        // Whoever runs it again has mended the program, and those failures say nothing of the parameters.
        let aside = free_name(checkpoint, "failed-", 1);
        std::fs::rename(checkpoint, &aside).map_err(|error| Failure::about(checkpoint, error))?;
        screen::note(&format!(
            "Starting anew, since all earlier evaluations failed. They are now in {}.",
            aside.display()
        ));
    } else if found.n_evals() > 0 && !saved.iter().copied().eq(wanted.names()) {
        let (checkpoint, path) = (checkpoint.display(), path.display());
        return Err(Failure::mistake(format_args!(
            "`{checkpoint}` has results for {saved:?}, which are not the objectives and constraints of `{path}`, in their \
             order; for other ones, name another `checkpoint`"
        )));
    }
    Ok(())
}

fn has_ended_badly<G>(found: &Found<G>, study: &Study) -> bool {
    found.n_evals() >= study.max_initial_failures || found.reason().is_some()
}

/// As in `study-2.mies`.
fn free_name(checkpoint: &Path, word: &str, first: usize) -> PathBuf {
    let stem = checkpoint.file_stem().unwrap_or_default().to_string_lossy();
    let mut names = (first..).map(|n| checkpoint.with_file_name(format!("{stem}-{word}{n}.mies")));
    names.find(|name| !name.exists()).expect("there is no end to them")
}

/// Adds how to go on after a change.
fn explained(error: mies::Error, study: &Path, checkpoint: &Path) -> Failure {
    let message = error.to_string();
    if let Some((cause, _)) = message.rsplit_once("; if it is mended, delete the checkpoint") {
        // The next run sets it aside.
        return Failure::new(cause);
    } else if error.kind() != ErrorKind::Checkpoint || !message.contains("it is from another") {
        return error.into();
    }
    let cause = message.split("; to take over").next().unwrap_or_default();
    let [old, new] = [checkpoint, &free_name(checkpoint, "", 2)].map(|path| {
        path.strip_prefix(study.parent().unwrap_or(path)).unwrap_or(path).display().to_string()
    });
    Failure::mistake(format_args!(
        "{cause}\nTo go on from its results, put these lines at the top of {}:\n\n    continue_from = {old:?}\n    \
         checkpoint = {new:?}\n\nFor a new parameter, add what it was in those results: assume = {{ name = value }}",
        study.display()
    ))
}
