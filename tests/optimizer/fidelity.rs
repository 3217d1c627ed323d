use std::ops::ControlFlow::Continue;

use mies::prelude::*;

use crate::support::refused;

#[derive(Genome, Clone, Debug, PartialEq)]
struct Model {
    #[mies(range = -3.0..=3.0)]
    x: f64,
    #[mies(range = 1..=9, budget)]
    steps: u32,
}

/// Few steps flatter the value, and misplace the optimum.
fn loss(m: &Model) -> f64 {
    let bias = f64::from(9 - m.steps) / 8.0;
    (m.x - 1.0 + bias).abs() - bias
}

fn models<'a>(rule: mies::Stop) -> Optimizer<'a, Model> {
    Optimizer::new(Model::space()).stop(rule)
}

#[test]
fn survivors_are_evaluated_again_when_the_fidelity_rises() -> mies::Result<()> {
    let mut populations = Vec::new();
    let found = models(stop::generations(6))
        .offspring(pipeline!(random >> gauss(sdev = 0.01)))
        .mu(4)
        .lambda(6)
        .fidelity(|generation| [2, 2, 5, 5, 3, 3][generation])
        .on_generation(|found| {
            populations
                .push(found.population().map(|e| e.individual().clone()).collect::<Vec<_>>());
            Continue(())
        })
        .minimize(loss)?;
    let born = |g| found.evaluations().filter(move |e| e.generation() == g).map(|e| e.individual());
    for (generation, (size, steps)) in
        [(4, 2), (6, 2), (10, 5), (6, 5), (6, 3)].into_iter().enumerate()
    {
        assert!(born(generation).map(|m| m.steps).eq(vec![steps; size]));
    }
    assert!(populations[1].iter().all(|old| born(2).any(|new| new.x == old.x)));
    assert!(populations[2].iter().all(|m| m.steps == 5));
    assert_eq!(found.best().unwrap().individual().steps, 5);
    Ok(())
}

#[test]
fn the_best_is_of_the_highest_fidelity_and_the_search_follows_it() -> mies::Result<()> {
    let schedule = |generation| if generation < 10 { 1 } else { 100 };
    for optimizer in
        [models(stop::evals(1_500)), models(stop::evals(1_500)).comma(2).constant_memory()]
    {
        let found = optimizer.fidelity(schedule).minimize(loss)?;
        let best = found.best().unwrap();
        assert!(best.individual().steps == 9 && best.value() < 0.01, "{best:?}");
        assert!(found.front().all(|e| e.individual().steps == 9));
    }
    Ok(())
}

#[test]
fn the_budget_rule_counts_the_sum() -> mies::Result<()> {
    let found = models(stop::budget(500)).fidelity(|g| 1.0 + g as f64 * 0.8).minimize(loss)?;
    let steps: Vec<_> = found.evaluations().map(|e| f64::from(e.individual().steps)).collect();
    let sum: f64 = steps.iter().sum();
    assert!(sum == found.budget_spent() && sum >= 500.0 && sum - steps[steps.len() - 1] < 500.0);
    assert_eq!(found.reason(), Some(StopReason::Budget));

    let mut study = models(stop::budget(20)).start()?;
    let asked = std::iter::from_fn(|| study.ask()).map(|trial| trial.individual().steps);
    assert!(asked.eq([9, 9, 9]));
    Ok(())
}

#[test]
fn a_space_is_used_up_only_at_the_last_fidelity() -> mies::Result<()> {
    #[derive(Genome, Clone, Debug)]
    struct Switches {
        on: [bool; 2],
        #[mies(range = 0.0..=1.0, budget)]
        share: f64,
    }
    let found = Optimizer::new(Switches::space())
        .stop(stop::evals(99))
        .fidelity(|generation| if generation < 5 { 0.25 } else { 1.0 })
        .minimize(|s| f64::from(s.on[0]))?;
    assert_eq!((found.n_evals(), found.budget_spent()), (8, 5.0));
    assert_eq!(found.reason(), Some(StopReason::Exhausted));
    Ok(())
}

#[test]
fn a_schedule_that_gives_nan_is_an_error() {
    let schedule = |generation| if generation < 2 { 1.0 } else { f64::NAN };
    refused(models(stop::evals(999)).fidelity(schedule).minimize(loss), &["`fidelity`", "NaN"]);
}

#[test]
fn a_survivor_that_fails_at_a_higher_fidelity_is_not_reported() -> mies::Result<()> {
    for mode in [|o| o, Optimizer::noisy, Optimizer::constant_memory] {
        let optimizer = mode(models(stop::generations(4))).fidelity(|g| if g < 2 { 1 } else { 9 });
        let found = optimizer.minimize(|m| constrained(loss(m), f64::from(m.steps) - 5.0))?;
        let best = found.best().unwrap();
        assert!(best.is_feasible() && best.individual().steps == 1, "{best:?}");
        assert!(found.front().map(|e| e.id()).eq([best.id()]));
    }
    Ok(())
}

#[test]
fn imported_results_of_a_lower_fidelity_do_not_hold_the_population() -> mies::Result<()> {
    let flattering = |m: &Model| loss(m) - f64::from(9 - m.steps);
    let rising = |generation| if generation < 3 { 1 } else { 9 };
    let bred =
        |evals| models(stop::evals(evals)).offspring(pipeline!(random >> gauss(sdev = 0.02)));
    // It holds its survivors at both fidelities.
    let earlier = bred(100).fidelity(rising).minimize(flattering)?;
    for optimizer in [bred(600), bred(600).fidelity(|g| 1 + 8 * g as u32)] {
        let runs = earlier.evaluations().map(|e| (e.individual().clone(), e.value()));
        let found = optimizer.seed(1).evaluated(runs).minimize(flattering)?;
        assert!(found.population().all(|e| e.individual().steps == 9 && e.value() < 0.05));
        let all: Vec<_> = found.evaluations().map(|e| e.individual()).collect();
        assert!((0..all.len()).all(|i| !all[..i].contains(&all[i])));
    }
    Ok(())
}

#[test]
fn a_schedule_is_not_asked_far_beyond_the_highest_fidelity() -> mies::Result<()> {
    let space = Space::builder().bool("on").int("steps", 1..=9).budget().build()?;
    let optimizer = Optimizer::new(space).stop(stop::evals(99)).fidelity(|g| 3u32.pow(g as u32));
    let found = optimizer.minimize(|_| 0.0)?;
    assert_eq!((found.budget_spent(), found.reason()), (26.0, Some(StopReason::Exhausted)));
    Ok(())
}

#[test]
fn a_schedule_and_a_budget_may_be_of_any_number_type() -> mies::Result<()> {
    let optimizer =
        models(stop::budget(6_u64)).offspring(pipeline!(random >> erase)).mu(1).lambda(1);
    let found = optimizer.fidelity(|generation| 2 + generation / 9).minimize(loss)?;
    assert!(found.evaluations().map(|e| e.individual().steps).eq([2, 2, 2]));
    Ok(())
}
