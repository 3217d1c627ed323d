//! How good a point is, on one objective.

use mies_core::{Result, bail};

use super::state::{MOST, State};
use crate::archive::{Id, Results};
use crate::sort;

/// Less is better: first less violation, then a lower value. Neither is NaN.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Score {
    pub violation: f64,
    pub value: f64,
}

impl Score {
    /// That of a failed evaluation.
    pub const WORST: Self = Self { violation: f64::INFINITY, value: f64::INFINITY };

    /// What is known of an individual; the worst if that is nothing.
    pub fn of(archive: Results<'_>, id: Id) -> Self {
        archive.get(id).map_or(Self::WORST, |evaluation| Self {
            violation: evaluation.violation(),
            value: -evaluation.first_fitness(),
        })
    }

    /// For sorting. Adding zero turns −0 into 0.
    pub fn key(&self) -> u128 {
        sort::key(self.violation + 0.0) << 64 | sort::key(self.value + 0.0)
    }

    /// How far this is behind a score that is at least as good; infinite if only that is feasible.
    fn behind(self, better: Self) -> f64 {
        if self == better {
            0.0
        } else if self.violation == better.violation {
            self.value - better.value
        } else if better.violation > 0.0 {
            self.violation - better.violation
        } else {
            f64::INFINITY
        }
    }

    /// What a step from another score to this one costs, which is never NaN: in violation if both
    /// have one, and infinitely much or little if only one has.
    pub fn cost_after(self, before: Self) -> f64 {
        if self < before { -before.behind(self) } else { self.behind(before) }
    }

    /// Whether a search whose best is `self` and whose median is `typical` is no use any more:
    /// they differ by rounding errors, or by far less than it lacks to the `record` of all searches.
    pub fn has_settled(self, typical: Self, record: Self) -> bool {
        let spread = typical.behind(self);
        let size = if self.violation > 0.0 { self.violation } else { self.value.abs() };
        let lack = if self.violation > 0.0 { 0.0 } else { self.behind(record) };
        spread == 0.0 || spread < 1e-13 * size || spread < 0.01 * lack
    }

    pub fn exchange(&mut self, state: &mut State) -> Result<()> {
        state.numbers([&mut self.violation, &mut self.value])?;
        if self.violation.is_nan() || self.value.is_nan() {
            bail!(Checkpoint, "a score is not a number");
        }
        Ok(())
    }
}

/// A point with its score.
#[derive(Clone, Debug)]
pub struct Sample {
    pub x: Vec<f64>,
    pub score: Score,
}

impl Sample {
    /// Saves or loads up to `most` points with `n` coordinates.
    pub fn exchange(
        points: &mut Vec<Self>,
        most: usize,
        n: usize,
        state: &mut State,
    ) -> Result<()> {
        state.list(points, most, Self { x: vec![0.0; n], score: Score::WORST }, |point, state| {
            state.numbers(&mut point.x)?;
            point.score.exchange(state)
        })
    }
}

/// The best score of a run, and for how many generations it has stood.
#[derive(Clone, Copy, Debug)]
pub struct Stall {
    pub best: Score,
    pub generations: usize,
}

impl Stall {
    pub const NONE: Self = Self { best: Score::WORST, generations: 0 };

    /// Whether no generation has had anything to learn from.
    pub fn is_barren(self) -> bool {
        self.best == Score::WORST
    }

    pub fn note(&mut self, leader: Score) {
        self.generations += 1;
        if leader < self.best {
            *self = Self { best: leader, generations: 0 };
        }
    }

    pub fn exchange(&mut self, state: &mut State) -> Result<()> {
        state.count(&mut self.generations, 0..=MOST)?;
        self.best.exchange(state)
    }
}
