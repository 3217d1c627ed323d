//! Shares of the variation, against their values by definition; and ranges.

use std::f64::consts::PI;

use mies::{Spread, prelude::*};

use crate::{common::refused, cube, noise, unit_cube};

#[track_caller]
fn assert_shares(shares: &[(String, f64)], expected: &[(&str, f64)], tolerance: f64) {
    assert!(shares.is_sorted_by(|a, b| a.1 >= b.1));
    assert!((shares.iter().map(|it| it.1).sum::<f64>() - 1.0).abs() < 1e-9);
    let total: f64 = expected.iter().map(|it| it.1).sum();
    for (name, share) in shares {
        let (want, tolerance) = match expected.iter().find(|it| it.0 == name) {
            Some((_, effect)) => (effect / total, tolerance),
            None => (0.0, 0.02),
        };
        assert!((share - want).abs() < tolerance, "{name} should have {want}: {shares:?}");
    }
}

fn sampled<G: Clone + Send + 'static>(
    space: &Space<G>,
    n: usize,
    objective: impl Fn(&G) -> f64,
) -> Found<G> {
    let mut rng = Stream::new(1);
    let runs = (0..n).map(|_| space.sample(&mut rng).unwrap()).map(|x| (x.clone(), objective(&x)));
    Found::from_runs(space, [Min], runs).unwrap()
}

#[test]
fn interactions_count_as_in_the_total_effects_of_the_ishigami_function() -> mies::Result<()> {
    let ishigami =
        |x: &Vec<f64>| x[0].sin() * (1.0 + 0.1 * x[2].powi(4)) + 7.0 * x[1].sin().powi(2);
    let found = sampled(&Space::reals(&[-PI; 4], &[PI; 4])?, 2_000, ishigami);
    assert_shares(
        &found.importance()?,
        &[("x[0]", 0.5576), ("x[1]", 0.4424), ("x[2]", 0.2437)],
        0.05,
    );
    Ok(())
}

#[test]
fn a_search_that_crowds_around_one_idle_value_does_not_fool_it() -> mies::Result<()> {
    for (seed, strategy) in (0..).zip([Strategy::Auto, Strategy::Cma, Strategy::Differential]) {
        let optimizer = cube(5, 800).strategy(strategy).seed(seed);
        let found = optimizer.maximize(|x| -2.0 * (x[3] - 0.5).powi(2) - (x[1] - 0.5).powi(2))?;
        assert_shares(&found.importance()?, &[("x[3]", 4.0), ("x[1]", 1.0)], 0.08);
    }
    Ok(())
}

#[test]
fn levels_log_scales_and_conditions_have_their_variances() -> mies::Result<()> {
    let space = Space::builder()
        .real("rate", 1e-4..=1.0)
        .log()
        .cat("kind", ["a", "b", "c"])
        .int("idle", 0..=9);
    let space = space
        .bool("on")
        .real("gain", -1.0..=1.0)
        .when(|r| r.bool("on"))
        .real("sigma", 0.0..=1.0)
        .strategy();
    let found = sampled(&space.build()?, 400, |r| {
        let gain = if r.bool("on") { 3.0 * r.real("gain") } else { 0.0 };
        r.real("rate").log10() + 3.0 * f64::from(r.cat("kind") == "b") + gain
    });
    let shares = found.importance()?;
    assert_shares(
        &shares,
        &[("rate", 16.0 / 12.0), ("kind", 2.0), ("gain", 1.5), ("on", 0.75)],
        0.04,
    );
    assert_eq!(shares.len(), 5);
    Ok(())
}

#[test]
fn a_tour_counts_though_it_has_no_places() -> mies::Result<()> {
    let space = Space::builder()
        .permutation("tour", 7)
        .permutation("idle", 7)
        .subset("team", 6, 3..=3)
        .build()?;
    let found = sampled(&space, 400, |r| {
        let place = |town| r.permutation("tour").iter().position(|&it| it == town).unwrap();
        let are_neighbours = [1, 6].contains(&place(0).abs_diff(place(1)));
        f64::from(are_neighbours) + f64::from(r.subset("team")[2])
    });
    assert_shares(&found.importance()?, &[("tour", 2.0 / 9.0), ("team", 0.25)], 0.1);
    Ok(())
}

#[test]
fn each_objective_has_its_own_and_noise_or_a_constant_has_none() -> mies::Result<()> {
    let found = cube(3, 150).minimize_with(|x, trial| [x[0], -x[0] - x[2], noise(trial), 4.0])?;
    assert_shares(&found.importance()?, &[("x[0]", 1.0)], 0.02);
    assert_shares(&found.importance_for(1)?, &[("x[0]", 1.0), ("x[2]", 1.0)], 0.04);
    for objective in [2, 3] {
        assert!(found.importance_for(objective)?.iter().all(|(_, share)| *share == 0.0));
    }
    refused(found.importance_for(4), &["index 4"]);
    refused(cube(3, 9).minimize(|x| x[0])?.importance(), &["needs 10", "has 9"]);
    refused(sampled(&unit_cube(1_001), 10, |x| x[0]).importance(), &["1000 components", "1001"]);
    Ok(())
}

#[test]
fn ranges_are_those_of_the_feasible_evaluations_within_the_tolerance() -> mies::Result<()> {
    let space =
        Space::builder().real("x", 0.0..=9.0).cat("kind", ["a", "b", "c"]).permutation("order", 2);
    let space = space.int("n", 1..=9).only_if("kind", ["b"]).build()?;
    let rows = [
        (3.0, "c", 0, 5.0, 0),
        (1.25, "a", 1, 4.0, 0),
        (7.0, "b", 0, 3.5, 0),
        (0.0, "b", 0, 9.0, 1),
    ];
    let runs = rows.map(|(x, kind, first, y, violation)| {
        let record =
            space.record().real("x", x).cat("kind", kind).permutation("order", &[first, 1 - first]);
        (record.int("n", 4).build().unwrap(), constrained(y, violation))
    });
    let found = Found::from_runs(&space, [Max], runs)?;
    let spreads =
        |tolerance| Vec::from_iter(found.ranges(tolerance).unwrap().into_iter().map(|it| it.1));
    let levels = Spread::Levels(vec!["a".into(), "c".into()]);
    assert_eq!(
        spreads(1.0),
        [Spread::Numbers(1.25..=3.0), levels, Spread::Distinct(2), Spread::Inactive]
    );
    let shown = |tolerance| Vec::from_iter(spreads(tolerance).iter().map(Spread::to_string));
    assert_eq!(shown(0.0), ["3", "c", "1 value", "inactive"]);
    assert_eq!(shown(f64::INFINITY), ["1.25 to 7", "a, b, c", "2 values", "4"]);
    assert_eq!(Spread::Numbers(1000.00001..=1000.00052).to_string(), "1000 to 1000.0005");
    refused(found.ranges(-1.0), &["at least 0"]);
    Ok(())
}
