//! Linear models of what a change to a permutation or a subset costs.
//!
//! Each takes the objective for a sum of prices, one for each feature that an individual has. A tour
//! is such a sum over its edges, an assignment is roughly one over its places for a while, and the
//! model that predicts best shows which kind of problem this is.

use mies_core::space::{Class, Field, Raw};
use mies_core::{RandomSource, Result, Stream};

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
    /// Where its price is, for a pair of numbers below `n`.
    #[inline]
    fn index(self, [a, b]: [usize; 2], n: usize) -> usize {
        if matches!(self, Self::Edge | Self::Pair) { a.min(b) * n + a.max(b) } else { a * n + b }
    }

    /// Visits the index of each feature that a change brings, with 1, or takes away, with −1.
    #[inline]
    fn each(self, values: &[Raw], change: Change, mut visit: impl FnMut(usize, f64)) {
        let (n, Change { first, last, action }) = (values.len(), change);
        let old = |at: usize| values[at].0 as usize;
        let new = |at: usize| old(change.source(at));
        let ends = |cut: usize| if cut == 0 { [n - 1, 0] } else { [cut - 1, cut] };
        let index = |pair| self.index(pair, n);
        let sign = |at: usize| if old(at) == 0 { 1.0 } else { -1.0 };
        match self {
            Self::Edge | Self::Arc => {
                change.each_cut(n, |cut| visit(index(ends(cut).map(old)), -1.0));
                change.inverse().each_cut(n, |cut| visit(index(ends(cut).map(new)), 1.0));
                if (self, action) == (Self::Arc, Action::Reverse) {
                    for at in first..last {
                        visit(index([old(at), old(at + 1)]), -1.0);
                        visit(index([old(at + 1), old(at)]), 1.0);
                    }
                }
            }
            Self::Place => change.each_position(|at| {
                visit(index([old(at), at]), -1.0);
                visit(index([new(at), at]), 1.0);
            }),
            Self::Member => change.each_position(|at| visit(at, sign(at))),
            Self::Pair => change.each_position(|at| {
                visit(index([at, at]), sign(at));
                let others =
                    (0..n).filter(|&other| old(other) != 0 && other != first && other != last);
                others.for_each(|other| visit(index([at, other]), sign(at)));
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

fn best<'m>(models: impl Iterator<Item = &'m Model>) -> Option<&'m Model> {
    models.min_by(|a, b| a.error.total_cmp(&b.error))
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
        let best = best(self.models.iter())?;
        Some([best.predict(values, change)[0], best.error])
    }

    /// The position of an item that seems cheap at some place, or else beside the item there, and that place.
    pub fn bargain(
        &self,
        order: &[Raw],
        is_for_place: bool,
        rng: &mut Stream,
    ) -> Option<[usize; 2]> {
        let model =
            best(self.models.iter().filter(|it| (it.feature == Feature::Place) == is_for_place))?;
        let (n, at) = (order.len(), rng.below(order.len()));
        let price = |from: usize| {
            let [item, there] = [from, at].map(|k| order[k].0 as usize);
            let pair = if is_for_place { [item, at] } else { [there, item] };
            model.prices[model.feature.index(pair, n)][0]
        };
        let offers = (0..(n / 5).clamp(2, 32)).map(|_| rng.below(n)).filter(|&from| from != at);
        let cheapest = offers.map(|from| (price(from), from)).min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some([cheapest.1, at])
    }

    /// Takes what a change has cost. A penalty or a failure counts as no more than a dear change.
    pub fn learn(&mut self, values: &[Raw], change: Change, cost: f64) {
        if self.usual == 0.0 {
            self.usual = if cost.abs() < 1e150 { cost.abs() } else { 0.0 };
        }
        let most = (30.0 * self.usual).min(1e150);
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

#[cfg(test)]
mod tests {
    use super::super::change::Reorder;
    use super::*;

    #[test]
    fn the_features_of_a_change_are_the_difference_of_the_two_orders() {
        let (mut order, rng) = (Vec::from_iter((0..7).map(Raw)), &mut Stream::new(1));
        let features = |feature: Feature, order: &[Raw]| {
            let mut counts = [0.0; 49];
            for at in 0..7 {
                let other =
                    if feature == Feature::Place { at } else { order[(at + 1) % 7].0 as usize };
                counts[feature.index([order[at].0 as usize, other], 7)] += 1.0;
            }
            counts
        };
        for how in Reorder::ALL.into_iter().cycle().take(800) {
            let (change, before) = (how.draw(7, false, rng), order.clone());
            change.apply(&mut order);
            for feature in [Feature::Edge, Feature::Arc, Feature::Place] {
                let mut counts = features(feature, &before);
                feature.each(&before, change, |index, sign| counts[index] += sign);
                assert!(counts == features(feature, &order), "{feature:?} of {change:?}");
            }
        }
    }
}
