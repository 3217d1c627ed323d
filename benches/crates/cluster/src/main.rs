//! What an evaluation costs rank 0, and how busy it keeps the workers of a job of 16 ranks.
//!
//! It starts itself under Open MPI's `mpirun`, on this machine alone.

use std::time::{Duration, Instant};
use std::{env, fs, ops::ControlFlow, process::Command, thread};

use harness::{figure, wanted};
use mies::{TrialInfo, prelude::*};
use mpi::{Threading, topology::SimpleCommunicator, traits::Communicator};

/// Shared memory between the ranks, and loopback to `mpirun`.
const OPEN_MPI: [(&str, &str); 4] = [
    ("OMPI_MCA_pml", "ob1"),
    ("OMPI_MCA_btl", "self,vader"),
    ("OMPI_MCA_osc", "sm"),
    ("OMPI_MCA_oob_tcp_if_include", "lo"),
];

fn optimizer<'a>(n_components: usize, n_evals: usize) -> Optimizer<'a, Vec<f64>> {
    let space = Space::reals(&vec![-5.0; n_components], &vec![5.0; n_components]).unwrap();
    Optimizer::new(space).directions([Min]).stop(stop::evals(n_evals))
}

fn sphere(xs: &[f64]) -> f64 {
    xs.iter().map(|x| x * x).sum()
}

/// Microseconds per evaluation in the quickest stretch of a run, which leaves its start out.
fn pace(n_components: usize, saves: bool, run: impl FnOnce(Optimizer<Vec<f64>>)) -> String {
    const LAMBDA: usize = 100;
    const STRETCH: usize = 5;
    let path = env::temp_dir().join(format!("bench-cluster-{}.mies", std::process::id()));
    let mut ends = Vec::new();
    let optimizer = optimizer(n_components, 20_000).lambda(LAMBDA).on_generation(|found| {
        ends.push((found.n_evals(), Instant::now()));
        ControlFlow::Continue(())
    });
    run(if saves { optimizer.checkpoint(&path) } else { optimizer });
    let _ = fs::remove_file(&path);
    let stretches = ends.iter().zip(ends.iter().skip(STRETCH));
    let paces = stretches.map(|(a, b)| (b.1 - a.1).as_secs_f64() * 1e6 / (b.0 - a.0) as f64);
    figure(paces.fold(f64::INFINITY, f64::min))
}

/// With one worker and an objective that takes no time, an evaluation lasts as long as rank 0's
/// work and the trip there and back. That bounds rank 0's cost from above.
fn cost(world: &SimpleCommunicator) {
    if world.rank() == 0 {
        println!("\n### Rank 0's cost (µs per evaluation)\n");
        println!("| components | checkpoint | with one worker | without MPI |\n|--:|---|--:|--:|");
    }
    for (n, saves) in [(10, false), (10, true), (100, false), (100, true)] {
        let sent = pace(n, saves, |run| drop(run.optimize_on(world, |xs, _| sphere(xs)).unwrap()));
        if world.rank() == 0 {
            let alone = pace(n, saves, |run| drop(run.optimize(|xs| sphere(xs)).unwrap()));
            println!("| {n} | {} | {sent} | {alone} |", if saves { "yes" } else { "no" });
        }
    }
}

/// The share of the workers' time that they spend in the objective.
fn efficiency(world: &SimpleCommunicator) {
    let n_workers = world.size() as usize - 1;
    if world.rank() == 0 {
        println!("\n### Efficiency of {n_workers} workers (%)\n");
        print!("| the objective sleeps | `lambda({n_workers})` | `lambda({})` ", 8 * n_workers);
        println!("| `steady_state()` |\n|---|--:|--:|--:|");
    }
    // The shortest and the longest sleep in milliseconds, and the evaluations per worker.
    for (shortest, longest, n_turns) in [(1, 1, 800), (10, 10, 160), (100, 100, 24), (5, 50, 96)] {
        let objective = |xs: &Vec<f64>, trial: TrialInfo| {
            let milliseconds = shortest + trial.seed() % (longest - shortest + 1);
            thread::sleep(Duration::from_millis(milliseconds));
            sphere(xs)
        };
        let optimizer = |lambda| optimizer(10, n_turns * n_workers).lambda(lambda);
        let set_ups =
            [optimizer(n_workers), optimizer(8 * n_workers), optimizer(n_workers).steady_state()];
        let shares = set_ups.map(|optimizer| {
            let found = optimizer.optimize_on(world, objective).unwrap()?;
            let busy: f64 = found.evaluations().map(|e| e.seconds()).sum();
            Some(100.0 * busy / (n_workers as f64 * found.elapsed().as_secs_f64()))
        });
        if let [Some(narrow), Some(wide), Some(steady)] = shares {
            let upto = if longest > shortest { format!(" to {longest}") } else { String::new() };
            println!("| {shortest}{upto} ms | {narrow:.1} | {wide:.1} | {steady:.1} |");
        }
    }
}

fn main() {
    if env::var_os("OMPI_COMM_WORLD_RANK").is_some() {
        let (universe, _) = mpi::initialize_with_threading(Threading::Funneled).unwrap();
        let part = if wanted("cost") { cost } else { efficiency };
        return part(&universe.world());
    }
    for (part, n_ranks) in [("cost", "2"), ("efficiency", "16")] {
        if wanted(part) {
            let mut job = Command::new("mpirun");
            job.args(["--oversubscribe", "-n", n_ranks]).arg(env::current_exe().unwrap()).arg(part);
            let status = job.envs(OPEN_MPI).status().expect("Open MPI's `mpirun` is on the path");
            assert!(status.success());
        }
    }
}
