//! A start that the user gives, and the size of the first steps.

use mies::ErrorKind;
use mies::prelude::*;

use crate::file::Scratch;
use crate::support::*;

fn from(
    space: Space<Vec<f64>>,
    start: Vec<f64>,
    evals: usize,
    f: impl Fn(&Vec<f64>) -> f64,
) -> f64 {
    median(|seed| {
        let optimizer = Optimizer::new(space.clone()).start_from([start.clone()]).seed(seed);
        let optimizer = optimizer.stop(stop::evals(evals).or(stop::target(1e-9)));
        optimizer.minimize(&f).unwrap().best().unwrap().value()
    })
}

#[test]
fn a_start_in_a_narrow_well_goes_to_its_bottom() {
    for (radius, outside) in [(1e-2, 1.0), (1e-5, 1.0), (1e-3, f64::MAX), (1e-3, f64::NAN)] {
        let well = |x: &Vec<f64>| {
            Some(sphere(x) / (radius * radius)).filter(|&y| y < 1.0).unwrap_or(outside)
        };
        let best = from(cube(4), vec![1.0 + radius / 3.0; 4], 500, well);
        assert!(best <= 1e-9, "{radius}, {outside}: {best}");
    }
}

#[test]
fn a_start_among_ripples_keeps_its_basin() {
    let ripples = |x: &Vec<f64>| x.iter().map(|x| x * x + 1.0 - (80.0 * x).cos()).sum();
    assert!(from(cube(6), vec![0.01; 6], 600, ripples) <= 1e-9);
}

#[test]
fn vast_bounds_do_not_hide_the_scale_of_the_start() {
    for (bound, start) in [(1e7, 3.0), (1e15, 0.0), (1e100, -40.0), (f64::MAX, 3.0)] {
        let space = Space::reals(&[-bound; 3], &[bound; 3]).unwrap();
        let best = from(space, vec![start; 3], 500, |x| sphere(x));
        assert!(best <= 1e-9, "{bound}: {best}");
    }
}

#[test]
fn the_step_size_is_a_share_of_each_range_or_else_absolute() {
    #[derive(Genome, Clone)]
    struct Knobs {
        #[mies(range = -100.0..=100.0)]
        bounded: f64,
        #[mies(range = 1e-5..=1e5, log)]
        rate: f64,
        #[mies(range = 0..=9_999)]
        count: u32,
        free: f64,
    }
    let way = |k: &Knobs| [k.bounded, k.rate.log10(), f64::from(k.count) - 5e3, k.free - 700.0];
    let start = Knobs { bounded: 0.0, rate: 1.0, count: 5_000, free: 700.0 };
    let optimizer = Optimizer::new(Knobs::space()).strategy(Strategy::Cma).start_from([start]);
    let optimizer = optimizer.step_size(0.01).mu(1).lambda(2_000).stop(stop::generations(2));
    let found = optimizer.minimize(|k| way(k).iter().map(|x| x * x).sum::<f64>()).unwrap();
    for (i, expected) in [2.0, 0.1, 100.0, 0.01].into_iter().enumerate() {
        let squares: f64 = found.evaluations().map(|e| way(e.individual())[i].powi(2)).sum();
        let ratio = (squares / 2_000.0).sqrt() / expected;
        assert!((0.9..1.1).contains(&ratio), "component {i}: {ratio}");
    }
}

#[test]
fn a_step_size_that_cannot_be_kept_is_refused() {
    let run = |share| Optimizer::new(cube(2)).step_size(share).stop(stop::evals(30));
    let one = |optimizer: Optimizer<'_, Vec<f64>>| optimizer.minimize(|x| sphere(x));
    let refusals = [
        one(run(0.0)),
        one(run(f64::NAN)),
        one(run(0.1).strategy(Strategy::Differential)),
        one(run(0.1).offspring(pipeline!(random >> gauss(sdev = 0.1)))),
        run(0.1).minimize(|x| [x[0], x[1]]),
    ];
    for error in refusals.map(Result::unwrap_err) {
        assert!(error.kind() == ErrorKind::Setup && error.to_string().contains("`step_size`"));
    }
    let file = Scratch::new();
    one(run(0.1).checkpoint(file.path())).unwrap();
    let error = one(run(0.2).checkpoint(file.path())).unwrap_err();
    assert!(error.to_string().contains("`step_size` was 0.1"), "{error}");
}
