//! A batch proposer as an optimiser's strategy.

use std::{borrow::BorrowMut, marker::PhantomData};

use mies_core::{RandomSource, Result, Stream, Surrogate, bail};

use super::BatchProposer;
use super::shortlist::{Distinct, Shortlist, Situation, already_evaluated};
use crate::archive::{Archive, Id};
use crate::search::{Proposal, Search};
use crate::{Optimizer, Strategy};

impl<'a, G: Clone + Send + 'static> Optimizer<'a, G> {
    /// Makes each generation after the start with a [`BatchProposer`]. To read its warnings or its
    /// surrogate afterwards, pass `&mut proposer`.
    ///
    /// [`mu`](Self::mu) is the size of the start: by default 2d + 2 for d components, rounded up to
    /// whole batches. The last batch is no larger than what [`stop::evals`](crate::stop::evals)
    /// leaves, and a resume with a larger budget completes it first. The population is the front.
    pub fn batches<'p: 'a, S: Surrogate<G> + Clone + 'a>(
        mut self,
        proposer: impl BorrowMut<BatchProposer<'p, G, S>> + Send + 'a,
    ) -> Self {
        self.choice.set(move |space, plan| {
            let settings = proposer.borrow();
            settings.check()?;
            let n = settings.n_candidates;
            if plan.strategy != Strategy::Auto {
                bail!(Setup, "`batches` takes the place of `strategy`; drop one of them");
            } else if let Some(lambda) = plan.lambda.filter(|&lambda| lambda != n) {
                bail!(
                    Setup,
                    "`lambda` is {lambda}, but the proposer's `n_candidates` is {n}; drop `lambda`"
                );
            }
            let usual = (2 * space.feature_levels().len() + 2).next_multiple_of(n);
            Ok(Batches {
                proposer,
                initial_size: plan.mu.unwrap_or(usual),
                front: Vec::new(),
                seeds: None,
                unfinished: None,
                types: PhantomData,
            })
        });
        self
    }
}

struct Batches<'p, G, S, P> {
    proposer: P,
    initial_size: usize,
    front: Vec<Id>,
    /// One per batch. The study's streams go by generation, and a batch that is cut takes two.
    seeds: Option<Stream>,
    unfinished: Option<OpenBatch<G>>,
    types: PhantomData<fn() -> (&'p (), S)>,
}

/// A batch, of which the budget may allow only a part at first.
struct OpenBatch<G> {
    list: Shortlist<G>,
    /// The places in the list that were offered.
    taken: Vec<usize>,
    /// How many points it has had, with random ones.
    size: usize,
    rng: Stream,
}

impl<'p, G, S, P> Search<G> for Batches<'p, G, S, P>
where
    G: Clone + Send + 'static,
    S: Surrogate<G> + Clone,
    P: BorrowMut<BatchProposer<'p, G, S>> + Send,
{
    fn describe(&self) -> String {
        let BatchProposer { n_candidates, pool_factor, acquisition, .. } = self.proposer.borrow();
        format!("batches of {n_candidates} by {acquisition:?}, pool factor {pool_factor}")
    }

    fn reset(&mut self) {
        (self.front, self.seeds, self.unfinished) = (Vec::new(), None, None);
    }

    fn initial_size(&self) -> usize {
        self.initial_size
    }

    fn absorb(&mut self, archive: &Archive<G>, _: &[Id], _: &mut Stream) -> Result<()> {
        self.front = archive.distinct_front();
        Ok(())
    }

    fn propose(&mut self, proposal: &mut Proposal<'_, '_, G>, rng: &mut Stream) -> Result<()> {
        let proposer = self.proposer.borrow_mut();
        let mut batch = if let Some(batch) = self.unfinished.take() {
            batch
        } else {
            let mut rng = Stream::new(self.seeds.get_or_insert_with(|| rng.clone()).bits());
            let archive = proposal.archive();
            let skips = proposer.skips_evaluated || !archive.is_noisy();
            let seen = &mut if skips { already_evaluated(archive) } else { Distinct::default() };
            let situation = Situation::new(archive);
            let list =
                proposer.shortlist(situation, seen, &mut |g| proposal.prepare(g), &mut rng)?;
            OpenBatch { list, taken: Vec::new(), size: 0, rng }
        };

        let room =
            (proposer.n_candidates - batch.size).min(proposal.remaining().unwrap_or(usize::MAX));
        batch.size += room;
        let mut picks = proposer.choose(&batch.list, batch.size)?;
        picks.retain(|pick| !batch.taken.contains(pick));
        for pick in picks.into_iter().take(room) {
            proposal.offer(batch.list.individuals[pick].clone())?;
            batch.taken.push(pick);
        }
        proposal.fill(room - proposal.n_accepted(), &mut batch.rng)?;
        self.unfinished = (batch.size < proposer.n_candidates).then_some(batch);
        Ok(())
    }

    fn population(&self, out: &mut Vec<Id>) {
        out.extend(&self.front);
    }
}
