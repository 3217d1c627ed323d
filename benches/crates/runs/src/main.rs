//! A whole run through `Optimizer` against other libraries' runs, with the objective counted.
//!
//! Rastrigin in 32 dimensions, a population of 256, tournaments of 3, uniform crossover and Gaussian
//! mutation, or each library's nearest. Only ours keeps every evaluation and checks for repeats.

mod peers;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use cpu_time::ThreadTime;
use harness::{Peer, Table, race, wanted};
use mies::prelude::*;

const DIMENSION: usize = 32;
const BOUND: f64 = 5.12;
const POPULATION: usize = 256;
const GENERATIONS: usize = 200;
/// Of a mutation, as a share of the range.
const STEP: f64 = 0.01;

static CALLS: AtomicUsize = AtomicUsize::new(0);

#[inline(never)]
fn rastrigin(xs: &[f64]) -> f64 {
    CALLS.store(CALLS.load(Relaxed) + 1, Relaxed);
    xs.iter().map(|x| x * x + 10.0 - 10.0 * (std::f64::consts::TAU * x).cos()).sum()
}

#[derive(Genome, Clone)]
struct Point {
    #[mies(range = -BOUND..=BOUND)]
    xs: [f64; DIMENSION],
}

fn ours(n_mutated: usize) -> f64 {
    let optimizer = Optimizer::new(Point::space()).mu(POPULATION).lambda(POPULATION);
    let optimizer = if n_mutated == DIMENSION {
        optimizer.offspring(pipeline!(tournament(k = 3) >> xounif >> gauss(sdev = STEP)))
    } else {
        let p = n_mutated as f64 / DIMENSION as f64;
        optimizer.offspring(pipeline!(
            tournament(k = 3) >> xounif >> cmpmaybe(gauss(sdev = STEP), p = p)
        ))
    };
    let found =
        optimizer.stop(stop::evals(POPULATION * (GENERATIONS + 1))).minimize(|p| rastrigin(&p.xs));
    found.unwrap().best().unwrap().value()
}

/// Microseconds per evaluation, of a run that did its work.
fn checked(who: &str, seconds: f64, n_evals: f64, best: f64) -> f64 {
    // radiate does not evaluate a child that came through unchanged.
    assert!(n_evals > 0.8 * (POPULATION * GENERATIONS) as f64, "{who} made {n_evals} evaluations");
    // A random point has about 590. radiate's wide steps in every component are hardly a search.
    assert!(best < if who == "radiate" { 450.0 } else { 300.0 }, "{who} found only {best}");
    seconds / n_evals * 1e6
}

fn timed(who: &str, run: fn(usize) -> f64, n_mutated: usize) -> f64 {
    CALLS.store(0, Relaxed);
    let start = ThreadTime::now();
    let best = run(n_mutated);
    checked(who, start.elapsed().as_secs_f64(), CALLS.load(Relaxed) as f64, best)
}

fn pygmo(peer: &mut Peer, n_mutated: usize) -> f64 {
    let rate = n_mutated as f64 / DIMENSION as f64;
    let answer = peer.ask(&format!("{DIMENSION} {POPULATION} {GENERATIONS} {rate}"));
    let numbers: Vec<f64> = answer.split(' ').map(|word| word.parse().unwrap()).collect();
    checked("pygmo", numbers[0], numbers[1], numbers[2])
}

fn main() {
    let mut peer = Peer::start("runs_pygmo.py");
    let table = Table::new("A whole run", "µs of processor time per evaluation");
    for (work, n) in [("1 component in 32 mutated", 1), ("all mutated", DIMENSION)] {
        if wanted(work) {
            let [ours, genetic, radiate, pygmo] = race(
                7,
                [
                    &mut || timed("mies", ours, n),
                    &mut || timed("genetic_algorithm", peers::genetic_algorithm, n),
                    &mut || timed("radiate", peers::radiate, n),
                    &mut || pygmo(&mut peer, n),
                ],
            );
            let work = format!("`Optimizer` on Rastrigin, {work}");
            table.row(&work, "genetic_algorithm", genetic, ours, Some(1.0));
            table.row(&work, "radiate", radiate, ours, Some(2.5));
            table.row(&work, "pygmo", pygmo, ours, Some(2.5));
        }
    }
}
