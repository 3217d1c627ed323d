//! Awkward inputs and definitions that the tests share.

use mies::ops::{Output, Proportion, SampleUnique, Scaling, Tiebreak};
use mies::prelude::*;
use rand::{RngExt, SeedableRng, rngs::SmallRng};

pub use crate::common::*;

pub const INF: f64 = f64::INFINITY;

/// Whole numbers from `-1..levels`, so with ties and duplicates. Odd seeds add infinities, and
/// every third seed trades the last objective off against the others, for large fronts.
pub fn awkward(seed: u64, len: usize, width: usize, levels: i32) -> Table {
    let mut rng = SmallRng::seed_from_u64(seed);
    let mut row = |_| {
        let mut row: Vec<f64> = (0..width).map(|_| rng.random_range(-1..levels).into()).collect();
        if seed.is_multiple_of(3) {
            row[width - 1] = f64::from(levels * (width as i32 - 1)) - row[1..].iter().sum::<f64>()
                + row[width - 1]
                - row[0];
        }
        if seed % 2 == 1 && rng.random_bool(0.2) {
            row[rng.random_range(0..width)] = [INF, -INF, -0.0][rng.random_range(0..3)];
        }
        row
    };
    (0..len).map(&mut row).collect()
}

pub fn dominates(a: &[f64], b: &[f64], epsilon: f64) -> bool {
    let pairs = || a.iter().zip(b);
    pairs().all(|(a, b)| *a >= b + epsilon) && pairs().any(|(a, b)| *a > b + epsilon)
}

/// Ranks by peeling off one front after another.
pub fn peeled_ranks(points: &Table, epsilon: f64) -> Vec<usize> {
    let all = 0..points.len();
    let beaten_by = |b| all.clone().filter(|&a| dominates(&points[a], b, epsilon)).collect();
    let dominators: Vec<Vec<usize>> = points.iter().map(|b| beaten_by(b)).collect();
    let mut ranks = vec![usize::MAX; points.len()];
    for front in all.clone() {
        for point in all.clone() {
            if ranks[point] > front && dominators[point].iter().all(|&a| ranks[a] < front) {
                ranks[point] = front;
            }
        }
    }
    ranks
}

/// `scale!(fitness; pipeline)`: the scores of individuals that are nothing but their fitness.
macro_rules! scale {
    ($fitness:expr; $($pipeline:tt)+) => {{
        let fitness = &$fitness;
        pipeline!($($pipeline)+).prime(&Space::opaque()).and_then(|mut scalor| {
            scalor.scale(&vec![(); fitness.len()], &fitness[..], &mut Stream::new(1))
        })
    }};
}

/// `selector!(pipeline)`: a closure from one objective's values, `n_select` and `group_size` to picks.
macro_rules! selector {
    ($($pipeline:tt)+) => {{
        let mut selector = pipeline!($($pipeline)+).prime(&Space::opaque()).unwrap();
        let mut rng = Stream::new(1);
        move |fitness: &[f64], n_select: usize, group_size: usize| {
            selector.select_by(fitness, |&value| value, n_select, group_size, &mut rng).unwrap()
        }
    }};
}

pub(crate) use {scale, selector};

/// Every scalor that takes any number of objectives, with each way it can work.
pub fn scalors<G: 'static>() -> Vec<Boxed<G, kind::Scalor>> {
    let mut all = vec![
        Boxed::scalor(pipeline!(one)),
        Boxed::scalor(pipeline!(hypervolume(nadir = -1, scale_output = true))),
        Boxed::scalor(pipeline!(proportionate(one))),
        Boxed::scalor(pipeline!(power(one, factor = 3))),
        Boxed::scalor(pipeline!(rank(one))),
        Boxed::scalor(pipeline!(power_rank(one, factor = 900))),
        Boxed::scalor(pipeline!(scale_with(one, f = |scores| scores[0] *= 2.0))),
    ];
    for epsilon in [0.0, 1.0] {
        for output in [Output::CountDominated, Output::CountNotDominating] {
            all.push(Boxed::scalor(pipeline!(domcount(output = output, epsilon = epsilon))));
        }
        for by in [Tiebreak::Crowdingdist, Tiebreak::Hvcontrib, Tiebreak::Domcount, Tiebreak::None]
        {
            all.push(Boxed::scalor(pipeline!(nondom(
                tiebreak = by,
                nadir = -1,
                epsilon = epsilon
            ))));
        }
    }
    for scaling in [Scaling::Linear, Scaling::Rank, Scaling::Tiebreak] {
        all.push(Boxed::scalor(pipeline!(
            aggregate[one, one, nondom](weights = [2, -3, 0], scaling = scaling, scale_output = true)
        )));
    }
    all
}

/// Every selector on one objective, with each way it can work.
pub fn selectors<G: 'static>() -> Vec<Boxed<G, kind::Selector>> {
    use SampleUnique::*;
    let mut all = vec![
        Boxed::selector(pipeline!(null)),
        Boxed::selector(pipeline!(roulette(rank))),
        Boxed::selector(pipeline!(roulette(power(factor = 2)))),
    ];
    for switch in [false, true] {
        all.push(Boxed::selector(pipeline!(best(shuffle_selection = switch))));
        all.push(Boxed::selector(pipeline!(
            sequential[tournament(k = 2), best](reduction_by_factor = switch)
        )));
        for proportion in [Proportion::Exact, Proportion::Random] {
            all.push(Boxed::selector(pipeline!(maybe(
                best(shuffle_selection = switch),
                tournament(rank, k = 3),
                p_in = 0.3,
                p_out = 0.6,
                proportion_in = proportion,
                proportion_out = proportion,
                odds_correction = switch,
                try_unique = switch
            ))));
        }
    }
    for unique in [Global, Groups, No] {
        all.push(Boxed::selector(pipeline!(random(sample_unique = unique))));
        all.push(Boxed::selector(pipeline!(lexicase(sample_unique = unique))));
        all.push(Boxed::selector(pipeline!(lexicase(auto_epsilon = true, sample_unique = unique))));
    }
    for unique in [Global, Groups, Tournament, No] {
        for choose in 0..3 {
            all.push(Boxed::selector(pipeline!(tournament(
                k = 3,
                choose_per_tournament = choose,
                sample_unique = unique
            ))));
        }
    }
    all
}

/// The fitness 0, 1, 2 and so on.
pub fn rising(len: usize) -> Vec<f64> {
    (0..len).map(|i| i as f64).collect()
}

pub fn sorted(mut picks: Vec<usize>) -> Vec<usize> {
    picks.sort_unstable();
    picks
}

pub fn counts(picks: &[usize], len: usize) -> Vec<usize> {
    (0..len).map(|index| picks.iter().filter(|&&pick| pick == index).count()).collect()
}

pub fn has_repeat(picks: &[usize]) -> bool {
    (1..picks.len()).any(|end| picks[..end].contains(&picks[end]))
}

/// Fails if a share of the picks is over 4.5 standard errors from its weight's. Exact at 0 and 1.
#[track_caller]
pub fn assert_shares(picks: &[usize], weights: &[f64]) {
    let (n, total) = (picks.len() as f64, weights.iter().sum::<f64>());
    let counts = counts(picks, weights.len());
    let fits = counts.iter().zip(weights).all(|(&count, weight)| {
        let share = weight / total;
        (count as f64 / n - share).abs() <= 4.5 * (share * (1.0 - share) / n).sqrt()
    });
    assert!(fits, "{counts:?} are not in proportion to {weights:?}");
}
