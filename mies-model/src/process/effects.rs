//! How much of a function's variance each of its inputs has a part in.

use super::{Process, matern::correlation};
use crate::matrix::dot;

/// About how many changes of one input are tried in all, and for how many of them the process's
/// doubt is worked out too, which costs the square of its points.
const N_CHANGES: usize = 1 << 15;
const N_DOUBTS: usize = 1 << 10;

impl Process {
    /// The total effect of each of `n` inputs (Jansen 1999): half the expected square of the change
    /// in the function when that input alone is drawn anew. What the process does not know of the
    /// change counts too, so that an input is not called idle because it is hard to learn.
    ///
    /// `draw(None)` gives the features of a random point, and `draw(Some(i))` those of the last such
    /// point with another input `i`.
    pub fn total_effects(
        &self,
        n: usize,
        draw: &mut dyn FnMut(Option<usize>) -> Vec<f64>,
    ) -> Vec<f64> {
        let n_rounds = (N_CHANGES / n.max(1)).clamp(64, 4096);
        let n_doubted = (N_DOUBTS / n.max(1)).clamp(4, 64);
        let (mut effects, mut change) = (vec![0.0; n], Vec::new());
        for round in 0..n_rounds {
            let base = draw(None);
            let distances = self.distances(&base);
            let near: Vec<f64> = distances.iter().map(|&distance| correlation(distance)).collect();
            for (input, effect) in effects.iter_mut().enumerate() {
                change.clone_from(&distances);
                let step = self.shift(&base, &draw(Some(input)), &mut change);
                if step == 0.0 {
                    continue;
                }
                for (entry, before) in change.iter_mut().zip(&near) {
                    *entry = correlation(entry.max(0.0)) - before;
                }
                let expected = dot(&change, &self.profile.weights);
                *effect += expected * expected / (2 * n_rounds) as f64;
                if round < n_doubted {
                    let doubt =
                        2.0 - 2.0 * correlation(step) - self.factor.squared_length(&mut change);
                    *effect += self.profile.variance * doubt.max(0.0) / (2 * n_doubted) as f64;
                }
            }
        }
        effects
    }

    /// Turns the distances from one point into those from another, which differs on few axes, and
    /// gives the distance between the two.
    fn shift(&self, from: &[f64], to: &[f64], distances: &mut [f64]) -> f64 {
        let mut step = 0.0;
        for ((axis, along), relevance) in self.points.by_axis().zip(&self.kernel.relevance) {
            if from[axis.feature].to_bits() != to[axis.feature].to_bits() {
                let [from, to] = [from, to].map(|features| axis.coordinate(features));
                step += relevance * axis.gap(from, to);
                for (distance, &other) in distances.iter_mut().zip(along) {
                    *distance += relevance * (axis.gap(to, other) - axis.gap(from, other));
                }
            }
        }
        step
    }
}
