//! Sandgren's pressure vessel (J. Mech. Des. 112, 1990): the cheapest cylinder with round heads that
//! holds 750 cubic feet at 3,000 psi. Steel comes in sixteenths of an inch.
//!
//! `cargo run --release --example pressure_vessel`

use std::f64::consts::PI;

use mies::{Constrained, prelude::*};

const OPTIMUM: f64 = 6059.714;

/// In inches.
#[derive(Genome, Clone, Debug)]
struct Vessel {
    #[mies(range = 0.0625..=6.1875, step = 0.0625)]
    shell: f64,
    #[mies(range = 0.0625..=6.1875, step = 0.0625)]
    head: f64,
    #[mies(range = 10.0..=200.0)]
    radius: f64,
    #[mies(range = 10.0..=200.0)]
    length: f64,
}

fn cost(&Vessel { shell, head, radius, length }: &Vessel) -> Constrained<f64, [f64; 3]> {
    let material = 0.6224 * shell * radius * length + 1.7781 * head * radius * radius;
    let welding = (3.1661 * length + 19.84 * radius) * shell * shell;
    let volume = PI * radius * radius * (length + 4.0 / 3.0 * radius);
    let limits = [0.0193 * radius - shell, 0.00954 * radius - head, 1.0 - volume / 1_296_000.0];
    constrained(material + welding, limits)
}

fn main() -> mies::Result<()> {
    let mut costs = Vec::new();
    for seed in 1..=11 {
        let optimizer = Optimizer::new(Vessel::space()).seed(seed).stop(stop::evals(30_000));
        let found = optimizer.minimize(cost)?;
        let best = found.best().expect("one vessel is feasible");
        println!("seed {seed:2}: {:.3} {:.4?}", best.value(), best.individual());
        costs.push(best.value());
    }
    costs.sort_by(f64::total_cmp);
    let median = costs[costs.len() / 2];
    println!("median {median:.3}, {:.3}% above the optimum", 100.0 * (median / OPTIMUM - 1.0));
    Ok(())
}
