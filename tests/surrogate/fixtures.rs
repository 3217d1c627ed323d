//! A problem with every kind of component, and the reference files.

use std::path::Path;
use std::sync::{Arc, Mutex};

use mies::prelude::*;
use serde_json::Value;

#[derive(Levels, Clone, Copy, Debug, PartialEq)]
pub enum Solver {
    Euler,
    Heun,
    Rk4,
}

#[derive(Genome, Clone, Debug, PartialEq)]
pub struct Params {
    #[mies(range = 1e-4..=1.0, log)]
    pub rate: f64,
    #[mies(range = 0..=20)]
    pub steps: u32,
    pub solver: Solver,
    pub damped: bool,
    #[mies(range = 0.0..=2.0, when = |p| p.damped)]
    pub damping: f64,
    #[mies(range = 0.0..=1.0, strategy)]
    pub sigma: f64,
}

/// Its minimum is 0.
pub fn loss(p: &Params) -> f64 {
    let solver = [2.0, 0.0, 3.0][p.solver as usize];
    let damping = if p.damped { (p.damping - 1.5).powi(2) } else { 2.0 };
    (p.rate.log10() + 3.0).powi(2) + (f64::from(p.steps) / 5.0 - 2.0).powi(2) + solver + damping
}

/// A quick model: the value of the nearest known individual, less sure the further that is.
#[derive(Clone, Default)]
pub struct Nearest(Vec<(Vec<f64>, f64)>);

impl<G> Surrogate<G> for Nearest {
    fn fit(&mut self, space: &Space<G>, known: &[G], values: &[f64]) -> mies::Result<()> {
        assert!(!values.is_empty() && values.iter().all(|value| value.is_finite()));
        self.0 = known.iter().map(|g| space.features(g)).zip(values.iter().copied()).collect();
        Ok(())
    }

    fn predict(&self, space: &Space<G>, individual: &G) -> Prediction {
        let own = space.features(individual);
        // `max` makes an inactive component's NaN count as 0.
        let gap = |other: &[f64]| own.iter().zip(other).map(|(a, b)| (a - b).abs().max(0.0)).sum();
        let predictions = self.0.iter().map(|(other, value)| Prediction::new(*value, gap(other)));
        predictions.min_by(|a, b| a.se().total_cmp(&b.se())).unwrap()
    }
}

pub fn sample<G>(space: &Space<G>, n: usize, seed: u64) -> Vec<G> {
    let mut rng = Stream::new(seed);
    (0..n).map(|_| space.sample(&mut rng).unwrap()).collect()
}

pub fn cases(json: &str) -> Vec<Value> {
    list(&serde_json::from_str::<Value>(json).unwrap()["cases"], Value::clone)
}

pub fn list<T>(value: &Value, item: impl Fn(&Value) -> T) -> Vec<T> {
    value.as_array().unwrap().iter().map(item).collect()
}

pub fn real(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| value.as_str().unwrap().parse().unwrap())
}

/// The space that a case describes, with components `x0`, `x1`, ... and levels `0`, `1`, ...
pub fn space_of(description: &Value) -> Space<Record> {
    let columns = description.as_array().unwrap().iter().enumerate();
    let builder = columns.fold(Space::builder(), |builder, (i, column)| {
        let (name, number) = (format!("x{i}"), |key| real(&column[key]));
        match column["type"].as_str().unwrap() {
            "real" => builder.real(name, number("lower")..=number("upper")),
            "int" => builder.int(name, number("lower") as i64..=number("upper") as i64),
            _ => builder.cat(name, (0..number("levels") as usize).map(|level| level.to_string())),
        }
    });
    builder.build().unwrap()
}

pub fn candidates_of(case: &Value) -> (Space<Record>, Vec<Record>) {
    let space = space_of(&case["space"]);
    let record = |row: &Value| {
        let values = list(row, real).into_iter().enumerate();
        let builder = values.fold(space.record(), |record, (i, value)| {
            let name = format!("x{i}");
            match case["space"][i]["type"].as_str().unwrap() {
                "real" => record.real(&name, value),
                "int" => record.int(&name, value as i64),
                _ => record.cat(&name, &value.to_string()),
            }
        });
        builder.build().unwrap()
    };
    let candidates = list(&case["candidates"], record);
    (space, candidates)
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!(
        found == expected || (found - expected).abs() <= tolerance,
        "{found} is not {expected}"
    );
}

#[track_caller]
pub fn assert_refused<T>(result: mies::Result<T>, words: &[&str]) {
    let message = result.err().expect("an error").to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message:?} lacks one of {words:?}");
}

/// A model that knows the truth: a function of the individual, whatever it is fitted to.
#[derive(Clone)]
pub struct Oracle<F>(pub F);

impl<G, F: Fn(&G) -> Prediction> Surrogate<G> for Oracle<F> {
    fn fit(&mut self, _: &Space<G>, _: &[G], _: &[f64]) -> mies::Result<()> {
        Ok(())
    }

    fn predict(&self, _: &Space<G>, individual: &G) -> Prediction {
        self.0(individual)
    }
}

/// [`Nearest`], which keeps the values of each fit.
#[derive(Clone, Default)]
pub struct Spy(Nearest, Arc<Mutex<Vec<Vec<f64>>>>);

impl Spy {
    pub fn fits(&self) -> Vec<Vec<f64>> {
        self.1.lock().unwrap().clone()
    }
}

impl<G> Surrogate<G> for Spy {
    fn fit(&mut self, space: &Space<G>, known: &[G], values: &[f64]) -> mies::Result<()> {
        self.1.lock().unwrap().push(values.to_vec());
        self.0.fit(space, known, values)
    }

    fn predict(&self, space: &Space<G>, individual: &G) -> Prediction {
        self.0.predict(space, individual)
    }
}

pub fn individuals<G: Clone>(found: &Found<G>) -> Vec<G> {
    found.evaluations().map(|evaluation| evaluation.individual().clone()).collect()
}

/// Stopping at each of `budgets` and going on must give the evaluations of a run that never stopped.
#[track_caller]
pub fn assert_resumes(
    name: &str,
    budgets: &[usize],
    optimizer: impl Fn() -> Optimizer<'static, Params>,
) {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("surrogate-{name}.mies"));
    let _ = std::fs::remove_file(&path);
    let whole = optimizer().stop(stop::evals(budgets[budgets.len() - 1])).minimize(loss).unwrap();
    for &budget in budgets {
        let part = optimizer().stop(stop::evals(budget)).checkpoint(&path).minimize(loss).unwrap();
        assert_eq!(individuals(&part), individuals(&whole)[..budget]);
    }
}
