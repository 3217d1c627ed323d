//! Linear models of what a change to a permutation or a subset costs.
//!
//! Each takes the objective for a sum of prices, one for each feature that an individual has. A tour
//! is such a sum over its edges, an assignment is roughly one over its places for a while, and the
//! model that predicts best shows which kind of problem this is.

use mies_core::Result;
use mies_core::space::{Class, Field, Raw};

use super::change::{Action, Change};
use super::state::State;

/// How many of the latest results a model is mostly judged by.
const HORIZON: f64 = 200.0;

/// The variance of a cost, and what a price gains in variance with each use, as shares of an unknown
/// price's.
const NOISE: f64 = 0.1;
const DRIFT: f64 = 0.01;

/// What has a price.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Feature {
    /// Two items side by side, around a ring.
    Edge,
    /// One item right after another.
    Arc,
    /// An item at a position.
    Place,
    Member,
    /// Two members of a subset.
    Pair,
}

impl Feature {
    /// Visits the index of each feature that a change brings, with 1, or takes away, with −1.
    #[inline]
    fn each(self, values: &[Raw], change: Change, mut visit: impl FnMut(usize, f64)) {
        let (n, Change { first, last, action }) = (values.len(), change);
        let old = |at: usize| values[at].0 as usize;
        let new = |at: usize| old(change.source(at));
        let ends = |cut: usize| if cut == 0 || cut == n { [n - 1, 0] } else { [cut - 1, cut] };
        let unordered = |[a, b]: [usize; 2]| a.min(b) * n + a.max(b);
        let sign = |at: usize| if old(at) == 0 { 1.0 } else { -1.0 };
        match self {
            Self::Edge | Self::Arc => {
                let index = |[a, b]: [usize; 2]| {
                    if self == Self::Edge { unordered([a, b]) } else { a * n + b }
                };
                change.each_cut(|cut| visit(index(ends(cut).map(old)), -1.0));
                change.inverse().each_cut(|cut| visit(index(ends(cut).map(new)), 1.0));
                if (self, action) == (Self::Arc, Action::Reverse) {
                    for at in first..last {
                        visit(old(at) * n + old(at + 1), -1.0);
                        visit(old(at + 1) * n + old(at), 1.0);
                    }
                }
            }
            Self::Place => change.each_position(|at| {
                visit(old(at) * n + at, -1.0);
                visit(new(at) * n + at, 1.0);
            }),
            Self::Member => change.each_position(|at| visit(at, sign(at))),
            Self::Pair => change.each_position(|at| {
                visit(at * n + at, sign(at));
                let others =
                    (0..n).filter(|&other| old(other) != 0 && other != first && other != last);
                others.for_each(|other| visit(unordered([at, other]), sign(at)));
            }),
        }
    }
}

/// A Kalman filter that keeps no covariances.
#[derive(Clone, Debug)]
struct Model {
    feature: Feature,
    /// Each feature's price, and its variance as a share of an unknown one's.
    prices: Vec<[f64; 2]>,
    /// The fading mean of its predictions' absolute errors.
    error: f64,
}

impl Model {
    /// The cost, and its variance.
    fn predict(&self, values: &[Raw], change: Change) -> [f64; 2] {
        let mut sums = [0.0; 2];
        self.feature.each(values, change, |index, sign| {
            let [price, variance] = self.prices[index];
            sums = [sums[0] + sign * price, sums[1] + variance];
        });
        sums
    }

    fn learn(&mut self, values: &[Raw], change: Change, cost: f64) {
        let [expected, variance] = self.predict(values, change);
        let (surprise, doubt) = (cost - expected, variance + NOISE);
        self.error += (surprise.abs() - self.error) / HORIZON;
        self.feature.each(values, change, |index, sign| {
            let [price, variance] = &mut self.prices[index];
            let share = *variance / doubt;
            *price += sign * share * surprise;
            *variance = (*variance * (1.0 - share) + DRIFT).min(1.0);
        });
    }
}

/// The models of one field.
#[derive(Clone, Debug, Default)]
pub struct Prices {
    models: Vec<Model>,
    /// The fading mean of the absolute costs.
    usual: f64,
}

impl Prices {
    /// With those models whose prices fit the `room`, which they take from it.
    pub fn new(field: &Field, room: &mut usize) -> Self {
        let features: &[_] = match field.class() {
            Class::Set => &[Feature::Member, Feature::Pair],
            _ => &[Feature::Edge, Feature::Place, Feature::Arc],
        };
        let model = |&feature| {
            let size =
                if feature == Feature::Member { field.len } else { field.len.checked_pow(2)? };
            *room = room.checked_sub(size)?;
            Some(Model { feature, prices: vec![[0.0, 1.0]; size], error: 0.0 })
        };
        Self { models: features.iter().filter_map(model).collect(), usual: 0.0 }
    }

    /// What the best model expects a change to cost, and by how much it usually errs.
    pub fn quote(&self, values: &[Raw], change: Change) -> Option<[f64; 2]> {
        let best = self.models.iter().min_by(|a, b| a.error.total_cmp(&b.error))?;
        Some([best.predict(values, change)[0], best.error])
    }

    /// Takes what a change has cost. A penalty or a failure counts as no more than a dear change.
    pub fn learn(&mut self, values: &[Raw], change: Change, cost: f64) {
        if self.usual == 0.0 {
            self.usual = if cost.abs() < 1e150 { cost.abs() } else { 0.0 };
        }
        let most = (10.0 * self.usual).min(1e150);
        let cost = cost.clamp(-most, most);
        self.usual += (cost.abs() - self.usual) / HORIZON;
        self.models.iter_mut().for_each(|model| model.learn(values, change, cost));
    }

    pub fn exchange(&mut self, state: &mut State) -> Result<()> {
        state.amounts([&mut self.usual])?;
        for Model { prices, error, .. } in &mut self.models {
            state.amounts([error])?;
            for [price, variance] in prices {
                state.numbers([price])?;
                state.amounts([variance])?;
            }
        }
        Ok(())
    }
}
