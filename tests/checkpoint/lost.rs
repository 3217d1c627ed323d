//! Files that are deleted, replaced or emptied while their run goes on.
#![cfg(unix)]

use std::{fs, path::Path, thread, time::Duration};

use mies::{ErrorKind, prelude::*};

use crate::file::Scratch;
use crate::support::{Part, assert_same, bred, cost, refused, run};

/// Runs with a checkpoint, to which `change` is done during the 50th evaluation.
fn disturbed(
    optimizer: Optimizer<Part>,
    path: &Path,
    change: impl Fn(&Path) -> std::io::Result<()>,
) -> mies::Result<Found<Part>> {
    optimizer.checkpoint(path).minimize_with(|p, trial| {
        if trial.id() == 50 {
            change(path).unwrap();
        }
        cost(p)
    })
}

fn empty(path: &Path) -> std::io::Result<()> {
    fs::write(path, "")
}

#[test]
fn a_deleted_file_is_written_anew_and_the_run_goes_on() -> mies::Result<()> {
    let file = Scratch::new();
    run(30).checkpoint(file.path()).minimize(cost)?;
    let found = disturbed(run(90), file.path(), |path| fs::remove_file(path))?;
    assert_same(&Found::from_checkpoint(&Part::space(), file.path())?, &found);
    assert_same(&run(200).checkpoint(file.path()).minimize(cost)?, &run(200).minimize(cost)?);
    Ok(())
}

#[test]
fn a_file_that_is_written_anew_is_locked_again() -> mies::Result<()> {
    let file = Scratch::new();
    let mut study = run(usize::MAX).checkpoint(file.path()).start()?;
    fs::remove_file(file.path())?;
    while !fs::metadata(file.path()).is_ok_and(|file| file.len() > 0) {
        let trial = study.ask().unwrap();
        study.tell(trial.id(), 1.0)?;
        thread::sleep(Duration::from_millis(10));
        assert!(study.found().n_evals() < 3_000);
    }
    refused(run(9).checkpoint(file.path()).start(), &["in use"]);
    Ok(())
}

#[test]
fn another_s_file_is_left_alone_and_the_error_names_one_with_all_results() -> mies::Result<()> {
    let changes: [fn(&Path) -> std::io::Result<()>; 4] = [
        empty,
        |path| fs::write(path, "my notes"),
        |path| fs::write(path, [fs::read(path)?, b"my notes".into()].concat()),
        |path| {
            let other = Scratch::holding(b"my notes");
            fs::rename(other.path(), path)
        },
    ];
    for (i, change) in changes.into_iter().enumerate() {
        let file = Scratch::new();
        let error = refused(disturbed(bred(90), file.path(), change), &["during the run"]);
        assert_eq!(error.kind(), ErrorKind::Checkpoint);
        assert!(i == 0 || file.bytes().windows(8).any(|bytes| bytes == b"my notes"));

        let rescued = Scratch::named_in(&error);
        let saved = Found::from_checkpoint(&Part::space(), rescued.path())?;
        assert!(saved.n_evals() > 50);
        assert_same(&saved, &bred(saved.n_evals()).minimize(cost)?);
        assert_eq!(bred(150).checkpoint(rescued.path()).minimize(cost)?.n_evals(), 150);
    }
    Ok(())
}

#[test]
fn a_long_run_ends_soon_after_the_loss_and_keeps_the_results_still_out() -> mies::Result<()> {
    for forgets in [false, true] {
        let (file, optimizer) = (Scratch::new(), run(usize::MAX).steady_state());
        let optimizer = if forgets { optimizer.constant_memory() } else { optimizer };
        let mut study = optimizer.checkpoint(file.path()).start()?;
        let late = study.ask().unwrap();
        empty(file.path())?;
        let error = refused(study.run(|p, _| cost(p)), &["emptied"]);
        assert_eq!(error.to_string().contains("count anew"), forgets);
        study.tell(late.id(), -1.0)?;
        let n_evals = if forgets { 0 } else { study.found().n_evals() };
        assert_eq!(study.finish().unwrap_err(), error);
        let saved = Found::from_checkpoint(&Part::space(), Scratch::named_in(&error).path())?;
        assert_eq!((saved.n_evals(), saved.best().unwrap().value()), (n_evals, -1.0));
    }
    Ok(())
}

#[test]
fn the_results_outlast_their_folder() -> mies::Result<()> {
    let folder = Scratch::new();
    fs::create_dir(folder.path())?;
    let path = folder.path().join("run.mies");
    let ran = disturbed(run(90), &path, |_| fs::remove_dir_all(folder.path()));
    let error = refused(ran, &["deleted", "run.rescued-1.mies"]);
    assert!(
        Found::from_checkpoint(&Part::space(), Scratch::named_in(&error).path())?.n_evals() > 50
    );
    Ok(fs::remove_dir(folder.path())?)
}

#[test]
fn without_a_lock_a_second_run_is_let_in_and_the_first_notices() -> mies::Result<()> {
    let file = Scratch::new();
    let first = run(90).checkpoint_without_lock(file.path()).start()?;
    let second = run(40).checkpoint_without_lock(file.path()).minimize(cost)?;
    let error = refused(first.finish(), &["changed it"]);
    drop(Scratch::named_in(&error));
    assert_same(&Found::from_checkpoint(&Part::space(), file.path())?, &second);
    Ok(())
}
