use mies::prelude::*;

use crate::support::*;

#[test]
fn the_best_keeps_the_constraints() -> mies::Result<()> {
    for optimizer in [run(2_000), bred(2_000)] {
        let found = optimizer.minimize(|p| constrained(cost(p), [2.0 - p.xs[0], -1.0]))?;
        let best = found.best().unwrap();
        assert!(best.individual().xs[0] >= 2.0 && best.value() < 1.1, "{best:?}");
        assert_eq!(best.constraints(), [2.0 - best.individual().xs[0], -1.0]);
        assert!(found.evaluations().any(|e| e.value() < best.value()));
    }
    Ok(())
}

#[test]
fn less_violation_leads_into_a_tiny_feasible_region() -> mies::Result<()> {
    let tiny = |p: &Part| constrained(cost(p), p.xs.map(|x| (x + 3.0).abs() - 0.02));
    for optimizer in [run(2_000), bred(2_000)] {
        assert!(optimizer.minimize(tiny)?.best().is_some());
    }
    Ok(())
}

#[test]
fn with_nothing_feasible_there_is_no_best_and_no_front() -> mies::Result<()> {
    let found = run(100).minimize(|p| constrained(two_costs(p), [0.5, -9.0, 0.25]))?;
    assert!(found.best().is_none() && found.front().next().is_none());
    assert!(found.evaluations().all(|e| e.violation() == 0.75 && e.error().is_none()));
    assert_eq!(found.hypervolume(&[99.0, 99.0])?, 0.0);
    Ok(())
}

#[test]
fn a_nan_constraint_is_a_failure() -> mies::Result<()> {
    let found = run(1).minimize(|_| constrained(1.0, f64::NAN))?;
    assert_eq!(found.evaluations().next().unwrap().error(), Some("a constraint is NaN"));
    Ok(())
}

#[test]
fn cheap_constraints_reach_every_candidate_and_cost_no_budget() -> mies::Result<()> {
    for optimizer in [run(500), bred(500), run(500).latin_hypercube()] {
        let found = optimizer
            .start_from([Part { xs: [3.0, -3.0], ..IDEAL }, Part { holes: -5, ..IDEAL }])
            .repair(|p| p.xs.sort_by(f64::total_cmp))
            .feasible(|p| p.holes >= 0)
            .feasible(|p| p.xs[1] - p.xs[0] > 0.5)
            .minimize(cost)?;
        let individuals: Vec<_> = found.evaluations().map(|e| e.individual()).collect();
        assert_eq!((individuals.len(), individuals[0].xs), (500, [-3.0, 3.0]));
        assert!(individuals.iter().all(|p| p.holes >= 0 && p.xs[1] - p.xs[0] > 0.5));
    }
    Ok(())
}

#[test]
fn a_rare_feasible_region_is_found() -> mies::Result<()> {
    let found = run(40).mu(5).feasible(|p| p.xs[0] > 3.99).minimize(cost)?;
    assert_eq!(found.n_evals(), 40);
    Ok(())
}

#[test]
fn hopeless_cheap_constraints_are_errors() {
    refused(run(10).feasible(|_| false).minimize(cost), &["`feasible` refuses every"]);
    refused(run(10).repair(|p| p.holes = 11).minimize(cost), &["`repair`", "`holes` is 11"]);
}

#[test]
fn a_region_that_no_random_draw_hits_is_searched_from_a_known_point() -> mies::Result<()> {
    use Strategy::{Auto, Cma, Differential, Genetic, SelfAdaptive};
    // The ball is 5e-12 of the cube, and the least sum in it is 2 - 0.002.
    let in_ball = |x: &Vec<f64>| x.iter().map(|x| (x - 0.5) * (x - 0.5)).sum::<f64>() <= 1e-6;
    for strategy in [Auto, Cma, Differential, Genetic, SelfAdaptive] {
        let found = Optimizer::new(Space::reals(&[0.0; 4], &[1.0; 4])?)
            .strategy(strategy)
            .feasible(in_ball)
            .start_from([vec![0.5; 4]])
            .stop(stop::evals(400))
            .minimize(|x| x.iter().sum::<f64>())?;
        assert_eq!(found.reason(), Some(StopReason::Evals), "{strategy:?}");
        assert!(found.best().unwrap().value() < 2.0 - 0.001, "{strategy:?}: {found:?}");
    }
    Ok(())
}

#[test]
fn a_neighbour_of_a_known_point_keeps_its_strategy_components() -> mies::Result<()> {
    let space =
        Space::builder().real("x", 0.0..=1.0).real("sigma", 0.0..=1.0).strategy().build()?;
    let start = space.record().real("x", 0.5).real("sigma", 0.25).build()?;
    let found = Optimizer::new(space)
        .offspring(pipeline!(best >> null))
        .start_from([start])
        .feasible(|record| (record.real("x") - 0.5).abs() < 1e-6)
        .stop(stop::evals(10))
        .minimize(|record| record.real("x"))?;
    let sigmas: Vec<_> = found.evaluations().map(|each| each.individual().real("sigma")).collect();
    assert_eq!(sigmas, [0.25; 10]);
    Ok(())
}
