//! The search on one objective where there are permutations or subsets: one cooling after another,
//! each longer than the last. After each, the numbers have a turn with the search that is made for them.

use mies_core::space::Layout;
use mies_core::{RandomSource, Result, Stream};

use super::chain::Chain;
use super::cycle::{base_size, cycle};
use super::frame::Frame;
use super::repertoire::joints;
use super::restarts::{Restarts, update_elite};
use super::score::Score;
use super::state::{MOST, State};
use crate::archive::{Id, Results};
use crate::search::{Plan, Proposal};

#[derive(Clone, Debug)]
pub struct Annealing {
    plan: Plan,
    chain: Chain,
    /// The evaluations that the present cooling takes.
    length: f64,
    /// The best individuals, the best first.
    pub elite: Vec<Id>,
    /// It goes on at each turn for as long as the best individual keeps its permutations and subsets.
    tuning: Option<Tuning>,
    turn: Option<Turn>,
}

/// A search on the numbers alone.
#[derive(Clone, Debug)]
struct Tuning {
    frame: Frame,
    search: Restarts,
}

/// A turn of the numbers.
#[derive(Clone, Copy, Debug, Default)]
struct Turn {
    /// Its first candidate, and the last that was a gain.
    first: Id,
    gain: Id,
}

impl Tuning {
    fn new(layout: &Layout, frame: Frame, plan: Plan) -> Self {
        // What it starts from is better than chance, like a start that the user gives.
        let plan = Plan { n_given: usize::MAX, ..plan };
        Self { frame, search: Restarts::new(layout, plan, cycle(layout, &plan)) }
    }
}

/// The number of elements and axes.
fn size(layout: &Layout, frame: &Frame) -> f64 {
    (joints(layout).map(|(_, field)| field.len).sum::<usize>() + frame.axes.len()) as f64
}

impl Annealing {
    /// A search that is yet to [`start`](Self::start) or be loaded.
    pub fn new(layout: &Layout, frame: &Frame, plan: Plan) -> Self {
        let chain = Chain::new(layout, frame);
        Self {
            plan,
            chain,
            length: 10.0 * size(layout, frame),
            elite: Vec::new(),
            tuning: None,
            turn: None,
        }
    }

    pub fn start(&mut self, frame: &Frame, archive: Results<'_>, ids: &[Id], rng: &mut Stream) {
        update_elite(&mut self.elite, &self.plan, frame, archive, ids);
        self.reheat(archive, rng);
    }

    /// The number of candidates in its next generation.
    pub fn lambda(&self) -> usize {
        let usual = match self.turn.and(self.tuning.as_ref()) {
            Some(tuning) => tuning.search.missing(),
            // Each generation brings two more draws for the leaders.
            None if self.plan.is_noisy => 10,
            None => 4,
        };
        self.plan.lambda.unwrap_or(usual)
    }

    pub fn propose(
        &mut self,
        frame: &Frame,
        proposal: &mut Proposal<'_, '_>,
        rng: &mut Stream,
    ) -> Result<()> {
        if let (Some(_), Some(Tuning { frame, search })) = (self.turn, &mut self.tuning) {
            search.propose(frame, proposal, rng)?;
            if proposal.n_accepted() > 0 {
                return Ok(());
            }
            self.reheat(proposal.archive(), rng);
        }
        let n_known = self.chain.propose(frame, self.lambda(), proposal, rng)?;
        // Repeats cost no evaluation, but many show that it has frozen.
        self.chain.progress += 0.1 * n_known as f64 / self.length;
        Ok(())
    }

    pub fn absorb(&mut self, frame: &Frame, archive: Results<'_>, ids: &[Id], rng: &mut Stream) {
        let before = self.elite.first().map(|&best| archive.representative(best));
        update_elite(&mut self.elite, &self.plan, frame, archive, ids);
        self.chain.progress += self.chain.absorb(archive, rng) as f64 / self.length;
        if let (Some(turn), Some(Tuning { frame, search })) = (&mut self.turn, &mut self.tuning) {
            search.absorb(frame, archive, &ids[ids.partition_point(|&id| id < turn.first)..], rng);
            if self.elite.first().copied() != before {
                turn.gain = archive.next_id();
            }
            let [age, idle] =
                [turn.first, turn.gain].map(|id| archive.next_id().saturating_sub(id) as f64);
            let least = (10 * base_size(frame.axes.len())) as f64;
            if age > (3.0 * least).max(self.length) || idle > least.max(self.length / 10.0) {
                self.reheat(archive, rng);
            }
        } else if self.chain.progress >= 1.0 {
            self.reheat(archive, rng);
            // No temperature leads through neighbours that are infeasible or fail. So a search that
            // has stalled among such gives half its time to short descents from random places.
            let share = (8.0 * size(archive.space().layout(), frame) / self.length).min(0.5);
            let has_walls = archive.n_constraints() + archive.n_failures() > 0;
            if has_walls && self.chain.has_stalled(archive) && !rng.coin(share / (1.0 + share)) {
                return self.chain.scatter(archive.space().layout(), 1.0 - share, rng);
            }
            self.length = (1.6 * self.length).min(1e15);
            if !frame.axes.is_empty() {
                self.begin_turn(frame, archive);
            }
        }
    }

    /// Begins a cooling, from the best individual.
    fn reheat(&mut self, archive: Results<'_>, rng: &mut Stream) {
        (self.turn, self.chain.progress) = (None, 0.0);
        if let Some(&best) = self.elite.first() {
            self.chain.go_to(archive, best, rng);
        }
    }

    fn begin_turn(&mut self, frame: &Frame, archive: Results<'_>) {
        let best = self.elite.first().and_then(|&id| archive.get(id));
        let Some(best) = best.filter(|best| Score::of(archive, best.id()) < Score::WORST) else {
            return;
        };
        let (layout, values) = (archive.space().layout(), archive.values(best.place()));
        let is_same = |tuning: &Tuning| {
            joints(layout)
                .all(|(_, field)| tuning.frame.first[field.span()] == values[field.span()])
        };
        if !self.tuning.as_ref().is_some_and(is_same) {
            let mut tuning = Tuning::new(layout, frame.moved_to(layout, values), self.plan);
            tuning.search.start(&tuning.frame, archive, &[best.id()]);
            self.tuning = Some(tuning);
        }
        self.turn = Some(Turn { first: archive.next_id(), gain: archive.next_id() });
    }

    pub fn exchange(&mut self, layout: &Layout, frame: &Frame, state: &mut State) -> Result<()> {
        state.amounts([&mut self.length])?;
        state.list(&mut self.elite, MOST, 0, |id, state| state.bits(id))?;
        self.chain.exchange(layout, state)?;
        state.option(&mut self.turn, Turn::default, |turn, state| {
            state.bits(&mut turn.first)?;
            state.bits(&mut turn.gain)
        })?;
        let blank = || Tuning::new(layout, frame.clone(), self.plan);
        state.option(&mut self.tuning, blank, |Tuning { frame, search }, state| {
            frame.exchange(layout, state)?;
            search.exchange(layout, frame, state)
        })
    }
}
