//! Taking over the results in a checkpoint whose space has since changed.

mod translation;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use mies_core::{RecordValue, Result, bail, space::listing};
use translation::{Assumption, Translation};

use super::{Optimizer, settings::Settings};
use crate::archive::Archive;
use crate::checkpoint::{about, require_storable};
use crate::store::active_values;

/// What `continue_from` and `assume` were given.
#[derive(Default)]
pub(crate) struct Continuation {
    paths: Vec<PathBuf>,
    assumptions: Vec<Assumption>,
}

impl<G> Optimizer<'_, G> {
    /// Imports the results in another run's checkpoint, whose space may differ from this one. The
    /// file is only read, and its space need not be in the code.
    ///
    /// Components and levels are matched by name. An evaluation that lies outside this space is passed
    /// over, and the [`warnings`](crate::Found::warnings) say how many were and why. A new component needs
    /// [`assume`](Self::assume). Keep the call and the file for as long as you resume this run.
    ///
    /// ```no_run
    /// use mies::prelude::*;
    ///
    /// let wider = Space::builder().real("growth", 0.0..=2.0).int("lag", 0..=5).build()?;
    /// let optimizer = Optimizer::new(wider).continue_from("march.mies").assume("lag", 0);
    /// # Ok::<(), mies::Error>(())
    /// ```
    pub fn continue_from(mut self, path: impl Into<PathBuf>) -> Self {
        self.settings.continuation.paths.push(path.into());
        self
    }

    /// Says what a component was in the evaluations of [`continue_from`](Self::continue_from) that
    /// did not have it: a number, a truth value, a level's name, the text of an opaque field, or
    /// a slice: `&[2, 0, 1][..]` for a permutation, and one of `bool`s for a subset. The
    /// name of an array stands for all its components.
    pub fn assume<'v>(mut self, name: &str, value: impl Into<RecordValue<'v>>) -> Self {
        self.settings.continuation.assumptions.push(Assumption::new(name, value.into()));
        self
    }
}

impl Settings<'_> {
    /// Adds the earlier results to the imports, and gives the warnings. `counts` holds the numbers of
    /// objectives and constraints, where the objective's type tells them.
    pub(super) fn take_over_results(
        &mut self,
        archive: &mut Archive,
        counts: [Option<usize>; 2],
    ) -> Result<Vec<String>> {
        let Continuation { paths, mut assumptions } = std::mem::take(&mut self.continuation);
        let mut warnings = Vec::new();
        for path in &paths {
            require_storable(self.space.layout())?;
            self.require_other_file(path)?;
            let (earlier, _) = crate::checkpoint::read_any(path)?;
            let mut take_over = || {
                self.require_same_objectives(&earlier.archive, archive, counts)?;
                let mut translation =
                    Translation::new(&earlier.store, self.space.layout(), &mut assumptions)?;
                let mut known = HashMap::<_, Vec<_>>::new();
                for (place, answer) in self.answers.iter().enumerate() {
                    known
                        .entry(active_values(&*self.imports, place))
                        .or_default()
                        .push(answer.measured.clone());
                }
                for result in earlier.archive.draws() {
                    if !translation.add(result.place(), &mut *self.imports)? {
                        continue;
                    }
                    // What the earlier run imported, this one may have from the same source.
                    let (place, answer) = (self.answers.len(), result.answer().owned());
                    if result.is_imported()
                        && let Some(same) = known.get_mut(&active_values(&*self.imports, place))
                        && let Some(at) = same.iter().position(|it| *it == answer.measured)
                    {
                        same.swap_remove(at);
                        self.imports.truncate(place);
                    } else {
                        self.answers.push(answer);
                    }
                }
                let mut losses = translation.losses();
                let names =
                    [earlier.archive.names(), archive.names()].map(|names| names.0.concat());
                if !names[0].is_empty() && !names[0].iter().all(|name| names[1].contains(name)) {
                    let [old, new] = names.map(listing);
                    losses.push(format!("took the values of {old} for those of {new}"));
                }
                Ok::<_, mies_core::Error>(losses)
            };
            let losses = take_over().map_err(|error| about(path, error))?;
            warnings.extend(losses.iter().map(|loss| format!("from `{}`, {loss}", path.display())));
        }
        match assumptions.iter().find(|assumption| !assumption.is_used) {
            Some(_) if paths.is_empty() => bail!(Setup, "`assume` goes with `continue_from`"),
            Some(Assumption { name, .. }) => bail!(
                Setup,
                "`assume` is for a component that the space has and the checkpoint lacks, which `{name}` is not"
            ),
            None => Ok(warnings),
        }
    }

    fn require_other_file(&self, path: &Path) -> Result<()> {
        let own = self.checkpoint.as_ref().and_then(|location| location.path.canonicalize().ok());
        if own.is_some() && own == path.canonicalize().ok() {
            let path = path.display();
            bail!(
                Setup,
                "`continue_from` leaves `{path}` as it is; give `checkpoint` another file"
            );
        }
        Ok(())
    }

    /// Also gives the archive the earlier names, if it has none.
    fn require_same_objectives(
        &self,
        earlier: &Archive,
        archive: &mut Archive,
        counts: [Option<usize>; 2],
    ) -> Result<()> {
        if earlier.n_objectives() == 0 {
            return Ok(());
        }
        let theirs = [earlier.n_objectives(), earlier.n_constraints()];
        let imported = self.answers.iter().find_map(|answer| answer.counts());
        for (kind, noun) in ["objective", "constraint"].into_iter().enumerate() {
            let ours = counts[kind].or(imported.map(|counts| counts[kind]));
            if let Some(ours) = ours.filter(|&ours| ours != theirs[kind]) {
                let theirs = crate::readable::counted(theirs[kind] as u64, noun);
                bail!(Checkpoint, "its results have {theirs}, and those of this run {ours}");
            }
        }
        archive.check_counts(theirs.map(Some))?;
        let [theirs, ours] = [earlier, archive].map(Archive::directions_text);
        if theirs != ours {
            bail!(Checkpoint, "its `directions` are {theirs}, and those of this run {ours}");
        }
        let mut names = archive.names().clone();
        names.inherit(earlier.names())?;
        archive.set_names(names)
    }
}
