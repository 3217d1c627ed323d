//! What `target` and `stagnation` look at, from generation to generation.

use std::{fmt, sync::Arc};

use mies_core::{Result, bail};

use super::volume::Volume;
use crate::archive::{Archive, Finding};

/// A shortfall that falls by this share has improved, whatever the tolerance.
const RACING: f64 = 0.01;

#[derive(Clone, Debug, Default)]
pub(crate) struct Gauge {
    pub quantity: Quantity,
    /// The best reading that counted, and the same for the population's shortfall.
    record: Option<Reading>,
    crowd_record: Option<Reading>,
    /// The generations from the later of those to the last reading.
    pub age: usize,
    /// The generation of the last reading.
    read_in: usize,
}

type Summary = dyn Fn(&[&[f64]]) -> f64 + Send + Sync;

#[derive(Clone, Default)]
pub(crate) enum Quantity {
    #[default]
    Best,
    Hypervolume(Volume),
    Aggregate(Arc<Summary>),
}

impl fmt::Debug for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Best => f.write_str("Best"),
            Self::Hypervolume(volume) => {
                f.debug_tuple("Hypervolume").field(&volume.reference).finish()
            }
            Self::Aggregate(_) => f.write_str("Aggregate"),
        }
    }
}

/// Larger is better, and each field counts before the next.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Reading {
    is_feasible: bool,
    fidelity: f64,
    /// Whether the quantity has a value. Until then the score is minus what it lacks for one: the
    /// violation, and then the distance to a hypervolume's reference.
    has_value: bool,
    score: f64,
}

/// The population's mean shortfall, if there are several objectives. The nearest evaluation then
/// improves only now and then, while a large population closes up behind it.
fn crowd(archive: &Archive, shortfall: impl Fn(&Finding) -> f64) -> Option<f64> {
    let members = (archive.n_objectives() > 1).then(|| archive.survivors().into_iter())?;
    let finite = members.map(|e| shortfall(&e)).filter(|gap| gap.is_finite());
    let (sum, count) = finite.fold((0.0, 0.0), |(sum, count), gap| (sum + gap, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

impl Reading {
    /// Becomes the record if it gains enough on it, and says whether it has.
    fn breaks(self, record: &mut Option<Self>, tolerance: f64) -> bool {
        let has_gained = record.is_none_or(|old| {
            let gain = if old.has_value { tolerance } else { tolerance.min(-old.score * RACING) };
            self > Self { score: old.score + gain, ..old }
        });
        if has_gained {
            *record = Some(self);
        }
        has_gained
    }
}

impl Gauge {
    /// A value of the quantity with the sign that makes larger better.
    fn score(&self, archive: &Archive, value: f64) -> f64 {
        match (&self.quantity, archive.directions().first()) {
            (Quantity::Hypervolume(_), _) | (_, None) => value,
            (_, Some(direction)) => direction.maximised(value),
        }
    }

    /// A reading, and the population's shortfall if the quantity has no value.
    fn read(&mut self, archive: &Archive) -> Result<(Reading, Option<f64>)> {
        let Some(best) = archive.best() else {
            let score = -archive.last_generation().map(|e| e.violation()).fold(f64::MAX, f64::min);
            let reading = Reading { is_feasible: false, fidelity: 0.0, has_value: false, score };
            return Ok((reading, crowd(archive, |e| e.violation())));
        };
        let reading = |has_value, score| Reading {
            is_feasible: true,
            fidelity: best.budget(),
            has_value,
            score,
        };
        let value = match &mut self.quantity {
            Quantity::Best => best.value(),
            Quantity::Hypervolume(volume) => match volume.measure(archive)? {
                Ok(value) => value,
                Err(least) => {
                    return Ok((
                        reading(false, -least),
                        crowd(archive, |e| volume.shortfall(archive, e)),
                    ));
                }
            },
            Quantity::Aggregate(summary) => {
                let feasible = archive.last_generation().filter(Finding::is_feasible);
                let rows: Vec<_> = feasible.map(|e| e.values()).collect();
                if rows.is_empty() { f64::NAN } else { summary(&rows) }
            }
        };
        Ok((reading(true, self.score(archive, value).max(f64::NEG_INFINITY)), None))
    }

    /// Takes a reading, which counts if it gains more than `tolerance` in `patience` generations.
    pub fn update(&mut self, archive: &Archive, tolerance: f64, patience: usize) -> Result<()> {
        if matches!(&self.quantity, Quantity::Hypervolume(volume) if !volume.is_due(archive)) {
            return Ok(());
        }
        let (reading, crowd) = self.read(archive)?;
        let n_passed = archive.n_generations() as usize - self.read_in;
        self.read_in += n_passed;
        // Readings that are far apart must have gained as much on average.
        let tolerance = tolerance * (n_passed as f64 / patience as f64).max(1.0);
        let has_closed_up = crowd.is_some_and(|shortfall| {
            Reading { score: -shortfall, ..reading }.breaks(&mut self.crowd_record, tolerance)
        });
        let has_gained = reading.breaks(&mut self.record, tolerance);
        self.age = if has_gained || has_closed_up { 0 } else { self.age + n_passed };
        Ok(())
    }

    pub fn has_reached(&self, archive: &Archive, target: f64) -> bool {
        let score = match self.quantity {
            // One lucky draw of a noisy objective reaches nothing.
            Quantity::Best => archive
                .best()
                .filter(|best| best.n_samples() > 1 || !archive.is_noisy())
                .map(|best| self.score(archive, best.value())),
            _ => {
                let record = self.record.filter(|record| record.is_feasible);
                record.map(|record| if record.has_value { record.score } else { 0.0 })
            }
        };
        score.is_some_and(|score| score >= self.score(archive, target))
    }

    pub fn check(&self, rule: &str, n_objectives: Option<usize>) -> Result<()> {
        match (&self.quantity, n_objectives) {
            (Quantity::Best, Some(n @ 2..)) => bail!(
                Setup,
                "`stop::{rule}` looks at the best value, but there are {n} objectives; add \
                 `.hypervolume(reference)` or `.aggregate(..)` to it"
            ),
            (Quantity::Hypervolume(Volume { reference, .. }), n) => {
                if reference.iter().any(|x| !x.is_finite()) {
                    bail!(Setup, "the reference {reference:?} of `stop::{rule}` must be finite");
                } else if let Some(n) = n.filter(|&n| n != reference.len()) {
                    bail!(
                        Setup,
                        "the reference {reference:?} of `stop::{rule}` must have one value for each \
                         of the {n} objectives"
                    );
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }
}
