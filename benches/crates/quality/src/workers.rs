//! What steady state gains in busy workers and loses in stale samples, on a simulated clock.

use harness::median;
use mies::prelude::*;

use crate::problems::rosenbrock;

/// How long a run lasts. An evaluation takes from 1 to 100, evenly in the logarithm, and 21 on average.
const DURATION: f64 = 2_000.0;

/// The best value in time, and the share of the workers' time that went to evaluations.
fn run(optimizer: Optimizer<'_, Vec<f64>>, n_workers: usize, f: fn(&[f64]) -> f64) -> [f64; 2] {
    let mut study = optimizer.stop(stop::evals(usize::MAX)).start().expect("a valid set-up");
    let (mut running, mut now, mut busy) = (Vec::new(), 0.0, 0.0);
    loop {
        while running.len() < n_workers
            && let Some(trial) = study.ask()
        {
            let end = now + 100f64.powf(Stream::new(trial.seed()).uniform());
            busy += end.min(DURATION) - now;
            running.push((end, trial));
        }
        running.sort_by(|a, b| b.0.total_cmp(&a.0));
        let Some((end, trial)) = running.pop().filter(|(end, _)| *end < DURATION) else { break };
        study.tell(trial.id(), f(trial.individual())).expect("the trial is pending");
        now = end;
    }
    [study.found().best().expect("a result").value(), busy / DURATION / n_workers as f64]
}

pub fn table() {
    println!("\n### Workers: median error in one time, with the busy share\n");
    println!("| problem | workers | generations | steady state |\n|---|--:|--:|--:|");
    let space = Space::reals(&[-5.0; 10], &[5.0; 10]).expect("a space");
    let cone: fn(&[f64]) -> f64 = |x| x.iter().map(|x| (x - 1.0).abs()).sum();
    for (name, f) in [("cone", cone), ("Rosenbrock", rosenbrock)] {
        for n_workers in [4, 16, 64, 256] {
            let cells = [false, true].map(|is_steady| {
                let runs = [1, 2, 3, 4, 5].map(|seed| {
                    let optimizer = Optimizer::new(space.clone()).lambda(n_workers).seed(seed);
                    run(if is_steady { optimizer.steady_state() } else { optimizer }, n_workers, f)
                });
                let [error, busy] = [0, 1].map(|k| median(runs.map(|run| run[k])));
                format!("{error:.1e} ({:.0}%)", 100.0 * busy)
            });
            println!("| {name} | {n_workers} | {} |", cells.join(" | "));
        }
    }
}
