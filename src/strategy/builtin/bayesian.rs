//! Bayesian optimisation, for evaluations that take far longer than a fit.
//!
//! A Gaussian process of the whole space finds a good region in few evaluations, but cannot resolve
//! the last digits in it. So on one objective it hands over to the default search, and then takes a
//! turn now and then.

use mies_core::space::Layout;
use mies_core::{Result, Stream};

use super::frame::{self, Frame};
use super::prospect::Prospect;
use super::repertoire::joints;
use super::single::Single;
use super::state::State;
use crate::archive::{Id, Results};
use crate::search::{Offer, Plan, Proposal};

/// For how many candidates per axis the process is alone.
const ALONE: usize = 8;

#[derive(Clone, Debug)]
pub struct Bayesian {
    lambda: usize,
    /// `None` for several objectives.
    local: Option<Single>,
    /// The population, for several objectives.
    front: Vec<Id>,
    /// How many candidates the process has proposed, and how many the local search.
    counts: [usize; 2],
    /// The candidates of the process that have no result yet.
    awaited: Vec<Id>,
}

/// The number of axes, where a permutation or a subset counts for up to ten.
pub fn dimension(layout: &Layout) -> usize {
    frame::dimension(layout) + joints(layout).map(|(_, field)| field.len.min(10)).sum::<usize>()
}

impl Bayesian {
    pub fn new(layout: &Layout, frame: &Frame, plan: Plan, n_objectives: usize) -> Self {
        let lambda = plan.lambda.filter(|_| !plan.is_steady).unwrap_or(1);
        let plan = Plan { lambda: Some(lambda), ..plan };
        let local = (n_objectives == 1).then(|| Single::new(layout, frame, plan));
        Self { lambda, local, front: Vec::new(), counts: [0; 2], awaited: Vec::new() }
    }

    pub fn lambda(&self) -> usize {
        self.lambda
    }

    pub fn population(&self) -> &[Id] {
        self.local.as_ref().map_or(&self.front, Single::elite)
    }

    pub fn start(&mut self, frame: &Frame, archive: Results<'_>, ids: &[Id], rng: &mut Stream) {
        match &mut self.local {
            Some(local) => local.start(frame, archive, ids, rng),
            None => self.front = archive.distinct_front(),
        }
    }

    pub fn absorb(&mut self, frame: &Frame, archive: Results<'_>, ids: &[Id], rng: &mut Stream) {
        let told: Vec<Id> = self.awaited.extract_if(.., |id| !archive.is_pending(*id)).collect();
        let Some(local) = &mut self.local else { return self.start(frame, archive, ids, rng) };
        local.absorb(frame, archive, ids, rng);
        if local.elite().first().is_some_and(|best| told.contains(best)) {
            local.follow_best(frame, archive, rng);
        }
    }

    pub fn propose(
        &mut self,
        frame: &Frame,
        proposal: &mut Proposal<'_, '_>,
        rng: &mut Stream,
    ) -> Result<()> {
        let [global, local] = self.counts;
        let alone = ALONE * dimension(proposal.archive().space().layout());
        if self.local.is_none() || global < alone + local / 2 {
            self.explore(frame, proposal, rng)?;
            self.counts[0] += self.lambda;
        } else {
            self.counts[1] += self.lambda;
        }
        match &mut self.local {
            Some(local) if proposal.n_accepted() < self.lambda => {
                local.propose(frame, proposal, rng)
            }
            _ => proposal.fill(self.lambda - proposal.n_accepted(), rng),
        }
    }

    /// Offers the points of the highest expected improvement, each given those before it.
    fn explore(
        &mut self,
        frame: &Frame,
        proposal: &mut Proposal<'_, '_>,
        rng: &mut Stream,
    ) -> Result<()> {
        let mut fitted = None;
        for pick in 0..self.lambda {
            // Each fit to several objectives aims at another part of the front.
            if fitted.is_none() || self.local.is_none() {
                fitted = Prospect::fit(frame, proposal.archive(), rng)?;
            }
            let Some(prospect) = &mut fitted else { break };
            prospect.is_bold = self.counts[1] == 0 && (self.counts[0] + pick) % 2 == 1;
            for values in prospect.search(frame, proposal.archive().space().layout(), rng) {
                if let Offer::Accepted(id) = proposal.offer_encoded(&values)? {
                    prospect.await_result(frame, proposal.archive(), id);
                    self.awaited.push(id);
                    break;
                }
            }
        }
        Ok(())
    }

    pub fn exchange(&mut self, layout: &Layout, frame: &Frame, state: &mut State) -> Result<()> {
        self.counts.iter_mut().try_for_each(|count| state.count(count, 0..=usize::MAX / 2))?;
        for ids in [&mut self.front, &mut self.awaited] {
            state.list(ids, usize::MAX, 0, |id, state| state.bits(id))?;
        }
        self.local.as_mut().map_or(Ok(()), |local| local.exchange(layout, frame, state))
    }
}
