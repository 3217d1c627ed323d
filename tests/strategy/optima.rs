//! Each test needs one of the abilities that the strategies are built from.

use std::collections::VecDeque;

use mies::prelude::*;

use crate::support::*;

/// The median best value of the default strategy, which stops early at `target`.
fn reach<G: Genome + Clone + Send + 'static>(
    space: &Space<G>,
    evals: usize,
    target: f64,
    f: impl Fn(&G) -> f64,
) -> f64 {
    median(|seed| {
        let optimizer = Optimizer::new(space.clone()).seed(seed);
        let found = optimizer.stop(stop::evals(evals).or(stop::target(target))).minimize(&f);
        found.unwrap().best().unwrap().value()
    })
}

#[test]
fn every_strategy_solves_a_problem_with_every_scale() {
    for strategy in NAMED {
        let best = median(|seed| {
            let optimizer = Optimizer::new(Part::space()).strategy(strategy).seed(seed);
            let found = optimizer.stop(stop::evals(8_000).or(stop::target(1e-3))).minimize(cost);
            found.unwrap().best().unwrap().value()
        });
        assert!(best <= 1e-3, "{strategy:?}: {best}");
    }
}

#[test]
fn a_narrow_slanted_valley_is_followed() {
    let valley =
        |x: &Vec<f64>| sphere(x) + 1e6 * x.windows(2).map(|w| (w[0] - w[1]).powi(2)).sum::<f64>();
    assert!(reach(&cube(6), 3_000, 1e-9, valley) <= 1e-9);
}

#[test]
fn reals_follow_the_integers_that_they_are_tied_to() {
    #[derive(Genome, Clone)]
    struct Tied {
        #[mies(range = -5.0..=5.0)]
        reals: [f64; 3],
        #[mies(range = 0..=40)]
        counts: [u8; 3],
    }
    let tied = |t: &Tied| {
        let pairs = t.reals.iter().zip(t.counts.map(f64::from));
        pairs.map(|(x, n)| 1e3 * (x - n / 10.0).powi(2) + (n - 33.0).powi(2)).sum()
    };
    assert!(reach(&Tied::space(), 2_000, 1e-8, tied) <= 1e-8);
}

#[test]
fn an_optimum_in_a_corner_is_reached() {
    let slope = |x: &Vec<f64>| x.iter().zip(1..).map(|(x, k)| f64::from(k * k) * (5.0 - x)).sum();
    assert!(reach(&cube(6), 2_000, 1e-8, slope) <= 1e-8);
}

#[test]
fn restarts_get_past_local_optima() {
    let ripple = |x: f64| x * x + 10.0 - 10.0 * (std::f64::consts::TAU * x).cos();
    let rastrigin = |x: &Vec<f64>| x.iter().map(|x| ripple(x - 1.3)).sum();
    assert!(reach(&cube(4), 15_000, 1e-6, rastrigin) <= 1e-6);
}

#[test]
fn a_thousand_components_make_steady_progress() {
    let found = Optimizer::new(cube(1000))
        .seed(1)
        .stop(stop::evals(3_000))
        .minimize(|x: &Vec<f64>| sphere(x))
        .unwrap();
    // A random point is at 9,333, and the best of 3,000 at about 8,200.
    assert!(found.best().unwrap().value() < 3_000.0, "{}", found.best().unwrap().value());
}

#[test]
fn constraints_lead_to_a_small_feasible_region_and_along_its_edge() {
    for strategy in NAMED {
        let best = median(|seed| {
            let optimizer = Optimizer::new(cube(3)).strategy(strategy).seed(seed);
            let ball = |x: &Vec<f64>| constrained(x[0], [sphere(x) - 0.04]);
            let found = optimizer.stop(stop::evals(6_000).or(stop::target(0.801))).minimize(ball);
            found.unwrap().best().unwrap().value()
        });
        assert!((0.8..=0.801).contains(&best), "{strategy:?}: {best}");
    }
}

#[test]
fn cheap_constraints_and_repairs_steer_the_search() {
    for strategy in NAMED {
        let start = || Optimizer::new(cube(3)).strategy(strategy).seed(1).stop(stop::evals(3_000));
        let refused = start().feasible(|x: &Vec<f64>| x[0] > 2.0 && x[1] < 0.0);
        let repaired =
            start().repair(|x: &mut Vec<f64>| (x[0], x[1]) = (x[0].max(2.0), x[1].min(0.0)));
        for optimizer in [refused, repaired] {
            let best =
                optimizer.minimize(|x: &Vec<f64>| sphere(x)).unwrap().best().unwrap().value();
            assert!((2.0..2.05).contains(&best), "{strategy:?}: {best}");
        }
    }
}

#[test]
fn failures_all_around_the_optimum_do_not_stop_progress() {
    let flaky = |x: &Vec<f64>| {
        if x[0].to_bits().is_multiple_of(3) || x[1] > 1.5 { f64::NAN } else { sphere(x) }
    };
    assert!(reach(&cube(4), 3_000, 1e-8, flaky) <= 1e-8);
}

#[test]
fn noise_is_averaged_out() {
    let error = median(|seed| {
        let mut rng = Stream::new(seed);
        let optimizer = Optimizer::new(cube(4)).noisy().seed(seed).stop(stop::evals(5_000));
        let found = optimizer.minimize(|x: &Vec<f64>| sphere(x) + rng.normal()).unwrap();
        sphere(found.best().unwrap().individual())
    });
    assert!(error < 0.15, "{error}");
}

#[test]
fn a_good_start_is_refined_though_its_basin_is_too_small_to_find() {
    let well = |x: &Vec<f64>| if sphere(x) < 4.0 { sphere(x) } else { 10.0 + (x[0] + 4.0).abs() };
    let start = vec![1.2; 8];
    let optimizer = || Optimizer::new(cube(8)).seed(1).stop(stop::evals(1_500));
    for optimizer in [
        optimizer().start_from([start.clone()]),
        optimizer().evaluated([(start.clone(), vec![well(&start)])]),
    ] {
        let best = optimizer.minimize(well).unwrap().best().unwrap().value();
        assert!(best < 1e-6, "{best}");
    }
}

#[test]
fn an_equality_with_a_tolerance_is_followed_to_its_optimum() {
    // The least sum on a sphere of radius 2 in four dimensions is -4, at all -1.
    let on_sphere = |x: &Vec<f64>| {
        let miss = x.iter().map(|x| x * x).sum::<f64>() - 4.0;
        constrained(x.iter().sum::<f64>(), [miss.abs() - 1e-6])
    };
    for strategy in [Strategy::Auto, Strategy::Cma] {
        let best = median(|seed| {
            let optimizer = Optimizer::new(cube(4)).strategy(strategy).seed(seed);
            let found = optimizer.stop(stop::evals(12_000).or(stop::target(-3.9999)));
            found.minimize(on_sphere).unwrap().best().unwrap().value()
        });
        assert!((-4.000_001..=-3.9999).contains(&best), "{strategy:?}: {best}");
    }
}

#[test]
fn ripples_that_add_up_are_crossed_along_each_axis() {
    let ripple = |x: f64| x * x + 10.0 - 10.0 * (std::f64::consts::TAU * x).cos();
    let rastrigin =
        |x: &Vec<f64>| x.iter().zip(0..).map(|(x, k)| ripple(x - 0.4 * f64::from(k))).sum();
    assert!(reach(&cube(8), 4_000, 1e-6, rastrigin) <= 1e-6);
}

#[test]
fn many_workers_in_steady_state_still_converge() {
    for (strategy, evals) in [(Strategy::Auto, 2_000), (Strategy::Cma, 12_000)] {
        let optimizer = Optimizer::new(cube(5)).strategy(strategy).steady_state().lambda(128);
        let mut study = optimizer.stop(stop::evals(evals).or(stop::target(1e-6))).start().unwrap();
        let mut running = VecDeque::new();
        while !study.is_over() {
            let n_idle = 128 - running.len();
            running.extend(std::iter::from_fn(|| study.ask()).take(n_idle));
            let trial = running.pop_front().unwrap();
            study.tell(trial.id(), sphere(trial.individual())).unwrap();
        }
        let best = study.found().best().unwrap().value();
        assert!(best <= 1e-6, "{strategy:?}: {best}");
    }
}
