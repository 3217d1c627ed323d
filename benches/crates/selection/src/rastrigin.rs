//! Tournaments of 3, uniform crossover and Gaussian mutation on Rastrigin's function. Only the
//! breeding is timed.

use harness::{Table, race, time, wanted};
use mies::prelude::*;
use rand::{RngExt, SeedableRng, rngs::SmallRng};
use rand_distr::StandardNormal;
use std::f64::consts::TAU;

const SIZE: usize = 256;
const GENERATIONS: usize = 100;
const BOUND: f64 = 5.12;
const SDEV: f64 = 0.05;

#[derive(Genome, Clone)]
struct Point {
    #[mies(range = -BOUND..=BOUND)]
    x: [f64; 32],
}

fn fitness(point: &Point) -> f64 {
    -point.x.iter().map(|x| 10.0 + x * x - 10.0 * (TAU * x).cos()).sum::<f64>()
}

/// The breeding's seconds per child in the median generation, and the last generation's mean cost.
fn run(mut breed: impl FnMut(&[Point], &[f64], &mut Vec<Point>)) -> (f64, f64) {
    let (space, mut rng) = (Point::space(), Stream::new(1));
    let mut population: Vec<_> = (0..SIZE).map(|_| space.sample(&mut rng).unwrap()).collect();
    let (mut children, mut seconds) = (population.clone(), Vec::new());
    for _ in 0..GENERATIONS {
        let values: Vec<f64> = population.iter().map(fitness).collect();
        seconds.push(time(|| breed(&population, &values, &mut children)));
        std::mem::swap(&mut population, &mut children);
    }
    let cost = -population.iter().map(fitness).sum::<f64>() / SIZE as f64;
    seconds.sort_by(f64::total_cmp);
    (seconds[GENERATIONS / 2] / SIZE as f64, cost)
}

/// Mutates each component with probability `rate`.
#[inline(always)]
fn by_hand(rate: f64, parents: &[Point], values: &[f64], out: &mut Vec<Point>, rng: &mut SmallRng) {
    let pick = |rng: &mut SmallRng| {
        let entrants = [(); 3].map(|()| rng.random_range(0..parents.len()));
        let winner = entrants.into_iter().max_by(|&a, &b| values[a].total_cmp(&values[b]));
        parents[winner.unwrap()].clone()
    };
    out.clear();
    while out.len() < SIZE {
        let (mut a, mut b) = (pick(rng), pick(rng));
        for (a, b) in a.x.iter_mut().zip(&mut b.x) {
            if rng.random() {
                std::mem::swap(a, b);
            }
        }
        for x in a.x.iter_mut().chain(&mut b.x) {
            if rate == 1.0 || rng.random_bool(rate) {
                *x = (*x + SDEV * rng.sample::<f64, _>(StandardNormal)).clamp(-BOUND, BOUND);
            }
        }
        out.extend([a, b]);
    }
}

pub fn compare() {
    let columns = ["their last cost", "our last cost"];
    let table = Table::with_columns("A Rastrigin run's breeding", "ns per child", &columns);
    macro_rules! row {
        ($name:literal, $rate:expr, $($pipeline:tt)+) => {
            if wanted($name) {
                let mut breeder = pipeline!($($pipeline)+).prime(&Point::space()).unwrap();
                let (mut small, mut stream) = (SmallRng::seed_from_u64(1), Stream::new(1));
                let (mut their_costs, mut our_costs) = (Vec::new(), Vec::new());
                let mut theirs = || {
                    let (seconds, cost) = run(|all, values, out| by_hand($rate, all, values, out, &mut small));
                    their_costs.push(cost);
                    seconds
                };
                let mut ours = || {
                    let (seconds, cost) = run(|all, values, out| {
                        breeder.breed_into(all, values, SIZE, out, &mut stream).unwrap();
                    });
                    our_costs.push(cost);
                    seconds
                };
                let [theirs, ours] = race(30, [&mut theirs, &mut ours]).map(|time| time * 1e9);
                let costs = [their_costs, our_costs].map(|c| c.iter().sum::<f64>() / c.len() as f64);
                assert!((costs[0] / costs[1] - 1.0).abs() < 0.2, "the searches differ: {costs:?}");
                table.row_with($name, "by hand, `SmallRng`", theirs, ours, Some(2.0), &costs);
            }
        };
    }
    row!(
        "`breed_into`, 1 component in 32 mutated",
        1.0 / 32.0,
        tournament(k = 3)
            >> xounif
            >> cmpmaybe(gauss(sdev = SDEV, sdev_is_relative = false), p = 1.0 / 32.0)
    );
    row!(
        "`breed_into`, all mutated",
        1.0,
        tournament(k = 3) >> xounif >> gauss(sdev = SDEV, sdev_is_relative = false)
    );
}
