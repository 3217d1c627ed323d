//! From a run's evaluations to fitted surrogates: one for the objectives, one for each constraint.

use mies_core::__private::{Run, make_finite, math};
use mies_core::{Prediction, Prime, RandomSource, Result, Space, Stream, Surrogate};

use crate::surrogate::Knowledge;

/// The weight of the sum in the default scalarization.
const RHO: f64 = 0.05;

/// Gives each known individual one value, or NaN for a failure.
pub(super) type Scalarize<'a, G> =
    Box<dyn Fn(&Knowledge<G>, &mut Stream) -> Result<Vec<f64>> + Send + 'a>;

/// By the user's scalor, which sees no failures.
pub(super) fn by_scalor<'a, G: Clone, Op: Run<G> + Clone + Send + 'a>(
    scalor: Op,
) -> Scalarize<'a, G> {
    Box::new(move |known, rng| {
        let pool = known.pool();
        let places: Vec<_> = (0..pool.len()).filter(|&place| known.has_succeeded(place)).collect();
        let individuals: Vec<_> =
            places.iter().map(|&place| pool.individual(place).clone()).collect();
        let fitness: Vec<_> = places.iter().map(|&place| pool.fitness(place)).collect();
        let scores = scalor.clone().prime_late(&known.space)?.scale(&individuals, &fitness, rng)?;
        let mut values = vec![f64::NAN; pool.len()];
        places.into_iter().zip(scores).for_each(|(place, score)| values[place] = score);
        Ok(values)
    })
}

/// The one objective. Of several, an augmented Chebyshev scalarization with random weights, so that
/// each batch aims at another part of the front (ParEGO, Knowles 2006).
pub(super) fn by_default<G: Clone>(known: &Knowledge<G>, rng: &mut Stream) -> Result<Vec<f64>> {
    let (len, n_objectives) = (known.individuals.len(), known.pool().n_objectives());
    if n_objectives == 1 {
        return Ok(known.objective(0));
    }
    let mut columns: Vec<_> = (0..n_objectives).map(|index| known.objective(index)).collect();
    columns.retain_mut(|values| make_finite(values));
    let best_in = |values: &Vec<f64>| (0..len).max_by(|&a, &b| values[a].total_cmp(&values[b]));
    let ends: Vec<_> = columns.iter().filter_map(best_in).collect();

    let (mut largest, mut sums) = (vec![0.0_f64; len], vec![0.0; len]);
    for (values, &best) in columns.iter().zip(&ends) {
        // Halves cannot overflow.
        let gap = |place: usize| values[best] / 2.0 - values[place] / 2.0;
        // The ends of the front set the scale, since points far behind it would skew the weights.
        let widths = [
            ends.iter().copied().map(gap).fold(0.0, f64::max),
            (0..len).map(gap).fold(0.0, f64::max),
        ];
        let Some(width) = widths.into_iter().find(|&width| width > 0.0) else { continue };
        // Exponential weights point uniformly into the simplex.
        let weight = -math::ln(1.0 - rng.uniform());
        for place in 0..len {
            let shortfall = weight * (gap(place) / width);
            largest[place] = largest[place].max(shortfall);
            sums[place] += shortfall;
        }
    }
    Ok(largest.into_iter().zip(sums).map(|(largest, sum)| -largest - RHO * sum).collect())
}

/// What the surrogates expect.
pub(super) struct Forecast<'m, G, S> {
    space: &'m Space<G>,
    objective: &'m S,
    /// Each predicts how far a point is inside one constraint.
    slacks: Vec<S>,
    /// The value to improve on.
    pub best: f64,
}

impl<'m, G: Clone, S: Surrogate<G> + Clone> Forecast<'m, G, S> {
    /// Fits `surrogate` to the finite `values` of the known. It then believes its own predictions of
    /// the `pending`, which leaves little to gain near them (Ginsbourger et al. 2010).
    pub fn fit(
        surrogate: &'m mut S,
        known: &'m Knowledge<G>,
        values: &[f64],
        pending: &[G],
    ) -> Result<Self> {
        let (space, pool) = (&known.space, known.pool());
        let mut slacks = Vec::new();
        for constraint in 0..known.n_constraints {
            let mut values = known.slack(constraint);
            if make_finite(&mut values) {
                let mut slack = surrogate.clone();
                slack.fit(space, &known.individuals, &values)?;
                slacks.push(slack);
            }
        }

        let worst = values.iter().copied().fold(f64::INFINITY, f64::min);
        let feasible = (0..values.len()).filter(|&place| pool.violation(place) == 0.0);
        let mut best = feasible.map(|place| values[place]).fold(worst, f64::max);
        surrogate.fit(space, &known.individuals, values)?;
        if !pending.is_empty() {
            let mut values = values.to_vec();
            for individual in pending {
                let believed = surrogate.predict(space, individual).checked()?.mean();
                values.push(believed);
                if violation(&slacks, space, individual)? == 0.0 {
                    best = best.max(believed);
                }
            }
            make_finite(&mut values);
            surrogate.fit(space, &[&known.individuals, pending].concat(), &values)?;
        }
        Ok(Self { space, objective: surrogate, slacks, best })
    }

    /// The objective's prediction, and the predicted violation of the constraints.
    pub fn predict(&self, individual: &G) -> Result<(Prediction, f64)> {
        let prediction = self.objective.predict(self.space, individual).checked()?;
        Ok((prediction, violation(&self.slacks, self.space, individual)?))
    }
}

fn violation<G>(slacks: &[impl Surrogate<G>], space: &Space<G>, individual: &G) -> Result<f64> {
    let excess = slacks
        .iter()
        .map(|slack| Ok((-slack.predict(space, individual).checked()?.mean()).max(0.0)));
    excess.sum()
}
