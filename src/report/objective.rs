//! An objective's name and scale.

use super::axis::{Extent, PlotAxis};
use crate::archive::{Archive, Direction, Finding};
use crate::readable::number;

/// How many of the first values show what is usual before a search.
const N_FIRST: usize = 31;

/// What is smaller than the usual values by this factor is rounding noise.
const ROUNDING: f64 = 1e-15;

/// A log axis tells a front's values apart down to this share of the largest.
const FRONT_DETAIL: f64 = 1e-3;

pub(super) struct Objective {
    pub name: String,
    pub direction: Direction,
    pub extent: Extent,
    /// The median of the first finite values.
    pub usual: f64,
    /// Whether a linear scale would squeeze what matters against zero.
    may_be_log: bool,
    /// Smaller magnitudes are shown as 0.
    noise: f64,
}

impl Objective {
    pub fn all(archive: &Archive, front: &[Finding<'_>]) -> Vec<Self> {
        let mut extents = vec![Extent::EMPTY; archive.n_objectives()];
        for evaluation in archive.draws() {
            for (extent, &value) in extents.iter_mut().zip(evaluation.values()) {
                *extent = extent.with(value);
            }
        }
        let [names, _] = archive.labels(' ');
        let objective = |(j, (name, mut extent)): (usize, (String, Extent))| {
            let values = archive.draws().map(|evaluation| evaluation.values()[j]);
            let mut first: Vec<_> =
                values.filter(|&y| !Extent::of([y]).is_empty()).take(N_FIRST).collect();
            first.sort_unstable_by(f64::total_cmp);
            let usual = first.get(first.len() / 2).copied().unwrap_or(0.0);

            // The end of a front is often next to zero, and is no reason for a log scale by itself.
            let on_front = || front.iter().map(|member| member.values()[j]);
            let n_small = on_front().filter(|y| y.abs() < extent.magnitude() / 20.0).count();
            let largest = Extent::of(on_front()).magnitude();
            let is_squeezed = largest < extent.magnitude() / 20.0;
            let spans_decades = on_front().all(|y| y.abs() > largest * 1e-9);
            let may_be_log = is_squeezed || spans_decades && 2 * n_small >= front.len();
            let floor = if spans_decades { 0.0 } else { largest * FRONT_DETAIL };
            extent.ignore_below(floor.max(usual.abs() * ROUNDING));
            let noise = if archive.n_objectives() > 1 { largest * ROUNDING } else { 0.0 };
            Self { name, direction: archive.directions()[j], extent, usual, may_be_log, noise }
        };
        names.into_iter().zip(extents).enumerate().map(objective).collect()
    }

    pub fn name_and_direction(&self) -> String {
        let better = if self.direction == Direction::Min { "lower" } else { "higher" };
        format!("{} ({better} is better)", self.name)
    }

    pub fn show(&self, value: f64) -> String {
        number(if value.abs() < self.noise { 0.0 } else { value }, 5)
    }

    pub fn axis(&self, n_ticks: usize) -> PlotAxis {
        if self.may_be_log {
            PlotAxis::fitting(self.extent, n_ticks)
        } else {
            PlotAxis::linear(self.extent.lowest, self.extent.highest, n_ticks, 0.0)
        }
    }

    /// Where a value is drawn. A failure has none, and goes to the worse end.
    pub fn position(&self, axis: &PlotAxis, value: f64) -> f64 {
        let worst = self.direction.maximised(f64::NEG_INFINITY);
        axis.position(if value.is_nan() { worst } else { value })
    }
}
