//! `sharing` and `novelty` against brute force.

use crate::support::*;
use mies::{ErrorKind, prelude::*};

fn plane() -> Space<Vec<f64>> {
    Space::reals(&[-1.0, -1.0], &[9.0, 4.0]).unwrap()
}

/// Points of a coarse grid, so with duplicates and equal distances.
fn points(len: usize) -> Table {
    awkward(2, len, 2, 5)
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    ((a[0] - b[0]).abs() / 10.0 + (a[1] - b[1]).abs() / 5.0) / 2.0
}

fn scores(op: impl mies::Run<Vec<f64>>, population: &[Vec<f64>], fitness: &[f64]) -> Vec<f64> {
    op.prime(&plane()).unwrap().scale(population, fitness, &mut Stream::new(1)).unwrap()
}

#[test]
fn sharing_divides_by_the_niche_count() {
    let (population, fitness) = (points(40), rising(40));
    for (radius, alpha) in [(1e-9, 1.0), (0.22, 1.0), (0.33, 0.5), (0.5, 3.0), (2.0, 1.0)] {
        let want = population.iter().zip(&fitness).map(|(a, value)| {
            let near = population.iter().map(|b| distance(a, b)).filter(|&d| d < radius);
            value / near.map(|d| 1.0 - (d / radius).powf(alpha)).sum::<f64>()
        });
        let got = scores(pipeline!(sharing(radius = radius, alpha = alpha)), &population, &fitness);
        assert_close(&got, &want.collect::<Vec<_>>(), (radius, alpha));
    }
}

#[test]
fn a_crowd_never_helps_whatever_the_sign() {
    let pair_and_loner = [vec![0.0; 2], vec![0.0; 2], vec![9.0, 4.0]];
    let shared = |value| scores(pipeline!(sharing(radius = 0.1)), &pair_and_loner, &[value; 3]);
    assert_eq!(shared(6.0), [3.0, 3.0, 6.0]);
    assert_eq!(shared(0.0), [0.0; 3]);
    assert_eq!(shared(-6.0), [-12.0, -12.0, -6.0]);
    assert_eq!(shared(-1e308), [f64::MIN, f64::MIN, -1e308]);
    assert_eq!([shared(INF), shared(-INF)], [[f64::MAX; 3], [f64::MIN; 3]]);
    let ranked =
        scores(pipeline!(sharing(rank, radius = 0.1)), &pair_and_loner, &[-1.0, -2.0, -9.0]);
    assert_eq!(ranked, [1.5, 1.0, 1.0]);
}

#[test]
fn novelty_is_the_mean_distance_to_the_nearest_others() {
    let (population, fitness) = (points(40), rising(40));
    for k in [1, 2, 15, 39, 40, usize::MAX] {
        let want = population.iter().map(|a| {
            let mut all: Vec<_> = population.iter().map(|b| distance(a, b)).collect();
            all.sort_by(f64::total_cmp);
            all[1..].iter().take(k).sum::<f64>() / k.min(39) as f64
        });
        let got = scores(pipeline!(novelty(k = k)), &population, &fitness);
        assert_close(&got, &want.collect::<Vec<_>>(), k);
    }
    assert_eq!(scores(pipeline!(novelty), &population[..1], &[5.0]), [0.0]);
}

#[test]
fn under_a_wrapper_they_see_its_pool() {
    let (line, rng) = (Space::reals(&[0.0], &[16.0]).unwrap(), &mut Stream::new(1));
    let population = [16.0, 0.0, 1.0, 5.0].map(|x| vec![x]);
    let fitness = [0.0, 9.0, 9.0, 8.0];
    // The funnel is 4, 3 and 1, and so drops the first, who is the most novel of all.
    let mut funnel = pipeline!(sequential[best, best(novelty(k = 1))](
        reduction_2 = 2, reduction_by_factor = false
    ))
    .prime(&line)
    .unwrap();
    assert_eq!(funnel.select(&population, &fitness, 1, 1, rng), Ok(vec![3]));
    let mut funnel = pipeline!(sequential[best, best(sharing(radius = 0.2))](
        reduction_2 = 2, reduction_by_factor = false
    ))
    .prime(&line)
    .unwrap();
    assert_eq!(funnel.select(&population, &fitness, 1, 1, rng), Ok(vec![3]));

    let boxed = Boxed::scalor(pipeline!(novelty(k = 1)));
    let mut both =
        pipeline!(aggregate[sharing(one, radius = 0.125), proxy(operation = boxed)](weight_2 = 16))
            .prime(&line)
            .unwrap();
    let rows = fitness.map(|value| [value, 0.0]);
    assert_eq!(both.scale(&population, &rows, rng).unwrap(), [11.0, 7.0, 7.0, 12.0]);
    both.set("scalor_1.radius", 0.01).unwrap();
    both.set("scalor_2.operation.k", 2).unwrap();
    assert_eq!(both.scale(&population, &rows, rng).unwrap(), [13.0, 12.0, 11.5, 12.5]);
}

#[test]
fn what_has_no_distances_and_bad_parameters_are_refused() {
    #[derive(Genome, Clone)]
    struct Steering(#[mies(strategy)] f64);

    let opaque = Space::<()>::opaque();
    let error = refused(pipeline!(best(novelty)).prime(&opaque), &["`novelty`", "opaque"]);
    assert_eq!(error.kind(), ErrorKind::Space);
    refused(pipeline!(sharing(radius = 1)).prime(&opaque), &["`sharing`", "opaque"]);
    refused(pipeline!(novelty).prime(&Steering::space()), &["`novelty`", "no component"]);

    let mut shared = pipeline!(sharing(novelty, radius = 1)).prime(&plane()).unwrap();
    for bad in [0.0, -1.0, INF, f64::NAN] {
        refused(shared.set("radius", bad), &["`radius` of `sharing`"]);
        refused(shared.set("alpha", bad), &["`alpha` of `sharing`"]);
    }
    refused(shared.set("scale.k", 0), &["`scale.k` of `novelty`", "from 1 up"]);

    let mut novel = pipeline!(novelty).prime(&plane()).unwrap();
    for stranger in [vec![0.0], vec![0.0, f64::NAN], vec![10.0, 0.0]] {
        let (population, rng) = ([vec![0.0; 2], stranger], &mut Stream::new(1));
        refused(shared.scale(&population, &[1.0; 2], rng), &["`sharing`", "individual 1"]);
        refused(novel.scale(&population, &[1.0; 2], rng), &["`novelty`", "individual 1"]);
    }
}
