//! Optuna's TPE on our problems. Its runs are slow, so they are kept in `benches/target/optuna`.

use std::fs;
use std::path::Path;

use harness::Peer;

use crate::problems::{Column, Problem};

/// The least regret of one run.
pub fn regret(peer: &mut Peer, problem: &Problem, seed: u64, budget: usize, batch: usize) -> f64 {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../target/optuna");
    let path = folder.join(format!("{}-{seed}-{budget}-{batch}", problem.name));
    if let Some(kept) = fs::read_to_string(&path).ok().and_then(|text| text.parse().ok()) {
        return kept;
    }

    let columns = problem.columns().map(|column| match column {
        Column::Real(low, high) => format!(" real:{low}:{high}"),
        Column::Log(low, high) => format!(" log:{low}:{high}"),
        Column::Int(low, high) => format!(" int:{low}:{high}"),
        Column::Cat(levels) => format!(" cat:0:{}", levels - 1),
    });
    peer.ask(&format!("start {seed} {batch}{}", columns.collect::<String>()));
    let mut least = f64::INFINITY;
    for _ in 0..budget / batch {
        let trials: Vec<String> = (0..batch).map(|_| peer.ask("ask")).collect();
        for trial in trials {
            let values: Vec<f64> = trial.split(' ').map(|x| x.parse().expect("a number")).collect();
            let regret = (problem.regret)(&values);
            peer.ask(&format!("tell {regret}"));
            least = least.min(regret);
        }
    }
    let kept = fs::create_dir_all(folder).and_then(|()| fs::write(path, least.to_string()));
    kept.expect("the target folder is writable");
    least
}
