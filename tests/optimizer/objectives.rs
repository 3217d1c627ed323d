use std::collections::HashSet;

use mies::{ErrorKind, prelude::*};

use crate::support::*;

#[test]
fn the_defaults_solve_a_mixed_problem() -> mies::Result<()> {
    let found = run(2_000).minimize(cost)?;
    assert!(found.best().unwrap().value() < 1e-4, "{found:?}");
    Ok(())
}

#[test]
fn the_defaults_solve_a_space_made_at_run_time() -> mies::Result<()> {
    let space =
        Space::builder().real("x", -5.0..=5.0).int("n", 0..=7).cat("c", ["u", "v"]).build()?;
    let cost = |r: &Record| r.real("x").abs() + r.int("n") as f64 + f64::from(r.cat("c") == "u");
    let found = Optimizer::new(space).stop(stop::evals(1_000)).minimize(cost)?;
    assert!(found.best().unwrap().value() < 1e-2, "{found:?}");
    Ok(())
}

#[test]
fn the_sign_and_the_type_of_the_values_do_not_change_the_search() -> mies::Result<()> {
    let plain = run(300).minimize(cost)?;
    assert_same(&plain, &run(300).minimize(|p| [cost(p)])?);
    assert_same(&plain, &run(300).minimize(|p| Ok::<_, String>(vec![cost(p)]))?);
    assert_same(&plain, &run(300).directions([Min]).optimize(cost)?);
    let negated = run(300).maximize(|p| -cost(p))?;
    for (a, b) in plain.evaluations().zip(negated.evaluations()) {
        assert_eq!((a.individual(), a.value()), (b.individual(), -b.value()));
    }
    Ok(())
}

#[test]
fn directions_can_be_mixed() -> mies::Result<()> {
    let plain = run(400).minimize(two_costs)?;
    let flipped = |p: &Part| [two_costs(p)[0], -two_costs(p)[1]];
    let mixed = run(400).directions([Min, Max]).optimize(flipped)?;
    assert!(plain.front().map(|e| e.id()).eq(mixed.front().map(|e| e.id())));
    assert_eq!(plain.hypervolume(&[5.0, 6.0])?, mixed.hypervolume(&[5.0, -6.0])?);
    assert_eq!(mixed.directions(), [Min, Max]);
    Ok(())
}

#[test]
fn failures_count_keep_their_message_and_never_win() -> mies::Result<()> {
    for optimizer in [run(600), bred(600)] {
        let found = optimizer.minimize(|p| match (p.metal, p.polished) {
            (Metal::Tin, _) => Ok(f64::NAN),
            (Metal::Lead, true) => Err("too soft"),
            // Unlike `panic!`, this prints nothing.
            (Metal::Lead, false) => std::panic::resume_unwind(Box::new("it melted")),
            (Metal::Iron, _) => Ok(cost(p)),
        })?;
        let messages: HashSet<_> = found.evaluations().filter_map(|e| e.error()).collect();
        assert_eq!(messages, ["the objective is NaN", "too soft", "panic: it melted"].into());
        let failed = found.evaluations().filter(|e| e.individual().metal != Metal::Iron);
        assert!(failed.clone().all(|e| e.value().is_nan() && !e.is_feasible()));
        assert_eq!((found.n_evals(), found.n_failures()), (600, failed.count()));
        assert!(found.best().unwrap().value() < 0.1);
    }
    Ok(())
}

#[test]
fn a_formatted_panic_keeps_its_text() -> mies::Result<()> {
    let found = run(1).minimize(|p| -> f64 { panic!("{} holes", p.holes) })?;
    let only = found.evaluations().next().unwrap();
    assert_eq!(only.error().unwrap(), format!("panic: {} holes", only.individual().holes));
    assert!(found.best().is_none() && found.front().next().is_none());
    Ok(())
}

#[test]
fn a_run_whose_first_evaluations_all_fail_ends_with_the_first_message() {
    for (optimizer, limit) in [(run(500), 30), (run(500).max_initial_failures(3), 3)] {
        let mut calls = 0;
        let result = optimizer.minimize(|_| {
            calls += 1;
            Err::<f64, _>(format!("fault {calls}."))
        });
        assert_eq!(refused(result, &["fault 1.", "all failed"]).kind(), ErrorKind::Objective);
        assert_eq!(calls, limit);
    }
}

#[test]
fn one_early_success_lets_any_number_of_failures_pass() -> mies::Result<()> {
    for optimizer in [run(200), bred(200)] {
        let found = optimizer.minimize_with(|_, t| if t.id() == 29 { 1.0 } else { f64::NAN })?;
        assert_eq!((found.n_failures(), found.best().unwrap().id()), (199, 29));
    }
    Ok(())
}

#[test]
fn infinite_values_are_ordered_like_any_other() -> mies::Result<()> {
    for optimizer in [run(400), bred(400)] {
        let found = optimizer.minimize(|p| if p.polished { cost(p) } else { f64::INFINITY })?;
        assert!(found.n_failures() == 0 && found.best().unwrap().value() < 1.0);
    }
    Ok(())
}

#[test]
fn each_trial_has_a_seed_of_its_own_that_follows_from_the_runs() -> mies::Result<()> {
    let seeds = |seed| {
        let mut seen = Vec::new();
        run(200).seed(seed).minimize_with(|p, trial| {
            assert_eq!(trial.id(), seen.len() as u64);
            seen.push(trial.seed());
            cost(p)
        })?;
        Ok::<_, mies::Error>(seen)
    };
    assert_eq!(seeds(1)?, seeds(1)?);
    assert_eq!([seeds(0)?, seeds(1)?].concat().into_iter().collect::<HashSet<_>>().len(), 400);
    Ok(())
}

#[test]
fn a_changing_number_of_objectives_or_constraints_is_an_error() {
    let growing = run(50).minimize_with(|_, t| vec![0.0; 1 + t.id() as usize / 5]);
    refused(growing, &["objectives changed from 1 to 2"]);
    let growing = run(50).minimize_with(|_, t| constrained(0.0, vec![0.0; t.id() as usize / 5]));
    refused(growing, &["constraints changed from 0 to 1"]);
    refused(run(50).minimize(|_| Vec::new()), &["no values"]);
    refused(run(50).minimize(|_| vec![0.0; 65]), &["65", "64"]);
    assert!(run(5).minimize(|_| vec![0.0; 64]).is_ok());
}

fn square() -> Optimizer<'static, Vec<f64>> {
    Optimizer::new(Space::reals(&[0.0; 2], &[9.0; 2]).unwrap()).seed(1).stop(stop::evals(60))
}

fn answers(found: mies::Result<Found<Vec<f64>>>) -> Vec<(Vec<f64>, Vec<f64>)> {
    let found = found.unwrap();
    found.evaluations().map(|each| (each.values().into(), each.constraints().into())).collect()
}

#[test]
fn other_numbers_count_as_their_f64() {
    let whole = answers(square().minimize(|x| x[0].floor()));
    assert_eq!(answers(square().minimize(|x| x[0] as u8)), whole);
    assert_eq!(answers(square().minimize(|x| Ok::<_, String>(vec![x[0].floor() as f32]))), whole);
    assert_eq!(
        answers(square().minimize(|x| constrained([x[0] as i64, x[1] as i64], x[0] as i32 - 4))),
        answers(
            square().minimize(|x| constrained([x[0].floor(), x[1].floor()], x[0].floor() - 4.0))
        )
    );
    let found = square().minimize(|x| if x[0] > 6.0 { f32::NAN } else { 1.0 }).unwrap();
    let failed = |each: mies::Evaluation<_>| each.error().is_some();
    assert!(found.evaluations().any(failed));
    assert!(found.evaluations().all(|each| failed(each) == (each.individual()[0] > 6.0)));
}

#[test]
fn a_real_of_no_settled_type_is_an_f64() {
    let want = answers(square().minimize(|x| f64::from(x[0] as f32)));
    assert_eq!(answers(square().minimize(|x| [(x[0] as f32).into()])), want);
    assert_eq!(answers(square().minimize(|x| constrained(vec![(x[0] as f32).into()], []))), want);
    assert_eq!(answers(square().minimize(|x| constrained(f64::from(x[0] as f32), vec![]))), want);
    assert_eq!(answers(square().minimize(|_| 0.1))[0].0, [0.1]);
}
