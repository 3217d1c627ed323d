//! Arithmetic on scores, in which the largest finite numbers stand for the infinities.

use crate::{Pool, Result, bail, fitness::first_nan, pareto::Sorter};

/// The nearest finite number.
#[inline]
pub(crate) fn saturated(value: f64) -> f64 {
    value.clamp(f64::MIN, f64::MAX)
}

/// The value that a score stands for.
#[inline]
pub(super) fn unsaturated(score: f64) -> f64 {
    if score.abs() == f64::MAX { score * 2.0 } else { score }
}

/// The saturating product with a finite weight, in which 0 × ∞ is 0.
#[inline]
pub(crate) fn weighted(weight: f64, score: f64) -> f64 {
    if weight == 0.0 { 0.0 } else { saturated(weight * unsaturated(score)) }
}

/// Makes any numbers into scores, or refuses a NaN.
pub(crate) fn settle<G>(operator: &str, pool: Pool<G>, scores: &mut [f64]) -> Result<()> {
    if let Some(place) = first_nan(scores) {
        let (index, fitness) = (pool.row(place), pool.fitness(place));
        bail!(Input, "`{operator}` gave NaN for individual {index}, whose fitness is {fitness:?}");
    }
    scores.iter_mut().for_each(|score| *score = saturated(*score));
    Ok(())
}

/// Maps the lowest score to 0 and the highest to 1, and equal ones all to 1. An infinite score
/// takes its end alone, and does not count for the range.
pub(crate) fn stretch(scores: &mut [f64]) {
    let finite = || scores.iter().copied().filter(|score| score.abs() < f64::MAX);
    let (low, high) = (finite().fold(f64::MAX, f64::min), finite().fold(f64::MIN, f64::max));
    // Halved where a difference would overflow.
    let unit = if (high - low).is_finite() { 1.0 } else { 0.5 };
    let (low, high) = (unit * low, unit * high);
    let least = if scores.contains(&f64::MIN) { f64::MIN_POSITIVE } else { 0.0 };
    let most = if scores.contains(&f64::MAX) { 1f64.next_down() } else { 1.0 };
    let is_flat = scores.iter().all(|&score| score == scores[0]);
    for score in scores {
        *score = match *score {
            _ if is_flat => 1.0,
            f64::MAX => 1.0,
            f64::MIN => 0.0,
            _ if low == high => most,
            score => ((unit * score - low) / (high - low)).clamp(least, most),
        };
    }
}

/// Replaces values by their ranks: from 1 for the lowest, and the mean rank for ties.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ranker(Sorter);

impl Ranker {
    pub fn rank(&mut self, values: &mut [f64]) {
        self.rank_then(values, |_| 0.0);
    }

    /// Tells equal values apart by `second`, a key for each place.
    pub fn rank_then(&mut self, values: &mut [f64], second: impl Fn(usize) -> f64) {
        let len = values.len();
        let order =
            self.0.descending_then(len, |i| values[i], |a, b| second(b).total_cmp(&second(a)));
        let mut start = 0;
        while start < len {
            let key = |&place: &u32| (values[place as usize], second(place as usize));
            let tied = 1 + order[start + 1..]
                .iter()
                .take_while(|next| key(next) == key(&order[start]))
                .count();
            let rank = (len - start) as f64 - 0.5 * (tied - 1) as f64;
            order[start..][..tied].iter().for_each(|&place| values[place as usize] = rank);
            start += tied;
        }
    }

    /// Makes room for this many values.
    pub fn reserve(&mut self, len: usize) {
        self.0.reserve(len);
    }
}
