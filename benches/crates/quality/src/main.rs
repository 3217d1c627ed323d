//! How good the optima are that each strategy and each peer finds on the same budget.
//!
//! Words on the command line choose tables: `few`, `reals`, `mixint`, `mixed`, `design`, `fronts`,
//! `many`, `shapes`, `orders`, `workers`, `cost`. `ablation one` or `ablation several` (objectives), and
//! `ablation shapes`, are for tuning.

mod bbob;
mod orders;
mod problems;
mod shapes;
mod solvers;
mod workers;

use std::fmt::Write;
use std::path::PathBuf;

use harness::{Peer, figure, median, python, race, time, wanted};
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
    if wanted("few") {
        let suites = [bbob::REALS, bbob::MIXED].map(|suite| bbob::problems(suite, 5, &[1, 2], 200));
        let solvers = solvers("few", &[Strategy::Auto, Strategy::Bayesian, Strategy::Cma], 3, 1);
        let problems = Vec::from_iter(suites.into_iter().flatten());
        shares("bbob and bbob-mixint in 5 dimensions", &solvers, &problems, &[50, 100, 200]);
    }
    if wanted("reals") {
        let solvers = solvers("reals", &all[..3], 3, 1);
        let problems = bbob::problems(bbob::REALS, 10, &[1, 2], 10_000);
        shares("bbob in 10 dimensions", &solvers, &problems, &[100, 1_000, 10_000]);
    }
    if wanted("mixint") {
        let curves = bbob_table(&solvers("mixint", &all, 3, 1));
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
    if wanted("many") {
        let (problems, solvers) = (problems::many_objectives(), solvers("many", &all[..1], 3, 3));
        let share =
            |problem: &Problem, run: &Run| volume(problem, run) / run.box_volume(problem.mark);
        medians("Median hypervolume, as a share", &problems, &solvers, share, |v| {
            format!("{v:.4}")
        });
    }
    if wanted("workers") {
        workers::table();
    }
    if wanted("shapes") {
        shapes::table(false);
    }
    if wanted("orders") {
        orders::table();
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

/// Prints a row for each solver that has runs, and a column for each number of evaluations.
fn shares(title: &str, solvers: &[Solver], problems: &[Problem], marks: &[usize]) {
    let head: String = marks.iter().map(|mark| format!(" {mark} |")).collect();
    println!("\n### {title}: share of targets\n\n| |{head}\n|---|{}", "--:|".repeat(marks.len()));
    for solver in solvers {
        if let Some(curve) = curve(solver, problems, marks) {
            let cells: String = curve.iter().map(|share| format!(" {share:.3} |")).collect();
            println!("| {} |{cells}", solver.name());
        }
    }
}

/// Prints the scores after 100 and 1,000 evaluations per dimension, and returns the curves as CSV.
fn bbob_table(solvers: &[Solver]) -> String {
    println!("\n### bbob-mixint: share of targets reached (dimensions, evaluations)\n");
    println!("| | 5, 500 | 5, 5,000 | 10, 1,000 | 10, 10,000 | 20, 2,000 | 20, 20,000 |");
    println!("|---|{}", "--:|".repeat(6));
    let suites = [5, 10, 20].map(|n| (n, bbob::problems(bbob::MIXED, n, &[1, 2], 1_000 * n)));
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
    println!("\n### The optimiser's own cost (µs per evaluation)\n");
    println!("| reals | cmaes `CMA` | `Cma` | `Auto` |\n|--:|--:|--:|--:|");
    let mut peer = Peer::start("quality/cost.py");
    for (dimension, peer_evaluations) in [(10, 1_200), (20, 1_200), (100, 510), (1000, 72)] {
        let space = Space::reals(&vec![-5.0; dimension], &vec![5.0; dimension]).expect("a space");
        // The models are at work throughout a curved valley.
        let ours = |strategy| {
            let optimizer =
                Optimizer::new(space.clone()).strategy(strategy).stop(stop::evals(2_000));
            let run = || optimizer.minimize(|x| problems::rosenbrock(x)).expect("a valid set-up");
            time(|| drop(run())) / 2_000.0
        };
        let mut theirs = || peer.seconds(&format!("{dimension} {peer_evaluations}"));
        let times =
            race(5, [&mut theirs, &mut || ours(Strategy::Cma), &mut || ours(Strategy::Auto)]);
        println!("| {dimension} | {} |", times.map(|seconds| figure(seconds * 1e6)).join(" | "));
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
        for suite in [bbob::REALS, bbob::MIXED] {
            let tuning = bbob::problems(suite, 10, &Vec::from_iter(6..=15), 10_000);
            scores.extend(curve(&default(1), &tuning, &[1_000, 10_000]).expect("runs"));
        }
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
