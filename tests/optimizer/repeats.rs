use std::collections::HashSet;

use mies::prelude::*;

use crate::support::*;

#[derive(Genome, Clone, Debug, PartialEq)]
struct Small {
    #[mies(range = -3..=6)]
    n: i8,
    #[mies(range = 0.0..=0.3, step = 0.1)]
    gap: f64,
    has_lid: bool,
    #[mies(when = |s| s.has_lid)]
    lid: Metal,
    #[mies(range = 0.0..=1.0, strategy)]
    pace: f64,
}

/// Ten numbers, four gaps, and no lid or one of three.
const N_SMALL: usize = 10 * 4 * 4;

fn inputs(s: &Small) -> (i8, i64, Option<u8>) {
    (s.n, (s.gap * 10.0).round() as i64, s.has_lid.then_some(s.lid as u8))
}

fn small<'a>() -> Optimizer<'a, Small> {
    Optimizer::new(Small::space()).stop(stop::evals(10_000))
}

#[test]
fn a_small_space_is_evaluated_once_and_then_used_up() -> mies::Result<()> {
    let optimizers = [
        small(),
        small().steady_state(),
        small().constant_memory(),
        small().offspring(pipeline!(best >> null)),
        small().start_from([Small { n: 0, gap: 0.3, has_lid: false, lid: Metal::Tin, pace: 0.5 }]),
    ];
    for optimizer in optimizers {
        let mut seen = HashSet::new();
        let found = optimizer.minimize(|s| {
            assert!(seen.insert(inputs(s)));
            f64::from(s.n)
        })?;
        assert_eq!((seen.len(), found.n_evals()), (N_SMALL, N_SMALL));
        assert_eq!(found.reason(), Some(StopReason::Exhausted));
    }
    Ok(())
}

#[test]
fn only_the_feasible_part_needs_to_be_used_up() -> mies::Result<()> {
    let found = small().feasible(|s| s.n == 2).minimize(|s| s.gap)?;
    assert_eq!((found.n_evals(), found.reason()), (16, Some(StopReason::Exhausted)));
    Ok(())
}

#[test]
fn a_repair_can_use_up_a_space_of_reals() -> mies::Result<()> {
    let optimizer = Optimizer::new(Space::reals(&[-2.0], &[2.0])?).stop(stop::evals(100));
    // This gives both 0 and −0, which are one value.
    let found = optimizer.repair(|x| x[0] = x[0].round()).minimize(|x| x[0])?;
    assert_eq!((found.n_evals(), found.reason()), (5, Some(StopReason::Exhausted)));
    Ok(())
}

#[test]
fn a_repeat_is_replaced_so_that_generations_stay_whole() -> mies::Result<()> {
    let found = run(100).offspring(pipeline!(best >> null)).mu(10).lambda(10).minimize(cost)?;
    let distinct: HashSet<_> =
        found.evaluations().map(|e| format!("{:?}", e.individual())).collect();
    assert_eq!((distinct.len(), found.n_generations()), (100, 10));
    Ok(())
}

#[test]
fn imported_results_are_not_evaluated_again() -> mies::Result<()> {
    let first = small().stop(stop::evals(100)).minimize(|s| s.gap)?;
    let runs = first.evaluations().map(|e| (e.individual().clone(), e.value()));
    assert_eq!(small().evaluated(runs).minimize(|s| s.gap)?.n_evals(), N_SMALL - 100);
    Ok(())
}

#[test]
fn individuals_that_differ_in_one_place_or_in_order_are_no_repeats() -> mies::Result<()> {
    #[derive(Genome, Clone)]
    struct Digits {
        #[mies(range = 0..=2)]
        digits: [u8; 5],
    }
    let optimizer = Optimizer::new(Digits::space()).offspring(pipeline!(random >> xounif));
    let mut seen = HashSet::new();
    let found = optimizer.stop(stop::evals(1000)).minimize(|d| f64::from(seen.insert(d.digits)))?;
    assert_eq!((seen.len(), found.n_evals()), (243, 243));
    Ok(())
}
