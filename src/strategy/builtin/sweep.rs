//! A search along each axis through one point, over its whole range.
//!
//! Where the axes' effects add up, the best of each line together are the optimum, however rugged
//! the lines are. A line is searched by Brent-STEP (Baudiš and Pošík 2015): at the vertex of a
//! parabola that promises a gain, or else in the interval where a gain needs the least curvature.

use mies_core::{Result, bail};

use super::axis::{SearchAxis, Spacing};
use super::score::{Sample, Score};
use super::state::State;
use crate::sort;

/// A generation has a candidate for each axis, so a space with more than this has no sweeps.
pub const MOST_AXES: usize = 100;

/// The most points on a line.
const MOST_POINTS: usize = 512;

/// The results without a gain after which a line is given up, if the effects add up. If they do
/// not, a gain is unlikely, and a line gets only a few.
const PATIENCE: usize = 100;

/// What a line knows: coordinates in their order, each with its excess over the base. That is NaN
/// while it is awaited, and infinite for a failure.
#[derive(Clone, Debug)]
struct Line {
    points: Vec<[f64; 2]>,
    /// The results since the last gain.
    idle: usize,
}

#[derive(Clone, Debug)]
pub struct Sweep {
    base: Sample,
    lines: Vec<Line>,
    /// The line whose turn it is; after the last, the turn of all together.
    turn: usize,
    /// What the last joint move was to add to the base, if the axes' effects add up.
    expected: f64,
    /// Whether the first joint move bore that out; `None` before its result.
    is_additive: Option<bool>,
    has_probed: bool,
}

impl Sweep {
    /// Through a feasible point.
    pub fn new(base: Sample) -> Self {
        let lines = base.x.iter().map(|&x| Line { points: vec![[x, 0.0]], idle: 0 }).collect();
        Self { base, lines, turn: 0, expected: 0.0, is_additive: None, has_probed: false }
    }

    /// The number of candidates that make a generation.
    pub fn missing(&self) -> usize {
        self.lines.len() + 1
    }

    /// A candidate, and the line that it is on or else the number of lines; none while it must
    /// wait for results, and when it is over.
    pub fn sample(&mut self, axes: &[SearchAxis]) -> Option<(Vec<f64>, usize)> {
        let n = self.lines.len();
        for _ in 0..=n {
            let slot = self.turn;
            self.turn = (slot + 1) % (n + 1);
            let x = if slot == n { self.joint() } else { self.along(slot, &axes[slot]) };
            if let Some(x) = x {
                return Some((x, slot));
            }
        }
        None
    }

    /// Whether a score beats the base's by more than the last digits.
    pub fn has_gained(&self, score: Score) -> bool {
        score.value < self.base.score.value - 1e-9 * self.base.score.value.abs()
    }

    fn along(&mut self, i: usize, axis: &SearchAxis) -> Option<Vec<f64>> {
        let patience = match axis.spacing {
            _ if self.is_additive == Some(true) => PATIENCE,
            Spacing::Real => 2,
            _ => 4,
        };
        let line = &mut self.lines[i];
        let is_open = line.idle < patience && line.points.len() < MOST_POINTS;
        let place = is_open.then(|| line.next(axis, self.base.score.value))??;
        let at = line.points.partition_point(|point| point[0] < place);
        line.points.insert(at, [place, f64::NAN]);
        let mut x = self.base.x.clone();
        x[i] = place;
        Some(x)
    }

    /// Each line's best point together. The first time it is the best but the base's own, which
    /// shows whether the effects add up.
    fn joint(&mut self) -> Option<Vec<f64>> {
        let (mut x, mut expected, mut n_moves) = (self.base.x.clone(), 0.0, 0);
        for (x, line) in x.iter_mut().zip(&self.lines) {
            let moves = line.points.iter().filter(|point| point[0] != *x && point[1].is_finite());
            let best = moves.min_by(|a, b| a[1].total_cmp(&b[1]));
            if let Some(&[place, excess]) = best.filter(|best| !self.has_probed || best[1] < 0.0) {
                (*x, expected, n_moves) = (place, expected + excess, n_moves + 1);
            }
        }
        let is_due = !self.has_probed || self.is_additive.is_some() && expected != self.expected;
        (n_moves > 1 && is_due).then(|| {
            (self.expected, self.has_probed) = (expected, true);
            x
        })
    }

    /// Takes the score of a candidate.
    pub fn tell(&mut self, slot: usize, x: &[f64], score: Score) {
        let excess = score.value - self.base.score.value;
        let excess =
            if score.violation == 0.0 && excess.is_finite() { excess } else { f64::INFINITY };
        let Some(line) = self.lines.get_mut(slot) else {
            let miss = (excess - self.expected).abs();
            self.is_additive.get_or_insert(miss < 0.01 * self.expected.abs());
            return;
        };
        let best = line.best();
        line.idle = if excess < best - 1e-3 * best.abs() { 0 } else { line.idle + 1 };
        if let Some(point) = line.points.iter_mut().find(|point| point[0] == x[slot]) {
            point[1] = excess;
        }
    }

    pub fn exchange(&mut self, state: &mut State) -> Result<()> {
        state.numbers(self.base.x.iter_mut().chain([&mut self.expected]))?;
        self.base.score.exchange(state)?;
        state.count(&mut self.turn, 0..=self.lines.len())?;
        state.flag(&mut self.has_probed)?;
        let mut verdict = self.is_additive.map_or(2, usize::from);
        state.count(&mut verdict, 0..=2)?;
        self.is_additive = (verdict < 2).then_some(verdict == 1);
        for line in &mut self.lines {
            state.count(&mut line.idle, 0..=MOST_POINTS)?;
            state.list(&mut line.points, MOST_POINTS, [0.0; 2], |point, state| {
                state.numbers(point)
            })?;
            if line.points.iter().any(|point| !point[0].is_finite()) {
                bail!(Checkpoint, "a point of a sweep is not a number");
            }
        }
        Ok(())
    }
}

impl Line {
    fn best(&self) -> f64 {
        self.points.iter().map(|point| point[1]).fold(0.0, f64::min)
    }

    /// A new coordinate that is worth a try, where the base has this value.
    fn next(&self, axis: &SearchAxis, base: f64) -> Option<f64> {
        let is_new = |x: &f64| x.is_finite() && self.points.iter().all(|point| point[0] != *x);
        if let Spacing::Levels(count) = axis.spacing {
            return (0..count).map(|level| level as f64).find(is_new);
        }
        // An integer's neighbours are its likeliest gains.
        let own = self.points.iter().find(|point| point[1] == self.best())?[0];
        let beside =
            [own - axis.step(own), own + axis.step(own), axis.from, axis.from + axis.width];
        if let Some(x) = beside.map(|x| axis.snapped(x)).into_iter().find(is_new) {
            return Some(x);
        }

        let known = || self.points.iter().map(|point| point[1]).filter(|y| y.is_finite());
        let (best, worst) = (self.best(), known().fold(0.0, f64::max));
        let goal = best - 1e-13 * base.abs().max(worst - best);
        let vertices = self.points.windows(3).filter_map(|three| {
            let ([a, fa], [b, fb], [c, fc]) = (three[0], three[1], three[2]);
            let (left, right) = ((fb - fa) / (b - a), (fc - fb) / (c - b));
            let bend = (right - left) / (c - a);
            let slope = left + bend * (b - a);
            let (x, y) =
                (axis.snapped(b - slope / (2.0 * bend)), fb - slope * slope / (4.0 * bend));
            (left < 0.0 && right > 0.0 && y < goal && is_new(&x)).then_some([x, y])
        });
        // Vertices alone would creep towards one minimum.
        let vertices = vertices.filter(|_| !self.points.len().is_multiple_of(4));
        let mut heights = Vec::from_iter(known().map(|y| y - best));
        sort::by_key(&mut heights, |&height| sort::key(height));
        let goal = best - 0.01 * heights[heights.len() / 2];
        let middles = self.points.windows(2).filter_map(|two| {
            let height = |point: [f64; 2]| (point[1].min(worst) - goal).sqrt();
            let x = axis.snapped(two[0][0] / 2.0 + two[1][0] / 2.0);
            let curvature =
                (height(two[0]) + height(two[1]) + f64::MIN_POSITIVE) / (two[1][0] - two[0][0]);
            is_new(&x).then_some([x, curvature])
        });
        let by_merit = |a: &[f64; 2], b: &[f64; 2]| a[1].total_cmp(&b[1]);
        vertices.min_by(by_merit).or_else(|| middles.min_by(by_merit)).map(|[x, _]| x)
    }
}
