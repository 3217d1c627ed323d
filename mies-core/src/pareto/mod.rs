//! Pareto ranks, crowding distances and hypervolumes.
//!
//! Every objective is maximised. A point is a row of 1 to 64 values, as an array or a `Vec`.
//! Infinities are ordered like any other value; NaN and rows of unequal length are errors.
//! Complexities are for n points in m objectives.
//!
//! ```
//! # use mies_core as mies;
//! use mies::pareto;
//!
//! let points = [[1.0, 3.0], [2.0, 2.0], [3.0, 1.0], [1.0, 1.0]];
//! assert_eq!(pareto::rank(&points)?, [0, 0, 0, 1]);
//! assert_eq!(pareto::hypervolume(&points, &[0.0])?, 6.0);
//! assert_eq!(pareto::contributions(&points, &[0.0])?, [1.0, 1.0, 1.0, 0.0]);
//! assert_eq!(pareto::improvement(&[[3.0, 3.0]], &points, &[0.0])?, [3.0]);
//! # Ok::<(), mies::Error>(())
//! ```

mod crowding;
mod divide;
mod dominance;
mod points;
mod slices;
mod solid;
mod sort;
mod successor;
mod volume;

#[doc(hidden)]
pub use crowding::Crowding;
#[doc(hidden)]
pub use dominance::{Dominance, Relation};
#[doc(hidden)]
pub use points::Points;
#[doc(hidden)]
pub use volume::Volumes;

use crate::{Result, bail, error::reserve};
use alloc::vec::Vec;

const MAX_OBJECTIVES: usize = 64;
/// Places are 31-bit numbers, and a margin doubles the points.
const MAX_POINTS: usize = 1 << 30;

/// The front of each point: 0 if nothing dominates it, else one more than its dominators' highest.
///
/// A point dominates another if it is no worse in every objective and better in one, so duplicates
/// share a front. Takes O(n log n) for up to two objectives, by a sweep, and O(n logᵐ⁻¹ n) beyond,
/// by divide and conquer (Jensen 2003).
pub fn rank(points: &[impl AsRef<[f64]>]) -> Result<Vec<usize>> {
    let table = Table::read("rank", "point", points, None)?;
    let mut dominance = Dominance::default();
    let ranks = dominance.ranks(table.points(), Relation::PARETO);
    Ok(ranks.iter().map(|&rank| rank as usize).collect())
}

/// The crowding distance of each point of one front (Deb et al. 2002), in O(m n log n).
///
/// It is the sum, over the objectives, of the gap between the point's two neighbours, as a share
/// of the range of the finite values. The two ends of each objective get infinity, and so do the
/// points of a front of one or two. Equal values are ordered by index, and an objective in which
/// all are equal adds nothing.
pub fn crowding_distance(front: &[impl AsRef<[f64]>]) -> Result<Vec<f64>> {
    let table = Table::read("crowding_distance", "point", front, None)?;
    Ok(Crowding::default().distances(table.points()).to_vec())
}

/// The volume above `nadir` that the points dominate.
///
/// `nadir` is finite, and has one value or one per objective. A point that is not above it in every
/// objective adds nothing; one that is, and has an infinite value, makes the volume infinite.
///
/// Takes O(n log n) for up to three objectives (Beume et al. 2009). Beyond that it slices along one
/// objective after another (While et al. 2012), with O(nᵐ⁻³) scans of the points.
pub fn hypervolume(points: &[impl AsRef<[f64]>], nadir: &[f64]) -> Result<f64> {
    let table = Table::read("hypervolume", "point", points, None)?;
    let nadir = table.nadir("hypervolume", nadir)?;
    Ok(Volumes::default().total(table.points(), &nadir))
}

/// For each point, the volume above `nadir` that it dominates and no other point does.
///
/// That is what the [`hypervolume`] loses without the point. Duplicates and dominated points get 0,
/// and a dominated point lessens the share of its only dominator. Takes O(n log n) for up to three
/// objectives (after Emmerich and Fonseca 2011), and one hypervolume per point beyond.
pub fn contributions(points: &[impl AsRef<[f64]>], nadir: &[f64]) -> Result<Vec<f64>> {
    let table = Table::read("contributions", "point", points, None)?;
    let nadir = table.nadir("contributions", nadir)?;
    Ok(Volumes::default().contributions(table.points(), &nadir).to_vec())
}

/// For each point, the volume above `nadir` that it dominates and no row of `baseline` does.
///
/// That is what the baseline's [`hypervolume`] gains from this point alone. Takes one scan of the
/// sorted baseline per point for up to three objectives, and one hypervolume per point beyond.
pub fn improvement<F: AsRef<[f64]>>(
    points: &[F],
    baseline: &[F],
    nadir: &[f64],
) -> Result<Vec<f64>> {
    let width = points.first().or(baseline.first()).map(|row| row.as_ref().len());
    let table = Table::read("improvement", "point", points, width)?;
    let baseline = Table::read("improvement", "baseline point", baseline, width)?;
    let nadir = table.nadir("improvement", nadir)?;
    Ok(Volumes::default().improvements(table.points(), baseline.points(), &nadir).to_vec())
}

/// A caller's rows, checked and flattened.
struct Table {
    values: Vec<f64>,
    width: usize,
}

impl Table {
    fn read(
        caller: &str,
        noun: &str,
        rows: &[impl AsRef<[f64]>],
        width: Option<usize>,
    ) -> Result<Self> {
        let width = width.or(rows.first().map(|row| row.as_ref().len())).unwrap_or(1);
        if width == 0 {
            bail!(Input, "`{caller}`: {noun} 0 has no objectives");
        }
        if width > MAX_OBJECTIVES {
            bail!(Limit, "`{caller}`: {width} objectives are over the limit of {MAX_OBJECTIVES}");
        }
        if rows.len() > MAX_POINTS {
            bail!(Limit, "`{caller}`: {} points are over the limit of 2^30", rows.len());
        }
        let mut values = Vec::new();
        reserve(&mut values, rows.len().saturating_mul(width))?;
        for (index, row) in rows.iter().map(AsRef::as_ref).enumerate() {
            if row.len() != width {
                let len = row.len();
                bail!(Input, "`{caller}`: {noun} {index} has {len} objectives, not {width}");
            }
            if let Some(objective) = row.iter().position(|value| value.is_nan()) {
                bail!(Input, "`{caller}`: objective {} of {noun} {index} is NaN", objective + 1);
            }
            values.extend_from_slice(row);
        }
        Ok(Self { values, width })
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.values, self.width)
    }

    /// The nadir, with a value per objective.
    fn nadir(&self, caller: &str, nadir: &[f64]) -> Result<Vec<f64>> {
        if let Some(value) = nadir.iter().find(|value| !value.is_finite()) {
            bail!(Parameter, "`{caller}`: `nadir` holds {value}, but must be finite");
        }
        let (len, width) = (nadir.len(), self.width);
        if len != 1 && len != width && !self.values.is_empty() {
            bail!(Parameter, "`{caller}`: `nadir` has {len} values for {width} objectives");
        }
        Ok((0..width)
            .map(|objective| *nadir.get(objective).or(nadir.first()).unwrap_or(&0.0))
            .collect())
    }
}
