//! The size of the HTML report and the time to write it, beside the time of the run itself.

use harness::{figure, race, time};
use mies::prelude::*;

const N_COMPONENTS: usize = 10;

/// DTLZ2, whose front is a part of the unit sphere.
fn dtlz2(xs: &[f64], n_objectives: usize) -> Vec<f64> {
    let (angles, rest) = xs.split_at(n_objectives - 1);
    let mut radius = 1.0 + rest.iter().map(|x| (x - 0.5).powi(2)).sum::<f64>();
    let mut values = Vec::with_capacity(n_objectives);
    for angle in angles {
        let (sin, cos) = (angle * std::f64::consts::FRAC_PI_2).sin_cos();
        values.push(radius * sin);
        radius *= cos;
    }
    values.push(radius);
    values
}

fn main() -> mies::Result<()> {
    println!("\n### The report of a run with {N_COMPONENTS} components\n");
    println!(
        "| objectives | evaluations | the run (s) | `write_html` (s) | page (kB) | `importance` (s) | `ranges` (s) |"
    );
    println!("|--:|--:|--:|--:|--:|--:|--:|");
    for n_objectives in 1..=3 {
        for n_evals in [10_000, 1_000_000] {
            let space = Space::reals(&[0.0; N_COMPONENTS], &[1.0; N_COMPONENTS])?;
            let optimizer = Optimizer::new(space).stop(stop::evals(n_evals));
            let found = optimizer.minimize(|xs| dtlz2(xs, n_objectives))?;
            let mut page = Vec::new();
            let mut write = || {
                page.clear();
                // A copy, so that every round has to find the front.
                let found = found.clone();
                time(|| found.write_html(&mut page).unwrap())
            };
            let mut shares = || time(|| drop(found.importance().unwrap()));
            let mut ranges = || time(|| drop(found.ranges(f64::INFINITY).unwrap()));
            let [seconds, shares, ranges] =
                race(3, [&mut write, &mut shares, &mut ranges]).map(figure);
            let (run, size) = (figure(found.elapsed().as_secs_f64()), page.len() / 1_000);
            println!(
                "| {n_objectives} | {n_evals} | {run} | {seconds} | {size} | {shares} | {ranges} |"
            );
        }
    }
    Ok(())
}
