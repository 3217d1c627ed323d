//! The random operators against miesmuschel's statistics.

use mies::prelude::*;
use serde_json::Value;

use crate::{
    common::{cases, numbers, table},
    support::{assert_share, cube, groups, share},
};

const N: usize = 20_000;

fn cases_of(op: &str) -> Vec<Value> {
    let found: Vec<_> =
        cases("variation_distributions").into_iter().filter(|c| c["op"] == op).collect();
    assert!(!found.is_empty(), "{op}");
    found
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// Compares two means of a quantity with this variance: ours of `N` draws, and the case's.
#[track_caller]
fn assert_agrees(got: f64, want: f64, variance: f64, case: &Value) {
    let error = (variance * (1.0 / N as f64 + 1.0 / number(&case["n"]))).sqrt();
    assert!((got - want).abs() <= 4.5 * error, "{got}, not {want}, in {case}");
}

#[track_caller]
fn assert_shares(got: impl IntoIterator<Item = f64>, want: &Value, case: &Value) {
    let (got, want): (Vec<f64>, _) = (got.into_iter().collect(), numbers(want));
    assert_eq!(got.len(), want.len());
    for (got, want) in got.into_iter().zip(want) {
        let pooled = (got + want) / 2.0;
        assert_agrees(got, want, pooled * (1.0 - pooled), case);
    }
}

/// Compares whichever statistics `want` has.
fn assert_statistics(draws: &[f64], want: &Value, case: &Value) {
    let (lower, upper, variance) =
        (number(&case["lower"]), number(&case["upper"]), number(&want["sd"]).powi(2));
    let mean = draws.iter().sum::<f64>() / N as f64;
    assert_agrees(mean, number(&want["mean"]), variance, case);
    if let Some(m4) = want["m4"].as_f64() {
        let got = draws.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / N as f64;
        assert_agrees(got, variance, m4 - variance * variance, case);
        assert_shares([share(draws, |&x| x == lower)], &want["share_lower"], case);
        assert_shares([share(draws, |&x| x == upper)], &want["share_upper"], case);
    }
    if want["probs"].is_array() {
        let values =
            (lower as i64..=upper as i64).map(|value| share(draws, |&x| x == value as f64));
        assert_shares(values, &want["probs"], case);
    }
    if want["quantiles"].is_array() {
        let levels = numbers(&want["quantiles"]).into_iter().map(|q| share(draws, |&x| x <= q));
        assert_shares(levels, &case["quantile_levels"], case);
    }
}

/// The case's space of one number `x`, and `N` groups with these values.
fn numeric(case: &Value, values: &Value) -> (Space<Record>, Vec<Record>) {
    let (lower, upper, is_real) =
        (number(&case["lower"]), number(&case["upper"]), case["type"] == "real");
    let space = match is_real {
        true => Space::builder().real("x", lower..=upper).build().unwrap(),
        false => Space::builder().int("x", lower as i64..=upper as i64).build().unwrap(),
    };
    let record = |x: f64| {
        if is_real { space.record().real("x", x) } else { space.record().int("x", x as i64) }
    };
    let group: Vec<_> = numbers(values).into_iter().map(|x| record(x).build().unwrap()).collect();
    let parents = group.iter().cycle().take(N * group.len()).cloned().collect();
    (space, parents)
}

fn xs(case: &Value, records: &[Record]) -> Vec<f64> {
    records
        .iter()
        .map(|r| if case["type"] == "real" { r.real("x") } else { r.int("x") as f64 })
        .collect()
}

#[test]
fn gauss() {
    let mut rng = Stream::new(1);
    for case in &cases_of("gauss") {
        let ((space, mut records), params) = (numeric(case, &case["value"]), &case["params"]);
        let gauss = pipeline!(gauss(
            sdev = number(&params["sdev"]),
            sdev_is_relative = params["sdev_is_relative"] == true,
            truncated_normal = params["truncated_normal"] == true,
        ));
        gauss.prime(&space).unwrap().apply(&mut records, &mut rng).unwrap();
        assert_statistics(&xs(case, &records), case, case);
    }
}

#[test]
fn sbx() {
    let mut rng = Stream::new(2);
    for case in &cases_of("sbx") {
        let (space, mut records) = numeric(case, &case["parents"]);
        let mut sbx = pipeline!(sbx(n = number(&case["params"]["n"]))).prime(&space).unwrap();
        let children = xs(case, sbx.apply(&mut records, &mut rng).unwrap());
        // miesmuschel draws its children independently, so only each child's own law compares.
        for (child, name) in ["child1", "child2"].into_iter().enumerate() {
            let draws: Vec<f64> = children.iter().skip(child).step_by(2).copied().collect();
            assert_statistics(&draws, &case[name], case);
        }
    }
}

#[test]
fn unif() {
    let mut rng = Stream::new(3);
    for case in &cases_of("unif") {
        let (levels, value) = (
            &["a", "b", "c", "d", "e"][..number(&case["levels"]) as usize],
            number(&case["value"]) as usize,
        );
        let unif =
            pipeline!(unif(can_mutate_to_same = case["params"]["can_mutate_to_same"] == true));
        let shares: Vec<f64> = if case["type"] == "bool" {
            let space = Space::builder().bool("x").build().unwrap();
            let parents = vec![space.record().bool("x", value == 1).build().unwrap(); N];
            let children = unif.prime(&space).unwrap().operate(&parents, &mut rng).unwrap();
            [false, true].map(|level| share(&children, |r| r.bool("x") == level)).into()
        } else {
            let space = Space::builder().cat("x", levels.iter().copied()).build().unwrap();
            let parents = vec![space.record().cat("x", levels[value]).build().unwrap(); N];
            let children = unif.prime(&space).unwrap().operate(&parents, &mut rng).unwrap();
            levels.iter().map(|&level| share(&children, |r| r.cat("x") == level)).collect()
        };
        assert_shares(shares, &case["probs"], case);
    }
}

#[test]
fn maybe_and_cmpmaybe_of_a_mutator() {
    let (mut rng, space, parents) = (Stream::new(4), cube(3, 0.0, 1.0), groups(&[0.0], 3, N));
    let compare = |children: mies::Result<Vec<Vec<f64>>>, case: &Value| {
        let children = children.unwrap();
        let changed = |x: &Vec<f64>| x.iter().filter(|&&x| x != 0.0).count();
        assert_shares((0..3).map(|k| share(&children, |x| x[k] != 0.0)), &case["share"], case);
        assert_shares(
            (0..=3).map(|n| share(&children, |x| changed(x) == n)),
            &case["count_probs"],
            case,
        );
    };
    for case in &cases_of("mut_maybe") {
        let maybe = pipeline!(maybe(erase, p = number(&case["params"]["p"])));
        compare(maybe.prime(&space).unwrap().operate(&parents, &mut rng), case);
    }
    for case in &cases_of("mut_cmpmaybe") {
        let p = numbers(&case["params"]["p"]);
        // A lone operator flips the coins itself, and a chain runs whole before they are flipped.
        let (lone, chain) =
            (pipeline!(cmpmaybe(erase, p = &p)), pipeline!(cmpmaybe(erase >> erase, p = &p)));
        compare(lone.prime(&space).unwrap().operate(&parents, &mut rng), case);
        compare(chain.prime(&space).unwrap().operate(&parents, &mut rng), case);
    }
}

#[test]
fn xounif_and_maybe_of_a_recombinator() {
    let (mut rng, space, parents) = (Stream::new(5), cube(1, 0.0, 1.0), groups(&[0.0, 1.0], 1, N));
    for case in cases_of("xounif").iter().chain(&cases_of("rec_maybe")) {
        let p = number(&case["params"]["p"]);
        let children = match case["params"]["keep_complement"].as_bool() {
            Some(true) => {
                pipeline!(xounif(p = p)).prime(&space).unwrap().operate(&parents, &mut rng)
            }
            Some(false) => pipeline!(xounif(p = p, keep_complement = false))
                .prime(&space)
                .unwrap()
                .operate(&parents, &mut rng),
            None => {
                pipeline!(maybe(swap, p = p)).prime(&space).unwrap().operate(&parents, &mut rng)
            }
        };
        let children = children.unwrap().concat();
        let families: Vec<_> = children.chunks(children.len() / N).collect();
        assert!(families.iter().all(|family| family.len() == 1 || family[0] != family[1]));
        assert_shares([share(&families, |family| family[0] == 1.0)], &case["share"], case);
    }
}

#[test]
fn xonary() {
    let mut rng = Stream::new(6);
    for case in &cases_of("xonary") {
        let p = table(&case["params"]["p"]);
        let (n_in, len) = (p.len(), p[0].len());
        let (space, parents) =
            (cube(len, 0.0, 9.0), groups(&[0.0, 1.0, 2.0, 3.0, 4.0][..n_in], len, N));
        macro_rules! run {
            ($($n:literal)+) => {
                match n_in {
                    $($n => pipeline!(xonary(n_indivs_in = $n, p = &p)).prime(&space).unwrap().operate(&parents, &mut rng),)+
                    _ => panic!("{case}"),
                }
            };
        }
        let children = &run!(2 3 4 5).unwrap();
        let from = |parent| (0..len).map(move |k| share(children, |x| x[k] == parent as f64));
        assert_shares((0..n_in).flat_map(from), &case["probs"], case);
    }
}

#[test]
fn geometric_with_a_vast_mean_reaches_every_value_alike() -> mies::Result<()> {
    let (space, n) = (Space::builder().int("n", 0..=7).build()?, 4000);
    let parents = vec![space.record().int("n", 2).build()?; n];
    for mean in [1e17, f64::MAX] {
        let mut vary = pipeline!(geometric(mean = mean)).prime(&space)?;
        let children = vary.operate(&parents, &mut Stream::new(1))?;
        for value in 0..=7 {
            assert_share(share(&children, |child| child.int("n") == value), 0.125, n, mean);
        }
    }
    Ok(())
}
