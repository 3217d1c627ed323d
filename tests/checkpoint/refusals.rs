//! Files that are whole, but not this run's to use.

use std::fmt::Debug;

use mies::{ErrorKind, prelude::*};

use crate::file::Scratch;
use crate::support::{IDEAL, Part, assert_same, bred, cost, refused, run, two_costs};

fn saved(optimizer: Optimizer<Part>) -> Scratch {
    let file = Scratch::new();
    optimizer.checkpoint(file.path()).minimize(cost).unwrap();
    file
}

#[track_caller]
fn assert_refused<G: Clone + Send + Debug + 'static>(
    optimizer: Optimizer<G>,
    file: &Scratch,
    words: &[&str],
) {
    let before = file.bytes();
    let error = refused(optimizer.stop(stop::evals(99)).checkpoint(file.path()).start(), words);
    assert!(error.to_string().contains(file.path().to_str().unwrap()), "{error}");
    assert_eq!((error.kind(), file.bytes()), (ErrorKind::Checkpoint, before));
}

#[test]
fn a_second_run_on_one_path_is_refused_until_the_first_ends() -> mies::Result<()> {
    let file = saved(run(5));
    let mut first = run(30).checkpoint(file.path()).start()?;
    assert_refused(run(30), &file, &["in use"]);
    assert_eq!(Found::from_checkpoint(&Part::space(), file.path())?.n_evals(), 5);
    first.run(|p, _| cost(p))?;
    first.finish()?;
    assert_same(&run(50).checkpoint(file.path()).minimize(cost)?, &run(50).minimize(cost)?);
    Ok(())
}

#[test]
fn another_space_is_refused_with_the_field() -> mies::Result<()> {
    let file = saved(run(20));
    let narrower = Part::space().with_range("holes", 0..=10)?;
    assert_refused(Optimizer::new(narrower.clone()), &file, &["space", "holes", "-10..=10"]);
    refused(Found::from_checkpoint(&narrower, file.path()), &["space", "holes"]);
    assert_refused(Optimizer::new(Space::reals(&[0.0], &[1.0])?), &file, &["space", "xs"]);
    Ok(())
}

#[test]
fn fields_are_matched_by_name() -> mies::Result<()> {
    let file = Scratch::new();
    let space = Space::builder().real("x", 0.0..=1.0).int("n", 0..=9).build()?;
    let swapped = Space::builder().int("n", 0..=9).real("x", 0.0..=1.0).build()?;
    let objective = |r: &Record| r.real("x") + r.int("n") as f64;
    Optimizer::new(space).stop(stop::evals(30)).checkpoint(file.path()).minimize(objective)?;
    let optimizer = Optimizer::new(swapped).stop(stop::evals(60)).checkpoint(file.path());
    let resumed = optimizer.minimize(objective)?;
    for found in [&resumed, &Found::from_checkpoint(resumed.space(), file.path())?] {
        assert_eq!(
            found.evaluations().filter(|e| e.value() == objective(e.individual())).count(),
            60
        );
    }
    Ok(())
}

#[test]
fn another_seed_or_setting_is_refused_by_name() {
    let file = saved(run(20));
    assert_refused(run(0).seed(8), &file, &["`seed` was 7", "is 8"]);
    let others = [
        ("mu", run(0).mu(5)),
        ("lambda", run(0).lambda(5)),
        ("comma", run(0).comma(1)),
        ("strategy", run(0).strategy(Strategy::Differential)),
        ("directions", run(0).directions([Max])),
        ("noisy", run(0).noisy()),
        ("steady_state", run(0).steady_state()),
        ("constant_memory", run(0).constant_memory()),
        ("latin_hypercube", run(0).latin_hypercube()),
        ("start_with", run(0).start_with(|_| IDEAL)),
        ("start_from", run(0).start_from([IDEAL])),
        ("evaluated", run(0).evaluated([(IDEAL, 0.0)])),
        ("feasible", run(0).feasible(|_| true)),
        ("repair", run(0).repair(|_| {})),
    ];
    for (name, optimizer) in others {
        assert_refused(optimizer, &file, &["set-up", &format!("`{name}`")]);
    }
    let file = saved(run(20).evaluated([(IDEAL, 0.0)]));
    assert_refused(run(0).evaluated([(IDEAL, 1.0)]), &file, &["`evaluated`"]);
}

#[test]
fn another_pipeline_is_refused_with_both_texts() {
    let breeding = |p| run(20).offspring(pipeline!(random >> xounif(p = p)));
    assert_refused(breeding(0.5), &saved(breeding(0.25)), &["p = 0.25", "p = 0.5"]);
    assert_refused(run(0).mu(8).lambda(12), &saved(bred(20)), &["set-up", "xounif"]);
}

#[test]
fn a_feasible_that_refuses_what_was_saved_is_another_set_up() {
    let file = saved(run(40).feasible(|p| p.holes < 8));
    assert_refused(run(0).feasible(|p| p.holes < 0), &file, &["set-up", "`feasible`"]);
}

#[test]
fn another_number_of_objectives_is_refused() {
    let file = saved(run(20));
    let before = file.bytes();
    refused(run(40).checkpoint(file.path()).minimize(two_costs), &["objectives", "1 to 2"]);
    assert_eq!(file.bytes(), before);
}

#[test]
fn a_newer_format_or_another_kind_of_file_is_refused() {
    let mut bytes = saved(run(20)).bytes();
    bytes[8] = 3;
    assert_refused(run(0), &Scratch::holding(&bytes), &["newer version 3", "upgrade"]);
    for text in ["x", "x,loss\n0.5,1.25\n"] {
        assert_refused(run(0), &Scratch::holding(text.as_bytes()), &["not a checkpoint"]);
    }
}

#[test]
fn a_path_or_space_that_cannot_be_saved_is_refused_before_any_evaluation() {
    let file = Scratch::new();
    let nowhere = run(9).checkpoint(file.path().join("run.mies"));
    let error = refused(nowhere.minimize(|_| -> f64 { unreachable!() }), &["run.mies"]);
    assert_eq!(error.kind(), ErrorKind::Io);

    let opaque =
        Optimizer::new(Space::opaque()).start_from([1]).offspring(pipeline!(random >> null));
    refused(opaque.stop(stop::evals(1)).checkpoint(file.path()).start(), &["opaque"]);
    assert!(!file.path().exists());
}
