//! Acquisition functions and batch strategies.

use mies::batch::{BatchStrategy, Candidates, Diversity, Greedy, LocalPenalization};
use mies::prelude::*;
use serde_json::Value;

use crate::fixtures::*;

/// The places of the batch, where the search meets exactly these candidates with these scores.
fn chosen<G: Clone + PartialEq + Send + Sync + 'static>(
    (space, candidates): (&Space<G>, &[G]),
    scores: &[f64],
    batch_size: usize,
    strategy: impl BatchStrategy<G> + Send,
) -> mies::Result<Vec<usize>> {
    let place = |g: &G| candidates.iter().position(|other| other == g).unwrap();
    let mut proposer = BatchProposer::new(Oracle(|g: &G| Prediction::new(-scores[place(g)], 0.0)))
        .acquisition(Acquisition::Mean)
        .optimizer(|search| search.start_from(candidates.to_vec()))
        .stop(stop::evals(candidates.len()))
        .skip_already_evaluated(false)
        .n_candidates(batch_size)
        .pool_factor(candidates.len())
        .strategy(strategy);
    let archive = Found::from_runs(space, [Min], [(candidates[0].clone(), 0.0)])?;
    Ok(proposer.propose(&archive, &mut Stream::new(1))?.iter().map(place).collect())
}

fn on_a_line(
    scores: &[f64],
    batch_size: usize,
    strategy: impl BatchStrategy<Vec<f64>> + Send,
) -> mies::Result<Vec<usize>> {
    let points = [0.0, 0.01, 0.02, 0.5, 0.51].map(|x| vec![x]);
    chosen((&Space::reals(&[0.0], &[1.0])?, &points), scores, batch_size, strategy)
}

const RISING: [f64; 5] = [1.0, 2.0, 3.0, 4.0, 5.0];

/// A proposer's candidates are distinct, so the reference's repeats move by a hair.
fn part_repeats(case: &mut Value) {
    let rows = list(&case["candidates"], Value::clone);
    let centre = (real(&case["space"][0]["lower"]) + real(&case["space"][0]["upper"])) / 2.0;
    for (i, row) in rows.iter().enumerate().filter(|&(i, row)| rows[..i].contains(row)) {
        let x = real(&row[0]);
        case["space"][0]["type"] = "real".into();
        case["candidates"][i][0] = (x + (1e-13 * i as f64).copysign(centre - x)).into();
    }
}

#[test]
fn the_strategies_match_the_reference() {
    let mut cases = cases(include_str!("../data/batch.json"));
    cases.retain(|case| case["strategy"] != "gower");
    assert!(cases.len() > 100);
    for mut case in cases {
        part_repeats(&mut case);
        let (space, candidates) = candidates_of(&case);
        let (pool, scores) = ((&space, &candidates[..]), list(&case["scores"], real));
        let (size, param) =
            (real(&case["batch_size"]) as usize, |name| real(&case["params"][name]));
        let picks = match case["strategy"].as_str().unwrap() {
            "greedy" => chosen(pool, &scores, size, Greedy),
            "diversity" => {
                chosen(pool, &scores, size, Diversity::new().weight(param("diversity_weight")))
            }
            _ => {
                let strategy = LocalPenalization::new().bandwidth(param("bandwidth"));
                chosen(pool, &scores, size, strategy.penalization(param("penalization")))
            }
        };
        assert_eq!(picks.unwrap(), list(&case["chosen"], |pick| real(pick) as usize), "{case}");
    }
}

#[test]
fn once_all_are_penalised_the_fewest_penalties_win_and_then_the_score() {
    assert_eq!(on_a_line(&RISING, 5, LocalPenalization::new()).unwrap(), [0, 3, 1, 4, 2]);
}

#[test]
fn diversity_copes_with_equal_and_extreme_scores() {
    assert_eq!(on_a_line(&[7.0; 5], 2, Diversity::new()).unwrap(), [0, 4]);
    let extreme = [f64::NEG_INFINITY, 0.0, 1.0, 2.0, f64::INFINITY];
    assert_eq!(on_a_line(&extreme, 2, Diversity::new()).unwrap(), [0, 3]);
}

#[test]
fn a_closure_sees_the_sorted_candidates_the_surrogate_and_the_archive() {
    let last = |pool: &Candidates<Vec<f64>>| {
        assert_eq!((pool.scores(), pool.batch_size()), (&RISING[..], 2));
        assert_eq!(pool.individuals()[0], [0.51]);
        assert_eq!(pool.surrogate().predict(pool.space(), &pool.individuals()[1]).mean(), -2.0);
        assert_eq!((pool.archive().len(), pool.archive().individual(0)), (1, &vec![0.0]));
        vec![4, 3]
    };
    assert_eq!(on_a_line(&[5.0, 4.0, 3.0, 2.0, 1.0], 2, last).unwrap(), [0, 1]);
}

#[test]
fn a_bad_strategy_is_an_error_that_names_it() {
    struct Stubborn(&'static [usize]);

    impl<G> BatchStrategy<G> for Stubborn {
        fn choose(&mut self, _: &Candidates<G>) -> Vec<usize> {
            self.0.to_vec()
        }
    }

    assert_refused(on_a_line(&RISING, 2, Stubborn(&[3, 3])), &["Stubborn", "index 3 twice"]);
    assert_refused(on_a_line(&RISING, 2, Stubborn(&[0, 5])), &["Stubborn", "index 5", "only 5"]);
    assert_refused(on_a_line(&RISING, 2, Stubborn(&[0])), &["Stubborn", "1 picks", "size is 2"]);
    assert_refused(
        on_a_line(&RISING, 1, |_: &Candidates<Vec<f64>>| vec![9]),
        &["a_bad_strategy", "closure"],
    );
    assert_refused(on_a_line(&RISING, 2, Diversity::new().weight(1.5)), &["`weight`", "1.5"]);
    assert_refused(
        on_a_line(&RISING, 2, LocalPenalization::new().bandwidth(f64::NAN)),
        &["`bandwidth`", "NaN"],
    );
    assert_refused(
        on_a_line(&RISING, 2, LocalPenalization::new().penalization(-1.0)),
        &["`penalization`", "-1"],
    );
}

#[test]
fn the_expected_improvement_is_the_integral_of_the_gain() {
    for (mean, se, best) in [(0.0, 1.0, 0.0), (3.0, 0.5, 2.0), (-1.0, 2.0, 4.0), (0.0, 0.1, 1.0)] {
        let step = se / 2000.0;
        let gains = (0..30_000).map(|i| (f64::from(i) + 0.5) * step).map(|gain: f64| {
            let z = (best + gain - mean) / se;
            gain * (-z * z / 2.0).exp() / (se * std::f64::consts::TAU.sqrt()) * step
        });
        let value = Acquisition::ExpectedImprovement.value(Prediction::new(mean, se), best);
        assert_close(value / gains.sum::<f64>(), 1.0, 1e-5);
    }
}

#[test]
fn acquisition_values_follow_their_definitions_and_stay_finite() {
    use Acquisition::*;
    let all =
        [ExpectedImprovement, ConfidenceBound(2.0), ConfidenceBound(0.0), Mean, StandardError];
    let values =
        |mean, se, best| all.map(|function| function.value(Prediction::new(mean, se), best));
    assert_eq!(values(3.0, 0.5, 99.0), [0.0, 4.0, 3.0, 3.0, 0.5]);
    assert_eq!([0.0, 3.0, 4.0].map(|best| values(3.0, 0.0, best)[0]), [3.0, 0.0, 0.0]);
    for mean in [f64::NEG_INFINITY, 0.0, f64::INFINITY] {
        for se in [0.0, 5e-324, 1.0, f64::INFINITY] {
            let finite = |best| values(mean, se, best).iter().all(|value| value.is_finite());
            assert!([f64::MIN, 0.0, f64::MAX].into_iter().all(finite), "{mean} ± {se}");
        }
    }
}
