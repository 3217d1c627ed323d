//! One run of covariance matrix adaptation, with a table of odds for each category.

use mies_core::{RandomSource, Result, Stream};

use super::axis::{SearchAxis, Spacing};
use super::gaussian::{Gaussian, RankWeights};
use super::score::{Sample, Score, Stall};
use super::state::{MOST, State};
use crate::sort;

#[derive(Clone, Debug)]
pub struct Cma {
    /// Over the axes that have an order, which come first.
    numbers: Gaussian,
    /// The probability of each level of the other axes.
    odds: Vec<Vec<f64>>,
    /// The generations to go before the odds may move.
    held: usize,
    weights: RankWeights,
    /// Samples come in mirrored pairs: the draws of the last one, and whether its twin is due.
    normals: Vec<f64>,
    mirror: bool,
    told: Vec<Sample>,
    /// The best of each recent generation, the newest last.
    recent: Vec<Score>,
    pub stall: Stall,
}

impl Cma {
    /// A run with `size` samples in a generation. `sigma` is a share of each axis's width, and
    /// `lean` the share of each category's odds that goes to the centre's level outright.
    pub fn new(axes: &[SearchAxis], centre: &[f64], sigma: f64, size: usize, lean: f64) -> Self {
        let (mut mean, mut odds) = (Vec::new(), Vec::new());
        for (axis, &x) in axes.iter().zip(centre) {
            let x = axis.or_middle(x);
            match axis.spacing {
                Spacing::Real => mean.push(axis.unfolded(x)),
                Spacing::Whole | Spacing::LogWhole => mean.push(x),
                Spacing::Levels(count) => {
                    let mut table = vec![(1.0 - lean) / count as f64; count];
                    table[x as usize] += lean;
                    odds.push(table);
                }
            }
        }
        Self {
            normals: vec![0.0; mean.len()],
            numbers: Gaussian::new(&axes[..mean.len()], mean, sigma),
            odds,
            held: 0,
            weights: RankWeights::new(size),
            mirror: false,
            told: Vec::new(),
            recent: Vec::new(),
            stall: Stall::NONE,
        }
    }

    /// Leaves the odds as they are for some generations.
    pub fn holding_levels(self, generations: usize) -> Self {
        Self { held: generations, ..self }
    }

    /// The number of results that the generation still needs.
    pub fn missing(&self) -> usize {
        self.weights.by_rank.len() - self.told.len()
    }

    /// Makes a generation at least as large as the number of samples that are out at once.
    pub fn accommodate(&mut self, size: usize) {
        if size > self.weights.by_rank.len() {
            self.weights = RankWeights::new(size);
        }
    }

    /// Forgets the scores so far, which later ones cannot be compared with.
    pub fn forget(&mut self) {
        self.told.clear();
        self.recent.clear();
        self.stall = Stall::NONE;
    }

    /// A sample, whose reals are yet to be folded into their bounds.
    pub fn sample(&mut self, axes: &[SearchAxis], rng: &mut Stream) -> Vec<f64> {
        if self.mirror {
            self.normals.iter_mut().for_each(|normal| *normal = -*normal);
        } else {
            rng.fill_normal(&mut self.normals);
        }
        self.mirror = !self.mirror;
        let mut x = Vec::with_capacity(axes.len());
        self.numbers.sample(&axes[..self.normals.len()], &self.normals, &mut x);
        for table in &self.odds {
            let mut left = rng.uniform();
            let passed = table[1..].iter().position(|odds| {
                left -= odds;
                left < 0.0
            });
            x.push(passed.map_or(0.0, |level| level as f64 + 1.0));
        }
        x
    }

    /// Takes a sample's score, and says whether the run is over.
    pub fn tell(&mut self, axes: &[SearchAxis], sample: Sample, record: Score) -> bool {
        self.told.push(sample);
        if self.missing() > 0 {
            return false;
        }
        sort::by_key(&mut self.told, |sample| sample.score.key());
        let ordered = &axes[..self.normals.len()];
        if !ordered.is_empty() {
            self.numbers.update(
                ordered,
                self.told.iter().map(|sample| &sample.x[..]),
                &self.weights,
            );
        }
        match self.held {
            0 => self.update_odds(axes.len()),
            _ => self.held -= 1,
        }
        let leader = self.told[0].score;
        self.told.clear();
        self.mirror = false;
        (self.held == 0 && self.is_over(axes.len(), leader, record)) || !self.numbers.is_sound()
    }

    /// Moves the odds towards the better half's levels, and keeps every level within reach.
    fn update_odds(&mut self, n: usize) {
        let rate = (0.4 * self.weights.effective / (n as f64).sqrt()).min(0.5);
        let margin = 0.15 / (self.odds.len() as f64).max(2.0);
        for (table, i) in self.odds.iter_mut().zip(self.normals.len()..) {
            table.iter_mut().for_each(|odds| *odds *= 1.0 - rate);
            for (sample, weight) in self.told.iter().zip(&self.weights.by_rank) {
                let level = (sample.x[i] as usize).min(table.len() - 1);
                table[level] += rate * weight.max(0.0);
            }
            let least = margin / (table.len() - 1) as f64;
            table.iter_mut().for_each(|odds| *odds = odds.max(least));
            let total: f64 = table.iter().sum();
            table.iter_mut().for_each(|odds| *odds /= total);
        }
    }

    fn is_over(&mut self, n: usize, leader: Score, record: Score) -> bool {
        self.stall.note(leader);
        let window = 5 + 10 * n / self.weights.by_rank.len();
        self.recent.push(leader);
        if self.recent.len() < window {
            return false;
        }
        let mut sorted = self.recent.clone();
        self.recent.remove(0);
        sort::by_key(&mut sorted, Score::key);
        sorted[0].has_settled(sorted[window / 2], record) || self.stall.generations > 3 * window
    }

    pub fn exchange(&mut self, state: &mut State) -> Result<()> {
        let mut size = self.weights.by_rank.len();
        state.count(&mut size, 4..=MOST)?;
        self.weights = RankWeights::new(size);
        self.numbers.exchange(state)?;
        state.numbers(self.odds.iter_mut().flatten().chain(&mut self.normals))?;
        state.count(&mut self.held, 0..=MOST)?;
        state.flag(&mut self.mirror)?;
        Sample::exchange(&mut self.told, size - 1, self.normals.len() + self.odds.len(), state)?;
        state.list(&mut self.recent, MOST, Score::WORST, Score::exchange)?;
        self.stall.exchange(state)
    }
}
