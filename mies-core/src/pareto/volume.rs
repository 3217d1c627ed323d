//! Hypervolumes of any points: what is below the nadir or infinite is dealt with here.

use super::points::{Points, covers, reset};
use super::slices::{Slices, triple};
use super::solid::Plane;
use super::sort::Sorter;
use alloc::vec::Vec;

/// Scratch memory for hypervolumes. Every `nadir` is finite and has a value per objective.
#[derive(Clone, Debug, Default)]
pub struct Volumes {
    sorter: Sorter,
    /// The points above the nadir, by falling last objective, padded to at least three objectives.
    table: Vec<f64>,
    /// Where each row of the table came from.
    rows: Vec<u32>,
    nadir: Vec<f64>,
    point: Vec<f64>,
    others: Vec<f64>,
    shares: Vec<f64>,
    plane: Plane,
    slices: Slices,
    result: Vec<f64>,
}

impl Volumes {
    /// The volume above `nadir` that the points dominate.
    pub fn total(&mut self, points: Points<'_>, nadir: &[f64]) -> f64 {
        if points.rows().any(|row| is_unbounded(row) && is_above(row, nadir)) {
            return f64::INFINITY;
        }
        self.load(points, nadir);
        let nadir = &self.nadir[..];
        overflowed_to_infinity(match points.width() {
            ..=2 => area(self.table.as_chunks().0, nadir),
            3 => self.plane.volume(self.table.as_chunks().0, triple(nadir)),
            _ => self.slices.volume(&self.table, nadir),
        })
    }

    /// The volume that each point alone dominates.
    pub fn contributions(&mut self, points: Points<'_>, nadir: &[f64]) -> &[f64] {
        self.load(points, nadir);
        let width = self.nadir.len();
        self.shares.resize(self.rows.len(), 0.0);
        if width == 3 {
            let table = self.table.as_chunks().0;
            self.plane.contributions(table, triple(&self.nadir), &mut self.shares);
        } else {
            self.others.extend(self.table.iter().skip(width));
            for (index, point) in self.table.chunks_exact(width).enumerate() {
                let share = self.slices.exclusive(point, &self.others, &self.nadir);
                self.shares[index] = share.unwrap_or(0.0);
                if let Some(next) = self.others.chunks_exact_mut(width).nth(index) {
                    next.copy_from_slice(point);
                }
            }
        }
        self.result.resize(points.len(), 0.0);
        for (&row, &share) in self.rows.iter().zip(&self.shares) {
            let point = points.row(row as usize);
            self.result[row as usize] = if is_unbounded(point) {
                unbounded_volume(points.rows().filter(|other| covers(other, point)).nth(1))
            } else {
                overflowed_to_infinity(share)
            };
        }
        &self.result
    }

    /// The volume that each point dominates and no row of `baseline` does.
    pub fn improvements(
        &mut self,
        points: Points<'_>,
        baseline: Points<'_>,
        nadir: &[f64],
    ) -> &[f64] {
        self.load(baseline, nadir);
        reset(&mut self.result, points.len());
        for point in points.rows() {
            self.result.push(if !is_above(point, nadir) {
                0.0
            } else if is_unbounded(point) {
                unbounded_volume(baseline.rows().find(|other| covers(other, point)))
            } else {
                self.point.clear();
                push_padded(&mut self.point, point, 1.0);
                let gain = self.slices.exclusive(&self.point, &self.table, &self.nadir);
                overflowed_to_infinity(gain.unwrap_or(0.0))
            });
        }
        &self.result
    }

    /// Empties the tables, and makes room for `len` points in `width` objectives.
    pub(crate) fn reserve(&mut self, len: usize, width: usize) {
        let width = width.max(3);
        self.sorter.reserve(len);
        reset(&mut self.table, len * width);
        reset(&mut self.rows, len);
        reset(&mut self.point, width);
        reset(&mut self.others, len * width);
        reset(&mut self.shares, len);
        reset(&mut self.result, len);
        reset(&mut self.nadir, width);
        self.plane.reserve(len);
        self.slices.reserve(len, width);
    }

    fn load(&mut self, points: Points<'_>, nadir: &[f64]) {
        let (len, last) = (points.len(), points.width() - 1);
        self.reserve(len, points.width());
        push_padded(&mut self.nadir, nadir, 0.0);
        for &row in &*self.sorter.descending(len, |row| points.at(row, last)) {
            let point = points.row(row as usize);
            if is_above(point, nadir) {
                self.rows.push(row);
                push_padded(&mut self.table, point, 1.0);
            }
        }
    }
}

/// Appends a row, led by enough copies of `pad` to make three values. To a finite point, an
/// infinite neighbour is the same as a huge one.
fn push_padded(table: &mut Vec<f64>, row: &[f64], pad: f64) {
    table.extend((row.len()..3).map(|_| pad));
    table.extend(row.iter().map(|value| value.min(f64::MAX)));
}

/// The area of padded points in up to two objectives.
fn area(points: &[[f64; 3]], nadir: &[f64]) -> f64 {
    let (mut area, mut covered) = (0.0, nadir[1]);
    for &[_, y, z] in points {
        if y > covered {
            area += (y - covered) * (z - nadir[2]);
            covered = y;
        }
    }
    area
}

fn is_above(point: &[f64], nadir: &[f64]) -> bool {
    point.iter().zip(nadir).all(|(value, nadir)| value > nadir)
}

fn is_unbounded(point: &[f64]) -> bool {
    point.contains(&f64::INFINITY)
}

/// Unless one other point covers it all, an unbounded box keeps an unbounded part to itself.
fn unbounded_volume(cover: Option<&[f64]>) -> f64 {
    if cover.is_some() { 0.0 } else { f64::INFINITY }
}

/// Finite points give NaN only by way of a product that overflowed.
fn overflowed_to_infinity(volume: f64) -> f64 {
    if volume.is_nan() { f64::INFINITY } else { volume }
}
