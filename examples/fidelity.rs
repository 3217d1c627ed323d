//! Multi-fidelity: aims a ball with coarse, cheap simulations first, and fine ones at the end.
//!
//! `cargo run --release --example fidelity`

use mies::prelude::*;

const FINEST: u32 = 4_096;
const TOTAL_STEPS: u32 = 300_000;

/// Where the ball should be after three seconds, in metres.
const GOAL: [f64; 2] = [40.0, 5.0];

#[derive(Genome, Clone, Debug)]
struct Throw {
    #[mies(range = 5.0..=60.0)]
    speed: f64,
    #[mies(range = 0.0..=90.0)]
    degrees: f64,
    #[mies(range = 16..=FINEST, budget)]
    steps: u32,
}

/// By how far it misses, with air drag and by Euler's method.
fn miss(throw: &Throw) -> f64 {
    let (dt, (sin, cos)) = (3.0 / f64::from(throw.steps), throw.degrees.to_radians().sin_cos());
    let [mut x, mut y, mut vx, mut vy] = [0.0, 0.0, throw.speed * cos, throw.speed * sin];
    for _ in 0..throw.steps {
        let drag = 0.02 * vx.hypot(vy);
        [x, y] = [x + dt * vx, y + dt * vy];
        [vx, vy] = [vx - dt * drag * vx, vy - dt * (drag * vy + 9.81)];
    }
    (x - GOAL[0]).hypot(y - GOAL[1])
}

fn main() -> mies::Result<()> {
    let optimizer = || Optimizer::new(Throw::space()).stop(stop::budget(TOTAL_STEPS));
    let doubling = |generation: usize| 16.0 * 2f64.powi(generation as i32 / 3);
    let runs =
        [("always the finest", optimizer()), ("doubling steps", optimizer().fidelity(doubling))];
    for (name, optimizer) in runs {
        let found = optimizer.minimize(miss)?;
        let best = found.best().expect("no throw fails").individual();
        let metres = miss(&Throw { steps: FINEST, ..*best });
        println!("{name}: misses by {metres:.3} m after {} throws, {best:.2?}", found.n_evals());
    }
    Ok(())
}
