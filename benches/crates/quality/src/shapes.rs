//! Problems on enums, options and growing lists whose best shape looks bad until it is tuned.
//!
//! Each has its least value at 0. An instance moves the optimum.

use harness::{Peer, median};
use mies::__private::space::{Class, Field, Raw, Test};
use mies::prelude::*;

const BUDGETS: [usize; 3] = [200, 1_000, 5_000];
/// TPE's own time grows with the square of this.
const PEER_BUDGET: usize = 1_000;

/// Where the optimum lies, in each of up to 16 coordinates.
type Optimum = [f64; 16];

fn miss(xs: &[f64], optimum: &[f64]) -> f64 {
    xs.iter().zip(optimum).map(|(x, best)| (x - best).powi(2)).sum()
}

#[derive(Genome, Clone)]
struct Model(#[mies(range = -1.0..=1.0)] Family);

#[derive(Genome, Clone)]
enum Family {
    Constant,
    Line(f64),
    Plane([f64; 2]),
    Network([f64; 5]),
}

/// The richer the variant, the better its optimum and the worse its average.
fn variants(model: &Model, at: &Optimum) -> f64 {
    match &model.0 {
        Family::Constant => 1.5,
        Family::Line(x) => 1.0 + 0.3 * miss(&[*x], at),
        Family::Plane(xs) => 0.6 + miss(xs, &at[1..]),
        Family::Network(xs) => 10.0 * miss(xs, &at[3..]),
    }
}

#[derive(Genome, Clone)]
struct Series(#[mies(range = -1.0..=1.0, len = 1..=10)] Vec<f64>);

/// Seven terms are best, but each costs more at first than it gains.
fn length(series: &Series, at: &Optimum) -> f64 {
    5.0 * miss(&series.0, at) + 0.2 * series.0.len().abs_diff(7) as f64
}

#[derive(Genome, Clone)]
struct Extras(#[mies(range = -1.0..=1.0)] [Option<[f64; 2]>; 5]);

/// Four of five extras pay once they are tuned.
fn options(extras: &Extras, at: &Optimum) -> f64 {
    let cost = |(i, extra): (usize, &Option<[f64; 2]>)| match (i, extra) {
        (2, None) => 0.0,
        (_, None) => 0.2,
        (_, Some(xs)) => 8.0 * miss(xs, &at[2 * i..]) + if i == 2 { 0.2 } else { 0.0 },
    };
    extras.0.iter().enumerate().map(cost).sum()
}

#[derive(Genome, Clone)]
struct Line(#[mies(range = -1.0..=1.0, len = 1..=5)] Vec<Station>);

#[derive(Genome, Clone)]
enum Station {
    Idle,
    Press(f64),
    Mill(f64, f64),
}

/// A mill, a press and a mill, where an idle station is a cheap stand-in for any.
fn stations(line: &Line, at: &Optimum) -> f64 {
    let cost = |(i, station): (usize, &Station)| match (i % 2, station) {
        (0, Station::Mill(x, y)) => 6.0 * miss(&[*x, *y], &at[2 * i..]),
        (1, Station::Press(x)) => 6.0 * miss(&[*x], &at[2 * i..]),
        (_, Station::Idle) => 0.2,
        _ => 0.5,
    };
    line.0.iter().enumerate().map(cost).sum::<f64>() + 0.3 * line.0.len().abs_diff(3) as f64
}

#[derive(Genome, Clone)]
struct Spectrum(#[mies(range = -1.0..=1.0, len = 0..=6)] Vec<(f64, f64)>);

/// Fits three peaks by their places and heights, at a price for each.
fn peaks(spectrum: &Spectrum, at: &Optimum) -> f64 {
    let truth = [-0.6, 0.0, 0.6].map(|place| place + 0.15 * at[(3.0 * place + 2.0) as usize]);
    let height = |peaks: &[(f64, f64)], x: f64| {
        peaks
            .iter()
            .map(|(place, height)| height * (-((x - place) / 0.15).powi(2)).exp())
            .sum::<f64>()
    };
    let truth = [(truth[0], 0.8), (truth[1], -0.5), (truth[2], 0.6)];
    let residual = |k| {
        (height(&spectrum.0, f64::from(k) / 20.0) - height(&truth, f64::from(k) / 20.0)).powi(2)
    };
    (-20..=20).map(residual).sum::<f64>() / 4.0 + 0.05 * (spectrum.0.len() as f64 - 3.0)
}

/// Prints the median error after each budget. For tuning it takes other instances, and no peer.
pub fn table(is_tuning: bool) {
    println!("\n### Shapes: median error, and runs that found the best shape (evaluations)\n");
    println!(
        "| | `Auto`, 200 | TPE, 200 | `Auto`, 1,000 | TPE, 1,000 | `Auto`, 5,000 |\n|---|{}",
        "--:|".repeat(5)
    );
    let (seeds, n_peer_runs) = if is_tuning { (101..=140, 0) } else { (1..=15, 5) };
    macro_rules! rows {
        ($($problem:ident $second_best:literal)+) => {$(
            let ours: Vec<_> = seeds.clone().map(|seed| auto($problem, seed)).collect();
            let theirs: Vec<_> = seeds.clone().take(n_peer_runs).map(|seed| tpe($problem, seed)).collect();
            let [a, b, c] = BUDGETS.map(|budget| cell(&ours, budget, $second_best));
            let [tpe_a, tpe_b, _] = BUDGETS.map(|budget| cell(&theirs, budget, $second_best));
            println!("| {} | {a} | {tpe_a} | {b} | {tpe_b} | {c} |", stringify!($problem));
        )+};
    }
    // With each, the least value of any other shape.
    rows!(variants 0.6 length 0.2 options 0.2 stations 0.2 peaks 0.05);
}

fn cell(runs: &[Vec<f64>], budget: usize, second_best: f64) -> String {
    if runs.first().is_none_or(|run| run.len() < budget) {
        return String::new();
    }
    let errors = runs.iter().map(|run| run[..budget].iter().copied().fold(f64::INFINITY, f64::min));
    let n_right = errors.clone().filter(|&error| error < second_best - 1e-9).count();
    let error = median(errors);
    format!(
        "{} ({n_right}/{})",
        if error < 1e-8 { "0".into() } else { format!("{error:.1e}") },
        runs.len()
    )
}

fn optimum(seed: u64) -> Optimum {
    let mut rng = Stream::new(seed + 1_000);
    [(); 16].map(|()| 1.6 * rng.uniform() - 0.8)
}

/// The value of each evaluation of a run.
fn auto<G: Genome + Send>(problem: fn(&G, &Optimum) -> f64, seed: u64) -> Vec<f64> {
    let (optimizer, at) =
        (Optimizer::new(G::space()).seed(seed).stop(stop::evals(BUDGETS[2])), optimum(seed));
    let found = optimizer.minimize(|individual| problem(individual, &at)).expect("a valid set-up");
    found.evaluations().map(|evaluation| evaluation.value()).collect()
}

/// The same for TPE, which is told the conditions.
fn tpe<G: Genome>(problem: fn(&G, &Optimum) -> f64, seed: u64) -> Vec<f64> {
    let (space, at, mut peer) = (G::space(), optimum(seed), Peer::start("optuna_tpe.py"));
    let components = space.layout().components();
    let words: Vec<_> = components.clone().map(|(field, k)| parameter(field, k)).collect();
    peer.ask(&format!("start {seed} 1 {}", words.join(" ")));
    let trial = |_| {
        let raw = |(word, (field, _)): (&str, (&Field, _))| match word
            .parse::<f64>()
            .expect("a number")
        {
            x if field.class() == Class::Real => Raw::from_real(x),
            x => Raw(x as u64),
        };
        let values: Vec<_> =
            peer.ask("ask").split_whitespace().zip(components.clone()).map(raw).collect();
        let individual = space.decode(&values).expect("values for all components");
        space.check(&individual).expect("a trial in the space");
        let value = problem(&individual, &at);
        peer.ask(&format!("tell {value}"));
        value
    };
    (0..PEER_BUDGET).map(trial).collect()
}

fn parameter(field: &Field, k: usize) -> String {
    let kind = match field.class() {
        Class::Real => "real",
        Class::Int | Class::Len => "int",
        _ => "cat",
    };
    let [low, high] =
        [field.domain(k).lower(), field.domain(k).upper()].map(|end| field.scalar.number(end));
    let guard = field.guard.as_ref().map(|guard| {
        let (first, last) = match &guard.test {
            Test::Among(tags, _) => (tags[0].0, tags[0].0),
            Test::Element(index) => (*index as u64 + 1, u64::MAX),
            Test::Elements => (k as u64 + 1, u64::MAX),
        };
        format!(":{}:{first}:{last}", guard.parent)
    });
    format!("{kind}:{low}:{high}{}", guard.unwrap_or_default())
}
