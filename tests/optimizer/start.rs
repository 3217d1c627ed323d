use mies::prelude::*;

use crate::support::*;

#[test]
fn a_latin_hypercube_has_one_point_in_each_slice() -> mies::Result<()> {
    let found = bred(42).mu(42).latin_hypercube().minimize(cost)?;
    let count =
        |test: &dyn Fn(&Part) -> bool| found.evaluations().filter(|e| test(e.individual())).count();
    for slice in 0..42 {
        for k in 0..2 {
            assert_eq!(count(&|p| ((p.xs[k] + 4.0) / 8.0 * 42.0) as i32 == slice), 1);
        }
        assert_eq!(count(&|p| p.holes == slice / 2 - 10), 2);
    }
    assert_eq!((count(&|p| p.polished), count(&|p| p.metal == Metal::Lead)), (21, 14));
    Ok(())
}

#[test]
fn known_individuals_come_first_and_the_users_function_fills_up() -> mies::Result<()> {
    let found = bred(8)
        .start_from([IDEAL, IDEAL])
        .start_with(|rng| Part { xs: [rng.uniform(), -4.0], ..IDEAL })
        .minimize(cost)?;
    assert_eq!((found.best().unwrap().id(), found.n_generations()), (0, 1));
    assert!(found.evaluations().skip(1).all(|e| e.individual().xs[1] == -4.0));
    Ok(())
}

#[derive(Genome, Clone, Debug)]
struct Free {
    x: f64,
    n: i64,
}

#[test]
fn unbounded_components_need_a_start_and_are_then_searched() -> mies::Result<()> {
    let free = || Optimizer::new(Free::space()).stop(stop::evals(2_000));
    let cost = |f: &Free| (f.x - 30.0).abs() + (f.n as f64 + 12.0).abs();
    refused(free().start(), &["`x` is unbounded", "`range`", "start_with"]);
    let origin = Free { x: 0.0, n: 0 };
    for optimizer in [
        free().start_from([origin.clone()]),
        free().evaluated([(origin.clone(), cost(&origin))]),
        free().start_with(|rng| Free { x: rng.normal(), n: 0 }),
        free().start_from([origin.clone()]).comma(1),
    ] {
        let found = optimizer.minimize(cost)?;
        assert!(found.best().unwrap().value() < 0.1, "{found:?}");
    }
    Ok(())
}

#[test]
fn earlier_results_cost_nothing_and_steer_the_search() -> mies::Result<()> {
    let earlier = bred(500).minimize(cost)?;
    let runs = || earlier.evaluations().map(|e| (e.individual().clone(), vec![e.value()]));
    let mut calls = 0;
    let found = bred(12).evaluated(runs()).evaluated([(IDEAL, f64::NAN)]).minimize(|p| {
        calls += 1;
        cost(p)
    })?;
    assert_eq!((calls, found.n_evals(), found.n_failures()), (12, 12, 0));
    assert_eq!(found.evaluations().filter(|e| e.is_imported()).count(), 501);
    assert!(found.best().unwrap().value() <= earlier.best().unwrap().value());
    let mut new = found.evaluations().filter(|e| !e.is_imported());
    assert!(new.all(|e| e.individual().xs.iter().all(|x| (x - 1.0).abs() < 2.0)));

    let idle = run(0).evaluated(runs()).minimize(cost)?;
    assert_eq!(idle.best().unwrap().individual(), earlier.best().unwrap().individual());
    Ok(())
}

#[test]
fn an_earlier_result_that_is_not_feasible_is_never_the_best() -> mies::Result<()> {
    let found = run(20).evaluated([(IDEAL, 0.0)]).feasible(|p| !p.polished).minimize(cost)?;
    assert!(!found.best().unwrap().is_imported());
    Ok(())
}

#[test]
fn a_start_outside_the_space_is_refused() {
    let outside = || Part { holes: 99, ..IDEAL };
    refused(run(9).start_from([IDEAL, outside()]).start(), &["1 of `start_from`", "`holes` is 99"]);
    refused(run(9).evaluated([(outside(), 1.0)]).start(), &["0 of `evaluated`", "`holes` is 99"]);
    refused(run(9).start_with(|_| outside()).minimize(cost), &["`start_with`", "`holes` is 99"]);
}

#[test]
fn an_evaluation_is_imported_with_its_constraints_or_its_message() -> mies::Result<()> {
    let fragile = |p: &Part| match p.metal {
        Metal::Tin => Err("too soft"),
        _ => Ok(constrained(two_costs(p), p.xs[0])),
    };
    let old = run(60).minimize(fragile)?;
    let runs = old.evaluations().map(|e| (e.individual().clone(), e));
    let new = run(0).evaluated(runs).minimize(fragile)?;
    let result =
        |e: mies::Evaluation<Part>| format!("{:?}", (e.values(), e.constraints(), e.error()));
    assert!(new.evaluations().map(result).eq(old.evaluations().map(result)));
    assert!(new.evaluations().any(|e| e.error() == Some("too soft")));
    Ok(())
}
