//! The deterministic recombinators against miesmuschel.

use mies::prelude::*;
use serde_json::Value;

use crate::common::{assert_close, cases, numbers, table};

type Stage = Boxed<Vec<f64>, kind::Recombinator>;

/// The operator that a case describes, and its arity.
fn stage(case: &Value) -> (Stage, [u64; 2]) {
    let params = &case["params"];
    let n_out = params["keep_complement"].as_bool().map(|both| 1 + u64::from(both));
    let n_in = params["n_indivs_in"].as_u64().unwrap_or(2);
    let n_out = n_out.or(params["n_indivs_out"].as_u64()).unwrap_or(1);
    let (list, rows) = (|| numbers(&params["lambda"]), || table(&params["lambda"]));
    macro_rules! boxed {
        ($($dsl:tt)+) => { Boxed::recombinator(pipeline!($($dsl)+)) };
    }
    macro_rules! nulls {
        ($(($in:literal, $out:literal))+) => {
            match (n_in, n_out) {
                $(($in, $out) => boxed!(null(n_indivs_in = $in, n_indivs_out = $out)),)+
                other => panic!("{other:?}"),
            }
        };
    }
    let stage = match (case["op"].as_str().unwrap(), n_in, n_out) {
        ("swap", _, 2) => boxed!(swap),
        ("swap", _, 1) => boxed!(swap(keep_complement = false)),
        ("cvxpair", _, 2) => boxed!(cvxpair(lambda = list())),
        ("cvxpair", _, 1) => boxed!(cvxpair(lambda = list(), keep_complement = false)),
        ("convex", 2, _) => boxed!(convex(lambda = rows())),
        ("convex", 3, _) => boxed!(convex(n_indivs_in = 3, lambda = rows())),
        ("convex", 4, _) => boxed!(convex(n_indivs_in = 4, lambda = rows())),
        ("convex", 5, _) => boxed!(convex(n_indivs_in = 5, lambda = rows())),
        ("null", ..) => nulls!((1, 1)(2, 1)(2, 2)(3, 1)(3, 2)(3, 3)(4, 1)(4, 2)(4, 3)(4, 4)),
        other => panic!("{other:?}"),
    };
    (stage, [n_in, n_out])
}

#[test]
fn every_case_gives_the_same_children() {
    let cases = cases("recombinators");
    assert_eq!(cases.len(), 143);
    for case in &cases {
        let space = Space::reals(&numbers(&case["lower"]), &numbers(&case["upper"])).unwrap();
        let described = case["stages"].as_array().map_or(std::slice::from_ref(case), Vec::as_slice);
        let (stages, arities): (Vec<_>, Vec<_>) = described.iter().map(stage).unzip();
        let mut stages = stages.into_iter();
        let mut next = || stages.next().unwrap();
        // Arities are part of a pipeline's type, so each sequence of them is written out.
        macro_rules! run {
            ($([$(($in:literal, $out:literal))+])+) => {
                match arities[..] {
                    $([$([$in, $out]),+] => pipeline!(
                        sequential[$(proxy(operation = next(), n_indivs_in = $in, n_indivs_out = $out)),+]
                        (allow_lcm_packing = true, shuffle_between = false)
                    ).prime(&space).unwrap().operate(&table(&case["input"]), &mut Stream::new(0)),)+
                    _ => panic!("{arities:?}"),
                }
            };
        }
        let children = run! {
            [(1, 1)] [(2, 1)] [(2, 2)] [(3, 1)] [(3, 2)] [(3, 3)] [(4, 1)] [(4, 2)] [(4, 3)] [(4, 4)] [(5, 1)]
            [(2, 1) (2, 2)] [(2, 2) (1, 1)] [(2, 2) (2, 1)] [(2, 2) (2, 2)] [(2, 2) (3, 1)] [(2, 2) (4, 1)]
            [(2, 2) (5, 1)] [(3, 1) (2, 2)] [(3, 2) (2, 2)] [(3, 3) (2, 2)] [(4, 1) (1, 1)] [(4, 3) (2, 1)]
            [(4, 4) (2, 1)] [(2, 1) (2, 1) (2, 2)] [(2, 2) (2, 2) (2, 1)] [(2, 2) (3, 2) (2, 2)]
            [(3, 3) (2, 1) (2, 2)] [(4, 4) (2, 2) (4, 1)]
        };
        assert_close(&children.unwrap().concat(), &numbers(&case["output"]), case);
    }
}
