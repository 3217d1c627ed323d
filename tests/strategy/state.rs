//! The state that a strategy leaves in a checkpoint.

use mies::prelude::*;

use crate::file::{STATE, Scratch, payloads, rewritten};
use crate::support::*;

const SAVED_EVALS: usize = 75;

/// Runs that stopped inside a generation, with a state of each version. Never write them again.
const STORED: &[(Strategy, &[u8])] = &[
    (Strategy::Cma, include_bytes!("../data/strategy-v1-cma.mies")),
    (Strategy::Differential, include_bytes!("../data/strategy-v1-differential.mies")),
    (Strategy::Genetic, include_bytes!("../data/strategy-v1-genetic.mies")),
    (Strategy::Auto, include_bytes!("../data/strategy-v1-auto.mies")),
    (Strategy::Auto, include_bytes!("../data/strategy-v2-auto.mies")),
    (Strategy::Genetic, include_bytes!("../data/strategy-v2-genetic.mies")),
];

const SAVING: [Strategy; 4] =
    [Strategy::Auto, Strategy::Cma, Strategy::Differential, Strategy::Genetic];

fn resume(strategy: Strategy, file: &Scratch, evals: usize) -> Found<Part> {
    let space = Part::space();
    let optimizer = Optimizer::new(space.clone()).strategy(strategy).mu(8).seed(1);
    let optimizer = optimizer.stop(stop::evals(evals)).checkpoint(file.path());
    let found = optimizer.minimize(|part: &Part| space.check(part).map(|()| cost(part))).unwrap();
    assert_eq!((found.n_evals(), found.n_failures()), (evals, 0), "{strategy:?}");
    found
}

/// How many strategies have had the run. One that cannot load the state takes over, which appends
/// a set-up.
pub fn n_strategies(file: &Scratch) -> usize {
    const SETUP: u8 = 1;
    let bytes = file.bytes();
    payloads(&bytes).iter().filter(|payload| bytes[payload.start] == SETUP).count()
}

#[test]
fn a_saved_state_is_loaded_and_goes_on_as_the_unbroken_run() {
    for strategy in SAVING {
        let file = Scratch::new();
        resume(strategy, &file, SAVED_EVALS);
        let found = resume(strategy, &file, 300);
        assert_eq!(n_strategies(&file), 1, "{strategy:?}");
        assert_eq!(history(&found), history(&resume(strategy, &Scratch::new(), 300)));
    }
}

#[test]
fn the_state_of_every_kind_of_run_is_loaded() {
    // A given start, ripples for a sweep, and a constraint that no random point meets.
    let ripples =
        |x: &Vec<f64>| x.iter().map(|x| (x * x - 9.0 * libm::cos(6.0 * x)).floor()).sum::<f64>();
    for tolerance in [100.0, 1e-3] {
        let objective = |x: &Vec<f64>| constrained(ripples(x), [(x[0] - x[1]).abs() - tolerance]);
        let run =
            |evals| Optimizer::new(cube(2)).start_from([vec![1.0; 2]]).stop(stop::evals(evals));
        let file = Scratch::new();
        let piece = |k: usize| run(23 * k).checkpoint(file.path()).minimize(objective).unwrap();
        (1..50).for_each(|k| drop(piece(k)));
        let last = piece(50);
        assert_eq!(n_strategies(&file), 1);
        assert!(history(&last) == history(&run(23 * 50).minimize(objective).unwrap()));
    }
}

#[test]
fn stored_runs_keep_their_results_and_go_on() {
    for &(strategy, bytes) in STORED {
        let file = Scratch::holding(bytes);
        let saved = Found::from_checkpoint(&Part::space(), file.path()).unwrap();
        let found = resume(strategy, &file, 1_000);
        assert_eq!(n_strategies(&file), 1, "{strategy:?}");
        assert_eq!(history(&found)[..SAVED_EVALS], history(&saved));
        assert!(found.best().unwrap().value() < saved.best().unwrap().value() / 2.0);
    }
}

#[test]
fn a_state_that_makes_no_sense_does_no_harm() {
    let mut rng = Stream::new(1);
    let spoilers = [f64::NAN, f64::INFINITY, -1e300, 0.0].map(f64::to_le_bytes);
    for strategy in SAVING {
        let file = Scratch::new();
        resume(strategy, &file, SAVED_EVALS);
        for spoiler in spoilers.iter().cycle().take(120) {
            let bytes = rewritten(&file.bytes(), |payload| {
                if payload[0] == STATE {
                    // Past the record's kind and length.
                    let at = 3 + rng.below(payload.len() - 10);
                    payload[at..at + 8].copy_from_slice(spoiler);
                }
            });
            resume(strategy, &Scratch::holding(&bytes), 130);
        }
    }
}
