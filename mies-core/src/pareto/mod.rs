//! Pareto ranks, crowding distances and hypervolumes.
//!
//! Every objective is maximised. A point is a row of 1 to 64 values, as any [`Fitness`].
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
pub(crate) mod dominance;
pub(crate) mod points;
mod slices;
mod solid;
pub(crate) mod sort;
mod successor;
mod volume;

pub(crate) use crowding::Crowding;
pub(crate) use dominance::{Dominance, Jitter, Relation};
pub(crate) use points::Points;
pub(crate) use sort::{Sorter, falling};
pub(crate) use volume::Volumes;

use crate::{
    Fitness, Result, bail,
    fitness::{MAX_OBJECTIVES, borrowed, flatten},
    numeric::per_objective,
};
use alloc::vec::Vec;

/// The front of each point: 0 if nothing dominates it, else one more than its dominators' highest.
///
/// A point dominates another if it is no worse in every objective and better in one, so duplicates
/// share a front. Takes O(n log n) for up to two objectives, by a sweep, and O(n logᵐ⁻¹ n) beyond,
/// by divide and conquer (Jensen 2003).
pub fn rank(points: &[impl Fitness]) -> Result<Vec<usize>> {
    let table = Table::read("rank", "point", points)?;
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
pub fn crowding_distance(front: &[impl Fitness]) -> Result<Vec<f64>> {
    let table = Table::read("crowding_distance", "point", front)?;
    Ok(Crowding::default().distances(table.points()).to_vec())
}

/// The volume above `nadir` that the points dominate.
///
/// `nadir` is finite, and has one value or one per objective. A point that is not above it in every
/// objective adds nothing; one that is, and has an infinite value, makes the volume infinite.
///
/// Takes O(n log n) for up to three objectives (Beume et al. 2009). Beyond that it slices along one
/// objective after another (While et al. 2012), with O(nᵐ⁻³) scans of the points.
pub fn hypervolume(points: &[impl Fitness], nadir: &[f64]) -> Result<f64> {
    let table = Table::read("hypervolume", "point", points)?;
    let nadir = table.nadir("hypervolume", nadir)?;
    Ok(Volumes::default().total(table.points(), &nadir))
}

/// For each point, the volume above `nadir` that it dominates and no other point does.
///
/// That is what the [`hypervolume`] loses without the point. Duplicates and dominated points get 0,
/// and a dominated point lessens the share of its only dominator. Takes O(n log n) for up to three
/// objectives (after Emmerich and Fonseca 2011), and one hypervolume per point beyond.
pub fn contributions(points: &[impl Fitness], nadir: &[f64]) -> Result<Vec<f64>> {
    let table = Table::read("contributions", "point", points)?;
    let nadir = table.nadir("contributions", nadir)?;
    Ok(Volumes::default().contributions(table.points(), &nadir).to_vec())
}

/// For each point, the volume above `nadir` that it dominates and no row of `baseline` does.
///
/// That is what the baseline's [`hypervolume`] gains from this point alone. Takes one scan of the
/// sorted baseline per point for up to three objectives, and one hypervolume per point beyond.
pub fn improvement<F: Fitness>(points: &[F], baseline: &[F], nadir: &[f64]) -> Result<Vec<f64>> {
    let table = Table::read("improvement", "point", points)?;
    let baseline = Table::read("improvement", "baseline point", baseline)?;
    let (width, baseline_width) = (table.width, baseline.width);
    if points.is_empty() {
        return Ok(Vec::new());
    } else if baseline_width != width && !baseline.values.is_empty() {
        bail!(
            Input,
            "`improvement`: the points have {width} objectives, but the baseline has {baseline_width}"
        );
    }
    let baseline = Points::new(&baseline.values, width);
    let nadir = table.nadir("improvement", nadir)?;
    Ok(Volumes::default().improvements(table.points(), baseline, &nadir).to_vec())
}

/// A caller's rows, checked and flattened.
struct Table {
    values: Vec<f64>,
    width: usize,
}

impl Table {
    fn read(caller: &str, noun: &str, rows: &[impl Fitness]) -> Result<Self> {
        let mut values = Vec::new();
        let width = flatten(caller, noun, borrowed(rows), MAX_OBJECTIVES, &mut values)?;
        Ok(Self { values, width })
    }

    fn points(&self) -> Points<'_> {
        Points::new(&self.values, self.width)
    }

    /// The nadir, with a value per objective.
    fn nadir(&self, caller: &str, nadir: &[f64]) -> Result<Vec<f64>> {
        if let Some(value) = nadir.iter().find(|value| !value.is_finite()) {
            bail!(Parameter, "`nadir` of `{caller}` must be finite, not {value}");
        }
        // No points have any number of objectives.
        let given = if self.values.is_empty() { &[0.0] } else { nadir };
        let mut nadir = Vec::new();
        per_objective(caller, "nadir", given, self.width, &mut nadir)?;
        Ok(nadir)
    }
}
