//! Adding individuals and their results.

use mies_core::{Result, bail};

use super::{
    Answer, Archive, ArchiveRow, Finding, Id, MAX_OBJECTIVES, Measured, Origin, RowState, Timing,
};
use crate::store::{AnyStore, LiveStore};

impl Archive {
    /// Makes room for this many evaluations, within reason, so that the columns need not move.
    pub fn reserve(&mut self, store: &mut dyn LiveStore, n: usize) {
        const MAX_BYTES: usize = 1 << 26;
        if self.keeps_all {
            let n = n.min(MAX_BYTES / (store.item_size() + size_of::<ArchiveRow>()));
            // Without the room they grow as they go.
            let _ = (store.reserve(n), self.rows.try_reserve(n));
        }
    }

    /// Adds a pending row for the first individual in the store that has none.
    #[inline(always)]
    pub fn push(&mut self, store: &dyn AnyStore, origin: Origin) -> Id {
        let id = self.next_id;
        self.next_id += 1;
        if self.budget.is_some() {
            self.budgets.push(self.budget_of(store, self.rows.len()));
        }
        self.rows.push(ArchiveRow::pending(id, origin, self.n_generations));
        id
    }

    /// Like `push`, for as many as there are origins.
    pub fn extend(&mut self, store: &dyn AnyStore, origins: &[Origin]) {
        if self.budget.is_some() {
            for at in (self.rows.len()..).take(origins.len()) {
                self.budgets.push(self.budget_of(store, at));
            }
        }
        let (first, born) = (self.next_id, self.n_generations);
        let row = |(k, &origin)| ArchiveRow::pending(first + k as Id, origin, born);
        self.rows.extend(origins.iter().enumerate().map(row));
        self.next_id += origins.len() as Id;
    }

    /// Takes back the individuals from this id on, which are all pending.
    pub fn withdraw(&mut self, store: &mut dyn AnyStore, first: Id) {
        let len = self.rows.partition_point(|row| row.id < first);
        store.truncate(len);
        self.rows.truncate(len);
        self.budgets.truncate(len);
        self.next_id = first;
    }

    /// Refuses numbers of objectives and constraints that differ from those so far.
    pub fn check_counts(&self, [objectives, constraints]: [Option<usize>; 2]) -> Result<()> {
        match (objectives, self.counts) {
            (Some(0), _) => bail!(Objective, "the objective gives no values; return at least one"),
            (Some(n), _) if n > MAX_OBJECTIVES => {
                bail!(Limit, "{n} objectives are over the limit of {MAX_OBJECTIVES}")
            }
            (Some(n), Some([known, _])) if n != known => bail!(
                Objective,
                "the number of objectives changed from {known} to {n}; return the same number \
                 every time, and NaN or `Err` for a failure"
            ),
            (Some(n), None) if self.common.is_none() && n != self.directions.len() => bail!(
                Setup,
                "`directions` names {} objectives, but there are {n}; give one for each",
                self.directions.len()
            ),
            _ => {}
        }
        match (constraints, self.counts) {
            (Some(n), Some([_, known])) if n != known => bail!(
                Objective,
                "the number of constraints changed from {known} to {n}; give the same number to \
                 `constrained` every time, in the results for `evaluated` too"
            ),
            _ => self.names.check_counts([objectives, constraints]),
        }
    }

    /// Refuses an answer that `tell` could not take.
    #[inline]
    pub fn check(&self, answer: &Answer<'_>) -> Result<()> {
        if !answer.outputs.is_empty() {
            self.outputs.check(&answer.outputs)?;
        }
        match answer.counts() {
            Some(counts) if self.counts != Some(counts) => self.check_counts(counts.map(Some)),
            _ => Ok(()),
        }
    }

    /// Whether `tell` would take a result that a checkpoint holds back. One with another number of
    /// objectives ended its run, and would end it again.
    pub fn accepts(&self, id: Id, answer: &Answer<'_>) -> bool {
        self.is_pending(id) && self.check(answer).is_ok()
    }

    /// Records the result of a pending individual. An error changes nothing.
    #[inline]
    pub fn tell(&mut self, id: Id, answer: &Answer<'_>, timing: Timing) -> Result<()> {
        let Some(at) = self.row_of(id).filter(|&at| self.rows[at].state == RowState::Pending)
        else {
            bail!(Input, "trial {id} is not waiting for a result");
        };
        self.check(answer)?;
        let (state, violation) = match &answer.measured {
            Measured::Success { values, constraints } => {
                self.store(at, values, constraints);
                (RowState::Succeeded, violation(constraints))
            }
            Measured::Failure(message) => {
                self.errors.insert(id, message.to_string());
                (RowState::Failed, f64::INFINITY)
            }
        };
        let row = &mut self.rows[at];
        (row.state, row.violation, row.timing) = (state, violation, timing);
        row.order = self.n_told;
        let origin = row.origin;
        self.n_told += 1;
        self.recent.push(id);
        self.warnings.take();
        if !answer.outputs.is_empty() {
            self.outputs.set(at, &answer.outputs);
        }
        if let Origin::Imported(_) = origin {
            self.imported_seeds.extend(answer.seed.map(|seed| (id, seed)));
        } else {
            self.n_evals += 1;
            if let Measured::Failure(message) = &answer.measured {
                self.n_failures += 1;
                self.first_error.get_or_insert_with(|| message.to_string());
            }
            self.budget_spent += Finding::new(self, at).budget();
        }
        if let Origin::Renewal(earlier) = origin {
            self.supersede(earlier, id);
        }
        if self.is_noisy {
            self.pool(origin.first_draw(), id);
        }
        if violation == 0.0 {
            let new = Finding::new(self, at);
            let fitness = new.first_fitness();
            let is_contender = fitness >= self.best_fitness || !self.budgets.is_empty();
            if is_contender
                && self.best.and_then(|best| self.draw(best)).is_none_or(|best| new.beats(&best))
            {
                (self.best, self.best_fitness) = (Some(id), fitness);
            }
            self.worst = self.worst.min(fitness);
        }
        Ok(())
    }

    /// Lets a result at a higher fidelity stand for an individual.
    pub fn supersede(&mut self, lower: Id, higher: Id) {
        self.renewed.insert(lower, higher);
    }

    #[inline]
    fn store(&mut self, at: usize, values: &[f64], constraints: &[f64]) {
        if self.counts.is_none() {
            self.counts = Some([values.len(), constraints.len()]);
            if let Some(common) = self.common {
                self.directions = vec![common; values.len()];
            }
        }
        let stride = self.stride();
        if self.numbers.len() < self.rows.len() * stride {
            self.numbers.resize(self.rows.len() * stride, f64::NAN);
        }
        let slots = &mut self.numbers[at * stride..][..stride];
        match (slots, values) {
            ([slot], [value]) => *slot = *value,
            (slots, _) => {
                slots[..values.len()].copy_from_slice(values);
                slots[values.len()..].copy_from_slice(constraints);
            }
        }
    }
}

/// The sum of the positive constraints.
#[inline]
pub(super) fn violation(constraints: &[f64]) -> f64 {
    constraints.iter().fold(0.0, |sum, &g| if g > 0.0 { sum + g } else { sum })
}
