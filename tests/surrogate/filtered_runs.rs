//! Filtors in the optimiser.

use mies::prelude::*;

use crate::fixtures::*;

fn optimizer(budget: usize) -> Optimizer<'static, Params> {
    Optimizer::new(Params::space()).mu(6).lambda(4).stop(stop::evals(budget))
}

fn filtered(
    surrogate: impl Surrogate<Params> + Send + 'static,
    budget: usize,
) -> Optimizer<'static, Params> {
    optimizer(budget)
        .offspring(pipeline!(random >> erase >> surprog(surrogate = surrogate, pool_factor = 10)))
}

fn truth() -> impl Surrogate<Params> + Send {
    Oracle(|p: &Params| Prediction::new(-loss(p), 0.0))
}

fn mean_of_offspring(found: &Found<Params>) -> f64 {
    found.evaluations().skip(6).map(|e| e.value()).sum::<f64>() / (found.n_evals() - 6) as f64
}

#[test]
fn only_the_picks_are_evaluated_whichever_filtor_ends_the_chain() {
    let mean = |optimizer: Optimizer<Params>| mean_of_offspring(&optimizer.minimize(loss).unwrap());
    let plain = mean(optimizer(46).offspring(pipeline!(random >> erase)));
    assert!(mean(filtered(truth(), 46)) < plain / 2.0);
    let tournaments = pipeline!(
        random >> erase >> maybe(surtour(surrogate = truth(), tournament_size = 20), p = 0.9)
    );
    assert!(mean(optimizer(46).offspring(tournaments)) < plain / 2.0);
    let model = Oracle(|p: &Params| Prediction::new(-loss(p), 0.0));
    let boxed = Boxed::filtor(pipeline!(surprog(surrogate = model, pool_factor = 10)));
    assert!(
        mean(optimizer(46).offspring(pipeline!(random >> erase >> proxy(operation = boxed))))
            < plain / 2.0
    );
}

#[test]
fn the_surrogate_learns_once_a_generation_from_all_that_is_known() {
    let spy = Spy::default();
    let imported = sample(&Params::space(), 6, 9).into_iter().map(|p| (p, 100.0));
    let objective = |p: &Params| if p.steps < 8 { f64::NAN } else { loss(p) };
    let found = filtered(spy.clone(), 20).evaluated(imported).minimize(objective).unwrap();
    assert!(found.n_failures() > 0);
    let fitness: Vec<f64> = found.evaluations().map(|e| -e.value().min(100.0)).collect();
    let fits = spy.fits();
    assert_eq!(fits, [6, 10, 14, 18, 22].map(|n| fitness[..n].to_vec()));
}

#[test]
fn constraints_are_learnt_and_kept() {
    let space = Space::reals(&[0.0], &[1.0]).unwrap();
    let imported =
        (0..=20).map(|i| f64::from(i) / 20.0).map(|x| (vec![x], constrained(x, x - 0.5)));
    let found = Optimizer::new(space)
        .offspring(pipeline!(
            random >> erase >> surprog(surrogate = Nearest::default(), pool_factor = 40)
        ))
        .mu(4)
        .lambda(2)
        .evaluated(imported)
        .stop(stop::evals(10))
        .maximize(|x: &Vec<f64>| constrained(x[0], x[0] - 0.5))
        .unwrap();
    assert!(
        found.evaluations().skip(21).all(|e| (0.4..0.55).contains(&e.value())),
        "{:?}",
        individuals(&found)
    );
}

#[test]
fn the_filtor_sees_neither_repeats_nor_what_is_not_feasible() {
    let space = Space::builder().int("n", 0..=39).build().unwrap();
    let model = Oracle(|r: &Record| {
        assert!(r.int("n") % 2 == 0);
        Prediction::new(r.int("n") as f64, 0.0)
    });
    let run = Optimizer::new(space)
        .offspring(pipeline!(random >> erase >> surprog(surrogate = model, pool_factor = 3)))
        .feasible(|r| r.int("n") % 2 == 0)
        .mu(2)
        .lambda(3)
        .stop(stop::evals(100));
    let found = run.maximize(|r: &Record| r.int("n") as f64).unwrap();
    assert_eq!((found.n_evals(), found.reason()), (20, Some(StopReason::Exhausted)));
    // While three new candidates for each pick can be had, the two lowest are never picked.
    assert!(found.evaluations().skip(2).take(9).all(|e| e.value() > 2.0));
}

#[test]
fn a_filtered_run_resumes_exactly() {
    assert_resumes("filtered", &[3, 11, 14, 25], || filtered(Nearest::default(), 0));
    assert_resumes("adaptive", &[9, 25], || {
        optimizer(0).offspring(pipeline!(
            random
                >> xounif
                >> self_adaptive
                >> surtour(surrogate = Nearest::default(), tournament_size = 3)
        ))
    });
}

#[test]
fn a_failing_surrogate_ends_the_run_and_loses_nothing() {
    let mut study =
        filtered(Oracle(|_: &Params| Prediction::new(f64::NAN, 0.0)), 20).start().unwrap();
    assert_refused(study.run(|p, _| loss(p)), &["surrogate", "NaN"]);
    assert_eq!(study.found().n_evals(), 6);
}

#[test]
fn a_noisy_individual_is_known_once_by_its_mean() {
    let (spy, points) = (Spy::default(), sample(&Params::space(), 6, 9));
    let twice = points.iter().flat_map(|p| [(p.clone(), 1.0), (p.clone(), 3.0)]);
    filtered(spy.clone(), 1).noisy().evaluated(twice).minimize(loss).unwrap();
    assert_eq!(spy.fits(), [[-2.0; 6]]);
}

#[test]
fn of_a_long_run_the_latest_and_the_best_are_known() {
    let spy = Spy::default();
    let runs = sample(&Params::space(), 10_100, 9).into_iter().zip((0..).map(f64::from));
    filtered(spy.clone(), 1).evaluated(runs).minimize(loss).unwrap();
    assert_eq!(spy.fits(), [Vec::from_iter((0..6).chain(100..10_100).map(|y| -f64::from(y)))]);
}
