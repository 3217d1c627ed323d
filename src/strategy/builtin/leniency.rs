//! Constraints that a run takes lightly at first (the ε-level method of Takahama and Sakai 2006).
//!
//! An equality with a tolerance leaves a thin shell. A run that must first be feasible shrinks its
//! steps to that thickness, and can then hardly move along the shell.

use mies_core::Result;
use mies_core::math::exp;

use super::score::{Sample, Score};
use super::state::{MOST, State};
use crate::sort;

/// For how many generations per axis a strict run may creep along a thin region.
const CREEP: usize = 30;

/// How much violation a run forgives for now.
#[derive(Clone, Copy, Debug, Default)]
pub struct Leniency {
    /// A violation up to this counts as none.
    level: f64,
    /// The median violation of the first generation; 0 if one of its samples was feasible.
    first: f64,
    /// How many generations per axis the level takes to fall by a factor of e; 0 for a strict run.
    patience: f64,
    /// See [`Depths::is_thin`].
    pub is_thin: bool,
}

impl Leniency {
    /// One that eases the constraints if nothing in the first generation is feasible. It lasts the
    /// longer, the more rounds of the cycle have passed.
    pub fn easing(round: usize) -> Self {
        Self { patience: 3.0 * (round + 1).min(8) as f64, ..Self::default() }
    }

    pub fn is_easing(self) -> bool {
        self.level > 0.0
    }

    /// Whether a strict run on `n` axes should give way to one that eases.
    pub fn has_crept(self, generation: usize, n: usize) -> bool {
        self.is_thin && self.patience == 0.0 && generation > CREEP * n
    }

    pub fn eased(self, score: Score) -> Score {
        if score.violation <= self.level { Score { violation: 0.0, ..score } } else { score }
    }

    /// Takes the samples of a generation on `n` axes.
    pub fn adapt(&mut self, samples: &[Sample], generation: usize, n: usize) {
        let violations = samples.iter().map(|sample| sample.score.violation);
        let count = |level: f64| violations.clone().filter(|&violation| violation <= level).count();
        if generation == 0 && count(0.0) == 0 {
            let mut finite = Vec::from_iter(violations.clone().filter(|v| v.is_finite()));
            sort::by_key(&mut finite, |&violation| sort::key(violation));
            self.first = finite.get(finite.len() / 2).copied().unwrap_or(0.0);
            self.level = if self.patience > 0.0 { self.first } else { 0.0 };
        } else if self.is_easing() && 10 * count(self.level) >= 3 * samples.len() {
            // It falls only while the run keeps up with it.
            self.level *= exp(-1.0 / (self.patience * n as f64));
            if self.level < 1e-9 * self.first || 2 * count(0.0) >= samples.len() {
                self.level = 0.0;
            }
        }
    }

    pub fn exchange(&mut self, state: &mut State) -> Result<()> {
        state.numbers([&mut self.level, &mut self.first, &mut self.patience])?;
        state.flag(&mut self.is_thin)
    }
}

/// The least value of each constraint: among the first random results, and among all.
#[derive(Clone, Debug, Default)]
pub struct Depths(Vec<[f64; 2]>);

impl Depths {
    pub fn note(&mut self, constraints: &[f64], is_first: bool) {
        if is_first && self.0.is_empty() {
            self.0.resize(constraints.len(), [f64::INFINITY; 2]);
        }
        for ([first, all], &value) in self.0.iter_mut().zip(constraints) {
            *all = all.min(value);
            *first = if is_first { *all } else { *first };
        }
    }

    /// Whether some constraint has never been kept by nearly as much as it was first broken.
    pub fn is_thin(&self) -> bool {
        self.0.iter().any(|&[first, all]| first > 0.0 && -all < 0.1 * first)
    }

    pub fn exchange(&mut self, state: &mut State) -> Result<()> {
        state.list(&mut self.0, MOST, [0.0; 2], |pair, state| state.numbers(pair))
    }
}
