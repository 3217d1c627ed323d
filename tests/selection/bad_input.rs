//! Bad input is an error that names the cause, and leaves the caller's data as it was.

use crate::support::*;
use mies::{ErrorKind, prelude::*};

const NAN: f64 = f64::NAN;

fn line() -> Space<Vec<f64>> {
    Space::reals(&[0.0], &[1.0]).unwrap()
}

/// Tries `scale_into`, `select_into` and `breed_into`.
#[track_caller]
fn assert_all_refuse(len: usize, fitness: &[Vec<f64>], words: &[&str]) {
    let (population, rng) = (vec![vec![0.5]; len], &mut Stream::new(1));
    let (mut scores, mut picks, mut children) = (vec![7.0], vec![7], vec![vec![0.7]]);
    let mut scalor = pipeline!(single).prime(&line()).unwrap();
    refused(scalor.scale_into(&population, fitness, &mut scores, rng), words);
    let mut selector = pipeline!(best).prime(&line()).unwrap();
    refused(selector.select_into(&population, fitness, 2, 1, &mut picks, rng), words);
    let mut breeder = pipeline!(tournament(k = 2) >> swap).prime(&line()).unwrap();
    refused(breeder.breed_into(&population, fitness, 2, &mut children, rng), words);
    assert_eq!((scores, picks, children), (vec![7.0], vec![7], vec![vec![0.7]]));
    assert_eq!(selector.select(&[vec![0.0], vec![0.0]], &[1.0, 2.0], 1, 1, rng), Ok(vec![1]));
}

#[test]
fn bad_fitness_is_refused_by_every_call() {
    assert_all_refuse(2, &[vec![1.0], vec![NAN]], &["NaN", "individual 1"]);
    assert_all_refuse(3, &[vec![1.0], vec![2.0]], &["3 individuals", "2 fitness"]);
    assert_all_refuse(2, &[vec![1.0], vec![2.0, 3.0]], &["individual 1 has 2 objectives"]);
    assert_all_refuse(1, &[vec![]], &["no objectives"]);
    assert_all_refuse(1, &[vec![1.0, 2.0]], &["single", "nondom"]);
    assert_all_refuse(0, &[], &["empty population"]);
}

#[test]
fn every_selector_refuses_nan_nobody_and_impossible_sizes() {
    let rng = &mut Stream::new(1);
    for operation in selectors() {
        let mut selector = pipeline!(proxy(operation = operation)).prime(&Space::opaque()).unwrap();
        let mut select = |fitness: &[f64], n, group_size| {
            selector.select_by(fitness, |&x| x, n, group_size, rng)
        };
        refused(select(&[1.0, NAN], 1, 1), &["NaN"]);
        refused(select(&[], 1, 1), &["empty"]);
        refused(select(&[1.0], 1, 0), &["group_size"]);
        assert_eq!(select(&[], 0, 1), Ok(vec![]));
        // The counter adds up refused requests too, and would overflow.
        allocation_counter::opt_out(|| {
            for n in [1 << 55, usize::MAX] {
                assert_eq!(select(&[1.0], n, 1).unwrap_err().kind(), ErrorKind::Limit);
            }
        });
    }
}

#[test]
fn breeding_refuses_strangers_and_impossible_sizes() {
    let (mut children, rng) = (vec![vec![0.7]], &mut Stream::new(1));
    let mut breed = pipeline!(best >> convex(n_indivs_in = 3)).prime(&line()).unwrap();
    let mut from = |parent: &[f64], lambda| {
        breed.breed_into(&[vec![0.5], parent.to_vec()], &[0.0, 1.0], lambda, &mut children, rng)
    };
    refused(from(&[1.5], 1), &["individual 1", "x[0]", "1.5"]);
    refused(from(&[NAN], 1), &["individual 1", "x[0]", "NaN"]);
    refused(from(&[0.5, 0.5], 1), &["individual 1", "2 elements"]);
    refused(from(&[0.5], 1 << 55), &["cannot allocate"]);
    refused(from(&[0.5], usize::MAX), &["cannot allocate"]);
    assert_eq!(children, [[0.7]]);
}

#[test]
fn a_huge_tournament_is_everyone_or_an_error() {
    assert_eq!(selector!(tournament(k = usize::MAX))(&rising(3), 2, 2), [2, 1]);
    let free = pipeline!(tournament(k = usize::MAX, sample_unique = "no"));
    refused(free.prime(&line()), &["`k`", "2^30"]);
}

#[test]
fn sixty_four_objectives_are_the_limit() {
    let rng = &mut Stream::new(1);
    for operation in scalors() {
        let mut scalor = pipeline!(proxy(operation = operation)).prime(&Space::opaque()).unwrap();
        let mut points = [[1.0; 64], [2.0; 64], [1.0; 64], [0.5; 64]];
        points[2][63] = 3.0;
        assert_eq!(scalor.scale(&[(); 4], &points, rng).unwrap().len(), 4);
        refused(scalor.scale(&[()], &[[0.0; 65]], rng), &["65 objectives", "64"]);
    }
    assert_eq!(scale!([[1.0; 64]]; hypervolume(nadir = -1)).unwrap(), [2f64.powi(64)]);
}

#[test]
fn parameters_must_fit_the_objectives() {
    let point = [[1.0, 2.0]];
    refused(scale!(point; one(objective = 3)), &["objective", "3", "2"]);
    refused(scale!(point; nondom(epsilon = [0, 0, 1])), &["epsilon", "3 values", "2 obj"]);
    refused(scale!(point; domcount(epsilon = [0, 0, 1])), &["epsilon", "3 values", "2 obj"]);
    refused(scale!(point; hypervolume(nadir = [0, 0, 1])), &["nadir", "3 values", "2 obj"]);
    refused(scale!(point; hypervolume(nadir = 0, baseline = [[1]])), &["baseline", "2 obj"]);
    refused(scale!(point; fixedprojection(weights = [[1, 1, 1]])), &["weights", "3", "2 obj"]);
}

#[test]
fn parameters_out_of_range_are_refused_and_change_nothing() {
    let mut select = pipeline!(sequential[
        maybe(tournament(nondom, k = 3, choose_per_tournament = 2), random, p_in = 0.5, p_out = 0.2),
        best(aggregate[one])
    ](reduction_2 = 0))
    .prime(&line())
    .unwrap();
    let before = select.to_string();
    let scalor = |name| format!("selector_1.maybe.scale.{name}");
    refused(select.set("selector_1.maybe.k", 1), &["choose_per_tournament"]);
    refused(select.set("selector_1.p_in", 1.0), &["p_out", "p_in"]);
    refused(select.set("selector_1.maybe_not.sample_unique", "tournament"), &["groups"]);
    refused(select.set(&scalor("epsilon"), -1.0), &["epsilon", "-1"]);
    refused(select.set(&scalor("nadir"), INF), &["nadir", "finite"]);
    refused(select.set(&scalor("tiebreak"), "hvcontrib"), &["nadir", "required"]);
    refused(select.set("selector_2.scale.weight_1", NAN), &["weight_1", "NaN"]);
    refused(select.set("reduction_1", 0.0), &["reduction", "0"]);
    assert_eq!(select.to_string(), before);
}

#[test]
fn scores_that_are_no_numbers_or_no_weights_are_errors() {
    refused(scale!([4.0, -1.0]; power(factor = 0.5)), &["power", "NaN", "individual 1"]);
    refused(scale!([4.0]; scale_with(f = |s| s.fill(NAN))), &["scale_with", "NaN"]);
    let mut wheel = pipeline!(roulette).prime(&Space::opaque()).unwrap();
    let picks = wheel.select(&[(); 2], &[1.0, -2.0], 1, 1, &mut Stream::new(1));
    refused(picks, &["negative", "individual 1", "rank"]);
}

#[test]
fn a_call_of_another_family_is_an_error() {
    let (population, rng) = ([vec![0.5]], &mut Stream::new(1));
    let mut selector = pipeline!(best).prime(&line()).unwrap();
    refused(selector.scale(&population, &[1.0], rng), &["best", "selector", "scalor"]);
    let mut mutator = pipeline!(erase).prime(&line()).unwrap();
    refused(mutator.select(&population, &[1.0], 1, 1, rng), &["erase", "selector"]);
    refused(mutator.breed(&population, &[1.0], 1, rng), &["erase", "breeding chain"]);
    let chain = pipeline!(best >> erase).prime(&line()).unwrap();
    #[expect(deprecated, reason = "the compiler warns of this call")]
    let outcome = chain.mutate(&mut vec![0.5], rng);
    refused(outcome, &["needs a mutator", "call `breed`"]);
}
