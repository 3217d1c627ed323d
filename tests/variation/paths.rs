//! An operator gives the same bits whichever way it takes through the engine.
#![cfg(feature = "std")]

use mies::__private::simd::on_each_level;
use mies::prelude::*;

/// Fields that fill some vectors and leave a rest, on each scale that has vector code.
#[derive(Genome, Clone, Debug, PartialEq)]
struct Wide {
    #[mies(range = -5.0..=5.0)]
    reals: [f64; 37],
    #[mies(range = 0.0..=1.0)]
    singles: [f32; 19],
    #[mies(range = 1e-4..=1.0, log)]
    rates: [f64; 41],
    #[mies(range = -9..=99)]
    counts: [i16; 11],
    #[mies(range = 1.0..=100.0, log)]
    scalar: f32,
}

fn population<G>(space: &Space<G>) -> Vec<G> {
    let mut rng = Stream::new(1);
    (0..50).map(|_| space.sample(&mut rng).unwrap()).collect()
}

fn children<G: Clone + PartialEq>(op: impl mies::Run<G>, space: &Space<G>) -> Vec<G> {
    let (mut vary, parents) = (op.prime_late(space).unwrap(), population(space));
    let children = vary.operate(&parents, &mut Stream::new(2)).unwrap();
    assert!(children != parents);
    children
}

#[test]
fn every_instruction_set_gives_the_same_children() {
    let (space, mut first) = (Wide::space(), None);
    on_each_level(|level| {
        let mutators = pipeline!(
            gauss(sdev = 0.1)
                >> cmpmaybe(polynomial(eta = 2.5), p = 0.5)
                >> gauss(sdev = 0.1, truncated_normal = true)
        );
        let found = (
            children(mutators, &space),
            children(pipeline!(xounif >> sbx(n = 15) >> blend), &space),
            children(pipeline!(self_adaptive), &space.adaptive()),
        );
        assert!(found == *first.get_or_insert_with(|| found.clone()), "on {level:?}");
    });
}

#[test]
fn a_fixed_sdev_gives_what_a_closure_does() {
    let space = Wide::space();
    let computed = children(pipeline!(for Wide: gauss(sdev = |_| 0.1)), &space);
    assert_eq!(children(pipeline!(gauss(sdev = 0.1)), &space), computed);
    assert_eq!(children(pipeline!(gauss(sdev = vec![0.1; 109])), &space), computed);
}

#[test]
fn each_component_of_a_long_field_has_its_own_sdev_and_bounds() {
    let uppers: Vec<f64> = (1..=70).map(f64::from).collect();
    let sdevs: Vec<f64> = uppers.iter().map(|upper| 0.01 * upper).collect();
    let space = Space::reals(&[0.0; 70], &uppers).unwrap();

    let (mut expected, mut rng) = (population(&space), Stream::new(2));
    for individual in &mut expected {
        for ((x, upper), sdev) in individual.iter_mut().zip(&uppers).zip(&sdevs) {
            *x = (*x + sdev * upper * rng.normal()).clamp(0.0, *upper);
        }
    }
    assert_eq!(children(pipeline!(gauss(sdev = sdevs)), &space), expected);
}

#[test]
fn cvxpair_on_a_log_scale_gives_weighted_geometric_means() {
    let space = Wide::space();
    let mixed = children(pipeline!(combine { real => cvxpair(lambda = 0.75), _ => swap }), &space);
    for (parents, children) in population(&space).chunks(2).zip(mixed.chunks(2)) {
        for (own, other, k) in (0..41).flat_map(|k| [(0, 1, k), (1, 0, k)]) {
            let mean = parents[own].rates[k].powf(0.75) * parents[other].rates[k].powf(0.25);
            assert!((children[own].rates[k] / mean - 1.0).abs() < 1e-13);
        }
    }
}

#[derive(Genome, Clone, Debug, PartialEq)]
struct Scalars {
    #[mies(range = -5.0..=5.0)]
    real: f64,
    #[mies(range = 1e-4..=1.0, log)]
    rate: f64,
    #[mies(range = -9..=99)]
    counts: [i16; 2],
    #[mies(range = 0.0..=2.0, step = 0.125)]
    grid: f64,
}

/// `operate` goes field by field, and `child` one cell at a time. The two round differently.
fn assert_child_is_like_operate(op: impl mies::Run<Scalars>) {
    let space = Scalars::space();
    let mut vary = op.prime_late(&space).unwrap();
    for (seed, parents) in (0..).zip(population(&space).chunks(vary.n_indivs_in())) {
        let borrowed: Vec<_> = parents.iter().collect();
        let child = vary.child(&borrowed, &mut Stream::new(seed)).unwrap();
        let expected = &vary.operate(parents, &mut Stream::new(seed)).unwrap()[0];
        assert_ne!(child.real, parents[0].real);
        assert!((child.real - expected.real).abs() < 1e-12, "{child:?} {expected:?}");
        assert!((child.rate / expected.rate - 1.0).abs() < 1e-12, "{child:?} {expected:?}");
        assert_eq!((child.counts, child.grid), (expected.counts, expected.grid));
    }
}

#[test]
fn one_birth_gives_what_a_batch_of_one_does() {
    assert_child_is_like_operate(pipeline!(polynomial(eta = [1, 2.5, 3, 4, 5])));
    assert_child_is_like_operate(pipeline!(sbx(n = 2)));
    assert_child_is_like_operate(pipeline!(sbx(n = [1, 2, 3, 4, 5], keep_complement = false)));
}
