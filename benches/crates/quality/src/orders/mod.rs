//! The default on permutations and subsets, beside pymoo.

mod problems;

use harness::{Peer, median};
use mies::prelude::*;
use problems::Problem;

const BUDGETS: [usize; 2] = [3_000, 30_000];

/// The default was tuned on the instances from 100 on.
const INSTANCES: [u64; 3] = [1, 2, 3];

/// The objectives of each evaluation.
type Run = Vec<Vec<f64>>;

pub fn table() {
    println!(
        "\n### Permutations and subsets: median excess over the best of all runs, % (evaluations)\n"
    );
    println!(
        "| | `Auto`, 3,000 | pymoo, 3,000 | `Auto`, 30,000 | pymoo, 30,000 |\n|---|{}",
        "--:|".repeat(4)
    );
    let instances = INSTANCES.map(problems::generated);
    for (k, first) in instances[0].iter().enumerate() {
        let rows = [0, 1, 2].map(|i| excess(&instances[i][k], INSTANCES[i]));
        let cells =
            [0, 1, 2, 3].map(|column| format!("{:.1}", median(rows.map(|row| row[column]))));
        println!("| {} | {} |", first.name, cells.join(" | "));
    }
}

/// Ours and theirs after each budget. A longer run of ours helps to set the mark.
fn excess(problem: &Problem, seed: u64) -> [f64; 4] {
    let runs = [auto(problem, seed, 10 * BUDGETS[1]), pymoo(problem, seed)];
    let best = runs.iter().map(|run| cost(run)).fold(f64::INFINITY, f64::min);
    [0, 1, 2, 3].map(|k| 100.0 * (cost(&runs[k % 2][..BUDGETS[k / 2]]) / best - 1.0))
}

/// The least value; of two objectives, its mean over 11 weightings.
fn cost(run: &[Vec<f64>]) -> f64 {
    let least = |tenths: u8| {
        let share = f64::from(tenths) / 10.0;
        run.iter().map(|y| y[0] + share * (y[y.len() - 1] - y[0])).fold(f64::INFINITY, f64::min)
    };
    (0..=10).map(least).sum::<f64>() / 11.0
}

fn auto(problem: &Problem, seed: u64, budget: usize) -> Run {
    let ([k, n], names) =
        (problem.subset, Vec::from_iter((0..problem.n_reals).map(|i| format!("x{i}"))));
    let space = match n {
        0 => Space::builder().permutation("order", problem.n_items),
        _ => Space::builder().subset("chosen", n, k..=k),
    };
    let space = names.iter().fold(space, |space, name| space.real(name, 0.0..=1.0));
    let optimizer =
        Optimizer::new(space.build().expect("a space")).seed(seed).stop(stop::evals(budget));
    let found = optimizer.minimize(|it: &Record| {
        let order = if n == 0 { it.permutation("order") } else { &[] };
        let members = Vec::from_iter((0..n).filter(|&i| it.subset("chosen")[i]));
        (problem.cost)(order, &members, &Vec::from_iter(names.iter().map(|name| it.real(name))))
    });
    found
        .expect("a valid set-up")
        .evaluations()
        .map(|evaluation| evaluation.values().to_vec())
        .collect()
}

fn pymoo(problem: &Problem, seed: u64) -> Run {
    let Problem { n_items, subset: [k, n], n_reals, .. } = *problem;
    let evaluate = |numbers: &[f64]| {
        let (whole, reals) = numbers.split_at(n_items + k);
        let whole = Vec::from_iter(whole.iter().map(|&x| x as usize));
        (problem.cost)(&whole[..n_items], &whole[n_items..], reals)
    };
    let n_objectives = evaluate(&vec![0.0; n_items + k + n_reals]).len();
    let (mut peer, mut run) = (Peer::start("quality/orders.py"), Run::new());
    let mut answer = peer.ask(&format!("{seed} {n_objectives} {n_items} {k} {n} {n_reals}"));
    while run.len() < BUDGETS[1] {
        let numbers = Vec::from_iter(answer.split(' ').map(|word| word.parse().expect("a number")));
        let values = Vec::from_iter(numbers.chunks(n_items + k + n_reals).map(evaluate));
        answer = peer.ask(&Vec::from_iter(values.iter().flatten().map(f64::to_string)).join(" "));
        run.extend(values);
    }
    run
}
