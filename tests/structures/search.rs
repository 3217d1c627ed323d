//! The built-in strategies on permutations and subsets.

use std::collections::{BTreeSet, VecDeque};

use mies::prelude::*;

use crate::file::{STATE, Scratch, payloads, rewritten};
use crate::{common::refused, own::Append, support::*};

const STRATEGIES: [Strategy; 5] = [
    Strategy::Auto,
    Strategy::Cma,
    Strategy::Differential,
    Strategy::Genetic,
    Strategy::SelfAdaptive,
];

/// Towns on a circle, in a secret order, so that the shortest tour is known.
fn circle<const N: usize>(seed: u64) -> (impl Fn(&Order<N>) -> f64, f64) {
    let secret = Order::<N>::space().sample(&mut Stream::new(seed)).unwrap().0;
    let chord = |gap: u8| (std::f64::consts::PI * f64::from(gap) / N as f64).sin();
    let leg = move |a: u8, b: u8| chord(secret[usize::from(a)].abs_diff(secret[usize::from(b)]));
    (
        move |Order(tour): &Order<N>| (0..N).map(|k| leg(tour[k], tour[(k + 1) % N])).sum(),
        N as f64 * chord(1),
    )
}

#[test]
fn the_default_learns_that_edges_matter_in_a_tour() -> mies::Result<()> {
    let (length, shortest) = circle::<40>(1);
    let found = run(8_000).minimize(length)?;
    assert!(found.best().unwrap().value() < shortest + 1e-9, "{:?}", found.best());
    Ok(())
}

#[test]
fn the_default_learns_that_places_matter_in_an_assignment() -> mies::Result<()> {
    let secret = samples(&Order::<30>::space(), 1)[0].0;
    let misplaced =
        |order: &Order<30>| order.0.iter().zip(secret).filter(|(a, b)| *a != b).count() as f64;
    assert_eq!(run(6_000).minimize(misplaced)?.best().unwrap().value(), 0.0);
    Ok(())
}

#[test]
fn the_default_sorts_jobs_as_smiths_rule_says() -> mies::Result<()> {
    let time = |job: u8| f64::from(job * 7 % 30 + 1);
    let waiting = |order: &Order<30>| {
        order.0.iter().zip((1..=30).rev()).map(|(&job, n)| time(job) * f64::from(n)).sum::<f64>()
    };
    let found = run(4_000).minimize(waiting)?;
    assert!(found.best().unwrap().individual().0.map(time).is_sorted());
    Ok(())
}

#[test]
fn the_default_fills_a_knapsack_as_dynamic_programming_does() -> mies::Result<()> {
    #[derive(Genome, Clone)]
    struct Sack(#[mies(choose = 0..=24)] [bool; 24]);

    let (weight, worth) = (|k: usize| 3 + k * k % 17, |k: usize| 2 + k * 5 % 23);
    let mut most = [0; 61];
    for (k, room) in (0..24).flat_map(|k| (weight(k)..=60).rev().map(move |room| (k, room))) {
        most[room] = most[room].max(most[room - weight(k)] + worth(k));
    }
    let found = run(5_000).maximize(|sack: &Sack| {
        let sum =
            |of: fn(usize) -> usize| (0..24).filter(|&k| sack.0[k]).map(of).sum::<usize>() as f64;
        constrained(sum(worth), sum(weight) - 60.0)
    })?;
    assert_eq!(found.best().unwrap().value(), most[60] as f64);
    Ok(())
}

#[test]
fn every_strategy_solves_a_mix_with_shapes_and_the_default_to_the_last_digits() -> mies::Result<()>
{
    for strategy in STRATEGIES {
        let found = run(5_000).strategy(strategy).minimize(loss)?;
        let limit = if strategy == Strategy::Auto { 1e-12 } else { 1e-2 };
        assert!(
            found.best().unwrap().value() < limit && found.n_failures() == 0,
            "{strategy:?}: {:?}",
            found.best()
        );
    }
    Ok(())
}

#[test]
fn a_front_is_found_whole() -> mies::Result<()> {
    // The pairs that are out of order, against the rising order and against the falling one.
    let two = |Order(items): &Order<9>| {
        let falls = (0..9)
            .flat_map(|j| (0..j).map(move |i| (i, j)))
            .filter(|&(i, j)| items[i] > items[j])
            .count();
        [falls as f64, 36.0 - falls as f64]
    };
    let values =
        |found: Found<_>| BTreeSet::from_iter(found.front().map(|member| member.value() as u8));
    assert_eq!(values(run(3_000).minimize(two)?).len(), 37);

    let front = run(6_000).minimize(|trip| [loss(trip) + trip.slack, loss(trip) - trip.slack])?;
    assert!(front.front().all(|member| loss(member.individual()) < 1.0));
    Ok(())
}

#[test]
fn noise_failures_repair_and_late_results_do_not_stop_it() -> mies::Result<()> {
    let noisy = run(6_000)
        .noisy()
        .minimize_with(|it, trial| loss(it) + 0.2 * Stream::new(trial.seed()).normal())?;
    assert!(loss(noisy.best().unwrap().individual()) < 1.0);

    let harsh = |trip: &Trip| match trip.order[0] {
        1 => f64::NAN,
        2 => f64::MAX,
        _ => loss(trip),
    };
    let picky =
        run(4_000).feasible(|trip: &Trip| trip.order[1] != 0).repair(|trip| trip.bags[0] = false);
    assert!(picky.constant_memory().minimize(harsh)?.best().unwrap().value() < 1e-3);

    let mut study = run(6_000).steady_state().start()?;
    let mut out: VecDeque<_> = std::iter::from_fn(|| study.ask()).take(16).collect();
    while let Some(trial) = out.pop_front() {
        study.tell(trial.id(), loss(trial.individual()))?;
        out.extend(study.ask());
    }
    assert!(study.finish()?.best().unwrap().value() < 1e-3);
    Ok(())
}

#[test]
fn a_good_start_is_improved() -> mies::Result<()> {
    let (length, shortest) = circle::<60>(2);
    let long = run(20_000).minimize(&length)?;
    let mut start = *long.best().unwrap().individual();
    start.0[20..22].reverse();
    assert!(
        run(1_500).start_from([start]).minimize(length)?.best().unwrap().value() < shortest + 1e-9
    );
    Ok(())
}

#[test]
fn a_finite_space_is_exhausted_with_each_member_evaluated_once() -> mies::Result<()> {
    #[derive(Genome, Clone, Debug)]
    struct Small(Option<Order<3>>, Team);

    for strategy in STRATEGIES {
        let found = run(9_999).strategy(strategy).minimize(|it: &Small| f64::from(it.1.0[0]))?;
        let distinct = BTreeSet::from_iter(history(&found).iter().map(|it| (it.0, it.1)));
        assert_eq!((found.n_evals(), distinct.len()), (7 * 25, 7 * 25), "{strategy:?}");
        assert_eq!(found.reason(), Some(mies::StopReason::Exhausted));
    }
    assert_eq!(run(9_999).minimize(|order: &Order<6>| f64::from(order.0[0]))?.n_evals(), 720);
    Ok(())
}

#[test]
fn every_strategy_resumes_exactly() -> mies::Result<()> {
    for strategy in STRATEGIES {
        let (whole, file) = (run(1_500).strategy(strategy).minimize(loss)?, Scratch::new());
        for evals in (3..1_500).step_by(139) {
            let part = run(evals).strategy(strategy).checkpoint(file.path()).minimize(loss)?;
            assert!(history(&part) == history(&whole)[..evals], "{strategy:?} after {evals}");
        }
        // A strategy that could not load its state would append another set-up.
        let bytes = file.bytes();
        assert_eq!(payloads(&bytes).iter().filter(|payload| bytes[payload.start] == 1).count(), 1);
    }
    Ok(())
}

#[test]
fn a_state_that_makes_no_sense_does_no_harm() -> mies::Result<()> {
    let (rng, spoilers) =
        (&mut Stream::new(1), [f64::NAN, f64::MAX, -1e300, 0.0, 5e-324].map(f64::to_le_bytes));
    for strategy in [Strategy::Auto, Strategy::Genetic] {
        let (file, run) = (Scratch::new(), |evals| run(evals).strategy(strategy).mu(8));
        run(41).checkpoint(file.path()).minimize(loss)?;
        for spoiler in spoilers.iter().cycle().take(200) {
            let spoilt = Scratch::holding(&rewritten(&file.bytes(), |payload| {
                if payload[0] == STATE {
                    let at = 3 + rng.below(payload.len() - 10);
                    payload[at..at + 8].copy_from_slice(spoiler);
                }
            }));
            let found = run(70).checkpoint(spoilt.path()).minimize(loss)?;
            assert_eq!((found.n_evals(), found.n_failures()), (70, 0));
        }
    }
    Ok(())
}

#[test]
fn an_opaque_field_needs_a_pipeline_and_without_a_text_never_repeats() -> mies::Result<()> {
    for strategy in STRATEGIES {
        let result =
            run(9).strategy(strategy).minimize(|_: &Plan| -> f64 { panic!("no budget is spent") });
        refused(result, &["`motto`", "`offspring`"]);
    }
    let sketch = Sketch { lines: Vec::new(), is_inked: true };
    refused(
        run(9).offspring(pipeline!(best >> null)).minimize(|_: &Sketch| 0.0),
        &["`lines`", "`start_from`"],
    );
    let copies =
        run(50).start_from([sketch]).offspring(pipeline!(best >> null)).minimize(|_| 0.0)?;
    assert_eq!(copies.n_evals(), 50);

    let growing = pipeline!(for Label: best >> combine { .0 => maybe(Append, p = 0.5) });
    let found =
        run(50).mu(1).offspring(growing).maximize(|label: &Label| label.0.0.len() as f64)?;
    assert_eq!(BTreeSet::from_iter(history(&found).into_iter().map(|label| label.0.0)).len(), 50);
    Ok(())
}

#[test]
#[cfg(feature = "surrogate")]
fn models_learn_from_places_and_members() -> mies::Result<()> {
    #[derive(Genome, Clone, Debug)]
    struct Shift(Order<7>, Team, #[mies(range = 0.0..=1.0)] f64);

    let cost = |Shift(order, team, x): &Shift| {
        let misplaced: u8 = (0..).zip(order.0).map(|(k, item)| item.abs_diff(k)).sum();
        f64::from(misplaced) + f64::from(team.0[0]) + f64::from(!team.0[3]) + (x - 0.4).abs()
    };
    // One random individual in 7,000 is as good.
    let found = run(50).strategy(Strategy::Bayesian).minimize(cost)?;
    assert!(found.best().unwrap().value() < 2.0, "{:?}", found.best());

    let forest = mies::surrogate::RandomForest::new().n_trees(10);
    let batches = BatchProposer::new(forest).n_candidates(4).stop(stop::evals(100));
    let found = run(24).batches(batches).minimize(loss)?;
    assert_eq!((found.n_evals(), found.n_failures()), (24, 0));
    Ok(())
}

#[test]
fn the_default_leaves_a_subset_whose_neighbours_are_all_infeasible() -> mies::Result<()> {
    // Only two subsets are feasible, and they have no member in common.
    let space =
        Space::builder().permutation("o", 9).subset("s", 8, 4..=4).real("x", 0.0..=1.0).build()?;
    let mut n_solved = 0;
    for seed in 0..20 {
        let optimizer = Optimizer::new(space.clone()).seed(seed).stop(stop::evals(4_000));
        let found = optimizer.minimize(|it| {
            let n_low = it.subset("s")[..4].iter().filter(|&&is_in| is_in).count() as f64;
            constrained(n_low + (it.real("x") - 0.5).abs(), n_low.min(4.0 - n_low))
        })?;
        n_solved += usize::from(found.best().unwrap().value() < 1.0);
    }
    // Half of all first descents end at the better one.
    assert!(n_solved >= 17, "{n_solved}");
    Ok(())
}
