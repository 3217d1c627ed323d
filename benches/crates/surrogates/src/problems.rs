//! Problems to minimise. Each objective gives its distance above the known minimum.

use std::f64::consts::{E, PI, TAU};

use mies::RecordValue;
use mies::prelude::*;

#[derive(Clone, Copy)]
pub enum Column {
    Real(f64, f64),
    Log(f64, f64),
    Int(i64, i64),
    Cat(usize),
}
use Column::{Cat, Int, Log, Real};

pub struct Problem {
    pub name: &'static str,
    /// Each kind of component, and how many there are of it.
    runs: &'static [(Column, usize)],
    /// Levels arrive as their indices.
    pub regret: fn(&[f64]) -> f64,
}

impl Problem {
    pub fn columns(&self) -> impl Iterator<Item = Column> {
        self.runs.iter().flat_map(|&(column, count)| std::iter::repeat_n(column, count))
    }

    pub fn space(&self) -> Space<Record> {
        let builder = self.columns().enumerate().fold(Space::builder(), |builder, (i, column)| {
            let name = format!("x{i}");
            match column {
                Real(low, high) => builder.real(name, low..=high),
                Log(low, high) => builder.real(name, low..=high).log(),
                Int(low, high) => builder.int(name, low..=high),
                Cat(levels) => builder.cat(name, (0..levels).map(|level| level.to_string())),
            }
        });
        builder.build().expect("the ranges are in order")
    }

    pub fn evaluate(&self, record: &Record) -> f64 {
        let values = record.iter().map(|(_, value)| match value {
            RecordValue::Real(x) => x,
            RecordValue::Int(n) => n as f64,
            RecordValue::Cat(level) => level.parse().expect("levels are named by their index"),
            _ => unreachable!("no problem has another class"),
        });
        (self.regret)(&values.collect::<Vec<_>>())
    }
}

pub const MIXED: [Problem; 5] = [
    Problem {
        name: "sphere",
        runs: &[(Real(-5.0, 5.0), 4), (Int(-10, 10), 3), (Cat(4), 3)],
        regret: sphere,
    },
    Problem {
        name: "Ackley",
        runs: &[(Real(-5.0, 5.0), 4), (Int(-10, 10), 3), (Cat(4), 3)],
        regret: ackley,
    },
    Problem {
        name: "Rosenbrock",
        runs: &[(Real(-2.0, 2.0), 4), (Int(-5, 5), 2), (Cat(3), 2)],
        regret: rosenbrock,
    },
    Problem {
        name: "shifting valley",
        runs: &[(Log(1e-4, 1e2), 2), (Real(-5.0, 5.0), 2), (Int(0, 20), 2), (Cat(4), 1)],
        regret: shifting_valley,
    },
    Problem {
        name: "epidemic",
        runs: &[(Log(0.1, 10.0), 1), (Log(0.01, 2.0), 1), (Int(1, 20), 1)],
        regret: epidemic,
    },
];

pub const BRANIN: Problem = Problem {
    name: "Branin",
    runs: &[(Real(-5.0, 10.0), 1), (Real(0.0, 15.0), 1)],
    regret: branin,
};
pub const HARTMANN: Problem =
    Problem { name: "Hartmann-6", runs: &[(Real(0.0, 1.0), 6)], regret: hartmann };

/// Distances from an optimum that is off the centre. A wrong level is 1 away.
fn offsets(x: &[f64]) -> impl Iterator<Item = f64> {
    let numbers = x.iter().zip([1.3, -2.1, 0.4, 3.2, 3.0, -6.0, 1.0]).map(|(x, best)| x - best);
    numbers.chain(x[7..].iter().zip([2.0, 0.0, 3.0]).map(|(&level, best)| f64::from(level != best)))
}

fn sphere(x: &[f64]) -> f64 {
    offsets(x).map(|z| z * z).sum()
}

fn ackley(x: &[f64]) -> f64 {
    let n = x.len() as f64;
    let ripple = offsets(x).map(|z| (TAU * z).cos()).sum::<f64>() / n;
    20.0 + E - 20.0 * (-0.2 * (sphere(x) / n).sqrt()).exp() - ripple.exp()
}

/// The integers, halved, carry on the chain of the reals.
fn rosenbrock(x: &[f64]) -> f64 {
    let z = [x[0], x[1], x[2], x[3], x[4] / 2.0, x[5] / 2.0];
    let chain = z.windows(2).map(|z| 100.0 * (z[1] - z[0] * z[0]).powi(2) + (1.0 - z[0]).powi(2));
    chain.sum::<f64>() + 5.0 * (f64::from(x[6] != 1.0) + f64::from(x[7] != 2.0))
}

/// Schwefel's problem 1.2, whose floor and place both depend on the level.
fn shifting_valley(x: &[f64]) -> f64 {
    let (floor, shift) = [(2.0, -0.6), (1.0, 0.5), (0.0, 0.0), (4.0, 0.3)][x[6] as usize];
    let z = [
        x[0].log10() + 2.0,
        x[1].log10(),
        x[2] - 1.5,
        x[3] + 2.0,
        (x[4] - 13.0) / 2.0,
        (x[5] - 4.0) / 2.0,
    ];
    floor + (1..=6).map(|n| z[..n].iter().map(|z| z - shift).sum::<f64>().powi(2)).sum::<f64>()
}

/// Least squares for an SIR model's two rates and first cases, on two weeks of its own output.
fn epidemic(x: &[f64]) -> f64 {
    fn curve(infection: f64, recovery: f64, cases: f64) -> [f64; 14] {
        let (mut susceptible, mut infected) = (763.0 - cases, cases);
        std::array::from_fn(|_| {
            for _ in 0..50 {
                let new = infection * susceptible * infected / 763.0 / 50.0;
                susceptible -= new;
                infected += new - recovery * infected / 50.0;
            }
            infected
        })
    }
    let squares = curve(x[0], x[1], x[2])
        .into_iter()
        .zip(curve(1.5, 0.45, 3.0))
        .map(|(a, b)| (a - b).powi(2));
    squares.sum::<f64>() / 14.0
}

fn branin(x: &[f64]) -> f64 {
    let valley = x[1] - 5.1 / (4.0 * PI * PI) * x[0] * x[0] + 5.0 / PI * x[0] - 6.0;
    valley * valley + 10.0 * (1.0 - 1.0 / (8.0 * PI)) * (x[0].cos() + 1.0)
}

fn hartmann(x: &[f64]) -> f64 {
    const WELLS: [(f64, [f64; 6], [f64; 6]); 4] = [
        (1.0, [10.0, 3.0, 17.0, 3.5, 1.7, 8.0], [0.1312, 0.1696, 0.5569, 0.0124, 0.8283, 0.5886]),
        (1.2, [0.05, 10.0, 17.0, 0.1, 8.0, 14.0], [0.2329, 0.4135, 0.8307, 0.3736, 0.1004, 0.9991]),
        (3.0, [3.0, 3.5, 1.7, 10.0, 17.0, 8.0], [0.2348, 0.1451, 0.3522, 0.2883, 0.3047, 0.6650]),
        (3.2, [17.0, 8.0, 0.05, 10.0, 0.1, 14.0], [0.4047, 0.8828, 0.8732, 0.5743, 0.1091, 0.0381]),
    ];
    let depths = WELLS.map(|(depth, steepness, centre)| {
        depth * (-(0..6).map(|j| steepness[j] * (x[j] - centre[j]).powi(2)).sum::<f64>()).exp()
    });
    3.322_368_011_415_515 - depths.iter().sum::<f64>()
}

/// Holds the two published functions to their published minimisers.
pub fn check() {
    assert!(branin(&[PI, 2.275]) < 1e-12 && branin(&[-PI, 12.275]) < 1e-12);
    assert!(hartmann(&[0.20169, 0.150011, 0.476874, 0.275332, 0.311652, 0.6573]).abs() < 1e-6);
}
