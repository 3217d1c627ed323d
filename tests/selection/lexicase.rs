//! `lexicase` against its definition.

use crate::support::*;
use mies::{ErrorKind, prelude::*};

/// The chance of each of those `left`, by going through every order of the `cases`.
fn chances(fitness: &Table, margins: &[f64], left: &[usize], cases: &[usize]) -> Vec<f64> {
    let mut all = vec![0.0; fitness.len()];
    if cases.is_empty() {
        left.iter().for_each(|&i| all[i] = 1.0 / left.len() as f64);
    }
    for &case in cases {
        let best = left.iter().map(|&i| fitness[i][case]).fold(-INF, f64::max);
        let passes = |&i: &usize| fitness[i][case] >= best - margins[case];
        let passed: Vec<_> = left.iter().copied().filter(passes).collect();
        let later: Vec<_> = cases.iter().copied().filter(|&other| other != case).collect();
        for (sum, chance) in all.iter_mut().zip(chances(fitness, margins, &passed, &later)) {
            *sum += chance / cases.len() as f64;
        }
    }
    all
}

fn chances_without(fitness: &Table, margins: &[f64], absent: &[usize]) -> Vec<f64> {
    let left: Vec<_> = (0..fitness.len()).filter(|i| !absent.contains(i)).collect();
    chances(fitness, margins, &left, &Vec::from_iter(0..margins.len()))
}

fn picks(op: impl mies::Run<()>, fitness: &Table, n: usize, group_size: usize) -> Vec<usize> {
    try_picks(op, fitness, n, group_size).unwrap()
}

fn try_picks(
    op: impl mies::Run<()>,
    fitness: &Table,
    n: usize,
    group_size: usize,
) -> mies::Result<Vec<usize>> {
    let (population, rng) = (vec![(); fitness.len()], &mut Stream::new(1));
    op.prime(&Space::opaque())?.select(&population, fitness, n, group_size, rng)
}

#[test]
fn a_small_example_has_its_worked_out_chances() {
    // The first case leads to 0 or 1 as the second or third follows; those pick 2 and 1 outright.
    let fitness = [[1, 1, 0], [1, 0, 1], [0, 2, 0], [0, 1, 0]];
    let fitness: Table = fitness.iter().map(|row| row.map(f64::from).into()).collect();
    let want = [1.0 / 6.0, 3.0 / 6.0, 2.0 / 6.0, 0.0];
    assert_close(&chances_without(&fitness, &[0.0; 3], &[]), &want, "the enumeration");
    assert_shares(&picks(pipeline!(lexicase), &fitness, 20_000, 1), &want);
}

#[test]
fn picks_have_the_chances_of_all_orders_of_the_cases() {
    for seed in 0..12 {
        let mut fitness = awkward(seed, 7, 4, 3);
        fitness.extend([fitness[0].clone(), fitness[0].clone(), fitness[3].clone()]);
        for margins in [[0.0; 4], [1.0; 4], [0.0, 2.0, 0.5, 1.0]] {
            let got = picks(pipeline!(lexicase(epsilon = margins)), &fitness, 8000, 1);
            assert_shares(&got, &chances_without(&fitness, &margins, &[]));
        }
    }
}

#[test]
fn the_automatic_epsilon_is_the_median_absolute_deviation_of_the_finite_values() {
    let median = |mut values: Vec<f64>| {
        values.sort_by(f64::total_cmp);
        (values[values.len() / 2] + values[(values.len() - 1) / 2]) / 2.0
    };
    for seed in 0..12 {
        let mut fitness = awkward(seed, 6 + seed as usize / 2, 3, 9);
        fitness.extend([fitness[1].clone(), fitness[1].clone()]);
        let deviations = [0, 1, 2].map(|case| {
            let column = fitness.iter().map(|row| row[case]).filter(|value| value.is_finite());
            let centre = median(column.clone().collect());
            median(column.map(|value| (value - centre).abs()).collect())
        });
        for added in [0.0, 1.0] {
            let select = pipeline!(lexicase(epsilon = added, auto_epsilon = true));
            let want = chances_without(&fitness, &deviations.map(|each| each + added), &[]);
            assert_shares(&picks(select, &fitness, 8000, 1), &want);
        }
    }
}

#[test]
fn no_epsilon_reaches_an_infinity() {
    let select = || pipeline!(lexicase(epsilon = f64::MAX, auto_epsilon = true));
    let chosen = |column: [f64; 3]| picks(select(), &column.map(|x| vec![x]).into(), 300, 1);
    assert_shares(&chosen([-INF, f64::MIN, -1e308]), &[0.0, 1.0, 1.0]);
    assert_shares(&chosen([INF, f64::MAX, f64::MIN]), &[1.0, 0.0, 0.0]);
    assert_shares(&chosen([-INF; 3]), &[1.0; 3]);
}

#[test]
fn the_second_of_a_group_is_picked_among_the_others() {
    for (seed, margin) in (0..6).flat_map(|seed| [(seed, 0.0), (seed, 1.0)]) {
        let mut fitness = awkward(seed, 5, 3, 4);
        fitness.push(fitness[0].clone());
        let firsts = chances_without(&fitness, &[margin; 3], &[]);
        let pairs = (0..6).flat_map(|first| {
            let seconds = chances_without(&fitness, &[margin; 3], &[first]);
            seconds.into_iter().map(|second| firsts[first] * second).collect::<Vec<_>>()
        });
        let got = picks(pipeline!(lexicase(epsilon = margin)), &fitness, 30_000, 2);
        let got: Vec<_> = got.chunks(2).map(|pair| 6 * pair[0] + pair[1]).collect();
        assert_shares(&got, &pairs.collect::<Vec<_>>());
    }
}

#[test]
fn sample_unique_says_who_may_repeat() {
    let fitness = vec![vec![1.0, 1.0], vec![3.0, 3.0], vec![2.0, 2.0]];
    assert_eq!(picks(pipeline!(lexicase), &fitness, 5, 2), [1, 2, 1, 2, 1]);
    assert_eq!(picks(pipeline!(lexicase(sample_unique = "global")), &fitness, 3, 1), [1, 2, 0]);
    assert_eq!(picks(pipeline!(lexicase(sample_unique = "no")), &fitness, 3, 3), [1; 3]);
    assert_eq!(counts(&picks(pipeline!(lexicase), &fitness, 7, 7), 3), [2, 3, 2]);
}

/// Individual i alone passes every case that is i modulo 10, and 10 and 11 pass none.
fn specialists() -> Table {
    (0..12).map(|i| (0..3000).map(|case| f64::from(case % 10 == i)).collect()).collect()
}

#[test]
fn thousands_of_cases_pass_through_every_wrapper() {
    pipeline! { struct Named(epsilon: f64) = lexicase(epsilon = epsilon); }
    let fitness = &specialists();
    let want: Vec<_> = (0..12).map(|i| f64::from(i < 10)).collect();
    assert_shares(&picks(pipeline!(lexicase), fitness, 2000, 1), &want);
    assert_shares(&picks(Named::new(0.5), fitness, 2000, 1), &want);
    let boxed = Boxed::selector(pipeline!(lexicase));
    assert_shares(&picks(pipeline!(proxy(operation = boxed)), fitness, 2000, 1), &want);
    for got in [
        picks(pipeline!(maybe(lexicase, lexicase, p_in = 0.5)), fitness, 4, 1),
        picks(pipeline!(maybe(lexicase, p_in = 0.9, p_out = 0.99)), fitness, 4, 1),
        picks(pipeline!(sequential[random, null, lexicase]), fitness, 4, 1),
    ] {
        assert!(got.len() == 4 && got.iter().all(|&pick| pick < 10), "{got:?}");
    }

    let population: Vec<_> = (0..12).map(|i| vec![f64::from(i)]).collect();
    let space = Space::reals(&[0.0], &[11.0]).unwrap();
    let mut breed = pipeline!(lexicase >> swap >> maybe(erase, p = 0)).prime(&space).unwrap();
    let children = breed.breed(&population, fitness, 2000, &mut Stream::new(1)).unwrap();
    assert_shares(&children.iter().map(|child| child[0] as usize).collect::<Vec<_>>(), &want);
}

#[test]
fn other_operators_keep_their_limit_beside_it() {
    let fitness = &specialists();
    let boxed = Boxed::selector(pipeline!(best(nondom)));
    for (result, name) in [
        (try_picks(pipeline!(random), fitness, 1, 1), "`random"),
        (try_picks(pipeline!(sequential[lexicase, best(one)]), fitness, 1, 1), "`best`"),
        (
            try_picks(pipeline!(maybe(lexicase, roulette(one), p_in = 1)), fitness, 1, 1),
            "`roulette`",
        ),
        (try_picks(pipeline!(proxy(operation = boxed)), fitness, 1, 1), "`best`"),
    ] {
        let error = refused(result, &[name, "3000 objectives", "limit of 64"]);
        assert_eq!(error.kind(), ErrorKind::Limit);
    }
    let mut select = pipeline!(lexicase).prime(&Space::opaque()).unwrap();
    let too_many = [vec![0_u8; (1 << 24) + 1]];
    refused(select.select(&[()], &too_many, 1, 1, &mut Stream::new(1)), &["limit of 16777216"]);
}

#[test]
fn set_changes_it_and_refuses_bad_values() {
    let (mut select, rng) =
        (pipeline!(lexicase).prime(&Space::opaque()).unwrap(), &mut Stream::new(1));
    refused(select.set("epsilon", -1.0), &["`epsilon` of `lexicase`", "-1"]);
    refused(select.set("epsilon", f64::NAN), &["`epsilon` of `lexicase`", "NaN"]);
    refused(select.set("sample_unique", "tournament"), &["sample_unique", "groups"]);
    let fitness = [[1, 1], [2, 2], [0, 0]];
    assert_shares(&select.select(&[(); 3], &fitness, 99, 1, rng).unwrap(), &[0.0, 1.0, 0.0]);
    select.set("auto_epsilon", true).unwrap();
    assert_shares(&select.select(&[(); 3], &fitness, 99, 1, rng).unwrap(), &[1.0, 1.0, 0.0]);
    select.set("epsilon", [1.0; 3]).unwrap();
    refused(select.select(&[(); 3], &fitness, 1, 1, rng), &["epsilon", "3 values", "2 obj"]);
}

#[test]
fn a_call_leaves_nothing_for_the_next() {
    let fresh = pipeline!(lexicase(auto_epsilon = true)).prime(&Space::opaque()).unwrap();
    let [mut fresh, mut used] = [fresh.clone(), fresh];
    used.select(&[(); 30], &awkward(1, 30, 5, 2), 30, 4, &mut Stream::new(9)).unwrap();
    let [a, b] = [&mut fresh, &mut used]
        .map(|op| op.select(&[(); 20], &awkward(2, 20, 5, 2), 50, 2, &mut Stream::new(1)).unwrap());
    assert_eq!(a, b);
}
