//! What the shells ask of a genome and promise in turn, though their insides do not know its type.

use std::panic::{AssertUnwindSafe, RefUnwindSafe, UnwindSafe, catch_unwind};
use std::{cell::Cell, rc::Rc};

use mies::{Evaluation, Study, prelude::*};
use static_assertions::{assert_impl_all, assert_not_impl_any};

use crate::support::*;

assert_impl_all!(Found<Part>: UnwindSafe, RefUnwindSafe);
assert_impl_all!(Evaluation<Part>: Send, Sync, UnwindSafe, RefUnwindSafe);
assert_impl_all!(Found<Cell<u8>>: Send);
assert_not_impl_any!(Found<Cell<u8>>: Sync);
assert_not_impl_any!(Found<Rc<u8>>: Send, Sync);

fn shortened<'short, G>(
    long: (Optimizer<'static, G>, Study<'static, G>, Evaluation<'static, G>),
) -> (Optimizer<'short, G>, Study<'short, G>, Evaluation<'short, G>) {
    long
}

#[test]
fn lifetimes_can_shrink() {
    let _ = shortened::<Part>;
}

#[test]
fn a_study_asks_only_for_clone_and_send() -> mies::Result<()> {
    fn finish<G: Clone + Send>(mut study: Study<'_, G>) -> mies::Result<Found<G>> {
        let trial = study.ask().unwrap();
        study.tell(trial.id(), 1.0)?;
        study.par_run(|_, _| 2.0)?;
        study.finish()
    }
    assert_eq!(finish(run(30).start()?)?.best().unwrap().id(), 0);
    Ok(())
}

#[test]
fn results_ask_nothing_of_a_genome() -> mies::Result<()> {
    fn n_lines<G>(found: &Found<G>) -> mies::Result<usize> {
        let mut file = Vec::new();
        found.write_html(std::io::sink())?;
        found.write_csv(&mut file)?;
        Ok(found.space().read_csv(&file[..], &["objective"])?.len())
    }
    assert_eq!(n_lines(&run(30).minimize(cost)?)?, 30);
    Ok(())
}

#[test]
fn a_panic_among_the_candidates_leaves_each_result_with_its_individual() -> mies::Result<()> {
    for optimizer in [run(200), bred(200)] {
        let mut n_calls = 0;
        let unsteady = optimizer.feasible(move |part| {
            n_calls += 1;
            assert_ne!(n_calls, 50);
            part.holes != 0
        });
        let mut study = unsteady.start()?;
        assert!(catch_unwind(AssertUnwindSafe(|| study.run(|part, _| cost(part)))).is_err());
        study.run(|part, _| cost(part))?;
        assert_eq!(study.found().n_evals(), 200);
        assert!(study.found().evaluations().all(|e| e.value() == cost(e.individual())));
    }
    Ok(())
}
