//! `Strategy::Bayesian`, on few components, since a debug build fits slowly.

use mies::prelude::*;

use crate::file::Scratch;
use crate::state::n_strategies;
use crate::support::*;

fn on<G: Clone + Send + 'static>(space: Space<G>, evals: usize) -> Optimizer<'static, G> {
    Optimizer::new(space).strategy(Strategy::Bayesian).seed(1).stop(stop::evals(evals))
}

fn valley(x: &[f64]) -> f64 {
    (x[0] - 1.0).powi(2) + libm::cosh(x[1] - x[0]) - 1.0
}

#[test]
fn it_starts_well_and_goes_on_converging() {
    let found = on(cube(2), 60).minimize(|x| valley(x)).unwrap();
    let after = |n| found.evaluations().take(n).map(|e| e.value()).fold(f64::MAX, f64::min);
    assert!(after(20) < 0.1 && after(60) < 1e-8, "{} {}", after(20), after(60));
}

#[test]
fn batches_have_lambda_points_and_keep_to_constraints() {
    let optimizer = on(cube(2), 36).lambda(4).feasible(|x| x[1] < 4.0);
    let found = optimizer.minimize(|x| constrained(sphere(x), [x[0]])).unwrap();
    assert_eq!(found.n_generations(), 9);
    assert!(found.evaluations().all(|e| e.individual()[1] < 4.0));
    assert!((1.0..1.05).contains(&found.best().unwrap().value()));
    // Each point is chosen given the others, so they are no copies of one optimum.
    let second = &history(&found)[4..8];
    let gap = |i: usize, k: usize| (second[i][0] - second[k][0]).hypot(second[i][1] - second[k][1]);
    assert!((0..4).all(|i| (0..i).all(|k| gap(i, k) > 0.01)), "{second:?}");
}

#[test]
fn it_searches_levels_and_parts_that_may_be_absent() {
    #[derive(Genome, Clone)]
    struct Coat(Alloy, #[mies(range = 0..=40)] Option<u8>);

    let loss = |Coat(alloy, layers): &Coat| match (alloy, layers) {
        (Alloy::Iron, _) => f64::NAN,
        (_, None) => 3.0,
        (_, Some(n)) => (f64::from(*n) / 10.0 - 2.7).abs() + f64::from(*alloy != Alloy::Steel),
    };
    assert!(on(Coat::space(), 22).minimize(loss).unwrap().best().unwrap().value() < 0.15);
}

#[test]
fn several_objectives_get_a_front() {
    let two = |x: &Vec<f64>| [x[0].powi(2), (x[0] - 1.0).powi(2)];
    let found = on(cube(1), 14).minimize(two).unwrap();
    // A tenth of the range is on the front.
    let is_best =
        |member: &mies::Evaluation<Vec<f64>>| (0.0..=1.0).contains(&member.individual()[0]);
    assert!(found.population().filter(is_best).count() >= 5);
}

#[test]
fn it_resumes_exactly_before_and_after_it_hands_over() {
    let bumpy = |x: &Vec<f64>| sphere(x) + libm::sin(5.0 * x[0]);
    let file = Scratch::new();
    let piece = |n| on(cube(1), n).lambda(2).checkpoint(file.path()).minimize(bumpy).unwrap();
    let pieces = [7, 15, 24].map(piece);
    assert_eq!(n_strategies(&file), 1);
    assert_eq!(history(&pieces[2]), history(&on(cube(1), 24).lambda(2).minimize(bumpy).unwrap()));
}

#[test]
fn a_stored_run_goes_on() {
    let file = Scratch::holding(include_bytes!("../data/strategy-v2-bayesian.mies"));
    let saved = Found::from_checkpoint(&cube(1), file.path()).unwrap();
    let found = on(cube(1), 20).checkpoint(file.path()).minimize(|x| sphere(x)).unwrap();
    assert_eq!((n_strategies(&file), found.n_evals()), (1, 20));
    assert_eq!(history(&found)[..14], history(&saved));
}
