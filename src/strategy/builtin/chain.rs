//! Simulated annealing that is told nothing: it learns its moves, their prices and its temperature.

use mies_core::math::{exp, pow};
use mies_core::space::{Layout, Raw};
use mies_core::{RandomSource, Result, Stream};

use super::change::Change;
use super::frame::Frame;
use super::prices::Prices;
use super::repertoire::{Move, Repertoire, joints};
use super::score::Score;
use super::state::State;
use super::tune;
use crate::archive::{Id, Results};
use crate::search::{Offer, Proposal};

/// How many prices the models of all fields may hold.
const ROOM: usize = 1 << 18;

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
    is_screened: bool,
    is_new: bool,
}

#[derive(Clone, Debug)]
pub struct Chain {
    /// Where it stands.
    values: Vec<Raw>,
    score: Score,
    repertoire: Repertoire,
    /// For each field.
    prices: Vec<Prices>,
    /// The temperature at which moves uphill are taken at the wanted rate; 0 until one is met.
    heat: f64,
    /// How much of a cooling is behind it, from 0 to 1.
    pub progress: f64,
    tickets: Vec<Ticket>,
    size: f64,
    gains: [[f64; 2]; 2],
}

impl Chain {
    pub fn new(layout: &Layout, frame: &Frame) -> Self {
        let (mut prices, mut room) = (vec![Prices::default(); layout.fields.len()], ROOM);
        joints(layout).for_each(|(index, field)| prices[index] = Prices::new(field, &mut room));
        Self {
            values: frame.first.clone(),
            score: Score::WORST,
            repertoire: Repertoire::solitary(layout, !frame.axes.is_empty()),
            prices,
            heat: 0.0,
            progress: 0.0,
            tickets: Vec::new(),
            gains: [[0.0; 2]; 2],
            size: joints(layout).map(|(_, field)| field.len).sum::<usize>() as f64,
        }
    }

    pub fn go_to(&mut self, archive: Results<'_>, id: Id, rng: &mut Stream) {
        let Some(finding) = archive.get(id) else { return };
        let (score, layout) = (Score::of(archive, id), archive.space().layout());
        if (score.violation > 0.0) != (self.score.violation > 0.0) {
            // Violations and values have scales of their own.
            self.heat = 0.0;
        }
        (self.values, self.score) = (archive.values(finding.place()), score);
        if layout.has_forks {
            layout.draw_inactive(&mut self.values, rng);
        }
    }

    fn temperature(&self) -> f64 {
        let hot = tune(1, 0.3);
        self.heat * pow(tune(2, 0.25), (self.progress - hot).max(0.0) / (1.0 - hot))
    }

    /// Offers neighbours until `goal` are accepted, and says how many were known already.
    pub fn propose(&mut self, frame: &Frame, goal: usize, proposal: &mut Proposal<'_, '_>, rng: &mut Stream) -> Result<usize> {
        let (space, mut n_known) = (proposal.archive().space().clone(), 0);
        self.repertoire.weigh();
        let patience = goal.saturating_mul(tune(3, 20.0) as usize);
        for attempt in 0..patience.saturating_mul(2) {
            if proposal.n_accepted() >= goal || attempt == patience && proposal.n_accepted() > 0 {
                break;
            }
            let Some((step, mut ticket)) = self.choose(space.layout(), frame, rng) else { continue };
            match proposal.offer_changed(&self.values, |values| step.apply(space.layout(), values))? {
                Offer::Accepted(id) => self.tickets.push(Ticket { id, ..ticket }),
                Offer::Repeat(id) if proposal.archive().is_pending(id) => {}
                Offer::Repeat(id) => {
                    // Where all around is known, it walks on whatever that costs.
                    ticket.allowance = if attempt < patience { ticket.allowance } else { f64::MAX };
                    self.tell(proposal.archive(), Ticket { id, is_new: false, ..ticket }, rng);
                    n_known += 1;
                }
                Offer::Rejected => self.repertoire.reward(ticket.arm, 0.0),
            }
        }
        Ok(n_known)
    }

    /// A move. If it is screened, it is the first of some that its model gives a chance of being
    /// taken, or else the nearest to that.
    fn choose(&mut self, layout: &Layout, frame: &Frame, rng: &mut Stream) -> Option<(Move, Ticket)> {
        let [plain, screened] = self.gains.map(|[sum, n]| pow((sum + 1e-300) / (n + 1.0) / (self.gains[0][0] + self.gains[1][0] + 1e-300), tune(14, 2.0)));
        let is_screened = rng.coin((screened / (plain + screened)).clamp(tune(15, 0.1), tune(16, 0.85)));
        let (temperature, mut nearest, mut least) = (self.temperature(), None, f64::INFINITY);
        for _ in 0..tune(4, 16.0) as usize {
            let (arm, Some(step)) = self.repertoire.draw(layout, frame, [&self.values; 2], rng) else { continue };
            let change = if let Move::Joint(field, change) = step { Some((field, change)) } else { None };
            let quote = change.filter(|_| is_screened).and_then(|(field, change)| {
                self.prices[field].quote(&self.values[layout.fields[field].span()], change)
            });
            let allowance = rng.exponential();
            let hope = tune(5, 1.0) * match tune(6, 0.0) as u8 { 0 => 1.0, 1 => rng.exponential(), _ => rng.normal() };
            let excess = quote.map_or(0.0, |[cost, error]| { let e = cost - hope * error - allowance * temperature; if tune(17, 0.0) == 1.0 { e / (error + 1e-300) } else { e } });
            if excess < least || nearest.is_none() {
                least = excess;
                nearest = Some((step, Ticket { id: 0, arm, change, before: self.score, allowance, is_screened, is_new: true }));
            }
            if excess <= 0.0 && (tune(18, 0.0) == 0.0 || quote.is_none()) {
                break;
            }
        }
        nearest
    }

    /// Takes the results that have come, and says how many those are.
    pub fn absorb(&mut self, archive: Results<'_>, rng: &mut Stream) -> usize {
        let told = Vec::from_iter(self.tickets.extract_if(.., |ticket| !archive.is_pending(ticket.id)));
        told.iter().for_each(|&ticket| self.tell(archive, ticket, rng));
        told.len()
    }

    fn tell(&mut self, archive: Results<'_>, ticket: Ticket, rng: &mut Stream) {
        let Some(finding) = archive.get(ticket.id) else { return };
        let score = Score::of(archive, ticket.id);
        let (cost, temperature) = (score.cost_after(ticket.before), self.temperature());
        if let Some((field, change)) = ticket.change {
            let span = archive.space().layout().fields[field].span();
            self.prices[field].learn(&archive.values(finding.place())[span], change.inverse(), -cost);
        }
        let allowed = (ticket.allowance * temperature).min(f64::MAX);
        if ticket.is_new || tune(9, 0.0) == 1.0 {
            let reward = if cost <= allowed { cost.abs().min(tune(13, 30.0) * self.heat) } else { 0.0 };
            self.repertoire.reward(ticket.arm, reward);
            let gain = &mut self.gains[usize::from(ticket.is_screened)];
            let keep = 1.0 - 1.0 / tune(19, 500.0);
            *gain = [gain[0] * keep + reward, gain[1] * keep + 1.0];
        }
        if self.progress < tune(1, 0.3) && !ticket.is_screened {
            self.regulate(cost);
        }
        if score.cost_after(self.score) <= allowed {
            self.go_to(archive, ticket.id, rng);
        }
    }

    /// Heats a little for each move that was drawn, and cools for the chance that one uphill had.
    fn regulate(&mut self, cost: f64) {
        let is_uphill = cost > 0.0 && cost.is_finite();
        if self.heat == 0.0 && is_uphill {
            self.heat = cost / 30.0;
        }
        let chance = if is_uphill { exp(-cost / self.heat) } else { 0.0 };
        let rate = tune(0, 0.02) * pow(20.0 / self.size, tune(8, 0.5));
        let wanted = rate;
        self.heat = (self.heat * exp(tune(7, 0.1) * (wanted - chance))).min(1e300);
    }

    pub fn exchange(&mut self, layout: &Layout, state: &mut State) -> Result<()> {
        state.values(&mut self.values, layout)?;
        self.score.exchange(state)?;
        state.amounts([&mut self.heat, &mut self.progress])?;
        self.repertoire.exchange(state)?;
        self.prices.iter_mut().try_for_each(|prices| prices.exchange(state))?;
        let blank = Ticket { id: 0, arm: 0, change: None, before: Score::WORST, allowance: 0.0, is_screened: false, is_new: true };
        state.list(&mut self.tickets, usize::MAX, blank, |ticket, state| {
            state.bits(&mut ticket.id)?;
            state.count(&mut ticket.arm, 0..=self.repertoire.len() - 1)?;
            state.flag(&mut ticket.is_screened)?;
            state.amounts([&mut ticket.allowance])?;
            ticket.before.exchange(state)?;
            state.option(&mut ticket.change, Default::default, |(field, change), state| {
                state.count(field, 0..=layout.fields.len() - 1)?;
                change.exchange(layout.fields[*field].len.max(1), state)
            })
        })
    }
}
