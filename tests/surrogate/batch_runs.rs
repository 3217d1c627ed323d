//! A batch proposer in the optimiser.

use mies::batch::{Candidates, Diversity};
use mies::prelude::*;

use crate::fixtures::*;

fn proposer<'a, G: Clone + Send + 'static, S: Surrogate<G> + Clone>(
    surrogate: S,
) -> BatchProposer<'a, G, S> {
    BatchProposer::new(surrogate).n_candidates(4).stop(stop::evals(120))
}

fn optimizer<'a>(budget: usize) -> Optimizer<'a, Params> {
    Optimizer::new(Params::space()).stop(stop::evals(budget))
}

#[test]
fn the_last_batch_is_what_the_budget_leaves() {
    let mut sizes = Vec::new();
    let counting = proposer(Nearest::default()).strategy(|pool: &Candidates<Params>| {
        sizes.push(pool.batch_size());
        (0..pool.batch_size()).collect()
    });
    let found = optimizer(22).batches(counting).minimize(loss).unwrap();
    let born_in = |generation| found.evaluations().filter(|e| e.generation() == generation).count();
    assert_eq!([0, 1, 2, 3].map(born_in), [12, 4, 4, 2]);
    assert_eq!(sizes, [4, 4, 2]);
}

#[test]
fn a_run_resumes_exactly_also_inside_a_batch() {
    assert_resumes("batches", &[2, 5, 6, 8, 15], || {
        optimizer(0).mu(4).batches(proposer(Nearest::default()).strategy(Diversity::new()))
    });
    assert_resumes("random-batches", &[5, 14], || {
        let broken = Oracle(|_: &Params| Prediction::new(0.0, -1.0));
        optimizer(0).mu(4).batches(proposer(broken).catch_errors(true))
    });
}

#[test]
fn the_search_follows_feasible_and_repair() {
    let model = Oracle(|p: &Params| {
        assert!(p.steps < 5 && p.solver == Solver::Rk4);
        Prediction::new(p.steps.into(), 0.0)
    });
    let mut proposer = proposer(model).acquisition(Acquisition::Mean).stop(stop::evals(300));
    let run = optimizer(12).mu(4).feasible(|p| p.steps < 5).repair(|p| p.solver = Solver::Rk4);
    let found = run.batches(&mut proposer).minimize(loss).unwrap();
    assert!(found.evaluations().skip(4).all(|e| e.individual().steps == 4));
    assert!(proposer.warnings().is_empty());
}

#[test]
fn a_small_space_is_used_up_without_repeats() {
    let space = Space::builder().int("n", 0..=6).bool("b").build().unwrap();
    let run =
        Optimizer::new(space).batches(proposer(Nearest::default()).skip_already_evaluated(false));
    let found = run.stop(stop::evals(99)).minimize(|r: &Record| r.int("n") as f64).unwrap();
    assert_eq!((found.n_evals(), found.reason()), (14, Some(StopReason::Exhausted)));
}

#[test]
fn pending_trials_are_believed_to_be_as_predicted() {
    let spy = Spy::default();
    let mut study =
        optimizer(99).mu(4).steady_state().batches(proposer(spy.clone())).start().unwrap();
    let first = study.ask().unwrap().id();
    study.tell(first, 7.0).unwrap();
    assert_eq!(std::iter::from_fn(|| study.ask()).take(4).count(), 4);
    assert_eq!(spy.fits(), [vec![-7.0], vec![-7.0; 4]]);
}

#[test]
fn settings_that_clash_are_refused_before_any_evaluation() {
    let usual = || optimizer(9).batches(proposer(Nearest::default()));
    assert_refused(usual().lambda(5).start(), &["`lambda` is 5", "`n_candidates` is 4"]);
    assert_refused(usual().strategy(Strategy::Cma).start(), &["`batches`", "`strategy`"]);
    assert_refused(usual().offspring(pipeline!(best >> erase)).start(), &["`offspring`"]);
    let unweighted = proposer(Nearest::default()).strategy(Diversity::new().weight(-1.0));
    assert_refused(optimizer(9).batches(unweighted).start(), &["`weight`"]);
}

#[cfg(feature = "surrogate")]
mod with_a_gaussian_process {
    use mies::surrogate::GaussianProcess;

    use super::*;

    fn on_a_line(budget: usize) -> Optimizer<'static, Vec<f64>> {
        let proposer = proposer(GaussianProcess::new()).n_candidates(1).stop(stop::evals(300));
        Optimizer::new(Space::reals(&[0.0], &[1.0]).unwrap())
            .batches(proposer)
            .stop(stop::evals(budget))
    }

    #[test]
    fn an_optimum_on_a_constraint_is_found() {
        let found = on_a_line(14).maximize(|x: &Vec<f64>| constrained(x[0], x[0] * x[0] - 0.49));
        assert_close(found.unwrap().best().unwrap().value(), 0.7, 0.005);
    }

    #[test]
    fn batches_spread_over_a_front() {
        let found = on_a_line(16)
            .minimize(|x: &Vec<f64>| [(x[0] - 0.6).powi(2), (x[0] - 0.8).powi(2)])
            .unwrap();
        let xs: Vec<f64> = found.front().map(|e| e.individual()[0]).collect();
        // Random points would put three of the sixteen there.
        assert!(
            xs.len() >= 8 && xs.iter().any(|&x| x < 0.68) && xs.iter().any(|&x| x > 0.72),
            "{xs:?}"
        );
    }
}

#[test]
fn batches_are_made_at_the_present_fidelity() {
    #[derive(Genome, Clone)]
    struct Training {
        #[mies(range = 0.0..=1.0)]
        rate: f64,
        #[mies(range = 1..=9, budget)]
        epochs: u32,
    }

    let spy = Spy::default();
    let run =
        Optimizer::new(Training::space()).batches(proposer(spy.clone())).stop(stop::generations(4));
    let found =
        run.fidelity(|generation| generation as u32 + 1).minimize(|t: &Training| t.rate).unwrap();
    assert!(found.evaluations().all(|e| e.individual().epochs as usize == e.generation() + 1));
    // The best is evaluated again at each fidelity, and is still one point to the surrogate.
    assert_eq!(found.n_evals(), 4 + 3 * 5);
    assert_eq!(spy.fits().iter().map(Vec::len).collect::<Vec<_>>(), [4, 8, 12]);
}
