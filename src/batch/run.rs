//! A batch proposer as an optimiser's strategy.

use std::{borrow::BorrowMut, marker::PhantomData};

use mies_core::{RandomSource, Result, Space, Stream, Surrogate, bail};

use super::situation::{Distinct, Situation};
use super::{BatchProposer, parts::AnyParts, settings::Settings, shortlist::Shortlist};
use crate::archive::{Id, Results};
use crate::search::{Plan, Proposal, Search};
use crate::strategy::Factory;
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
        self.settings.choice.set(Box::new(Held(proposer, PhantomData)));
        self
    }
}

/// Takes a proposer's two halves.
type Use<'u> = &'u mut dyn FnMut(&mut Settings, &mut dyn AnyParts) -> Result<()>;

/// A proposer or a borrow of one, without its types.
trait AnyProposer: Send {
    fn settings(&self) -> &Settings<'_>;

    fn lend(&mut self, user: Use) -> Result<()>;
}

struct Held<'p, G, S, P>(P, PhantomData<fn() -> BatchProposer<'p, G, S>>);

impl<'p, G, S, P> AnyProposer for Held<'p, G, S, P>
where
    G: Clone + Send + 'static,
    S: Surrogate<G> + Clone,
    P: BorrowMut<BatchProposer<'p, G, S>> + Send,
{
    fn settings(&self) -> &Settings<'_> {
        &self.0.borrow().settings
    }

    fn lend(&mut self, user: Use) -> Result<()> {
        let BatchProposer { settings, parts } = self.0.borrow_mut();
        user(settings, parts)
    }
}

impl<'p, G, S, P: Send> Factory for Held<'p, G, S, P>
where
    Self: AnyProposer,
{
    fn build<'s>(self: Box<Self>, space: &Space<()>, plan: &Plan) -> Result<Box<dyn Search + 's>>
    where
        Self: 's,
    {
        batches(self, space, plan)
    }
}

fn batches<'a>(
    mut proposer: Box<dyn AnyProposer + 'a>,
    space: &Space<()>,
    plan: &Plan,
) -> Result<Box<dyn Search + 'a>> {
    proposer.lend(&mut |settings, parts| settings.check(parts))?;
    let n = proposer.settings().n_candidates;
    if plan.strategy != Strategy::Auto {
        bail!(Setup, "`batches` takes the place of `strategy`; drop one of them");
    } else if let Some(lambda) = plan.lambda.filter(|&lambda| lambda != n) {
        bail!(
            Setup,
            "`lambda` is {lambda}, but the proposer's `n_candidates` is {n}; drop `lambda`"
        );
    }
    let usual = (2 * space.feature_levels().len() + 2).next_multiple_of(n);
    let initial_size = plan.mu.unwrap_or(usual);
    Ok(Box::new(Batches {
        proposer,
        initial_size,
        front: Vec::new(),
        seeds: None,
        unfinished: None,
    }))
}

struct Batches<'a> {
    proposer: Box<dyn AnyProposer + 'a>,
    initial_size: usize,
    front: Vec<Id>,
    /// One per batch. The study's streams go by generation, and a batch that is cut takes two.
    seeds: Option<Stream>,
    unfinished: Option<OpenBatch>,
}

/// A batch, of which the budget may allow only a part at first.
struct OpenBatch {
    list: Shortlist,
    /// The places in the list that were offered.
    taken: Vec<usize>,
    /// How many points it has had, with random ones.
    size: usize,
    rng: Stream,
}

impl Search for Batches<'_> {
    fn describe(&self) -> String {
        let Settings { n_candidates, pool_factor, acquisition, .. } = self.proposer.settings();
        format!("batches of {n_candidates} by {acquisition:?}, pool factor {pool_factor}")
    }

    fn reset(&mut self) {
        (self.front, self.seeds, self.unfinished) = (Vec::new(), None, None);
    }

    fn initial_size(&self) -> usize {
        self.initial_size
    }

    fn absorb(&mut self, archive: Results<'_>, _: &[Id], _: &mut Stream) -> Result<()> {
        self.front = archive.distinct_front();
        Ok(())
    }

    fn propose(&mut self, proposal: &mut Proposal<'_, '_>, rng: &mut Stream) -> Result<()> {
        self.proposer.lend(&mut |settings, parts| {
            let mut batch = if let Some(batch) = self.unfinished.take() {
                batch
            } else {
                let mut rng = Stream::new(self.seeds.get_or_insert_with(|| rng.clone()).bits());
                let archive = proposal.archive();
                let skips = settings.skips_evaluated || !archive.is_noisy();
                let seen = &mut Distinct::new(parts, skips.then_some(archive));
                let situation = Situation::new(archive);
                let list = settings.shortlist(
                    parts,
                    situation,
                    seen,
                    &mut |store, at| proposal.prepare(store, at),
                    &mut rng,
                )?;
                OpenBatch { list, taken: Vec::new(), size: 0, rng }
            };

            let room = (settings.n_candidates - batch.size)
                .min(proposal.remaining().unwrap_or(usize::MAX));
            batch.size += room;
            let mut picks = settings.choose(parts, &batch.list, batch.size)?;
            picks.retain(|pick| !batch.taken.contains(pick));
            for pick in picks.into_iter().take(room) {
                proposal.offer(&*batch.list.individuals, pick)?;
                batch.taken.push(pick);
            }
            proposal.fill(room - proposal.n_accepted(), &mut batch.rng)?;
            self.unfinished = (batch.size < settings.n_candidates).then_some(batch);
            Ok(())
        })
    }

    fn population(&self, out: &mut Vec<Id>) {
        out.extend(&self.front);
    }
}
