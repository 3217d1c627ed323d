//! Stopping and going on is the same as never stopping.

use std::time::{Duration, Instant};

use mies::{Outcome, TrialInfo, prelude::*};

use crate::file::Scratch;
use crate::support::{IDEAL, Part, assert_same, bred, cost, refused, run, two_costs};

/// Stops at several budgets, inside generations and at their ends.
#[track_caller]
fn assert_resumes<G: Clone + Send + std::fmt::Debug + 'static, Y: Outcome>(
    optimizer: impl Fn() -> Optimizer<'static, G>,
    objective: impl Fn(&G, TrialInfo) -> Y,
) {
    let (file, mut calls) = (Scratch::new(), 0);
    for evals in [0, 3, 8, 20, 21, 21, 157, 400] {
        let until = || optimizer().stop(stop::evals(evals));
        let resumed = until().checkpoint(file.path()).minimize_with(|g, trial| {
            calls += 1;
            objective(g, trial)
        });
        let (resumed, unbroken) = (resumed.unwrap(), until().minimize_with(&objective).unwrap());
        assert_same(&resumed, &unbroken);
        assert_eq!((calls, resumed.reason()), (unbroken.n_evals(), unbroken.reason()));
        assert_same(&Found::from_checkpoint(unbroken.space(), file.path()).unwrap(), &unbroken);
    }
}

#[test]
fn every_strategy_resumes() {
    use Strategy::{Auto, Cma, Differential, Genetic, SelfAdaptive};
    for strategy in [Auto, Cma, Differential, Genetic, SelfAdaptive] {
        assert_resumes(|| run(0).strategy(strategy), |p, _| cost(p));
    }
    assert_resumes(|| run(0), |p, _| two_costs(p));
    assert_resumes(|| bred(0), |p, _| two_costs(p));
}

#[test]
fn every_setting_resumes() {
    let settings: [fn(Optimizer<'static, Part>) -> Optimizer<'static, Part>; 6] = [
        |o| o.latin_hypercube().steady_state(),
        |o| o.comma(1).constant_memory(),
        |o| o.start_from([IDEAL]).evaluated([(Part { holes: 0, ..IDEAL }, 3.0)]),
        |o| o.start_with(|rng| Part { xs: [rng.uniform(), 0.0], ..IDEAL }),
        |o| o.feasible(|p| p.holes != 2).repair(|p| p.xs[0] = p.xs[0].abs()),
        |o| o.noisy(),
    ];
    let jitter = |trial: TrialInfo| Stream::new(trial.seed()).uniform();
    for set in settings {
        assert_resumes(|| set(run(0)), |p, trial| cost(p) + jitter(trial));
        assert_resumes(|| set(bred(0)), |p, trial| cost(p) + jitter(trial));
    }
}

#[test]
fn failures_and_constraints_resume() {
    assert_resumes(
        || run(0),
        |p, trial| match trial.id() {
            ..10 => Err(format!("no licence for trial {}", trial.id())),
            _ => Ok(constrained(cost(p), [p.xs[0], f64::NEG_INFINITY])),
        },
    );
}

#[derive(Genome, Clone, Debug)]
struct Model {
    #[mies(range = 0..=20)]
    depth: u8,
    #[mies(range = 1..=4, budget)]
    epochs: u32,
    #[mies(skip)]
    note: String,
}

#[test]
fn a_rising_fidelity_and_a_space_that_is_used_up_resume() {
    let optimizer = || Optimizer::new(Model::space()).mu(4).fidelity(|g| 1 + g as u32 / 3);
    assert_resumes(optimizer, |m, _| f64::from(m.depth) / f64::from(m.epochs));
}

#[test]
fn a_space_made_at_run_time_resumes() -> mies::Result<()> {
    let space = Space::builder().real("x", -5.0..=5.0).cat("c", ["u", "v"]).build()?;
    assert_resumes(|| Optimizer::new(space.clone()), |r, _| r.real("x").abs());
    Ok(())
}

#[test]
fn skipped_fields_come_back_as_their_default() -> mies::Result<()> {
    let file = Scratch::new();
    let first_note = || -> mies::Result<_> {
        let known = Model { depth: 1, epochs: 4, note: "mine".into() };
        let optimizer = Optimizer::new(Model::space()).start_from([known]).stop(stop::evals(2));
        let found = optimizer.checkpoint(file.path()).minimize(|m| f64::from(m.depth))?;
        Ok(found.evaluations().next().unwrap().individual().note.clone())
    };
    assert_eq!([first_note()?, first_note()?], ["mine", ""]);
    Ok(())
}

#[test]
fn stop_rules_remember_the_saved_part() -> mies::Result<()> {
    let objective = |p: &Part| if p.polished { cost(p).round() } else { f64::NAN };
    for rule in [stop::stagnation(6), stop::failures_in_a_row(3).or(stop::generations(9))] {
        let (file, unbroken) = (Scratch::new(), bred(0).stop(rule.clone()).minimize(objective)?);
        bred(unbroken.n_evals() - 1).checkpoint(file.path()).minimize(objective)?;
        let resumed = bred(0).stop(rule).checkpoint(file.path()).minimize(objective)?;
        assert_same(&resumed, &unbroken);
        assert_eq!(resumed.reason(), unbroken.reason());
    }
    Ok(())
}

#[test]
fn time_adds_up_over_resumes_and_leaves_out_the_pauses() -> mies::Result<()> {
    let (file, nap) = (Scratch::new(), Duration::from_millis(30));
    let session = |evals| {
        let started = Instant::now();
        let found = run(evals).checkpoint(file.path()).minimize(|p| {
            std::thread::sleep(nap);
            cost(p)
        });
        found.map(|found| (found.elapsed(), started.elapsed()))
    };
    let (_, first) = session(1)?;
    std::thread::sleep(nap);
    let (elapsed, second) = session(2)?;
    assert!((2 * nap..=first + second).contains(&elapsed), "{elapsed:?}");
    Ok(())
}

#[test]
fn pending_trials_can_be_told_or_are_asked_again() -> mies::Result<()> {
    let file = Scratch::new();
    let mut study = bred(60).checkpoint(file.path()).start()?;
    let trials = [(); 3].map(|()| study.ask().unwrap());
    study.tell(1, cost(trials[1].individual()))?;
    drop(study);

    let mut study = bred(60).checkpoint(file.path()).start()?;
    assert!(study.pending().eq([0, 2, 3, 4, 5, 6, 7]));
    assert!(study.tell(1, 0.0).is_err());
    study.tell(2, cost(trials[2].individual()))?;
    assert_eq!(study.ask().as_ref(), Some(&trials[0]));
    study.tell(0, cost(trials[0].individual()))?;
    study.run(|p, _| cost(p))?;
    assert_same(&study.finish()?, &bred(60).minimize(cost)?);
    Ok(())
}

#[test]
fn steady_state_resumes_with_several_generations_pending() -> mies::Result<()> {
    let file = Scratch::new();
    let session = |optimizer: &dyn Fn() -> Optimizer<'static, Part>, pauses: bool| {
        let mut study = optimizer().start()?;
        for _ in 0..4 {
            let trials = [(); 30].map(|()| study.ask().unwrap());
            if pauses {
                drop(study);
                study = optimizer().start()?;
            }
            trials.iter().rev().try_for_each(|t| study.tell(t.id(), cost(t.individual())))?;
        }
        study.finish()
    };
    let paused = session(&|| bred(120).steady_state().checkpoint(file.path()), true)?;
    assert_same(&paused, &session(&|| bred(120).steady_state(), false)?);
    Ok(())
}

/// Leaves a checkpoint in which the results of the start wait for that of trial 1.
#[cfg(feature = "parallel")]
fn with_held_results(objective: impl Fn(&Part, TrialInfo) -> Vec<f64> + Sync) -> Scratch {
    let file = Scratch::new();
    let mut study = bred(40).checkpoint(file.path()).start().unwrap();
    let [first, _] = [(); 2].map(|()| study.ask().unwrap());
    study.tell(0, cost(first.individual())).unwrap();
    study.par_run(objective).unwrap();
    file
}

#[test]
#[cfg(feature = "parallel")]
fn a_parallel_run_goes_on_by_ask_and_tell() -> mies::Result<()> {
    let file = with_held_results(|p, _| vec![cost(p)]);
    let mut study = bred(40).checkpoint(file.path()).start()?;
    while !study.is_over() {
        let trials: Vec<_> = std::iter::from_fn(|| study.ask()).collect();
        assert!(!trials.is_empty());
        trials.iter().try_for_each(|trial| study.tell(trial.id(), cost(trial.individual())))?;
    }
    assert_same(&study.finish()?, &bred(40).minimize(cost)?);
    Ok(())
}

#[test]
#[cfg(feature = "parallel")]
fn a_held_result_of_the_wrong_length_is_evaluated_again() -> mies::Result<()> {
    let file = with_held_results(|p, trial| vec![cost(p); if trial.id() == 4 { 2 } else { 1 }]);
    assert_same(&bred(40).checkpoint(file.path()).minimize(cost)?, &bred(40).minimize(cost)?);
    Ok(())
}

#[test]
fn saved_failures_of_a_mended_objective_point_to_the_checkpoint() {
    let file = Scratch::new();
    run(99).checkpoint(file.path()).minimize(|_| f64::NAN).unwrap_err();
    refused(run(99).checkpoint(file.path()).minimize(cost), &["first 30", "delete the checkpoint"]);
}

#[test]
#[cfg(feature = "parallel")]
fn a_result_without_values_that_comes_before_its_turn_leaves_the_file_readable() -> mies::Result<()>
{
    let file = Scratch::new();
    let mut study = run(9).checkpoint(file.path()).start()?;
    study.ask();
    study.par_run(|_, _| constrained(Vec::new(), 1.0))?;
    drop(study);
    assert_eq!(Found::from_checkpoint(&Part::space(), file.path())?.n_evals(), 0);
    Ok(())
}
