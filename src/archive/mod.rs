//! What a run knows: every individual, its result, and when it was in the population.
//!
//! All of it follows from the proposals and results alone, whichever strategy made them. An
//! individual is *pending* until its result is *told*. One such result is a *draw*.
//!
//! An archive does not know the genome's type. Its individuals lie in a store beside it, at the
//! places of their rows.

mod answer;
mod direction;
mod evaluation;
mod finding;
mod found;
mod front;
mod names;
mod noise;
mod outputs;
mod population;
mod reason;
mod record;
mod replay;
mod row;
mod samples;
#[cfg(feature = "serde")]
mod saved;
mod seed;
mod untyped;
mod warnings;

use std::{collections::BTreeMap, sync::OnceLock, time::Duration};

pub(crate) use answer::{Answer, Measured, Output};
pub use direction::Direction;
pub use evaluation::Evaluation;
pub(crate) use finding::Finding;
pub use found::Found;
use mies_core::__private::MAX_OBJECTIVES;
use mies_core::space::Scalar;
use mies_core::{Result, Space, bail};
pub(crate) use names::Names;
pub use reason::StopReason;
pub(crate) use replay::{Moment, Replay};
use row::{ArchiveRow, NEVER, RowState};
pub(crate) use row::{Id, Origin, Timing};
pub use samples::Estimate;
pub(crate) use samples::Samples;
pub(crate) use seed::{fold, trial_seed};
pub(crate) use untyped::{AnyFound, Results};

use crate::store::{AnyStore, values};

/// The evaluations of a run, in flat columns and in the order of their ids.
#[derive(Clone)]
pub(crate) struct Archive {
    space: Space<()>,
    /// The fingerprint of the run's space, if the results were loaded and `space` is not it.
    missing_space: Option<String>,
    /// One per objective once their number is known; before that, as the user gave them.
    directions: Vec<Direction>,
    /// The direction of all objectives, unless each was given its own.
    common: Option<Direction>,
    /// The numbers of objectives and constraints, known from the first success.
    counts: Option<[usize; 2]>,
    is_noisy: bool,
    keeps_all: bool,
    /// The `budget` component.
    budget: Option<(usize, Scalar)>,
    names: Names,
    /// That of the run, if the results came from one and it is known.
    pub seed: Option<u64>,

    rows: Vec<ArchiveRow>,
    /// Each row's objectives, in the user's sign, and then its constraints.
    numbers: Vec<f64>,
    /// Each row's value of the `budget` component, if there is one.
    budgets: Vec<f64>,
    outputs: outputs::Outputs,
    /// The seeds that imported results had in their own runs.
    imported_seeds: BTreeMap<Id, u64>,
    errors: BTreeMap<Id, String>,
    first_error: Option<String>,
    /// The evaluation that took an earlier one's place at a higher fidelity.
    renewed: BTreeMap<Id, Id>,
    noise: noise::Noise,
    front: front::Cache,

    best: Option<Id>,
    /// Its fitness in the first objective, which most results fall short of.
    best_fitness: f64,
    /// The least fitness in the first objective among the feasible.
    worst: f64,
    population: Vec<Id>,
    /// What was told since the last generation ended, and in that generation.
    recent: Vec<Id>,
    last_generation: Vec<Id>,
    next_id: Id,
    n_told: u64,
    n_evals: usize,
    n_failures: usize,
    n_generations: u64,
    budget_spent: f64,
    /// The number of rows at which those that are not needed are dropped.
    prune_at: usize,
    estimate: Option<Estimate>,
    notes: Vec<String>,
    /// As they were last asked for, unless they may have changed since.
    warnings: OnceLock<Vec<String>>,

    pub reason: Option<StopReason>,
    pub elapsed: Duration,
    /// The share of the stop rule that is used up.
    pub progress: Option<f64>,
}

impl Archive {
    /// `directions` holds one per objective, unless `common` gives one for all.
    pub fn new(space: Space<()>, directions: Vec<Direction>, common: Option<Direction>) -> Self {
        Self {
            budget: space.layout().budget().map(|field| (field.first, field.scalar)),
            space,
            missing_space: None,
            directions,
            common,
            counts: None,
            is_noisy: false,
            keeps_all: true,
            rows: Vec::new(),
            numbers: Vec::new(),
            budgets: Vec::new(),
            names: Names::default(),
            seed: None,
            outputs: outputs::Outputs::default(),
            imported_seeds: BTreeMap::new(),
            estimate: None,
            notes: Vec::new(),
            warnings: OnceLock::new(),
            errors: BTreeMap::new(),
            first_error: None,
            renewed: BTreeMap::new(),
            noise: noise::Noise::default(),
            front: front::Cache::default(),
            best: None,
            best_fitness: f64::NEG_INFINITY,
            worst: f64::INFINITY,
            population: Vec::new(),
            recent: Vec::new(),
            last_generation: Vec::new(),
            next_id: 0,
            n_told: 0,
            n_evals: 0,
            n_failures: 0,
            n_generations: 0,
            budget_spent: 0.0,
            prune_at: 0,
            reason: None,
            elapsed: Duration::ZERO,
            progress: None,
        }
    }

    pub fn with_modes(self, is_noisy: bool, keeps_all: bool) -> Self {
        Self { is_noisy, keeps_all, ..self }
    }

    pub fn space(&self) -> &Space<()> {
        &self.space
    }

    /// Refuses results that were loaded and have not been given their space.
    pub fn require_space(&self) -> Result<()> {
        if self.missing_space.is_some() {
            bail!(Space, "these results were loaded without their space; call `with_space` first");
        }
        Ok(())
    }

    /// 0 until an evaluation has succeeded.
    pub fn n_objectives(&self) -> usize {
        self.counts.map_or(0, |counts| counts[0])
    }

    pub fn n_constraints(&self) -> usize {
        self.counts.map_or(0, |counts| counts[1])
    }

    pub fn is_noisy(&self) -> bool {
        self.is_noisy
    }

    /// Whether every evaluation is kept.
    pub fn keeps_all(&self) -> bool {
        self.keeps_all
    }

    /// One per objective; none until an evaluation has succeeded.
    pub fn directions(&self) -> &[Direction] {
        &self.directions[..self.n_objectives()]
    }

    /// With failures, and without imported ones.
    pub fn n_evals(&self) -> usize {
        self.n_evals
    }

    pub fn n_failures(&self) -> usize {
        self.n_failures
    }

    pub fn budget_spent(&self) -> f64 {
        self.budget_spent
    }

    pub fn has_budget(&self) -> bool {
        self.budget.is_some()
    }

    /// The id that the next individual gets.
    pub fn next_id(&self) -> Id {
        self.next_id
    }

    /// How many individuals are kept.
    pub fn n_kept(&self) -> usize {
        self.rows.len()
    }

    /// The number of generations that have ended, which is also the index of the present one.
    pub fn n_generations(&self) -> u64 {
        self.n_generations
    }

    /// The population when the last generation ended.
    pub fn population(&self) -> &[Id] {
        &self.population
    }

    /// What was told since the last generation ended.
    pub fn recent(&self) -> &[Id] {
        &self.recent
    }

    /// The results of the population; before a generation has ended, all that there are.
    pub fn survivors(&self) -> Vec<Finding<'_>> {
        let mut ids = self.population.clone();
        if self.n_generations == 0 {
            ids.extend(&self.recent);
            ids.sort_unstable();
        }
        ids.into_iter().filter_map(|id| self.get(id)).collect()
    }

    /// The draws that made up the last whole generation.
    pub fn last_generation(&self) -> impl Iterator<Item = Finding<'_>> + Clone {
        self.last_generation.iter().filter_map(|&id| self.draw(id))
    }

    /// One evaluation as it was told.
    #[inline]
    pub fn draw(&self, id: Id) -> Option<Finding<'_>> {
        self.told_at(self.row_of(id)?)
    }

    /// All that is known of an individual: at its highest fidelity, and the mean of a noisy
    /// objective. `None` while it is pending, or once a constant-memory run has dropped it.
    #[inline(always)]
    pub fn get(&self, id: Id) -> Option<Finding<'_>> {
        let is_plain = self.renewed.is_empty() && !self.is_noisy;
        if is_plain { self.draw(id) } else { self.mean(self.representative(id)) }
    }

    /// Like [`get`](Self::get), at the fidelity of this id. Results are reported so, since a higher
    /// fidelity may have turned out infeasible.
    pub fn mean(&self, id: Id) -> Option<Finding<'_>> {
        let id = self.first_draw(id);
        Some(self.draw(id)?.pooled(self.noise.pool(id)))
    }

    fn first_draw(&self, id: Id) -> Id {
        let first = self.origin(id).and_then(Origin::first_draw);
        first.filter(|&first| self.row_of(first).is_some()).unwrap_or(id)
    }

    /// The id under which all draws of an individual are pooled, at its highest fidelity.
    pub fn representative(&self, id: Id) -> Id {
        let mut id = self.first_draw(id);
        while let Some(&later) = self.renewed.get(&id) {
            id = later;
        }
        id
    }

    pub fn origin(&self, id: Id) -> Option<Origin> {
        Some(self.rows[self.row_of(id)?].origin)
    }

    #[inline]
    pub fn is_pending(&self, id: Id) -> bool {
        self.row_of(id).is_some_and(|row| self.rows[row].state == RowState::Pending)
    }

    /// The ids of the individuals that have no result yet.
    pub fn pending(&self) -> impl Iterator<Item = Id> {
        self.rows.iter().filter(|row| row.state == RowState::Pending).map(|row| row.id)
    }

    /// How many those are.
    #[inline]
    pub fn n_pending(&self) -> usize {
        (self.next_id - self.n_told) as usize
    }

    /// The places of the individuals from this id on, which must be kept, each with its origin.
    pub fn since(&self, first: Id) -> impl Iterator<Item = (usize, Origin)> {
        let at = self.row_of(first).unwrap_or(self.rows.len());
        (at..).zip(self.rows[at..].iter().map(|row| row.origin))
    }

    /// How many of the individuals from this id on were born up to this generation.
    pub fn n_born_by(&self, generation: u64, first: Id) -> usize {
        let at = self.row_of(first).unwrap_or(self.rows.len());
        self.rows[at..].partition_point(|row| row.born <= generation)
    }

    /// Every result that is kept, each as it was told.
    pub fn draws(&self) -> impl DoubleEndedIterator<Item = Finding<'_>> + Clone {
        (0..self.rows.len()).filter_map(|row| self.told_at(row))
    }

    /// The feasible evaluation that is best in the first objective, at the highest fidelity.
    pub fn best(&self) -> Option<Finding<'_>> {
        if self.is_noisy { self.best_mean() } else { self.draw(self.best?) }
    }

    /// The worst value of the first objective that a feasible evaluation has had.
    pub fn worst(&self) -> Option<f64> {
        self.best.map(|_| self.directions[0].maximised(self.worst))
    }

    /// The value of an individual's `budget` field, and 0 if it has none.
    #[inline]
    pub fn budget_of(&self, store: &dyn AnyStore, at: usize) -> f64 {
        let Some((component, scalar)) = self.budget else { return 0.0 };
        scalar.number(values(store, at)[component])
    }

    /// The value of the `budget` field under an id, and 0 if there is none.
    #[inline]
    pub fn budget_at(&self, id: Id) -> f64 {
        self.budget.and_then(|_| self.row_of(id)).map_or(0.0, |at| self.budgets[at])
    }

    /// The names of the outputs, in the order of their first use.
    #[cfg(any(feature = "csv", all(feature = "report", not(target_family = "wasm"))))]
    pub fn output_names(&self) -> &[String] {
        &self.outputs.names
    }

    /// What fresh evaluations have said of the best.
    #[cfg(any(feature = "serde", all(feature = "report", not(target_family = "wasm"))))]
    pub fn estimate(&self) -> Option<&Estimate> {
        self.estimate.as_ref()
    }

    pub fn set_estimate(&mut self, estimate: Estimate) {
        self.estimate = Some(estimate);
        self.warnings.take();
    }

    /// The message of the first evaluation that failed.
    pub fn first_error(&self) -> &str {
        self.first_error.as_deref().unwrap_or_default()
    }

    /// `min` or `max` for all objectives, or else a list such as `min, max`.
    pub fn directions_text(&self) -> String {
        let word = |&direction| if direction == Direction::Min { "min" } else { "max" };
        let mut words: Vec<_> = self.common.iter().chain(&self.directions).map(word).collect();
        if words.iter().all(|&word| word == words[0]) {
            words.truncate(1);
        }
        words.join(", ")
    }

    /// The place of an individual, here and in the store, if it is kept.
    #[inline]
    pub fn row_of(&self, id: Id) -> Option<usize> {
        // Only dropped rows leave gaps, and then counting back from the end is nearly always right.
        if self.rows.len() as Id == self.next_id {
            return (id < self.next_id).then_some(id as usize);
        }
        let back = usize::try_from(self.next_id.checked_sub(id)?).unwrap_or(usize::MAX);
        let guess = self.rows.len().wrapping_sub(back);
        match self.rows.get(guess) {
            Some(row) if row.id == id => Some(guess),
            _ => self.search_row(id),
        }
    }

    #[inline(never)]
    fn search_row(&self, id: Id) -> Option<usize> {
        self.rows.binary_search_by_key(&id, |row| row.id).ok()
    }

    #[inline]
    fn told_at(&self, row: usize) -> Option<Finding<'_>> {
        (self.rows[row].state != RowState::Pending).then(|| Finding::new(self, row))
    }

    #[inline]
    fn stride(&self) -> usize {
        self.counts.map_or(0, |[objectives, constraints]| objectives + constraints)
    }

    /// Puts `Default` into the `skip` fields of the individuals before an id.
    pub fn reset_skipped(&self, store: &mut dyn AnyStore, before: Id) -> Result<()> {
        let n_rows = self.rows.partition_point(|row| row.id < before);
        (0..n_rows).try_for_each(|at| store.decode(at, &values(store, at), &store.texts(at)))
    }
}
