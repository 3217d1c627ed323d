//! `lexicase`, `sharing` and `novelty` in an optimiser's pipelines.

use mies::prelude::*;

fn line() -> Optimizer<'static, Vec<f64>> {
    let space = Space::reals(&[-2.0], &[2.0]).unwrap();
    Optimizer::new(space).mu(20).lambda(20).seed(1).stop(stop::evals(1200))
}

fn survivors(found: &Found<Vec<f64>>) -> Vec<f64> {
    let mut all: Vec<_> = found.population().map(|each| each.individual()[0]).collect();
    all.sort_by(f64::total_cmp);
    all
}

#[test]
fn sharing_holds_both_valleys_of_a_cost() {
    let cost = |x: &Vec<f64>| 1.0 + (x[0] + 1.0).powi(2).min(0.2 + (x[0] - 1.0).powi(2));
    let line = || line().offspring(pipeline!(random >> gauss(sdev = 0.02)));
    let in_the_worse = |found| survivors(&found).iter().filter(|&&x| x > 0.0).count();
    assert_eq!(in_the_worse(line().minimize(cost).unwrap()), 0);
    let shared = line().survival(pipeline!(tournament(sharing(radius = 0.2), k = 2)));
    assert!((5..=15).contains(&in_the_worse(shared.minimize(cost).unwrap())));
}

#[test]
fn novelty_spreads_out_whatever_the_cost() {
    let found = line()
        .offspring(pipeline!(tournament(novelty(k = 3), k = 2) >> xounif >> self_adaptive))
        .survival(pipeline!(best(novelty(k = 1))))
        .minimize(|x| x[0].abs());
    let all = survivors(&found.unwrap());
    assert!(all[0] < -1.0 && all[19] > 1.0, "{all:?}");
}

#[test]
fn lexicase_keeps_the_feasible_specialists() {
    let found = line()
        .offspring(pipeline!(lexicase(auto_epsilon = true) >> gauss(sdev = 0.05)))
        .survival(pipeline!(lexicase(epsilon = 0.05)))
        .minimize(|x| constrained([x[0], -x[0]], x[0].abs() - 1.0));
    let all = survivors(&found.unwrap());
    assert!((-1.0..-0.9).contains(&all[0]) && (0.9..=1.0).contains(&all[19]), "{all:?}");
}
