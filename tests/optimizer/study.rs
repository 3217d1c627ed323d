use std::{fmt::Debug, iter::from_fn};

use mies::{Outcome, Study, TrialInfo, prelude::*};

use crate::support::*;

static_assertions::assert_impl_all!(Study<Part>: Send);
static_assertions::assert_impl_all!(Optimizer<Part>: Send);
static_assertions::assert_impl_all!(Found<Part>: Send, Sync, Clone);

fn assert_order_is_free<'a, G: Clone + Debug + Send + 'static, Y: Outcome>(
    make: impl Fn() -> Optimizer<'a, G>,
    objective: impl Fn(&G, TrialInfo) -> Y,
) -> mies::Result<()> {
    let (mut study, mut rng) = (make().start()?, Stream::new(1));
    while !study.is_over() {
        let mut trials: Vec<_> = from_fn(|| study.ask()).collect();
        rng.shuffle(&mut trials);
        for trial in trials {
            study.tell(trial.id(), objective(trial.individual(), trial.info()))?;
        }
    }
    assert!(study.ask().is_none());
    assert_same(&study.finish()?, &make().minimize_with(objective)?);
    Ok(())
}

#[test]
fn results_told_in_any_order_give_the_same_run_as_the_loop() -> mies::Result<()> {
    for make in [run, bred] {
        for evals in [5, 333] {
            assert_order_is_free(|| make(evals), |p, _| two_costs(p))?;
        }
    }
    Ok(())
}

#[test]
fn noisy_means_round_alike_in_any_order() -> mies::Result<()> {
    let space = Space::builder().int("n", 0..=3).build()?;
    assert_order_is_free(
        || Optimizer::new(space.clone()).noisy().mu(4).lambda(30).stop(stop::evals(300)),
        |r, trial| match Stream::new(trial.seed()).normal() {
            noise if noise < 1.0 => r.int("n") as f64 + noise,
            _ => f64::NAN,
        },
    )
}

#[test]
fn a_generation_waits_for_its_last_trial() -> mies::Result<()> {
    let mut study = bred(99).start()?;
    assert_eq!(from_fn(|| study.ask()).count(), 8);
    (1..8).try_for_each(|id| study.tell(id, 1.0))?;
    assert!(study.ask().is_none() && !study.is_over());
    assert_eq!((study.found().n_evals(), study.pending().collect()), (7, vec![0]));
    study.fail(0, "lost at sea")?;
    assert_eq!(from_fn(|| study.ask()).count(), 12);
    let found = study.finish()?;
    assert_eq!(found.evaluations().next().unwrap().error(), Some("lost at sea"));
    assert_eq!((found.n_evals(), found.reason()), (8, None));
    Ok(())
}

#[test]
fn a_bad_tell_is_an_error_that_changes_nothing() -> mies::Result<()> {
    let mut study = bred(99).start()?;
    let (first, second) = (study.ask().unwrap(), study.ask().unwrap());
    refused(study.tell(2, 1.0), &["no trial has the id 2"]);
    refused(study.tell(u64::MAX, 1.0), &["no trial"]);
    study.tell(first.id(), 1.0)?;
    refused(study.tell(first.id(), 0.0), &["trial 0", "already"]);
    refused(study.ask_again(first.id()), &["already"]);
    refused(study.tell(second.id(), [0.0, 0.0]), &["changed from 1 to 2"]);
    assert_eq!(study.ask_again(second.id())?, second);
    study.tell(second.id(), 2.0)?;
    assert!(study.finish()?.evaluations().map(|e| e.value()).eq([1.0, 2.0]));
    Ok(())
}

#[test]
fn trials_that_are_out_can_be_told_after_the_end() -> mies::Result<()> {
    let mut study = run(0).stop(stop::target(5)).start()?;
    let (first, second) = (study.ask().unwrap(), study.ask().unwrap());
    study.tell(second.id(), 5.0)?;
    assert!(study.is_over() && study.ask().is_none());
    study.tell(first.id(), 4.0)?;
    assert_eq!(study.finish()?.best().unwrap().value(), 4.0);
    Ok(())
}

#[test]
fn steady_state_never_waits_and_still_converges() -> mies::Result<()> {
    for make in [run, bred] {
        let (mut study, mut rng) = (make(3_000).steady_state().start()?, Stream::new(1));
        let hanging = study.ask().unwrap();
        let mut out: Vec<_> = (0..30).map(|_| study.ask().unwrap()).collect();
        while !out.is_empty() {
            let trial = out.swap_remove(rng.below(out.len()));
            study.tell(trial.id(), cost(trial.individual()))?;
            out.extend(study.ask());
        }
        assert!(study.found().n_evals() == 2_999 && !study.is_over());
        assert!(study.found().best().unwrap().value() < 0.01, "{study:?}");
        study.fail(hanging.id(), "timed out")?;
        assert_eq!(study.finish()?.reason(), Some(StopReason::Evals));
    }
    Ok(())
}

#[test]
fn after_an_error_the_results_are_still_there() -> mies::Result<()> {
    let mut study = run(99).start()?;
    refused(study.run(|_, trial| vec![1.0; 1 + trial.id() as usize / 7]), &["changed"]);
    assert!(study.is_over() && study.ask().is_none());
    assert_eq!(study.found().n_evals(), 7);
    refused(study.finish(), &["changed"]);
    Ok(())
}
