//! Choosing from a front.

use mies::prelude::*;

use crate::{common::refused, unit_cube};

/// 101 points of a front, by their share of the way along it.
fn front(directions: [mies::Direction; 2], at: fn(f64) -> [f64; 2]) -> Found<Vec<f64>> {
    let runs = (0..=100).map(|i| f64::from(i) / 100.0).map(|t| (vec![t], at(t)));
    Found::from_runs(&unit_cube(1), directions, runs).unwrap()
}

#[test]
fn the_compromise_follows_the_weights_in_any_unit_and_on_a_concave_front() -> mies::Result<()> {
    let line = front([Min, Max], |t| [7.0 + 1e-9 * t, 1e300 * t]);
    for (weights, t) in [([1.0, 1.0], 0.5), ([3e300, 1e300], 0.25), ([0.0, 2.0], 1.0)] {
        assert_eq!(line.compromise(&weights)?.individual(), &[t]);
    }
    let circle = front([Min, Min], |t| [t, (1.0 - t * t).sqrt()]);
    assert_eq!(circle.compromise(&[1.0, 1.0])?.individual(), &[0.71]);
    let steep = front([Min, Min], |t| [t, if t == 0.0 { f64::INFINITY } else { -t }]);
    assert_eq!(steep.compromise(&[1.0, 0.0])?.individual(), &[0.0]);
    assert_eq!(steep.compromise(&[1.0, 1.0])?.individual(), &[0.5]);

    refused(line.compromise(&[1.0]), &["1 weights for 2"]);
    for weights in [[0.0, 0.0], [-1.0, 2.0], [f64::NAN, 1.0], [f64::INFINITY, 1.0]] {
        refused(line.compromise(&weights), &["from 0 up"]);
    }
    refused(front([Min, Min], |_| [f64::NAN; 2]).compromise(&[1.0, 1.0]), &["feasible"]);
    Ok(())
}

#[test]
fn representatives_halve_the_widest_gap_and_never_repeat() {
    let line = front([Min, Min], |t| [t, -1e6 * t]);
    let mut five = Vec::from_iter(line.representatives(5).iter().map(|e| e.individual()[0]));
    assert_eq!(five[0], 0.5);
    five.sort_by(f64::total_cmp);
    assert_eq!(five, [0.0, 0.25, 0.5, 0.75, 1.0]);
    for found in [line, front([Min, Min], |_| [1.0; 2])] {
        let all = found.representatives(usize::MAX);
        let ids = std::collections::BTreeSet::from_iter(all.iter().map(|e| e.id()));
        assert_eq!([all.len(), ids.len(), found.representatives(0).len()], [101, 101, 0]);
    }
}
