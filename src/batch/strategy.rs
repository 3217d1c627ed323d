//! Choosing a batch among the best candidates.

use std::fmt;

use mies_core::{Pool, Result, Space, Surrogate, bail};

/// What a [`BatchStrategy`] chooses from.
pub struct Candidates<'a, G> {
    pub(super) individuals: &'a [G],
    pub(super) scores: &'a [f64],
    pub(super) batch_size: usize,
    pub(super) surrogate: &'a dyn Surrogate<G>,
    pub(super) archive: Pool<'a, G>,
}

impl<'a, G> Candidates<'a, G> {
    /// Distinct individuals, the best first.
    pub fn individuals(&self) -> &'a [G] {
        self.individuals
    }

    /// The negated acquisition value of each, which is finite. Lower is better.
    pub fn scores(&self) -> &'a [f64] {
        self.scores
    }

    /// How many to choose: at least one, and no more than there are.
    pub fn batch_size(&self) -> usize {
        self.batch_size
    }

    /// The surrogate, fitted to values of which the higher is the better.
    pub fn surrogate(&self) -> &'a dyn Surrogate<G> {
        self.surrogate
    }

    /// The evaluations that it has learnt from. A failure has the fitness −∞.
    pub fn archive(&self) -> Pool<'a, G> {
        self.archive
    }

    /// The space, whose [`distance`](Space::distance) is Gower's.
    pub fn space(&self) -> &'a Space<G> {
        self.archive.space()
    }

    /// Picks one after the other. `choose` gets the candidates left, and gives a place among them;
    /// `note` updates what each knows of the earlier picks by its distance to the latest.
    fn pick_in_turn<T: Copy>(
        &self,
        fresh: T,
        choose: impl Fn(&[Left<T>]) -> usize,
        note: impl Fn(&mut T, f64),
    ) -> Vec<usize> {
        let space = self.space();
        let features: Vec<_> = self.individuals.iter().map(|g| space.features(g)).collect();
        let scores = self.scores.iter().enumerate();
        let mut left: Vec<_> =
            scores.map(|(index, &score)| Left { index, score, memory: fresh }).collect();
        let pick = |_| {
            let pick = left.remove(choose(&left)).index;
            for other in &mut left {
                let distance = space.feature_distance(&features[pick], &features[other.index]);
                note(&mut other.memory, distance);
            }
            pick
        };
        (0..self.batch_size).map(pick).collect()
    }
}

impl<G> fmt::Debug for Candidates<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Candidates")
            .field("scores", &self.scores)
            .field("batch_size", &self.batch_size)
            .finish_non_exhaustive()
    }
}

/// A candidate that is not picked yet.
struct Left<T> {
    index: usize,
    score: f64,
    memory: T,
}

/// Chooses a batch. Any closure from `&Candidates<G>` to `Vec<usize>` is one.
///
/// ```
/// use mies::batch::Candidates;
/// use mies::prelude::*;
///
/// fn spaced<S: Surrogate<Record> + Clone>(model: S) -> BatchProposer<'static, Record, S> {
///     BatchProposer::new(model).n_candidates(4).strategy(|pool: &Candidates<Record>| {
///         let stride = pool.scores().len() / pool.batch_size();
///         (0..pool.batch_size()).map(|i| i * stride).collect()
///     })
/// }
/// ```
pub trait BatchStrategy<G> {
    /// Gives exactly [`batch_size`](Candidates::batch_size) distinct indices of the candidates.
    /// Anything else is an error that names the strategy's type.
    fn choose(&mut self, candidates: &Candidates<'_, G>) -> Vec<usize>;

    /// Refuses its own settings, before anything is evaluated.
    ///
    /// # Errors
    /// By default, none.
    fn check(&self) -> Result<()> {
        Ok(())
    }
}

impl<G, F: FnMut(&Candidates<'_, G>) -> Vec<usize>> BatchStrategy<G> for F {
    fn choose(&mut self, candidates: &Candidates<'_, G>) -> Vec<usize> {
        self(candidates)
    }
}

/// Takes the best candidates, however close they are to each other.
#[derive(Clone, Copy, Debug, Default)]
pub struct Greedy;

impl<G> BatchStrategy<G> for Greedy {
    fn choose(&mut self, candidates: &Candidates<'_, G>) -> Vec<usize> {
        (0..candidates.batch_size).collect()
    }
}

/// Picks the lowest score in turn, and penalises the candidates near each pick.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct LocalPenalization {
    bandwidth: f64,
    penalization: f64,
}

impl LocalPenalization {
    /// A bandwidth of 0.1, and an infinite penalization.
    pub fn new() -> Self {
        Self { bandwidth: 0.1, penalization: f64::INFINITY }
    }

    /// Sets the Gower distance from a pick within which a candidate is penalised.
    pub fn bandwidth(self, bandwidth: f64) -> Self {
        Self { bandwidth, ..self }
    }

    /// Sets what each such pick adds to the score. If it is infinite, the fewest penalties win, and
    /// then the lowest score.
    pub fn penalization(self, penalization: f64) -> Self {
        Self { penalization, ..self }
    }
}

impl Default for LocalPenalization {
    fn default() -> Self {
        Self::new()
    }
}

impl<G> BatchStrategy<G> for LocalPenalization {
    fn choose(&mut self, candidates: &Candidates<'_, G>) -> Vec<usize> {
        let penalized = |left: &Left<f64>| match self.penalization {
            f64::INFINITY => (left.memory, left.score),
            penalization => (0.0, left.score + left.memory * penalization),
        };
        candidates.pick_in_turn(
            0.0,
            |left| lowest(left.iter().map(penalized)),
            |n_penalties, distance| *n_penalties += f64::from(distance <= self.bandwidth),
        )
    }

    fn check(&self) -> Result<()> {
        for (name, value) in [("bandwidth", self.bandwidth), ("penalization", self.penalization)] {
            if value.is_nan() || value < 0.0 {
                bail!(
                    Parameter,
                    "`{name}` of `LocalPenalization` is {value}; it must be at least 0"
                );
            }
        }
        Ok(())
    }
}

/// Picks in turn the lowest (1 − w) × score − w × distance to the nearest earlier pick.
///
/// Scores are scaled to 0..1 over all candidates, and distances over those that are left. The first
/// pick is the best.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Diversity {
    weight: f64,
}

impl Diversity {
    /// A weight of 0.5.
    pub fn new() -> Self {
        Self { weight: 0.5 }
    }

    /// Sets w, from 0 for the scores alone to 1 for the distances alone.
    pub fn weight(self, weight: f64) -> Self {
        Self { weight }
    }
}

impl Default for Diversity {
    fn default() -> Self {
        Self::new()
    }
}

impl<G> BatchStrategy<G> for Diversity {
    fn choose(&mut self, candidates: &Candidates<'_, G>) -> Vec<usize> {
        let score = unit_scale(candidates.scores.iter().copied());
        let choose = |left: &[Left<f64>]| {
            let distance = unit_scale(left.iter().map(|left| left.memory));
            lowest(left.iter().map(|left| {
                (1.0 - self.weight) * score(left.score) - self.weight * distance(left.memory)
            }))
        };
        candidates.pick_in_turn(1.0, choose, |nearest, distance| *nearest = distance.min(*nearest))
    }

    fn check(&self) -> Result<()> {
        if !(0.0..=1.0).contains(&self.weight) {
            bail!(Parameter, "`weight` of `Diversity` is {}; it must be from 0 to 1", self.weight);
        }
        Ok(())
    }
}

/// The place of the first lowest key.
fn lowest<K: PartialOrd>(keys: impl Iterator<Item = K>) -> usize {
    keys.enumerate().reduce(|low, new| if new.1 < low.1 { new } else { low }).map_or(0, |low| low.0)
}

/// The map of finite values onto 0..1. Equal ones all go to 0.
fn unit_scale(values: impl Iterator<Item = f64> + Clone) -> impl Fn(f64) -> f64 {
    // The range of the halves cannot overflow.
    let low = values.clone().fold(f64::INFINITY, f64::min) / 2.0;
    let range = values.fold(f64::NEG_INFINITY, f64::max) / 2.0 - low;
    move |value| if range > 0.0 { (value / 2.0 - low) / range } else { 0.0 }
}
