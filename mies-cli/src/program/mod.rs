//! The user's program as an objective.

mod command;
mod output;
mod process;

use std::{io, time::Duration};

use mies::{Record, TrialInfo};

use crate::signals::Halt;
pub use command::Command;
pub use output::{Measured, Wanted};
use process::End;

pub struct Program {
    pub command: Command,
    pub wanted: Wanted,
    pub timeout: Option<Duration>,
    pub retries: usize,
}

/// Why a trial has no result, not even a failure.
pub enum Unfinished {
    Halted,
    CannotStart(String),
}

impl Program {
    /// The inner error is a failed evaluation.
    pub fn evaluate(
        &self,
        record: &Record,
        trial: TrialInfo,
        halt: &Halt,
    ) -> Result<Result<Measured, String>, Unfinished> {
        let mut n_left = self.retries;
        loop {
            match self.try_once(record, trial, halt)? {
                // A scheduler sends its signal to the program too, and that is no fault of the parameters.
                Err(_) if halt.is_called() => return Err(Unfinished::Halted),
                Err(_) if n_left > 0 => n_left -= 1,
                outcome => return Ok(outcome),
            }
        }
    }

    fn try_once(
        &self,
        record: &Record,
        trial: TrialInfo,
        halt: &Halt,
    ) -> Result<Result<Measured, String>, Unfinished> {
        let (mut command, input) = self.command.for_trial(record, trial);
        let ran = process::run(&mut command, input, self.timeout, halt).map_err(|error| {
            let advice = match error.kind() {
                io::ErrorKind::NotFound => {
                    "; `command` starts with a program on the PATH, or a path such as `./model`"
                }
                _ => "",
            };
            Unfinished::CannotStart(format!(
                "cannot start `{}`: {error}{advice}",
                command.get_program().display()
            ))
        })?;
        let outcome = match ran.end {
            End::Halted => return Err(Unfinished::Halted),
            End::TimedOut(limit) => {
                Err(format!("timed out after {}", humantime::format_duration(limit)))
            }
            End::Exited(status) if !status.success() => {
                Err(format!("the program ended with {status}"))
            }
            End::Exited(_) => self.wanted.read(&ran.output),
        };
        Ok(outcome.map_err(|why| match ran.errors.trim() {
            "" => why,
            errors => format!("{why}; its standard error ends:\n{errors}"),
        }))
    }
}
