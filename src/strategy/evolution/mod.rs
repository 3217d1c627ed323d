//! The (μ + λ) and (μ, λ) evolution strategy, on the user's pipelines or on default ones.

mod breeder;
mod ranked;
mod screening;
mod survival;

use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;

pub(crate) use breeder::Carrier;
use breeder::{Breed, Breeder, Litter};
use mies_core::__private::Run;
use mies_core::{Family, Prime, Result, Space, Stream, bail};
use ranked::Ranked;
use survival::Survival;

use crate::archive::{Id, Results};
use crate::search::{Plan, Proposal, Search};
use crate::store::LiveStore;

/// How often offspring are bred in place of repeats, before random individuals fill the gap.
const ROUNDS: usize = 8;

/// The user's pipelines, primed.
#[derive(Default)]
pub(crate) struct Pipelines<'a> {
    offspring: Option<Result<Breeder<'a>>>,
    survival: Option<Result<Survival<'a>>>,
}

impl<'a> Pipelines<'a> {
    pub fn has_offspring(&self) -> bool {
        self.offspring.is_some()
    }

    /// Whether `offspring` holds a user's operator on the whole struct.
    pub fn sees_skips(&self) -> bool {
        matches!(&self.offspring, Some(Ok(breeder)) if breeder.0.node().sees_skips())
    }

    pub fn is_empty(&self) -> bool {
        self.offspring.is_none() && self.survival.is_none()
    }

    pub fn set_offspring<G, I: Carrier<G>>(
        &mut self,
        pipeline: impl Run<I> + Send + 'a,
        space: &Space<G>,
    ) {
        self.offspring = Some(I::breeder(pipeline, space));
    }

    pub fn set_survival<G: Clone + 'static>(
        &mut self,
        selector: impl Run<G> + Send + 'a,
        space: &Space<G>,
    ) {
        self.survival = Some(selector.prime_late(space).map(Survival::chosen));
    }
}

/// An individual in the population, and its step sizes if it has any.
#[derive(Clone)]
struct Member {
    id: Id,
    steps: Option<Vec<f64>>,
}

pub(crate) struct Evolution<'a> {
    plan: Plan,
    n_objectives: usize,
    breeder: Box<dyn Breed + 'a>,
    survival: Survival<'a>,
    /// Whether the user's own code sets the children's fields, which could put them outside the space.
    must_check: bool,
    members: Vec<Member>,
    /// The step sizes of the offspring that are pending.
    inherited: BTreeMap<Id, Vec<f64>>,
    ranked: Ranked,
    litter: Litter,
    picks: Vec<usize>,
}

impl<'a> Evolution<'a> {
    pub fn new(
        space: &Space<()>,
        store: &dyn LiveStore,
        plan: Plan,
        pipelines: Pipelines<'a>,
    ) -> Result<Self> {
        let breeder = pipelines.offspring.unwrap_or_else(|| breeder::self_adaptive(space))?.0;
        let survival = pipelines.survival.unwrap_or_else(Survival::best)?;
        let breeding = breeder.node();
        if !breeding.can_be(Family::Breeder) {
            bail!(
                Setup,
                "`offspring` needs a selector and then variation, such as `random >> xounif`, but \
                 `{breeder}` is a {}",
                breeding.family()
            );
        } else if !survival.is_selector {
            let (family, text) = (survival.family, &survival.text);
            bail!(Setup, "`survival` needs a selector, such as `best`, but `{text}` is a {family}");
        }
        let evolution = Self {
            plan,
            n_objectives: 1,
            must_check: breeding.is_whole(),
            breeder,
            survival,
            members: Vec::new(),
            inherited: BTreeMap::new(),
            ranked: Ranked::new(store.empty()),
            litter: Litter::like(store),
            picks: Vec::new(),
        };
        evolution.check_comma()?;
        Ok(evolution)
    }
}

impl Evolution<'_> {
    /// `mu` and `lambda`.
    fn sizes(&self) -> (usize, usize) {
        let ratio = match self.plan.n_elite {
            Some(_) => 7,
            None if self.n_objectives > 1 => 1,
            None => 2,
        };
        let usual = if self.n_objectives > 1 { 100 } else { 10 };
        let mu = self.plan.mu.unwrap_or_else(|| {
            let least = self.plan.n_elite.map_or(1, |n_elite| n_elite.saturating_add(1));
            self.plan.lambda.map_or(usual, |lambda| lambda / ratio).max(least)
        });
        (mu, self.plan.lambda.unwrap_or(mu.saturating_mul(ratio)))
    }

    fn check_comma(&self) -> Result<()> {
        let Some(n_elite) = self.plan.n_elite else { return Ok(()) };
        let (mu, lambda) = self.sizes();
        if self.plan.is_steady {
            bail!(Setup, "comma survival needs whole generations; drop `comma` or `steady_state`");
        } else if n_elite >= mu || mu > super::choice::MAX_SIZE {
            bail!(Setup, "`n_elite` is {n_elite}, but must be less than `mu`, and than 2^24");
        } else if lambda < mu - n_elite {
            bail!(
                Setup,
                "`lambda` is {lambda}, but comma survival with `mu` {mu} and {n_elite} elites needs \
                 at least {} offspring; raise `lambda` or `n_elite`",
                mu - n_elite
            );
        }
        Ok(())
    }

    /// Fills the empty litter with `n` children of the ranked parents.
    fn breed(&mut self, n: usize, rng: &mut Stream) -> Result<()> {
        self.breeder.breed(self.ranked.pool(), n, &mut self.litter, rng)?;
        let children = &*self.litter.children;
        if self.must_check
            && let Err(error) = (0..children.len()).try_for_each(|at| children.check(at))
        {
            bail!(Pipeline, "`{}` bred a child outside the space: {error}", self.breeder);
        }
        Ok(())
    }

    /// Moves `n` of the candidates, or all if they are no more, to the population.
    fn admit(
        &mut self,
        archive: Results<'_>,
        mut candidates: Vec<Member>,
        n: usize,
        rng: &mut Stream,
    ) -> Result<()> {
        if candidates.len() <= n {
            self.members.append(&mut candidates);
        } else if n > 0 {
            let ids = candidates.iter().map(|member| member.id);
            self.survival.select(&mut self.ranked, archive, ids, n, &mut self.picks, rng)?;
            self.members.extend(self.picks.iter().map(|&pick| candidates[pick].clone()));
        }
        Ok(())
    }
}

impl Search for Evolution<'_> {
    fn describe(&self) -> String {
        format!("offspring {}; survival {}", self.breeder, self.survival.text)
    }

    fn reset(&mut self) {
        self.n_objectives = 1;
        self.members.clear();
        self.inherited.clear();
    }

    fn initial_size(&self) -> usize {
        self.sizes().0
    }

    fn appetite(&self) -> usize {
        let (mu, lambda) = self.sizes();
        mu.saturating_add(self.breeder.needed_input(lambda))
    }

    fn keeps_numbers(&self) -> bool {
        self.breeder.has_step_sizes()
    }

    fn check(&mut self, n_objectives: usize) -> Result<()> {
        let parts = [
            ("offspring", self.breeder.node().multi_objective()),
            ("survival", self.survival.multi_objective),
        ];
        if let Some((name, _)) = parts.iter().find(|(_, takes_several)| !takes_several)
            && n_objectives > 1
        {
            bail!(
                Setup,
                "a selector in `{name}` is for one objective, but there are {n_objectives} \
                 objectives; give it a scalor such as `nondom`, as in `best(nondom)` or \
                 `surprog(best(nondom), ..)`"
            );
        }
        Ok(())
    }

    fn absorb(&mut self, archive: Results<'_>, ids: &[Id], rng: &mut Stream) -> Result<()> {
        self.n_objectives = archive.n_objectives();
        let mut steps = |id| self.inherited.remove(id);
        let mut offspring: Vec<_> =
            ids.iter().map(|id| Member { id: *id, steps: steps(id) }).collect();
        let mut parents = take(&mut self.members);
        // Failures rank last, so they would only survive for want of others, and tell nothing.
        for members in [&mut parents, &mut offspring] {
            members.retain_mut(|member| {
                let standing = archive.get(member.id).filter(|e| !e.is_failure());
                standing.map(|e| member.id = e.id()).is_some()
            });
        }
        if archive.is_noisy() {
            let mut known = BTreeSet::new();
            known.extend(parents.iter().map(|member| member.id));
            offspring.retain(|member| known.insert(member.id));
        }
        let (mu, _) = self.sizes();
        match self.plan.n_elite {
            None => {
                parents.append(&mut offspring);
                self.admit(archive, parents, mu, rng)
            }
            Some(n_elite) => {
                let n_parents = n_elite.max(mu.saturating_sub(offspring.len()));
                self.admit(archive, parents, n_parents, rng)?;
                self.admit(archive, offspring, mu - self.members.len(), rng)
            }
        }
    }

    fn propose(&mut self, proposal: &mut Proposal<'_, '_>, rng: &mut Stream) -> Result<()> {
        let (_, lambda) = self.sizes();
        let archive = proposal.archive();
        self.members.retain(|member| archive.get(member.id).is_some_and(|e| !e.is_failure()));
        self.ranked.load(archive, self.members.iter().map(|member| member.id));
        let steps =
            &mut self.members.iter().map(|member| member.steps.as_deref().unwrap_or_default());
        self.breeder.adopt(self.ranked.pool(), steps)?;
        for round in 0..if self.members.is_empty() { 0 } else { ROUNDS } {
            let missing = lambda - proposal.n_accepted();
            if self.breeder.node().ends_with_filtor() {
                self.breed_screened(missing, proposal, rng)?;
            } else {
                // Each round costs a pass over the parents, so later ones breed more than is missing.
                self.breed((missing << round).min(lambda.max(32)), rng)?;
            }
            let Litter { children, steps } = &mut self.litter;
            proposal.offer_all(&mut **children, lambda, |place, id| {
                self.inherited.extend(steps.get_mut(place).map(|steps| (id, take(steps))));
            })?;
            steps.clear();
            if proposal.n_accepted() == lambda {
                return Ok(());
            }
        }
        proposal.fill(lambda - proposal.n_accepted(), rng)
    }

    fn population(&self, out: &mut Vec<Id>) {
        out.extend(self.members.iter().map(|member| member.id));
    }
}
