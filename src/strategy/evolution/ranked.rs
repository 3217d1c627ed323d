//! Evaluations in the form that selectors take.

use mies_core::{Pool, Space};

use crate::archive::{Id, Results};
use crate::store::LiveStore;

/// A pool whose individuals, whatever their type, are the first in a store.
#[derive(Clone, Copy)]
pub(super) struct AnyPool<'a> {
    pub ranks: Pool<'a, ()>,
    pub store: &'a dyn LiveStore,
}

impl<'a> AnyPool<'a> {
    pub fn typed<G: 'static>(self) -> Pool<'a, G> {
        self.store.typed().pool(self.ranks)
    }
}

/// Individuals side by side with their fitness. Every infeasible one is worse in each objective
/// than every feasible one, so that a selector need not know of constraints.
pub(super) struct Ranked {
    /// Those past `violation`'s length are left over, and their allocations are used again.
    individuals: Box<dyn LiveStore>,
    /// Where they are in the archive.
    places: Vec<usize>,
    no_space: Space<()>,
    fitness: Vec<f64>,
    violation: Vec<f64>,
    n_objectives: usize,
    is_constrained: bool,
}

impl Ranked {
    pub fn new(individuals: Box<dyn LiveStore>) -> Self {
        let (places, fitness, violation) = Default::default();
        let no_space = Space::opaque();
        Self {
            individuals,
            places,
            no_space,
            fitness,
            violation,
            n_objectives: 1,
            is_constrained: false,
        }
    }

    /// Each id must have a result.
    pub fn load(&mut self, archive: Results<'_>, ids: impl Iterator<Item = Id>) {
        self.rank(archive, ids);
        self.individuals.copy(0, archive.store, &self.places);
    }

    /// Takes only the fitness, for [`ranks`](Self::ranks).
    pub fn rank(&mut self, archive: Results<'_>, ids: impl Iterator<Item = Id>) {
        self.places.clear();
        self.fitness.clear();
        self.violation.clear();
        self.n_objectives = archive.n_objectives();
        for id in ids {
            let Some(evaluation) = archive.get(id) else { continue };
            self.places.push(evaluation.place());
            if self.n_objectives == 1 {
                self.fitness.push(evaluation.first_fitness());
            } else {
                self.fitness.extend(evaluation.fitness());
            }
            self.violation.push(evaluation.violation());
        }
        self.is_constrained = self.violation.iter().any(|&violation| violation > 0.0);
        if self.is_constrained {
            (0..self.n_objectives).for_each(|objective| self.demote(objective));
        }
    }

    /// Positive fitness stays positive, as `roulette` needs it.
    fn demote(&mut self, objective: usize) {
        let column = self.fitness.iter().skip(objective).step_by(self.n_objectives);
        let feasible = column.zip(&self.violation).filter(|(_, violation)| **violation == 0.0);
        let worst = feasible.map(|(&value, _)| value).reduce(f64::min).unwrap_or(1.0);
        let column = self.fitness.iter_mut().skip(objective).step_by(self.n_objectives);
        for (value, &violation) in column.zip(&self.violation).filter(|(_, v)| **v > 0.0) {
            *value = if worst > 0.0 {
                worst.min(f64::MAX) / (2.0 + violation)
            } else {
                (worst - 1.0) * (2.0 + violation)
            };
        }
    }

    pub fn pool(&self) -> AnyPool<'_> {
        AnyPool { ranks: self.ranks(), store: &*self.individuals }
    }

    /// For a selector that looks at no individual.
    pub fn ranks(&self) -> Pool<'_, ()> {
        let nobody = &[(); usize::MAX][..self.violation.len()];
        let pool = Pool::new(&self.no_space, nobody, &self.fitness, self.n_objectives);
        if self.is_constrained { pool.with_violation(&self.violation) } else { pool }
    }
}
