//! What a run knows: every individual, its result, and when it was in the population.
//!
//! All of it follows from the proposals and results alone, whichever strategy made them.

mod evaluation;
mod found;
mod front;
mod noise;
mod replay;

use std::collections::BTreeMap;

pub use evaluation::Evaluation;
pub use found::Found;
use mies_core::space::{Raw, Role, Scalar};
use mies_core::{Result, Space, bail};
pub(crate) use replay::{Moment, Replay};

use crate::optimizer::Report;

/// Individuals are numbered from 0 as they are proposed.
pub(crate) type Id = u64;

const MAX_OBJECTIVES: usize = 64;

/// Stands for no generation.
const NEVER: u64 = u64::MAX;

/// Whether an objective is to be small or large.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Direction {
    /// Smaller is better.
    Min,
    /// Larger is better.
    Max,
}

impl Direction {
    /// The value with the sign that makes larger better; and the same way back.
    #[inline]
    pub(crate) fn maximised(self, value: f64) -> f64 {
        if self == Self::Min { -value } else { value }
    }
}

/// Why an individual is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Fresh,
    /// It came with its result; perhaps as another draw of a noisy objective.
    Imported(Option<Id>),
    /// Proposed again in a noisy run, after it was first evaluated under this id.
    Repeat(Id),
    /// Drawn again to make sure of its mean.
    Recheck(Id),
    /// A survivor at a higher fidelity.
    Renewal(Id),
}

impl Origin {
    /// The first draw of the same individual, if this is a later one.
    #[inline]
    pub fn first_draw(self) -> Option<Id> {
        match self {
            Self::Repeat(first) | Self::Recheck(first) | Self::Imported(Some(first)) => Some(first),
            _ => None,
        }
    }

    /// Refuses a stored origin that does not lie before its individual.
    pub fn check(self, id: Id) -> Result<()> {
        let earlier = if let Self::Renewal(id) = self { Some(id) } else { self.first_draw() };
        if earlier.is_some_and(|earlier| earlier >= id) {
            bail!(Input, "individual {id} stems from a later one");
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Pending,
    Succeeded,
    Failed,
}

#[derive(Clone, Debug)]
struct Row {
    id: Id,
    origin: Origin,
    born: u64,
    left: u64,
    /// How many results came before this one, imported ones included.
    order: u64,
    violation: f64,
    seconds: f32,
    state: State,
    /// Whether it was in the population when the last generation ended.
    is_alive: bool,
}

/// The evaluations of a run, in flat columns and in the order of their ids.
#[derive(Clone)]
pub(crate) struct Archive<G> {
    space: Space<G>,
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

    individuals: Vec<G>,
    rows: Vec<Row>,
    /// Each row's objectives, in the user's sign, and then its constraints.
    numbers: Vec<f64>,
    errors: BTreeMap<Id, String>,
    first_error: Option<String>,
    /// The evaluation that took an earlier one's place at a higher fidelity.
    renewed: BTreeMap<Id, Id>,
    noise: noise::Noise,
    front: front::Cache,

    best: Option<Id>,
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
}

impl<G> Archive<G> {
    /// `directions` holds one per objective, unless `common` gives one for all.
    pub fn new(space: Space<G>, directions: Vec<Direction>, common: Option<Direction>) -> Self {
        let budget = space.layout().fields.iter().find(|field| field.role == Role::Budget);
        Self {
            budget: budget.map(|field| (field.first, field.scalar)),
            space,
            directions,
            common,
            counts: None,
            is_noisy: false,
            keeps_all: true,
            individuals: Vec::new(),
            rows: Vec::new(),
            numbers: Vec::new(),
            errors: BTreeMap::new(),
            first_error: None,
            renewed: BTreeMap::new(),
            noise: noise::Noise::default(),
            front: front::Cache::default(),
            best: None,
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
        }
    }

    pub fn with_modes(self, is_noisy: bool, keeps_all: bool) -> Self {
        Self { is_noisy, keeps_all, ..self }
    }

    pub fn space(&self) -> &Space<G> {
        &self.space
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

    /// The id that the next individual gets.
    pub fn next_id(&self) -> Id {
        self.next_id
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

    /// An individual as it was admitted, after repair.
    #[inline]
    pub fn individual(&self, id: Id) -> Option<&G> {
        Some(&self.individuals[self.row_of(id)?])
    }

    /// One evaluation as it was told.
    #[inline]
    pub fn draw(&self, id: Id) -> Option<Evaluation<'_, G>> {
        self.told_at(self.row_of(id)?)
    }

    /// All that is known of an individual: at its highest fidelity, and the mean of a noisy
    /// objective. `None` while it is pending, or once a constant-memory run has dropped it.
    #[inline]
    pub fn get(&self, id: Id) -> Option<Evaluation<'_, G>> {
        if self.renewed.is_empty() && !self.is_noisy {
            return self.draw(id);
        }
        let id = self.representative(id);
        Some(self.draw(id)?.pooled(self.noise.pool(id)))
    }

    /// The id under which all draws of an individual are pooled, at its highest fidelity.
    pub fn representative(&self, id: Id) -> Id {
        let first = self.origin(id).and_then(Origin::first_draw);
        let mut id = first.filter(|&first| self.row_of(first).is_some()).unwrap_or(id);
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
        self.row_of(id).is_some_and(|row| self.rows[row].state == State::Pending)
    }

    /// The ids of the individuals that have no result yet.
    pub fn pending(&self) -> impl Iterator<Item = Id> {
        self.rows.iter().filter(|row| row.state == State::Pending).map(|row| row.id)
    }

    /// Every result that is kept, each as it was told.
    pub fn draws(&self) -> impl DoubleEndedIterator<Item = Evaluation<'_, G>> + Clone {
        (0..self.rows.len()).filter_map(|row| self.told_at(row))
    }

    /// The feasible evaluation that is best in the first objective, at the highest fidelity.
    pub fn best(&self) -> Option<Evaluation<'_, G>> {
        if self.is_noisy { self.best_mean() } else { self.get(self.best?) }
    }

    /// The worst value of the first objective that a feasible evaluation has had.
    pub fn worst(&self) -> Option<f64> {
        self.best.map(|_| self.directions[0].maximised(self.worst))
    }

    /// The value of an individual's `budget` field, and 0 if it has none.
    #[inline]
    pub fn budget_of(&self, individual: &G) -> f64 {
        let Some((component, scalar)) = self.budget else { return 0.0 };
        let mut raw = vec![Raw::default(); self.space.n_components()];
        self.space.encode(individual, &mut raw);
        match scalar {
            Scalar::Real { .. } => raw[component].real(),
            _ => scalar.decode_int(raw[component]) as f64,
        }
    }

    /// The value of the `budget` field under an id, and 0 if there is none.
    #[inline]
    pub fn budget_at(&self, id: Id) -> f64 {
        self.budget.and_then(|_| self.individual(id)).map_or(0.0, |g| self.budget_of(g))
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

    #[inline]
    fn row_of(&self, id: Id) -> Option<usize> {
        // Only dropped rows leave gaps, so counting back from the end is nearly always right.
        let back = usize::try_from(self.next_id.checked_sub(id)?).unwrap_or(usize::MAX);
        let guess = self.rows.len().wrapping_sub(back);
        match self.rows.get(guess) {
            Some(row) if row.id == id => Some(guess),
            _ => self.rows.binary_search_by_key(&id, |row| row.id).ok(),
        }
    }

    #[inline]
    fn told_at(&self, row: usize) -> Option<Evaluation<'_, G>> {
        (self.rows[row].state != State::Pending).then(|| Evaluation::new(self, row))
    }

    #[inline]
    fn stride(&self) -> usize {
        self.counts.map_or(0, |[objectives, constraints]| objectives + constraints)
    }

    /// Adds a pending individual.
    #[inline]
    pub fn push(&mut self, individual: G, origin: Origin) -> Id {
        let id = self.next_id;
        self.next_id += 1;
        self.individuals.push(individual);
        self.rows.push(Row {
            id,
            origin,
            born: self.n_generations,
            left: NEVER,
            order: 0,
            violation: f64::INFINITY,
            seconds: 0.0,
            state: State::Pending,
            is_alive: false,
        });
        id
    }

    /// Takes back the individuals from this id on, which are all pending.
    pub fn withdraw(&mut self, first: Id) {
        let len = self.rows.partition_point(|row| row.id < first);
        self.individuals.truncate(len);
        self.rows.truncate(len);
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
            _ => Ok(()),
        }
    }

    /// Refuses a report that `tell` could not take.
    #[inline]
    pub fn check(&self, report: Report<'_>) -> Result<()> {
        match report {
            Report::Success { values, constraints }
                if self.counts != Some([values.len(), constraints.len()]) =>
            {
                self.check_counts([Some(values.len()), Some(constraints.len())])
            }
            _ => Ok(()),
        }
    }

    /// Records the result of a pending individual. An error changes nothing.
    #[inline]
    pub fn tell(&mut self, id: Id, report: Report<'_>, seconds: f32) -> Result<()> {
        let Some(at) = self.row_of(id).filter(|&at| self.rows[at].state == State::Pending) else {
            bail!(Input, "trial {id} is not waiting for a result");
        };
        self.check(report)?;
        let (state, violation) = match report {
            Report::Success { values, constraints } => {
                self.store(at, values, constraints);
                (State::Succeeded, violation(constraints))
            }
            Report::Failure(message) => {
                self.errors.insert(id, message.into());
                (State::Failed, f64::INFINITY)
            }
        };
        let row = &mut self.rows[at];
        (row.state, row.violation, row.seconds) = (state, violation, seconds);
        row.order = self.n_told;
        let origin = row.origin;
        self.n_told += 1;
        self.recent.push(id);
        if !matches!(origin, Origin::Imported(_)) {
            self.n_evals += 1;
            if let Report::Failure(message) = report {
                self.n_failures += 1;
                self.first_error.get_or_insert_with(|| message.into());
            }
            self.budget_spent += self.budget_of(&self.individuals[at]);
        }
        if let Origin::Renewal(earlier) = origin {
            self.renewed.insert(earlier, id);
        }
        if self.is_noisy {
            self.pool(origin.first_draw(), at);
        }
        if violation == 0.0 {
            let new = Evaluation::new(self, at);
            let fitness = self.directions[0].maximised(new.value());
            if self.best.and_then(|best| self.draw(best)).is_none_or(|best| new.beats(&best)) {
                self.best = Some(id);
            }
            self.worst = self.worst.min(fitness);
        }
        Ok(())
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
        slots.iter_mut().zip(values.iter().chain(constraints)).for_each(|(slot, x)| *slot = *x);
    }

    /// Ends a generation, which leaves this population. Ids that are not kept are passed over.
    pub fn close_generation(&mut self, population: &[Id]) {
        let generation = self.n_generations;
        let mut members = std::mem::take(&mut self.population);
        for &id in members.iter().chain(&self.recent) {
            if let Some(at) = self.row_of(id) {
                (self.rows[at].left, self.rows[at].is_alive) = (generation, false);
            }
        }
        members.clear();
        let has_aliases = self.is_noisy || !self.renewed.is_empty();
        for &id in population {
            let id = if has_aliases { self.representative(id) } else { id };
            let Some(row) = self.row_of(id).map(|at| &mut self.rows[at]) else { continue };
            if row.state != State::Pending && !row.is_alive {
                (row.left, row.is_alive) = (NEVER, true);
                members.push(id);
            }
        }
        self.population = members;
        self.n_generations += 1;
        self.recent.sort_unstable();
        if self.is_noisy {
            self.update_leaders();
        }
        std::mem::swap(&mut self.recent, &mut self.last_generation);
        self.recent.clear();
        if !self.keeps_all && self.rows.len() >= self.prune_at {
            self.prune();
            self.prune_at = 2 * self.rows.len() + 1024;
        }
    }

    /// Drops all rows but the population, the front, the pending and the last generation.
    fn prune(&mut self) {
        let mut needed = self.distinct_front();
        needed.extend(self.best.iter().chain(self.noise.leaders()).chain(&self.last_generation));
        needed.sort_unstable();
        let is_needed = |row: &Row| {
            row.is_alive || row.state == State::Pending || needed.binary_search(&row.id).is_ok()
        };
        self.retain(self.rows.iter().map(is_needed).collect());
    }

    /// Keeps only the population and the front.
    pub fn prune_for_good(&mut self) {
        if !self.keeps_all {
            self.last_generation.clear();
            self.recent.clear();
            self.prune();
        }
    }

    fn retain(&mut self, keep: Vec<bool>) {
        fn sift<T>(items: &mut Vec<T>, keep: &[bool], stride: usize) {
            let mut keep = keep.iter().flat_map(|&keep| std::iter::repeat_n(keep, stride));
            items.retain(|_| keep.next() == Some(true));
        }
        let stride = self.stride();
        sift(&mut self.individuals, &keep, 1);
        sift(&mut self.rows, &keep, 1);
        sift(&mut self.numbers, &keep, stride);
        let is_kept = |id: Id| self.rows.binary_search_by_key(&id, |row| row.id).is_ok();
        self.errors.retain(|&id, _| is_kept(id));
        self.noise.retain(is_kept);
        // A strategy may still know a survivor by any of its earlier ids.
        let latest = self.renewed.keys().map(|&id| (id, self.representative(id)));
        self.renewed = latest.filter(|&(_, latest)| is_kept(latest)).collect();
    }

    /// Puts `Default` into the `skip` fields of the individuals before an id.
    pub fn reset_skipped(&mut self, before: Id) -> Result<()> {
        let mut raw = vec![Raw::default(); self.space.n_components()];
        let n_rows = self.rows.partition_point(|row| row.id < before);
        for individual in &mut self.individuals[..n_rows] {
            self.space.encode(individual, &mut raw);
            *individual = self.space.decode(&raw)?;
        }
        Ok(())
    }
}

/// The sum of the positive constraints.
#[inline]
fn violation(constraints: &[f64]) -> f64 {
    constraints.iter().fold(0.0, |sum, &g| if g > 0.0 { sum + g } else { sum })
}
