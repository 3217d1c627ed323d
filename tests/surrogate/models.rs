use mies::prelude::*;
use mies::surrogate::{GaussianProcess, RandomForest};
use serde_json::Value;

use crate::fixtures::*;

fn models<G>() -> [Box<dyn Surrogate<G>>; 2] {
    [Box::new(GaussianProcess::new()), Box::new(RandomForest::new().n_trees(20))]
}

/// The share of the variance of `truth` that the model explains on fresh points.
fn r2<G>(model: &dyn Surrogate<G>, space: &Space<G>, truth: impl Fn(&G) -> f64) -> f64 {
    let fresh = sample(space, 100, 99);
    let mean = fresh.iter().map(&truth).sum::<f64>() / 100.0;
    let squares = |guess: &dyn Fn(&G) -> f64| {
        fresh.iter().map(|g| (truth(g) - guess(g)).powi(2)).sum::<f64>()
    };
    1.0 - squares(&|g| model.predict(space, g).mean()) / squares(&|_| mean)
}

fn fit<G>(
    model: &mut dyn Surrogate<G>,
    space: &Space<G>,
    known: &[G],
    truth: impl FnMut(&G) -> f64,
) {
    model.fit(space, known, &known.iter().map(truth).collect::<Vec<_>>()).unwrap();
}

#[test]
fn the_gaussian_process_agrees_with_scikit_learn() {
    let builder = Space::builder().real("x", -2.0..=3.0).real("rate", 1e-3..=10.0).log();
    let space = builder.int("n", 1..=9).cat("c", ["0", "1", "2"]).build().unwrap();
    let record = |row: &Value| {
        let row = list(row, real);
        let record = space.record().real("x", row[0]).real("rate", row[1]).int("n", row[2] as i64);
        record.cat("c", &row[3].to_string()).build().unwrap()
    };
    for case in cases(include_str!("../data/gaussian_process.json")) {
        let lengths = list(&case["length_scales"], real);
        let mut model = GaussianProcess::new().fixed_kernel(lengths, real(&case["noise"]));
        model.fit(&space, &list(&case["known"], record), &list(&case["values"], real)).unwrap();
        for (i, query) in list(&case["queries"], record).iter().enumerate() {
            let prediction = model.predict(&space, query);
            assert_close(prediction.mean(), real(&case["mean"][i]), 1e-9);
            assert_close(prediction.se(), real(&case["se"][i]), 1e-9);
        }
    }
}

#[test]
fn models_learn_every_class_and_ignore_what_is_no_input() {
    let space = Params::space();
    for (mut model, least) in models().into_iter().zip([0.9, 0.6]) {
        fit(&mut *model, &space, &sample(&space, 45, 1), loss);
        let explained = r2(&*model, &space, loss);
        assert!(explained > least, "{explained}");

        let off = Params { damped: false, ..sample(&space, 1, 2)[0] };
        let twin = Params { damping: 0.123, sigma: 0.456, ..off };
        assert_eq!(model.predict(&space, &off), model.predict(&space, &twin));
    }
}

#[test]
fn fitted_length_scales_find_the_one_component_that_matters() {
    let space = Space::reals(&[0.0; 5], &[1.0; 5]).unwrap();
    let truth = |x: &Vec<f64>| (9.0 * x[2]).sin();
    let known = sample(&space, 25, 1);
    let (mut fitted, mut fixed) =
        (GaussianProcess::new(), GaussianProcess::new().fixed_kernel([0.5; 5], 1e-6));
    fit(&mut fitted, &space, &known, truth);
    fit(&mut fixed, &space, &known, truth);
    assert!(r2(&fitted, &space, truth) > 0.95 && r2(&fixed, &space, truth) < 0.7);
}

#[test]
fn the_gaussian_process_smooths_noise_and_knows_its_error() {
    let space = Space::reals(&[0.0], &[1.0]).unwrap();
    let (mut model, mut rng) = (GaussianProcess::new(), Stream::new(3));
    fit(&mut model, &space, &sample(&space, 40, 1), |x| 4.0 * x[0] + 0.5 * rng.normal());
    assert!(r2(&model, &space, |x| 4.0 * x[0]) > 0.95);
    for x in sample(&space, 20, 2) {
        let prediction = model.predict(&space, &x);
        assert!(
            prediction.se() < 0.4 && (prediction.mean() - 4.0 * x[0]).abs() < 3.0 * prediction.se()
        );
    }
}

#[test]
fn the_error_is_largest_where_nothing_is_known() {
    let space = Space::reals(&[0.0], &[1.0]).unwrap();
    let known = [0.0, 0.05, 0.1, 0.15, 0.85, 0.9, 0.95, 1.0].map(|x| vec![x]);
    for mut model in models() {
        fit(&mut *model, &space, &known, |x| x[0] * x[0]);
        let se = |x| model.predict(&space, &vec![x]).se();
        assert!(se(0.5) > 2.0 * se(0.1), "{} and {}", se(0.5), se(0.1));
    }
}

#[test]
fn failures_count_as_the_worst_value() {
    let space = Space::reals(&[0.0], &[1.0]).unwrap();
    let known: Vec<_> = (0..=20).map(|i| vec![f64::from(i) / 20.0]).collect();
    for failure in [f64::NAN, f64::NEG_INFINITY] {
        for mut model in models() {
            fit(&mut *model, &space, &known, |x| if x[0] > 0.6 { failure } else { 5.0 + x[0] });
            assert_close(model.predict(&space, &vec![0.92]).mean(), 5.0, 0.1);
            assert_close(model.predict(&space, &vec![0.42]).mean(), 5.42, 0.1);
        }
    }
}

#[test]
fn degenerate_data_gives_finite_predictions() {
    let space = Space::reals(&[f64::NEG_INFINITY], &[f64::INFINITY]).unwrap();
    let data: [(&[f64], &[f64]); 7] = [
        (&[1.0], &[3.0]),
        (&[1.0, 2.0, 3.0], &[3.0; 3]),
        (&[1.0; 4], &[1.0, 2.0, 3.0, 4.0]),
        (&[1.0, 1.0, 2.0, 2.0], &[0.0, 0.0, 1.0, 1.0]),
        (&[f64::MIN, 0.0, f64::MAX], &[f64::MAX, f64::MIN, f64::INFINITY]),
        (&[0.0, 5e-324, 1e-323], &[0.0, 5e-324, 1e-323]),
        (&[1.0, 1.0_f64.next_up()], &[1.0, 1.0_f64.next_up()]),
    ];
    for (xs, values) in data {
        let known: Vec<_> = xs.iter().map(|&x| vec![x]).collect();
        let exact: Box<dyn Surrogate<_>> =
            Box::new(GaussianProcess::new().fixed_kernel([1.0], 0.0));
        for mut model in models().into_iter().chain([exact]) {
            model.fit(&space, &known, values).unwrap();
            for x in [f64::MIN, -1.0, 0.0, 1.0, 1.5, f64::MAX, f64::NAN] {
                let prediction = model.predict(&space, &vec![x]);
                assert!(
                    prediction.mean().is_finite() && (0.0..=f64::MAX).contains(&prediction.se()),
                    "{xs:?}: {prediction:?}"
                );
                assert!(values[0] != 3.0 || prediction.mean() == 3.0);
            }
        }
    }
}

#[test]
fn a_large_archive_is_thinned_to_the_best_and_a_sample() {
    let space = Space::reals(&[0.0], &[1.0]).unwrap();
    let known = sample(&space, 20_000, 1);
    let truth = |x: &Vec<f64>| -(x[0] - 0.3).abs();
    let mut process = GaussianProcess::new().max_points(24);
    let mut forest = RandomForest::new().max_points(24);
    for model in [&mut process as &mut dyn Surrogate<_>, &mut forest] {
        fit(model, &space, &known, truth);
        assert_close(model.predict(&space, &vec![0.3]).mean(), 0.0, 0.01);
        assert!(r2(model, &space, truth) > 0.8);
    }
}

#[test]
fn a_fit_depends_on_its_data_alone() {
    let space = Params::space();
    let (known, other) = (sample(&space, 12, 1), sample(&space, 9, 2));
    for (mut fresh, mut used) in models().into_iter().zip(models()) {
        fit(&mut *used, &space, &other, loss);
        fit(&mut *used, &space, &known, loss);
        fit(&mut *fresh, &space, &known, loss);
        assert_eq!(fresh.predict(&space, &other[0]), used.predict(&space, &other[0]));
    }
}

#[test]
fn bad_input_is_refused_by_name() {
    let space = Space::reals(&[0.0], &[1.0]).unwrap();
    let one = [vec![0.5]];
    for mut model in models() {
        assert_eq!(model.predict(&space, &one[0]).se(), f64::INFINITY);
        assert_refused(model.fit(&space, &[], &[]), &["at least one evaluation"]);
        assert_refused(model.fit(&space, &one, &[f64::NAN]), &["finite value"]);
        assert_refused(model.fit(&space, &one, &[1.0, 2.0]), &["1 individuals", "2 values"]);
        assert_refused(model.fit(&space, &[vec![7.0]], &[1.0]), &["x[0]", "7"]);
        assert_refused(model.fit(&Space::opaque(), &one, &[1.0]), &["components"]);
    }
    let refused = |mut model: Box<dyn Surrogate<Vec<f64>>>, word| {
        assert_refused(model.fit(&space, &one, &[1.0]), &[word])
    };
    refused(Box::new(RandomForest::new().n_trees(0)), "n_trees");
    refused(Box::new(RandomForest::new().n_trees(usize::MAX)), "allocate");
    refused(Box::new(GaussianProcess::new().max_points(1)), "max_points");
    refused(Box::new(GaussianProcess::new().fixed_kernel([1.0, 1.0], 0.0)), "2 length scales");
    refused(Box::new(GaussianProcess::new().fixed_kernel([0.0], 0.0)), "length scale 0");
    refused(Box::new(GaussianProcess::new().fixed_kernel([1.0], -1.0)), "noise -1");
}

#[test]
fn a_large_finite_penalty_counts_as_a_failure() {
    let space = Space::reals(&[0.0], &[1.0]).unwrap();
    let known: Vec<Vec<f64>> = (0..=12).map(|i| vec![f64::from(i) / 12.0]).collect();
    let predicted = |penalty: fn(f64) -> f64| {
        let value = |x: &Vec<f64>| if x[0] < 0.3 { penalty(x[0]) } else { -(x[0] - 0.7).powi(2) };
        let mut model = GaussianProcess::new();
        model.fit(&space, &known, &Vec::from_iter(known.iter().map(value))).unwrap();
        model.predict(&space, &vec![0.7]).mean()
    };
    let with_failures = predicted(|_| f64::NAN);
    assert!(with_failures.abs() < 1e-3, "{with_failures}");
    assert_eq!([predicted(|_| -1e6), predicted(|x| -1e100 * (1.0 + x))], [with_failures; 2]);
}

#[test]
fn a_search_that_has_converged_does_not_make_penalties_of_its_start() {
    let space = Space::reals(&[0.0], &[1.0]).unwrap();
    let start = (0..12).map(|i| f64::from(i) / 11.0);
    let end = (1..=30).map(|i| 0.5 + f64::from(i) * 1e-5);
    let known: Vec<Vec<f64>> = start.chain(end).map(|x| vec![x]).collect();
    let mut model = GaussianProcess::new();
    model
        .fit(&space, &known, &Vec::from_iter(known.iter().map(|x| -(x[0] - 0.5).powi(2))))
        .unwrap();
    assert!((model.predict(&space, &vec![0.1]).mean() + 0.16).abs() < 1e-3);
}
