//! Means of a noisy objective, and which individuals deserve another draw.
//!
//! The best single draw of a long run is mostly luck. So each generation draws again for the
//! *leaders*, those with the best means, and only an individual with several draws can be the best.

use std::collections::BTreeMap;

use super::{Archive, Finding, Id, Samples};
use crate::sort;

const N_LEADERS: usize = 32;

/// How many leaders owe their place to many draws, so that lucky newcomers cannot oust them all.
const N_TRUSTED: usize = 8;

const FEWEST_DRAWS: usize = 4;

/// A variance this many times the usual one comes from an outlier, and counts against its own
/// individual alone.
const WILD: f64 = 30.0;

#[derive(Clone, Default)]
pub(super) struct Noise {
    /// The individuals that were drawn again, under their first id.
    pub pools: BTreeMap<Id, Samples>,
    /// The most trusted, then by their means.
    pub leaders: Vec<Id>,
    /// The pools that have grown since the last generation ended.
    pub open: BTreeMap<Id, Additions>,
}

/// A pool as it was, and the draws that have come since, by id.
#[derive(Clone)]
pub(super) struct Additions {
    before: Option<Samples>,
    ids: Vec<Id>,
}

impl Noise {
    pub fn pool(&self, first: Id) -> Option<&Samples> {
        self.pools.get(&first)
    }

    pub fn retain(&mut self, is_kept: impl Fn(Id) -> bool) {
        self.pools.retain(|&id, _| is_kept(id));
    }
}

impl Archive {
    /// Adds a draw to the others of its individual. Those of one generation count in the order of
    /// their ids, so that the rounding of a mean does not depend on which was told first.
    pub(super) fn pool(&mut self, first: Option<Id>, id: Id) {
        let key = first.unwrap_or(id);
        let is_alone = first.is_none() && self.noise.pool(key).is_none();
        if is_alone || self.draw(id).is_none_or(|draw| draw.is_failure()) {
            return;
        }
        let present = self.noise.pools.remove(&key);
        let mut open = self.noise.open.remove(&key).unwrap_or_else(|| Additions {
            before: present.clone(),
            ids: if present.is_none() { vec![key] } else { Vec::new() },
        });
        let place = open.ids.binary_search(&id).unwrap_or_else(|place| {
            open.ids.insert(place, id);
            place
        });
        let (start, ids) = match present {
            Some(pool) if place + 1 == open.ids.len() => (Some(pool), &open.ids[place..]),
            _ => (open.before.clone(), &open.ids[..]),
        };
        let mut pool = start.unwrap_or_default();
        for draw in ids.iter().filter_map(|&id| self.draw(id)) {
            draw.numbers().into_iter().for_each(|numbers| pool.add(numbers, draw.outputs()));
        }
        self.noise.pools.extend((pool.len > 0).then_some((key, pool)));
        self.noise.open.insert(key, open);
    }

    /// The leaders and those told since, each once, feasible and of the highest fidelity.
    fn contenders(&self, others: &[Id]) -> Vec<Finding<'_>> {
        let ids = self.noise.leaders.iter().chain(&self.recent).chain(others);
        let mut all: Vec<_> = ids.filter_map(|&id| self.mean(id)).collect();
        all.retain(Finding::is_feasible);
        sort::by_key(&mut all, |e| e.id().into());
        all.dedup_by_key(|e| e.id());
        let top = all.iter().map(Finding::budget).fold(f64::NEG_INFINITY, f64::max);
        all.retain(|e| e.budget() == top);
        all
    }

    pub(super) fn best_mean(&self) -> Option<Finding<'_>> {
        if self.n_objectives() > 1 {
            let front = self.front_of_means().into_iter().filter_map(|id| self.mean(id));
            return front.reduce(|best, next| if next.beats(&best) { next } else { best });
        }
        self.by_trust(self.contenders(&[])).first().copied()
    }

    /// Sorts by the mean less a margin for luck. Those with few draws count only if there are no
    /// others: they were drawn again for their luck.
    fn by_trust<'a>(&self, mut contenders: Vec<Finding<'a>>) -> Vec<Finding<'a>> {
        let most = contenders.iter().map(Finding::n_samples).max().unwrap_or(0);
        contenders.retain(|e| e.n_samples() >= most.min(FEWEST_DRAWS));
        let usual = self.usual_variance(&contenders);
        // In standard errors, squared. A wider margin would let only the oldest leaders win.
        let caution = f64::from(self.n_told.max(2).ilog2()) / 2.0;
        let trust = |e: &Finding| {
            let own = self.repeats(e).map(Samples::variance).filter(|&own| own > WILD * usual);
            let squared_margin = (caution * own.unwrap_or(usual)).min(f64::MAX);
            e.fitness().sum::<f64>() - (squared_margin / e.n_samples() as f64).sqrt()
        };
        sort::by_key(&mut contenders, |e| sort::key(-trust(e)));
        contenders
    }

    fn repeats(&self, finding: &Finding<'_>) -> Option<&Samples> {
        self.noise.pool(finding.id()).filter(|pool| pool.len > 1)
    }

    /// That of some individuals' draws about their means, without those that have a wild draw.
    fn usual_variance(&self, findings: &[Finding<'_>]) -> f64 {
        let mut pools: Vec<&Samples> = findings.iter().filter_map(|e| self.repeats(e)).collect();
        sort::by_key(&mut pools, |pool| sort::key(pool.variance()));
        let (mut squares, mut freedom) = (0.0, 0.0);
        for (i, pool) in pools.iter().enumerate() {
            if 2 * i >= pools.len() && squares > 0.0 && pool.variance() > WILD * squares / freedom {
                break;
            }
            (squares, freedom) = (squares + pool.squares[0], freedom + (pool.len - 1) as f64);
        }
        squares / f64::max(freedom, 1.0)
    }

    /// How many individuals have been drawn more than once.
    pub fn n_means(&self) -> usize {
        self.noise.pools.len()
    }

    pub(super) fn front_of_means(&self) -> Vec<Id> {
        if self.n_objectives() == 1 {
            return self.best_mean().iter().map(Finding::id).collect();
        }
        let confirmed = self.undominated(self.noise.pools.keys().filter_map(|&id| self.mean(id)));
        let newest = self.contenders(&self.population);
        let budget = confirmed.first().and_then(|&id| self.mean(id)).map(|e| e.budget());
        if newest.first().is_some_and(|e| budget.is_none_or(|budget| e.budget() > budget)) {
            return self.undominated(newest.into_iter());
        }
        confirmed
    }

    pub(super) fn update_leaders(&mut self) {
        let mut contenders = self.contenders(&self.population);
        if self.n_objectives() > 1 {
            let front = self.undominated(contenders.iter().copied());
            contenders.retain(|e| front.binary_search(&e.id()).is_ok());
            sort::by_key(&mut contenders, |e| e.n_samples() as u128);
        } else {
            let mut trusted = self.by_trust(contenders.clone());
            trusted.truncate(N_TRUSTED);
            // Less one standard error, or each generation's luckiest would take all the draws.
            let variance = self.usual_variance(&contenders).min(f64::MAX);
            let mean =
                |e: &Finding| e.fitness().sum::<f64>() - (variance / e.n_samples() as f64).sqrt();
            sort::by_key(&mut contenders, |e| sort::key(-mean(e)));
            let place = |e: &Finding| trusted.iter().position(|t| t.id() == e.id());
            sort::by_key(&mut contenders, |e| place(e).is_none().into());
            contenders.truncate(N_LEADERS);
            sort::by_key(&mut contenders, |e| sort::key(-mean(e)));
            sort::by_key(&mut contenders, |e| (place(e) != Some(0)).into());
        }
        self.noise.leaders = contenders.iter().take(N_LEADERS).map(Finding::id).collect();
    }

    /// The leaders whose means are still too uncertain, the most important first.
    pub fn worth_repeating(&self) -> impl Iterator<Item = Finding<'_>> {
        let enough = self.n_evals.isqrt().max(FEWEST_DRAWS);
        let leaders = self.noise.leaders.iter().filter_map(|&id| self.mean(id));
        leaders.filter(move |e| e.n_samples() < enough)
    }
}
