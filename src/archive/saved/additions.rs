//! What version 2 of the stored results adds to version 1.

use mies_core::{Result, bail};
use serde::{Deserialize, Serialize};

use super::number::{SavedNumber, plain, wrapped};
use crate::archive::{Archive, Estimate, Id, Names, Samples, Timing};

#[derive(Default, PartialEq, Serialize, Deserialize)]
pub struct Additions {
    seed: Option<u64>,
    imported_seeds: Vec<(Id, u64)>,
    objective_names: Vec<String>,
    constraint_names: Vec<String>,
    warnings: Vec<String>,
    /// These have a number or NaN for each evaluation, and may end early.
    outputs: Vec<(String, Vec<SavedNumber>)>,
    ended: Vec<SavedNumber>,
    /// The means of which version 1 does not say all.
    means: Vec<(Id, SavedSamples)>,
    /// The best's id, the failures and the successes of `confirm`.
    estimate: Option<(Id, usize, SavedSamples)>,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct SavedSamples {
    n_samples: usize,
    means: Vec<SavedNumber>,
    squares: Vec<SavedNumber>,
    outputs: Vec<(String, usize, SavedNumber)>,
}

impl SavedSamples {
    fn of(samples: &Samples) -> Self {
        let outputs =
            samples.outputs.iter().map(|(name, n, x)| (name.clone(), *n, SavedNumber(*x)));
        let (means, squares) = (wrapped(&samples.means), wrapped(&samples.squares));
        Self { n_samples: samples.len, means, squares, outputs: outputs.collect() }
    }

    fn load(self, id: Id, archive: &Archive) -> Result<Samples> {
        let lens = [self.means.len(), self.squares.len()];
        if self.n_samples == 0
            || lens != [archive.stride(); 2]
            || archive.stride() == 0
            || archive.draw(id).is_none()
        {
            bail!(Input, "the mean of evaluation {id} does not fit the others");
        }
        let outputs = self.outputs.into_iter().map(|(name, n, x)| (name, n, x.0)).collect();
        let (means, squares) = (plain(&self.means), plain(&self.squares));
        Ok(Samples { len: self.n_samples, means, squares, outputs })
    }
}

impl Additions {
    pub fn of(archive: &Archive) -> Self {
        let ended = || archive.rows.iter().map(|row| f64::from(row.timing.ended));
        let n_timed = ended().rposition(|ended| !ended.is_nan()).map_or(0, |last| last + 1);
        let (outputs, pools) = (&archive.outputs, archive.noise.pools.iter());
        let pools = pools.filter(|(_, pool)| pool.squares.len() > 1 || !pool.outputs.is_empty());
        let Names([objective_names, constraint_names]) = archive.names.clone();
        Self {
            seed: archive.seed,
            imported_seeds: archive.imported_seeds.clone().into_iter().collect(),
            objective_names,
            constraint_names,
            warnings: archive.notes.clone(),
            outputs: outputs
                .names
                .iter()
                .cloned()
                .zip(outputs.columns.iter().map(|it| wrapped(it)))
                .collect(),
            ended: ended().take(n_timed).map(SavedNumber).collect(),
            means: pools.map(|(&id, pool)| (id, SavedSamples::of(pool))).collect(),
            estimate: archive
                .estimate()
                .map(|it| (it.id, it.n_failures, SavedSamples::of(&it.samples))),
        }
    }

    /// Adds them to an archive that has its rows.
    pub fn load(self, archive: &mut Archive) -> Result<()> {
        archive.set_names(Names([self.objective_names, self.constraint_names]))?;
        (archive.seed, archive.notes) = (self.seed, self.warnings);
        archive.imported_seeds.extend(self.imported_seeds);
        for (row, ended) in archive.rows.iter_mut().zip(self.ended) {
            row.timing = Timing { ended: ended.0 as f32, ..row.timing }.check()?;
        }
        for (name, column) in self.outputs {
            archive.outputs.check(&[(name.clone(), 0.0)])?;
            if column.len() > archive.rows.len() || archive.outputs.names.contains(&name) {
                bail!(Input, "the output `{name}` does not fit the evaluations");
            }
            archive.outputs.names.push(name);
            archive.outputs.columns.push(plain(&column));
        }
        for (id, saved) in self.means {
            archive.noise.pools.insert(id, saved.load(id, archive)?);
        }
        if let Some((id, n_failures, saved)) = self.estimate {
            let (samples, n_objectives) = (saved.load(id, archive)?, archive.n_objectives());
            if samples.len.checked_add(n_failures).is_none() {
                bail!(Input, "the counts of the fresh evaluations do not agree");
            }
            archive.estimate = Some(Estimate { id, n_objectives, samples, n_failures });
        }
        Ok(())
    }
}
