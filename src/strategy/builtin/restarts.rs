//! The search on one objective: one run after another, each until it has nothing more to give.

use mies_core::math::{ln, pow};
use mies_core::space::Layout;
use mies_core::{RandomSource, Result, Stream};

use super::ATTEMPTS;
use super::axis::{SearchAxis, Spacing};
use super::cma::Cma;
use super::differential::Differential;
use super::frame::Frame;
use super::gaussian::RankWeights;
use super::score::{Sample, Score};
use super::shapes::Shapes;
use super::state::{MOST, State};
use crate::archive::{Id, Results};
use crate::search::{Offer, Plan, Proposal};
use crate::sort;

/// Restarts do not grow a generation beyond this.
const LARGEST: f64 = 512.0;

/// The generations for which a run keeps to one branch.
const HOLD: usize = 15;

/// A kind of run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// CMA-ES over the whole space, with twice the samples each time.
    Wide,
    /// Differential evolution, with a fifth more members each time.
    Differential,
    /// A small CMA-ES in a random place, with random levels.
    Narrow,
    /// The same, but held to its levels at first. A branch of a conditional space looks bad until
    /// its own components are tuned, so a free run would leave it at once.
    Branch,
    /// A small CMA-ES on the components of one shape, near the best individual's.
    Shape,
    /// The same on the best individual's own shape, unless that is polished already.
    Polish,
}

#[derive(Clone, Debug)]
enum Searcher {
    Cma(Box<Cma>),
    Differential(Differential),
}

/// A candidate that is out for evaluation.
#[derive(Clone, Debug, Default)]
struct Ticket {
    id: Id,
    /// What the run needs back: CMA-ES its sample, differential evolution the challenged member.
    sample: Vec<f64>,
    slot: usize,
}

#[derive(Clone, Debug)]
pub struct Restarts {
    plan: Plan,
    /// The kinds of run, which take turns.
    cycle: &'static [Phase],
    /// How many runs of the cycle have begun.
    begun: usize,
    run: Searcher,
    /// The present run's candidates that have no result yet, in the order of their ids.
    tickets: Vec<Ticket>,
    /// The best individuals of all runs, the best first.
    pub elite: Vec<Id>,
    /// The `budget` at which the run's scores were measured.
    fidelity: f64,
    /// `None` unless the cycle has runs on shapes.
    shapes: Option<Shapes>,
}

/// The number of samples in a generation of the first CMA-ES.
pub fn base_size(n: usize) -> usize {
    2 * (2.8 + 2.1 * ln(n.max(1) as f64)) as usize
}

/// The number of members in the first differential evolution.
pub fn differential_size(n: usize) -> usize {
    (12.0 * (n as f64).sqrt()) as usize
}

impl Restarts {
    /// A search that is yet to [`start`](Self::start) or be loaded.
    pub fn new(layout: &Layout, plan: Plan, cycle: &'static [Phase]) -> Self {
        let run = Searcher::Differential(Differential::new(4, Vec::new()));
        Self {
            plan,
            cycle,
            begun: 0,
            run,
            tickets: Vec::new(),
            elite: Vec::new(),
            fidelity: 0.0,
            shapes: cycle.contains(&Phase::Shape).then(|| Shapes::new(layout)),
        }
    }

    /// Begins the first run, from the best of the first results.
    pub fn start(&mut self, frame: &Frame, archive: Results<'_>, ids: &[Id]) {
        self.update_elite(frame, archive, ids);
        self.fidelity = self.present_fidelity(archive);
        let n = frame.axes.len();
        let ranked = ranked(archive, ids.iter().copied());
        if let Some(shapes) = &mut self.shapes {
            shapes.measure(ranked.iter().map(|(score, _)| score.value));
        }
        let size = self.size(self.cycle[0], n, 0);
        let known = points(frame, archive, ranked.iter().map(|&(_, id)| id).take(size));
        let Some(best) = known.first().filter(|_| self.cycle[0] != Phase::Differential) else {
            self.begun = 1;
            self.run = Searcher::Differential(Differential::new(size, known));
            return;
        };
        let cma = if ranked[0].1 < self.plan.n_given as Id {
            // The user knew better than chance: refine that before the cycle looks elsewhere.
            Cma::new(&frame.axes, &best.x, 0.05, size, 0.7)
        } else {
            self.begun = 1;
            // With many axes, wide steps take thousands of evaluations to shrink to a useful size.
            let sigma = 0.2 * (50.0 / n as f64).sqrt().min(1.0);
            Cma::new(&frame.axes, &centre(frame, &known), sigma, size, 0.0)
        };
        self.run = Searcher::Cma(Box::new(cma));
    }

    fn restart(&mut self, frame: &Frame, archive: Results<'_>, rng: &mut Stream) {
        let (round, phase) =
            (self.begun / self.cycle.len(), self.cycle[self.begun % self.cycle.len()]);
        let size = self.size(phase, frame.axes.len(), round);
        let mut cma = |margin: f64, sigma, lean| {
            let mut share = || margin + (1.0 - 2.0 * margin) * rng.uniform();
            let place = |axis: &SearchAxis| axis.snapped(axis.from + axis.width * share());
            let centre: Vec<f64> = frame.axes.iter().map(place).collect();
            Cma::new(&frame.axes, &centre, sigma, size, lean)
        };
        self.run = match phase {
            Phase::Wide => Searcher::Cma(cma(0.2, 0.2, 0.0).into()),
            Phase::Narrow => Searcher::Cma(cma(0.0, 0.1, 1.0).into()),
            Phase::Branch => Searcher::Cma(cma(0.0, 0.1, 1.0).holding_levels(HOLD).into()),
            Phase::Differential => Searcher::Differential(Differential::new(size, Vec::new())),
            Phase::Shape | Phase::Polish => {
                let shapes = self.shapes.as_mut().expect("a cycle with such runs has shapes");
                let (axes, centre) = shapes.hold(
                    frame,
                    archive,
                    self.elite.first().copied(),
                    phase == Phase::Polish,
                    rng,
                );
                Searcher::Cma(
                    Cma::new(&axes, &centre, 0.2, self.size(phase, axes.len(), 0), 0.7).into(),
                )
            }
        };
        self.begun = self.begun.saturating_add(1);
    }

    /// What a run must come near to be worth going on with. That of a noisy objective would be luck.
    fn record(&self, archive: Results<'_>) -> Score {
        let Some(&best) = self.elite.first().filter(|_| !archive.is_noisy()) else {
            return Score::WORST;
        };
        let (record, round) =
            (Score::of(archive, best), self.begun.saturating_sub(1) / self.cycle.len());
        Score {
            value: record.value - self.shapes.as_ref().map_or(0.0, |shapes| shapes.handicap(round)),
            ..record
        }
    }

    /// A small run around the best individual, if the last one met only refusals and failures. What
    /// works may be too small a region for a random place to lie in it.
    fn retreat(&self, frame: &Frame, archive: Results<'_>, rng: &mut Stream) -> Option<Cma> {
        let stall = match &self.run {
            Searcher::Cma(cma) => cma.stall,
            Searcher::Differential(run) => run.stall,
        };
        let best = self.elite.first().copied().filter(|_| stall.is_barren());
        let best = points(frame, archive, best.into_iter()).pop()?;
        let size = self.size(Phase::Narrow, frame.axes.len(), 0);
        (best.score < Score::WORST)
            .then(|| Cma::new(&frame.axes, &best.x, 0.1 * pow(1e-3, rng.uniform()), size, 1.0))
    }

    /// The size of a generation in a round of the cycle.
    fn size(&self, phase: Phase, n: usize, round: usize) -> usize {
        let grown = |base: usize, factor| {
            (base as f64 * pow(factor, round.min(100) as f64)).min(LARGEST.max(base as f64))
                as usize
        };
        // Whole batches make a generation, so that no sample comes from an outdated distribution.
        let batch = self.plan.lambda.unwrap_or(2);
        match phase {
            Phase::Wide => grown(base_size(n), 2.0).next_multiple_of(batch),
            Phase::Narrow | Phase::Branch | Phase::Shape | Phase::Polish => {
                base_size(n).next_multiple_of(batch)
            }
            Phase::Differential => grown(self.plan.mu.unwrap_or(differential_size(n)).max(4), 1.2),
        }
    }

    /// The number of results that the present run's generation still needs.
    pub fn missing(&self) -> usize {
        match &self.run {
            Searcher::Cma(cma) => cma.missing(),
            Searcher::Differential(differential) => differential.missing(),
        }
    }

    pub fn propose(
        &mut self,
        frame: &Frame,
        proposal: &mut Proposal<'_, '_>,
        rng: &mut Stream,
    ) -> Result<()> {
        let mut left = self.missing();
        for _ in 0..ATTEMPTS.saturating_mul(self.plan.lambda.unwrap_or(left)) {
            let accepted = proposal.n_accepted();
            if self.plan.lambda.map_or(left == 0 && accepted > 0, |lambda| accepted >= lambda) {
                break;
            }
            left = left.saturating_sub(1);
            match self.offer(frame, proposal, rng)? {
                (Some(id), ticket) if proposal.archive().is_pending(id) => {
                    let at = self.tickets.partition_point(|other| other.id <= id);
                    self.tickets.insert(at, Ticket { id, ..ticket });
                }
                // A repeat costs nothing, and the run learns from it all the same.
                (id, ticket) => _ = self.tell(frame, proposal.archive(), id, ticket, rng),
            }
        }
        if let Searcher::Cma(cma) = &mut self.run {
            cma.accommodate(self.tickets.chunk_by(|a, b| a.id == b.id).count());
        }
        Ok(())
    }

    /// Offers samples until one is feasible, and gives the id under which its result is to be found.
    fn offer(
        &mut self,
        frame: &Frame,
        proposal: &mut Proposal<'_, '_>,
        rng: &mut Stream,
    ) -> Result<(Option<Id>, Ticket)> {
        let (mut ticket, frame) = (Ticket::default(), Shapes::frame(self.shapes.as_ref(), frame));
        for _ in 0..ATTEMPTS {
            let offer = match &mut self.run {
                Searcher::Cma(cma) => {
                    ticket.sample = cma.sample(&frame.axes, rng);
                    let inside = |(axis, &x): (&SearchAxis, &f64)| match axis.spacing {
                        Spacing::Real => axis.folded(x),
                        _ => x,
                    };
                    frame.offer(proposal, frame.axes.iter().zip(&ticket.sample).map(inside))?
                }
                Searcher::Differential(differential) => {
                    let (x, slot) = differential.sample(&frame.axes, rng);
                    ticket.slot = slot;
                    frame.offer(proposal, x.into_iter())?
                }
            };
            if let Offer::Accepted(id) | Offer::Repeat(id) = offer {
                return Ok((Some(id), ticket));
            }
        }
        Ok((None, ticket))
    }

    pub fn absorb(&mut self, frame: &Frame, archive: Results<'_>, ids: &[Id], rng: &mut Stream) {
        self.update_elite(frame, archive, ids);
        let fidelity = self.present_fidelity(archive);
        if fidelity != self.fidelity {
            self.fidelity = fidelity;
            // Only the elite are evaluated again, so every other score is void.
            match &mut self.run {
                Searcher::Cma(cma) => cma.forget(),
                Searcher::Differential(run) => {
                    run.renew(points(frame, archive, self.elite.iter().copied()))
                }
            }
        }
        let told = self.tickets.extract_if(.., |ticket| !archive.is_pending(ticket.id));
        for ticket in told.collect::<Vec<_>>() {
            if self.tell(frame, archive, Some(ticket.id), ticket, rng) {
                break;
            }
        }
    }

    /// Says whether the result ended the run, which voids its other tickets.
    fn tell(
        &mut self,
        frame: &Frame,
        archive: Results<'_>,
        id: Option<Id>,
        ticket: Ticket,
        rng: &mut Stream,
    ) -> bool {
        let score = |id: Option<Id>| id.map_or(Score::WORST, |id| Score::of(archive, id));
        let record = self.record(archive);
        let is_over = match &mut self.run {
            Searcher::Cma(cma) => cma.tell(
                &Shapes::frame(self.shapes.as_ref(), frame).axes,
                Sample { x: ticket.sample, score: score(id) },
                record,
            ),
            Searcher::Differential(run) => {
                run.tell(ticket.slot, score(id), || frame.locate(archive, id?), record)
            }
        };
        if is_over {
            self.shapes.iter_mut().for_each(|shapes| shapes.release(self.elite.first().copied()));
            match self.retreat(frame, archive, rng) {
                Some(cma) => self.run = Searcher::Cma(cma.into()),
                None => self.restart(frame, archive, rng),
            }
            self.tickets.clear();
        }
        is_over
    }

    fn update_elite(&mut self, frame: &Frame, archive: Results<'_>, ids: &[Id]) {
        let ranked = ranked(archive, self.elite.iter().chain(ids).copied());
        let size = self.plan.mu.unwrap_or(base_size(frame.axes.len()));
        self.elite = ranked.into_iter().map(|(_, id)| id).take(size).collect();
    }

    fn present_fidelity(&self, archive: Results<'_>) -> f64 {
        let known = self.elite.iter().filter_map(|&id| archive.get(id));
        known.map(|evaluation| evaluation.budget()).fold(0.0, f64::max)
    }

    pub fn exchange(&mut self, layout: &Layout, frame: &Frame, state: &mut State) -> Result<()> {
        state.count(&mut self.begun, 0..=usize::MAX)?;
        state.numbers([&mut self.fidelity])?;
        state.list(&mut self.elite, MOST, 0, |id, state| state.bits(id))?;
        if let Some(shapes) = &mut self.shapes {
            shapes.exchange(layout, frame, state)?;
        }
        let frame = Shapes::frame(self.shapes.as_ref(), frame);
        let mut is_cma = matches!(self.run, Searcher::Cma(_));
        state.flag(&mut is_cma)?;
        let origin = vec![0.0; frame.axes.len()];
        if is_cma && matches!(state, State::Loading(_)) {
            self.run = Searcher::Cma(Box::new(Cma::new(&frame.axes, &origin, 1.0, 4, 0.0)));
        }
        match &mut self.run {
            Searcher::Cma(cma) => cma.exchange(state)?,
            Searcher::Differential(run) => run.exchange(frame.axes.len(), state)?,
        }
        let blank =
            Ticket { sample: if is_cma { origin } else { Vec::new() }, ..Ticket::default() };
        state.list(&mut self.tickets, usize::MAX, blank, |ticket, state| {
            state.bits(&mut ticket.id)?;
            state.count(&mut ticket.slot, 0..=MOST)?;
            state.numbers(&mut ticket.sample)
        })
    }
}

/// Each individual once, with its score, the best first.
fn ranked(archive: Results<'_>, ids: impl Iterator<Item = Id>) -> Vec<(Score, Id)> {
    let mut ids: Vec<_> = ids.map(|id| archive.representative(id)).collect();
    ids.sort_unstable();
    ids.dedup();
    let mut ranked: Vec<_> = ids.into_iter().map(|id| (Score::of(archive, id), id)).collect();
    sort::by_key(&mut ranked, |(score, _)| score.key());
    ranked
}

fn points(frame: &Frame, archive: Results<'_>, ids: impl Iterator<Item = Id>) -> Vec<Sample> {
    let point = |id| Some(Sample { x: frame.locate(archive, id)?, score: Score::of(archive, id) });
    ids.filter_map(point).collect()
}

/// The weighted mean of the better half of some points, the best first, with the levels of the best.
fn centre(frame: &Frame, points: &[Sample]) -> Vec<f64> {
    let successes = points.iter().filter(|point| point.score < Score::WORST).count();
    let weights = RankWeights::new(points.len().min(2 * successes).max(2)).by_rank;
    let mean = |i: usize| {
        points.iter().zip(&weights).map(|(p, w)| w.max(0.0) * frame.axes[i].or_middle(p.x[i])).sum()
    };
    let axes = frame.axes.iter().enumerate();
    axes.map(|(i, axis)| if axis.is_ordered() { mean(i) } else { points[0].x[i] }).collect()
}
