//! One run of differential evolution: current-to-pbest/1 with binomial crossover.

use mies_core::{RandomSource, Result, Stream};

use super::axis::SearchAxis;
use super::score::{Sample, Score, Stall};
use super::state::{MOST, State};
use crate::sort;

/// The generations without a better best after which a run gives up.
const PATIENCE: usize = 60;

#[derive(Clone, Debug)]
pub struct Differential {
    size: usize,
    members: Vec<Sample>,
    /// The best members as of the last whole generation; none while there are too few members.
    leaders: Vec<usize>,
    /// The member that is challenged next.
    turn: usize,
    told: usize,
    pub stall: Stall,
}

impl Differential {
    /// A run with `size` members, at least 4. Those that are missing are drawn at random.
    pub fn new(size: usize, mut members: Vec<Sample>) -> Self {
        members.truncate(size);
        let told = members.len() % size;
        let mut run =
            Self { size, members, leaders: Vec::new(), turn: told, told, stall: Stall::NONE };
        if run.members.len() == size {
            run.rank();
        }
        run
    }

    /// Starts afresh with other members.
    pub fn renew(&mut self, members: Vec<Sample>) {
        *self = Self::new(self.size, members);
    }

    /// The number of results that the generation still needs.
    pub fn missing(&self) -> usize {
        self.size - self.told
    }

    /// A candidate, and the member whose place it may take.
    pub fn sample(&mut self, axes: &[SearchAxis], rng: &mut Stream) -> (Vec<f64>, usize) {
        let slot = self.turn;
        self.turn = (slot + 1) % self.size;
        if self.leaders.is_empty() {
            return (axes.iter().map(|axis| axis.draw(rng)).collect(), slot);
        }
        let leader = self.leaders[rng.below(self.leaders.len())];
        let a = rng.below(self.size);
        let b = (a + 1 + rng.below(self.size - 1)) % self.size;
        (trial(axes, [slot, leader, a, b].map(|i| &self.members[i].x[..]), rng), slot)
    }

    /// Takes a candidate's score, and says whether the run is over. `locate` gives its coordinates,
    /// if it was evaluated.
    pub fn tell(
        &mut self,
        slot: usize,
        score: Score,
        locate: impl FnOnce() -> Option<Vec<f64>>,
        record: Score,
    ) -> bool {
        if self.members.len() < self.size {
            self.members.extend(locate().map(|x| Sample { x, score }));
        } else if let Some(member) = self.members.get_mut(slot)
            && score <= member.score
            && let Some(x) = locate()
        {
            *member = Sample { x, score };
        }
        self.told = (self.told + 1) % self.size;
        if self.told > 0 {
            return false;
        }
        let [best, median] =
            if self.members.len() == self.size { self.rank() } else { [Score::WORST; 2] };
        self.stall.note(best);
        self.stall.generations > PATIENCE
            || (best < Score::WORST && best.has_settled(median, record))
    }

    /// Picks the leaders, and gives the best and the median score.
    fn rank(&mut self) -> [Score; 2] {
        let members = &self.members;
        self.leaders = (0..self.size).collect();
        sort::by_key(&mut self.leaders, |&slot| members[slot].score.key());
        let scores = [0, self.size / 2].map(|rank| members[self.leaders[rank]].score);
        self.leaders.truncate((self.size * 3 / 20).max(1));
        scores
    }

    pub fn exchange(&mut self, n: usize, state: &mut State) -> Result<()> {
        state.count(&mut self.size, 4..=MOST)?;
        let last = self.size - 1;
        state.count(&mut self.turn, 0..=last)?;
        state.count(&mut self.told, 0..=last)?;
        Sample::exchange(&mut self.members, self.size, n, state)?;
        let most = if self.members.len() == self.size { self.size } else { 0 };
        state.list(&mut self.leaders, most, 0, |leader, state| state.count(leader, 0..=last))?;
        self.stall.exchange(state)
    }
}

/// Moves some coordinates of the first point towards the second, and by the difference between the others.
pub fn trial(axes: &[SearchAxis], points: [&[f64]; 4], rng: &mut Stream) -> Vec<f64> {
    let factor = 0.5 + 0.5 * rng.uniform();
    // Most trials follow a valley in any direction; the rest suit components that are independent.
    let crossover = if rng.coin(0.2) { 0.1 } else { 0.9 };
    let surely = rng.below(axes.len());
    let coordinate = |(i, axis): (usize, &SearchAxis)| {
        let [x, leader, a, b] = axis.completed(points.map(|point| point[i]), rng);
        if i != surely && !rng.coin(crossover) {
            return x;
        }
        if !axis.is_ordered() {
            return if rng.coin(0.3 / axes.len() as f64) {
                axis.draw(rng)
            } else if a != b && rng.coin(factor * 0.5) {
                a
            } else if rng.coin(factor) {
                leader
            } else {
                x
            };
        }
        let moved = x + factor * (leader - x + a - b);
        // Halfway to a bound that it would pass, so that members do not pile up there.
        let edge = axis.step(x) / 2.0;
        let inside = moved.clamp(axis.low - edge, axis.high + edge);
        axis.snapped(if inside == moved { moved } else { (inside + x) / 2.0 })
    };
    axes.iter().enumerate().map(coordinate).collect()
}
