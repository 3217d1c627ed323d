//! The Pareto front of an archive, brought up to date only when it is asked for.

use std::sync::{Mutex, MutexGuard, PoisonError};

use mies_core::__private::{Dominance, Points, Relation};
use mies_core::{Result, bail, pareto};

use super::{Archive, Finding, Id};
use crate::sort;

/// The front as it was last asked for.
#[derive(Default)]
pub(super) struct Cache(Mutex<Merged>);

#[derive(Clone, Default)]
struct Merged {
    ids: Vec<Id>,
    /// It takes into account the individuals before this one, bar those that were pending.
    next_id: Id,
    pending: Vec<Id>,
}

impl Cache {
    fn lock(&self) -> MutexGuard<'_, Merged> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Clone for Cache {
    fn clone(&self) -> Self {
        Self(Mutex::new(self.lock().clone()))
    }
}

impl Archive {
    /// The feasible evaluations that none dominates, at the highest fidelity, in the order of their ids.
    pub fn front(&self) -> Vec<Finding<'_>> {
        self.front_ids().into_iter().filter_map(|id| self.mean(id)).collect()
    }

    /// The volume between the front and a reference point.
    pub fn hypervolume(&self, reference: &[f64]) -> Result<f64> {
        let n_objectives = self.n_objectives();
        if let Some(value) = reference.iter().find(|value| !value.is_finite()) {
            bail!(Parameter, "the hypervolume's reference holds {value}, but must be finite");
        } else if n_objectives == 0 {
            return Ok(0.0);
        } else if reference.len() != n_objectives {
            let len = reference.len();
            bail!(
                Parameter,
                "the hypervolume's reference has {len} values for {n_objectives} objectives"
            );
        }
        let signed = reference.iter().zip(self.directions());
        let nadir: Vec<_> = signed.map(|(&value, sign)| sign.maximised(value)).collect();
        let fitness: Vec<_> = self.front().iter().flat_map(|e| e.fitness()).collect();
        pareto::hypervolume(&fitness.chunks(n_objectives).collect::<Vec<_>>(), &nadir)
    }

    fn front_ids(&self) -> Vec<Id> {
        if self.is_noisy {
            return self.front_of_means();
        }
        let mut merged = self.front.lock();
        let first = self.rows.partition_point(|row| row.id < merged.next_id);
        let newer = self.rows[first..].iter().map(|row| row.id);
        let unmerged = merged.pending.iter().copied().chain(newer);
        let candidates = merged.ids.iter().copied().chain(unmerged.clone());
        let ids = self.undominated(candidates.filter_map(|id| self.draw(id)));
        let pending = unmerged.filter(|&id| self.is_pending(id)).collect();
        *merged = Merged { ids: ids.clone(), next_id: self.next_id, pending };
        ids
    }

    /// The front with only the first of equal points, of which a flat objective has no end.
    pub fn distinct_front(&self) -> Vec<Id> {
        let mut front = self.front();
        sort::by(&mut front, |a, b| {
            a.values().partial_cmp(b.values()).unwrap_or(a.id().cmp(&b.id()))
        });
        front.dedup_by(|a, b| a.values() == b.values());
        front.iter().map(Finding::id).collect()
    }

    /// The sorted ids of the feasible candidates of the highest fidelity that none dominates.
    pub(super) fn undominated<'a>(
        &'a self,
        candidates: impl Iterator<Item = Finding<'a>>,
    ) -> Vec<Id> {
        let (mut ids, mut fitness, mut top) = (Vec::new(), Vec::new(), f64::NEG_INFINITY);
        for candidate in candidates.filter(Finding::is_feasible) {
            let budget = candidate.budget();
            if budget > top {
                top = budget;
                ids.clear();
                fitness.clear();
            }
            if budget == top {
                ids.push(candidate.id());
                fitness.extend(candidate.fitness());
            }
        }
        if !ids.is_empty() {
            let mut dominance = Dominance::default();
            let points = Points::new(&fitness, self.n_objectives());
            let mut ranks = dominance.ranks(points, Relation::PARETO).iter();
            ids.retain(|_| ranks.next() == Some(&0));
            ids.sort_unstable();
        }
        ids
    }
}
