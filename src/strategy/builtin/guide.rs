//! Models of a CMA-ES run's results, which save it evaluations (after Hansen 2019, "A global
//! surrogate assisted CMA-ES").
//!
//! The models pick the samples that are evaluated, offer their own minimum, lend the run their
//! curvature, and score the rest of a generation. The better they rank results that they have not
//! seen, the larger that rest.

use mies_core::math::{exp, pow};
use mies_core::{RandomSource, Result, Stream, bail};
use mies_model::Kernel;

use super::axis::SearchAxis;
use super::cma::Cma;
use super::cycle::base_size;
use super::forecast::{Forecast, Known};
use super::run::{Ticket, folded};
use super::score::{Sample, Score};
use super::state::State;
use crate::archive::Finding;
use crate::sort;

/// A run with more axes or constraints than these has no models.
const MOST_AXES: usize = 50;
const MOST_CONSTRAINTS: usize = 16;

/// The most points in a fit, whose time grows with their cube.
const MOST_POINTS: usize = 300;

/// A search has models for so many fits, or fewer with constraints. One that lasts longer has
/// cheap evaluations.
const MOST_FITS: usize = 1_000;

/// How many samples of a usual generation are evaluated, if the models are trusted fully.
const FEWEST: f64 = 2.0;

/// The fewest candidates that are proposed at once, unless `lambda` says otherwise.
const LEAST_BATCH: usize = 3;

/// So many of a search's first fits come in quick succession, if the best has no more rival levels than these.
const OPENING: usize = 30;
const FEW_RIVALS: f64 = 10.0;

/// The most generations that the models score between two fits.
const MOST_AHEAD: f64 = 8.0;

/// The trust region's first radius, and its bounds.
const RADIUS: f64 = 2.0;
const RADII: [f64; 2] = [0.5, 30.0];

#[derive(Clone, Debug)]
pub struct Guide {
    is_noisy: bool,
    /// The search's first results, which show the whole space, and then the run's latest.
    memory: Vec<Known>,
    /// For the value, each constraint, and whether a point fails.
    kernels: Vec<Kernel>,
    /// The share of the samples that are evaluated.
    share: f64,
    /// How many samples the results are worth, beyond the generations that have ended.
    credit: f64,
    /// That of the trust region, in the run's deviations and per axis.
    radius: f64,
    n_fits: usize,
}

impl Guide {
    pub fn new(is_noisy: bool) -> Self {
        let (memory, kernels) = (Vec::new(), Vec::new());
        Self { is_noisy, memory, kernels, share: 1.0, credit: 0.0, radius: RADIUS, n_fits: 0 }
    }

    /// How many points a fit takes: more than a quadratic has coefficients, and far more with noise.
    fn n_points(&self, n_axes: usize) -> usize {
        let usual = 20 + 4 * (n_axes + 1) * (n_axes + 2) / 5;
        (usual * if self.is_noisy { 3 } else { 1 }).min(MOST_POINTS)
    }

    pub fn suits(n_axes: usize, n_constraints: usize) -> bool {
        (1..=MOST_AXES).contains(&n_axes) && n_constraints <= MOST_CONSTRAINTS
    }

    pub fn is_spent(&self) -> bool {
        self.n_fits >= MOST_FITS
    }

    /// Forgets the last run, and also the first results unless they still hold.
    pub fn begin_run(&mut self, keeps_first: bool) {
        let mut memory = std::mem::take(&mut self.memory);
        let first = memory.first().filter(|_| keeps_first);
        memory.truncate(first.map_or(0, |known| self.n_points(known.x.len()) / 2));
        *self = Self { memory, n_fits: self.n_fits, ..Self::new(self.is_noisy) };
    }

    /// Takes the result of an evaluation at a point.
    pub fn remember(&mut self, axes: &[SearchAxis], mut x: Vec<f64>, finding: Finding<'_>) {
        x.iter_mut().zip(axes).for_each(|(x, axis)| *x = axis.or_middle(*x));
        let size = self.n_points(axes.len());
        if self.memory.len() >= 2 * size {
            self.memory.remove(size / 2);
        }
        let outputs = [&[-finding.first_fitness()], finding.constraints()].concat();
        self.memory.push(Known { x, outputs });
    }

    /// Takes the score of a sample, before the run does.
    pub fn note(&mut self, cma: &Cma, ticket: &Ticket, score: Score) {
        if ticket.is_step {
            let factor = if cma.leniency.eased(score) < cma.stall.best { 2.0 } else { 0.7 };
            self.radius = (self.radius * factor).clamp(RADII[0], RADII[1]);
        }
        if cma.takes(ticket.slot) {
            self.credit += 1.0 / self.share;
            if cma.missing() == 1 {
                self.spend(cma);
            }
        }
    }

    fn spend(&mut self, cma: &Cma) {
        let size = cma.size() as f64;
        self.credit = (self.credit - size).clamp(0.0, MOST_AHEAD * size);
    }

    /// Fits the models to the results that are nearest to the run's mean.
    pub fn forecast(
        &mut self,
        axes: &[SearchAxis],
        cma: &Cma,
        rng: &mut Stream,
    ) -> Option<Forecast> {
        self.share = 1.0;
        if self.memory.is_empty() || !Self::suits(axes.len(), 0) {
            return None;
        }
        let metric = cma.metric(axes);
        let all: Vec<&[f64]> = self.memory.iter().map(|known| &known.x[..]).collect();
        let near = metric.nearest(&all, self.n_points(axes.len()));
        let near: Vec<&Known> = near.into_iter().map(|place| &self.memory[place]).collect();
        let mut rehearsal = cma.clone();
        let sample = || folded(axes, &rehearsal.sample(axes, rng));
        let forecast =
            Forecast::new(&metric, &near, &mut self.kernels, cma.leniency, self.is_noisy, sample);
        self.n_fits += 1 + self.kernels.len() / 4;
        let trust = forecast.as_ref().map_or(0.0, Forecast::trust);
        self.share = pow(FEWEST / base_size(axes.len()) as f64, trust);
        forecast
    }

    /// Shapes the run by the models, completes the generations that they have earned, and says
    /// whether the run is over.
    pub fn advance(
        &mut self,
        forecast: &Forecast,
        axes: &[SearchAxis],
        cma: &mut Cma,
        record: Score,
        rng: &mut Stream,
    ) -> bool {
        cma.is_guided = true;
        // Noise spoils the ranking long before it spoils a fit.
        let trust = forecast.trust().max(if self.is_noisy { 0.4 } else { 0.0 });
        if let Some(hessian) = forecast.curvature() {
            cma.fit_curvature(axes, &hessian, 0.4 * trust.sqrt());
        }
        if self.is_noisy {
            // Steps so short that noise drowns their effect teach nothing.
            cma.widen(axes, exp(0.3 * (0.4 - forecast.concordance).max(0.0)));
        }
        while self.share < 1.0 && self.credit + 1e-6 >= cma.size() as f64 {
            self.spend(cma);
            let guessed = guessed(forecast, axes, cma, cma.missing(), rng);
            if cma.complete(axes, guessed, record) {
                return true;
            }
        }
        false
    }

    /// How many evaluations are due before the next fit: after the opening, those that the run's
    /// generation needs.
    pub fn batch(&self, axes: &[SearchAxis], cma: &Cma) -> usize {
        let n_rivals: f64 = axes.iter().filter(|it| !it.is_ordered()).map(|it| it.high).sum();
        // Each fit tries rival levels. Where those are few, all get several turns before a level wins.
        let is_opening = self.n_fits < OPENING && (1.0..=FEW_RIVALS).contains(&n_rivals);
        let lack = if is_opening { 0.0 } else { (cma.size() as f64 - self.credit) * self.share };
        (lack.ceil() as usize).max(LEAST_BATCH).min(cma.missing())
    }

    /// At least `count` candidates, the best last: samples, and then the models' minima.
    pub fn shortlist(
        &self,
        forecast: &Forecast,
        axes: &[SearchAxis],
        cma: &mut Cma,
        count: usize,
        rng: &mut Stream,
    ) -> Vec<(Vec<f64>, Ticket)> {
        let mut samples = guessed(forecast, axes, cma, count.max(cma.size()), rng);
        sort::by_key(&mut samples, |sample| !cma.leniency.eased(sample.score).key());
        let mut list: Vec<_> =
            samples.into_iter().map(|sample| Ticket::of_sample(axes, cma, sample.x)).collect();
        let [second, first] = [(); 2].map(|()| (rival(forecast, axes, rng), false));
        for (x, is_step) in [second, first, (forecast.minimum(axes, self.radius), true)] {
            let Some(x) = x else { continue };
            let sample = axes.iter().zip(&x).map(|(axis, &x)| axis.unfolded(x)).collect();
            list.push((x, Ticket { id: 0, sample, slot: cma.generation, is_step }));
        }
        list
    }

    pub fn exchange(&mut self, axes: &[SearchAxis], state: &mut State) -> Result<()> {
        state.numbers([&mut self.share, &mut self.credit, &mut self.radius])?;
        if !(self.share > 1e-3 && self.share <= 1.0 && (0.0..1e12).contains(&self.credit)) {
            bail!(Checkpoint, "the models' share of the samples makes no sense");
        }
        state.count(&mut self.n_fits, 0..=2 * MOST_FITS)?;
        state.list(
            &mut self.kernels,
            MOST_CONSTRAINTS + 2,
            Kernel::default(),
            |kernel, state| state.numbers(kernel.weights.iter_mut().chain([&mut kernel.sharpness])),
        )?;
        let blank = Known { x: vec![0.0; axes.len()], outputs: Vec::new() };
        state.list(&mut self.memory, 2 * MOST_POINTS, blank, |known, state| {
            state.numbers(&mut known.x)?;
            state.list(&mut known.outputs, MOST_CONSTRAINTS + 1, 0.0, |y, state| state.numbers([y]))
        })
    }
}

/// A point with a level that the best does not have, which may look bad only because its numbers are
/// not tuned: mostly the models' minimum for it, and otherwise the best point but for that level.
fn rival(forecast: &Forecast, axes: &[SearchAxis], rng: &mut Stream) -> Option<Vec<f64>> {
    let (mut x, first) =
        (forecast.leader().to_vec(), axes.iter().position(|axis| !axis.is_ordered())?);
    let i = first + rng.below(axes.len() - first);
    let other = rng.below(axes[i].high as usize) as f64;
    x[i] = other + f64::from(other >= x[i]);
    if rng.coin(0.1) { Some(x) } else { forecast.minimum_with(axes, i, x[i]) }
}

/// Some of a run's samples, each with the score that the models expect.
fn guessed(
    forecast: &Forecast,
    axes: &[SearchAxis],
    cma: &mut Cma,
    count: usize,
    rng: &mut Stream,
) -> Vec<Sample> {
    let samples: Vec<Vec<f64>> = (0..count).map(|_| cma.sample(axes, rng)).collect();
    let scores = forecast.scores(&Vec::from_iter(samples.iter().map(|x| folded(axes, x))));
    samples.into_iter().zip(scores).map(|(x, score)| Sample { x, score }).collect()
}
