//! Users' own scalors and selectors, on their own types, and operators chosen at run time.

use crate::support::*;
use mies::prelude::*;

/// No genome, and not `Clone`.
struct Fox {
    age: u32,
    traits: [f64; 2],
}

const FOXES: [Fox; 3] = [
    Fox { age: 2, traits: [9.0, 1.0] },
    Fox { age: 7, traits: [4.0, 5.0] },
    Fox { age: 1, traits: [3.0, 3.0] },
];

#[derive(Clone)]
struct PerYear;

impl Operator for PerYear {
    type Kind = kind::Scalor;
    const NAME: &str = "PerYear";
}

impl Scalor<Fox> for PerYear {
    fn scale(&mut self, pool: Pool<Fox>, scores: &mut [f64], _: &mut impl RandomSource) {
        for (place, score) in scores.iter_mut().enumerate() {
            *score = pool.fitness(place)[0] / f64::from(pool.individual(place).age - 1);
        }
    }
}

/// Picks the group size, which shows what it was told.
struct GroupSize;

impl Operator for GroupSize {
    type Kind = kind::Selector;
    const NAME: &str = "GroupSize";
}

impl<G> Selector<G> for GroupSize {
    fn select(&mut self, _: Pool<G>, picks: &mut [usize], size: usize, _: &mut impl RandomSource) {
        picks.fill(size);
    }
}

#[test]
fn an_own_scalor_reads_individuals_and_is_kept_finite() {
    let (mut scalor, rng) =
        (pipeline!(PerYear).prime(&Space::opaque()).unwrap(), &mut Stream::new(1));
    assert_eq!(scalor.scale(&FOXES, &[3.0, 3.0, 3.0], rng).unwrap(), [3.0, 0.5, f64::MAX]);
    refused(scalor.scale(&FOXES, &[3.0, 3.0, 0.0], rng), &["PerYear", "NaN", "individual 2"]);
    let mut select = pipeline!(maybe(null, best(rank(PerYear)), p_in = 0.3, shuffle_input = false))
        .prime(&Space::opaque())
        .unwrap();
    assert_eq!(select.select_by(&FOXES, |fox| fox.traits[1], 1, 1, rng), Ok(vec![2]));
}

#[test]
fn an_own_selector_gets_the_group_size_and_is_checked() {
    assert_eq!(selector!(GroupSize)(&rising(4), 2, 3), [3, 3]);
    assert_eq!(selector!(sequential[null, GroupSize])(&rising(9), 4, 3), [3; 4]);
    assert_eq!(selector!(sequential[GroupSize, null])(&rising(9), 4, 3), [1; 4]);
    let mut select = pipeline!(GroupSize).prime(&Space::opaque()).unwrap();
    let outside = select.select(&[(); 4], &[0.0; 4], 2, 4, &mut Stream::new(1));
    refused(outside, &["GroupSize", "place 4", "only 4"]);
}

#[test]
fn select_by_takes_every_form_of_fitness() {
    let rng = &mut Stream::new(1);
    let mut best = pipeline!(best(nondom)).prime(&Space::opaque()).unwrap();
    assert_eq!(best.select_by(&FOXES, |fox| f64::from(fox.age), 1, 1, rng), Ok(vec![1]));
    for picks in [
        best.select_by(&FOXES, |fox| fox.traits, 2, 2, rng),
        best.select_by(&FOXES, |fox| &fox.traits[..], 2, 2, rng),
        best.select_by(&FOXES, |fox| fox.traits.to_vec(), 2, 2, rng),
    ] {
        assert_eq!(sorted(picks.unwrap()), [0, 1]);
    }
}

#[test]
fn a_proxy_s_operation_is_replaced_at_run_time() {
    let (fitness, rng) = (FOXES.map(|fox| fox.traits), &mut Stream::new(1));
    let first = Boxed::scalor(pipeline!(one));
    let mut select = pipeline!(best(proxy(operation = first))).prime(&Space::opaque()).unwrap();
    assert_eq!(select.select(&FOXES, &fitness, 1, 1, rng), Ok(vec![0]));
    select.set("scale.operation.objective", 2).unwrap();
    assert_eq!(select.select(&FOXES, &fitness, 1, 1, rng), Ok(vec![1]));
    select.set("scale.operation", Boxed::scalor(PerYear)).unwrap();
    assert_eq!(select.select(&FOXES, &fitness, 1, 1, rng), Ok(vec![2]));

    let selector = Boxed::selector(pipeline!(random));
    refused(select.set("scale.operation", selector), &["operation"]);
    let misfiled = Boxed::scalor(pipeline!(random));
    refused(select.set("scale.operation", misfiled), &["scalor", "random", "selector"]);
    assert_eq!(select.select(&FOXES, &fitness, 1, 1, rng), Ok(vec![2]));

    select.set("scale.operation", Boxed::scalor(pipeline!(single))).unwrap();
    refused(select.select(&FOXES, &fitness, 1, 1, rng), &["single", "nondom"]);
}
