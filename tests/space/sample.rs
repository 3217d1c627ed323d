//! The distribution of `Space::sample`.

use crate::support::{Solver, assert_shares, assert_uniform, samples};
use mies::prelude::*;
use rand::{SeedableRng, rngs::SmallRng};

#[derive(Genome, Clone, Debug, PartialEq)]
struct Mixed {
    #[mies(range = -5.0..=3.0)]
    reals: [f64; 2],
    #[mies(range = 1e-4..=1.0, log)]
    rate: f32,
    #[mies(range = -2..=2)]
    int: i8,
    #[mies(range = 1..=8, log)]
    log_int: u32,
    #[mies(range = 1..=i64::MAX, log)]
    wide_log_int: i64,
    #[mies(range = 1.0..=2.0, step = 0.25)]
    grid: f64,
    flag: bool,
    solver: Solver,
}

fn assert_distribution(all: &[Mixed]) {
    assert_uniform(all.iter().map(|m| (m.reals[1] + 5.0) / 8.0));
    assert_uniform(all.iter().map(|m| f64::from(m.rate).log10() / -4.0));
    assert_shares(all.iter().map(|m| (m.int + 2) as usize), &[0.2; 5]);
    assert_shares(all.iter().map(|m| ((m.grid - 1.0) * 4.0) as usize), &[0.2; 5]);

    // An integer stands for the half step on each side of it, before the logarithm.
    let share = |k: f64| ((k + 0.5) / (k - 0.5)).ln() / (8.5f64 / 0.5).ln();
    let shares: Vec<f64> = (1..=8).map(|k| share(k.into())).collect();
    assert_shares(all.iter().map(|m| m.log_int as usize - 1), &shares);
    let octaves = all.iter().map(|m| (m.wide_log_int.ilog2() as usize + 1) / 16);
    assert_shares(octaves, &[0.25; 4]);

    // Components are independent.
    let cell = |m: &Mixed| {
        let halves = usize::from(m.reals[0] < -1.0) * 2 + usize::from(m.reals[1] < -1.0);
        halves * 6 + usize::from(m.flag) * 3 + m.solver as usize
    };
    assert_shares(all.iter().map(cell), &[1.0 / 24.0; 24]);
}

#[test]
fn every_class_and_scale_is_uniform_from_a_stream() {
    assert_distribution(&samples(&Mixed::space(), 20_000));
}

#[test]
fn every_class_and_scale_is_uniform_from_a_rand_generator() {
    let (space, mut rng) = (Mixed::space(), SmallRng::seed_from_u64(1));
    assert_distribution(&(0..20_000).map(|_| space.sample(&mut rng).unwrap()).collect::<Vec<_>>());
}
