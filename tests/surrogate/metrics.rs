//! The metrics of a surrogate.

use std::cell::Cell;

use mies::metrics::{integrated_variance, mae, max_variance, mean_variance, r2, rmse};
use mies::prelude::*;

use crate::fixtures::*;

#[test]
fn the_metrics_match_the_reference_in_either_direction() {
    for case in cases(include_str!("../data/metrics.json")) {
        for (direction, sign) in [(Min, 1.0), (Max, -1.0)] {
            let [truths, means, ses] = ["truth", "mean", "se"].map(|key| list(&case[key], real));
            let space = space_of(&case["space"]);
            let points = sample(&space, truths.len(), 1);
            let test_set: Vec<_> =
                points.iter().cloned().zip(truths.iter().map(|y| sign * y)).collect();

            // A small space repeats its points, so the predictions go by turn.
            let turn = Cell::new(0);
            let mut tracker = MetricsTracker::new();
            tracker.set_surrogate(Oracle(move |_: &Record| {
                let i = turn.replace((turn.get() + 1) % means.len());
                Prediction::new(-means[i], ses[i])
            }));
            tracker.add_metric("rmse", rmse(test_set.clone())).unwrap();
            tracker.add_metric("mae", mae(test_set.clone())).unwrap();
            tracker.add_metric("r2", r2(test_set.clone())).unwrap();
            tracker.add_metric("mean_variance", mean_variance(points.clone())).unwrap();
            tracker.add_metric("max_variance", max_variance(points.clone())).unwrap();
            tracker.add_metric("integrated_variance", integrated_variance(points)).unwrap();
            let found = Found::from_runs(&space, [direction], test_set).unwrap();
            for (name, value) in tracker.log_batch(&found).values() {
                assert_close(value.unwrap(), real(&case["expected"][name]), 1e-9);
            }
        }
    }
}

#[test]
fn the_surrogate_is_fitted_once_a_batch_and_backfills_the_same() {
    let test_set: Vec<_> =
        sample(&Params::space(), 9, 5).into_iter().map(|p| (p.clone(), loss(&p))).collect();
    let (spy, mut tracker) = (Spy::default(), MetricsTracker::new());
    tracker.set_surrogate(spy.clone()).add_metric("rmse", rmse(test_set.clone())).unwrap();
    tracker.add_metric("mae", mae(test_set.clone())).unwrap();
    let run = Optimizer::new(Params::space()).offspring(pipeline!(random >> erase)).mu(4).lambda(3);
    let found = run.stop(stop::evals(10)).observe(&mut tracker).minimize(loss).unwrap();
    assert_eq!(spy.fits().iter().map(Vec::len).collect::<Vec<_>>(), [4, 7, 10]);

    tracker.add_metric("later", rmse(test_set)).unwrap().backfill("later", &found).unwrap();
    assert_eq!(tracker.history("later").unwrap(), tracker.history("rmse").unwrap());
    assert_eq!(tracker.warnings().count(), 0);
}

#[test]
fn the_volume_follows_the_scales() {
    let (space, mut tracker) = (Params::space(), MetricsTracker::new());
    tracker.set_surrogate(Oracle(|_: &Params| Prediction::new(0.0, 1.0)));
    tracker.add_metric("volume", integrated_variance(sample(&space, 1, 1))).unwrap();
    let found =
        Found::from_runs(&space, [Min], sample(&space, 1, 1).into_iter().zip([0.0])).unwrap();
    assert_close(
        tracker.log_batch(&found).get("volume").unwrap(),
        1e4_f64.ln() * 20.0 * 3.0 * 2.0 * 2.0,
        1e-9,
    );
}

#[test]
fn what_cannot_be_measured_is_missing_with_a_warning() {
    let space = Space::builder().real("x", 0.0..).build().unwrap();
    let point = space.record().real("x", 1.0).build().unwrap();
    for (has_surrogate, value, points, cause) in [
        (false, 1.0, 1, "`set_surrogate`"),
        (true, f64::NAN, 1, "finite value"),
        (true, 1.0, 0, "at least one point"),
    ] {
        let mut tracker = MetricsTracker::new();
        if has_surrogate {
            tracker.set_surrogate(Nearest::default());
        }
        tracker.add_metric("variance", mean_variance(vec![point.clone(); points])).unwrap();
        tracker.add_metric("integral", integrated_variance(vec![point.clone()])).unwrap();
        let found = Found::from_runs(&space, [Min], [(point.clone(), value)]).unwrap();
        assert!(tracker.log_batch(&found).values().all(|(_, value)| value.is_none()));
        let warnings: Vec<_> = tracker.warnings().collect();
        assert!(
            warnings[0].contains(cause) && warnings[1].contains("finite volume"),
            "{warnings:?}"
        );
    }
}
