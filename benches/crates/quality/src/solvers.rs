//! Runs of our strategies and of the peers, in one form.

use std::ops::RangeInclusive;
use std::path::Path;

use mies::prelude::*;
use mies::{Record, RecordValue, Strategy};
use serde::Deserialize;

use crate::problems::{Problem, Variable};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Run {
    solver: String,
    problem: String,
    /// Each feasible improvement: the number of evaluations so far, and the value.
    steps: Vec<(usize, f64)>,
    /// With several objectives, their values in the last population.
    front: Vec<Vec<f64>>,
    /// A peer's best point, or its last population.
    points: Vec<Vec<f64>>,
}

impl Run {
    /// The best value within a number of evaluations.
    pub fn best_after(&self, evaluations: usize) -> f64 {
        let made = self.steps.partition_point(|step| step.0 <= evaluations);
        self.steps[..made].last().map_or(f64::INFINITY, |step| step.1)
    }

    /// The hypervolume of the last population, up to `reference` in each objective.
    pub fn hypervolume(&self, reference: f64) -> f64 {
        assert_eq!(self.front.len(), 100, "fronts are compared at one size");
        let negated = |row: &Vec<f64>| row.iter().map(|v| -v).collect::<Vec<_>>();
        let front: Vec<_> = self.front.iter().map(negated).collect();
        mies::pareto::hypervolume(&front, &[-reference]).expect("a front of numbers")
    }

    /// That of all points from 0 up to `reference`.
    pub fn box_volume(&self, reference: f64) -> f64 {
        reference.powi(self.front[0].len() as i32)
    }

    /// Panics unless our definition of the problem gives a peer's points the peer's values.
    fn verify(&self, problem: &Problem) {
        let best = self.steps.last().map(|step| vec![step.1]);
        for (point, claimed) in self.points.iter().zip(best.iter().chain(&self.front)) {
            let (values, constraints) = (problem.evaluate)(point);
            let close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-9 * (1.0 + a.abs());
            assert!(
                values.iter().zip(claimed).all(close) && constraints.iter().all(|&g| g <= 1e-6),
                "{} has {claimed:?} on {}, but we have {values:?} and {constraints:?}",
                self.solver,
                problem.name,
            );
        }
    }
}

pub enum Solver {
    Ours { strategy: Strategy, seeds: RangeInclusive<u64> },
    Peer { name: String, runs: Vec<Run> },
}

impl Solver {
    /// The peers whose runs are in a file that `peers/quality/run.py` wrote.
    pub fn peers(path: &Path) -> Vec<Self> {
        let text = std::fs::read_to_string(path).expect("the peers' results");
        let mut peers = std::collections::BTreeMap::<String, Vec<Run>>::new();
        for line in text.lines() {
            let run: Run = serde_json::from_str(line).expect("a run on each line");
            peers.entry(run.solver.clone()).or_default().push(run);
        }
        peers.into_iter().map(|(name, runs)| Self::Peer { name, runs }).collect()
    }

    pub fn name(&self) -> String {
        match self {
            Self::Ours { strategy, .. } => format!("`{strategy:?}`"),
            Self::Peer { name, .. } => name.clone(),
        }
    }

    /// A measure of each run on a problem; none for a peer that is not meant for it.
    pub fn measure<T>(&self, problem: &Problem, measure: impl Fn(&Run) -> T) -> Vec<T> {
        match self {
            Self::Ours { strategy, seeds } => {
                seeds.clone().map(|seed| measure(&run(problem, *strategy, seed))).collect()
            }
            Self::Peer { runs, .. } => {
                let runs = runs.iter().filter(|run| run.problem == problem.name);
                runs.inspect(|run| run.verify(problem)).map(measure).collect()
            }
        }
    }
}

fn run(problem: &Problem, strategy: Strategy, seed: u64) -> Run {
    // Each problem gets its own random numbers, so that their luck is independent.
    let seed =
        problem.name.bytes().fold(seed, |seed, byte| seed.wrapping_mul(131) ^ u64::from(byte));
    let optimizer = Optimizer::new(space(problem)).strategy(strategy).seed(seed);
    let budget = stop::evals(problem.budget);
    let (values, constraints) = (problem.evaluate)(&vec![1.0; problem.variables.len()]);
    let optimizer = if values.len() == 1 && constraints.is_empty() {
        // The optimum is exact, and no figure changes this close to it.
        optimizer.stop(budget.or(stop::target(problem.mark + 1e-9)))
    } else {
        optimizer.stop(budget)
    };
    let (mut run, mut count) = (Run::default(), 0);
    let found = optimizer.minimize(|record: &Record| {
        let (values, constraints) = (problem.evaluate)(&numbers(record));
        count += 1;
        if constraints.iter().all(|&g| g <= 0.0) && values[0] < run.best_after(count) {
            run.steps.push((count, values[0]));
        }
        constrained(values, constraints)
    });
    let found = found.expect("a valid set-up");
    run.front = found.population().map(|member| member.values().to_vec()).collect();
    run
}

fn space(problem: &Problem) -> Space<Record> {
    let mut space = Space::builder();
    for (i, variable) in problem.variables.iter().enumerate() {
        let name = format!("x{i}");
        space = match *variable {
            Variable::Real(low, high) => space.real(name, low..=high),
            Variable::Int(low, high) => space.int(name, low..=high),
            Variable::Bool => space.bool(name),
            Variable::Cat(levels) => space.cat(name, (0..levels).map(|level| level.to_string())),
        };
        if let Some(counts) = problem.counts {
            space = space.when(move |record| counts(&numbers(record), i));
        }
    }
    space.build().expect("a valid space")
}

fn numbers(record: &Record) -> Vec<f64> {
    let number = |(name, value)| match value {
        RecordValue::Real(x) => x,
        RecordValue::Int(i) => i as f64,
        RecordValue::Bool(b) => f64::from(b),
        RecordValue::Cat(level) => level.parse().expect("levels are named by number"),
        _ => panic!("{name} is of an unknown class"),
    };
    record.iter().map(number).collect()
}
