//! How the optimiser scales: with the length of a run, with a checkpoint, and with threads.

use std::alloc::System;
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Duration;

use cpu_time::ThreadTime;
use harness::{Table, figure, time, wanted};
use mies::prelude::*;
use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

#[derive(Genome, Clone)]
struct Mixed {
    #[mies(range = -5.12..=5.12)]
    xs: [f64; 6],
    #[mies(range = 0..=20)]
    counts: [u8; 3],
    flag: bool,
}

/// About 0.1 µs, so that the optimiser's own time is nearly all.
fn cheap(m: &Mixed) -> f64 {
    let reals = m.xs.iter().map(|x| x * x + 10.0 - 10.0 * (std::f64::consts::TAU * x).cos());
    reals.chain(m.counts.map(|n| f64::from(n.abs_diff(7)))).sum::<f64>() + f64::from(m.flag)
}

type Make = fn() -> Optimizer<'static, Mixed>;

const SEARCHES: [(&str, Make); 2] = [
    ("default", || Optimizer::new(Mixed::space())),
    ("pipeline", || {
        let offspring = pipeline!(
            tournament(k = 3) >> xounif >> combine { bool => maybe(unif, p = 0.1), _ => gauss(sdev = 0.02) }
        );
        Optimizer::new(Mixed::space()).offspring(offspring).mu(100).lambda(100)
    }),
];

/// Microseconds per evaluation: on the clock, and of this thread's processor time.
fn per_evaluation(make: Make, evals: usize, checkpoint: Option<&Path>) -> [f64; 2] {
    let mut optimizer = make().stop(stop::evals(evals));
    if let Some(path) = checkpoint {
        optimizer = optimizer.checkpoint(path);
    }
    let start = ThreadTime::now();
    let clock = time(|| assert_eq!(optimizer.minimize(cheap).unwrap().n_evals(), evals));
    let seconds = [clock, start.elapsed().as_secs_f64()];
    if let Some(path) = checkpoint {
        std::fs::remove_file(path).unwrap();
    }
    seconds.map(|seconds| seconds * 1e6 / evals as f64)
}

fn time_per_evaluation() {
    let path = std::env::temp_dir().join(format!("mies-bench-{}.mies", std::process::id()));
    let rows = SEARCHES.map(|(name, make)| {
        let mut best = [[f64::INFINITY; 2]; 4];
        for _ in 0..3 {
            let file = Some(path.as_path());
            let runs = [(100_000, None), (1_000_000, None), (100_000, file), (1_000_000, file)];
            for (best, (evals, file)) in best.iter_mut().zip(runs) {
                let times = per_evaluation(make, evals, file);
                *best = [0, 1].map(|i| best[i].min(times[i]));
            }
        }
        (name, best)
    });
    for (i, unit) in ["µs on the clock", "µs of the run's thread"].into_iter().enumerate() {
        let table = Table::new("Time per evaluation", unit);
        for (name, best) in rows {
            let [short, long, saved_short, saved_long] = best.map(|times| times[i]);
            table.row(&format!("{name}, 10^6"), "10^5", short, long, Some(0.8));
            let work = format!("{name}, 10^6, checkpoint");
            table.row(&work, "10^5, checkpoint", saved_short, saved_long, Some(0.8));
            table.row(&work, "no checkpoint", long, saved_long, Some(0.91));
        }
    }
}

/// The most megabytes in use at the end of any generation.
fn peak_memory(optimizer: Optimizer<Mixed>, evals: usize) -> f64 {
    let in_use = || HEAP.stats().bytes_allocated - HEAP.stats().bytes_deallocated;
    let (before, mut peak) = (in_use(), 0);
    let watched = optimizer.stop(stop::evals(evals)).on_generation(|_| {
        peak = peak.max(in_use());
        ControlFlow::Continue(())
    });
    watched.minimize(cheap).unwrap();
    (peak - before) as f64 / 1e6
}

fn memory() {
    println!(
        "\n### Heap (MB)\n\n| search | keeps | 10^5 | 10^6 | 3 × 10^6 |\n|---|---|--:|--:|--:|"
    );
    for (name, make) in SEARCHES {
        for (keeps, is_constant) in [("all", false), ("`constant_memory`", true)] {
            let optimizer = || if is_constant { make().constant_memory() } else { make() };
            let peaks =
                [100_000, 1_000_000, 3_000_000].map(|n| figure(peak_memory(optimizer(), n)));
            println!("| {name} | {keeps} | {} |", peaks.join(" | "));
        }
    }
}

/// The share of 16 threads' time that is spent in an objective that sleeps for 2 to 200 ms.
fn busy_share(optimizer: Optimizer<Mixed>, evals: usize) -> f64 {
    const THREADS: usize = 16;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(THREADS).build().unwrap();
    let found = pool.install(|| {
        optimizer.stop(stop::evals(evals)).par_minimize_with(|m, trial| {
            let exponent = Stream::new(trial.seed()).uniform();
            std::thread::sleep(Duration::from_millis(2).mul_f64(100f64.powf(exponent)));
            cheap(m)
        })
    });
    let found = found.unwrap();
    let busy: f64 = found.evaluations().map(|e| e.seconds()).sum();
    busy / (THREADS as f64 * found.elapsed().as_secs_f64())
}

fn threads() {
    println!(
        "\n### Busy share of 16 threads\n\n| search | generations | steady state |\n|---|--:|--:|"
    );
    for (name, make) in SEARCHES {
        let shares = [busy_share(make(), 500), busy_share(make().steady_state(), 2_000)];
        println!("| {name} | {} |", shares.map(figure).join(" | "));
    }
}

fn main() {
    let parts: [(_, fn()); 3] =
        [("time", time_per_evaluation), ("memory", memory), ("threads", threads)];
    parts.into_iter().filter(|(name, _)| wanted(name)).for_each(|(_, part)| part());
}
