//! How good the optima are that each strategy and each peer finds on the same budget.
//!
//! Words on the command line choose tables: `bbob`, `mixed`, `design`, `fronts`, `shapes`,
//! `cost`. `ablation one` or `ablation several` (objectives), and `ablation shapes`, are for tuning.

mod bbob;
mod problems;
mod shapes;
mod solvers;

use std::fmt::Write;
use std::path::PathBuf;

use harness::{Peer, Table, median, python, race, time, wanted};
use mies::prelude::*;
use problems::Problem;
use solvers::{Run, Solver};

fn main() {
    if std::env::args().any(|word| word == "ablation") {
        return ablation();
    }
    let all = [
        Strategy::Auto,
        Strategy::Cma,
        Strategy::Differential,
        Strategy::Genetic,
        Strategy::SelfAdaptive,
    ];
    if wanted("bbob") {
        let curves = bbob_table(&solvers("bbob", &all, 3, 1));
        std::fs::write(folder().join("curves.csv"), curves).expect("a writable folder");
        let status = python("quality/plot.py").arg(folder()).status();
        assert!(status.is_ok_and(|status| status.success()), "the plot failed");
    }
    let error = |problem: &Problem, run: &Run| run.best_after(problem.budget) - problem.mark;
    if wanted("mixed") {
        let show = |error: f64| if error < 1e-8 { "0".into() } else { format!("{error:.1e}") };
        medians("Median error", &problems::mixed(), &solvers("mixed", &all, 11, 5), error, show);
    }
    if wanted("design") {
        let percent = |problem: &Problem, run: &Run| 100.0 * error(problem, run) / problem.mark;
        let show = |percent: f64| format!("{percent:.4}").replace("-0.0000", "0.0000");
        let solvers = solvers("design", &all, 11, 3);
        medians("Median excess, %", &problems::design(), &solvers, percent, show);
    }
    if wanted("fronts") {
        let solvers = solvers("fronts", &[Strategy::Auto, Strategy::SelfAdaptive], 5, 5);
        medians("Median hypervolume", &problems::fronts(), &solvers, volume, |v| format!("{v:.4}"));
    }
    if wanted("shapes") {
        shapes::table(false);
    }
    if wanted("cost") {
        cost_table();
    }
}

fn folder() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../target/quality")
}

/// Our strategies, and the peers of a table, which run first unless their results are on disk.
fn solvers(table: &str, strategies: &[Strategy], seeds: u64, peer_seeds: u64) -> Vec<Solver> {
    let mut peers = python("quality/run.py");
    let status = peers.arg(folder()).arg(table).arg(peer_seeds.to_string()).status();
    assert!(status.is_ok_and(|status| status.success()), "the peers failed");
    let ours = strategies.iter().map(|&strategy| Solver::Ours { strategy, seeds: 1..=seeds });
    ours.chain(Solver::peers(&folder().join("peers.jsonl"))).collect()
}

fn volume(problem: &Problem, run: &Run) -> f64 {
    run.hypervolume(problem.mark)
}

/// The mean share of targets reached after each number of evaluations, if the solver has runs.
fn curve(solver: &Solver, problems: &[Problem], marks: &[usize]) -> Option<Vec<f64>> {
    let shares = |problem: &Problem| {
        let share = |run: &Run, mark| bbob::share_of_targets(run.best_after(mark) - problem.mark);
        solver.measure(problem, |run| marks.iter().map(|&mark| share(run, mark)).collect())
    };
    let runs: Vec<Vec<f64>> = problems.iter().flat_map(shares).collect();
    let mean = |k| runs.iter().map(|run| run[k]).sum::<f64>() / runs.len() as f64;
    (!runs.is_empty()).then(|| (0..marks.len()).map(mean).collect())
}

/// Prints the scores after 100 and 1,000 evaluations per dimension, and returns the curves as CSV.
fn bbob_table(solvers: &[Solver]) -> String {
    println!("\n### bbob-mixint: share of targets reached (dimensions, evaluations)\n");
    println!("| | 5, 500 | 5, 5,000 | 10, 1,000 | 10, 10,000 | 20, 2,000 | 20, 20,000 |");
    println!("|---|{}", "--:|".repeat(6));
    let suites = [5, 10, 20].map(|dimension| (dimension, bbob::problems(dimension, &[1, 2])));
    let mut csv = String::from("solver,dimension,evaluations,share\n");
    for solver in solvers {
        let mut cells = String::new();
        for (dimension, problems) in &suites {
            let mark = |k| (*dimension as f64 * 10f64.powf(f64::from(k) / 20.0)).round() as usize;
            let marks: Vec<usize> = (0..=60).map(mark).collect();
            let Some(curve) = curve(solver, problems, &marks) else { continue };
            write!(cells, " {:.3} | {:.3} |", curve[40], curve[60]).unwrap();
            for (mark, share) in marks.iter().zip(curve) {
                writeln!(csv, "{},{dimension},{mark},{share}", solver.name()).unwrap();
            }
        }
        if !cells.is_empty() {
            println!("| {} |{cells}", solver.name());
        }
    }
    csv
}

/// Prints a row for each problem, and a column for each solver that has runs on them.
fn medians(
    title: &str,
    problems: &[Problem],
    solvers: &[Solver],
    measure: impl Fn(&Problem, &Run) -> f64,
    show: impl Fn(f64) -> String,
) {
    let mut rows: Vec<String> = problems.iter().map(|p| format!("| {} |", p.name)).collect();
    let (mut head, mut rule) = (String::from("| |"), String::from("|---|"));
    for solver in solvers {
        let column: Vec<_> =
            problems.iter().map(|p| solver.measure(p, |run| measure(p, run))).collect();
        if column.iter().all(|values| !values.is_empty()) {
            write!(head, " {} |", solver.name()).unwrap();
            rule += "--:|";
            for (row, values) in rows.iter_mut().zip(column) {
                write!(row, " {} |", show(median(values))).unwrap();
            }
        }
    }
    println!("\n### {title}\n\n{head}\n{rule}\n{}", rows.join("\n"));
}

/// Races the time that choosing candidates takes, on an objective that takes next to none.
fn cost_table() {
    let table = Table::new("The optimiser's own cost", "µs per evaluation");
    let mut peer = Peer::start("quality/cost.py");
    for (dimension, evaluations, target) in
        [(20, 1_200, Some(10.0)), (100, 510, None), (1000, 72, None)]
    {
        let space = Space::reals(&vec![-5.0; dimension], &vec![5.0; dimension]).expect("a space");
        let ours_count = evaluations.max(1_200);
        let mut ours = || {
            let optimizer = Optimizer::new(space.clone()).seed(1).stop(stop::evals(ours_count));
            let sphere = |x: &Vec<f64>| x.iter().map(|v| (v - 1.0) * (v - 1.0)).sum::<f64>();
            time(|| drop(optimizer.minimize(sphere).expect("a valid set-up"))) / ours_count as f64
        };
        let mut theirs = || peer.seconds(&format!("{dimension} {evaluations}"));
        let [theirs, ours] = race(5, [&mut theirs, &mut ours]).map(|seconds| seconds * 1e6);
        table.row(&format!("{dimension} reals"), "cmaes `CMA`", theirs, ours, target);
    }
}

/// Scores the default strategy on instances and seeds that the other tables do not use.
fn ablation() {
    if std::env::args().any(|word| word == "shapes") {
        return shapes::table(true);
    }
    let default = |seeds: u64| Solver::Ours { strategy: Strategy::Auto, seeds: 101..=100 + seeds };
    let mut scores = Vec::new();
    if wanted("one objective") {
        let tuning = bbob::problems(10, &Vec::from_iter(6..=15));
        scores.extend(curve(&default(3), &tuning, &[1_000, 10_000]).expect("runs"));
        scores.extend(curve(&default(20), &problems::mixed(), &[5_000]).expect("runs"));
        scores.extend(curve(&default(3), &[problems::valley()], &[15_000]).expect("runs"));
    }
    if wanted("several objectives") {
        for problem in problems::fronts().into_iter().chain([problems::linked_front()]) {
            scores.push(median(default(3).measure(&problem, |run| volume(&problem, run))));
        }
    }
    println!("|{}", scores.iter().map(|score| format!(" {score:.4} |")).collect::<String>());
}
