//! A run on this machine.

use std::{sync::mpsc, thread};

use mies::{Found, Record, Study};

use crate::failure::{Failure, Result};
use crate::program::{Program, Unfinished};
use crate::signals::Halt;

/// Keeps so many programs running until the run is over or halted. Trials that were cut short stay
/// pending in the checkpoint.
pub fn run(
    mut study: Study<Record>,
    program: &Program,
    n_workers: usize,
    halt: &Halt,
) -> Result<mies::Result<Found<Record>>> {
    let (report, reports) = mpsc::channel();
    let (mut n_busy, mut obstacle) = (0, None);
    // The scope ends when all programs have.
    thread::scope(|scope| {
        loop {
            while n_busy < n_workers
                && !halt.is_called()
                && let Some(trial) = study.ask()
            {
                let report = report.clone();
                scope.spawn(move || {
                    report.send((
                        trial.id(),
                        program.evaluate(trial.individual(), trial.info(), halt),
                    ))
                });
                n_busy += 1;
            }
            let Some((id, outcome)) = (n_busy > 0).then(|| reports.recv().ok()).flatten() else {
                return;
            };
            n_busy -= 1;
            match outcome {
                Ok(outcome) => {
                    // What the study refuses, such as too many outputs, is that trial's failure.
                    let told = study.tell(id, outcome).or_else(|why| study.fail(id, why));
                    if told.is_err() {
                        halt.call();
                    }
                }
                Err(Unfinished::CannotStart(why)) => {
                    obstacle.get_or_insert(why);
                    halt.call();
                }
                Err(Unfinished::Halted) => {}
            }
        }
    });
    let found = study.finish();
    obstacle.map_or(Ok(found), |why| Err(Failure::new(why)))
}
