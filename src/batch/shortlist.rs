//! The search for the points of highest acquisition, and the strategy's choice among them.

use std::collections::BTreeSet;

use mies_core::__private::{check_picks, make_finite};
use mies_core::{RandomSource, Result, Space, Stream, Surrogate, bail};

use super::{BatchProposer, Candidates, model::Forecast};
use crate::archive::{Archive, Origin};
use crate::optimizer::guarded;
use crate::surrogate::Knowledge;
use crate::{Direction, Optimizer, constrained};

/// Repairs a candidate, and says whether it may be evaluated.
pub(super) type Prepare<'p, G> = &'p mut dyn FnMut(&mut G) -> Result<bool>;

/// The best distinct points of one search, the best first.
pub(super) struct Shortlist<G> {
    pub individuals: Vec<G>,
    scores: Vec<f64>,
    known: Knowledge<G>,
}

/// A point that the search met.
struct Met<G> {
    individual: G,
    violation: f64,
    guide: f64,
    score: f64,
}

/// Tells individuals apart by what the objective sees of them.
#[derive(Default)]
pub(super) struct Distinct(BTreeSet<Vec<u64>>);

impl Distinct {
    /// Says whether the individual is new. Without components, all are.
    pub fn insert<G>(&mut self, space: &Space<G>, individual: &G) -> bool {
        // Adding zero turns −0 into 0.
        let key = space.features(individual).into_iter().map(|x| (x + 0.0).to_bits());
        space.is_opaque() || self.0.insert(key.collect())
    }
}

/// The individuals that wait for their first result.
fn pending<G>(archive: &Archive<G>) -> impl Iterator<Item = &G> {
    let fresh = archive.pending().filter(|&id| archive.origin(id) == Some(Origin::Fresh));
    fresh.filter_map(|id| archive.individual(id))
}

/// All that is evaluated, or under way.
pub(super) fn already_evaluated<G>(archive: &Archive<G>) -> Distinct {
    let mut seen = Distinct::default();
    for individual in archive.draws().map(|e| e.individual()).chain(pending(archive)) {
        seen.insert(archive.space(), individual);
    }
    seen
}

/// What a search needs of a run.
pub(super) struct Situation<G> {
    known: Knowledge<G>,
    pending: Vec<G>,
}

impl<G: Clone> Situation<G> {
    pub fn new(archive: &Archive<G>) -> Self {
        Self { known: Knowledge::new(archive), pending: pending(archive).cloned().collect() }
    }
}

impl<G: Clone + Send + 'static, S: Surrogate<G> + Clone> BatchProposer<'_, G, S> {
    /// Searches for points that are not in `seen`, and adds those that it lists. If they are too
    /// few for a batch, a warning says why.
    pub(super) fn shortlist(
        &mut self,
        Situation { known, pending }: Situation<G>,
        seen: &mut Distinct,
        prepare: Prepare<'_, G>,
        rng: &mut Stream,
    ) -> Result<Shortlist<G>> {
        let has_successes = (0..known.individuals.len()).any(|place| known.has_succeeded(place));
        let mut values = if has_successes { (self.scalarize)(&known, rng)? } else { Vec::new() };
        let catches = self.catch_errors;
        let searched = if make_finite(&mut values) {
            let mut search = || self.search(&known, &values, &pending, prepare, rng);
            if catches {
                guarded(search).and_then(|met| met.map_err(|error| error.to_string()))
            } else {
                Ok(search()?)
            }
        } else {
            Err("no evaluation has a finite value to learn from".into())
        };

        let (mut list, mut cause) =
            (Shortlist { individuals: Vec::new(), scores: Vec::new(), known }, None);
        let mut met = searched.unwrap_or_else(|error| {
            cause = Some(error);
            Vec::new()
        });
        met.sort_by(|a, b| a.violation.total_cmp(&b.violation).then(b.guide.total_cmp(&a.guide)));
        for Met { individual, violation, score, .. } in met {
            // Points that seem to break a constraint only make up the number.
            let factor = if violation > 0.0 { 1 } else { self.pool_factor };
            if list.scores.len() >= self.n_candidates.saturating_mul(factor) {
                break;
            } else if seen.insert(&list.known.space, &individual) {
                list.individuals.push(individual);
                list.scores.push(score);
            }
        }
        #[cfg(feature = "tracing")]
        tracing::debug!(
            target: "mies",
            n_known = list.known.individuals.len(),
            n_candidates = list.scores.len(),
            acquisition = list.scores.first().map(|score| -score),
            "acquisition maximised"
        );
        if list.scores.len() < self.n_candidates {
            let (n_known, len) = (list.known.individuals.len(), list.scores.len());
            let cause = cause.unwrap_or_else(|| format!("the search met only {len} new points"));
            #[cfg(feature = "tracing")]
            tracing::warn!(target: "mies", n_known, cause, "batch falls back to random points");
            self.warnings.push(format!(
                "the batch after {n_known} known points falls back to random ones: {cause}"
            ));
        }
        Ok(list)
    }

    fn search(
        &mut self,
        known: &Knowledge<G>,
        values: &[f64],
        pending: &[G],
        prepare: Prepare<'_, G>,
        rng: &mut Stream,
    ) -> Result<Vec<Met<G>>> {
        let model = Forecast::fit(&mut self.surrogate, known, values, pending)?;
        let mut optimizer =
            Optimizer::new(known.space.clone()).seed(rng.bits()).stop(self.stop.clone());
        if self.warmstart || known.space.sample(rng).is_err() {
            let (pool, mut places) = (known.pool(), Vec::from_iter(0..values.len()));
            places.sort_by(|&a, &b| {
                pool.violation(a)
                    .total_cmp(&pool.violation(b))
                    .then(values[b].total_cmp(&values[a]))
            });
            let best = places.into_iter().take(self.warmstart_size);
            optimizer = optimizer.start_from(best.map(|place| pool.individual(place).clone()));
        }
        for observer in &mut self.observers {
            optimizer = optimizer.observe(&mut **observer);
        }

        let mut study = (self.configure)(optimizer).directions([Direction::Max]).start()?;
        let mut met = Vec::new();
        while let Some(trial) = study.ask() {
            let (id, mut individual) = (trial.id(), trial.into_individual());
            if !prepare(&mut individual)? {
                study.tell(id, constrained(f64::MIN, f64::MAX))?;
                continue;
            }
            let (prediction, violation) = model.predict(&individual)?;
            let guide = self.acquisition.guide(prediction, model.best);
            study.tell(id, constrained(guide, violation))?;
            let score = -self.acquisition.value(prediction, model.best);
            met.push(Met { individual, violation, guide, score });
        }
        study.finish()?;
        Ok(met)
    }

    /// The strategy's `size` places in the list, or as many as there are.
    pub(super) fn choose(&mut self, list: &Shortlist<G>, size: usize) -> Result<Vec<usize>> {
        let Shortlist { individuals, scores, known } = list;
        let (batch_size, name) = (size.min(scores.len()), self.strategy_name);
        if batch_size == 0 {
            return Ok(Vec::new());
        }
        let (surrogate, archive) = (&self.surrogate, known.pool());
        let picks = self.strategy.choose(&Candidates {
            individuals,
            scores,
            batch_size,
            surrogate,
            archive,
        });
        check_picks(name, &mut picks.clone(), scores.len())?;
        if picks.len() != batch_size {
            bail!(
                Pipeline,
                "`{name}` made {} picks, but the batch size is {batch_size}",
                picks.len()
            );
        }
        Ok(picks)
    }
}
