//! Choosing from a front.

use mies_core::{Result, bail};

use crate::archive::{Evaluation, Finding, Found};

impl<G> Found<G> {
    /// The member of the front that best meets these weights, of which each objective has one.
    ///
    /// Each objective is scaled to run from 0 at the front's best to 1 at its worst, so units do not
    /// matter. The member whose greatest weighted shortfall is the least wins, and of equals the one
    /// with the least sum. Unlike a sum alone, that can reach every part of any front.
    ///
    /// ```
    /// use mies::prelude::*;
    ///
    /// let found = Optimizer::new(Space::reals(&[0.0], &[1.0])?)
    ///     .stop(stop::evals(500))
    ///     .minimize(|x| [x[0], 1e6 * (1.0 - x[0])])?;
    /// assert!((found.compromise(&[3.0, 1.0])?.value() - 0.25).abs() < 0.02);
    /// # Ok::<(), mies::Error>(())
    /// ```
    ///
    /// # Errors
    /// If nothing is feasible, or the weights are not finite, from 0 up and one for each objective, or
    /// are all 0.
    pub fn compromise(&self, weights: &[f64]) -> Result<Evaluation<'_, G>> {
        compromise(&self.archive.front(), weights).map(|finding| self.evaluation(finding))
    }

    /// `n` members of the front that are spread over all of it, or all if it has no more.
    ///
    /// The first is the [`compromise`](Self::compromise) of equal weights, and each next one is the
    /// farthest from those before it, in the same scaled objectives.
    pub fn representatives(&self, n: usize) -> Vec<Evaluation<'_, G>> {
        let chosen = representatives(&self.archive.front(), n);
        chosen.into_iter().map(|finding| self.evaluation(finding)).collect()
    }
}

fn compromise<'a>(front: &[Finding<'a>], weights: &[f64]) -> Result<Finding<'a>> {
    let Some(n_objectives) = front.first().map(|member| member.values().len()) else {
        bail!(Input, "`compromise` needs a front, but no evaluation is feasible");
    };
    if weights.len() != n_objectives {
        bail!(
            Parameter,
            "`compromise` has {} weights for {n_objectives} objectives",
            weights.len()
        );
    } else if weights.iter().any(|weight| !(0.0..=f64::MAX).contains(weight))
        || weights.iter().all(|&weight| weight == 0.0)
    {
        bail!(
            Parameter,
            "`compromise` has the weights {weights:?}; they must be finite, from 0 up, and not all 0"
        );
    }
    Ok(front[fairest(&shortfalls(front), weights)])
}

/// Each member's objectives, from 0 at the best finite value on the front to 1 at the worst.
fn shortfalls(front: &[Finding<'_>]) -> Vec<f64> {
    let mut all: Vec<f64> = front.iter().flat_map(Finding::fitness).collect();
    let width = all.len() / front.len().max(1);
    for j in 0..width {
        // Halved, so that the distance between any two is finite.
        let finite = all[j..].iter().step_by(width).filter(|x| x.is_finite()).map(|x| x / 2.0);
        let [worst, best] =
            [f64::min, f64::max].map(|end| finite.clone().reduce(end).unwrap_or(0.0));
        let extent = if best > worst { best - worst } else { 1.0 };
        for x in all[j..].iter_mut().step_by(width) {
            *x = ((best - *x / 2.0) / extent).clamp(-1.0, 2.0);
        }
    }
    all
}

/// The place of the member whose weighted shortfalls are the least.
fn fairest(shortfalls: &[f64], weights: &[f64]) -> usize {
    let heaviest = weights.iter().copied().fold(0.0, f64::max);
    let cost = |row: &[f64]| {
        let weighted = row.iter().zip(weights).map(|(x, weight)| x * (weight / heaviest));
        (weighted.clone().fold(f64::MIN, f64::max), weighted.sum::<f64>())
    };
    let costs = shortfalls.chunks(weights.len()).map(cost).enumerate();
    costs.reduce(|best, next| if next.1 < best.1 { next } else { best }).map_or(0, |best| best.0)
}

pub(crate) fn representatives<'a>(front: &[Finding<'a>], n: usize) -> Vec<Finding<'a>> {
    let Some(width) = front.first().map(|member| member.values().len()) else { return Vec::new() };
    let points = shortfalls(front);
    let mut next = fairest(&points, &vec![1.0; width]);
    let mut nearest = vec![f64::INFINITY; front.len()];
    let pick = |_| {
        let (chosen, from) = (front[next], &points[next * width..][..width]);
        nearest[next] = -1.0;
        for (least, point) in nearest.iter_mut().zip(points.chunks(width)) {
            *least = least.min(point.iter().zip(from).map(|(a, b)| (a - b) * (a - b)).sum());
        }
        next =
            (0..front.len()).rev().max_by(|&a, &b| nearest[a].total_cmp(&nearest[b])).unwrap_or(0);
        chosen
    };
    (0..n.min(front.len())).map(pick).collect()
}
