use mies::prelude::*;

pub use crate::common::refused;

#[derive(Levels, Clone, Copy, Debug, PartialEq)]
pub enum Solver {
    Euler,
    Heun,
    Rk4,
}

pub fn samples<G>(space: &Space<G>, n: usize) -> Vec<G> {
    let mut rng = Stream::new(1);
    let all: Vec<G> = (0..n).map(|_| space.sample(&mut rng).unwrap()).collect();
    all.iter().for_each(|individual| space.check(individual).unwrap());
    all
}

pub fn names<G>(space: &Space<G>) -> String {
    space.names().collect::<Vec<_>>().join(" ")
}

/// Asserts that the count of each outcome is within 4.5 standard deviations of its expectation.
#[track_caller]
pub fn assert_shares(outcomes: impl Iterator<Item = usize>, shares: &[f64]) {
    let mut counts = vec![0.0; shares.len()];
    outcomes.for_each(|outcome| counts[outcome] += 1.0);
    let n: f64 = counts.iter().sum();
    for (i, (count, p)) in counts.iter().zip(shares).enumerate() {
        let allowed = 4.5 * (n * p * (1.0 - p)).sqrt();
        assert!((count - n * p).abs() <= allowed, "outcome {i}: {count} times, not {}", n * p);
    }
}

/// A Kolmogorov-Smirnov test against the uniform distribution on 0..=1, at the level 10^-4.
#[track_caller]
pub fn assert_uniform(values: impl Iterator<Item = f64>) {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    let n = values.len() as f64;
    let gaps = values.iter().enumerate().map(|(i, value)| ((i as f64 + 0.5) / n - value).abs());
    let distance = gaps.max_by(f64::total_cmp).unwrap() * n.sqrt();
    assert!(distance < 2.23, "the distance from uniform is {distance}");
}
