//! Scalors and selectors against values computed with miesmuschel.

use crate::support::*;
use mies::prelude::*;
use mies::{Run, ops};
use serde_json::Value;

/// An individual that carries its weight vectors for `fixedprojection`.
type Weights = Vec<Vec<f64>>;

fn configure<Op: Run<G>, G>(operator: &mut Primed<Op, G>, prefix: &str, case: &Value) {
    for (name, value) in case["params"].as_object().unwrap() {
        let key = format!("{prefix}{name}");
        match (name.as_str(), value) {
            ("weights", _) => (1..).zip(numbers(value)).try_for_each(|(number, weight)| {
                operator.set(&format!("{prefix}weight_{number}"), weight)
            }),
            // A matrix is given when the operator is made.
            ("baseline", _) => Ok(()),
            (_, Value::Bool(switch)) => operator.set(&key, *switch),
            (_, Value::String(choice)) => operator.set(&key, choice.as_str()),
            (_, Value::Array(_)) => operator.set(&key, numbers(value)),
            (_, number) => match number.as_u64() {
                Some(whole) => operator.set(&key, whole as usize),
                None => operator.set(&key, number.as_f64().unwrap()),
            },
        }
        .unwrap();
    }
    for (number, child) in (1..).zip(case["scalors"].as_array().into_iter().flatten()) {
        configure(operator, &format!("{prefix}scalor_{number}.operation."), child);
    }
}

fn projection<const M: usize>() -> Boxed<Weights, kind::Scalor> {
    // A repeated vector does not change the largest projection.
    let read = |rows: &Weights| -> [[f64; M]; 3] {
        std::array::from_fn(|row| rows[row % rows.len()][..].try_into().unwrap())
    };
    Boxed::scalor(pipeline!(for Weights: fixedprojection(weights = move |rows| read(rows))))
}

fn scalor(case: &Value) -> Boxed<Weights, kind::Scalor> {
    let child = |i: usize| ops::Proxy::new(scalor(&case["scalors"][i]));
    let n_children = case["scalors"].as_array().map_or(0, Vec::len);
    match (case["op"].as_str().unwrap(), n_children) {
        ("single", _) => Boxed::scalor(pipeline!(single)),
        ("one", _) => Boxed::scalor(pipeline!(one)),
        ("domcount", _) => Boxed::scalor(pipeline!(domcount)),
        ("nondom", _) => Boxed::scalor(pipeline!(nondom)),
        ("hypervolume", _) => match case["params"].get("baseline") {
            Some(rows) => Boxed::scalor(pipeline!(hypervolume(nadir = 0, baseline = table(rows)))),
            None => Boxed::scalor(pipeline!(hypervolume(nadir = 0))),
        },
        ("fixedprojection", _) => {
            let by_width = [projection::<1>, projection::<2>, projection::<3>, projection::<4>];
            by_width[numbers(&case["fitness"][0]).len() - 1]()
        }
        ("aggregate", 1) => Boxed::scalor(pipeline!(aggregate[{ child(0) }])),
        ("aggregate", 2) => Boxed::scalor(pipeline!(aggregate[{ child(0) }, { child(1) }])),
        ("aggregate", 3) => {
            Boxed::scalor(pipeline!(aggregate[{ child(0) }, { child(1) }, { child(2) }]))
        }
        ("aggregate", 4) => Boxed::scalor(pipeline!(
            aggregate[{ child(0) }, { child(1) }, { child(2) }, { child(3) }]
        )),
        unknown => panic!("{unknown:?}"),
    }
}

#[test]
fn scalors_give_the_same_scores() {
    for case in cases("scalors") {
        let fitness = table(&case["fitness"]);
        let population: Vec<Weights> = match case["weights"].as_array() {
            Some(weights) => weights.iter().map(table).collect(),
            None => vec![Vec::new(); fitness.len()],
        };
        let mut scalor = ops::Proxy::new(scalor(&case)).prime(&Space::opaque()).unwrap();
        configure(&mut scalor, "operation.", &case);
        let scores = scalor.scale(&population, &fitness, &mut Stream::new(1)).unwrap();
        assert_close(&scores, &numbers(&case["output"]), &case);
    }
}

#[test]
fn best_makes_the_same_picks() {
    let mut best = selector!(best(shuffle_selection = false));
    for case in cases("selection") {
        let picks = best(&numbers(&case["fitness"]), indices(&case["n_select"])[0], 1);
        assert_eq!(picks, indices(&case["chosen"]), "{case}");
    }
}

#[test]
fn random_selectors_pick_in_the_same_shares() {
    let mut rng = Stream::new(1);
    for case in cases("selection_distributions") {
        let size = |key: &str| indices(&case[key])[0];
        let operation = match case["op"].as_str().unwrap() {
            "random" => Boxed::selector(pipeline!(random)),
            _ => Boxed::selector(pipeline!(tournament(k = indices(&case["params"]["k"])[0]))),
        };
        let mut selector = ops::Proxy::new(operation).prime(&Space::opaque()).unwrap();
        configure(&mut selector, "operation.", &case);
        let (fitness, group_size) = (rising(size("population")), size("group_size"));
        let mut select = |_| {
            selector.select_by(&fitness, |x| -x, size("n_select"), group_size, &mut rng).unwrap()
        };
        let picks: Vec<usize> = (0..size("calls")).flat_map(&mut select).collect();
        // Both sides are samples, so the variance of their difference is twice that of one.
        let assert_near = |count: usize, n: usize, want: f64| {
            let got = count as f64 / n as f64;
            let mean = got.midpoint(want);
            let error = (2.0 * mean * (1.0 - mean) / n as f64).sqrt();
            assert!((got - want).abs() <= 4.5 * error, "{got}, not {want}, for {case}");
        };
        for (count, want) in counts(&picks, fitness.len()).into_iter().zip(numbers(&case["probs"]))
        {
            assert_near(count, picks.len(), want);
        }
        // Under "global" a call's picks are one group.
        let is_global = case["params"]["sample_unique"] == "global";
        let groups = picks.chunks(if is_global { size("n_select") } else { group_size });
        let repeats = groups.clone().filter(|group| has_repeat(group)).count();
        assert_near(repeats, groups.len(), numbers(&case["share_groups_with_repeat"])[0]);
    }
}
