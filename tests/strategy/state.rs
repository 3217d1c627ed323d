//! The state that a strategy leaves in a checkpoint.

use mies::prelude::*;

use crate::file::{STATE, Scratch, payloads, rewritten};
use crate::support::*;

const SAVED_EVALS: usize = 75;

/// Runs that stopped inside a generation, with a state of version 1. Never write them again.
const STORED: [(Strategy, &[u8]); 3] = [
    (Strategy::Cma, include_bytes!("../data/strategy-v1-cma.mies")),
    (Strategy::Differential, include_bytes!("../data/strategy-v1-differential.mies")),
    (Strategy::Genetic, include_bytes!("../data/strategy-v1-genetic.mies")),
];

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
fn n_strategies(file: &Scratch) -> usize {
    const SETUP: u8 = 1;
    let bytes = file.bytes();
    payloads(&bytes).iter().filter(|payload| bytes[payload.start] == SETUP).count()
}

#[test]
fn a_saved_state_is_loaded_and_goes_on_as_the_unbroken_run() {
    for (strategy, _) in STORED {
        let file = Scratch::new();
        resume(strategy, &file, SAVED_EVALS);
        let found = resume(strategy, &file, 300);
        assert_eq!(n_strategies(&file), 1, "{strategy:?}");
        assert_eq!(history(&found), history(&resume(strategy, &Scratch::new(), 300)));
    }
}

#[test]
fn stored_runs_keep_their_results_and_go_on() {
    for (strategy, bytes) in STORED {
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
    for (strategy, _) in STORED {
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
