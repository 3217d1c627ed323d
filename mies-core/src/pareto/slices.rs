//! Volumes in four or more objectives, by slicing along the last (While et al. 2012).
//!
//! Tables are flat rows as wide as the nadir: finite, above it, and sorted by falling last value.

use super::points::{covers, reset};
use super::solid::{Corner, Point};
use alloc::vec::Vec;

/// The scratch memory of one number of objectives.
#[derive(Clone, Debug, Default)]
struct Level {
    /// The non-dominated points of the slices so far, without their last objective.
    front: Vec<f64>,
    /// The others, cut down to the box of one point.
    clipped: Vec<f64>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Slices {
    /// By number of objectives.
    levels: Vec<Level>,
    corner: Corner,
}

impl Slices {
    /// Makes room for `len` points in `width` objectives.
    pub fn reserve(&mut self, len: usize, width: usize) {
        self.levels.resize_with(width + 1, Level::default);
        for (width, level) in self.levels.iter_mut().enumerate().skip(4) {
            reset(&mut level.front, len * width);
            reset(&mut level.clipped, len * width);
        }
        self.corner.reserve(len);
    }

    /// The hypervolume, in four or more objectives.
    pub fn volume(&mut self, points: &[f64], nadir: &[f64]) -> f64 {
        // A constant width unrolls the loops over a row, where most of the time goes.
        match nadir.len() {
            4 => self.volume_in(4, points, nadir),
            5 => self.volume_in(5, points, nadir),
            width => self.volume_in(width, points, nadir),
        }
    }

    /// The volume that `point` covers and `others` do not, or `None` if one of them covers it.
    /// In three or more objectives.
    pub fn exclusive(&mut self, point: &[f64], others: &[f64], nadir: &[f64]) -> Option<f64> {
        match nadir.len() {
            3 => self.corner.exclusive(triple(point), others.as_chunks().0, triple(nadir)),
            4 => self.exclusive_in(4, point, others, nadir),
            5 => self.exclusive_in(5, point, others, nadir),
            width => self.exclusive_in(width, point, others, nadir),
        }
    }

    #[inline(always)]
    fn volume_in(&mut self, width: usize, points: &[f64], nadir: &[f64]) -> f64 {
        let last = width - 1;
        let mut front = core::mem::take(&mut self.levels[width].front);
        front.clear();
        let mut volume = 0.0;
        for point in points.chunks_exact(width) {
            let (base, height) = (&point[..last], point[last] - nadir[last]);
            if let Some(gain) = self.exclusive(base, &front, &nadir[..last]) {
                volume += gain * height;
                remove_covered(&mut front, base);
                let higher = |row: &&[f64]| row[last - 1] > base[last - 1];
                let (at, len) =
                    (front.chunks_exact(last).filter(higher).count() * last, front.len());
                front.extend_from_slice(base);
                front.copy_within(at..len, at + last);
                front[at..][..last].copy_from_slice(base);
            }
        }
        self.levels[width].front = front;
        volume
    }

    #[inline(always)]
    fn exclusive_in(
        &mut self,
        width: usize,
        point: &[f64],
        others: &[f64],
        nadir: &[f64],
    ) -> Option<f64> {
        let (point, nadir) = (&point[..width], &nadir[..width]);
        // One that falls short in a single objective takes a whole slab off the box.
        let mut floor = [0.0; crate::fitness::MAX_OBJECTIVES];
        let floor = &mut floor[..width];
        floor.copy_from_slice(nadir);
        for other in others.chunks_exact(width) {
            let short = other.iter().zip(point).filter(|(other, own)| other < own).count();
            if short <= 1 {
                let objective = other.iter().zip(point).position(|(other, own)| other < own)?;
                floor[objective] = floor[objective].max(other[objective]);
            }
        }
        let mut clipped = core::mem::take(&mut self.levels[width].clipped);
        clipped.clear();
        for other in others.chunks_exact(width) {
            if other.iter().zip(&*floor).fold(true, |all, (other, floor)| all & (other > floor)) {
                clipped.extend(other.iter().zip(point).map(|(&a, &b)| if a < b { a } else { b }));
            }
        }
        let whole: f64 = point.iter().zip(&*floor).map(|(own, floor)| own - floor).product();
        let rest = whole - self.volume(&clipped, floor);
        self.levels[width].clipped = clipped;
        Some(if rest < 0.0 { 0.0 } else { rest })
    }
}

/// Drops the rows that `point` covers.
#[inline(always)]
fn remove_covered(rows: &mut Vec<f64>, point: &[f64]) {
    let width = point.len();
    let mut end = 0;
    for at in (0..rows.len()).step_by(width) {
        let keep = !covers(point, &rows[at..][..width]);
        rows.copy_within(at..at + width, end);
        end += width * usize::from(keep);
    }
    rows.truncate(end);
}

pub(super) fn triple(row: &[f64]) -> Point {
    [row[0], row[1], row[2]]
}
