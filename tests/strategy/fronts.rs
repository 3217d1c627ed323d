//! Several objectives, against fronts that are known in closed form.

use mies::prelude::*;
use mies::{ErrorKind, Evaluation};

fn unit_cube(n: usize) -> Optimizer<'static, Vec<f64>> {
    Optimizer::new(Space::reals(&vec![0.0; n], &vec![1.0; n]).unwrap()).seed(1)
}

fn distance(x: &[f64]) -> f64 {
    1.0 + x.iter().map(|x| (x - 0.3).powi(2)).sum::<f64>()
}

#[test]
fn two_objectives_get_an_even_front_from_end_to_end() {
    let line = |x: &Vec<f64>| [x[0], distance(&x[1..]) - x[0]];
    let found = unit_cube(5).mu(21).stop(stop::evals(4_000)).minimize(line).unwrap();
    let mut firsts: Vec<f64> = found.population().map(|member| member.value()).collect();
    firsts.sort_by(f64::total_cmp);
    assert_eq!(firsts.len(), 21);
    assert!(firsts[0] < 1e-3 && firsts[20] > 0.999);
    // Each gap is between half and twice that of an even spread.
    assert!(
        firsts.windows(2).all(|pair| (0.025..0.1).contains(&(pair[1] - pair[0]))),
        "{firsts:?}"
    );
    assert!(found.population().all(|member| member.values().iter().sum::<f64>() < 1.01));
}

#[test]
fn five_objectives_still_converge() {
    let simplex = |x: &Vec<f64>| {
        let total: f64 = x[..5].iter().map(|x| x + 0.01).sum();
        x[..5].iter().map(|share| (share + 0.01) / total * distance(&x[5..])).collect::<Vec<_>>()
    };
    let found = unit_cube(9).mu(30).stop(stop::evals(4_000)).minimize(simplex).unwrap();
    let excess: f64 =
        found.population().map(|member| member.values().iter().sum::<f64>() - 1.0).sum();
    // A random point is 0.49 beyond the front.
    assert!(excess / 30.0 < 0.03, "{excess}");
}

#[test]
fn the_units_of_the_objectives_do_not_matter() {
    let population = |unit: f64| {
        let objective = |x: &Vec<f64>| [x[0] * unit, distance(&x[1..]) - x[0].sqrt()];
        let found = unit_cube(3).mu(12).stop(stop::evals(600)).minimize(objective).unwrap();
        found.population().map(|member| member.id()).collect::<Vec<_>>()
    };
    assert_eq!(population(1.0), population(2f64.powi(40)));
}

#[test]
fn constraints_and_failures_cut_the_front() {
    let found = unit_cube(3).mu(20).stop(stop::evals(2_000)).minimize(|x: &Vec<f64>| {
        let values = [x[0], distance(&x[1..]) - x[0]];
        if x[0] < 0.2 { Err("too thin") } else { Ok(constrained(values, [x[0] - 0.6])) }
    });
    let firsts: Vec<f64> = found.unwrap().population().map(|member| member.value()).collect();
    assert!(firsts.iter().all(|first| (0.2..=0.6).contains(first)));
    assert!(firsts.iter().any(|&first| first < 0.21) && firsts.iter().any(|&first| first > 0.59));
}

#[test]
fn a_strategy_for_one_objective_refuses_two() {
    for strategy in [Strategy::Cma, Strategy::Differential] {
        let run = unit_cube(2).strategy(strategy).stop(stop::evals(100));
        let error = run.minimize(|x: &Vec<f64>| [x[0], x[1]]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Setup);
        assert!(error.to_string().contains("one objective, not 2"), "{error}");
    }
}

#[test]
fn a_penalty_in_one_objective_does_not_fill_the_population() {
    for (penalty, width) in [(1e10, 2), (f64::INFINITY, 2), (30.0, 2), (1e10, 3), (f64::MAX, 3)] {
        // The front is flat, with the sum 1; the penalty lies where the first objective is best.
        let objective = |x: &Vec<f64>| {
            let mut values = x[..width - 1].to_vec();
            let last = distance(&x[2..]) - values.iter().sum::<f64>();
            values.push(if x[0] < 0.05 { penalty } else { last });
            values
        };
        let found = unit_cube(5).mu(30).stop(stop::evals(2_000)).minimize(objective).unwrap();
        let is_near = |member: &Evaluation<_>| member.values().iter().sum::<f64>() < 1.05;
        let n_near = found.population().filter(is_near).count();
        assert!(n_near >= 27, "{penalty} in one of {width}: {n_near}");
    }
}
