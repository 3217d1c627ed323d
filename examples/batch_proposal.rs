//! Minimises Branin's function in batches of four, as for four machines that each run one simulation.
//!
//! `cargo run --release --features surrogate --example batch_proposal`

use std::f64::consts::PI;

use mies::batch::LocalPenalization;
use mies::prelude::*;
use mies::surrogate::GaussianProcess;

const BUDGET: usize = 60;

#[derive(Genome, Clone, Debug)]
struct Point {
    #[mies(range = -5.0..=10.0)]
    x: f64,
    #[mies(range = 0.0..=15.0)]
    y: f64,
}

/// Its three minima are 0.3979.
fn branin(&Point { x, y }: &Point) -> f64 {
    let valley = y - 5.1 / (4.0 * PI * PI) * x * x + 5.0 / PI * x - 6.0;
    valley * valley + 10.0 * (1.0 - 1.0 / (8.0 * PI)) * x.cos() + 10.0
}

fn optimizer<'a>() -> Optimizer<'a, Point> {
    Optimizer::new(Point::space()).stop(stop::evals(BUDGET)).seed(1)
}

fn main() -> mies::Result<()> {
    let (space, mut rng) = (Point::space(), Stream::new(2));
    let test_point = |_| space.sample(&mut rng).map(|point| (point.clone(), branin(&point)));
    let test_set = (0..100).map(test_point).collect::<mies::Result<_>>()?;
    let mut tracker = MetricsTracker::new();
    tracker.set_surrogate(GaussianProcess::new());
    tracker.add_metric("best", metrics::best_y)?.add_metric("rmse", metrics::rmse(test_set))?;

    // The best few points of a search lie close together, so a batch that is to spread needs a large pool.
    let mut proposer = BatchProposer::new(GaussianProcess::new())
        .n_candidates(4)
        .pool_factor(250)
        .strategy(LocalPenalization::new());
    let in_batches = optimizer().batches(&mut proposer).observe(&mut tracker).minimize(branin)?;
    println!("evaluations      best  the model's error");
    for row in tracker.rows() {
        let [best, rmse] = ["best", "rmse"].map(|name| row.get(name).unwrap_or(f64::NAN));
        println!("{:>11} {best:>9.4} {rmse:>18.2}", row.n_evals());
    }

    // A proposer also works alone, on any archive.
    println!("\nnext it would try {:.2?}", proposer.propose(&in_batches, &mut rng)?);

    println!("\nafter {BUDGET} evaluations; the minimum is 0.3979");
    for (name, found) in
        [("in batches", in_batches), ("the default optimiser", optimizer().minimize(branin)?)]
    {
        let best = found.best().expect("no evaluation fails");
        println!("{name:>22}: {:.4}  {:.3?}", best.value(), best.individual());
    }
    Ok(())
}
