//! The search on one objective that suits a space.

use mies_core::space::Layout;
use mies_core::{Result, Stream};

use super::annealing::Annealing;
use super::cycle::cycle;
use super::frame::Frame;
use super::repertoire::joints;
use super::restarts::Restarts;
use super::state::State;
use crate::archive::{Id, Results};
use crate::search::{Plan, Proposal};

#[derive(Clone, Debug)]
pub enum Single {
    Restarts(Box<Restarts>),
    Annealing(Box<Annealing>),
}

impl Single {
    /// A search that is yet to [`start`](Self::start) or be loaded.
    pub fn new(layout: &Layout, frame: &Frame, plan: Plan) -> Self {
        match joints(layout).next() {
            Some(_) => Self::Annealing(Annealing::new(layout, frame, plan).into()),
            None => Self::Restarts(Restarts::new(layout, plan, cycle(layout, &plan)).into()),
        }
    }

    pub fn start(&mut self, frame: &Frame, archive: Results<'_>, ids: &[Id], rng: &mut Stream) {
        match self {
            Self::Restarts(search) => search.start(frame, archive, ids),
            Self::Annealing(search) => search.start(frame, archive, ids, rng),
        }
    }

    /// The number of candidates that it would like next.
    pub fn appetite(&self) -> usize {
        match self {
            Self::Restarts(search) => search.missing(),
            Self::Annealing(search) => search.lambda(),
        }
    }

    /// The best individuals, the best first.
    pub fn elite(&self) -> &[Id] {
        match self {
            Self::Restarts(search) => &search.elite,
            Self::Annealing(search) => &search.elite,
        }
    }

    pub fn propose(
        &mut self,
        frame: &Frame,
        proposal: &mut Proposal<'_, '_>,
        rng: &mut Stream,
    ) -> Result<()> {
        match self {
            Self::Restarts(search) => search.propose(frame, proposal, rng),
            Self::Annealing(search) => search.propose(frame, proposal, rng),
        }
    }

    pub fn absorb(&mut self, frame: &Frame, archive: Results<'_>, ids: &[Id], rng: &mut Stream) {
        match self {
            Self::Restarts(search) => search.absorb(frame, archive, ids, rng),
            Self::Annealing(search) => search.absorb(frame, archive, ids, rng),
        }
    }

    /// Goes on from the best individual, which another search has found.
    #[cfg(feature = "surrogate")]
    pub fn follow_best(&mut self, frame: &Frame, archive: Results<'_>, rng: &mut Stream) {
        match self {
            Self::Restarts(search) => search.follow_best(frame, archive),
            Self::Annealing(search) => search.start(frame, archive, &[], rng),
        }
    }

    pub fn exchange(&mut self, layout: &Layout, frame: &Frame, state: &mut State) -> Result<()> {
        match self {
            Self::Restarts(search) => search.exchange(layout, frame, state),
            Self::Annealing(search) => search.exchange(layout, frame, state),
        }
    }
}
