//! Fits an SIR model to the influenza outbreak at an English boarding school in 1978.
//!
//! The counts are from the British Medical Journal (1978;1:587), as in the R package outbreaks.

use std::fs::{self, File};

use mies::prelude::*;

const REPORT: &str = "target/calibrate.html";
const BOYS: f64 = 763.0;
const IN_BED: [f64; 14] = [3., 8., 26., 76., 225., 298., 258., 233., 189., 128., 68., 29., 14., 4.];

#[derive(Genome, Clone, Debug)]
struct Outbreak {
    #[mies(range = 0.1..=10.0, log)]
    infection_rate: f64,
    #[mies(range = 0.05..=2.0, log)]
    recovery_rate: f64,
    #[mies(range = 1..=20)]
    infected_on_day_0: u32,
}

impl Outbreak {
    /// The number infected on days 1 to 14, by the classic Runge-Kutta method.
    fn simulate(&self) -> [f64; 14] {
        const STEPS_A_DAY: u32 = 20;
        let dt = 1.0 / f64::from(STEPS_A_DAY);
        let slope = |[susceptible, infected]: [f64; 2]| {
            let infections = self.infection_rate * susceptible * infected / BOYS;
            [-infections, infections - self.recovery_rate * infected]
        };
        let infected = f64::from(self.infected_on_day_0);
        let mut now = [BOYS - infected, infected];
        IN_BED.map(|_| {
            for _ in 0..STEPS_A_DAY {
                let ahead = |k: [f64; 2], by: f64| slope([now[0] + by * k[0], now[1] + by * k[1]]);
                let k1 = slope(now);
                let k2 = ahead(k1, dt / 2.0);
                let k3 = ahead(k2, dt / 2.0);
                let k4 = ahead(k3, dt);
                now = [0, 1].map(|i| now[i] + dt / 6.0 * (k1[i] + 2.0 * (k2[i] + k3[i]) + k4[i]));
            }
            now[1]
        })
    }

    fn sum_of_squares(&self) -> f64 {
        self.simulate().iter().zip(IN_BED).map(|(model, seen)| (model - seen).powi(2)).sum()
    }
}

/// A pipeline in a plain loop: pair up at random, vary the pairs, and keep the better half.
fn fit_in_a_loop() -> mies::Result<Outbreak> {
    let (space, mut rng) = (Outbreak::space(), Stream::new(1));
    let mut vary = pipeline!(blend >> maybe(gauss(sdev = 0.05), p = 0.5)).prime(&space)?;

    let mut population = (0..60).map(|_| space.sample(&mut rng)).collect::<Result<Vec<_>, _>>()?;
    for _ in 0..150 {
        rng.shuffle(&mut population);
        population.extend(vary.operate(&population, &mut rng)?);
        // Numbers from 0 up are ordered like their bits.
        population.sort_by_cached_key(|outbreak| outbreak.sum_of_squares().to_bits());
        population.truncate(60);
    }
    Ok(population.remove(0))
}

/// The optimiser needs only the space and a stop rule, and keeps every evaluation for its report.
fn fit_with_the_optimiser() -> mies::Result<Outbreak> {
    let found = Optimizer::new(Outbreak::space())
        .objective_names(["sum of squares"])
        .stop(stop::evals(1_000))
        .minimize(Outbreak::sum_of_squares)?;

    fs::create_dir_all("target")?;
    found.write_html(File::create(REPORT)?)?;
    Ok(found.best().expect("the model never fails").individual().clone())
}

fn main() -> mies::Result<()> {
    let fits = [("pipeline", fit_in_a_loop()?), ("optimiser", fit_with_the_optimiser()?)];

    println!("day  in bed   model");
    for (day, (seen, model)) in (1..).zip(IN_BED.iter().zip(fits[0].1.simulate())) {
        println!("{day:3}  {seen:6}  {model:6.1}");
    }
    println!("\n           infection rate  recovery rate  infected on day 0  sum of squares");
    for (method, fit) in fits {
        let Outbreak { infection_rate, recovery_rate, infected_on_day_0 } = fit;
        print!("{method:9}  {infection_rate:14.4}  {recovery_rate:13.4}  {infected_on_day_0:17}");
        println!("  {:14.1}", fit.sum_of_squares());
    }
    println!("\nThe optimiser's report is in {REPORT}.");
    Ok(())
}
