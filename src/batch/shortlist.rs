//! The search for the points of highest acquisition, and the strategy's choice among them.

use mies_core::__private::{check_picks, make_finite};
use mies_core::{RandomSource, Result, Stream, bail};

use super::situation::{Distinct, Situation};
use super::{model::Forecast, parts::AnyParts, settings::Settings};
use crate::archive::{Answer, Results};
use crate::optimizer::guarded;
use crate::sort;
use crate::store::LiveStore;

/// How many random points in a row may be repeats before a space counts as used up.
const PATIENCE: usize = 10_000;

/// Repairs the candidate at a place, and says whether it may be evaluated.
pub(super) type Prepare<'p> = &'p mut dyn FnMut(&mut dyn LiveStore, usize) -> Result<bool>;

/// The best distinct points of one search, the best first.
pub(super) struct Shortlist {
    pub individuals: Box<dyn LiveStore>,
    pub scores: Vec<f64>,
    pub situation: Situation,
}

/// A point that the search met.
struct Met {
    place: usize,
    violation: f64,
    guide: f64,
    score: f64,
}

impl Settings<'_> {
    /// A whole batch for these results, filled up with random points.
    pub fn propose(
        &mut self,
        parts: &mut dyn AnyParts,
        results: Results<'_>,
        rng: &mut Stream,
    ) -> Result<Box<dyn LiveStore>> {
        let mut seen = Distinct::new(parts, self.skips_evaluated.then_some(results));
        let list =
            self.shortlist(parts, Situation::new(results), &mut seen, &mut |_, _| Ok(true), rng)?;
        let mut batch = list.individuals.part(&self.choose(parts, &list, self.n_candidates)?);
        let mut misses = 0;
        while batch.len() < self.n_candidates && misses < PATIENCE {
            let at = batch.len();
            let (_, searcher) = parts.split();
            searcher.sample(&mut *batch, rng)?;
            if seen.insert(parts, &*batch, at) {
                misses = 0;
            } else {
                batch.truncate(at);
                misses += 1;
            }
        }
        Ok(batch)
    }

    /// Searches for points that are not in `seen`, and adds those that it lists. If they are too
    /// few for a batch, a warning says why.
    pub fn shortlist(
        &mut self,
        parts: &mut dyn AnyParts,
        situation: Situation,
        seen: &mut Distinct,
        prepare: Prepare<'_>,
        rng: &mut Stream,
    ) -> Result<Shortlist> {
        let (known, individuals) = (&situation.known, &*situation.individuals);
        let (n_known, mut points) = (individuals.len(), individuals.empty());
        let has_successes = (0..n_known).any(|place| known.has_succeeded(place));
        let mut values =
            if has_successes { (self.scalarize)(known, individuals, rng)? } else { Vec::new() };
        let catches = self.catch_errors;
        let searched = if make_finite(&mut values) {
            let mut search = || self.search(parts, &situation, &values, &mut *points, prepare, rng);
            if catches {
                guarded(search).and_then(|met| met.map_err(|error| error.to_string()))
            } else {
                Ok(search()?)
            }
        } else {
            Err("no evaluation has a finite value to learn from".into())
        };

        let (mut list, mut cause) =
            (Shortlist { individuals: points.empty(), scores: Vec::new(), situation }, None);
        let mut met = searched.unwrap_or_else(|error| {
            cause = Some(error);
            Vec::new()
        });
        sort::by(&mut met, |a, b| {
            a.violation.total_cmp(&b.violation).then(b.guide.total_cmp(&a.guide))
        });
        for Met { place, violation, score, .. } in met {
            // Points that seem to break a constraint only make up the number.
            let factor = if violation > 0.0 { 1 } else { self.pool_factor };
            if list.scores.len() >= self.n_candidates.saturating_mul(factor) {
                break;
            } else if seen.insert(parts, &*points, place) {
                list.individuals.push_copy(&*points, place);
                list.scores.push(score);
            }
        }
        #[cfg(feature = "tracing")]
        tracing::debug!(
            target: "mies",
            n_known,
            n_candidates = list.scores.len(),
            acquisition = list.scores.first().map(|score| -score),
            "acquisition maximised"
        );
        if list.scores.len() < self.n_candidates {
            let len = list.scores.len();
            let cause = cause.unwrap_or_else(|| format!("the search met only {len} new points"));
            #[cfg(feature = "tracing")]
            tracing::warn!(target: "mies", n_known, cause, "batch falls back to random points");
            self.warnings.push(format!(
                "the batch after {n_known} known points falls back to random ones: {cause}"
            ));
        }
        Ok(list)
    }

    /// Puts the points that it meets into the empty store.
    fn search(
        &self,
        parts: &mut dyn AnyParts,
        situation: &Situation,
        values: &[f64],
        points: &mut dyn LiveStore,
        prepare: Prepare<'_>,
        rng: &mut Stream,
    ) -> Result<Vec<Met>> {
        let (surrogate, searcher) = parts.split();
        let model = Forecast::fit(surrogate, situation, values)?;
        let (seed, mut start) = (rng.bits(), points.empty());
        if self.warmstart || searcher.sample(&mut *points.empty(), rng).is_err() {
            let (pool, mut places) = (situation.known.ranks(), Vec::from_iter(0..values.len()));
            sort::by(&mut places, |&a, &b| {
                pool.violation(a)
                    .total_cmp(&pool.violation(b))
                    .then(values[b].total_cmp(&values[a]))
            });
            places.truncate(self.warmstart_size);
            start = situation.individuals.part(&places);
        }

        let mut engine = searcher.start(&mut *start, seed, self.stop.clone())?;
        let mut met = Vec::new();
        while let Some(claim) = engine.ask() {
            let (id, place) = (claim.info.id, met.len());
            points.copy(place, engine.found.results().store, &[claim.place]);
            if !prepare(points, place)? {
                engine.tell(id, &Answer::of(&[f64::MIN][..], &[f64::MAX][..]))?;
                continue;
            }
            let (prediction, violation) = model.predict(points, place)?;
            let guide = self.acquisition.guide(prediction, model.best);
            engine.tell(id, &Answer::of(&[guide][..], &[violation][..]))?;
            let score = -self.acquisition.value(prediction, model.best);
            met.push(Met { place, violation, guide, score });
        }
        engine.finish()?;
        Ok(met)
    }

    /// The strategy's `size` places in the list, or as many as there are.
    pub fn choose(
        &self,
        parts: &mut dyn AnyParts,
        list: &Shortlist,
        size: usize,
    ) -> Result<Vec<usize>> {
        let (batch_size, name) = (size.min(list.scores.len()), self.strategy_name);
        if batch_size == 0 {
            return Ok(Vec::new());
        }
        let picks = parts.choose(list, batch_size);
        check_picks(name, &mut picks.clone(), list.scores.len())?;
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
