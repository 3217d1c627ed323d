use mies::ErrorKind;
use mies::prelude::*;
use serde_json::Value;

use crate::fixtures::*;

/// Predicts each number as itself.
#[derive(Clone)]
struct Exact;

impl Surrogate<f64> for Exact {
    fn fit(&mut self, _: &Space<f64>, _: &[f64], _: &[f64]) -> mies::Result<()> {
        Ok(())
    }

    fn predict(&self, _: &Space<f64>, &x: &f64) -> Prediction {
        Prediction::new(x, 0.0)
    }
}

/// Refuses to be fitted, and says with what values.
struct Telltale;

impl<G> Surrogate<G> for Telltale {
    fn fit(&mut self, _: &Space<G>, _: &[G], values: &[f64]) -> mies::Result<()> {
        Err(mies::Error::new(ErrorKind::Input, format_args!("fitted to {values:?}")))
    }

    fn predict(&self, _: &Space<G>, _: &G) -> Prediction {
        unreachable!("no fit succeeds")
    }
}

/// Gives these picks from twice as many candidates.
struct Scripted(&'static [usize]);

impl Operator for Scripted {
    type Kind = kind::Filtor;
    const NAME: &str = "Scripted";
}

impl<G> Filtor<G> for Scripted {
    fn needed_input(&self, n: usize) -> usize {
        2 * n
    }

    fn filter(
        &mut self,
        candidates: &[G],
        _: Pool<G>,
        picks: &mut [usize],
        _: &mut impl RandomSource,
    ) {
        assert_eq!(candidates.len(), 2 * picks.len());
        picks.copy_from_slice(self.0);
    }
}

/// The picks of a pipeline among numbers, with one individual known.
macro_rules! picks {
    ($candidates:expr, $n:expr, $($filtor:tt)+) => {
        pipeline!($($filtor)+).prime(&Space::<f64>::opaque()).unwrap()
            .filter(&$candidates, &[0.0], &[0.0], $n, &mut Stream::new(1))
    };
}

fn counting(len: u16) -> Vec<f64> {
    (0..len).map(f64::from).collect()
}

#[test]
fn needed_input_and_picks_match_the_reference() {
    let cases = cases(include_str!("../data/filtors.json"));
    assert!(cases.len() > 200);
    let count = |value: &Value| real(value) as usize;
    for case in cases {
        let operation = match case["op"].as_str() {
            Some("surprog") => Boxed::filtor(pipeline!(surprog(surrogate = Exact))),
            _ => Boxed::filtor(pipeline!(surtour(surrogate = Exact))),
        };
        let mut filtor = pipeline!(proxy(operation = operation)).prime(&Space::opaque()).unwrap();
        for (name, value) in case["params"].as_object().unwrap() {
            filtor.set(&format!("operation.{name}"), real(value)).unwrap();
        }
        if case["kind"] == "needed_input" {
            let needed = list(&case["n"], |n| filtor.needed_input(count(n)));
            assert_eq!(needed, list(&case["needed_input"], count), "{case}");
            continue;
        }
        let (n, candidates) = (count(&case["n_filter"]), list(&case["predicted"], real));
        assert_eq!(filtor.needed_input(n), count(&case["needed_input"]), "{case}");
        let mut picks = filtor.filter(&candidates, &[0.0], &[0.0], n, &mut Stream::new(1)).unwrap();
        let mut chosen = list(&case["chosen"], count);
        if case["ordered"] == false {
            picks.sort_unstable();
            chosen.sort_unstable();
        }
        assert_eq!(picks, chosen, "{case}");
    }
}

#[test]
fn the_first_pass_where_there_is_no_choice_or_nothing_to_learn() {
    let xs = counting(9);
    assert_eq!(picks!(xs, 3, null).unwrap(), [0, 1, 2]);
    assert_eq!(picks!(xs, 3, surprog(surrogate = Telltale, pool_factor = 1.1)).unwrap(), [0, 1, 2]);
    assert_eq!(picks!(xs, 3, surtour(surrogate = Telltale)).unwrap(), [0, 1, 2]);
    assert_eq!(picks!([], 0, surprog(surrogate = Telltale, pool_factor = 5)).unwrap(), [0; 0]);

    let mut filtor =
        pipeline!(surprog(surrogate = Telltale, pool_factor = 3)).prime(&Space::opaque()).unwrap();
    let mut filter =
        |fitness: &[f64]| filtor.filter(&xs, &xs[..fitness.len()], fitness, 2, &mut Stream::new(1));
    assert_eq!(filter(&[]).unwrap(), [0, 1]);
    assert_eq!(filter(&[f64::NEG_INFINITY]).unwrap(), [0, 1]);
    assert_refused(
        filter(&[f64::NEG_INFINITY, 2.0, 1.0, f64::INFINITY]),
        &["[1.0, 2.0, 1.0, 2.0]"],
    );
}

#[test]
fn the_last_tournament_gives_its_best() {
    let mut picks =
        picks!(counting(8), 4, surtour(surrogate = Exact, per_tournament = 3, tournament_size = 4))
            .unwrap();
    picks.sort_unstable();
    assert_eq!(picks, [1, 2, 3, 7]);
}

#[test]
fn a_tournament_size_may_be_far_below_one_but_not_zero() {
    let rising =
        pipeline!(surtour(surrogate = Exact, tournament_size = 0.01, tournament_size_last = 100));
    let mut filtor = rising.prime(&Space::opaque()).unwrap();
    // The sizes are 1, 1, 1, 10 and 100.
    assert_eq!(filtor.needed_input(5), 113);
    let picks = filtor.filter(&counting(113), &[0.0], &[0.0], 5, &mut Stream::new(1));
    assert_eq!(picks.unwrap(), [0, 1, 2, 12, 112]);

    for name in ["tournament_size", "tournament_size_last"] {
        filtor.set(name, 1e-100).unwrap();
        assert_refused(filtor.set(name, 0.0), &[name, "from 1e-100 up"]);
    }
    assert_eq!(filtor.needed_input(5), 5);
}

#[test]
fn picks_are_distinct_under_a_selector_that_repeats() {
    let xs = [1e9, 1.0, 1.0, 1.0, 1.0];
    let mut picks = picks!(
        xs,
        4,
        surtour(roulette, surrogate = Exact, per_tournament = 4, tournament_size = 5)
    )
    .unwrap();
    picks.sort_unstable();
    assert!(picks.len() == 4 && picks[0] == 0 && picks.is_sorted_by(|a, b| a < b), "{picks:?}");
}

#[test]
fn maybe_gives_each_child_its_own_candidates() {
    let xs = counting(20);
    assert_eq!(
        picks!(xs, 5, maybe(surprog(surrogate = Exact, pool_factor = 3), p = 0.5)).unwrap(),
        [5, 4, 6, 7, 8]
    );
    assert_eq!(picks!(xs, 4, maybe(null, Scripted(&[5, 0, 2]), p = 0.25)).unwrap(), [0, 6, 1, 3]);
    assert_eq!(picks!(xs, 2, maybe(Scripted(&[]), p = 0, random_choice = true)).unwrap(), [0, 1]);
}

#[test]
fn a_random_choice_is_binomial_and_cut_far_out() {
    let pairs = pipeline!(maybe(
        surtour(surrogate = Exact, tournament_size = 2),
        p = 0.3,
        random_choice = true
    ));
    let mut filtor = pairs.prime(&Space::opaque()).unwrap();
    let (xs, mut rng) = (counting(30), Stream::new(1));
    // The first child's pick i is candidate 2i + 1, and the second's picks are consecutive.
    let shares: Vec<f64> = (0..2000)
        .map(|_| filtor.filter(&xs, &[0.0], &[0.0], 10, &mut rng).unwrap())
        .map(|picks| (picks[9] - 9) as f64)
        .collect();
    let mean = shares.iter().sum::<f64>() / 2000.0;
    assert_close(mean, 3.0, 0.13);
    assert_close(shares.iter().map(|k| (k - mean).powi(2)).sum::<f64>() / 2000.0, 2.1, 0.27);

    // The quantiles at e^-20 are those of scipy.stats.binom.
    for (n, p, fewest, most) in [
        (5, 0.5, 0, 5),
        (40, 0.5, 3, 37),
        (100, 0.1, 0, 31),
        (1000, 0.3, 217, 387),
        (100000, 0.9, 89438, 90553),
    ] {
        filtor.set("p", p).unwrap();
        assert_eq!(filtor.needed_input(n), 2 * most + (n - fewest), "{n} at {p}");
    }
    assert_eq!(filtor.needed_input(usize::MAX), usize::MAX);
}

#[test]
fn several_objectives_are_predicted_one_by_one() {
    let space = Space::reals(&[0.0; 2], &[9.0; 2]).unwrap();
    let known = [[1.0, 1.0], [8.0, 1.0], [1.0, 8.0], [0.0, 7.0]].map(Vec::from);
    let candidates = [[0.0, 6.9], [1.1, 8.1], [1.1, 1.1], [8.1, 1.1]].map(Vec::from);
    let front = pipeline!(surprog(best(nondom), surrogate = Nearest::default(), pool_factor = 2));
    let mut picks = front
        .prime(&space)
        .unwrap()
        .filter(&candidates, &known, &known, 2, &mut Stream::new(1))
        .unwrap();
    picks.sort_unstable();
    assert_eq!(picks, [1, 3]);

    let mut single =
        pipeline!(surprog(surrogate = Nearest::default(), pool_factor = 2)).prime(&space).unwrap();
    assert_refused(
        single.filter(&candidates, &known, &known, 2, &mut Stream::new(1)),
        &["`single`", "nondom"],
    );
}

#[test]
fn a_chain_breeds_what_its_filtor_needs_and_keeps_the_picks() {
    let space = Space::reals(&[0.0], &[1.0]).unwrap();
    let parents = sample(&space, 6, 1);
    let fitness: Vec<f64> = parents.iter().map(|x| x[0]).collect();
    let mut plain = pipeline!(tournament(k = 2) >> sbx >> gauss(sdev = 0.1)).prime(&space).unwrap();
    let mut filtered =
        pipeline!(tournament(k = 2) >> sbx >> gauss(sdev = 0.1) >> Scripted(&[5, 0, 2]))
            .prime(&space)
            .unwrap();
    let all = plain.breed(&parents, &fitness, 6, &mut Stream::new(2)).unwrap();
    for n_earlier in [0, 2, 6] {
        let mut children = parents[..n_earlier].to_vec();
        filtered.breed_into(&parents, &fitness, 3, &mut children, &mut Stream::new(2)).unwrap();
        assert_eq!(children, [0, 2, 5].map(|i| all[i].clone()));
    }
    assert_eq!((plain.needed_input(3), filtered.needed_input(3)), (3, 6));

    let mut failing = pipeline!(best >> erase >> surprog(surrogate = Telltale, pool_factor = 2))
        .prime(&space)
        .unwrap();
    let mut children = parents.clone();
    assert_refused(
        failing.breed_into(&parents, &fitness, 3, &mut children, &mut Stream::new(2)),
        &["fitted"],
    );
    assert_refused(
        failing.breed_into(&parents, &fitness, usize::MAX, &mut children, &mut Stream::new(2)),
        &["allocate"],
    );
    assert_eq!(children, parents);
}

#[test]
fn a_named_pipeline_takes_its_surrogate_as_an_argument() {
    pipeline! {
        struct Screening(model: Exact, effort: f64) = surprog(surrogate = model, pool_factor = effort);
    }
    let mut filtor = Screening::new(Exact, 2.0).prime(&Space::opaque()).unwrap();
    filtor.set("effort", 3.0).unwrap();
    assert_eq!(filtor.filter(&counting(9), &[0.0], &[0.0], 1, &mut Stream::new(1)).unwrap(), [2]);
    assert_refused(filtor.set("pool_factor_last", 0.5), &["pool_factor_last", "0.5"]);
}

#[test]
fn bad_input_is_refused_by_name() {
    let xs = counting(9);
    assert_refused(
        picks!(xs, 5, surprog(surrogate = Exact, pool_factor = 2)),
        &["surprog", "needs 10", "got 9"],
    );
    assert_refused(
        picks!(xs, usize::MAX, surtour(surrogate = Exact, tournament_size_last = 9)),
        &["got 9"],
    );
    assert_refused(picks!(xs, 3, surprog(surrogate = Exact, pool_factor_last = 1e308)), &["got 9"]);
    assert_refused(
        picks!([1.0, f64::NAN], 1, surprog(surrogate = Exact, pool_factor = 2)),
        &["surrogate", "NaN"],
    );
    assert_refused(picks!(xs, 2, Scripted(&[1, 1])), &["`Scripted`", "index 1 twice"]);
    assert_refused(picks!(xs, 2, Scripted(&[4, 1])), &["`Scripted`", "index 4", "only 4"]);
    assert_refused(picks!(xs, 2, best), &["filtor", "`best`"]);

    let space = Space::reals(&[0.0], &[1.0]).unwrap();
    let (mut null, mut rng) = (pipeline!(null).prime(&space).unwrap(), Stream::new(1));
    let (inside, outside, mut picks) = ([vec![0.5]], [vec![2.0]], vec![7]);
    assert_refused(
        null.filter_into(&outside, &inside, &[0.0], 1, &mut picks, &mut rng),
        &["candidate 0", "x[0]"],
    );
    assert_refused(
        null.filter_into(&inside, &outside, &[0.0], 1, &mut picks, &mut rng),
        &["individual 0"],
    );
    assert_refused(
        null.filter_into(&inside, &inside, &[f64::NAN], 1, &mut picks, &mut rng),
        &["NaN"],
    );
    assert_refused(
        null.filter_into(&inside, &inside, &[0.0; 2], 1, &mut picks, &mut rng),
        &["2 fitness"],
    );
    assert_eq!(picks, [7]);
}
