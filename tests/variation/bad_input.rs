//! Bad input is named, and left as it was.

use mies::prelude::*;

use crate::{
    common::refused,
    support::{Point, cube, numbered, point},
};

#[test]
fn a_wrong_number_of_individuals() -> mies::Result<()> {
    let (mut swap, mut rng) = (pipeline!(swap).prime_late(&Point::space())?, Stream::new(1));
    let mut odd = numbered(3);
    refused(swap.apply(&mut odd, &mut rng), &["swap", "2", "3"]);
    refused(swap.operate(&odd, &mut rng), &["swap", "2", "3"]);
    refused(swap.child(&[&odd[0]], &mut rng), &["swap", "2", "1"]);
    refused(swap.mutate(&mut odd[0], &mut rng), &["swap", "2", "1"]);
    assert_eq!(odd, numbered(3));
    assert!(swap.apply(&mut [], &mut rng)?.is_empty());
    Ok(())
}

#[test]
fn a_vector_of_the_wrong_length_is_found_before_anything_changes() -> mies::Result<()> {
    let (mut erase, mut rng) = (pipeline!(erase).prime(&cube(2, 0.0, 1.0))?, Stream::new(1));
    let mut population = vec![vec![0.5; 2]; 1000];
    population[999].push(0.5);
    let before = population.clone();
    refused(erase.apply(&mut population, &mut rng), &["2", "3"]);
    refused(erase.mutate(&mut population[999], &mut rng), &["2", "3"]);
    refused(erase.child(&[&vec![]], &mut rng), &["2", "0"]);
    assert_eq!(population, before);
    Ok(())
}

#[test]
fn operate_names_a_value_outside_the_space() -> mies::Result<()> {
    let mut children = numbered(2);
    let mut erase = pipeline!(erase).prime(&Point::space())?;
    let refusal =
        erase.operate_into(&[point(0.0, 0.0), point(0.0, 7.5)], &mut children, &mut Stream::new(1));
    refused(refusal, &["erase", "individual 1", "`y`", "7.5"]);
    assert_eq!(children, numbered(2));
    Ok(())
}

#[derive(Genome, Clone, Debug)]
struct Numbers {
    #[mies(range = 0.0..=1.0)]
    real: [f64; 9],
    #[mies(range = 0.1..=1.0, log)]
    rate: f64,
    #[mies(range = 0.0..=1.0, step = 0.25)]
    grid: f64,
    #[mies(range = 2..=9)]
    int: i64,
    #[mies(range = 2..=9, log)]
    size: i64,
}

#[test]
fn apply_neither_panics_nor_hangs_on_values_outside_the_space() -> mies::Result<()> {
    let wild = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -1.0, 0.0, 1e300, 0.5];
    let at = |x: f64| Numbers { real: [x; 9], rate: x, grid: x, int: x as i64, size: x as i64 };
    let parents: Vec<_> =
        wild.iter().flat_map(|&a| wild.iter().flat_map(move |&b| [a, b, b, a].map(at))).collect();
    macro_rules! each {
        ($([$($dsl:tt)+])+) => {$(
            let mut vary = pipeline!($($dsl)+).prime(&Numbers::space())?;
            assert!(!vary.apply(&mut parents.clone(), &mut Stream::new(1))?.is_empty());
        )+};
    }
    each! {
        [gauss(sdev = 0.1)] [gauss(sdev = 0.1, truncated_normal = true)] [gauss(sdev = 9, truncated_normal = true)]
        [polynomial] [sbx] [blend] [de] [combine { real => cvxpair, int => geometric }]
        [combine { real => convex, int => xonary }]
    }
    Ok(())
}

#[derive(Genome, Clone)]
struct Free {
    depth: f64,
}

#[test]
fn what_needs_bounds_refuses_an_unbounded_component_by_name() {
    refused(
        pipeline!(gauss(sdev = 0.1)).prime(&Free::space()),
        &["gauss", "depth", "sdev_is_relative"],
    );
    refused(pipeline!(polynomial).prime(&Free::space()), &["polynomial", "depth"]);
    refused(pipeline!(erase).prime(&Free::space()), &["erase", "depth", "initializer"]);
}

#[derive(Genome, Clone)]
struct Tailed {
    #[mies(range = 0.0..=1.0)]
    head: f64,
    tail: Vec<f64>,
}

#[test]
fn an_empty_field_needs_no_bounds() -> mies::Result<()> {
    let space = Tailed::space().with_len("tail", 0)?;
    let mut individual = Tailed { head: 0.5, tail: Vec::new() };
    let mut vary = pipeline!(erase >> polynomial >> gauss(sdev = 0.1)).prime(&space)?;
    vary.mutate(&mut individual, &mut Stream::new(1))?;
    assert_ne!(individual.head, 0.5);
    refused(pipeline!(erase).prime(&space.with_len("tail", 1)?), &["erase", "tail[0]"]);
    Ok(())
}

#[test]
fn prime_checks_the_values_that_the_compiler_cannot_see() {
    let (space, p, list) = (Point::space(), 1.5, vec![0.1; 3]);
    refused(
        pipeline!(null >> maybe(erase, p = p)).prime(&space),
        &["stage_2.p", "maybe", "1.5", "0..=1"],
    );
    refused(pipeline!(maybe(erase, p = &list[..2])).prime(&space), &["`p`", "one number"]);
    refused(pipeline!(gauss(sdev = &list)).prime(&space), &["sdev", "3", "2"]);
    refused(pipeline!(xonary(p = &list)).prime(&space), &["`p`", "3", "2"]);
    refused(pipeline!(xonary(p = vec![list.clone(); 2])).prime(&space), &["`p`", "3", "2"]);
}
