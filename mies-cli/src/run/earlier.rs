//! What a run does about the checkpoints of earlier ones.

use std::path::{Path, PathBuf};

use mies::{__cli::REMEDY, Found};
use mies_syntax::quoted;

use crate::failure::{Failure, Result};
use crate::look::Look;
use crate::{program::Wanted, screen, study::Study};

/// Sets aside a checkpoint that has only failures, and refuses results that are of other objectives.
/// Any other fault is the library's to explain.
pub fn prepare(study: &Study, patience: usize) -> Result<()> {
    let (checkpoint, wanted) = (&study.checkpoint, &study.program.wanted);
    for source in &study.continued {
        require_names(Look::open(source.clone())?.found(), source, wanted)?;
    }
    let Some(look) = Look::open(checkpoint.clone()).ok().filter(|look| !look.is_running) else {
        return Ok(());
    };
    let found = look.found();
    let has_ended = found.n_evals() >= patience || found.n_evals() > 0 && found.reason().is_some();
    if !has_ended || found.n_failures() < found.n_evals() {
        return require_names(found, checkpoint, wanted);
    }
    // Whoever runs it again has mended the program, and those failures say nothing of the parameters.
    let aside = free_name(checkpoint, "failed-", 1);
    std::fs::rename(checkpoint, &aside).map_err(|error| Failure::about(checkpoint, error))?;
    let aside = aside.display();
    screen::note(&format!(
        "Starting anew, since all earlier evaluations failed. They are now in {aside}."
    ));
    Ok(())
}

/// In the library a name is a label. Here it says which of the program's numbers is meant.
pub fn require_names<G>(found: &Found<G>, checkpoint: &Path, wanted: &Wanted) -> Result<()> {
    let saved = [found.objective_names(), found.constraint_names()];
    let has_results = found.evaluations().any(|it| it.error().is_none());
    if !has_results || saved[0].is_empty() || saved == [&wanted.objectives, &wanted.constraints] {
        return Ok(());
    }
    let (checkpoint, saved, wanted) =
        (checkpoint.display(), quoted(saved.concat()), quoted(wanted.names()));
    Err(Failure::mistake(format_args!(
        "`{checkpoint}` has results for {saved}, but the study asks for {wanted}; name another `checkpoint`. If the program \
         printed those too, keep them with `mies export {checkpoint} > old.csv` and `earlier = \"old.csv\"`"
    )))
}

/// As in `study-2.mies`.
fn free_name(checkpoint: &Path, word: &str, first: usize) -> PathBuf {
    let stem = checkpoint.file_stem().unwrap_or_default().to_string_lossy();
    let mut names = (first..).map(|n| checkpoint.with_file_name(format!("{stem}-{word}{n}.mies")));
    names.find(|name| !name.exists()).expect("there is no end to them")
}

/// Puts a study's way to go on in place of the library's.
pub fn explained(error: mies::Error, study: &Path, checkpoint: &Path) -> Failure {
    let failure = Failure::from(error);
    if let Some((cause, _)) =
        failure.message.rsplit_once("; if it is mended, delete the checkpoint")
    {
        return Failure { message: cause.into(), ..failure };
    }
    let [old, new] = [checkpoint, &free_name(checkpoint, "", 2)].map(|path| {
        path.strip_prefix(study.parent().unwrap_or(path)).unwrap_or(path).display().to_string()
    });
    let message = match failure.message.strip_suffix(REMEDY) {
        Some(cause) => format!(
            "{cause}\nTo go on from its results, put these lines at the top of {}, in place of any `continue_from`, \
             `checkpoint` and `assume`:\n\n    continue_from = {old:?}\n    checkpoint = {new:?}\n\nThe stop rule then counts \
             anew. For a new parameter, add what it was in those results: assume = {{ name = value }}",
            study.display()
        ),
        None if failure.message.contains("`directions`") => format!(
            "{}; to turn an objective round, write `checkpoint = {new:?}`, and bring results in with `mies export` and `earlier`",
            failure.message
        ),
        None => return failure,
    };
    Failure { code: 2, message }
}
