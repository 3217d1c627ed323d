//! `read_csv` on any bytes: what it accepts is inside the space, and comes back exactly from the
//! file that we write of it.
#![no_main]

use mies::prelude::*;

#[derive(Levels, Clone, Copy, Debug, PartialEq)]
enum Solver {
    Euler,
    Heun,
}

#[derive(Genome, Clone, Debug, PartialEq)]
struct Run {
    #[mies(range = -1e6..=1e6)]
    x: f64,
    #[mies(range = i64::MIN..=i64::MAX)]
    n: i64,
    on: bool,
    solver: Solver,
    #[mies(range = 0.0..=1.0, step = 0.1, when = |run| run.on)]
    tol: f32,
}

#[derive(Genome, Clone, Debug, PartialEq)]
struct Crew {
    #[mies(permutation)]
    order: [u8; 3],
    #[mies(choose = 1..=2)]
    team: [bool; 4],
    #[mies(opaque)]
    name: String,
}

/// What a file can tell of a run.
fn stored((run, y): &(Run, Vec<f64>)) -> (Run, Option<f64>) {
    let tol = if run.on { run.tol } else { 0.0 };
    (Run { tol, ..*run }, Some(y[0]).filter(|y| !y.is_nan()))
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    for (crew, _) in Crew::space().read_csv(file, &["loss"]).unwrap_or_default() {
        Crew::space().check(&crew).unwrap();
    }

    let space = Run::space();
    let Ok(runs) = space.read_csv(file, &["loss"]) else { return };
    runs.iter().for_each(|(run, _)| space.check(run).unwrap());

    let optimizer = Optimizer::new(space.clone()).evaluated(runs.clone()).stop(stop::evals(1));
    let mut ours = Vec::new();
    optimizer.start().unwrap().found().write_csv_named(&mut ours, &["loss"]).unwrap();
    let again = space.read_csv(&ours[..], &["loss"]).unwrap();
    assert!(runs.iter().map(stored).eq(again.iter().map(stored)));
});
