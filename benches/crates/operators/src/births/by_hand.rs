//! Births as a careful programmer writes them: one word for all crossover coins, and no sibling.

use super::genomes::{Animal, Cell, Net, Plain, Robot, Traits};
use crate::by_hand::{self, SBX_INDEX};
use crate::genomes::{Point, Solver};
use bench_operators::{LOWER, SDEV, UPPER};
use rand::{RngExt, rngs::SmallRng};
use rand_distr::StandardNormal;
use std::{hint::select_unpredictable, slice::from_mut};

#[inline(always)]
pub fn noisy(x: f64, sdev: f64, [lower, upper]: [f64; 2], rng: &mut SmallRng) -> f64 {
    (x + sdev * (upper - lower) * rng.sample::<f64, _>(StandardNormal)).clamp(lower, upper)
}

#[inline(always)]
pub fn noisy_count(n: u8, rng: &mut SmallRng) -> u8 {
    (f64::from(n) + SDEV * 8.0 * rng.sample::<f64, _>(StandardNormal) + 0.5).clamp(1.0, 8.0) as u8
}

/// Takes `theirs` or not, by the next of the coins.
#[inline(always)]
pub fn inherit<T: Copy>(ours: &mut T, theirs: &T, coins: &mut u64) {
    *ours = *select_unpredictable(*coins & 1 == 1, theirs, &*ours);
    *coins >>= 1;
}

#[inline(always)]
pub fn animal<const ALL: bool>(a: &Animal, b: &Animal, rng: &mut SmallRng) -> Animal {
    let (mut child, coins) = (*a, &mut rng.random());
    macro_rules! inherit {
        ($($field:ident)+) => { $(inherit(&mut child.$field, &b.$field, coins);)+ };
    }
    inherit!(size speed sight temper hunger clutch nocturnal gait);
    mutate_animal::<ALL>(&mut child, rng);
    child
}

#[inline(always)]
pub fn mutate_animal<const ALL: bool>(it: &mut Animal, rng: &mut SmallRng) {
    macro_rules! vary {
        ($($field:ident $range:expr),+) => {$(
            if ALL || rng.random_bool(0.1) {
                it.$field = noisy(it.$field.into(), SDEV, $range, rng) as _;
            }
        )+};
    }
    vary!(size [0.1, 10.0], speed [0.0, 5.0], sight [0.0, 50.0], temper [0.0, 1.0], hunger [0.0, 2.0]);
    if ALL || rng.random_bool(0.1) {
        it.clutch = noisy_count(it.clutch, rng);
    }
    if rng.random_bool(0.1) {
        it.nocturnal = rng.random();
    }
    if rng.random_bool(0.1) {
        it.gait = [Solver::Euler, Solver::Heun, Solver::Rk4][rng.random_range(0..3)];
    }
}

#[inline(always)]
fn vary<const ALL: bool>(x: f64, range: [f64; 2], rng: &mut SmallRng) -> f64 {
    if ALL || rng.random_bool(0.1) { noisy(x, SDEV, range, rng) } else { x }
}

#[inline(always)]
pub fn net(a: &Net, b: &Net, rng: &mut SmallRng) -> Net {
    let (mut child, coins) = (*a, &mut rng.random());
    let mut layer = |ours: &mut [f32], theirs: &[f32]| {
        for (x, y) in ours.iter_mut().zip(theirs) {
            inherit(x, y, coins);
            if rng.random_bool(0.1) {
                *x = noisy((*x).into(), SDEV, [LOWER, UPPER], rng) as f32;
            }
        }
    };
    layer(child.hidden.as_flattened_mut(), b.hidden.as_flattened());
    layer(child.output.as_flattened_mut(), b.output.as_flattened());
    child
}

#[inline(always)]
pub fn robot<const ALL: bool>(a: &Robot, b: &Robot, rng: &mut SmallRng) -> Robot {
    let (mut child, coins) = (a.clone(), &mut rng.random());
    for (ours, theirs) in [(&mut child.balance, &b.balance), (&mut child.target, &b.target)] {
        inherit(&mut ours.x, &theirs.x, coins);
        inherit(&mut ours.y, &theirs.y, coins);
        ours.x = vary::<ALL>(ours.x, [LOWER, UPPER], rng);
        ours.y = vary::<ALL>(ours.y, [LOWER, UPPER], rng);
    }
    for (leg, theirs) in child.legs.iter_mut().zip(&b.legs) {
        inherit(&mut leg.length, &theirs.length, coins);
        inherit(&mut leg.joints, &theirs.joints, coins);
        inherit(&mut leg.driven, &theirs.driven, coins);
        leg.length = vary::<ALL>(leg.length, [0.1, 1.0], rng);
        if ALL || rng.random_bool(0.1) {
            leg.joints = noisy_count(leg.joints, rng);
        }
        if rng.random_bool(0.1) {
            leg.driven = rng.random();
        }
    }
    child
}

#[inline(always)]
pub fn cell(cell: &mut Cell, rng: &mut SmallRng) {
    cell.reals_mut().for_each(|rate| by_hand::gauss_rates(from_mut(rate), rng));
}

#[inline(always)]
pub fn gauss(it: &mut impl Plain, rng: &mut SmallRng) {
    it.reals_mut().for_each(|x| *x = noisy(*x, SDEV, [LOWER, UPPER], rng));
}

#[inline(always)]
pub fn own_sdev(it: &mut Traits, rng: &mut SmallRng) {
    let sdev = 0.02 * it.a.abs();
    it.reals_mut().for_each(|x| *x = noisy(*x, sdev, [LOWER, UPPER], rng));
}

#[inline(always)]
pub fn polynomial(it: &mut impl Plain, rng: &mut SmallRng) {
    it.reals_mut().for_each(|x| by_hand::polynomial(from_mut(x), rng));
}

#[inline(always)]
fn mix<G: Plain>(a: &G, b: &G, rng: &mut SmallRng) -> G {
    let (mut child, coins) = (a.clone(), &mut rng.random());
    child.reals_mut().zip(b.reals()).for_each(|(x, y)| inherit(x, &y, coins));
    child
}

#[inline(always)]
pub fn noisy_mix<G: Plain>(a: &G, b: &G, rng: &mut SmallRng) -> G {
    let mut child = mix(a, b, rng);
    gauss(&mut child, rng);
    child
}

#[inline(always)]
pub fn maybe(a: &Traits, b: &Traits, rng: &mut SmallRng) -> Traits {
    let mut child = if rng.random_bool(0.7) { mix(a, b, rng) } else { *a };
    if rng.random_bool(0.3) {
        gauss(&mut child, rng);
    }
    child
}

#[inline(always)]
pub fn blend(a: &Traits, b: &Traits, rng: &mut SmallRng) -> Traits {
    let mut child = *a;
    for (x, y) in child.reals_mut().zip(b.reals()) {
        *x = (*x + (2.0 * rng.random::<f64>() - 0.5) * (y - *x)).clamp(LOWER, UPPER);
    }
    gauss(&mut child, rng);
    child
}

/// `sbx >> polynomial`.
#[inline(always)]
pub fn deb<G: Plain>(a: &G, b: &G, rng: &mut SmallRng) -> G {
    const POWER: f64 = SBX_INDEX + 1.0;
    let mut child = a.clone();
    for (x, y) in child.reals_mut().zip(b.reals()).filter(|(x, y)| **x != *y) {
        let (middle, half) = (0.5 * (*x + y), 0.5 * (*x - y).abs());
        let (room, side) =
            if rng.random() { (middle - LOWER, -1.0) } else { (UPPER - middle, 1.0) };
        let share = rng.random::<f64>() * (2.0 - (half / room).powf(POWER));
        let spread = if share <= 1.0 { share } else { 1.0 / (2.0 - share) };
        *x = (middle + side * half * spread.powf(1.0 / POWER)).clamp(LOWER, UPPER);
    }
    polynomial(&mut child, rng);
    child
}

#[inline(always)]
pub fn headline(a: &Point, b: &Point, rng: &mut SmallRng) -> Point {
    let (mut a, mut b) = (a.clone(), b.clone());
    by_hand::headline(&mut a, &mut b, rng);
    a
}
