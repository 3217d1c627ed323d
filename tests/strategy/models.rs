//! What the default search learns from models of its results.

use mies::prelude::*;

use crate::support::*;

fn after<Y: mies::Outcome>(evals: usize, strategy: Strategy, f: impl Fn(&Vec<f64>) -> Y) -> f64 {
    median(|seed| {
        let optimizer = Optimizer::new(cube(4)).strategy(strategy).seed(seed);
        optimizer.stop(stop::evals(evals)).minimize(&f).unwrap().best().unwrap().value()
    })
}

fn slanted(x: &[f64]) -> f64 {
    sphere(x) + 1e4 * x.windows(2).map(|w| (w[0] - w[1]).powi(2)).sum::<f64>()
}

#[test]
fn a_quadratic_takes_a_few_times_as_many_evaluations_as_it_has_coefficients() {
    assert!(after(90, Strategy::Auto, |x| slanted(x)) < 1e-8);
    assert!(after(90, Strategy::Cma, |x| slanted(x)) > 1.0, "`Cma` has no models");
}

#[test]
fn a_slope_leads_straight_into_its_corner() {
    assert_eq!(after(30, Strategy::Auto, |x| x[0] - x[1] + 3.0 * x[2] - 0.1 * x[3]), -25.5);
}

#[test]
fn penalties_and_failures_do_not_spoil_the_models() {
    for penalty in [1e9, f64::MAX, f64::INFINITY, f64::NAN] {
        let best =
            after(70, Strategy::Auto, |x| if x[0] + x[1] < 0.0 { penalty } else { sphere(x) });
        assert!(best < 1e-8, "{penalty}: {best}");
    }
}

#[test]
fn constraints_are_modelled_too() {
    // The nearest point to all 1 with a sum of 0 is the origin.
    let below_plane = |x: &Vec<f64>| constrained(sphere(x), [x.iter().sum::<f64>()]);
    let [with, without] = [Strategy::Auto, Strategy::Cma].map(|s| after(200, s, below_plane) - 4.0);
    assert!((-1e-12..without / 100.0).contains(&with), "{with} {without}");
}

#[test]
fn every_scale_and_class_is_modelled() {
    let best = median(|seed| {
        let optimizer = Optimizer::new(Part::space()).seed(seed).stop(stop::evals(150));
        optimizer.minimize(cost).unwrap().best().unwrap().value()
    });
    assert!(best < 1e-3, "{best}");
}
