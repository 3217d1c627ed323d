//! A run on the ranks of an MPI job.

use mies::{Found, Record};

use crate::failure::Result;
use crate::{program::Program, signals::Halt, study::Search};

fn first_of(variables: [&str; 3]) -> Option<usize> {
    variables.into_iter().find_map(|name| std::env::var(name).ok()?.parse().ok())
}

/// Whether this is one of several processes that `mpirun` or `srun` has started.
pub fn is_launched() -> bool {
    first_of(["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"]) > Some(1)
}

pub fn is_first_rank() -> bool {
    !is_launched() || first_of(["OMPI_COMM_WORLD_RANK", "PMI_RANK", "SLURM_PROCID"]) == Some(0)
}

/// Returns on rank 0 only.
#[cfg(feature = "mpi")]
pub fn run(search: Search, program: &Program, halt: &Halt) -> Result<mies::Result<Found<Record>>> {
    use crate::{program::Unfinished, signals::GLANCE};
    use std::thread;

    // Nothing wakes a rank that waits for a message, so a signal ends the process: once its program is
    // killed and the results are written, and before the launcher loses patience.
    let watched = halt.clone();
    thread::spawn(move || {
        while !watched.is_called() {
            thread::sleep(GLANCE);
        }
        thread::sleep(20 * GLANCE);
        std::process::exit(watched.exit_code().unwrap_or(1).into())
    });
    Ok(search.mpi_optimize_with(|record, trial| match program.evaluate(record, trial, halt) {
        Ok(outcome) => outcome,
        Err(Unfinished::CannotStart(why)) => Err(why),
        Err(Unfinished::Halted) => loop {
            thread::park();
        },
    }))
}

#[cfg(not(feature = "mpi"))]
pub fn run(_: Search, _: &Program, _: &Halt) -> Result<mies::Result<Found<Record>>> {
    Err(crate::failure::Failure::mistake(
        "several processes were launched, but this `mies` is built without MPI; install it with `--features mpi`",
    ))
}
