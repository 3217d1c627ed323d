//! From a run's evaluations to fitted surrogates: one for the objectives, one for each constraint.

use std::marker::PhantomData;

use mies_core::__private::{Run, make_finite};
use mies_core::{Prediction, Prime, Result, Stream, Surrogate};

use super::situation::Situation;
use crate::store::{LiveStore, Store};
use crate::surrogate::Knowledge;

/// Gives each known individual one value, or NaN for a failure.
pub(super) type Scalarize<'a> =
    Box<dyn Fn(&Knowledge, &dyn LiveStore, &mut Stream) -> Result<Vec<f64>> + Send + 'a>;

/// By the user's scalor, which sees no failures.
pub(super) fn by_scalor<'a, G: Clone + 'static, Op: Run<G> + Clone + Send + 'a>(
    scalor: Op,
) -> Scalarize<'a> {
    Box::new(move |known, individuals, rng| {
        of_successes(known, &mut |places, fitness| {
            let Store { space, individuals } = individuals.typed::<G>().part(places);
            scalor.clone().prime_late(&space)?.scale(&individuals, fitness, rng)
        })
    })
}

/// Gives a value to each of the known at some places, with this fitness.
type Scale<'s> = &'s mut dyn FnMut(&[usize], &[&[f64]]) -> Result<Vec<f64>>;

fn of_successes(known: &Knowledge, scale: Scale) -> Result<Vec<f64>> {
    let pool = known.ranks();
    let places: Vec<_> = (0..pool.len()).filter(|&place| known.has_succeeded(place)).collect();
    let fitness: Vec<_> = places.iter().map(|&place| pool.fitness(place)).collect();
    let scores = scale(&places, &fitness)?;
    let mut values = vec![f64::NAN; pool.len()];
    places.into_iter().zip(scores).for_each(|(place, score)| values[place] = score);
    Ok(values)
}

/// A surrogate without its type or the genome's, which lives for `'s`.
pub(super) trait Model<'s> {
    fn fit(&mut self, known: &dyn LiveStore, values: &[f64]) -> Result<()>;

    fn predict(&self, store: &dyn LiveStore, at: usize) -> Result<Prediction>;

    fn copy(&self) -> Box<dyn Model<'s> + 's>;
}

pub(super) struct Typed<S, G>(pub S, pub PhantomData<fn(&G)>);

impl<'s, G: 'static, S: Surrogate<G> + Clone + 's> Model<'s> for Typed<S, G> {
    fn fit(&mut self, known: &dyn LiveStore, values: &[f64]) -> Result<()> {
        let Store { space, individuals } = known.typed();
        self.0.fit(space, individuals, values)
    }

    fn predict(&self, store: &dyn LiveStore, at: usize) -> Result<Prediction> {
        let Store { space, individuals } = store.typed();
        self.0.predict(space, &individuals[at]).checked()
    }

    fn copy(&self) -> Box<dyn Model<'s> + 's> {
        Box::new(Self(self.0.clone(), PhantomData))
    }
}

/// What the surrogates expect.
pub(super) struct Forecast<'m, 's> {
    objective: &'m dyn Model<'s>,
    /// Each predicts how far a point is inside one constraint.
    slacks: Vec<Box<dyn Model<'s> + 's>>,
    /// The value to improve on.
    pub best: f64,
}

impl<'m, 's> Forecast<'m, 's> {
    /// Fits `surrogate` to the finite `values` of the known. It then believes its own predictions of
    /// the pending, which leaves little to gain near them (Ginsbourger et al. 2010).
    pub fn fit(
        surrogate: &'m mut dyn Model<'s>,
        situation: &Situation,
        values: &[f64],
    ) -> Result<Self> {
        let (known, individuals, pending) =
            (&situation.known, &*situation.individuals, &*situation.pending);
        let mut slacks = Vec::new();
        for values in known.slacks() {
            let mut slack = surrogate.copy();
            slack.fit(individuals, &values)?;
            slacks.push(slack);
        }

        let worst = values.iter().copied().fold(f64::INFINITY, f64::min);
        let feasible = (0..values.len()).filter(|&place| known.ranks().violation(place) == 0.0);
        let mut best = feasible.map(|place| values[place]).fold(worst, f64::max);
        surrogate.fit(individuals, values)?;
        if pending.len() > 0 {
            let (mut all, mut values) =
                (individuals.part(&Vec::from_iter(0..values.len())), values.to_vec());
            for at in 0..pending.len() {
                let believed = surrogate.predict(pending, at)?.mean();
                all.push_copy(pending, at);
                values.push(believed);
                if violation(&slacks, pending, at)? == 0.0 {
                    best = best.max(believed);
                }
            }
            make_finite(&mut values);
            surrogate.fit(&*all, &values)?;
        }
        Ok(Self { objective: surrogate, slacks, best })
    }

    /// The objective's prediction, and the predicted violation of the constraints.
    pub fn predict(&self, store: &dyn LiveStore, at: usize) -> Result<(Prediction, f64)> {
        Ok((self.objective.predict(store, at)?, violation(&self.slacks, store, at)?))
    }
}

fn violation<'s>(
    slacks: &[Box<dyn Model<'s> + 's>],
    store: &dyn LiveStore,
    at: usize,
) -> Result<f64> {
    slacks.iter().map(|slack| Ok((-slack.predict(store, at)?.mean()).max(0.0))).sum()
}
