//! Simulated annealing that is told nothing: it learns its moves, their prices and its temperature.

use mies_core::math::{exp, pow};
use mies_core::space::{Layout, Raw};
use mies_core::{RandomSource, Result, Stream};

use super::change::Change;
use super::frame::Frame;
use super::prices::Prices;
use super::repertoire::{Move, Repertoire, Yield, joints};
use super::score::Score;
use super::state::State;
use crate::archive::{Id, Results};
use crate::search::{Offer, Proposal};

/// How many prices the models of all fields may hold.
const ROOM: usize = 1 << 18;

/// For this share of a cooling, the temperature is held where moves uphill are taken at a rate that is
/// this high for 20 elements. Then it falls by this factor.
const HOT: f64 = 0.25;
const RATE: f64 = 0.028;
const COOLING: f64 = 0.35;

/// How many moves uphill set the first temperature.
const N_FIRST: usize = 8;

/// The most moves among which a model picks one.
const N_SCREENED: usize = 12;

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
    /// Whether a model has picked it among several.
    is_screened: bool,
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
    /// How many such moves it has met, up to [`N_FIRST`].
    n_uphill: usize,
    /// How much of a cooling is behind it, from 0 to 1.
    pub progress: f64,
    tickets: Vec<Ticket>,
    /// The wanted share of moves that go uphill and are taken.
    rate: f64,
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
            repertoire: Repertoire::solitary(layout, !frame.axes.is_empty()),
            prices,
            heat: 0.0,
            n_uphill: 0,
            progress: 0.0,
            tickets: Vec::new(),
            yields: [Yield::default(); 2],
            rate: RATE * (20.0 / size as f64).sqrt(),
        }
    }

    pub fn go_to(&mut self, archive: Results<'_>, id: Id, rng: &mut Stream) {
        let Some(finding) = archive.get(id) else { return };
        let (score, layout) = (Score::of(archive, id), archive.space().layout());
        if (score.violation > 0.0) != (self.score.violation > 0.0) {
            // Violations and values have scales of their own.
            (self.heat, self.n_uphill) = (0.0, 0);
        }
        (self.values, self.score) = (archive.values(finding.place()), score);
        if layout.has_forks {
            layout.draw_inactive(&mut self.values, rng);
        }
    }

    fn temperature(&self) -> f64 {
        self.heat * pow(COOLING, (self.progress - HOT).max(0.0) / (1.0 - HOT))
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

    /// A move. If it is screened, it is the first of several to which a model gives a chance of being
    /// taken, or else the nearest to that.
    fn choose(&self, layout: &Layout, frame: &Frame, rng: &mut Stream) -> Option<(Move, Ticket)> {
        // A model that misleads is seldom asked.
        let [plain, screened] =
            self.yields.map(|it| it.merit(Yield::total(self.yields.into_iter())));
        let share = screened * screened / (plain * plain + screened * screened);
        let is_screened = rng.coin(share.clamp(0.1, 0.85));
        let (temperature, mut nearest, mut least) = (self.temperature(), None, f64::INFINITY);
        for _ in 0..N_SCREENED {
            let (arm, Some(step)) = self.repertoire.draw(layout, frame, [&self.values; 2], rng)
            else {
                continue;
            };
            let change =
                if let Move::Joint(field, change) = step { Some((field, change)) } else { None };
            let quote = change.filter(|_| is_screened).and_then(|(field, change)| {
                self.prices[field].quote(&self.values[layout.fields[field].span()], change)
            });
            let allowance = rng.exponential();
            let excess =
                quote.map_or(0.0, |[cost, error]| cost - 1.3 * error - allowance * temperature);
            if excess < least || nearest.is_none() {
                least = excess;
                nearest = Some((
                    step,
                    Ticket { id: 0, arm, change, before: self.score, allowance, is_screened },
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
            self.yields[usize::from(ticket.is_screened)].add(reward);
        }
        told.len()
    }

    /// Gives how far the move leads, up or down, if it is good enough to take. Moves that lead far
    /// anneal fastest (Lam and Delosme 1988).
    fn tell(&mut self, archive: Results<'_>, ticket: Ticket, rng: &mut Stream) -> f64 {
        let Some(finding) = archive.get(ticket.id) else { return 0.0 };
        let score = Score::of(archive, ticket.id);
        let cost = score.cost_after(ticket.before);
        if let Some((field, change)) = ticket.change {
            let span = archive.space().layout().fields[field].span();
            self.prices[field].learn(
                &archive.values(finding.place())[span],
                change.inverse(),
                -cost,
            );
        }
        let allowed = (ticket.allowance * self.temperature()).min(f64::MAX);
        let reward = if cost <= allowed { cost.abs().min(30.0 * self.heat) } else { 0.0 };
        if self.progress < HOT && !ticket.is_screened {
            self.regulate(cost);
        }
        if score.cost_after(self.score) <= allowed {
            self.go_to(archive, ticket.id, rng);
        }
        reward
    }

    /// Heats a little for any move, and cools for the chance that one uphill had.
    fn regulate(&mut self, cost: f64) {
        let is_uphill = cost > 0.0 && cost.is_finite();
        // The least of the first few sets the scale, since any of them may be a penalty.
        if is_uphill && self.n_uphill < N_FIRST {
            self.heat = if self.n_uphill == 0 { cost / 5.0 } else { self.heat.min(cost / 5.0) };
            self.n_uphill += 1;
        }
        let chance = if is_uphill { exp(-cost / self.heat) } else { 0.0 };
        self.heat = (self.heat * exp(0.1 * (self.rate - chance))).min(1e300);
    }

    pub fn exchange(&mut self, layout: &Layout, state: &mut State) -> Result<()> {
        state.values(&mut self.values, layout)?;
        self.score.exchange(state)?;
        state.amounts([&mut self.heat, &mut self.progress])?;
        state.count(&mut self.n_uphill, 0..=N_FIRST)?;
        self.repertoire.exchange(state)?;
        self.yields.iter_mut().try_for_each(|yields| yields.exchange(state))?;
        self.prices.iter_mut().try_for_each(|prices| prices.exchange(state))?;
        let blank = Ticket {
            id: 0,
            arm: 0,
            change: None,
            before: Score::WORST,
            allowance: 0.0,
            is_screened: false,
        };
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
