use std::cell::Cell;
use std::ops::ControlFlow::{Break, Continue};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Barrier, Condvar, Mutex};
use std::time::Duration;

use mies::{TrialInfo, prelude::*};
use rayon::prelude::*;

use crate::support::*;

fn on_threads<T: Send>(n: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(n).build().unwrap().install(work)
}

/// Results overtake each other, and some fail.
fn uneven(p: &Part, trial: TrialInfo) -> f64 {
    std::thread::sleep(Duration::from_micros(trial.seed() % 200));
    if trial.seed().is_multiple_of(3) { f64::NAN } else { cost(p) }
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads_whatever_ends_the_run() -> mies::Result<()> {
    let setups: [fn() -> Optimizer<'static, Part>; 5] = [
        || run(203),
        || bred(203).noisy(),
        || run(0).stop(stop::target(0.5)),
        || bred(0).stop(stop::failures_in_a_row(4)),
        || run(999).on_evaluation(|e| if e.id() == 45 { Break(()) } else { Continue(()) }),
    ];
    for setup in setups {
        let alone = setup().minimize_with(uneven)?;
        for n_threads in [1, 3, 8] {
            let together = on_threads(n_threads, || setup().par_minimize_with(uneven))?;
            assert_same(&together, &alone);
            assert_eq!(together.reason(), alone.reason());
        }
    }
    assert_same(&run(99).par_maximize(cost)?, &run(99).maximize(cost)?);
    let mixed = || run(99).directions([Max, Min]);
    assert_same(&mixed().par_optimize(two_costs)?, &mixed().optimize(two_costs)?);
    Ok(())
}

#[test]
fn all_threads_work_at_once_and_the_budget_is_exact() -> mies::Result<()> {
    let (all_four, calls) = (Barrier::new(4), AtomicUsize::new(0));
    let found = on_threads(4, || {
        bred(24).par_minimize(|p| {
            calls.fetch_add(1, SeqCst);
            all_four.wait();
            cost(p)
        })
    })?;
    assert_eq!((calls.into_inner(), found.n_evals()), (24, 24));
    Ok(())
}

#[test]
fn in_steady_state_a_hanging_evaluation_holds_up_no_other() -> mies::Result<()> {
    let (n_done, changed) = (Mutex::new(0), Condvar::new());
    let objective = |p: &Part, trial: TrialInfo| {
        let mut n = n_done.lock().unwrap();
        if trial.id() == 3 {
            n = changed.wait_timeout_while(n, Duration::from_secs(20), |n| *n < 199).unwrap().0;
            assert_eq!(*n, 199);
        }
        *n += 1;
        changed.notify_all();
        cost(p)
    };
    let found = on_threads(2, || run(200).steady_state().par_minimize_with(objective))?;
    assert_eq!((found.n_evals(), found.n_failures()), (200, 0));
    Ok(())
}

#[test]
fn an_objective_may_use_rayon_itself() -> mies::Result<()> {
    let nested = |p: &Part| (0..64).into_par_iter().map(|_| cost(p)).reduce(|| 0.0, f64::max);
    assert_same(&on_threads(4, || run(300).par_minimize(nested))?, &run(300).minimize(cost)?);
    Ok(())
}

#[test]
fn observers_and_constraints_may_use_rayon_even_to_wait_for_every_thread() -> mies::Result<()> {
    let everywhere = || rayon::broadcast(|_| (0..99).into_par_iter().sum::<u32>()).len() == 6;
    for is_steady in [false, true] {
        let optimizer = if is_steady { run(100).steady_state() } else { run(100) };
        let optimizer = optimizer
            .feasible(|_| everywhere())
            .on_evaluation(|_| assert!(everywhere()))
            .on_generation(|_| assert!(everywhere()));
        assert_eq!(on_threads(6, || optimizer.par_minimize_with(uneven))?.n_evals(), 100);
    }
    Ok(())
}

#[test]
fn a_thread_that_waits_inside_a_trial_begins_no_other() -> mies::Result<()> {
    thread_local!(static IS_INSIDE: Cell<bool> = const { Cell::new(false) });
    let nested = |p: &Part| {
        assert!(!IS_INSIDE.replace(true));
        // This runs any job that is waiting, as the end of a `join` may.
        for _ in 0..4 {
            rayon::yield_now();
        }
        (0..4).into_par_iter().for_each(|_| std::thread::sleep(Duration::from_micros(300)));
        IS_INSIDE.set(false);
        cost(p)
    };
    let found = on_threads(8, || run(200).steady_state().par_minimize(nested))?;
    assert_eq!((found.n_evals(), found.n_failures()), (200, 0));
    Ok(())
}

#[test]
fn a_thread_that_takes_up_a_job_of_the_run_is_back_after_one_slow_trial() {
    let (is_over, longest) = (AtomicBool::new(false), AtomicUsize::new(0));
    thread_local!(static N_TRIALS: Cell<usize> = const { Cell::new(0) });
    let slow = |p: &Part| {
        N_TRIALS.set(N_TRIALS.get() + 1);
        std::thread::sleep(Duration::from_millis(2));
        cost(p)
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    pool.broadcast(|thread| {
        if thread.index() == 0 {
            run(100).steady_state().par_minimize(slow).unwrap();
            is_over.store(true, SeqCst);
        }
        while !is_over.load(SeqCst) {
            rayon::yield_now();
            longest.fetch_max(N_TRIALS.take(), SeqCst);
        }
    });
    assert_eq!(longest.into_inner(), 1);
}

#[test]
fn parallel_runs_may_go_side_by_side_and_inside_each_other() -> mies::Result<()> {
    let inner = |p: &Part| run(9).par_minimize(cost).map(|found| cost(p) + found.n_evals() as f64);
    let alone = run(40).minimize(inner)?;
    let runs: Vec<_> =
        on_threads(4, || (0..8).into_par_iter().map(|_| run(40).par_minimize(inner)).collect());
    for found in runs {
        assert_same(&found?, &alone);
    }
    Ok(())
}

#[test]
fn errors_are_the_same_as_on_one_thread() {
    let failing = |_: &Part, trial: TrialInfo| Err::<f64, _>(format!("fault {}.", trial.id()));
    refused(on_threads(4, || run(99).par_minimize_with(failing)), &["first 30", "fault 0."]);
}

#[test]
fn results_that_waited_for_a_trial_of_your_own_count_once_it_is_told() -> mies::Result<()> {
    let mut study = bred(40).start()?;
    let mine = study.ask().unwrap();
    study.par_run(|p, _| cost(p))?;
    study.tell(mine.id(), cost(mine.individual()))?;
    study.par_run(|p, _| cost(p))?;
    assert_same(&study.finish()?, &bred(40).minimize(cost)?);
    Ok(())
}

#[test]
fn in_steady_state_threads_that_found_no_trial_come_back() -> mies::Result<()> {
    // At the first fidelity there are two individuals for four threads.
    let space = Space::builder().int("n", 0..=99).int("steps", 1..=2).budget().build()?;
    let optimizer = Optimizer::new(space)
        .steady_state()
        .feasible(|r| r.int("n") < 2 || r.int("steps") == 2)
        .fidelity(|generation| if generation == 0 { 1 } else { 2 })
        .stop(stop::evals(10));
    let (n_begun, changed) = (Mutex::new(0), Condvar::new());
    let objective = |r: &mies::Record| {
        if r.int("steps") == 1 {
            std::thread::sleep(Duration::from_millis(100));
        } else {
            let mut n = n_begun.lock().unwrap();
            *n += 1;
            changed.notify_all();
            let waited = changed.wait_timeout_while(n, Duration::from_secs(20), |n| *n < 4);
            assert!(!waited.unwrap().1.timed_out());
        }
        0.0
    };
    let found = on_threads(4, || optimizer.par_minimize(objective))?;
    assert_eq!((found.n_evals(), found.n_failures()), (10, 0));
    Ok(())
}
