//! What a surrogate learns from in a run.

use mies_core::__private::{make_finite, math};
use mies_core::{Pool, RandomSource, Space, Stream};

use super::penalty::without_penalties;
use crate::archive::Archive;

/// Older evaluations count only while they are in the population, so that the work is bounded.
const LATEST: usize = 10_000;

/// The weight of the sum in the scalarization.
const RHO: f64 = 0.05;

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

    /// The one objective. Of several, an augmented Chebyshev scalarization with random weights, so that
    /// each batch aims at another part of the front (ParEGO, Knowles 2006).
    pub fn scalarized(&self, rng: &mut Stream) -> Vec<f64> {
        let (len, n_objectives) = (self.places.len(), self.ranks().n_objectives());
        if n_objectives == 1 {
            return self.objective(0);
        }
        let mut columns: Vec<_> = (0..n_objectives).map(|index| self.objective(index)).collect();
        columns.retain_mut(|values| make_finite(values));
        columns.iter_mut().for_each(|values| without_penalties(values));
        let best_in = |values: &Vec<f64>| (0..len).max_by(|&a, &b| values[a].total_cmp(&values[b]));
        let ends: Vec<_> = columns.iter().filter_map(best_in).collect();

        let (mut largest, mut sums) = (vec![0.0_f64; len], vec![0.0; len]);
        for (values, &best) in columns.iter().zip(&ends) {
            // Halves cannot overflow.
            let gap = |place: usize| values[best] / 2.0 - values[place] / 2.0;
            // The ends of the front set the scale, since points far behind it would skew the weights.
            let widths = [
                ends.iter().copied().map(gap).fold(0.0, f64::max),
                (0..len).map(gap).fold(0.0, f64::max),
            ];
            let Some(width) = widths.into_iter().find(|&width| width > 0.0) else { continue };
            // Exponential weights point uniformly into the simplex.
            let weight = -math::ln(1.0 - rng.uniform());
            for place in 0..len {
                let shortfall = weight * (gap(place) / width);
                largest[place] = largest[place].max(shortfall);
                sums[place] += shortfall;
            }
        }
        largest.into_iter().zip(sums).map(|(largest, sum)| -largest - RHO * sum).collect()
    }

    /// [`slack`](Self::slack) as a model is to learn it, for each constraint that has a finite value.
    pub fn slacks(&self) -> Vec<Vec<f64>> {
        let learnable = |index: usize| {
            let given = self.slack(index);
            let mut values = given.clone();
            make_finite(&mut values).then(|| without_penalties(&mut values))?;
            // What is broken must stay so, even if all that is left of the others is inside.
            let depth = values.iter().copied().fold(0.0, f64::max);
            for (value, given) in values.iter_mut().zip(given) {
                if given < 0.0 && *value >= 0.0 {
                    *value = -depth.max(f64::MIN_POSITIVE);
                }
            }
            Some(values)
        };
        (0..self.n_constraints).filter_map(learnable).collect()
    }

    /// How far everyone is inside one constraint: negative where it is broken.
    pub fn slack(&self, index: usize) -> Vec<f64> {
        self.constraints.iter().skip(index).step_by(self.n_constraints).map(|g| -g).collect()
    }
}
