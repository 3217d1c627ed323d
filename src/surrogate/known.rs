//! What a surrogate learns from in a run.

use mies_core::{Pool, Space};

use crate::archive::Archive;

/// Older evaluations count only while they are in the population, so that the work is bounded.
const LATEST: usize = 10_000;

/// Each evaluated individual once: at its highest fidelity, and with its mean if it is noisy.
pub(crate) struct Knowledge {
    no_space: Space<()>,
    /// Where the individuals are in the archive.
    pub places: Vec<usize>,
    /// A row per individual. Higher is better, and a failure is −∞.
    fitness: Vec<f64>,
    successes: Vec<bool>,
    violation: Vec<f64>,
    /// A row per individual. A failure is NaN.
    constraints: Vec<f64>,
    n_objectives: usize,
    pub n_constraints: usize,
}

impl Knowledge {
    pub fn new(archive: &Archive) -> Self {
        let latest = archive.draws().rev().take(LATEST).chain(archive.best()).map(|e| e.id());
        let ids = latest.chain(archive.population().iter().copied());
        let mut ids: Vec<_> = ids.map(|id| archive.representative(id)).collect();
        ids.sort_unstable();
        ids.dedup();

        let evaluations = ids.iter().filter_map(|&id| archive.get(id));
        let n_constraints = archive.n_constraints();
        let constraints = evaluations.clone().flat_map(|e| {
            e.constraints().iter().copied().chain(std::iter::repeat(f64::NAN)).take(n_constraints)
        });
        Self {
            no_space: Space::opaque(),
            places: evaluations.clone().map(|e| e.place()).collect(),
            fitness: evaluations.clone().flat_map(|e| e.fitness()).collect(),
            constraints: constraints.collect(),
            successes: evaluations.clone().map(|e| !e.is_failure()).collect(),
            violation: evaluations.map(|e| e.violation()).collect(),
            n_objectives: archive.n_objectives(),
            n_constraints,
        }
    }

    /// A pool without the individuals.
    pub fn ranks(&self) -> Pool<'_, ()> {
        let nobody = &[(); usize::MAX][..self.places.len()];
        Pool::new(&self.no_space, nobody, &self.fitness, self.n_objectives)
            .with_violation(&self.violation)
            .with_constraints(&self.constraints)
    }

    pub fn has_succeeded(&self, place: usize) -> bool {
        self.successes[place]
    }

    /// Everyone's fitness in one objective; none before the first success.
    pub fn objective(&self, index: usize) -> Vec<f64> {
        self.fitness.iter().skip(index).step_by(self.n_objectives.max(1)).copied().collect()
    }

    /// How far everyone is inside one constraint: negative where it is broken.
    pub fn slack(&self, index: usize) -> Vec<f64> {
        self.constraints.iter().skip(index).step_by(self.n_constraints).map(|g| -g).collect()
    }
}
