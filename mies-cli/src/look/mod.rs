//! The commands that read a checkpoint. None of them changes it.

mod as_json;
mod as_text;

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use mies::__cli::{Snapshot, Stored};
use mies::{Evaluation, Found};

use crate::failure::{Failure, Result};
use crate::{screen, study};

/// Raised when a key of the JSON changes its meaning or goes away.
pub const JSON_VERSION: u32 = 1;

/// How many of the latest failures `status` shows.
const N_FAILURES: usize = 3;

pub struct Look {
    path: PathBuf,
    snapshot: Snapshot,
    pub is_running: bool,
}

/// Whether a run holds the file.
fn is_running(checkpoint: &Path) -> bool {
    File::open(checkpoint)
        .is_ok_and(|file| matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock)))
}

impl Look {
    /// At a checkpoint, or at that of a study.
    pub fn at(file: Option<PathBuf>) -> Result<Self> {
        let mut file = file.unwrap_or_default();
        if file.as_os_str().is_empty() || file.is_dir() {
            file.push(if file.join("study.toml").exists() { "study.toml" } else { "study.mies" });
        } else if file.extension().is_some_and(|it| it == "csv" || it == "html") {
            return Err(Failure::mistake(format_args!(
                "`{}` is no checkpoint; to write a file, use `mies export > FILE` or `mies report -o FILE`",
                file.display()
            )));
        }
        Self::open(if file.extension().is_some_and(|it| it == "toml") {
            study::checkpoint_of(&file)?
        } else {
            file
        })
    }

    pub fn open(path: PathBuf) -> Result<Self> {
        let is_running = is_running(&path);
        Ok(Self { snapshot: Snapshot::of(&path).map_err(Failure::new)?, is_running, path })
    }

    pub fn found(&self) -> &Found<Stored> {
        &self.snapshot.found
    }

    fn has_front(&self) -> bool {
        self.snapshot.objectives.len() > 1
    }

    fn best_one(&self) -> Option<Evaluation<'_, Stored>> {
        if self.has_front() { None } else { self.found().best() }
    }

    /// The one that breaks the constraints least.
    fn nearest_miss(&self) -> Option<Evaluation<'_, Stored>> {
        let measured = self.found().evaluations().filter(|it| it.error().is_none());
        measured.min_by(|a, b| a.violation().total_cmp(&b.violation()))
    }

    fn latest_failures(&self) -> impl Iterator<Item = (u64, &str)> {
        self.found()
            .evaluations()
            .rev()
            .filter_map(|it| Some((it.id(), it.error()?)))
            .take(N_FAILURES)
    }

    pub fn status(&self, as_json: bool) -> Result<()> {
        if as_json {
            screen::print_json(&self.status_json())
        } else {
            screen::print(&self.status_text())
        }
    }

    pub fn best(&self, as_json: bool) -> Result<()> {
        match (self.best_one(), Vec::from_iter(self.found().front())) {
            (_, front) if front.is_empty() => {
                Err(Failure::about(&self.path, "no evaluation has succeeded and is feasible"))
            }
            (Some(best), _) if as_json => screen::print_json(&self.evaluation_json(&best)),
            (Some(best), _) => screen::print(&self.evaluation_text(&best)),
            (None, front) if as_json => {
                screen::print_json(&front.iter().map(|it| self.evaluation_json(it)).collect())
            }
            (None, front) => screen::print(&self.front_text(front)),
        }
    }

    pub fn export(&self) -> Result<()> {
        screen::write_with(|out| self.found().write_csv(out))
    }

    pub fn report(&self, output: Option<PathBuf>) -> Result<()> {
        let output = output.unwrap_or_else(|| self.path.with_extension("html"));
        if output == Path::new("-") {
            return screen::write_with(|out| self.found().write_html(out));
        } else if output.is_file()
            && Snapshot::of(&output).is_ok_and(|it| it.found.space().n_components() > 0)
        {
            return Err(Failure::mistake(format_args!(
                "`{}` is a checkpoint; give the report another name",
                output.display()
            )));
        }
        let mut page = Vec::new();
        self.found().write_html(&mut page)?;
        fs::write(&output, page).map_err(|error| Failure::about(&output, error))?;
        screen::print(&format!("Wrote {}", output.display()))
    }
}
