//! Tunes a solver with 150 evaluations, where a Gaussian process picks the offspring that get one.
//!
//! `cargo run --release --features surrogate --example surrogate_filter`

use mies::prelude::*;
use mies::surrogate::GaussianProcess;

const BUDGET: usize = 150;

#[derive(Levels, Clone, Copy, Debug)]
enum Smoother {
    Jacobi,
    GaussSeidel,
    Chebyshev,
}

#[derive(Genome, Clone, Debug)]
struct Solver {
    #[mies(range = 1e-4..=1.0, log)]
    drop_tolerance: f64,
    #[mies(range = 0.5..=2.0)]
    relaxation: f64,
    #[mies(range = 0.0..=1.0)]
    coarsening: f64,
    #[mies(range = 1..=12)]
    sweeps: u32,
    smoother: Smoother,
    restarts: bool,
    #[mies(range = 5..=100, when = |s| s.restarts)]
    restart_length: u32,
}

/// Stands for a slow simulation: the seconds that a solve takes over the least possible.
fn overhead(solver: &Solver) -> f64 {
    let (floor, best_relaxation) = match solver.smoother {
        Smoother::Jacobi => (3.0, 0.7),
        Smoother::GaussSeidel => (0.0, 1.4),
        Smoother::Chebyshev => (1.0, 1.0),
    };
    let (fill, sweeps) = (solver.drop_tolerance.log10() + 2.5, f64::from(solver.sweeps) - 4.0);
    let restart =
        if solver.restarts { (f64::from(solver.restart_length) / 40.0).ln() } else { 1.5 };
    let misses = [
        fill + 0.3 * sweeps,
        3.0 * (solver.relaxation - best_relaxation),
        4.0 * (solver.coarsening - 0.25) - fill,
        0.4 * sweeps,
        restart,
    ];
    floor + misses.iter().map(|miss| miss * miss).sum::<f64>()
}

pipeline! {
    struct Vary for Solver = xounif >> combine {
        real | int => maybe(gauss(sdev = 0.1), gauss(sdev = 0.02), p = 0.5),
        _ => cmpmaybe(unif, p = 0.2),
    };
}

fn main() -> mies::Result<()> {
    let optimizer = || Optimizer::new(Solver::space()).stop(stop::evals(BUDGET)).seed(1);
    let model = GaussianProcess::new().max_points(80);

    // One child in five skips the filter, and so shows the model what it would never ask for.
    let filtered = optimizer().mu(20).lambda(10).offspring(pipeline!(
        tournament(k = 2)
            >> Vary::new()
            >> maybe(surprog(surrogate = model, pool_factor = 30), p = 0.8)
    ));
    let plain =
        optimizer().mu(20).lambda(10).offspring(pipeline!(tournament(k = 2) >> Vary::new()));

    println!("overhead after {BUDGET} evaluations; the least is 0");
    for (name, run) in [
        ("filtered", filtered),
        ("the same, unfiltered", plain),
        ("the default optimiser", optimizer()),
    ] {
        let found = run.minimize(overhead)?;
        let best = found.best().expect("no evaluation fails");
        println!("{name:>22}: {:.5}  {:.4?}", best.value(), best.individual());
    }
    Ok(())
}
