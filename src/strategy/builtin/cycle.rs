//! The kinds of run, the order in which they take turns, and how each begins.

use mies_core::math::{ln, pow};
use mies_core::space::{Class, Layout};
use mies_core::{RandomSource, Stream};

use super::axis::SearchAxis;
use super::cma::Cma;
use super::differential::Differential;
use super::gaussian::{MOST_CORRELATED, RankWeights};
use super::run::Run;
use super::score::{Sample, Score};
use super::sweep::{self, Sweep};
use crate::search::{Plan, Strategy};

/// Restarts do not grow a generation beyond this.
const LARGEST: f64 = 512.0;

/// The generations for which a run keeps to one branch.
const HOLD: usize = 15;

/// A kind of run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// CMA-ES over the whole space, with twice the samples each time.
    Wide,
    /// Differential evolution, with a fifth more members each time.
    Differential,
    /// A small CMA-ES in a random place, with random levels.
    Narrow,
    /// The same, but held to its levels at first. A branch of a conditional space looks bad until
    /// its own components are tuned, so a free run would leave it at once.
    Branch,
    /// A small CMA-ES around the best individual.
    Near,
    /// A search along each axis through the best individual.
    Sweep,
    /// A small CMA-ES on the components of one shape, near the best individual's.
    Shape,
    /// The same on the best individual's own shape, unless that is polished already.
    Polish,
}

/// The cycle on a space with shapes.
#[rustfmt::skip]
const SHAPES: [Phase; 20] = {
    use Phase::{Differential, Polish, Shape, Wide};
    [
        Wide, Shape, Shape, Shape, Shape, Shape, Shape, Shape, Shape, Polish,
        Shape, Shape, Shape, Shape, Shape, Shape, Shape, Shape, Polish, Differential,
    ]
};

/// The runs that take turns on one objective.
pub fn cycle(layout: &Layout, plan: &Plan) -> &'static [Phase] {
    use Phase::{Branch, Differential, Narrow, Near, Sweep, Wide};
    let (has_shapes, has_branches) = (layout.has_guards(), layout.is_conditional());
    match plan.strategy {
        Strategy::Differential => &[Differential],
        // Only large generations average noise out; differential evolution keeps lucky draws.
        _ if plan.is_noisy => &[Wide],
        Strategy::Cma if has_shapes => &SHAPES[..10],
        _ if has_shapes => &SHAPES,
        Strategy::Cma if has_branches => &[Wide, Branch, Branch, Branch],
        Strategy::Cma => &[Wide, Narrow],
        _ if has_branches => &[Wide, Branch, Branch, Branch, Differential],
        // CMA-ES learns nothing of how levels go together.
        _ if layout.inputs().all(|field| field.class() == Class::Cat) => {
            &[Wide, Sweep, Differential, Narrow]
        }
        _ => &[Wide, Near, Narrow, Sweep, Wide, Narrow, Wide, Narrow, Wide, Differential],
    }
}

/// The number of samples in a generation of the first CMA-ES.
pub fn base_size(n: usize) -> usize {
    2 * (2.8 + 2.1 * ln(n.clamp(1, MOST_CORRELATED) as f64)) as usize
}

/// The number of members in the first differential evolution.
pub fn differential_size(n: usize) -> usize {
    (12.0 * (n as f64).sqrt()) as usize
}

impl Phase {
    /// The size of a generation on `n` axes, after so many runs of this kind.
    pub fn size(self, plan: &Plan, n: usize, n_before: usize) -> usize {
        let grown = |base: usize, factor| {
            (base as f64 * pow(factor, n_before.min(100) as f64)).min(LARGEST.max(base as f64))
                as usize
        };
        // Whole batches make a generation, so that no sample comes from an outdated distribution.
        let batch = plan.lambda.filter(|_| !plan.is_steady).unwrap_or(2);
        match self {
            Self::Wide => grown(base_size(n), 2.0).next_multiple_of(batch),
            Self::Differential => grown(plan.mu.unwrap_or(differential_size(n)).max(4), 1.2),
            _ => base_size(n).next_multiple_of(batch),
        }
    }

    /// A run that is not held to a shape. Without a feasible `best`, one that needs it is `Narrow`.
    pub fn begin(
        self,
        axes: &[SearchAxis],
        size: usize,
        best: Option<Sample>,
        rng: &mut Stream,
    ) -> Run {
        let mut anywhere = |margin: f64, sigma, lean| {
            let mut share = || margin + (1.0 - 2.0 * margin) * rng.uniform();
            let place = |axis: &SearchAxis| axis.snapped(axis.from + axis.width * share());
            Cma::new(axes, &Vec::from_iter(axes.iter().map(place)), sigma, size, lean)
        };
        let best = best.filter(|best| best.score.violation == 0.0 && best.score.value.is_finite());
        match (self, best) {
            (Self::Wide, _) => anywhere(0.2, 0.2, 0.0).into(),
            (Self::Branch, _) => anywhere(0.0, 0.1, 1.0).holding_levels(HOLD).into(),
            (Self::Differential, _) => Run::Differential(Differential::new(size, Vec::new())),
            (Self::Near, Some(best)) => Cma::new(axes, &best.x, 0.15, size, 0.5).into(),
            (Self::Sweep, Some(best)) if axes.len() <= sweep::MOST_AXES => {
                Run::Sweep(Sweep::new(best))
            }
            _ => anywhere(0.0, 0.1, 1.0).into(),
        }
    }
}

/// The small run around the best individual that a run calls for, outside the cycle.
pub fn sequel(
    last: &Run,
    axes: &[SearchAxis],
    plan: &Plan,
    best: &Sample,
    rng: &mut Stream,
) -> Option<Cma> {
    let around = |sigma| Cma::new(axes, &best.x, sigma, Phase::Near.size(plan, axes.len(), 0), 1.0);
    match last {
        // A sweep finds a basin, but not its very bottom.
        Run::Sweep(sweep) if sweep.has_gained(best.score) => {
            Some(around(0.002).anchored(best.clone()))
        }
        // What works may be too small a region for a random place to lie in it.
        _ if last.is_barren() && best.score < Score::WORST => {
            Some(around(0.1 * pow(1e-3, rng.uniform())))
        }
        _ => None,
    }
}

/// The CMA-ES that starts from the better half of some points, the best first.
pub fn first_cma(axes: &[SearchAxis], points: &[Sample], sigma: f64, size: usize) -> Cma {
    let successes = points.iter().filter(|point| point.score < Score::WORST).count();
    let weights = RankWeights::new(points.len().min(2 * successes).max(2)).by_rank;
    let mean = |(i, axis): (usize, &SearchAxis)| {
        let terms = points.iter().zip(&weights).map(|(p, w)| w.max(0.0) * axis.or_middle(p.x[i]));
        if axis.is_ordered() { terms.sum() } else { points[0].x[i] }
    };
    Cma::new(axes, &Vec::from_iter(axes.iter().enumerate().map(mean)), sigma, size, 0.0)
}
