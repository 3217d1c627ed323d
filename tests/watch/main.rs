//! Metrics, the progress bar, tracing events and the report.
#![cfg(feature = "optimizer")]

mod metrics;
#[cfg(all(feature = "progress", target_os = "linux"))]
mod progress;
#[cfg(feature = "report")]
mod report;
#[cfg(feature = "tracing")]
mod tracing;

use mies::prelude::*;

/// Text that a page or a spreadsheet would take for something else.
const TRICKY: [&str; 4] =
    ["<script>alert(1)</script>", "say \"hi\", it's & more", "two\nlines", "=1+1"];

fn square() -> Space<Vec<f64>> {
    Space::reals(&[-1.0; 2], &[1.0; 2]).unwrap()
}

fn optimizer<'a>(n_evals: usize) -> Optimizer<'a, Vec<f64>> {
    Optimizer::new(square()).mu(10).lambda(10).seed(3).stop(stop::evals(n_evals))
}

/// The results of a run that made no evaluation but was given these.
fn imported(values: &[f64], direction: mies::Direction) -> Found<Vec<f64>> {
    let runs = values.iter().enumerate().map(|(i, &y)| (vec![i as f64 / 100.0, 0.0], y));
    optimizer(0).directions([direction]).evaluated(runs).optimize(|_| 0.0).unwrap()
}
