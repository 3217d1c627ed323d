//! Generated problems on permutations and subsets. A seed makes an instance.

use mies::prelude::*;

/// The costs of an order, of the members of a subset, and of reals from 0 to 1.
type Cost = Box<dyn Fn(&[usize], &[usize], &[f64]) -> Vec<f64>>;

pub struct Problem {
    pub name: String,
    /// The length of the permutation.
    pub n_items: usize,
    /// So many among so many.
    pub subset: [usize; 2],
    pub n_reals: usize,
    pub cost: Cost,
}

fn on_order(name: String, n_items: usize, cost: impl Fn(&[usize]) -> f64 + 'static) -> Problem {
    Problem {
        name,
        n_items,
        subset: [0; 2],
        n_reals: 0,
        cost: Box::new(move |order, _, _| vec![cost(order)]),
    }
}

fn integers(len: usize, most: usize, rng: &mut Stream) -> Vec<f64> {
    (0..len).map(|_| 1.0 + rng.below(most) as f64).collect()
}

fn distances(towns: &[[f64; 2]]) -> Vec<f64> {
    let row = |&a: &[f64; 2]| towns.iter().map(move |b| (a[0] - b[0]).hypot(a[1] - b[1]).round());
    towns.iter().flat_map(row).collect()
}

fn map(n: usize, rng: &mut Stream) -> Vec<f64> {
    distances(&Vec::from_iter((0..n).map(|_| [(); 2].map(|()| 1000.0 * rng.uniform()))))
}

/// Towns in a few clusters of any width.
fn clustered_map(n: usize, rng: &mut Stream) -> Vec<f64> {
    let clusters =
        [(); 4].map(|()| [1000.0, 1000.0, 400.0 * rng.uniform()].map(|most| most * rng.uniform()));
    let town = |k: usize| {
        [0, 1].map(|axis| clusters[k % 4][axis] + (20.0 + clusters[k % 4][2]) * rng.normal())
    };
    distances(&Vec::from_iter((0..n).map(town)))
}

fn length(legs: &[f64], order: &[usize]) -> f64 {
    let n = order.len();
    order.iter().zip(order.iter().cycle().skip(1)).map(|(a, b)| legs[a * n + b]).sum()
}

fn tour(name: String, legs: Vec<f64>) -> Problem {
    on_order(name, legs.len().isqrt(), move |order| length(&legs, order))
}

/// The quadratic assignment problem.
fn assignment(name: String, flows: Vec<f64>, distances: Vec<f64>) -> Problem {
    let n = flows.len().isqrt();
    on_order(name, n, move |places| {
        let from = |(flows, a): (&[f64], &usize)| {
            flows.iter().zip(places).map(|(flow, b)| flow * distances[a * n + b]).sum::<f64>()
        };
        flows.chunks(n).zip(places).map(from).sum()
    })
}

fn symmetric(n: usize, mut entry: impl FnMut(usize, usize) -> usize) -> Vec<f64> {
    let mut matrix = vec![0.0; n * n];
    for (a, b) in (0..n).flat_map(|a| (0..a).map(move |b| (a, b))) {
        matrix[a * n + b] = entry(a, b) as f64;
        matrix[b * n + a] = matrix[a * n + b];
    }
    matrix
}

/// When the last job leaves the last machine, if each takes so long on each.
fn makespan(order: &[usize], n_machines: usize, time: impl Fn(usize, usize) -> f64) -> f64 {
    let mut ends = vec![0.0; n_machines];
    for &job in order {
        let mut ready = 0.0_f64;
        for (machine, end) in ends.iter_mut().enumerate() {
            ready = ready.max(*end) + time(job, machine);
            *end = ready;
        }
    }
    ends[n_machines - 1]
}

fn flow_shop(n_jobs: usize, rng: &mut Stream) -> Problem {
    let times = integers(10 * n_jobs, 99, rng);
    on_order(format!("flow shop, {n_jobs} jobs"), n_jobs, move |order| {
        makespan(order, 10, |job, machine| times[10 * job + machine])
    })
}

/// One machine, and a price for each unit of time by which a job is late.
fn tardiness(n: usize, rng: &mut Stream) -> Problem {
    let [times, prices, due] = [100, 10, 30 * n].map(|most| integers(n, most, rng));
    on_order(format!("tardiness, {n} jobs"), n, move |order| {
        let late = |now: &mut f64, &job: &usize| {
            *now += times[job];
            Some(prices[job] * (*now - due[job]).max(0.0))
        };
        order.iter().scan(0.0, late).sum()
    })
}

/// The k-medians: the towns from which the way to all others is shortest.
fn depots(k: usize, n: usize, rng: &mut Stream) -> Problem {
    let legs = map(n, rng);
    let cost = move |_: &[_], depots: &[usize], _: &[_]| {
        let nearest = |row: &[f64]| depots.iter().map(|&depot| row[depot]).fold(f64::MAX, f64::min);
        vec![legs.chunks(n).map(nearest).sum()]
    };
    Problem {
        name: format!("{k} depots among {n}"),
        n_items: 0,
        subset: [k, n],
        n_reals: 0,
        cost: Box::new(cost),
    }
}

/// The team with the least friction between its members.
fn team(k: usize, n: usize, rng: &mut Stream) -> Problem {
    let friction = symmetric(n, |_, _| rng.below(100));
    let cost = move |_: &[_], team: &[usize], _: &[_]| {
        let with_all = |a: &usize| team.iter().map(|b| friction[a * n + b]).sum::<f64>();
        vec![team.iter().map(with_all).sum()]
    };
    Problem {
        name: format!("a team of {k} among {n}"),
        n_items: 0,
        subset: [k, n],
        n_reals: 0,
        cost: Box::new(cost),
    }
}

/// A flow shop whose machines can run up to twice as fast, at a price.
fn speeds(n_jobs: usize, n_machines: usize, rng: &mut Stream) -> Problem {
    let times = integers(n_machines * n_jobs, 99, rng);
    let cost = move |order: &[_], _: &[_], haste: &[f64]| {
        let time = |job, machine| times[n_machines * job + machine] / (1.0 + haste[machine]);
        vec![makespan(order, n_machines, time) + 120.0 * haste.iter().map(|x| x * x).sum::<f64>()]
    };
    let name = format!("{n_jobs} jobs and {n_machines} speeds");
    Problem { name, n_items: n_jobs, subset: [0; 2], n_reals: n_machines, cost: Box::new(cost) }
}

/// One tour on two maps.
fn two_maps(n: usize, rng: &mut Stream) -> Problem {
    let maps = [map(n, rng), map(n, rng)];
    let cost =
        move |order: &[_], _: &[_], _: &[_]| maps.iter().map(|legs| length(legs, order)).collect();
    Problem {
        name: format!("two tours of {n}"),
        n_items: n,
        subset: [0; 2],
        n_reals: 0,
        cost: Box::new(cost),
    }
}

pub fn generated(seed: u64) -> Vec<Problem> {
    let rng = &mut Stream::new(seed);
    let grid = symmetric(20, |a, b| (a / 5).abs_diff(b / 5) + (a % 5).abs_diff(b % 5));
    let sparse = symmetric(20, |_, _| [0, 0, 0, 1, 2, 2, 3, 5, 5, 10][rng.below(10)]);
    let [flows, ways] = [(); 2].map(|()| symmetric(20, |_, _| rng.below(100)));
    vec![
        tour("tour of 50".into(), map(50, rng)),
        tour("tour of 100".into(), map(100, rng)),
        tour("one-way tour of 40".into(), integers(40 * 40, 100, rng)),
        assignment("assignment of 20, on a grid".into(), sparse, grid),
        assignment("assignment of 20, random".into(), flows, ways),
        flow_shop(20, rng),
        flow_shop(50, rng),
        tardiness(60, rng),
        depots(12, 150, rng),
        team(20, 120, rng),
        speeds(20, 8, rng),
        tour("tour of 60, in clusters".into(), clustered_map(60, rng)),
        two_maps(50, rng),
    ]
}
