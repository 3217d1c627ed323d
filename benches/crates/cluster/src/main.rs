//! What an evaluation costs rank 0, and how busy it keeps the workers of a job.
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

/// Makes a run, perhaps with a checkpoint beside this program: a temporary folder may be no disk.
fn saving<'a, T>(
    saves: bool,
    optimizer: Optimizer<'a, Vec<f64>>,
    run: impl FnOnce(Optimizer<'a, Vec<f64>>) -> T,
) -> T {
    let path = env::current_exe().unwrap().with_extension(format!("{}.mies", std::process::id()));
    let result = run(if saves { optimizer.checkpoint(&path) } else { optimizer });
    let _ = fs::remove_file(&path);
    result
}

/// Microseconds per evaluation in the quickest stretch of a run, which leaves its start out.
fn pace(n_components: usize, saves: bool, run: impl FnOnce(Optimizer<Vec<f64>>)) -> String {
    const LAMBDA: usize = 100;
    const STRETCH: usize = 5;
    let mut ends = Vec::new();
    let optimizer = optimizer(n_components, 20_000).lambda(LAMBDA).on_generation(|found| {
        ends.push((found.n_evals(), Instant::now()));
        ControlFlow::Continue(())
    });
    saving(saves, optimizer, run);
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

/// The percentage of the workers' time that they have spent in the objective.
fn busy(world: &SimpleCommunicator, found: &Found<Vec<f64>>) -> f64 {
    let busy: f64 = found.evaluations().map(|e| e.seconds()).sum();
    100.0 * busy / (f64::from(world.size() - 1) * found.elapsed().as_secs_f64())
}

/// Many workers whose results are just slow enough to be synced before they go on.
fn crowd(world: &SimpleCommunicator) {
    let n_workers = world.size() as usize - 1;
    if world.rank() == 0 {
        println!("\n### Efficiency of {n_workers} workers on trials of 0.5 s (%)\n");
        println!("| checkpoint | `lambda({})` | `steady_state()` |\n|---|--:|--:|", 8 * n_workers);
    }
    let objective = |xs: &Vec<f64>, _| {
        thread::sleep(Duration::from_millis(500));
        sphere(xs)
    };
    for (saves, name) in [(false, "no"), (true, "yes")] {
        let optimizer = |lambda| optimizer(10, 16 * n_workers).lambda(lambda);
        let shares =
            [optimizer(8 * n_workers), optimizer(n_workers).steady_state()].map(|set_up| {
                let found = saving(saves, set_up, |run| run.optimize_on(world, objective).unwrap());
                Some(busy(world, &found?))
            });
        if let [Some(wide), Some(steady)] = shares {
            println!("| {name} | {wide:.1} | {steady:.1} |");
        }
    }
}

fn efficiency(world: &SimpleCommunicator) {
    let n_workers = world.size() as usize - 1;
    if world.rank() == 0 {
        println!("\n### Efficiency of {n_workers} workers, with a checkpoint (%)\n");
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
            let found = saving(true, optimizer, |run| run.optimize_on(world, objective).unwrap());
            Some(busy(world, &found?))
        });
        if let [Some(narrow), Some(wide), Some(steady)] = shares {
            let upto = if longest > shortest { format!(" to {longest}") } else { String::new() };
            println!("| {shortest}{upto} ms | {narrow:.1} | {wide:.1} | {steady:.1} |");
        }
    }
}

type Part = fn(&SimpleCommunicator);

/// Each with its number of ranks.
const PARTS: [(&str, &str, Part); 3] =
    [("cost", "2", cost), ("efficiency", "16", efficiency), ("crowd", "201", crowd)];

fn main() {
    if env::var_os("OMPI_COMM_WORLD_RANK").is_some() {
        let (universe, _) = mpi::initialize_with_threading(Threading::Funneled).unwrap();
        let parts = PARTS.into_iter().filter(|(name, ..)| wanted(name));
        return parts.for_each(|(.., part)| part(&universe.world()));
    }
    for (part, n_ranks, _) in PARTS {
        if wanted(part) {
            let mut job = Command::new("mpirun");
            job.args(["--oversubscribe", "-n", n_ranks]).arg(env::current_exe().unwrap()).arg(part);
            let status = job.envs(OPEN_MPI).status().expect("Open MPI's `mpirun` is on the path");
            assert!(status.success());
        }
    }
}
