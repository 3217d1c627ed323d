//! The loops that one would write without mies, with every bound and parameter a constant.

use crate::genomes::{Mixed, Point, Solver};
use bench_operators::{LOWER, SDEV, UPPER};
use rand::{RngExt, rngs::SmallRng};
use rand_distr::StandardNormal;
use std::mem::swap;

const WIDTH: f64 = UPPER - LOWER;
pub const SBX_INDEX: f64 = 15.0;
pub const POLYNOMIAL_INDEX: f64 = 20.0;

#[inline(always)]
pub fn each_pair<G>(population: &mut [G], mut cross: impl FnMut(&mut G, &mut G)) {
    for [a, b] in population.as_chunks_mut().0 {
        cross(a, b);
    }
}

#[inline(always)]
fn noisy(x: f64, sdev: f64, rng: &mut SmallRng) -> f64 {
    (x + sdev * WIDTH * rng.sample::<f64, _>(StandardNormal)).clamp(LOWER, UPPER)
}

#[inline(always)]
fn noisy_count(n: i32, rng: &mut SmallRng) -> i32 {
    let step = SDEV * 100.0 * rng.sample::<f64, _>(StandardNormal);
    (n + step.round() as i32).clamp(0, 99)
}

#[inline(always)]
pub fn gauss(xs: &mut [f64], rng: &mut SmallRng) {
    for x in xs {
        *x = noisy(*x, SDEV, rng);
    }
}

#[inline(always)]
pub fn gauss_within(xs: &mut [f64], lowers: &[f64], uppers: &[f64], rng: &mut SmallRng) {
    for ((x, &lower), &upper) in xs.iter_mut().zip(lowers).zip(uppers) {
        let step = SDEV * (upper - lower) * rng.sample::<f64, _>(StandardNormal);
        *x = (*x + step).clamp(lower, upper);
    }
}

#[inline(always)]
pub fn gauss_singles(xs: &mut [f32], rng: &mut SmallRng) {
    for x in xs {
        *x = (*x + (SDEV * WIDTH) as f32 * rng.sample::<f32, _>(StandardNormal)).clamp(-5.0, 5.0);
    }
}

#[inline(always)]
pub fn gauss_counts(ns: &mut [i32], rng: &mut SmallRng) {
    for n in ns {
        *n = noisy_count(*n, rng);
    }
}

#[inline(always)]
pub fn gauss_rates(rates: &mut [f64], rng: &mut SmallRng) {
    for rate in rates {
        let step = SDEV * 1e4f64.ln() * rng.sample::<f64, _>(StandardNormal);
        *rate = (*rate * step.exp()).clamp(1e-4, 1.0);
    }
}

#[inline(always)]
pub fn sparse_gauss(xs: &mut [f64], p: f64, rng: &mut SmallRng) {
    for x in xs {
        if rng.random_bool(p) {
            *x = noisy(*x, SDEV, rng);
        }
    }
}

/// `maybe(gauss(sdev = 5), p = 0.5) >> sequential[cvxpair(lambda = 0.7), swap]`.
#[inline(always)]
pub fn headline(a: &mut Point, b: &mut Point, rng: &mut SmallRng) {
    for point in [&mut *a, &mut *b] {
        if rng.random_bool(0.5) {
            *point = Point { x: noisy(point.x, 5.0, rng), y: noisy(point.y, 5.0, rng) };
        }
    }
    let mix = |a: &Point, b: &Point| Point { x: 0.7 * a.x + 0.3 * b.x, y: 0.7 * a.y + 0.3 * b.y };
    (*a, *b) = (mix(b, a), mix(a, b));
}

#[inline(always)]
pub fn mixed(mixed: &mut Mixed, rng: &mut SmallRng) {
    mixed.gain = noisy(mixed.gain, SDEV, rng);
    mixed.steps = noisy_count(mixed.steps, rng);
    mixed.adaptive = rng.random();
    mixed.solver = [Solver::Euler, Solver::Heun, Solver::Rk4][rng.random_range(0..3)];
}

#[inline(always)]
pub fn xounif<T>(a: &mut [T], b: &mut [T], rng: &mut SmallRng) {
    for (x, y) in a.iter_mut().zip(b) {
        if rng.random() {
            swap(x, y);
        }
    }
}

/// The tuned form: one word holds 64 coins, and no branch depends on them.
#[inline(always)]
pub fn xounif_masked(a: &mut [f64], b: &mut [f64], rng: &mut SmallRng) {
    for (a, b) in a.chunks_mut(64).zip(b.chunks_mut(64)) {
        let coins: u64 = rng.random();
        for (i, (x, y)) in a.iter_mut().zip(b).enumerate() {
            let change = (x.to_bits() ^ y.to_bits()) & (coins >> i & 1).wrapping_neg();
            (*x, *y) = (f64::from_bits(x.to_bits() ^ change), f64::from_bits(y.to_bits() ^ change));
        }
    }
}

/// Deb and Agrawal's simulated binary crossover, within bounds.
#[inline(always)]
pub fn sbx(a: &mut [f64], b: &mut [f64], rng: &mut SmallRng) {
    const POWER: f64 = SBX_INDEX + 1.0;
    for (x, y) in a.iter_mut().zip(b).filter(|(x, y)| x != y) {
        let (low, high) = (x.min(*y), x.max(*y));
        let u: f64 = rng.random();
        let reach = |room: f64| {
            let share = u * (2.0 - (1.0 + 2.0 * room / (high - low)).powf(-POWER));
            let spread = if share <= 1.0 { share } else { 1.0 / (2.0 - share) };
            0.5 * (high - low) * spread.powf(1.0 / POWER)
        };
        *x = (0.5 * (low + high) - reach(low - LOWER)).clamp(LOWER, UPPER);
        *y = (0.5 * (low + high) + reach(UPPER - high)).clamp(LOWER, UPPER);
        if rng.random() {
            swap(x, y);
        }
    }
}

/// Deb's bounded polynomial mutation.
#[inline(always)]
pub fn polynomial(xs: &mut [f64], rng: &mut SmallRng) {
    const POWER: f64 = POLYNOMIAL_INDEX + 1.0;
    let step = |u: f64, room: f64| {
        1.0 - (2.0 * u + (1.0 - 2.0 * u) * (1.0 - room / WIDTH).powf(POWER)).powf(1.0 / POWER)
    };
    for x in xs {
        let u: f64 = rng.random();
        let share = if u < 0.5 { -step(u, *x - LOWER) } else { step(1.0 - u, UPPER - *x) };
        *x = (*x + share * WIDTH).clamp(LOWER, UPPER);
    }
}
