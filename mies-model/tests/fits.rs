//! The model against functions whose derivatives and minima are known.

use mies_core::{RandomSource, Stream};
use mies_model::{Kernel, Metric, Model, Region};

/// Least at (1, 2, -1), with 0.
fn bowl(x: &[f64]) -> f64 {
    (x[0] - 1.0).powi(2) + 5.0 * (x[1] - 2.0 * x[0]).powi(2) + (x[2] + x[0]).powi(2)
}

fn points(count: usize, seed: u64) -> Vec<Vec<f64>> {
    let mut rng = Stream::new(seed);
    (0..count).map(|_| (0..3).map(|_| 4.0 * rng.uniform() - 2.0).collect()).collect()
}

fn metric() -> Metric {
    Metric::new(vec![0.2, 0.0, -0.3], 0.5, &[vec![2.0], vec![1.0, 1.5], vec![-0.5, 0.3, 1.0]])
}

/// With a kernel that has had time to learn.
fn fitted(f: fn(&[f64]) -> f64, known: &[Vec<f64>]) -> Model {
    let (points, values): (Vec<&[f64]>, Vec<f64>) = known.iter().map(|x| (&x[..], f(x))).unzip();
    let mut kernel = Kernel::default();
    (0..30).map(|_| Model::fit(&metric(), &points, &values, &mut kernel).unwrap()).last().unwrap()
}

fn mean_error(f: fn(&[f64]) -> f64, count: usize) -> f64 {
    let fresh = points(50, 2);
    let guesses = fitted(f, &points(count, 1)).predict(&fresh);
    fresh.iter().zip(guesses).map(|(x, guess)| (f(x) - guess).abs()).sum::<f64>() / 50.0
}

#[test]
fn a_quadratic_is_learnt_exactly_and_a_wave_nearly() {
    assert!(mean_error(bowl, 20) < 1e-6);
    // The best quadratic is off by about 0.4.
    let error = mean_error(|x| (1.5 * x[0]).sin() + x[1] * x[2], 120);
    assert!(error < 0.05, "{error}");
}

#[test]
fn distances_count_deviations() {
    // The centre, plus σ times twice the factor's first column and once its last.
    assert!((metric().distance(&[2.2, 1.0, -0.3]) - 5.0).abs() < 1e-12);
    let all: [&[f64]; 4] = [&[9.0; 3], &[0.0; 3], &[f64::NAN; 3], &[1.0; 3]];
    assert_eq!(metric().nearest(&all, 2), [1, 3]);
}

#[test]
fn the_curvature_is_that_of_the_predictions() {
    let model = fitted(|x| (1.5 * x[0]).sin() * x[1] + x[2].powi(4), &points(60, 1));
    let (at, h) = ([0.3, -0.4, 0.5], 1e-2);
    let bend = |i: usize, j: usize| {
        let corner = |(a, b): (f64, f64)| {
            let mut x = at.to_vec();
            x[i] += a * h;
            x[j] += b * h;
            a * b * model.predict(&[x])[0]
        };
        [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)].map(corner).iter().sum::<f64>()
    };
    let curvature = model.curvature(&at);
    for (i, j) in (0..3).flat_map(|i| (0..3).map(move |j| (i, j))) {
        let miss = curvature[i][j] / curvature[2][2] - bend(i, j) / bend(2, 2);
        assert!(miss.abs() < 1e-3, "{i}, {j}: {miss}");
    }
}

#[test]
fn the_minimum_keeps_to_bounds_grids_and_the_radius() {
    let model = fitted(bowl, &points(20, 1));
    let minimum = |radius, most, n_discrete| {
        let (bounds, snap) =
            (&[[-9.0, most], [-9.0, 9.0], [-9.0, 9.0]], &|_, x: f64| (x / 0.7).round() * 0.7);
        model.minimum(&Region { from: &[0.2, 0.0, -0.3], radius, bounds, n_discrete, snap })
    };
    // The others follow the first number, wherever that is held.
    for (x, first) in
        [(minimum(50.0, 9.0, 0), 1.0), (minimum(50.0, 0.5, 0), 0.5), (minimum(50.0, 9.0, 1), 0.7)]
    {
        let misses = [x[0] - first, x[1] - 2.0 * first, x[2] + first];
        assert!(misses.iter().all(|miss| miss.abs() < 1e-3), "{x:?}");
    }
    let near = minimum(0.1, 9.0, 0);
    assert!(metric().distance(&near) <= 0.01 && bowl(&near) < bowl(&[0.2, 0.0, -0.3]) - 0.1);
}

#[test]
fn every_instruction_set_gives_the_same_bits() {
    let mut all = Vec::new();
    mies_core::__private::simd::on_each_level(|_| {
        all.push(fitted(|x| x[0].abs() + x[1] * x[2], &points(45, 1)).predict(&points(5, 2)));
    });
    assert!(all.iter().all(|guesses| *guesses == all[0]));
}
