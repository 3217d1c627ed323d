//! How the optimiser scales: with the length of a run, with a checkpoint, and with threads.

use std::alloc::System;
use std::fmt::Debug;
use std::ops::ControlFlow;
use std::process::Command;
use std::str::FromStr;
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

/// Names the run that a child process times: its search, its length, and whether it is saved.
const ONE_RUN: &str = "MIES_BENCH_ONE_RUN";

/// Prints microseconds per evaluation: on the clock, and of this thread's processor time.
fn one_run(request: &str) {
    let [search, evals, saved]: [usize; 3] = numbers(request);
    let path = std::env::temp_dir().join(format!("mies-bench-{}.mies", std::process::id()));
    let mut optimizer = SEARCHES[search].1().stop(stop::evals(evals));
    if saved == 1 {
        optimizer = optimizer.checkpoint(&path);
    }
    let start = ThreadTime::now();
    let clock = time(|| assert_eq!(optimizer.minimize(cheap).unwrap().n_evals(), evals));
    let [clock, thread] = [clock, start.elapsed().as_secs_f64()].map(|s| s * 1e6 / evals as f64);
    println!("{clock} {thread}");
    if saved == 1 {
        std::fs::remove_file(path).unwrap();
    }
}

/// In one process, a short run would reuse an earlier one's memory and a long one would not.
fn in_own_process(search: usize, evals: usize, saved: u8) -> [f64; 2] {
    let mut child = Command::new(std::env::current_exe().unwrap());
    let output = child.env(ONE_RUN, format!("{search} {evals} {saved}")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    numbers(&String::from_utf8_lossy(&output.stdout))
}

fn numbers<T: FromStr<Err: Debug>, const N: usize>(line: &str) -> [T; N] {
    let mut words = line.split_whitespace();
    std::array::from_fn(|_| words.next().unwrap().parse().unwrap())
}

fn time_per_evaluation() {
    let rows = [0, 1].map(|search| {
        let mut best = [[f64::INFINITY; 2]; 4];
        for _ in 0..7 {
            let runs = [(100_000, 0), (1_000_000, 0), (100_000, 1), (1_000_000, 1)];
            for (best, (evals, saved)) in best.iter_mut().zip(runs) {
                let times = in_own_process(search, evals, saved);
                *best = [0, 1].map(|i| best[i].min(times[i]));
            }
        }
        (SEARCHES[search].0, best)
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
    if let Ok(request) = std::env::var(ONE_RUN) {
        return one_run(&request);
    }
    let parts: [(_, fn()); 3] =
        [("time", time_per_evaluation), ("memory", memory), ("threads", threads)];
    parts.into_iter().filter(|(name, _)| wanted(name)).for_each(|(_, part)| part());
}
