//! Simulated annealing that is told nothing: it learns its moves, their prices and its temperature.

use mies_core::math::pow;
use mies_core::space::{Class, Layout, Raw};
use mies_core::{RandomSource, Result, Stream};

use super::change::Change;
use super::frame::Frame;
use super::prices::Prices;
use super::repertoire::{Aim, Move, Repertoire, Yield, joints};
use super::score::Score;
use super::state::State;
use super::thermometer::Thermometer;
use crate::archive::{Id, Results};
use crate::search::{Offer, Proposal};

/// How many prices the models of all fields may hold.
const ROOM: usize = 1 << 18;

/// The factor by which the temperature falls in a cooling.
const COOLING: f64 = 0.25;

/// The most moves among which a model picks one.
const N_SCREENED: usize = 16;

/// How a move was picked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pick {
    /// With no regard to what has paid. A temperature that followed the moves which pay would fall
    /// until only the smallest are left.
    Blind,
    ByOdds,
    /// By a model, among several.
    Screened,
}

/// A candidate, and how it came about.
#[derive(Clone, Copy, Debug)]
struct Ticket {
    id: Id,
    arm: usize,
    /// Unless a number has changed: the index of the field, and what happened there.
    change: Option<(usize, Change)>,
    /// That of the individual that it was made of.
    before: Score,
    /// How many temperatures it may be worse, and still be taken.
    allowance: f64,
    pick: Pick,
}

#[derive(Clone, Debug)]
pub struct Chain {
    /// Where it stands.
    values: Vec<Raw>,
    score: Score,
    repertoire: Repertoire,
    /// For each field.
    prices: Vec<Prices>,
    thermometer: Thermometer,
    /// How much of a cooling is behind it, from 0 to 1.
    pub progress: f64,
    tickets: Vec<Ticket>,
    /// What moves have gained without screening, and with it.
    yields: [Yield; 2],
}

impl Chain {
    pub fn new(layout: &Layout, frame: &Frame) -> Self {
        let (mut prices, mut room) = (vec![Prices::default(); layout.fields.len()], ROOM);
        joints(layout).for_each(|(index, field)| prices[index] = Prices::new(field, &mut room));
        let size: usize = joints(layout).map(|(_, field)| field.len).sum();
        Self {
            values: frame.first.clone(),
            score: Score::WORST,
            repertoire: Repertoire::solitary(layout, frame),
            prices,
            thermometer: Thermometer::new(size),
            progress: 0.0,
            tickets: Vec::new(),
            yields: [Yield::default(); 2],
        }
    }

    pub fn go_to(&mut self, archive: Results<'_>, id: Id, rng: &mut Stream) {
        let Some(finding) = archive.get(id) else { return };
        let (score, layout) = (Score::of(archive, id), archive.space().layout());
        if (score.violation > 0.0) != (self.score.violation > 0.0) {
            // Violations and values have scales of their own.
            self.thermometer.forget();
        }
        (self.values, self.score) = (archive.values(finding.place()), score);
        if layout.has_forks {
            layout.draw_inactive(&mut self.values, rng);
        }
    }

    /// Whether all but a thousandth of the way to where it stands was made in the first half of the run.
    pub fn has_stalled(&self, archive: Results<'_>) -> bool {
        let early = archive.draws().take_while(|draw| draw.id() < archive.next_id() / 2);
        let lacks = early.map(|draw| Score::of(archive, draw.id()).cost_after(self.score));
        let mut lacks = lacks.filter(|lack| lack.is_finite());
        let at_first = lacks.by_ref().take(16).fold(f64::INFINITY, f64::min);
        lacks.fold(at_first, f64::min) <= 1e-3 * at_first && at_first.is_finite()
    }

    /// Moves to random permutations and subsets, with so much of a cooling behind it.
    pub fn scatter(&mut self, layout: &Layout, progress: f64, rng: &mut Stream) {
        for (_, field) in joints(layout) {
            field.sample_gaps(&mut self.values[field.span()], |_| true, rng);
        }
        (self.score, self.progress) = (Score::WORST, progress);
    }

    fn temperature(&self) -> f64 {
        self.thermometer.reading * pow(COOLING, self.progress)
    }

    /// Offers neighbours until `goal` are accepted, and says how many were known already.
    pub fn propose(
        &mut self,
        frame: &Frame,
        goal: usize,
        proposal: &mut Proposal<'_, '_>,
        rng: &mut Stream,
    ) -> Result<usize> {
        let (space, mut n_known) = (proposal.archive().space().clone(), 0);
        self.repertoire.weigh();
        let patience = goal.saturating_mul(20);
        for attempt in 0..patience.saturating_mul(2) {
            if proposal.n_accepted() >= goal || attempt == patience && proposal.n_accepted() > 0 {
                break;
            }
            let Some((step, mut ticket)) = self.choose(space.layout(), frame, rng) else {
                continue;
            };
            match proposal
                .offer_changed(&self.values, |values| step.apply(space.layout(), values))?
            {
                Offer::Accepted(id) => self.tickets.push(Ticket { id, ..ticket }),
                Offer::Repeat(id) if proposal.archive().is_pending(id) => {}
                Offer::Repeat(id) => {
                    // Where all around is known, it walks on whatever that costs.
                    ticket.allowance = if attempt < patience { ticket.allowance } else { f64::MAX };
                    self.tell(proposal.archive(), Ticket { id, ..ticket }, rng);
                    n_known += 1;
                }
                Offer::Rejected => self.repertoire.reward(ticket.arm, 0.0),
            }
        }
        Ok(n_known)
    }

    fn pick(&self, rng: &mut Stream) -> Pick {
        // A model that misleads is seldom asked.
        let total = Yield::total(self.yields.into_iter());
        let [plain, screened] = self.yields.map(|it| it.merit(total) * it.merit(total));
        if rng.coin(0.1) {
            Pick::Blind
        } else if rng.coin((screened / (plain + screened)).clamp(0.1, 0.95)) {
            Pick::Screened
        } else {
            Pick::ByOdds
        }
    }

    /// A move. One that is screened is the first of several to which a model gives a chance of being
    /// taken, or else the nearest to that.
    fn choose(&self, layout: &Layout, frame: &Frame, rng: &mut Stream) -> Option<(Move, Ticket)> {
        let (pick, temperature) = (self.pick(rng), self.temperature());
        let (mut nearest, mut least) = (None, f64::INFINITY);
        for _ in 0..N_SCREENED {
            let arm = if pick == Pick::Blind {
                self.repertoire.blind_arm(rng)
            } else {
                self.repertoire.arm(rng)
            };
            let aim = Aim::Cheap(&self.prices);
            let Some(step) = self.repertoire.draw(arm, (layout, frame), &self.values, aim, rng)
            else {
                continue;
            };
            let change =
                if let Move::Joint(field, change) = step { Some((field, change)) } else { None };
            let quote = change.filter(|_| pick == Pick::Screened).and_then(|(field, change)| {
                self.prices[field].quote(&self.values[layout.fields[field].span()], change)
            });
            let allowance = rng.exponential();
            let excess =
                quote.map_or(0.0, |[cost, error]| cost - 1.3 * error - allowance * temperature);
            if excess < least || nearest.is_none() {
                least = excess;
                nearest = Some((
                    step,
                    Ticket { id: 0, arm, change, before: self.score, allowance, pick },
                ));
            }
            if excess <= 0.0 {
                break;
            }
        }
        nearest
    }

    /// Takes the results that have come, and says how many those are.
    pub fn absorb(&mut self, archive: Results<'_>, rng: &mut Stream) -> usize {
        let told =
            Vec::from_iter(self.tickets.extract_if(.., |ticket| !archive.is_pending(ticket.id)));
        for &ticket in &told {
            let reward = self.tell(archive, ticket, rng);
            self.repertoire.reward(ticket.arm, reward);
            self.yields[usize::from(ticket.pick == Pick::Screened)].add(reward);
        }
        told.len()
    }

    /// Gives the move's reward. If it is good enough to take, that is how far it leads: up or down
    /// (Lam and Delosme 1988), and along a permutation.
    fn tell(&mut self, archive: Results<'_>, ticket: Ticket, rng: &mut Stream) -> f64 {
        let Some(finding) = archive.get(ticket.id) else { return 0.0 };
        let score = Score::of(archive, ticket.id);
        let cost = score.cost_after(ticket.before);
        let allowed = (ticket.allowance * self.temperature()).min(f64::MAX);
        let mut reward =
            if cost <= allowed { cost.abs().min(30.0 * self.thermometer.reading) } else { 0.0 };
        if let Some((index, change)) = ticket.change {
            let field = &archive.space().layout().fields[index];
            self.prices[index].learn(
                &archive.values(finding.place())[field.span()],
                change.inverse(),
                -cost,
            );
            if field.class() == Class::Perm {
                let reach = 3.0 * change.len() as f64 / field.len as f64;
                reward *= reach * reach.sqrt();
            }
        }
        if ticket.pick == Pick::Blind {
            self.thermometer.note(cost);
        }
        if score.cost_after(self.score) <= allowed {
            self.go_to(archive, ticket.id, rng);
        }
        reward
    }

    pub fn exchange(&mut self, layout: &Layout, state: &mut State) -> Result<()> {
        state.values(&mut self.values, layout)?;
        self.score.exchange(state)?;
        state.amounts([&mut self.progress])?;
        self.thermometer.exchange(state)?;
        self.repertoire.exchange(state)?;
        self.yields.iter_mut().try_for_each(|yields| yields.exchange(state))?;
        self.prices.iter_mut().try_for_each(|prices| prices.exchange(state))?;
        let blank = Ticket {
            id: 0,
            arm: 0,
            change: None,
            before: Score::WORST,
            allowance: 0.0,
            pick: Pick::Blind,
        };
        state.list(&mut self.tickets, usize::MAX, blank, |ticket, state| {
            state.bits(&mut ticket.id)?;
            state.count(&mut ticket.arm, 0..=self.repertoire.len() - 1)?;
            let mut pick = ticket.pick as usize;
            state.count(&mut pick, 0..=2)?;
            ticket.pick = [Pick::Blind, Pick::ByOdds, Pick::Screened][pick];
            state.amounts([&mut ticket.allowance])?;
            ticket.before.exchange(state)?;
            state.option(&mut ticket.change, Default::default, |(field, change), state| {
                state.count(field, 0..=layout.fields.len() - 1)?;
                change.exchange(layout.fields[*field].len.max(1), state)
            })
        })
    }
}
