//! The user's program as an objective.

mod command;
mod output;
mod process;

use std::{io, path::Path, time::Duration};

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
            let program = Path::new(command.get_program());
            Unfinished::CannotStart(format!(
                "cannot start `{}`: {error}; {}",
                program.display(),
                advice(program, &error)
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

/// What is most often wrong with a program that cannot be started.
fn advice(program: &Path, error: &io::Error) -> &'static str {
    let has_space = program.file_name().is_some_and(|name| name.to_string_lossy().contains(' '));
    match error.kind() {
        io::ErrorKind::PermissionDenied => {
            "make it executable with `chmod +x`, or name its interpreter first"
        }
        io::ErrorKind::NotFound if program.is_absolute() && program.is_file() => {
            "its first line names no interpreter that exists, or has a Windows line end"
        }
        io::ErrorKind::NotFound if has_space => {
            r#"give each word by itself, as in ["python3", "model.py"]"#
        }
        io::ErrorKind::NotFound => {
            "`command` starts with a program on the PATH, or a path such as `./model`"
        }
        _ => {
            "a script needs a first line such as `#!/bin/sh`, or its interpreter before it in `command`"
        }
    }
}
