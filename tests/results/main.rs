//! What a run gives beyond its best, and going on after a change.
#![cfg(feature = "optimizer")]

mod choice;
#[path = "../common/mod.rs"]
mod common;
mod confirm;
mod continued;
#[allow(dead_code, reason = "the tests of checkpoints use the rest")]
#[path = "../checkpoint/file.rs"]
mod file;
mod importance;
mod outputs;
mod stored;
mod warnings;

use mies::prelude::*;

fn cube<'a>(n_components: usize, evals: usize) -> Optimizer<'a, Vec<f64>> {
    Optimizer::new(unit_cube(n_components)).stop(stop::evals(evals))
}

fn unit_cube(n_components: usize) -> Space<Vec<f64>> {
    Space::reals(&vec![0.0; n_components], &vec![1.0; n_components]).unwrap()
}

fn noise(trial: mies::TrialInfo) -> f64 {
    Stream::new(trial.seed()).normal()
}

/// The rows of a run's CSV file, each by the names in the header.
#[cfg(feature = "csv")]
fn table<G>(found: &Found<G>) -> Vec<std::collections::HashMap<String, String>> {
    let mut file = Vec::new();
    found.write_csv(&mut file).unwrap();
    csv::Reader::from_reader(&file[..]).deserialize().map(Result::unwrap).collect()
}
