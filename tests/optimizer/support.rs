//! A mixed problem, and ways to compare runs.

use std::fmt::Debug;

use mies::{Evaluation, prelude::*};

pub use crate::common::refused;

#[derive(Levels, Clone, Copy, Debug, PartialEq)]
pub enum Metal {
    Tin,
    Iron,
    Lead,
}

#[derive(Genome, Clone, Debug, PartialEq)]
pub struct Part {
    #[mies(range = -4.0..=4.0)]
    pub xs: [f64; 2],
    #[mies(range = -10..=10)]
    pub holes: i32,
    pub polished: bool,
    pub metal: Metal,
}

pub const IDEAL: Part = Part { xs: [1.0, 1.0], holes: 3, polished: true, metal: Metal::Iron };

/// 0 at [`IDEAL`].
pub fn cost(p: &Part) -> f64 {
    let reals: f64 = p.xs.iter().map(|x| (x - 1.0) * (x - 1.0)).sum();
    reals
        + f64::from((p.holes - 3).abs())
        + f64::from(!p.polished)
        + f64::from(p.metal != Metal::Iron)
}

/// Its front is at `xs[0]` in 0..=2.
pub fn two_costs(p: &Part) -> [f64; 2] {
    let rest = p.xs[1] * p.xs[1];
    [p.xs[0] * p.xs[0] + rest, (p.xs[0] - 2.0) * (p.xs[0] - 2.0) + rest]
}

pub fn run<'a>(evals: usize) -> Optimizer<'a, Part> {
    Optimizer::new(Part::space()).seed(7).stop(stop::evals(evals))
}

/// A genetic algorithm with generations of 8, then 12.
pub fn bred<'a>(evals: usize) -> Optimizer<'a, Part> {
    let offspring = pipeline!(
        random >> xounif >> combine { real | int => gauss(sdev = 0.05), _ => maybe(unif, p = 0.2) }
    );
    run(evals).offspring(offspring).mu(8).lambda(12)
}

/// All that two runs must agree on, which leaves out only time.
pub fn summary<G: Debug>(found: &Found<G>) -> Vec<String> {
    let line = |e: Evaluation<G>| {
        let (left, n, errors) = (e.left(), e.n_samples(), e.standard_errors());
        format!("{e:?} left {left:?}, {n} draws, ± {errors:?}")
    };
    let mut lines: Vec<_> = found.evaluations().map(line).collect();
    lines.extend(found.best().into_iter().chain(found.front()).chain(found.population()).map(line));
    lines.push(format!("{} evaluations, {} generations", found.n_evals(), found.n_generations()));
    lines
}

#[track_caller]
pub fn assert_same<G: Debug>(a: &Found<G>, b: &Found<G>) {
    let (a, b) = (summary(a), summary(b));
    a.iter().zip(&b).for_each(|(a, b)| assert_eq!(a, b));
    assert_eq!(a.len(), b.len());
}
