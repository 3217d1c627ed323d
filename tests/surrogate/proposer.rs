//! A batch proposer alone on an archive.

use std::ops::ControlFlow;

use mies::batch::Candidates;
use mies::prelude::*;

use crate::fixtures::*;

type Point = Vec<f64>;

fn line() -> Space<Point> {
    Space::reals(&[0.0], &[1.0]).unwrap()
}

fn archive(runs: &[(f64, f64)]) -> Found<Point> {
    Found::from_runs(&line(), [Min], runs.iter().map(|&(x, y)| (vec![x], y))).unwrap()
}

fn quick<'a, G: Clone + Send + 'static, S: Surrogate<G> + Clone>(
    surrogate: S,
) -> BatchProposer<'a, G, S> {
    BatchProposer::new(surrogate).stop(stop::evals(300))
}

fn propose<G: Clone + Send + 'static, S: Surrogate<G> + Clone>(
    proposer: &mut BatchProposer<G, S>,
    archive: &Found<G>,
) -> Vec<G> {
    proposer.propose(archive, &mut Stream::new(1)).unwrap()
}

#[track_caller]
fn assert_distinct(batch: &[Point], len: usize) {
    let mut xs: Vec<f64> = batch.iter().map(|x| x[0]).collect();
    xs.sort_by(f64::total_cmp);
    assert!(xs.len() == len && xs.is_sorted_by(|a, b| a < b), "{xs:?}");
    assert!(xs.iter().all(|x| (0.0..=1.0).contains(x)), "{xs:?}");
}

#[test]
fn each_acquisition_function_is_maximised() {
    let mut proposer = quick(Oracle(|x: &Point| Prediction::new(-(x[0] - 0.3).powi(2), x[0])));
    let archive = archive(&[(0.9, 0.0)]);
    // The expected improvement's peak is from a grid search with scipy.
    for (acquisition, peak) in [
        (Acquisition::ExpectedImprovement, 0.805),
        (Acquisition::Mean, 0.3),
        (Acquisition::ConfidenceBound(0.4), 0.5),
        (Acquisition::StandardError, 1.0),
    ] {
        proposer.set_acquisition(acquisition);
        assert_close(propose(&mut proposer, &archive)[0][0], peak, 0.01);
    }
    assert!(proposer.warnings().is_empty());
}

#[test]
fn the_surrogate_learns_fitness_with_failures_as_the_worst() {
    for (direction, fitness) in [(Min, [-1.0, -3.0, -3.0]), (Max, [1.0, 1.0, 3.0])] {
        let runs = [(vec![0.1], 1.0), (vec![0.5], f64::NAN), (vec![0.9], 3.0)];
        let mut proposer = quick(Spy::default());
        propose(&mut proposer, &Found::from_runs(&line(), [direction], runs).unwrap());
        assert_eq!(proposer.surrogate().fits(), [fitness]);
    }
}

#[test]
fn several_objectives_go_through_the_scalor() {
    let runs =
        [[1.0, 9.0], [f64::NAN; 2], [2.0, 30.0], [3.0, 5.0]].into_iter().zip(sample(&line(), 4, 1));
    let archive = Found::from_runs(&line(), [Min, Max], runs.map(|(y, x)| (x, y))).unwrap();
    let mut weighted =
        quick(Spy::default()).scalor(pipeline!(fixedprojection(weights = [[10, 1]])));
    propose(&mut weighted, &archive);
    assert_eq!(weighted.surrogate().fits(), [[-1.0, -25.0, 10.0, -25.0]]);

    // By default, either end of the front is the best at times, and what they dominate never.
    let (mut usual, mut rng) = (quick(Spy::default()).stop(stop::evals(1)), Stream::new(1));
    (0..20).for_each(|_| drop(usual.propose(&archive, &mut rng).unwrap()));
    let fits = usual.surrogate().fits();
    assert!(fits.iter().all(|fit| fit[1] == fit[3] && fit[3] < fit[0].min(fit[2])));
    assert!(fits.iter().any(|fit| fit[0] > fit[2]) && fits.iter().any(|fit| fit[0] < fit[2]));

    let mut single = quick(Spy::default()).scalor(pipeline!(single)).catch_errors(true);
    assert_refused(single.propose(&archive, &mut rng), &["`single`", "one objective"]);
}

#[test]
fn the_pool_is_the_best_distinct_points_that_are_not_evaluated() {
    let space = Space::builder().int("n", 0..=9).build().unwrap();
    let record = |n| space.record().int("n", n).build().unwrap();
    let archive = Found::from_runs(&space, [Max], [(record(8), 8.0)]).unwrap();
    let rising = || {
        quick(Oracle(|r: &Record| Prediction::new(r.int("n") as f64, 0.0)))
            .acquisition(Acquisition::Mean)
    };
    let numbers = |batch: &[Record]| batch.iter().map(|r| r.int("n")).collect::<Vec<_>>();

    let mut watchful =
        rising().n_candidates(2).pool_factor(3).strategy(|pool: &Candidates<Record>| {
            assert_eq!(numbers(pool.individuals()), [9, 7, 6, 5, 4, 3]);
            vec![5, 0]
        });
    assert_eq!(numbers(&propose(&mut watchful, &archive)), [3, 9]);
    let mut repeating = rising().n_candidates(2).skip_already_evaluated(false);
    assert_eq!(numbers(&propose(&mut repeating, &archive)), [9, 8]);
    let mut too_many = rising().n_candidates(12);
    assert_eq!(numbers(&propose(&mut too_many, &archive)), [9, 7, 6, 5, 4, 3, 2, 1, 0]);
    assert!(too_many.warnings()[0].contains("only 9 new points"));
}

#[derive(Default)]
struct Trail(Vec<f64>);

impl Observer<Point> for Trail {
    fn on_evaluation(&mut self, new: mies::Evaluation<Point>, _: &Found<Point>) -> ControlFlow<()> {
        self.0.push(new.individual()[0]);
        ControlFlow::Continue(())
    }
}

#[test]
fn observers_see_the_search_with_its_warm_start_and_stop_rule() {
    let archive = archive(&[(0.1, 3.0), (0.2, 1.0), (0.3, 2.0)]);
    for warmstart in [true, false] {
        let mut trail = Trail::default();
        let proposer = quick(Nearest::default()).warmstart(warmstart).warmstart_size(2);
        propose(&mut proposer.stop(stop::evals(17)).observe(&mut trail), &archive);
        assert_eq!(
            (trail.0.len(), trail.0[..2] == [0.2, 0.3], trail.0.contains(&0.1)),
            (17, warmstart, false)
        );
    }
}

#[test]
fn any_optimiser_can_search_and_an_unbounded_space_starts_warm() {
    let space = Space::builder().real("x", ..).build().unwrap();
    let archive =
        Found::from_runs(&space, [Max], [(space.record().real("x", 5.0).build().unwrap(), 0.0)])
            .unwrap();
    let mut proposer = quick(Oracle(|r: &Record| Prediction::new(-(r.real("x") - 7.0).abs(), 0.0)))
        .optimizer(|search| {
            search.offspring(pipeline!(best >> gauss(sdev = 0.5, sdev_is_relative = false)))
        });
    assert_close(propose(&mut proposer, &archive)[0].real("x"), 7.0, 0.05);
}

#[test]
fn with_nothing_to_learn_from_the_batch_is_random_and_says_so() {
    for runs in [&[][..], &[(0.5, f64::NAN)], &[(0.5, f64::INFINITY)]] {
        let mut proposer = quick(Spy::default()).n_candidates(3);
        assert_distinct(&propose(&mut proposer, &archive(runs)), 3);
        assert!(proposer.warnings()[0].contains("no evaluation has a finite value"));
        assert!(proposer.surrogate().fits().is_empty());
    }
}

#[cfg(feature = "surrogate")]
#[test]
fn degenerate_archives_give_whole_batches_of_new_points() {
    use mies::surrogate::{GaussianProcess, RandomForest};

    fn check(surrogate: impl Surrogate<Point> + Clone) {
        let one = [(0.5, 1.0)];
        let duplicates = [(0.5, 1.0), (0.5, 2.0), (0.5, 1.0), (0.2, 0.0)];
        let constant = [(0.1, 4.0), (0.5, 4.0), (0.6, 4.0)];
        let huge = [(0.1, f64::MAX), (0.5, f64::MIN), (0.6, f64::NEG_INFINITY)];
        for runs in [&one[..], &duplicates, &constant, &huge] {
            let mut proposer = quick(surrogate.clone()).n_candidates(4);
            let mut batch = propose(&mut proposer, &archive(runs));
            batch.push(vec![0.5]);
            assert_distinct(&batch, 5);
            assert!(proposer.warnings().is_empty());
        }
    }
    check(GaussianProcess::new());
    check(RandomForest::new());
}

#[test]
fn errors_are_caught_only_on_request() {
    let (archive, mut rng) = (archive(&[(0.5, 1.0)]), Stream::new(1));
    let broken = Oracle(|_: &Point| Prediction::new(f64::NAN, 0.0));
    assert_refused(quick(broken.clone()).propose(&archive, &mut rng), &["surrogate", "NaN"]);
    let mut catching = quick(broken).n_candidates(3).catch_errors(true);
    assert_distinct(&propose(&mut catching, &archive), 3);
    assert!(catching.warnings()[0].contains("random") && catching.warnings()[0].contains("NaN"));

    let mut panicking = quick(Oracle(|_: &Point| panic!("no idea"))).catch_errors(true);
    assert_distinct(&propose(&mut panicking, &archive), 1);
    assert!(panicking.warnings()[0].contains("no idea"));
}

#[test]
fn wrong_settings_are_refused_by_name() {
    let usual = || quick(Nearest::default()).catch_errors(true);
    for (mut proposer, word) in [
        (usual().n_candidates(0), "`n_candidates`"),
        (usual().n_candidates(usize::MAX), "`n_candidates`"),
        (usual().pool_factor(0), "`pool_factor`"),
        (usual().warmstart_size(0), "`warmstart_size`"),
        (usual().acquisition(Acquisition::ConfidenceBound(f64::NAN)), "`ConfidenceBound`"),
        (usual().scalor(pipeline!(best)), "selector"),
        (usual().strategy(|_: &Candidates<Point>| vec![99]), "index 99"),
    ] {
        assert_refused(proposer.propose(&archive(&[(0.5, 1.0)]), &mut Stream::new(1)), &[word]);
    }
    assert_refused(Found::from_runs(&line(), [Min], [(vec![2.0], 0.0)]), &["run 0", "x[0]"]);
    assert_refused(Found::from_runs(&line(), [Min], [(vec![0.5], [0.0; 2])]), &["directions"]);
}
