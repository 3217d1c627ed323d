//! The search on one objective: one run after another, each until it has nothing more to give.

use mies_core::space::Layout;
use mies_core::{RandomSource, Result, Stream};

use super::ATTEMPTS;
use super::cma::Cma;
use super::cycle::{Phase, base_size, first_cma, sequel};
use super::differential::Differential;
use super::frame::Frame;
use super::guide::Guide;
use super::leniency::{Depths, Leniency};
use super::run::{Run, Ticket};
use super::score::{Sample, Score};
use super::shapes::Shapes;
use super::state::{MOST, State};
use crate::archive::{Id, Results};
use crate::search::{Offer, Plan, Proposal, Strategy};
use crate::sort;

#[derive(Clone, Debug)]
pub struct Restarts {
    plan: Plan,
    /// The kinds of run, which take turns.
    cycle: &'static [Phase],
    /// How many runs of the cycle have begun.
    begun: usize,
    run: Run,
    /// The present run's candidates that have no result yet, in the order of their ids.
    tickets: Vec<Ticket>,
    /// The best individuals of all runs, the best first.
    pub elite: Vec<Id>,
    /// The `budget` at which the run's scores were measured.
    fidelity: f64,
    /// `None` unless the cycle has runs on shapes.
    shapes: Option<Shapes>,
    /// `None` for a search without models, and once they have had their share of the work.
    guide: Option<Box<Guide>>,
    depths: Depths,
}

impl Restarts {
    /// A search that is yet to [`start`](Self::start) or be loaded.
    pub fn new(layout: &Layout, plan: Plan, cycle: &'static [Phase]) -> Self {
        let has_models = !matches!(plan.strategy, Strategy::Cma | Strategy::Differential);
        Self {
            plan,
            cycle,
            begun: 0,
            run: Run::Differential(Differential::new(4, Vec::new())),
            tickets: Vec::new(),
            elite: Vec::new(),
            fidelity: 0.0,
            depths: Depths::default(),
            shapes: cycle.contains(&Phase::Shape).then(|| Shapes::new(layout)),
            guide: has_models.then(|| Guide::new(plan.is_noisy).into()),
        }
    }

    /// Begins the first run, from the best of the first results.
    pub fn start(&mut self, frame: &Frame, archive: Results<'_>, ids: &[Id]) {
        update_elite(&mut self.elite, &self.plan, frame, archive, ids);
        self.fidelity = self.present_fidelity(archive);
        let (axes, step_size) = (&frame.axes, self.plan.step_size);
        let ranked = ranked(archive, ids.iter().copied());
        if let Some(shapes) = &mut self.shapes {
            shapes.measure(ranked.iter().map(|(score, _)| score.value));
        }
        let drawn = ids.iter().filter(|&&id| id >= self.plan.n_given as Id);
        drawn
            .filter_map(|&id| archive.get(id))
            .for_each(|e| self.depths.note(e.constraints(), true));
        let size = self.cycle[0].size(&self.plan, axes.len(), 0);
        let known = points(frame, archive, ranked.iter().map(|&(_, id)| id).take(size));
        let Some(best) = known.first().filter(|_| self.cycle[0] != Phase::Differential) else {
            self.begun = 1;
            self.run = Run::Differential(Differential::new(size, known));
            return;
        };
        let is_given = ranked[0].1 < self.plan.n_given as Id;
        // If the user knew better than chance, that is refined before the cycle looks elsewhere.
        self.begun = usize::from(!is_given);
        let cma = match step_size {
            Some(step) => {
                let axes = Vec::from_iter(axes.iter().map(|axis| axis.in_steps_of(step)));
                Cma::new(&axes, &best.x, 1.0, size, if is_given { 0.7 } else { 0.0 })
            }
            None if is_given && archive.is_noisy() => Cma::new(axes, &best.x, 0.05, size, 0.7),
            None if is_given => Cma::new(axes, &best.x, 0.05, size, 0.7).anchored(best.clone()),
            None => {
                // With many axes, wide steps take thousands of evaluations to shrink to a useful size.
                let sigma = 0.2 * (50.0 / axes.len() as f64).sqrt().min(1.0);
                // Models pick among levels that stay open, where the odds would close them at once.
                let is_guided =
                    self.guide.is_some() && Guide::suits(axes.len(), archive.n_constraints());
                first_cma(axes, &known, sigma, size).holding_levels(if is_guided { 8 } else { 0 })
            }
        };
        self.run = cma.into();
        ranked.iter().rev().for_each(|&(_, id)| self.remember(frame, archive, id));
    }

    /// Ends the present run, which voids its tickets, and begins the next.
    fn restart(&mut self, frame: &Frame, archive: Results<'_>, rng: &mut Stream) {
        let best = self.elite.first().copied();
        self.shapes.iter_mut().for_each(|shapes| shapes.release(best));
        self.tickets.clear();
        // The first results would draw a run away from the shape or branch that it is to try.
        let is_plain = self.shapes.is_none() && !self.cycle.contains(&Phase::Branch);
        self.guide.iter_mut().for_each(|guide| guide.begin_run(is_plain));
        let point = points(frame, archive, best.into_iter()).pop();
        let (axes, plan) = (&frame.axes, &self.plan);
        if let Some(run) = point.as_ref().and_then(|best| sequel(&self.run, axes, plan, best, rng))
        {
            self.guide.iter_mut().for_each(|guide| guide.begin_run(false));
            self.run = run.into();
            return;
        }
        let (round, turn) = (self.begun / self.cycle.len(), self.begun % self.cycle.len());
        let phase = self.cycle[turn];
        self.begun = self.begun.saturating_add(1);
        self.run = match &mut self.shapes {
            Some(shapes) if matches!(phase, Phase::Shape | Phase::Polish) => {
                let (axes, centre) = shapes.hold(frame, archive, best, phase == Phase::Polish, rng);
                Cma::new(&axes, &centre, 0.2, phase.size(plan, axes.len(), 0), 0.7).into()
            }
            _ => {
                let count = |phases: &[Phase]| phases.iter().filter(|&&p| p == phase).count();
                let n_before = round * count(self.cycle) + count(&self.cycle[..turn]);
                phase.begin(axes, phase.size(plan, axes.len(), n_before), point, rng)
            }
        };
        // Easing costs time, which only a thin feasible region repays. Not every such region shows.
        if let Run::Cma(cma) = &mut self.run
            && archive.n_constraints() > 0
            && (self.depths.is_thin() || rng.coin(0.2))
        {
            cma.leniency = Leniency::easing(round);
        }
    }

    /// Moves a CMA-ES to the best individual, which another search has found, if it has not begun
    /// or is far from there.
    #[cfg(feature = "surrogate")]
    pub fn follow_best(&mut self, frame: &Frame, archive: Results<'_>) {
        let axes = &frame.axes;
        let is_far = |cma: &Cma, x: &[f64]| {
            !Guide::suits(axes.len(), 0) || cma.metric(axes).distance(x) > 25.0 * axes.len() as f64
        };
        if let (Run::Cma(cma), false) = (&self.run, self.is_held())
            && let Some(best) = points(frame, archive, self.elite.iter().copied().take(1)).pop()
            && (cma.generation == 0 || is_far(cma, &best.x))
        {
            self.run = Cma::new(axes, &best.x, 0.1, cma.size(), 0.7).into();
            self.tickets.clear();
        }
    }

    fn is_held(&self) -> bool {
        self.shapes.as_ref().is_some_and(Shapes::is_held)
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

    /// The number of results that the present run's generation still needs.
    pub fn missing(&self) -> usize {
        self.run.missing()
    }

    pub fn propose(
        &mut self,
        frame: &Frame,
        proposal: &mut Proposal<'_, '_>,
        rng: &mut Stream,
    ) -> Result<()> {
        let (mut left, mut shortlist) = self.consult(frame, proposal.archive(), rng);
        let mut goal = self.plan.lambda;
        if self.plan.is_steady {
            // Samples that wait for a worker only grow old.
            left = left.min(goal.take().unwrap_or(left)).min(base_size(frame.axes.len()));
        }
        let mut attempts = ATTEMPTS.saturating_mul(goal.unwrap_or(self.missing()));
        while attempts > 0 {
            // A sweep comes to its end, even if an earlier one has had all its points.
            attempts -= usize::from(!matches!(self.run, Run::Sweep(_)));
            let accepted = proposal.n_accepted();
            if goal.map_or(left == 0 && accepted > 0, |goal| accepted >= goal) {
                break;
            }
            let is_listed = !shortlist.is_empty();
            let Some((id, ticket)) = self.offer(frame, shortlist.pop(), proposal, rng)? else {
                if accepted == 0 {
                    self.restart(frame, proposal.archive(), rng);
                    return self.propose(frame, proposal, rng);
                }
                // The sweep needs these results to go on, and the other workers would be idle.
                let n_idle = goal.map_or(0, |goal| goal - accepted);
                return proposal.fill(n_idle, rng);
            };
            left = left.saturating_sub(usize::from(!is_listed || proposal.n_accepted() > accepted));
            if let Some(id) = id.filter(|&id| proposal.archive().is_pending(id)) {
                let at = self.tickets.partition_point(|other| other.id <= id);
                self.tickets.insert(at, Ticket { id, ..ticket });
            // A repeat costs nothing, and the run learns from it all the same.
            } else if self.tell(frame, proposal.archive(), id, ticket, rng) {
                shortlist.clear();
            }
        }
        if let Run::Cma(cma) = &mut self.run {
            let n_out = self.tickets.chunk_by(|a, b| a.id == b.id).count();
            cma.accommodate(if self.plan.is_steady { n_out / 4 } else { n_out });
        }
        Ok(())
    }

    /// Lets the models advance the run, and gives the number of candidates that are due, and those
    /// that the models like, the best last.
    fn consult(
        &mut self,
        frame: &Frame,
        archive: Results<'_>,
        rng: &mut Stream,
    ) -> (usize, Vec<(Vec<f64>, Ticket)>) {
        self.guide.take_if(|guide| guide.is_spent());
        let record = self.record(archive);
        let axes = &Shapes::frame(self.shapes.as_ref(), frame).axes;
        if let (Some(guide), Run::Cma(cma)) = (&mut self.guide, &mut self.run)
            && let Some(forecast) = guide.forecast(axes, cma, rng)
        {
            if !guide.advance(&forecast, axes, cma, record, rng) {
                let n_due = guide.batch(axes, cma);
                let n_wanted = self.plan.lambda.unwrap_or(n_due);
                return (n_due, guide.shortlist(&forecast, axes, cma, n_wanted, rng));
            }
            self.restart(frame, archive, rng);
        }
        (self.missing(), Vec::new())
    }

    /// Offers a candidate, or else samples until one is feasible, and gives the id under which its
    /// result is to be found. Gives nothing if the run has no more.
    fn offer(
        &mut self,
        frame: &Frame,
        mut candidate: Option<(Vec<f64>, Ticket)>,
        proposal: &mut Proposal<'_, '_>,
        rng: &mut Stream,
    ) -> Result<Option<(Option<Id>, Ticket)>> {
        let frame = Shapes::frame(self.shapes.as_ref(), frame);
        // The models and a sweep learn where refusals lie.
        let is_final = candidate.is_some() || matches!(self.run, Run::Sweep(_));
        let mut left = if is_final { 1 } else { ATTEMPTS };
        while let Some((x, ticket)) = candidate.take().or_else(|| self.run.sample(&frame.axes, rng))
        {
            left -= 1;
            match frame.offer(proposal, x.into_iter())? {
                Offer::Accepted(id) | Offer::Repeat(id) => return Ok(Some((Some(id), ticket))),
                Offer::Rejected if left == 0 => return Ok(Some((None, ticket))),
                Offer::Rejected => {}
            }
        }
        Ok(None)
    }

    pub fn absorb(&mut self, frame: &Frame, archive: Results<'_>, ids: &[Id], rng: &mut Stream) {
        update_elite(&mut self.elite, &self.plan, frame, archive, ids);
        let fidelity = self.present_fidelity(archive);
        if fidelity != self.fidelity {
            self.fidelity = fidelity;
            // Only the elite are evaluated again, so every other score is void.
            self.guide.iter_mut().for_each(|guide| guide.begin_run(false));
            match &mut self.run {
                Run::Cma(cma) => cma.forget(),
                Run::Differential(run) => {
                    run.renew(points(frame, archive, self.elite.iter().copied()))
                }
                Run::Sweep(_) => self.restart(frame, archive, rng),
            }
        }
        ids.iter().for_each(|&id| self.remember(frame, archive, id));
        if archive.n_constraints() > 0 {
            let known = ids.iter().filter_map(|&id| archive.get(id));
            known.for_each(|e| self.depths.note(e.constraints(), false));
            if let Run::Cma(cma) = &mut self.run {
                cma.leniency.is_thin = self.depths.is_thin();
            }
        }
        let told = self.tickets.extract_if(.., |ticket| !archive.is_pending(ticket.id));
        for ticket in told.collect::<Vec<_>>() {
            if self.tell(frame, archive, Some(ticket.id), ticket, rng) {
                break;
            }
        }
    }

    /// Shows a result to the models, if it is one of a CMA-ES and of its shape.
    fn remember(&mut self, frame: &Frame, archive: Results<'_>, id: Id) {
        let is_held = self.is_held();
        let (Some(guide), Run::Cma(_)) = (&mut self.guide, &self.run) else { return };
        let held = Shapes::frame(self.shapes.as_ref(), frame);
        let is_own = || self.tickets.binary_search_by_key(&id, |ticket| ticket.id).is_ok();
        if Guide::suits(held.axes.len(), archive.n_constraints())
            && (!is_held || is_own())
            && let (Some(x), Some(finding)) = (held.locate(archive, id), archive.draw(id))
        {
            guide.remember(&held.axes, x, finding);
        }
    }

    /// Says whether the result ended the run.
    fn tell(
        &mut self,
        frame: &Frame,
        archive: Results<'_>,
        id: Option<Id>,
        ticket: Ticket,
        rng: &mut Stream,
    ) -> bool {
        let (score, record) =
            (id.map_or(Score::WORST, |id| Score::of(archive, id)), self.record(archive));
        let held = Shapes::frame(self.shapes.as_ref(), frame);
        if let (Some(guide), Run::Cma(cma)) = (&mut self.guide, &self.run) {
            guide.note(cma, &ticket, score);
        }
        let is_over =
            self.run.tell(&held.axes, ticket, score, || frame.locate(archive, id?), record);
        if is_over {
            self.restart(frame, archive, rng);
        }
        is_over
    }

    fn present_fidelity(&self, archive: Results<'_>) -> f64 {
        let known = self.elite.iter().filter_map(|&id| archive.get(id));
        known.map(|evaluation| evaluation.budget()).fold(0.0, f64::max)
    }

    pub fn exchange(&mut self, layout: &Layout, frame: &Frame, state: &mut State) -> Result<()> {
        state.count(&mut self.begun, 0..=usize::MAX / 32)?;
        state.numbers([&mut self.fidelity])?;
        state.list(&mut self.elite, MOST, 0, |id, state| state.bits(id))?;
        if let Some(shapes) = &mut self.shapes {
            shapes.exchange(layout, frame, state)?;
        }
        let axes = &Shapes::frame(self.shapes.as_ref(), frame).axes;
        self.run.exchange(axes, &mut self.tickets, state)?;
        state.since(2, |state| {
            self.depths.exchange(state)?;
            let blank = || Guide::new(self.plan.is_noisy).into();
            state.option(&mut self.guide, blank, |guide, state| guide.exchange(axes, state))
        })
    }
}

/// Keeps the best among `elite` and `ids`, the best first.
pub fn update_elite(
    elite: &mut Vec<Id>,
    plan: &Plan,
    frame: &Frame,
    archive: Results<'_>,
    ids: &[Id],
) {
    let ranked = ranked(archive, elite.iter().chain(ids).copied());
    let size = plan.mu.unwrap_or(base_size(frame.axes.len()));
    *elite = ranked.into_iter().map(|(_, id)| id).take(size).collect();
}

/// Each individual once, with its score, the best first.
pub fn ranked(archive: Results<'_>, ids: impl Iterator<Item = Id>) -> Vec<(Score, Id)> {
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
