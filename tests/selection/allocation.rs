//! Once warm, the calls that reuse the caller's memory allocate nothing.

use crate::support::*;
use mies::prelude::*;
use std::fmt::Display;

#[derive(Genome, Clone)]
struct Mixed {
    #[mies(range = 1e-4..=1.0, log)]
    rate: f64,
    #[mies(range = 1..=64)]
    steps: u32,
    adaptive: bool,
    #[mies(range = -5.0..=5.0)]
    weights: [f64; 8],
}

const LEN: usize = 300;

/// Warms `call` up on one set of fitness values, and counts on others, with other ties and fronts.
#[track_caller]
fn assert_no_allocation(
    name: impl Display,
    width: usize,
    mut call: impl FnMut(&Table, &mut Stream) -> mies::Result<()>,
) {
    let rng = &mut Stream::new(1);
    // Several times, since `maybe` can give its children parts of random size.
    (0..8).for_each(|_| call(&awkward(2, LEN, width, 9), rng).unwrap());
    for (seed, levels) in [(1, 2), (3, 1000), (4, 1000), (5, 9), (6, 9), (8, 0)] {
        let fitness = awkward(seed, LEN, width, levels);
        let counted = allocation_counter::measure(|| call(&fitness, rng).unwrap());
        assert_eq!(counted.count_total, 0, "{name} on {width} objectives, seed {seed}");
    }
}

fn population<G: Genome>(space: &Space<G>) -> Vec<G> {
    let rng = &mut Stream::new(1);
    (0..LEN).map(|_| space.sample(rng).unwrap()).collect()
}

#[test]
fn the_counter_sees_allocations() {
    let counted = allocation_counter::measure(|| drop(selector!(best)(&[1.0], 1, 1)));
    assert!(counted.count_total > 0);
}

#[test]
fn scale_into() {
    for (operation, width) in (1..=4).flat_map(|m| scalors().into_iter().map(move |s| (s, m))) {
        let mut scalor = pipeline!(proxy(operation = operation)).prime(&Space::opaque()).unwrap();
        let mut scores = Vec::new();
        assert_no_allocation(scalor.to_string(), width, |fitness, rng| {
            scalor.scale_into(&[(); LEN], fitness, &mut scores, rng)
        });
    }
}

#[test]
fn select_into() {
    for operation in selectors() {
        let mut selector = pipeline!(proxy(operation = operation)).prime(&Space::opaque()).unwrap();
        let mut picks = Vec::new();
        assert_no_allocation(selector.to_string(), 1, |fitness, rng| {
            selector.select_into(&[(); LEN], fitness, 100, 2, &mut picks, rng)
        });
    }
}

#[test]
fn breed_into() {
    let mut breed = pipeline!(tournament(nondom, k = 2) >> xounif >> combine {
        real | int => cmpmaybe(polynomial, p = 0.1),
        _ => unif,
    })
    .prime(&Mixed::space())
    .unwrap();
    let (parents, mut children) = (population(&Mixed::space()), Vec::new());
    assert_no_allocation("a struct", 3, |fitness, rng| {
        breed.breed_into(&parents, fitness, 77, &mut children, rng)
    });

    // The children's own vectors are reused too.
    let space = Space::reals(&[0.0; 5], &[1.0; 5]).unwrap();
    let mut breed = pipeline!(best >> sbx >> gauss(sdev = 0.1)).prime(&space).unwrap();
    let (parents, mut children) = (population(&space), Vec::new());
    assert_no_allocation("vectors", 1, |fitness, rng| {
        breed.breed_into(&parents, fitness, 78, &mut children, rng)
    });
}

#[test]
fn breed_with_parents_for_diversity() {
    let (population, mut children, mut parents) = (population(&Mixed::space()), vec![], vec![]);
    for (width, selector) in [
        (100, Boxed::selector(pipeline!(lexicase(auto_epsilon = true)))),
        (2, Boxed::selector(pipeline!(best(sharing(novelty, radius = 0.3))))),
    ] {
        let chain = pipeline!(proxy(operation = selector) >> xounif);
        let mut breed = chain.prime(&Mixed::space()).unwrap();
        assert_no_allocation(breed.to_string(), width, |fitness, rng| {
            breed.breed_with_parents(&population, fitness, 77, &mut children, &mut parents, rng)
        });
    }
}

#[test]
fn apply_mutate_and_child_need_no_warming() {
    let (space, rng) = (Mixed::space(), &mut Stream::new(1));
    let mut individuals = population(&space);
    let mut vary = pipeline!(sequential[
        maybe(xopoint, xounif, p = 0.5),
        combine { real => cmpmaybe(sbx, blend, p = 0.5), _ => swap },
        xonary(n_indivs_in = 4)
    ])
    .prime(&space)
    .unwrap();
    let mut mutate = pipeline!(maybe(erase, p = 0.1) >> combine {
        real => cmpmaybe(gauss(sdev = 0.1), polynomial, p = 0.5),
        int => geometric,
        _ => unif,
    })
    .prime(&space)
    .unwrap();
    let counted = allocation_counter::measure(|| {
        vary.apply(&mut individuals, rng).unwrap();
        mutate.apply(&mut individuals, rng).unwrap();
        individuals.iter_mut().try_for_each(|one| mutate.mutate(one, rng)).unwrap();
        vary.child(&[0, 1, 2, 3].map(|i| &individuals[i]), rng).unwrap();
    });
    assert_eq!(counted.count_total, 0);
}
