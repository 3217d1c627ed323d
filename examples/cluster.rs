//! Finds a bus timetable for a simulated line, on as many ranks as `mpirun` starts.
//!
//! ```sh
//! cargo build --release --features mpi --example cluster
//! mpirun -n 4 target/release/examples/cluster
//! ```
//!
//! The last line is the result, and is the same on any number of ranks.

use mies::prelude::*;

#[derive(Levels, Clone, Copy, Debug)]
enum Vehicle {
    Minibus,
    Standard,
    Articulated,
}

#[derive(Genome, Clone, Debug)]
struct Service {
    vehicle: Vehicle,
    /// Minutes between buses in the morning, at midday and in the evening.
    #[mies(range = 2..=30)]
    headways: [u32; 3],
}

/// The mean cost of a day's buses and of their passengers' waiting, over a simulated working week.
fn daily_cost(service: &Service) -> f64 {
    const DAYS: u32 = 5;
    const PASSENGERS_PER_MINUTE: [f64; 3] = [9.0, 2.0, 6.0];
    const COST_PER_MINUTE_WAITED: f64 = 0.2;
    let (seats, cost_per_trip) = match service.vehicle {
        Vehicle::Minibus => (20, 35.0),
        Vehicle::Standard => (70, 60.0),
        Vehicle::Articulated => (120, 85.0),
    };
    // Every timetable meets the same passengers.
    let mut rng = Stream::new(1);
    let mut cost = 0.0;
    for _ in 0..DAYS {
        let mut waiting = 0_u32;
        for (headway, rate) in service.headways.into_iter().zip(PASSENGERS_PER_MINUTE) {
            for minute in 1..=300 {
                let mut until_next = rng.exponential();
                while until_next < rate {
                    waiting += 1;
                    until_next += rng.exponential();
                }
                if minute % headway == 0 {
                    waiting = waiting.saturating_sub(seats);
                    cost += cost_per_trip;
                }
                cost += COST_PER_MINUTE_WAITED * f64::from(waiting);
            }
        }
    }
    cost / f64::from(DAYS)
}

fn main() -> mies::Result<()> {
    let found = Optimizer::new(Service::space())
        .lambda(24)
        .seed(1)
        .stop(stop::evals(600))
        .mpi_minimize(daily_cost)?;

    // Only rank 0 comes here.
    println!("{} evaluations in {:.1?}", found.n_evals(), found.elapsed());
    let best = found.best().expect("the simulation does not fail");
    println!("{:?} costs {:.2} a day", best.individual(), best.value());
    Ok(())
}
