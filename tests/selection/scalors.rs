//! Scalors against their definitions.

use crate::support::*;
use mies::ops::Tiebreak;
use mies::pareto::{contributions, crowding_distance};
use mies::prelude::*;

const MAX: f64 = f64::MAX;

fn populations() -> impl Iterator<Item = Table> {
    let small = (0..120).map(|seed| (seed, 1 + seed as usize % 23, 1 + seed as usize % 4, 6));
    // Large enough to be divided rather than compared pair by pair.
    let large = (0..4).map(|seed| (seed, 300, 2 + seed as usize, 12));
    small.chain(large).map(|(seed, len, width, levels)| awkward(seed, len, width, levels))
}

fn mean_rank(value: f64, among: &[f64]) -> f64 {
    let count = |holds: &dyn Fn(f64) -> bool| among.iter().filter(|&&other| holds(other)).count();
    count(&|other| other < value) as f64 + (count(&|other| other == value) + 1) as f64 / 2.0
}

fn n_dominators(points: &Table, of: &[f64], epsilon: f64) -> f64 {
    points.iter().filter(|other| dominates(other, of, epsilon)).count() as f64
}

#[test]
fn domcount_counts_pairs() {
    for (points, epsilon) in populations().zip([0.0, 1.0, 0.5].into_iter().cycle()) {
        let len = points.len() as f64;
        let free = points.iter().map(|p| 1.0 - n_dominators(&points, p, epsilon) / len);
        let scores = scale!(points; domcount(epsilon = epsilon, jitter = false)).unwrap();
        assert_close(&scores, &free.collect::<Vec<_>>(), &points);
        let beaten = |p: &Vec<f64>| points.iter().filter(|q| dominates(p, q, epsilon)).count();
        let scores = scale!(points; domcount(
            output = "count_dominated", epsilon = epsilon, jitter = false, scale_output = false
        ));
        assert_eq!(scores, Ok(points.iter().map(|p| beaten(p) as f64).collect()));
    }
}

#[test]
fn nondom_ranks_each_front_by_its_tiebreak() {
    use Tiebreak::*;
    for (points, epsilon) in populations().zip([0.0, 0.0, 1.0, 0.0, 0.0].into_iter().cycle()) {
        let ranks = peeled_ranks(&points, epsilon);
        let n_fronts = ranks.iter().max().unwrap() + 1;
        for by in [Crowdingdist, Hvcontrib, Domcount, None] {
            let mut want = vec![0.0; points.len()];
            for front in 0..n_fronts {
                let mut members: Vec<_> =
                    (0..points.len()).filter(|&i| ranks[i] == front).collect();
                // Crowding takes equal values in the lexicographic order of their points.
                members.sort_by(|&a, &b| points[b].partial_cmp(&points[a]).unwrap());
                let rows: Table = members.iter().map(|&i| points[i].clone()).collect();
                let keys = match by {
                    Crowdingdist => crowding_distance(&rows).unwrap(),
                    Hvcontrib => contributions(&rows, &[-2.0]).unwrap(),
                    _ => rows.iter().map(|row| -n_dominators(&points, row, epsilon)).collect(),
                };
                for (&member, &key) in members.iter().zip(&keys) {
                    let r = 1.0 - mean_rank(key, &keys) / (keys.len() + 1) as f64;
                    let score = (n_fronts - front) as f64 - if by == None { 0.0 } else { r };
                    want[member] = score / n_fronts as f64;
                }
            }
            let scores = scale!(points; nondom(
                tiebreak = by, epsilon = epsilon, nadir = -2, jitter = false
            ));
            assert_close(&scores.unwrap(), &want, (by, epsilon, &points));
        }
    }
}

#[test]
fn nondom_prefers_the_lonelier_and_the_stronger() {
    // The last is dominated, though alone in its front and with a large volume of its own.
    let points = [[1.0, 11.0], [2.0, 10.0], [2.5, 9.5], [6.0, 6.0], [11.0, 1.0], [5.0, 5.0]];
    let in_front = |ranks: [f64; 5]| [&ranks.map(|rank| 1.0 + rank / 6.0)[..], &[0.5]].concat();
    let by_crowding = scale!(points; nondom(scale_output = false));
    assert_close(&by_crowding.unwrap(), &in_front([4.5, 1.0, 2.0, 3.0, 4.5]), "crowding");
    let by_volume = scale!(points; nondom(tiebreak = "hvcontrib", nadir = 0, scale_output = false));
    assert_close(&by_volume.unwrap(), &in_front([2.0, 1.0, 3.0, 5.0, 4.0]), "volume");
}

#[test]
fn jitter_never_lets_a_dominated_point_win() {
    for points in populations() {
        let all = [
            scale!(points; nondom),
            scale!(points; nondom(tiebreak = "none")),
            scale!(points; domcount),
            scale!(points; domcount(output = "count_dominated")),
        ]
        .map(Result::unwrap);
        for (a, b) in (0..points.len()).flat_map(|a| (0..points.len()).map(move |b| (a, b))) {
            if dominates(&points[a], &points[b], 0.0) {
                assert!(all.iter().all(|scores| scores[a] > scores[b]), "{a}, {b} of {points:?}");
            } else if a != b && points[a] == points[b] {
                assert!(all.iter().all(|scores| scores[a] != scores[b]), "{a}, {b} of {points:?}");
            }
        }
    }
}

#[test]
fn jitter_favours_no_duplicate() {
    let mut rng = Stream::new(1);
    let mut scalor = pipeline!(nondom(tiebreak = "none")).prime(&Space::opaque()).unwrap();
    let mut top = |_| {
        let scores = scalor.scale(&[(); 3], &[[1.0, 2.0]; 3], &mut rng).unwrap();
        scores.iter().position(|&score| score == 1.0).unwrap()
    };
    assert_shares(&(0..3000).map(&mut top).collect::<Vec<_>>(), &[1.0; 3]);
}

#[test]
fn aggregate_breaks_ties_by_the_next_weight() {
    let points = [[1.0, 9.0, 0.0], [2.0, 1.0, 3.0], [2.0, 5.0, 2.0], [2.0, 5.0, 1.0]];
    let by = |weights: [f64; 3]| {
        scale!(points; aggregate[one(objective = 1), one(objective = 2), one(objective = 3)](
            weights = weights, scaling = "tiebreak"
        ))
        .unwrap()
    };
    assert_eq!(by([3.0, 2.0, 1.0]), [1.0, 2.0, 4.0, 3.0]);
    assert_eq!(by([3.0, 1.0, 2.0]), [1.0, 4.0, 3.0, 2.0]);
    assert_eq!(by([1.0, 3.0, 2.0]), [4.0, 1.0, 3.0, 2.0]);
    // The mean ranks by the last two are 2.5, 2.5, 2.75 and 2.25.
    assert_eq!(by([2.0, 1.0, 1.0]), [1.0, 3.0, 4.0, 2.0]);
}

#[test]
fn hypervolume_ignores_a_baseline_below_the_nadir() {
    let scores =
        scale!([[2.0, 3.0], [-1.0, 9.0]]; hypervolume(nadir = 0, baseline = [[-1, 5], [7, 0]]));
    assert_eq!(scores.unwrap(), [6.0, 0.0]);
}

#[test]
fn fixedprojection_takes_the_best_vector() {
    let (points, weights) = ([[4.0, 2.0], [-1.0, 8.0]], [[1.0, 0.0], [0.5, 0.5]]);
    assert_eq!(scale!(points; fixedprojection(weights = weights)).unwrap(), [4.0, 3.5]);
    let scores =
        scale!(points; fixedprojection(weights = weights, scalarization = "chebyshev", rho = 0.25));
    assert_eq!(scores.unwrap(), [1.75, 0.375]);
}

#[test]
fn scalings_reshape_their_child() {
    let points = [[0.0, 4.0], [1.0, 9.0], [2.0, 4.0]];
    assert_eq!(scale!(points; proportionate(one(objective = 2))).unwrap(), [4.0, 9.0, 4.0]);
    assert_eq!(scale!(points; power(one(objective = 2), factor = 0.5)).unwrap(), [2.0, 3.0, 2.0]);
    assert_eq!(scale!(points; rank(one(objective = 2))).unwrap(), [1.5, 3.0, 1.5]);
    assert_eq!(scale!(points; power_rank(one, factor = 3)).unwrap(), [1.0, 8.0, 27.0]);
    assert_eq!(scale!(points; scale_with(one, f = |s| s.reverse())).unwrap(), [2.0, 1.0, 0.0]);
    for values in populations().map(|points| points.concat()) {
        let ranks = values.iter().map(|&value| mean_rank(value, &values));
        assert_eq!(scale!(values; rank), Ok(ranks.collect()));
    }
}

#[test]
fn infinities_saturate() {
    assert_eq!(scale!([INF, 1.0, -INF]; single).unwrap(), [MAX, 1.0, -MAX]);
    assert_eq!(scale!([INF, 0.0]; power(factor = -1)).unwrap(), [0.0, MAX]);
    assert_eq!(scale!([[INF, 1.0], [INF, 0.0]]; hypervolume(nadir = 0)).unwrap(), [MAX, 0.0]);
    let sum = |weights: [f64; 2]| {
        let points = [[INF, 2.0], [INF, -INF], [1e308, 1e308]];
        let sum = scale!(points; aggregate[one, one(objective = 2)](weights = weights));
        assert_eq!(sum, scale!(points; fixedprojection(weights = weights)));
        sum.unwrap()
    };
    assert_eq!(sum([0.0, 1.0]), [2.0, -MAX, 1e308]);
    assert_eq!(sum([1.0, 1.0]), [MAX, 0.0, MAX]);
}

#[test]
fn scale_output_spans_the_finite_values() {
    let stretched =
        |values: &[f64]| scale!(values; aggregate[single](scale_output = true)).unwrap();
    assert_eq!(stretched(&[-1e308, 0.0, 1e308]), [0.0, 0.5, 1.0]);
    assert_eq!(stretched(&[0.0, 5e-324, 1e-323]), [0.0, 0.5, 1.0]);
    for flat in [7.0, INF, -INF] {
        assert_eq!(stretched(&[flat; 2]), [1.0; 2]);
    }
    let scores = stretched(&[-INF, 1.0, 2.0, 5.0, INF]);
    assert_close(&scores, &[0.0, 0.0, 0.25, 1.0, 1.0], "infinities");
    assert!(scores.is_sorted_by(|a, b| a < b));
}

#[test]
fn flat_and_extreme_fitness_gives_finite_scores() {
    let (extremes, mut rng) = ([INF, -INF, MAX, -MAX, 0.0, 5e-324, 1.0], Stream::new(1));
    for operation in scalors() {
        let mut scalor = pipeline!(proxy(operation = operation)).prime(&Space::opaque()).unwrap();
        for round in 0..140 {
            let (len, width) = (1 + round % 6, 1 + round % 5);
            let mut value = |_| extremes[if round < 35 { round % 7 } else { rng.below(7) }];
            let points: Table = (0..len).map(|_| (0..width).map(&mut value).collect()).collect();
            let scores = scalor.scale(&vec![(); len], &points, &mut rng).unwrap();
            assert!(scores.iter().all(|s| s.is_finite()), "{scalor} on {points:?}: {scores:?}");
        }
    }
}
