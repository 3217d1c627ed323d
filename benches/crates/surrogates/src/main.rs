//! How many evaluations filtering and batch proposal save. Every figure is a median over the seeds.

mod optuna;
mod problems;

use harness::{Peer, median, wanted};
use mies::batch::{BatchStrategy, Diversity, Greedy, LocalPenalization};
use mies::prelude::*;
use mies::surrogate::{GaussianProcess, RandomForest};
use problems::{BRANIN, HARTMANN, MIXED, Problem};

const SEEDS: std::ops::RangeInclusive<u64> = 1..=15;

type Run = Optimizer<'static, Record>;

/// The median of the least regret, after each evaluation.
struct Curve(Vec<f64>);

impl Curve {
    fn new(problem: &Problem, budget: usize, set_up: impl Fn(Run) -> Run) -> Self {
        let runs = SEEDS.map(|seed| {
            let run = set_up(Optimizer::new(problem.space()).seed(seed).stop(stop::evals(budget)));
            let found = run.minimize(|record| problem.evaluate(record)).expect("the set-up works");
            let least = found.evaluations().scan(f64::INFINITY, |least, evaluation| {
                *least = least.min(evaluation.value());
                Some(*least)
            });
            least.collect::<Vec<_>>()
        });
        let runs: Vec<_> = runs.collect();
        Self((0..budget).map(|i| median(runs.iter().map(|run| run[i]))).collect())
    }

    fn end(&self) -> f64 {
        self.0[self.0.len() - 1]
    }

    /// After how many evaluations it is as low as the other's end.
    fn reaches(&self, other: &Self) -> String {
        let hit = self.0.iter().position(|&regret| regret <= other.end());
        hit.map_or_else(|| format!("**over {}**", self.0.len()), |i| (i + 1).to_string())
    }
}

pipeline! {
    struct Vary =
        combine {
            real | int => maybe(de(f = 0.7), null(n_indivs_in = 4, n_indivs_out = 1), p = 0.8),
            _ => xonary(n_indivs_in = 4),
        }
        >> combine {
            real | int => maybe(
                cmpmaybe(gauss(sdev = 0.1), p = 0.3),
                maybe(gauss(sdev = 0.01), gauss(sdev = 0.001), p = 0.5),
                p = 0.4
            ),
            _ => cmpmaybe(unif, p = 0.2),
        };
}

fn plain(run: Run) -> Run {
    run.mu(20).lambda(10).offspring(pipeline!(tournament(k = 2) >> Vary::new()))
}

fn filtered(run: Run, model: impl Surrogate<Record> + Send + 'static, last: f64) -> Run {
    run.mu(20).lambda(10).offspring(pipeline!(
        tournament(k = 2)
            >> Vary::new()
            >> maybe(surprog(surrogate = model, pool_factor = 2, pool_factor_last = last), p = 0.8)
    ))
}

fn tpe(peer: &mut Peer, problem: &Problem, budget: usize, batch: usize) -> f64 {
    median(SEEDS.map(|seed| optuna::regret(peer, problem, seed, budget, batch)))
}

fn row(name: &str, regrets: &[f64], more: &[String]) {
    let cells = regrets.iter().map(|regret| format!("{regret:.1e}")).chain(more.iter().cloned());
    println!("| {name} | {} |", cells.collect::<Vec<_>>().join(" | "));
}

fn filtering(peer: &mut Peer) {
    println!("\n### Filtering (median regret)\n");
    println!(
        "| problem | plain, 500 | default, 500 | plain, 250 | TPE, 250 | forest, 250 \
         | GP, 250 | GP reaches plain after | GP reaches default after |\n|---|{}",
        "--:|".repeat(8)
    );
    for problem in &MIXED {
        let (plain, default) =
            (Curve::new(problem, 500, plain), Curve::new(problem, 500, |run| run));
        let forest = Curve::new(problem, 250, |run| filtered(run, RandomForest::new(), 2.0));
        let gp = Curve::new(problem, 250, |run| {
            filtered(run, GaussianProcess::new().max_points(120), 200.0)
        });
        let regrets = [
            plain.end(),
            default.end(),
            plain.0[249],
            tpe(peer, problem, 250, 1),
            forest.end(),
            gp.end(),
        ];
        row(problem.name, &regrets, &[gp.reaches(&plain), gp.reaches(&default)]);
    }
}

fn in_batches(
    problem: &Problem,
    budget: usize,
    pool_factor: usize,
    strategy: impl BatchStrategy<Record> + Copy + Send + 'static,
) -> f64 {
    let proposer = || {
        BatchProposer::new(GaussianProcess::new())
            .n_candidates(4)
            .pool_factor(pool_factor)
            .strategy(strategy)
    };
    Curve::new(problem, budget, |run| run.batches(proposer())).end()
}

fn batches(peer: &mut Peer) {
    println!("\n### Batches of 4 (median regret)\n");
    println!(
        "| problem | target | default | TPE | `Greedy`, 10 | `LocalPenalization`, 10 \
         | `LocalPenalization`, 250 | `Diversity`, 250 |\n|---|{}",
        "--:|".repeat(7)
    );
    for (problem, budget, target) in [(&BRANIN, 60, 0.01), (&HARTMANN, 120, 0.2)] {
        let regrets = [
            target,
            Curve::new(problem, budget, |run| run).end(),
            tpe(peer, problem, budget, 4),
            in_batches(problem, budget, 10, Greedy),
            in_batches(problem, budget, 10, LocalPenalization::new()),
            in_batches(problem, budget, 250, LocalPenalization::new()),
            in_batches(problem, budget, 250, Diversity::new()),
        ];
        row(&format!("{}, {budget}", problem.name), &regrets, &[]);
    }
}

fn main() {
    problems::check();
    let mut peer = Peer::start("optuna_tpe.py");
    if wanted("batches") {
        batches(&mut peer);
    }
    if wanted("filtering") {
        filtering(&mut peer);
    }
}
