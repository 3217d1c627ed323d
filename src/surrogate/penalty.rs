//! Telling a penalty from a value.

/// A penalty lies this many times as far from the best value as all that are none.
pub(crate) const PENALTY_GAP: f64 = 100.0;

/// How many different values show the usual range of an objective.
const N_FIRST: usize = 12;

/// The greatest of some values, of which less is better, that is no penalty: neither infinite, nor
/// beyond a gap that dwarfs the differences among the better ones.
pub(crate) fn penalty_threshold(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.filter(|value| value.is_finite()).collect();
    values.sort_unstable_by(f64::total_cmp);
    // A penalty is often one number, and may be the commonest by far.
    values.dedup();
    // A few values that lie close together are a search that converges.
    let first = (values.len() / 2).max(2);
    let is_gap = |&i: &usize| values[i] - values[0] > PENALTY_GAP * (values[i - 1] - values[0]);
    let end = (first..values.len()).find(is_gap).unwrap_or(values.len());
    values[..end].last().copied().unwrap_or(f64::MAX)
}

/// Moves each penalty among some finite values to the worst of the others. More is better, and the
/// oldest come first.
pub(crate) fn without_penalties(values: &mut [f64]) {
    // A search that has converged leaves a gap too, but not among its first results.
    let mut first = Vec::new();
    for &value in values.iter() {
        if first.len() < N_FIRST && !first.contains(&value) {
            first.push(value);
        }
    }
    let threshold = |values: &[f64]| penalty_threshold(values.iter().map(|value| -value));
    let worst = -threshold(values).max(threshold(&first));
    values.iter_mut().for_each(|value| *value = value.max(worst));
}
