//! The test problems that COCO lacks. `peers/quality/problems.py` has them in Python.

use std::f64::consts::{PI, SQRT_2};

/// One component of a problem.
#[derive(Clone, Copy)]
pub enum Variable {
    Real(f64, f64),
    Int(i64, i64),
    Bool,
    Cat(usize),
}
use Variable::{Bool, Cat, Int, Real};

/// The objectives, and the constraints, which hold where they are at most 0.
pub type Values = (Vec<f64>, Vec<f64>);

pub type Function = dyn Fn(&[f64]) -> Values;

pub struct Problem {
    pub name: String,
    pub variables: Vec<Variable>,
    pub evaluate: Box<Function>,
    /// Whether the variable with this index counts, where some do not.
    pub counts: Option<fn(&[f64], usize) -> bool>,
    /// The least value; with several objectives, each coordinate of the reference point.
    pub mark: f64,
    pub budget: usize,
}

fn problem(
    name: &str,
    groups: &[(usize, Variable)],
    evaluate: fn(&[f64]) -> Values,
    mark: f64,
    budget: usize,
) -> Problem {
    let variables = groups.iter().flat_map(|&(count, variable)| vec![variable; count]).collect();
    Problem {
        name: name.into(),
        variables,
        evaluate: Box::new(evaluate),
        counts: None,
        mark,
        budget,
    }
}

/// Problems with categories, booleans and components that only count on some branches.
pub fn mixed() -> Vec<Problem> {
    let wide = Real(-3.0, 3.0);
    let halves = [(5, wide), (5, Cat(5))];
    let leaves = [(3, Bool), (4, Real(-1.0, 1.0)), (2, Real(0.0, 1.0))];
    let fork = [(1, Cat(4)), (2, Int(0, 20)), (12, wide)];
    vec![
        problem("sphere_categories", &halves, sphere_categories, 0.0, 5_000),
        problem("rosenbrock_leading", &halves, rosenbrock_leading, 0.0, 5_000),
        problem("proximity", &halves, proximity, 0.0, 5_000),
        problem("ellipsoid_bits", &[(10, wide), (10, Bool)], ellipsoid_bits, 0.0, 5_000),
        problem("chain", &[(20, Cat(4))], chain, shortest_chain(20), 5_000),
        Problem { counts: Some(on_path), ..problem("tree", &leaves, tree, 0.1, 5_000) },
        Problem { counts: Some(on_branch), ..problem("branches", &fork, branches, 0.0, 5_000) },
    ]
}

/// Constrained design problems, with the best values known.
pub fn design() -> Vec<Problem> {
    let vessel = [(2, Int(1, 99)), (2, Real(10.0, 200.0))];
    let reducer = [
        (1, Real(2.6, 3.6)),
        (1, Real(0.7, 0.8)),
        (1, Int(17, 28)),
        (2, Real(7.3, 8.3)),
        (1, Real(2.9, 3.9)),
        (1, Real(5.0, 5.5)),
    ];
    let spring = [(1, Int(1, 70)), (1, Int(0, 41)), (1, Real(0.6, 3.0))];
    let beam = [(1, Real(0.1, 2.0)), (2, Real(0.1, 10.0)), (1, Real(0.1, 2.0))];
    vec![
        problem("pressure_vessel", &vessel, pressure_vessel, 6_059.714_335, 30_000),
        problem("speed_reducer", &reducer, speed_reducer, 2_994.471_066, 30_000),
        problem("coil_spring", &spring, coil_spring, 2.658_559, 30_000),
        problem("welded_beam", &beam, welded_beam, 1.724_852, 30_000),
    ]
}

/// Problems with several objectives.
pub fn fronts() -> Vec<Problem> {
    let unit = Real(0.0, 1.0);
    let all_classes = [(6, unit), (5, Int(0, 20)), (5, Cat(4)), (5, Bool)];
    vec![
        problem("zdt1", &[(30, unit)], |x| zdt(x, linear(x), |r, _| r.sqrt()), 1.1, 25_000),
        problem("zdt2", &[(30, unit)], |x| zdt(x, linear(x), |r, _| r * r), 1.1, 25_000),
        problem("zdt3", &[(30, unit)], zdt3, 1.1, 25_000),
        problem("zdt4", &[(1, unit), (9, Real(-5.0, 5.0))], zdt4, 1.1, 25_000),
        problem("dtlz1", &[(7, unit)], dtlz1::<3>, 0.55, 25_000),
        problem("dtlz2", &[(12, unit)], dtlz2::<3>, 1.1, 25_000),
        problem("mixed_front", &all_classes, mixed_front, 1.1, 10_000),
    ]
}

/// Problems with five and eight objectives.
pub fn many_objectives() -> Vec<Problem> {
    let unit = Real(0.0, 1.0);
    vec![
        problem("dtlz1_5", &[(9, unit)], dtlz1::<5>, 0.55, 25_000),
        problem("dtlz1_8", &[(12, unit)], dtlz1::<8>, 0.55, 25_000),
        problem("dtlz2_5", &[(14, unit)], dtlz2::<5>, 1.1, 25_000),
        problem("dtlz2_8", &[(17, unit)], dtlz2::<8>, 1.1, 25_000),
    ]
}

/// A narrow valley along the diagonal of 30 reals.
pub fn valley() -> Problem {
    let valley = |x: &[f64]| {
        let mean = x.iter().sum::<f64>() / x.len() as f64;
        plain((mean - 2.0).powi(2) + 1e5 * x.iter().map(|v| (v - mean).powi(2)).sum::<f64>())
    };
    problem("valley", &[(30, Real(-5.0, 5.0))], valley, 0.0, 15_000)
}

/// Two objectives whose best points lie along a diagonal, where ZDT's and DTLZ's follow the axes.
pub fn linked_front() -> Problem {
    let linked = |x: &[f64]| {
        let gaps = x.windows(2).map(|w| (w[1] + w[0] - 1.0).powi(2));
        zdt(x, 1.0 + 100.0 * gaps.sum::<f64>(), |r, _| r.sqrt())
    };
    problem("linked_front", &[(10, Real(0.0, 1.0))], linked, 1.1, 25_000)
}

fn plain(value: f64) -> Values {
    (vec![value], Vec::new())
}

fn shifted_squares(x: &[f64]) -> impl Iterator<Item = f64> {
    x.iter().enumerate().map(|(i, v)| (v - ((i * 7 % 5) as f64 - 1.7)).powi(2))
}

pub fn rosenbrock(x: &[f64]) -> f64 {
    x.windows(2).map(|w| 100.0 * (w[1] - w[0] * w[0]).powi(2) + (w[0] - 1.0).powi(2)).sum()
}

/// 1 for each level that is not the right one, else 0.
fn wrong(c: &[f64], levels: usize) -> impl Iterator<Item = f64> {
    c.iter().enumerate().map(move |(i, &v)| f64::from(v as usize != (3 * i + 1) % levels))
}

fn sphere_categories(x: &[f64]) -> Values {
    plain(shifted_squares(&x[..5]).chain(wrong(&x[5..], 5)).sum())
}

fn rosenbrock_leading(x: &[f64]) -> Values {
    plain(rosenbrock(&x[..5]) + wrong(&x[5..], 5).skip_while(|&miss| miss == 0.0).count() as f64)
}

fn proximity(x: &[f64]) -> Values {
    let levels = x[5..].iter().enumerate().map(|(i, c)| (c + i as f64) % 5.0 / 5.0);
    plain(x.iter().zip(levels).map(|(v, z)| (v - z).powi(2) + z).sum())
}

fn ellipsoid_bits(x: &[f64]) -> Values {
    let scaled = shifted_squares(&x[..10]).enumerate().map(|(i, v)| 10f64.powf(i as f64 / 3.0) * v);
    plain(scaled.chain(wrong(&x[10..], 2)).sum())
}

fn link(i: usize, a: usize, b: usize) -> f64 {
    ((37 * i + 11 * a + 5 * b + 7 * a * b * (i + 1)).pow(2) % 23) as f64
}

fn chain(x: &[f64]) -> Values {
    plain(x.windows(2).enumerate().map(|(i, w)| link(i, w[0] as usize, w[1] as usize)).sum())
}

/// The optimum of [`chain`], by dynamic programming.
fn shortest_chain(length: usize) -> f64 {
    let extend = |cost: [f64; 4], i| {
        std::array::from_fn(|b| (0..4).map(|a| cost[a] + link(i, a, b)).fold(f64::MAX, f64::min))
    };
    (0..length - 1).fold([0.0; 4], extend).into_iter().fold(f64::MAX, f64::min)
}

fn tree(x: &[f64]) -> Values {
    let side = x[0] as usize;
    let leaf = 2 * side + x[1 + side] as usize;
    plain(x[3 + leaf].powi(2) + 0.1 * (leaf + 1) as f64 + x[7 + side])
}

fn on_path(x: &[f64], i: usize) -> bool {
    let side = x[0] as usize;
    [0, 1 + side, 3 + 2 * side + x[1 + side] as usize, 7 + side].contains(&i)
}

fn on_branch(x: &[f64], i: usize) -> bool {
    i < 3 || i / 3 - 1 == x[0] as usize
}

fn branches(x: &[f64]) -> Values {
    let own = &x[3 + 3 * x[0] as usize..][..3];
    let cost = if x[0] == 2.0 {
        rosenbrock(own) / 10.0
    } else {
        shifted_squares(own).sum::<f64>() + 0.5 * (x[0] + 1.0)
    };
    plain(cost + (x[1] - 3.0 - 4.0 * x[0]).abs() / 4.0 + (x[2] - 13.0).abs() / 4.0)
}

fn pressure_vessel(x: &[f64]) -> Values {
    let (shell, head, r, length) = (x[0] * 0.0625, x[1] * 0.0625, x[2], x[3]);
    let cost = 0.6224 * shell * r * length
        + 1.7781 * head * r * r
        + shell * shell * (3.1661 * length + 19.84 * r);
    let volume = PI * r * r * (length + 4.0 / 3.0 * r);
    (vec![cost], vec![0.0193 * r - shell, 0.00954 * r - head, 1_296_000.0 - volume])
}

#[expect(clippy::approx_constant, reason = "the problem is published with 0.7854")]
fn speed_reducer(x: &[f64]) -> Values {
    let [b, m, z, l1, l2, d1, d2] = std::array::from_fn(|i| x[i]);
    let weight = 0.7854 * b * m * m * (3.3333 * z * z + 14.9334 * z - 43.0934)
        - 1.508 * b * (d1 * d1 + d2 * d2)
        + 7.4777 * (d1.powi(3) + d2.powi(3))
        + 0.7854 * (l1 * d1 * d1 + l2 * d2 * d2);
    let ratios = [
        27.0 / (b * m * m * z),
        397.5 / (b * m * m * z * z),
        1.93 * l1.powi(3) / (m * z * d1.powi(4)),
        1.93 * l2.powi(3) / (m * z * d2.powi(4)),
        ((745.0 * l1 / (m * z)).powi(2) + 16.9e6).sqrt() / (110.0 * d1.powi(3)),
        ((745.0 * l2 / (m * z)).powi(2) + 157.5e6).sqrt() / (85.0 * d2.powi(3)),
        m * z / 40.0,
        5.0 * m / b,
        b / (12.0 * m),
        (1.5 * d1 + 1.9) / l1,
        (1.1 * d2 + 1.9) / l2,
    ];
    (vec![weight], ratios.map(|ratio| ratio - 1.0).into())
}

const WIRES: [f64; 42] = [
    0.009, 0.0095, 0.0104, 0.0118, 0.0128, 0.0132, 0.014, 0.015, 0.0162, 0.0173, 0.018, 0.020,
    0.023, 0.025, 0.028, 0.032, 0.035, 0.041, 0.047, 0.054, 0.063, 0.072, 0.080, 0.092, 0.105,
    0.120, 0.135, 0.148, 0.162, 0.177, 0.192, 0.207, 0.225, 0.244, 0.263, 0.283, 0.307, 0.331,
    0.362, 0.394, 0.4375, 0.5,
];

fn coil_spring(x: &[f64]) -> Values {
    let (coils, wire, diameter) = (x[0], WIRES[x[1] as usize], x[2]);
    let index = diameter / wire;
    let wahl = (4.0 * index - 1.0) / (4.0 * index - 4.0) + 0.615 / index;
    let stiffness = 11.5e6 * wire.powi(4) / (8.0 * coils * diameter.powi(3));
    let constraints = vec![
        8000.0 * wahl * diameter / (PI * wire.powi(3)) - 189_000.0,
        1000.0 / stiffness + 1.05 * (coils + 2.0) * wire - 14.0,
        0.2 - wire,
        3.0 - index,
        300.0 / stiffness - 6.0,
        1.25 - 700.0 / stiffness,
    ];
    (vec![PI * PI * diameter * wire * wire * (coils + 2.0) / 4.0], constraints)
}

fn welded_beam(x: &[f64]) -> Values {
    let [h, length, t, b] = std::array::from_fn(|i| x[i]);
    let primary = 6000.0 / (SQRT_2 * h * length);
    let radius = length.hypot(h + t) / 2.0;
    let inertia = 2.0 * SQRT_2 * h * length * (length * length / 12.0 + (h + t).powi(2) / 4.0);
    let torsion = 6000.0 * (14.0 + length / 2.0) * radius / inertia;
    let shear = (primary.powi(2) + primary * torsion * length / radius + torsion.powi(2)).sqrt();
    let buckling = 4.013 * 30e6 * t * b.powi(3) / 1176.0 * (1.0 - t / 28.0 * 0.625f64.sqrt());
    let bar = 0.04811 * t * b * (14.0 + length);
    let constraints = vec![
        shear - 13_600.0,
        504_000.0 / (b * t * t) - 30_000.0,
        h - b,
        0.10471 * h * h + bar - 5.0,
        0.125 - h,
        2.1952 / (t.powi(3) * b) - 0.25,
        6000.0 - buckling,
    ];
    (vec![1.10471 * h * h * length + bar], constraints)
}

/// Zitzler, Deb and Thiele's scheme: `g` is 1 on the front, whose shape `drop` gives.
fn zdt(x: &[f64], g: f64, drop: fn(f64, f64) -> f64) -> Values {
    (vec![x[0], g * (1.0 - drop(x[0] / g, x[0]))], Vec::new())
}

fn linear(x: &[f64]) -> f64 {
    1.0 + 9.0 * x[1..].iter().sum::<f64>() / (x.len() - 1) as f64
}

fn zdt3(x: &[f64]) -> Values {
    zdt(x, linear(x), |r, first| r.sqrt() + r * (10.0 * PI * first).sin())
}

fn zdt4(x: &[f64]) -> Values {
    let ripples = x[1..].iter().map(|v| 10.0 + v * v - 10.0 * (4.0 * PI * v).cos());
    zdt(x, 1.0 + ripples.sum::<f64>(), |r, _| r.sqrt())
}

fn mixed_front(x: &[f64]) -> Values {
    let reals = x[1..6].iter().map(|v| (v - 0.3).powi(2));
    let ints = x[6..11].iter().map(|v| (v - 7.0).abs() / 10.0);
    let levels = wrong(&x[11..16], 4).chain(wrong(&x[16..], 2)).map(|miss| miss / 5.0);
    zdt(x, 1.0 + reals.chain(ints).chain(levels).sum::<f64>(), |r, _| r.sqrt())
}

/// Deb, Thiele, Laumanns and Zitzler's scheme: each of `angles` splits what is left of `size`
/// into a part that goes on and one that is an objective, the last first.
fn dtlz(angles: &[f64], mut size: f64, split: fn(f64) -> (f64, f64)) -> Values {
    let mut values = Vec::new();
    for (on, own) in angles.iter().map(|&angle| split(angle)) {
        values.insert(0, size * own);
        size *= on;
    }
    values.insert(0, size);
    (values, Vec::new())
}

fn dtlz1<const M: usize>(x: &[f64]) -> Values {
    let ripple = |v: &f64| 1.0 + (v - 0.5).powi(2) - (20.0 * PI * (v - 0.5)).cos();
    dtlz(&x[..M - 1], 0.5 + 50.0 * x[M - 1..].iter().map(ripple).sum::<f64>(), |v| (v, 1.0 - v))
}

fn dtlz2<const M: usize>(x: &[f64]) -> Values {
    let size = 1.0 + x[M - 1..].iter().map(|v| (v - 0.5).powi(2)).sum::<f64>();
    dtlz(&x[..M - 1], size, |v| ((v * PI / 2.0).cos(), (v * PI / 2.0).sin()))
}
