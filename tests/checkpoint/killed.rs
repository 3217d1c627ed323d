//! Real processes that die. Each test starts itself again as the child.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio, exit};
use std::thread::sleep;
use std::time::Duration;

use mies::{Study, TrialInfo, prelude::*};

use crate::file::Scratch;
use crate::support::{Part, assert_same, bred, cost, refused, run};

const PATH: &str = "MIES_TEST_CHECKPOINT";

/// The checkpoint to use, if this process is the child.
fn path_of_child() -> Option<PathBuf> {
    std::env::var_os(PATH).map(PathBuf::from)
}

/// Makes `command`, which ends with this program, run only `test`.
fn as_child(mut command: Command, test: &str, file: &Scratch) -> Command {
    command.args(["--exact", &format!("killed::{test}"), "--nocapture"]).env(PATH, file.path());
    command.stdout(Stdio::piped());
    command
}

fn child(test: &str, file: &Scratch) -> Command {
    as_child(Command::new(std::env::current_exe().unwrap()), test, file)
}

type Objective<'a> = &'a (dyn Fn(&Part, TrialInfo) -> f64 + Sync);

fn assert_survives_kills(
    test: &str,
    optimizer: fn(usize) -> Optimizer<'static, Part>,
    drive: fn(&mut Study<Part>, Objective) -> mies::Result<()>,
) -> mies::Result<()> {
    if let Some(path) = path_of_child() {
        return drive(&mut optimizer(usize::MAX).checkpoint(path).start()?, &|p, _| {
            println!("evaluating");
            sleep(Duration::from_millis(2));
            cost(p)
        });
    }
    let (file, mut rng, mut n_saved) = (Scratch::new(), Stream::new(1), 0);
    for round in 0..30 {
        let mut child = child(test, &file).spawn()?;
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        // Every third kill comes while the child starts or resumes.
        let n_lines = if round % 3 == 2 { 0 } else { 1 + rng.bits() as usize % 120 };
        let evaluations =
            lines.by_ref().filter(|line| line.as_ref().unwrap().ends_with("evaluating"));
        assert_eq!(evaluations.take(n_lines).count(), n_lines, "the child has ended by itself");
        if n_lines > 0 {
            refused(optimizer(1).checkpoint(file.path()).start(), &["in use"]);
        }
        sleep(Duration::from_micros(rng.bits() % 20_000));
        child.kill()?;
        child.wait()?;
        let n_now = Found::from_checkpoint(&Part::space(), file.path())?.n_evals();
        assert!(n_now >= n_saved);
        n_saved = n_now;
    }
    assert!(n_saved > 0);
    let resumed = optimizer(n_saved + 50).checkpoint(file.path()).minimize(cost)?;
    assert_same(&resumed, &optimizer(n_saved + 50).minimize(cost)?);
    Ok(())
}

#[test]
fn a_loop_survives_kills() -> mies::Result<()> {
    assert_survives_kills("a_loop_survives_kills", run, |study, objective| study.run(objective))
}

#[test]
#[cfg(feature = "parallel")]
fn threads_survive_kills() -> mies::Result<()> {
    assert_survives_kills("threads_survive_kills", bred, |study, objective| {
        study.par_run(objective)
    })
}

#[test]
fn ask_and_tell_survive_kills() -> mies::Result<()> {
    assert_survives_kills("ask_and_tell_survive_kills", run, |study, objective| {
        loop {
            let trials: Vec<_> = std::iter::from_fn(|| study.ask()).collect();
            for trial in trials.iter().rev() {
                study.tell(trial.id(), objective(trial.individual(), trial.info()))?;
            }
        }
    })
}

/// Trial 1 takes over a second, and the process ends as trial 2 starts, without a destructor.
fn slow_then_fatal(p: &Part, trial: TrialInfo) -> f64 {
    match trial.id() {
        0 => {}
        1 => sleep(Duration::from_millis(1_001)),
        _ => exit(9),
    }
    cost(p)
}

fn assert_slow_trial_is_kept(
    test: &str,
    die: fn(&Path) -> mies::Result<Found<Part>>,
) -> mies::Result<()> {
    if let Some(path) = path_of_child() {
        return die(&path).map(drop);
    }
    let file = Scratch::new();
    assert_eq!(child(test, &file).output()?.status.code(), Some(9));
    let saved = Found::from_checkpoint(&Part::space(), file.path())?;
    assert!(saved.evaluations().any(|e| e.id() == 1 && e.seconds() > 1.0));
    let objective = |p: &Part, trial: TrialInfo| if trial.id() == 1 { f64::NAN } else { cost(p) };
    let resumed = run(30).checkpoint(file.path()).minimize_with(objective)?;
    assert_same(&resumed, &run(30).minimize(cost)?);
    Ok(())
}

#[test]
fn a_slow_result_is_saved_at_once() -> mies::Result<()> {
    assert_slow_trial_is_kept("a_slow_result_is_saved_at_once", |path| {
        run(30).checkpoint(path).minimize_with(slow_then_fatal)
    })
}

#[test]
#[cfg(feature = "parallel")]
fn a_slow_result_is_saved_while_an_earlier_trial_hangs() -> mies::Result<()> {
    assert_slow_trial_is_kept("a_slow_result_is_saved_while_an_earlier_trial_hangs", |path| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
        pool.install(|| {
            run(30).checkpoint(path).par_minimize_with(|p, trial| {
                sleep(Duration::from_secs(if trial.id() == 0 { 600 } else { 0 }));
                slow_then_fatal(p, trial)
            })
        })
    })
}

#[test]
#[cfg(unix)]
fn a_failing_write_loses_nothing_that_was_saved() -> mies::Result<()> {
    if let Some(path) = path_of_child() {
        let mut study = run(usize::MAX).checkpoint(path).start()?;
        let mut calls = 0;
        let ran = study.run(|p, _| {
            calls += 1;
            cost(p)
        });
        assert_eq!(refused(ran, &["cannot write", ".mies"]).kind(), mies::ErrorKind::Io);
        assert!(study.ask().is_none() && study.found().best().is_some());
        assert_eq!(study.found().n_evals(), 20 + calls);
        refused(study.finish(), &["cannot write"]);
        return Ok(());
    }
    let file = Scratch::new();
    run(20).checkpoint(file.path()).minimize(cost)?;
    let before = file.bytes();

    // Past this limit on a file's size a write fails, part of the way, as on a full disk.
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"trap '' XFSZ; ulimit -f 16; exec "$@""#, "sh"]);
    shell.arg(std::env::current_exe()?);
    let output = as_child(shell, "a_failing_write_loses_nothing_that_was_saved", &file).output()?;
    assert!(output.status.success(), "{output:?}");

    assert!(file.bytes().starts_with(&before));
    assert!(Found::from_checkpoint(&Part::space(), file.path())?.n_evals() > 20);
    assert_same(&run(600).checkpoint(file.path()).minimize(cost)?, &run(600).minimize(cost)?);
    Ok(())
}
