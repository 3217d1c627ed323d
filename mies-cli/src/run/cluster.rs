//! A run on the ranks of an MPI job.

use mies::{Found, Record};

use crate::failure::Result;
use crate::{program::Program, signals::Halt, study::Search};

fn first_of(variables: [&str; 3]) -> Option<usize> {
    variables.into_iter().find_map(|name| std::env::var(name).ok()?.parse().ok())
}

/// How many processes `mpirun` or `srun` has started, if this is one of several.
pub fn n_ranks() -> Option<usize> {
    first_of(["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"]).filter(|&n| n > 1)
}

pub fn is_first_rank() -> bool {
    n_ranks().is_none() || first_of(["OMPI_COMM_WORLD_RANK", "PMI_RANK", "SLURM_PROCID"]) == Some(0)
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
        Err(unfinished) => {
            // A host without the program would fail every trial at once, and so get them all.
            if let Unfinished::CannotStart(why) = unfinished {
                crate::screen::note(&format!("error: {why}"));
                halt.call();
            }
            loop {
                thread::park();
            }
        }
    }))
}

#[cfg(not(feature = "mpi"))]
pub fn run(_: Search, _: &Program, _: &Halt) -> Result<mies::Result<Found<Record>>> {
    Err(crate::failure::Failure::mistake(
        "several processes were launched, but this `mies` is built without MPI; install it with `--features mpi`",
    ))
}
