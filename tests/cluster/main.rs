//! Runs under a real `mpirun`, on this machine alone.

mod job;
mod network;
mod open_mpi;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::{io::Write, panic, path::Path, process, thread, time::Duration};

use job::{Job, rank, stderr};
use mies::{Direction, Found, prelude::*};
use mpi::traits::Communicator;

#[derive(Levels, Clone, Copy, Debug, PartialEq)]
enum Solver {
    Euler,
    Heun,
    Rk4,
}

#[derive(Genome, Clone, Debug, PartialEq)]
struct Params {
    #[mies(range = 1e-3..=1.0, log)]
    rate: f32,
    #[mies(range = -5.0..=5.0)]
    xs: [f64; 2],
    #[mies(range = i64::MIN..=i64::MAX)]
    wide: i64,
    solver: Solver,
}

fn cost(p: &Params) -> f64 {
    f64::from(p.rate) + p.xs[0] * p.xs[0] + p.xs[1].abs() + (p.wide % 3) as f64
}

fn optimizer<'a>(n_evals: usize) -> Optimizer<'a, Params> {
    Optimizer::new(Params::space()).seed(7).lambda(12).stop(stop::evals(n_evals))
}

/// All that a run has found, but for times.
fn transcript<G: std::fmt::Debug>(found: &Found<G>) -> String {
    found.evaluations().map(|evaluation| format!("{evaluation:?}\n")).collect()
}

fn save<G: std::fmt::Debug>(found: &Found<G>) -> mies::Result<()> {
    Ok(fs::write("found", transcript(found))?)
}

/// Adds a number to a file that all ranks share.
fn note(file: &str, number: u64) {
    let mut file = File::options().create(true).append(true).open(file).unwrap();
    file.write_all(format!("{number}\n").as_bytes()).unwrap();
}

fn numbers(text: &str) -> BTreeSet<u64> {
    text.lines().map(|line| line.parse().unwrap()).collect()
}

#[test]
fn any_number_of_ranks_finds_what_one_thread_finds() {
    let noisy = |p: &Params, seed: u64| {
        let outcome = constrained(cost(p) + (seed % 10) as f64 / 99.0, p.xs[0]);
        with_outputs(outcome, [("digit", seed % 10)])
    };
    let job = Job::of(|| {
        save(&optimizer(200).mpi_minimize_with(|p, trial| {
            note("ranks", rank());
            // Results come back out of order.
            thread::sleep(Duration::from_micros(trial.seed() % 2_000));
            noisy(p, trial.seed())
        })?)
    });
    let alone = optimizer(200).minimize_with(|p, trial| noisy(p, trial.seed())).unwrap();
    for (n_ranks, evaluating) in [(1, 0..1), (2, 1..2), (5, 1..5)] {
        job.succeed(n_ranks);
        assert_eq!(job.take("found"), transcript(&alone), "{n_ranks} ranks");
        assert_eq!(numbers(&job.take("ranks")), evaluating.collect());
    }
}

#[test]
fn individuals_that_differ_in_shape_arrive_whole() {
    #[derive(Genome, Clone, Debug)]
    enum Plan {
        Idle,
        Steps(#[mies(len = 0..=3)] Vec<Option<Params>>),
    }

    let total = |plan: &Plan| match plan {
        Plan::Idle => 9.0,
        Plan::Steps(steps) => steps.iter().map(|step| step.as_ref().map_or(-1.0, cost)).sum(),
    };
    let plans = || Optimizer::new(Plan::space()).seed(7).lambda(12).stop(stop::evals(200));
    let job = Job::of(|| save(&plans().mpi_minimize(total)?));
    job.succeed(3);
    assert_eq!(job.take("found"), transcript(&plans().minimize(total).unwrap()));
}

#[test]
fn permutations_subsets_and_opaque_values_arrive_whole() {
    #[derive(Genome, Clone, Debug)]
    struct Plan {
        #[mies(permutation)]
        order: [u8; 5],
        #[mies(opaque, sample = |rng| "ä".repeat(rng.below(9)))]
        name: String,
        #[mies(choose = 2)]
        team: [bool; 5],
    }

    let total = |plan: &Plan| {
        let chosen = plan.order.iter().zip(plan.team).filter(|(_, is_chosen)| *is_chosen);
        chosen.map(|(&job, _)| f64::from(job)).sum::<f64>() + plan.name.len() as f64
    };
    let plans = || {
        Optimizer::new(Plan::space()).offspring(pipeline!(random >> erase)).stop(stop::evals(90))
    };
    let job = Job::of(|| save(&plans().mpi_minimize(total)?));
    job.succeed(3);
    assert_eq!(job.take("found"), transcript(&plans().minimize(total).unwrap()));
}

#[test]
fn a_process_without_mpirun_runs_alone_unless_it_was_launched_as_one_of_many() {
    let job = Job::of(|| save(&optimizer(30).mpi_minimize(cost)?));
    assert!(job.launch("env", &[]).status.success());
    assert_eq!(job.take("found"), transcript(&optimizer(30).minimize(cost).unwrap()));

    let message = stderr(&job.launch("env", &["SLURM_STEP_NUM_TASKS=4"]));
    assert!(message.contains("4 processes were launched"), "{message}");
    assert!(!job.folder.join("found").exists());
}

#[test]
fn a_target_ends_the_run_at_the_same_evaluation_on_any_number_of_ranks() {
    let optimizer = || optimizer(0).stop(stop::target(1.0));
    let job = Job::of(|| save(&optimizer().mpi_maximize(|p| -cost(p))?));
    job.succeed(6);
    assert_eq!(job.take("found"), transcript(&optimizer().maximize(|p| -cost(p)).unwrap()));
}

#[test]
fn an_error_a_nan_and_a_panic_on_a_worker_are_ordinary_failures() {
    let fragile = |p: &Params| match p.solver {
        Solver::Euler if p.xs[0] > 0.0 => panic!("the solver blew up"),
        Solver::Euler => Err("no\nconvergence".repeat(1_000)),
        Solver::Heun => Ok([f64::NAN, 0.0]),
        Solver::Rk4 => Ok([cost(p), p.xs[0]]),
    };
    let optimizer = || optimizer(100).directions([Direction::Min, Direction::Max]);
    let job = Job::of(|| save(&optimizer().mpi_optimize(fragile)?));
    job.succeed(3);
    let found = job.take("found");
    assert!(["blew up", "convergence", "is NaN"].iter().all(|message| found.contains(message)));
    assert!(found == transcript(&optimizer().optimize(fragile).unwrap()));
}

#[test]
fn an_objective_without_values_is_an_error_and_no_failure() {
    let job = Job::of(|| save(&optimizer(9).mpi_minimize(|_| constrained(Vec::new(), 1.0))?));
    assert!(job.fail(2).contains("gives no values"));
}

/// Kills a rank in the middle of a run, and starts the job again on another number of ranks.
fn kill_and_resume(victim: fn() -> u64) {
    let job = Job::of(|| {
        fs::write(format!("pid-{}", rank()), process::id().to_string())?;
        let is_first_job = !Path::new("killed").exists();
        save(&optimizer(150).checkpoint("run.mies").mpi_minimize_with(|p, trial| {
            note("evaluated", trial.id());
            // A slow evaluation is saved at once, with all before it.
            if is_first_job && trial.id() == 40 {
                thread::sleep(Duration::from_millis(1_100));
            } else if is_first_job && trial.id() == 90 {
                fs::write("killed", "").unwrap();
                let pid = fs::read_to_string(format!("pid-{}", victim())).unwrap();
                process::Command::new("sh")
                    .args(["-c", &format!("kill -9 {pid}")])
                    .status()
                    .unwrap();
            }
            cost(p)
        })?)
    });
    assert!(job.fail(4).contains("signal 9"));
    let before = numbers(&job.take("evaluated"));

    let copy = job.folder.join("copy.mies");
    fs::copy(job.folder.join("run.mies"), &copy).unwrap();
    let study = optimizer(150).checkpoint(copy).start().unwrap();
    let saved: BTreeSet<u64> = study.found().evaluations().map(|e| e.id()).collect();
    assert!(saved.is_superset(&(0..=40).collect()) && saved.is_subset(&before), "{saved:?}");

    job.succeed(3);
    let after = numbers(&job.take("evaluated"));
    assert!(after.is_disjoint(&saved), "{saved:?} {after:?}");
    assert_eq!(&before | &after, (0..150).collect());
    assert_eq!(job.take("found"), transcript(&optimizer(150).minimize(cost).unwrap()));
}

#[test]
fn a_killed_worker_ends_the_job_and_the_next_goes_on() {
    kill_and_resume(rank);
}

#[test]
fn a_killed_rank_0_ends_the_job_and_the_next_goes_on() {
    kill_and_resume(|| 0);
}

#[test]
fn a_rank_with_another_space_is_refused_before_anything_is_evaluated_or_saved() {
    let job = Job::of(|| {
        let upper = if rank() == 2 { 0.5 } else { 1.0 };
        let space = Params::space().with_range("rate", 1e-3..=upper)?;
        let optimizer = Optimizer::new(space).stop(stop::evals(50)).checkpoint("run.mies");
        save(&optimizer.mpi_minimize(|p| {
            note("evaluated", rank());
            cost(p)
        })?)
    });
    let message = job.fail(4);
    for part in ["rank 2 has another space", "`rate: f32 0.001..=0.5", "`rate: f32 0.001..=1.0"] {
        assert!(message.contains(part), "{message}");
    }
    assert_eq!(fs::read_dir(&job.folder).unwrap().count(), 0);
}

#[test]
fn an_error_or_a_panic_on_rank_0_leaves_no_worker_waiting() {
    let job = Job::of(|| {
        let optimizer = match &*fs::read_to_string("fault")? {
            "setup" => optimizer(50).mu(0),
            "observer" => optimizer(50).on_evaluation::<()>(|_| panic!("the observer broke")),
            _ => optimizer(50),
        };
        save(&optimizer.mpi_minimize(|_| Err::<f64, _>("no licence"))?)
    });
    for (fault, message) in
        [("setup", "mu"), ("observer", "observer broke"), ("none", "no licence")]
    {
        fs::write(job.folder.join("fault"), fault).unwrap();
        assert!(job.fail(3).contains(message), "{fault}");
    }
}

#[test]
fn every_rank_gets_the_error_of_rank_0_and_can_go_on_to_the_next_run() {
    let job = Job::of(|| {
        let (universe, _) = mpi::initialize_with_threading(mpi::Threading::Funneled).unwrap();
        let other_space = Params::space().with_range("rate", 1e-3..=1.0 / (1 + rank()) as f64)?;
        let runs = [
            (optimizer(50).checkpoint("no/such/folder.mies"), 1.0),
            (optimizer(50), f64::NAN),
            (Optimizer::new(other_space).stop(stop::evals(50)), 1.0),
            (optimizer(50).on_evaluation::<()>(|_| panic!("the observer broke")), 1.0),
            (optimizer(50), 1.0),
        ];
        let ends = runs.map(|(optimizer, value)| {
            let run = || optimizer.directions([Min]).optimize_on(&universe.world(), |_, _| value);
            let end = panic::catch_unwind(panic::AssertUnwindSafe(run));
            end.map_or("panicked".into(), |end| format!("{:?}", end.map(drop)))
        });
        Ok(fs::write(rank().to_string(), ends.join("|"))?)
    });
    job.succeed(3);
    let ends = job.take("0");
    let parts =
        ["Err(Io: checkpoint", "Err(Objective: the first 30", "another space", "|panicked|Ok(())"];
    assert!(parts.iter().all(|part| ends.contains(part)), "{ends}");
    let ends = ends.replace("panicked", "Err(Setup: the run has ended with a panic on rank 0)");
    assert_eq!([job.take("1"), job.take("2")], [ends.clone(), ends]);
}

#[test]
fn skip_fields_arrive_as_default_on_any_number_of_ranks() {
    #[derive(Genome, Clone, Debug)]
    struct Tagged {
        #[mies(range = 0.0..=1.0)]
        x: f64,
        #[mies(skip)]
        tag: u8,
    }
    let job = Job::of(|| {
        let start = [Tagged { x: 0.5, tag: 7 }];
        let optimizer = Optimizer::new(Tagged::space()).start_from(start).stop(stop::evals(1));
        let found = optimizer.mpi_minimize(|tagged| tagged.x + f64::from(tagged.tag))?;
        Ok(fs::write("value", found.best().unwrap().value().to_string())?)
    });
    for n_ranks in [1, 2] {
        job.succeed(n_ranks);
        assert_eq!(job.take("value"), "0.5");
    }
}

#[test]
fn steady_state_goes_on_around_a_slow_evaluation() {
    let job = Job::of(|| {
        let found = optimizer(100).steady_state().mpi_minimize_with(|p, trial| {
            // The others must get through many generations' worth before this one ends.
            while trial.id() == 20 && !Path::new("last").exists() {
                thread::sleep(Duration::from_millis(5));
            }
            if trial.id() == 99 {
                note("last", rank());
            }
            cost(p)
        })?;
        save(&found)
    });
    job.succeed(3);
    assert_eq!(job.take("found").lines().count(), 100);
}

#[test]
fn a_program_that_starts_mpi_itself_makes_several_runs() {
    // A thousand components are too long a message for MPI to send without its receiver.
    let optimizer = |n| {
        let space = Space::reals(&vec![-1.0; n], &vec![1.0; n]).unwrap();
        Optimizer::new(space).directions([Direction::Min]).stop(stop::evals(30))
    };
    let job = Job::of(|| {
        let (universe, _) = mpi::initialize_with_threading(mpi::Threading::Funneled).unwrap();
        for n in [2, 1_000] {
            let found = optimizer(n).optimize_on(&universe.world(), |xs, _| xs[n - 1])?;
            assert_eq!(found.is_some(), universe.world().rank() == 0);
            found.map_or(Ok(()), |found| fs::write(n.to_string(), transcript(&found)))?;
        }
        let error = optimizer(2).mpi_minimize(|xs| xs[0]).unwrap_err();
        assert!(error.to_string().contains("optimize_on"));
        note("returned", rank());
        Ok(())
    });
    job.succeed(3);
    assert_eq!(numbers(&job.take("returned")), (0..3).collect());
    for n in [2, 1_000] {
        assert!(
            job.take(&n.to_string()) == transcript(&optimizer(n).minimize(|xs| xs[n - 1]).unwrap())
        );
    }
}
