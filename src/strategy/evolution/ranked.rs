//! Evaluations in the form that selectors take.

use std::mem::take;

use mies_core::{Pool, Space};

use crate::archive::{Archive, Id};

/// Individuals side by side with their fitness. Every infeasible one is worse in each objective
/// than every feasible one, so that a selector need not know of constraints.
pub(super) struct Ranked<G> {
    /// Those past `violation`'s length are left over, and their allocations are used again.
    individuals: Vec<G>,
    fitness: Vec<f64>,
    violation: Vec<f64>,
    n_objectives: usize,
    is_constrained: bool,
}

impl<G> Default for Ranked<G> {
    fn default() -> Self {
        let (individuals, fitness, violation) = Default::default();
        Self { individuals, fitness, violation, n_objectives: 1, is_constrained: false }
    }
}

impl<G: Clone> Ranked<G> {
    /// Each id must have a result.
    pub fn load(&mut self, archive: &Archive<G>, ids: impl Iterator<Item = Id>) {
        let mut individuals = take(&mut self.individuals);
        self.rank(archive, ids, |place, individual| match individuals.get_mut(place) {
            Some(slot) => slot.clone_from(individual),
            None => individuals.push(individual.clone()),
        });
        self.individuals = individuals;
    }

    /// Takes only the fitness, for [`fitness_pool`](Self::fitness_pool), and shows `visit` each
    /// individual with its place.
    pub fn rank(
        &mut self,
        archive: &Archive<G>,
        ids: impl Iterator<Item = Id>,
        mut visit: impl FnMut(usize, &G),
    ) {
        self.fitness.clear();
        self.violation.clear();
        self.n_objectives = archive.n_objectives();
        for id in ids {
            let Some(evaluation) = archive.get(id) else { continue };
            visit(self.violation.len(), evaluation.individual());
            // For so few values, `extend` is slower.
            evaluation.fitness().for_each(|value| self.fitness.push(value));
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

    pub fn pool<'a>(&'a self, space: &'a Space<G>) -> Pool<'a, G> {
        self.pool_of(space, &self.individuals)
    }

    /// For a selector that looks at no individual.
    pub fn fitness_pool<'a>(&'a self, space: &'a Space<()>) -> Pool<'a, ()> {
        self.pool_of(space, &[(); usize::MAX])
    }

    fn pool_of<'a, I>(&'a self, space: &'a Space<I>, individuals: &'a [I]) -> Pool<'a, I> {
        let individuals = &individuals[..self.violation.len()];
        let pool = Pool::new(space, individuals, &self.fitness, self.n_objectives);
        if self.is_constrained { pool.with_violation(&self.violation) } else { pool }
    }
}
