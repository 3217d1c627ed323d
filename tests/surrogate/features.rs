use mies::prelude::*;

use crate::fixtures::*;

fn params() -> Params {
    Params { rate: 0.01, steps: 5, solver: Solver::Rk4, damped: true, damping: 2.0, sigma: 0.3 }
}

#[test]
fn features_follow_the_scale_and_leave_out_what_is_no_input() {
    let space = Params::space();
    assert_eq!(space.feature_levels(), [None, None, Some(3), Some(2), None]);
    let features = space.features(&params());
    assert_close(features[0], 0.5, 1e-12);
    assert_eq!(features[1..], [0.25, 2.0, 1.0, 1.0]);
    assert!(space.features(&Params { damped: false, ..params() })[4].is_nan());
}

#[test]
fn extreme_ranges_give_finite_features() {
    let builder = Space::builder().real("wide", f64::MIN..=f64::MAX).real("fixed", 1.0..=1.0);
    let space = builder.int("big", 1 << 60..=(1 << 60) + 4).int("free", ..).build().unwrap();
    let record = space.record().real("wide", 0.0).real("fixed", 1.0).int("big", (1 << 60) + 1);
    assert_eq!(space.features(&record.int("free", -7).build().unwrap()), [0.5, 0.0, 0.25, -7.0]);
}

#[test]
fn an_individual_of_another_shape_has_no_features() {
    let space = Space::reals(&[0.0; 2], &[1.0; 2]).unwrap();
    assert!(space.features(&vec![0.5; 3]).iter().map(|x| x.is_nan()).eq([true; 2]));
}

#[test]
fn distances_match_the_reference() {
    let mut cases = cases(include_str!("../data/batch.json"));
    cases.retain(|case| case["strategy"] == "gower");
    assert_eq!(cases.len(), 7);
    for case in cases {
        let (space, points) = candidates_of(&case);
        for (i, a) in points.iter().enumerate() {
            for (j, b) in points.iter().enumerate() {
                assert_close(space.distance(a, b), real(&case["distances"][i][j]), 1e-12);
            }
        }
    }
}

#[test]
fn distances_ignore_strategy_and_inactive_components() {
    let space = Params::space();
    let off = Params { damped: false, ..params() };
    assert_eq!(space.distance(&off, &Params { damping: 0.1, sigma: 0.9, ..off }), 0.0);
    assert_eq!(space.distance(&off, &params()), 0.25);

    let open = Space::reals(&[f64::NEG_INFINITY], &[f64::INFINITY]).unwrap();
    assert_eq!(open.distance(&vec![1.0], &vec![4.0]), 0.75);
    assert_eq!(open.distance(&vec![f64::MIN], &vec![f64::MAX]), 1.0);
}
