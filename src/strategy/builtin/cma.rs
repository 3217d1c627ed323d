//! One run of covariance matrix adaptation, with a table of odds for each category.

use mies_core::{RandomSource, Result, Stream};
use mies_model::Metric;

use super::axis::{SearchAxis, Spacing};
use super::gaussian::{Gaussian, RankWeights};
use super::leniency::Leniency;
use super::score::{Sample, Score, Stall};
use super::state::{MOST, State};
use crate::sort;

/// How many samples of earlier generations one may learn from. More would undo its last step.
const MOST_LATE: usize = 4;

/// By how much the steps shrink when they all lead away from a good start.
const RETREAT: f64 = 0.25;

/// After so many of those in a row, the start is taken for a local optimum.
const MOST_RETREATS: usize = 20;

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
    /// How many generations have ended, up to a multiple of [`MOST`].
    pub generation: usize,
    /// How many of `told` are samples of an earlier generation.
    n_late: usize,
    /// A good start, which the run goes back to whenever a whole generation is worse.
    anchor: Option<Sample>,
    pub leniency: Leniency,
    /// Whether models help it, so that fewer generations show if it has settled.
    pub is_guided: bool,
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
            generation: 0,
            n_late: 0,
            anchor: None,
            leniency: Leniency::default(),
            is_guided: false,
        }
    }

    /// Leaves the odds as they are for some generations.
    pub fn holding_levels(self, generations: usize) -> Self {
        Self { held: generations, ..self }
    }

    pub fn anchored(self, start: Sample) -> Self {
        Self { anchor: Some(start), ..self }
    }

    /// The number of samples in a generation.
    pub fn size(&self) -> usize {
        self.weights.by_rank.len()
    }

    pub fn fit_curvature(&mut self, axes: &[SearchAxis], hessian: &[Vec<f64>], rate: f64) {
        self.numbers.fit_curvature(&axes[..self.normals.len()], hessian, rate);
    }

    pub fn widen(&mut self, axes: &[SearchAxis], factor: f64) {
        self.numbers.widen(axes, factor);
    }

    pub fn metric(&self, axes: &[SearchAxis]) -> Metric {
        self.numbers.metric(axes)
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
        (self.stall, self.n_late, self.anchor) = (Stall::NONE, 0, None);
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

    /// Whether it would learn from a sample of this generation.
    pub fn takes(&self, generation: usize) -> bool {
        generation == self.generation || self.n_late < MOST_LATE.min(self.size() / 3)
    }

    /// Takes the score of a sample of some generation, and says whether the run is over.
    pub fn tell(
        &mut self,
        axes: &[SearchAxis],
        sample: Sample,
        generation: usize,
        record: Score,
    ) -> bool {
        if self.takes(generation) {
            self.n_late += usize::from(generation != self.generation);
            self.told.push(sample);
        }
        self.missing() == 0 && self.complete(axes, Vec::new(), record)
    }

    /// Ends a generation with samples whose scores are only guesses, and says whether the run is over.
    pub fn complete(&mut self, axes: &[SearchAxis], guessed: Vec<Sample>, record: Score) -> bool {
        let (mut samples, n_told) = (std::mem::take(&mut self.told), self.size() - guessed.len());
        samples.extend(guessed);
        self.leniency.adapt(&samples, self.generation, axes.len());
        samples.iter_mut().for_each(|sample| sample.score = self.leniency.eased(sample.score));
        let leader = samples[..n_told].iter().map(|sample| sample.score).min_by_key(Score::key);
        sort::by_key(&mut samples, |sample| sample.score.key());
        (self.generation, self.n_late, self.mirror) = ((self.generation + 1) % MOST, 0, false);

        let is_over = if self.anchor.as_ref().is_some_and(|anchor| leader >= Some(anchor.score)) {
            self.retreat(axes)
        } else {
            self.learn(axes, &samples);
            leader.is_some_and(|leader| self.held == 0 && self.is_over(axes.len(), leader, record))
        };
        samples.clear();
        self.told = samples;
        is_over || self.leniency.has_crept(self.generation, axes.len()) || !self.numbers.is_sound()
    }

    fn learn(&mut self, axes: &[SearchAxis], ranked: &[Sample]) {
        let ordered = &axes[..self.normals.len()];
        if !ordered.is_empty() {
            self.numbers.update(ordered, ranked.iter().map(|sample| &sample.x[..]), &self.weights);
        }
        match self.held {
            0 => self.update_odds(ranked, axes.len()),
            _ => self.held -= 1,
        }
    }

    /// Goes back to the anchor, with shorter steps and more of its levels, and says whether that
    /// has been of no use for too long.
    fn retreat(&mut self, axes: &[SearchAxis]) -> bool {
        let (Some(anchor), n) = (&self.anchor, self.normals.len()) else { return false };
        self.numbers.retreat(&axes[..n], &anchor.x, RETREAT);
        for (table, &level) in self.odds.iter_mut().zip(&anchor.x[n..]) {
            let own = (level as usize).min(table.len() - 1);
            table.iter_mut().for_each(|odds| *odds *= 0.8);
            table[own] += 0.2;
        }
        self.stall.note(anchor.score);
        self.stall.generations > MOST_RETREATS
    }

    /// Moves the odds towards the better half's levels, and keeps every level within reach.
    fn update_odds(&mut self, ranked: &[Sample], n: usize) {
        let rate = (0.4 * self.weights.effective / (n as f64).sqrt()).min(0.5);
        let margin = 0.15 / (self.odds.len() as f64).max(2.0);
        for (table, i) in self.odds.iter_mut().zip(self.normals.len()..) {
            table.iter_mut().for_each(|odds| *odds *= 1.0 - rate);
            for (sample, weight) in ranked.iter().zip(&self.weights.by_rank) {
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
        // Tighter constraints make for worse values, and no earlier one can be compared.
        if self.leniency.is_easing() && leader.violation == 0.0 {
            self.recent.clear();
            self.stall = Stall::NONE;
        }
        self.stall.note(leader);
        let (window, patience) = if self.is_guided {
            (4 + 5 * n / self.size(), 4)
        } else {
            (5 + 10 * n / self.size(), 3)
        };
        self.recent.push(leader);
        if self.recent.len() < window {
            return false;
        }
        let mut sorted = self.recent.clone();
        self.recent.remove(0);
        sort::by_key(&mut sorted, Score::key);
        sorted[0].has_settled(sorted[window / 2], record)
            || self.stall.generations > patience * window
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
        self.stall.exchange(state)?;
        state.since(2, |state| {
            state.count(&mut self.generation, 0..=MOST)?;
            state.count(&mut self.n_late, 0..=MOST)?;
            let mut anchors = Vec::from_iter(self.anchor.take());
            Sample::exchange(&mut anchors, 1, self.normals.len() + self.odds.len(), state)?;
            self.anchor = anchors.pop();
            state.flag(&mut self.is_guided)?;
            self.leniency.exchange(state)
        })
    }
}
