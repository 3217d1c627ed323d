//! Genomes and statistics that the tests share.

use mies::prelude::*;

#[derive(Levels, Clone, Copy, Debug, PartialEq)]
pub enum Solver {
    Euler,
    Heun,
    Rk4,
}

#[derive(Genome, Clone, Debug, PartialEq)]
pub struct Point {
    #[mies(range = -5.0..=5.0)]
    pub x: f64,
    #[mies(range = -5.0..=5.0)]
    pub y: f64,
    #[mies(skip)]
    pub id: usize,
}

pub fn point(x: f64, y: f64) -> Point {
    Point { x, y, id: 0 }
}

/// Points whose `x`, `y` and `id` tell where they stood.
pub fn numbered(n: usize) -> Vec<Point> {
    (0..n).map(|id| Point { x: id as f64 / n as f64, y: -(id as f64) / n as f64, id }).collect()
}

#[derive(Genome, Clone, Debug, PartialEq)]
pub struct Mixed {
    #[mies(range = 1e-4..=1.0, log)]
    pub rate: f64,
    #[mies(range = 1..=64)]
    pub steps: u32,
    pub adaptive: bool,
    pub solver: Solver,
    #[mies(range = -5.0..=5.0)]
    pub weights: [f32; 3],
}

pub const MIXED: Mixed =
    Mixed { rate: 0.01, steps: 8, adaptive: false, solver: Solver::Heun, weights: [0.0; 3] };

pub fn cube(n: usize, lower: f64, upper: f64) -> Space<Vec<f64>> {
    Space::reals(&vec![lower; n], &vec![upper; n]).unwrap()
}

/// `n` groups of individuals whose components all have the given values.
pub fn groups(values: &[f64], len: usize, n: usize) -> Vec<Vec<f64>> {
    (0..n).flat_map(|_| values.iter().map(|&value| vec![value; len])).collect()
}

pub fn share<T>(items: &[T], holds: impl Fn(&T) -> bool) -> f64 {
    items.iter().filter(|item| holds(item)).count() as f64 / items.len() as f64
}

/// Fails if a share of `n` draws is over 4.5 standard errors from `want`. Exact at 0 and 1.
#[track_caller]
pub fn assert_share(got: f64, want: f64, n: usize, context: impl std::fmt::Debug) {
    let error = (want * (1.0 - want) / n as f64).sqrt();
    assert!((got - want).abs() <= 4.5 * error, "share {got}, not {want}, for {context:?}");
}

/// The Kolmogorov-Smirnov test at a level of about one in 100,000.
#[track_caller]
pub fn assert_follows(draws: impl IntoIterator<Item = f64>, cdf: impl Fn(f64) -> f64) {
    let mut draws: Vec<f64> = draws.into_iter().collect();
    draws.sort_by(f64::total_cmp);
    let n = draws.len() as f64;
    let gaps = draws.iter().enumerate().map(|(i, &x)| (cdf(x) - (i as f64 + 0.5) / n).abs());
    let widest = gaps.fold(0.0, f64::max);
    assert!(n > 1000.0 && widest * n.sqrt() < 2.5, "the distribution is off by {widest}");
}
