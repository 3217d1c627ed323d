//! One fit of a run's models: of the value, of each constraint, and of where evaluations fail.

use mies_model::{Kernel, Metric, Model, Region};

use super::axis::{SearchAxis, Spacing};
use super::leniency::Leniency;
use super::score::Score;
use crate::sort;
use crate::surrogate::penalty_threshold;

/// The models are judged by so many of the latest results.
const JUDGES: usize = 20;

/// The rank correlations at which trust begins, and at which it is whole.
const CONCORDANCES: [f64; 2] = [0.45, 0.85];

/// A point with its value and then its constraints. A failure has only an infinite value.
#[derive(Clone, Debug)]
pub struct Known {
    pub x: Vec<f64>,
    pub outputs: Vec<f64>,
}

pub struct Forecast {
    /// Of the value, and then of each constraint.
    models: Vec<Model>,
    /// Above 0 where a failure or a penalty is more likely than not, if there are such results.
    failure: Option<Model>,
    /// The known points, the best first, each with its squared distance from the run's mean.
    ranked: Vec<(Vec<f64>, f64)>,
    leniency: Leniency,
    /// Whether the constraints decide which of the run's samples are good.
    is_bound: bool,
    /// How well the models rank results that they have not seen: 1 at best, and 0 by chance.
    pub concordance: f64,
}

impl Forecast {
    /// Learns from some results, the newest last, unless too few of them are successes. `sample`
    /// draws the points that the models will be asked about.
    pub fn new(
        metric: &Metric,
        known: &[&Known],
        kernels: &mut Vec<Kernel>,
        leniency: Leniency,
        is_noisy: bool,
        mut sample: impl FnMut() -> Vec<f64>,
    ) -> Option<Self> {
        let n_outputs = known.iter().map(|known| known.outputs.len()).max().filter(|&n| n > 0)?;
        let limit =
            penalty_threshold(known.iter().filter_map(|known| known.outputs.first().copied()));
        let is_sound = |Known { outputs, .. }: &Known| {
            outputs.len() == n_outputs
                && outputs[0] <= limit
                && outputs.iter().all(|y| y.is_finite())
        };
        let sound: Vec<&Known> = known.iter().copied().filter(|known| is_sound(known)).collect();
        if sound.len() < known[0].x.len().min(10) + 2 {
            return None;
        }
        let fit = |known: &[&Known], output: &dyn Fn(&Known) -> f64, kernel: &mut Kernel| {
            let (points, values): (Vec<_>, Vec<_>) =
                known.iter().map(|known| (&known.x[..], output(known))).unzip();
            Model::fit(metric, &points, &values, kernel)
        };
        kernels.resize(n_outputs + 1, Kernel::default());
        let models =
            (0..n_outputs).map(|k| fit(&sound, &|known| known.outputs[k], &mut kernels[k]));
        let models = models.collect::<Option<Vec<Model>>>()?;
        let sign = |known: &Known| if is_sound(known) { -1.0 } else { 1.0 };
        let failure =
            (sound.len() < known.len()).then(|| fit(known, &sign, &mut kernels[n_outputs]));

        let eased =
            |output: &dyn Fn(usize) -> f64| leniency.eased(score((0..n_outputs).map(output)));
        let actual = |i: usize| eased(&|k| sound[i].outputs[k]);
        let left_out = |i: usize| eased(&|k| models[k].left_out[i]);
        let latest = (0..sound.len()).rev().take(JUDGES);
        let past: Vec<_> = latest.clone().map(|i| [actual(i), left_out(i)]).collect();
        // The latest were picked for being good, and so are harder to rank than fresh samples. So
        // their errors are also tried on some of those.
        let fresh: Vec<Vec<f64>> = past.iter().map(|_| sample()).collect();
        let guesses: Vec<Vec<f64>> = models.iter().map(|model| model.predict(&fresh)).collect();
        let blurred = |(j, i): (usize, usize)| {
            let error = |k: usize| sound[i].outputs[k] - models[k].left_out[i];
            [eased(&|k| guesses[k][j]), eased(&|k| guesses[k][j] + error(k))]
        };
        let future: Vec<_> = latest.enumerate().map(blurred).collect();

        let mut order = Vec::from_iter(0..sound.len());
        sort::by_key(&mut order, |&i| if is_noisy { left_out(i) } else { actual(i) }.key());
        let points = order.into_iter().map(|i| (sound[i].x.clone(), metric.distance(&sound[i].x)));
        Some(Self {
            ranked: points.collect(),
            is_bound: future.iter().any(|[guess, _]| guess.violation > 0.0),
            concordance: (concordance(&past) + concordance(&future)) / 2.0,
            models,
            failure: failure.flatten(),
            leniency,
        })
    }

    /// How far to rely on the models, from 0 to 1.
    pub fn trust(&self) -> f64 {
        let [low, high] = CONCORDANCES;
        ((self.concordance - low) / (high - low)).clamp(0.0, 1.0)
    }

    /// The best known point.
    pub fn leader(&self) -> &[f64] {
        &self.ranked[0].0
    }

    /// What the models expect at each point.
    pub fn scores(&self, points: &[Vec<f64>]) -> Vec<Score> {
        let outputs: Vec<Vec<f64>> =
            self.models.iter().map(|model| model.predict(points)).collect();
        let failures = self.failure.as_ref().map(|model| model.predict(points));
        let each = |i: usize| match &failures {
            Some(failures) if failures[i] > 0.0 => Score::WORST,
            _ => score(outputs.iter().map(|output| output[i])),
        };
        (0..points.len()).map(each).collect()
    }

    /// The value's second derivatives at the best point, unless constraints shape the search.
    pub fn curvature(&self) -> Option<Vec<Vec<f64>>> {
        (!self.is_bound).then(|| self.models[0].curvature(self.leader()))
    }

    /// The least value within so many deviations per axis of the best point, if it seems feasible.
    pub fn minimum(&self, axes: &[SearchAxis], radius: f64) -> Option<Vec<f64>> {
        self.descend(axes, self.leader(), radius)
    }

    /// The same near the best point that has this level on an axis.
    pub fn minimum_with(&self, axes: &[SearchAxis], i: usize, level: f64) -> Option<Vec<f64>> {
        let (from, distance) = self.ranked.iter().find(|(x, _)| x[i] == level)?;
        self.descend(axes, from, (distance / axes.len() as f64).sqrt().max(1.0))
    }

    fn descend(&self, axes: &[SearchAxis], from: &[f64], radius: f64) -> Option<Vec<f64>> {
        let ordered = axes.iter().filter(|axis| axis.is_ordered());
        let bounds: Vec<[f64; 2]> = ordered.clone().map(|axis| [axis.low, axis.high]).collect();
        let x = self.models[0].minimum(&Region {
            from,
            radius: radius * (bounds.len() as f64).sqrt(),
            bounds: &bounds,
            n_discrete: ordered.filter(|axis| axis.spacing != Spacing::Real).count(),
            snap: &|i, x| axes[i].snapped(x),
        });
        let score = self.leniency.eased(self.scores(std::slice::from_ref(&x))[0]);
        (score.violation == 0.0 && x != from).then_some(x)
    }
}

/// Of a value and then its constraints.
fn score(mut outputs: impl Iterator<Item = f64>) -> Score {
    let value = outputs.next().filter(|value| !value.is_nan());
    let violation = outputs.map(|constraint| constraint.max(0.0)).sum();
    value.map_or(Score::WORST, |value| Score { violation, value })
}

/// Kendall's τ between the first and the second scores, where a tie counts as nothing.
fn concordance(pairs: &[[Score; 2]]) -> f64 {
    let mut total = 0;
    for (i, own) in pairs.iter().enumerate() {
        for other in &pairs[..i] {
            let [a, b] = [0, 1].map(|k| own[k].partial_cmp(&other[k]).map_or(0, |o| o as i32));
            total += a * b;
        }
    }
    f64::from(total) / (pairs.len() * (pairs.len() - 1) / 2) as f64
}
