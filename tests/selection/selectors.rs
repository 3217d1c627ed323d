//! Selectors against their definitions.

use crate::support::*;
use mies::ops::SampleUnique::{Global, Groups, No, Tournament};
use mies::prelude::*;

fn repeated(times: usize, select: impl FnMut() -> Vec<usize>) -> Vec<usize> {
    std::iter::repeat_with(select).take(times).flatten().collect()
}

#[test]
fn every_selector_gives_what_was_asked_for() {
    let mut rng = Stream::new(1);
    for operation in selectors() {
        let mut selector = pipeline!(proxy(operation = operation)).prime(&Space::opaque()).unwrap();
        for seed in 0..150 {
            let fitness = awkward(seed, 1 + rng.below(9), 1, 3).concat();
            let (n, group_size) = (rng.below(25), [1, 2, 3, 11, usize::MAX][rng.below(5)]);
            let picks = selector.select_by(&fitness, |&x| x, n, group_size, &mut rng).unwrap();
            let inside = picks.iter().all(|&pick| pick < fitness.len());
            assert!(picks.len() == n && inside, "{selector}: {picks:?} of {fitness:?}");
        }
    }
}

#[test]
fn ties_favour_no_place() {
    let mut rng = Stream::new(1);
    // The first is `null`, which goes by place.
    for operation in selectors().into_iter().skip(1) {
        let mut selector = pipeline!(proxy(operation = operation)).prime(&Space::opaque()).unwrap();
        for flat in [0.0, -INF] {
            let first =
                || selector.select(&[(); 5], &[flat; 5], 3, 2, &mut rng).unwrap()[..1].into();
            assert_shares(&repeated(1000, first), &[1.0; 5]);
        }
    }
}

#[test]
fn best_takes_the_top_and_starts_over() {
    let (mut ordered, mut shuffled) = (selector!(best(shuffle_selection = false)), selector!(best));
    for seed in 0..200 {
        let (fitness, n) =
            (awkward(seed, 1 + seed as usize % 40, 1, 9).concat(), seed as usize / 3);
        let mut falling = fitness.clone();
        falling.sort_by(|a, b| b.total_cmp(a));
        let mut want: Vec<f64> = falling.into_iter().cycle().take(n).collect();
        let values = |picks: Vec<usize>| {
            assert!(counts(&picks, fitness.len()).iter().all(|&c| c <= n.div_ceil(fitness.len())));
            picks.iter().map(|&pick| fitness[pick]).collect::<Vec<_>>()
        };
        assert_eq!(values(ordered(&fitness, n, 1)), want);
        let mut got = values(shuffled(&fitness, n, 1));
        got.sort_by(f64::total_cmp);
        want.sort_by(f64::total_cmp);
        assert_eq!(got, want);
    }
    let first = repeated(2000, || shuffled(&rising(4), 3, 1)[..1].into());
    assert_shares(&first, &[0.0, 1.0, 1.0, 1.0]);
}

#[test]
fn a_tournament_s_winner_is_the_best_of_k() {
    let choose = |n: usize, k: usize| (0..k).map(|i| (n as f64 - i as f64).max(0.0)).product();
    for (len, k) in [(7, 1), (7, 2), (7, 3), (7, 4), (7, 6), (7, 7), (40, 3), (40, 12)] {
        let distinct: Vec<f64> = (0..len).map(|worse| choose(worse, k - 1)).collect();
        for unique in [Groups, Tournament] {
            let mut select = selector!(tournament(k = k, sample_unique = unique));
            assert_shares(&select(&rising(len), 8000, 1), &distinct);
        }
    }
    for k in [1, 2, 3, 9] {
        let free: Vec<f64> = rising(3).iter().map(|r| (r + 1.0).powi(k) - r.powi(k)).collect();
        let mut select = selector!(tournament(k = k as usize, sample_unique = No));
        assert_shares(&select(&rising(3), 100_000 / k as usize, 1), &free);
    }
}

#[test]
fn a_group_s_second_winner_is_the_best_of_k_of_the_rest() {
    let len = 30;
    let wins = |worse: usize, n: usize| worse as f64 / (n * (n - 1) / 2) as f64;
    let after = |first: usize, second: usize| {
        wins(first, len) * wins(second - usize::from(first < second), len - 1)
    };
    let chance = |second| (0..len).filter(|&a| a != second).map(|a| after(a, second)).sum();
    let picks = selector!(tournament(k = 2))(&rising(len), 60_000, 2);
    assert!(!picks.chunks(2).any(has_repeat));
    let mut global = selector!(tournament(k = 2, sample_unique = "global"));
    assert!(!repeated(300, || global(&rising(len), 5, 1)).chunks(5).any(has_repeat));
    let seconds: Vec<usize> = picks.into_iter().skip(1).step_by(2).collect();
    assert_shares(&seconds, &(0..len).map(chance).collect::<Vec<_>>());
}

#[test]
fn choosing_zero_means_the_group_size_in_every_mode() {
    for unique in [Global, Groups, Tournament, No] {
        for (group_size, choose) in [(2, 2), (3, 3), (6, 4)] {
            let [zero, explicit] =
                [0, choose].map(|choose| {
                    selector!(tournament(
                        k = 4,
                        choose_per_tournament = choose,
                        sample_unique = unique
                    ))(&rising(50), 24, group_size)
                });
            assert_eq!(zero, explicit);
            assert!(zero[..choose].is_sorted_by(|a, b| a >= b));
        }
    }
}

#[test]
fn a_group_takes_the_best_of_more_winners_than_it_needs() {
    let mut all_win = selector!(tournament(k = 4, choose_per_tournament = 4));
    assert_eq!(all_win(&rising(4), 5, 2), [3, 2, 3, 2, 3]);
}

#[test]
fn long_unique_stretches_first_take_everyone() {
    let fitness = rising(4);
    let picks = selector!(tournament(k = 99, sample_unique = "global"))(&fitness, 10, 1);
    assert_eq!(counts(&picks, 4), [2, 2, 3, 3]);
    let picks = selector!(tournament(k = 99))(&fitness, 12, 5);
    let groups: Vec<_> = picks.chunks(5).map(|group| counts(group, 4)).collect();
    assert_eq!(groups, [[1, 1, 1, 2], [1, 1, 1, 2], [0, 0, 1, 1]]);
    assert_eq!(selector!(tournament(k = 99, sample_unique = "tournament"))(&fitness, 6, 6), [3; 6]);
    let picks = selector!(random(sample_unique = "global"))(&fitness, 10, 1);
    assert_eq!(sorted(counts(&picks, 4)), [2, 2, 3, 3]);
    let picks = selector!(random)(&fitness, 60, 6);
    assert!(picks.chunks(6).all(|group| sorted(counts(group, 4)) == [1, 1, 2, 2]));
}

#[test]
fn roulette_picks_in_proportion() {
    let mut wheel = selector!(roulette);
    let weights = [0.0, 1.0, 0.0, 0.0, 7.0, 0.1, 2.0, 0.0];
    for factor in [1.0, 2e307, 1e-320] {
        assert_shares(&wheel(&weights.map(|weight| weight * factor), 20_000, 1), &weights);
    }
    assert_shares(&wheel(&[INF, 1e9, INF], 2000, 1), &[1.0, 0.0, 1.0]);
    assert_shares(&selector!(roulette(rank))(&[-9.0, -1.0, -5.0], 9000, 1), &[1.0, 3.0, 2.0]);
}

#[test]
fn null_counts_up_and_starts_over() {
    assert_eq!(selector!(null)(&[3.0, 1.0, 2.0], 7, 2), [0, 1, 2, 0, 1, 2, 0]);
}

#[test]
fn maybe_shares_the_population_and_the_picks() {
    let split = |len: usize, p_in: f64, n: usize, p_out: f64, unique: bool| {
        selector!(maybe(
            best(shuffle_selection = false),
            null,
            p_in = p_in,
            p_out = p_out,
            shuffle_input = false,
            try_unique = unique
        ))(&rising(len), n, 1)
    };
    assert_eq!(split(10, 0.6, 4, 0.25, true), [5, 6, 7, 8]);
    // Halves go to the even count.
    assert_eq!(split(5, 0.5, 3, 0.5, true), [1, 0, 2]);
    assert_eq!(split(10, 0.2, 5, 0.8, false), [1, 0, 1, 0, 2]);
    assert_eq!(split(10, 0.2, 5, 0.8, true), [1, 0, 2, 3, 4]);
    assert_eq!(split(10, 0.8, 5, 0.2, true), [7, 6, 5, 8, 9]);
    // Too few for unique picks.
    assert_eq!(split(4, 0.25, 5, 0.8, true), [0, 0, 0, 0, 1]);
    // A side that must pick sees at least one.
    assert_eq!(split(4, 0.01, 2, 0.5, false), [0, 1]);
    assert_eq!(split(4, 0.99, 2, 0.5, false), [2, 3]);
    assert_eq!(split(1, 0.5, 2, 0.5, true), [0, 0]);
    assert_eq!(split(4, 1.0, 2, 1.0, true), [3, 2]);
    assert_eq!(split(4, 0.0, 2, 0.0, true), [0, 1]);
}

#[test]
fn maybe_splits_at_random() {
    // The best of a random half of four is a tournament of two.
    let mut select = selector!(maybe(best, p_in = 0.5, p_out = 1));
    assert_shares(&repeated(3000, || select(&rising(4), 1, 1)), &[0.0, 1.0, 2.0, 3.0]);

    // Only the first side picks 0, and the second starts where the first one's part ends.
    let mut select = selector!(maybe(
        tournament(power(factor = -1), k = 9, sample_unique = "tournament"),
        null,
        p_in = 0.5,
        proportion_out = "random",
        shuffle_input = false
    ));
    let n_first = repeated(3000, || vec![counts(&select(&rising(8), 3, 1), 1)[0]]);
    assert_shares(&n_first, &[1.0, 3.0, 3.0, 1.0]);
    let mut select = selector!(maybe(
        best,
        null,
        p_in = 0.5,
        proportion_in = "random",
        shuffle_input = false,
        try_unique = false
    ));
    let n_seen = repeated(3000, || select(&rising(4), 2, 1)[1..].into());
    assert_shares(&n_seen, &[0.0, 5.0, 6.0, 5.0]);
}

#[test]
fn odds_correction_follows_the_share_that_is_seen() {
    // 0.4 of 4 rounds to a half, so the odds 1 of `p_out` become 1 / (2/3).
    for (corrects, n_first) in [(false, 50), (true, 60)] {
        let picks = selector!(maybe(
            null,
            random,
            p_in = 0.4,
            p_out = 0.5,
            shuffle_input = false,
            odds_correction = corrects
        ))(&rising(4), 100, 1);
        assert_eq!(picks.iter().filter(|&&pick| pick < 2).count(), n_first);
    }
}

#[test]
fn sequential_shares_the_way_down() {
    // The second takes the worst of the first one's picks, which tells how many those were.
    let n_between = |first: f64, by_factor: bool| {
        let picks = selector!(sequential[best, best(power(factor = -1))](
            reduction_1 = first,
            reduction_by_factor = by_factor
        ))(&rising(81), 1, 1);
        81 - picks[0]
    };
    assert_eq!([0.0, 1.0, 3.0].map(|first| n_between(first, true)), [81, 9, 3]);
    assert_eq!([0.0, 1.0, 3.0].map(|first| n_between(first, false)), [81, 41, 21]);
}

#[test]
fn nested_selectors_give_places_in_the_whole_population() {
    let mut select = selector!(sequential[
        best(shuffle_selection = false),
        maybe(best, null, p_in = 0.5, shuffle_input = false)
    ]);
    // The best eight, 31 down to 24, are split in the middle.
    assert_eq!(select(&rising(32), 2, 1), [31, 27]);
}

#[test]
fn a_selector_s_scalor_is_set_by_its_prefix() {
    let (fitness, mut rng) = ([[1.0, 2.0], [2.0, 1.0]], Stream::new(1));
    let mut select = pipeline!(sequential[null, maybe(best(one), p_in = 1)](reduction_1 = 0))
        .prime(&Space::opaque())
        .unwrap();
    assert_eq!(select.select(&[(); 2], &fitness, 1, 1, &mut rng), Ok(vec![1]));
    select.set("selector_2.maybe.scale.objective", 2).unwrap();
    assert_eq!(select.select(&[(); 2], &fitness, 1, 1, &mut rng), Ok(vec![0]));
}
