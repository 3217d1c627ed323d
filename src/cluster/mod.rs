//! A run on the ranks of an MPI job. Rank 0 holds the study, and the others evaluate.

mod coordinator;
mod link;
mod message;
mod worker;

use mies_core::bail;
use mpi::topology::{Communicator, Rank};
use mpi::{Threading, environment::Universe};

use self::{coordinator::Workers, link::Link};
use crate::optimizer::{SealedOutcome as _, guarded, in_each_direction};
use crate::{Direction, Found, Optimizer, Outcome, Result, TrialInfo};

impl<G: Clone + Send + 'static> Optimizer<'_, G> {
    in_each_direction! {
        /// Like [`minimize`](Self::minimize), on the ranks that `mpirun` or `srun` has started.
        ///
        /// Rank 0 holds the run, its observers and its checkpoint, and hands each trial to a free rank.
        /// A rank that is alone evaluates by itself. Unless in [steady state](Self::steady_state), the
        /// result is the same on any number of ranks. Only components travel, so the objective sees
        /// `Default` in `skip` fields.
        ///
        /// **It returns on rank 0 only.** It starts and ends MPI, and ends the other ranks' processes
        /// with status 0 when the run is over. For several runs in one job, or if you start MPI
        /// yourself, use [`optimize_on`](Self::optimize_on).
        ///
        /// # Errors
        /// As for [`minimize`](Self::minimize); also if a rank has another space than rank 0, if the
        /// space is opaque, if MPI has been started before, or if it has not joined the processes that
        /// were launched.
        mpi_minimize mpi_minimize_with, mpi_maximize mpi_maximize_with, mpi_optimize mpi_optimize_with:
        FnMut, |this, direction, objective| this.on_world(direction, objective)
    }

    /// Like [`mpi_optimize_with`](Self::mpi_optimize_with), on a communicator of the mpi crate that
    /// you have made. All of its ranks must call this, and it returns on all: with the results on
    /// rank 0 and `None` on the others, or with the same error on all.
    ///
    /// Its messages have the tag 28,009. A checkpoint is written by a thread of its own, so start
    /// MPI with `Threading::Funneled` or more.
    pub fn optimize_on<Y: Outcome>(
        self,
        ranks: &impl Communicator,
        objective: impl FnMut(&G, TrialInfo) -> Y,
    ) -> Result<Option<Found<G>>> {
        self.on_ranks(ranks, None, objective)
    }

    fn on_world<Y: Outcome>(
        self,
        direction: Option<Direction>,
        objective: impl FnMut(&G, TrialInfo) -> Y,
    ) -> Result<Found<G>> {
        let universe = start_mpi()?;
        let rank = universe.world().rank();
        let found = self.on_ranks(&universe.world(), direction, objective);
        drop(universe);
        // A worker that exits with an error might get rank 0 killed before it has reported its own.
        found.transpose().filter(|_| rank == 0).unwrap_or_else(|| std::process::exit(0))
    }

    fn on_ranks<Y: Outcome>(
        self,
        ranks: &impl Communicator,
        direction: Option<Direction>,
        mut objective: impl FnMut(&G, TrialInfo) -> Y,
    ) -> Result<Option<Found<G>>> {
        let (link, space) = (Link::new(ranks), self.space.clone());
        let mut evaluate = |values: &[_], texts: &[_], trial| {
            space.decode_with(values, texts).map(|received| objective(&received, trial))
        };
        if ranks.rank() > 0 {
            let served =
                worker::serve(link, &space.untyped(), &mut |values, texts, trial, reply| {
                    reply(&guarded(|| evaluate(values, texts, trial)).answer());
                });
            return served.map(|()| None);
        }
        let mut found = None;
        Workers::employ(
            link,
            &space.untyped(),
            Box::new(|workers| {
                found = Some(self.drive::<Y>(direction, |study| match ranks.size() {
                    1 => study.run(|individual, trial| {
                        evaluate(&space.values(individual), &space.texts(individual), trial)
                    }),
                    _ => workers.work_through(&mut study.engine),
                })?);
                Ok(())
            }),
        )?;
        Ok(found)
    }
}

fn start_mpi() -> Result<Universe> {
    let Some((universe, _)) = mpi::initialize_with_threading(Threading::Funneled) else {
        bail!(
            Setup,
            "MPI can be started only once in a process; start it yourself, and pass its world to \
             `optimize_on` for each run"
        );
    };
    check_launch(universe.world().size())?;
    Ok(universe)
}

/// Under a launcher that it cannot talk to, MPI makes each process a job of its own, and each would
/// quietly do the whole run.
fn check_launch(n_ranks: Rank) -> Result<()> {
    let launched = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"]
        .into_iter()
        .find_map(|name| Some((name, std::env::var(name).ok()?.parse::<Rank>().ok()?)));
    if let (1, Some((name, n @ 2..))) = (n_ranks, launched) {
        bail!(
            Setup,
            "{name} says that {n} processes were launched, but MPI sees this one alone; use the \
             `mpirun` of the MPI that the program was built with, or `srun --mpi=pmix`"
        );
    }
    Ok(())
}
