use std::collections::BTreeSet;
use std::ops::ControlFlow::Continue;

use mies::{Evaluation, prelude::*};

use crate::support::*;

fn ids<'a>(evaluations: impl Iterator<Item = Evaluation<'a, Part>>) -> BTreeSet<u64> {
    evaluations.map(|e| e.id()).collect()
}

/// Rounded, so that there are ties.
fn coarse(p: &Part) -> impl mies::Outcome + use<> {
    constrained(two_costs(p).map(|y| (y * 4.0).round()), f64::from(p.holes))
}

fn front_by_definition(found: &Found<Part>) -> BTreeSet<u64> {
    let feasible = found.evaluations().filter(Evaluation::is_feasible);
    let dominates = |a: &[f64], b: &[f64]| a != b && a.iter().zip(b).all(|(a, b)| a <= b);
    ids(feasible.clone().filter(|e| !feasible.clone().any(|o| dominates(o.values(), e.values()))))
}

#[test]
fn the_front_is_right_whenever_it_is_asked_for() -> mies::Result<()> {
    let found = bred(250)
        .on_generation(|found| {
            assert_eq!(ids(found.front()), front_by_definition(found));
            Continue(())
        })
        .minimize(coarse)?;
    assert_eq!(ids(found.front()), front_by_definition(&found));
    assert!(found.front().count() > 10 && ids(found.front()).contains(&found.best().unwrap().id()));
    Ok(())
}

#[test]
fn the_hypervolume_is_in_the_users_sign() -> mies::Result<()> {
    let points = [[1.0, 3.0], [2.0, 2.0], [3.0, 1.0], [3.0, 3.0]];
    let found = run(4).minimize_with(|_, trial| points[trial.id() as usize])?;
    assert_eq!(found.hypervolume(&[4.0, 4.0])?, 6.0);
    refused(found.hypervolume(&[4.0]), &["1 values for 2 objectives"]);
    refused(found.hypervolume(&[4.0, f64::NAN]), &["finite"]);
    Ok(())
}

#[test]
fn the_best_is_the_earliest_of_equals() -> mies::Result<()> {
    let found = run(50).minimize_with(|_, trial| f64::from(trial.id() < 7))?;
    assert_eq!((found.best().unwrap().id(), found.front().count()), (7, 43));
    Ok(())
}

#[test]
fn births_and_deaths_give_the_population_of_every_generation() -> mies::Result<()> {
    let mut populations = Vec::new();
    let found = bred(8 + 12 * 20)
        .on_generation(|found| {
            populations.push(ids(found.population()));
            Continue(())
        })
        .minimize(cost)?;
    assert_eq!(populations.len(), 21);
    for (generation, population) in populations.iter().enumerate() {
        let born = found.evaluations().filter(|e| e.generation() <= generation);
        assert_eq!(&ids(born.filter(|e| e.left().is_none_or(|g| g > generation))), population);
        assert_eq!(population.len(), 8);
    }
    Ok(())
}

#[test]
fn constant_memory_keeps_the_population_and_the_front() -> mies::Result<()> {
    let mut most = 0;
    let lean = bred(6_008).constant_memory().on_generation(|found| {
        most = most.max(found.evaluations().count());
        Continue(())
    });
    let (lean, whole) = (lean.minimize(two_costs)?, bred(6_008).minimize(two_costs)?);
    assert_eq!(ids(lean.front()), ids(whole.front()));
    assert_eq!(ids(lean.population()), ids(whole.population()));
    assert_eq!(ids(lean.evaluations()), ids(whole.front().chain(whole.population())));
    assert!(most < 2_500 && lean.n_evals() == 6_008, "{most}");
    Ok(())
}

#[test]
fn constant_memory_is_not_filled_by_ties_or_failures() -> mies::Result<()> {
    for is_bred in [false, true] {
        let mut most = 0;
        let optimizer = if is_bred { bred(5_000) } else { run(5_000) };
        let lean = optimizer.constant_memory().on_generation(|found| {
            most = most.max(found.evaluations().count());
            Continue(())
        });
        let found = lean.minimize(|p| if p.polished { 1.0 } else { f64::NAN })?;
        assert!(most < 2_500 && found.front().count() <= 1 + found.population().count(), "{most}");
    }
    Ok(())
}

#[test]
fn each_evaluation_has_its_own_time() -> mies::Result<()> {
    let found = run(3).minimize_with(|_, trial| {
        std::thread::sleep(std::time::Duration::from_millis(20 * trial.id()));
        0.0
    })?;
    assert!(found.evaluations().all(|e| e.seconds() >= 0.02 * e.id() as f64));
    assert!(found.evaluations().map(|e| e.seconds()).sum::<f64>() <= found.elapsed().as_secs_f64());
    Ok(())
}
