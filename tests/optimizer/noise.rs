use mies::{TrialInfo, prelude::*};

use crate::support::*;

fn noise(trial: TrialInfo) -> f64 {
    Stream::new(trial.seed()).normal()
}

#[test]
fn the_best_is_a_mean_and_not_the_luckiest_draw() -> mies::Result<()> {
    for make in [run, bred] {
        let (mut error, mut regret) = (0.0, 0.0);
        for seed in 0..5 {
            let found = make(1_500).seed(seed).noisy().minimize_with(|p, t| cost(p) + noise(t))?;
            let best = found.best().unwrap();
            let draws = found.evaluations().filter(|e| e.individual() == best.individual());
            let draws: Vec<_> = draws.map(|e| e.value()).collect();
            assert!(best.n_samples() == draws.len() && draws.len() > 3, "{best:?} {draws:?}");
            assert!((best.value() - draws.iter().sum::<f64>() / draws.len() as f64).abs() < 1e-12);
            error += (best.value() - cost(best.individual())) / 5.0;
            regret += cost(best.individual()) / 5.0;
        }
        // The luckiest of 1,500 draws is about 3 too low.
        assert!(error.abs() < 0.6 && regret < 0.6, "{error} {regret}");
    }
    Ok(())
}

#[derive(Genome, Clone, Debug)]
struct Choice {
    metal: Metal,
}

#[test]
fn a_small_space_is_not_used_up() -> mies::Result<()> {
    let optimizer = Optimizer::new(Choice::space()).noisy().stop(stop::evals(600));
    let found = optimizer.minimize_with(|c, t| f64::from(c.metal != Metal::Lead) + noise(t))?;
    assert_eq!((found.n_evals(), found.best().unwrap().individual().metal), (600, Metal::Lead));
    Ok(())
}

#[test]
fn the_front_holds_only_means() -> mies::Result<()> {
    let found =
        run(1_500).noisy().minimize_with(|p, t| two_costs(p).map(|y| y + noise(t) / 9.0))?;
    assert!(found.front().count() > 3 && found.front().all(|e| e.n_samples() > 1));
    Ok(())
}

#[test]
fn imported_draws_of_one_individual_are_pooled() -> mies::Result<()> {
    let other = Part { holes: 0, ..IDEAL };
    let draws = [(IDEAL, 1.0), (other, -9.0), (IDEAL, f64::NAN), (IDEAL, 2.0)];
    let found = run(0).noisy().evaluated(draws).minimize(cost)?;
    let best = found.best().unwrap();
    assert_eq!((best.value(), best.n_samples()), (1.5, 2));
    Ok(())
}

#[test]
fn one_lucky_draw_reaches_no_target() -> mies::Result<()> {
    let optimizer = run(0).noisy().stop(stop::target(-5).or(stop::evals(200)));
    let found = optimizer.minimize_with(|_, t| if t.id() == 2 { -6.0 } else { 0.0 })?;
    assert_eq!(found.reason(), Some(StopReason::Evals));
    Ok(())
}

#[test]
fn constant_memory_keeps_the_draws_of_the_best() -> mies::Result<()> {
    let found = bred(4_000).noisy().constant_memory().minimize_with(|p, t| cost(p) + noise(t))?;
    assert!(found.best().unwrap().n_samples() > 10 && found.evaluations().count() < 100);
    Ok(())
}

#[test]
fn constant_memory_keeps_the_best_of_an_unfinished_start() -> mies::Result<()> {
    let objective = |p: &Part, t| cost(p) + noise(t);
    let found = bred(5).noisy().constant_memory().minimize_with(objective)?;
    assert_same(&found, &bred(5).noisy().minimize_with(objective)?);
    Ok(())
}

#[test]
fn one_wild_draw_does_not_decide_the_best() -> mies::Result<()> {
    let part = |holes| Part { holes, ..IDEAL };
    let draws =
        |holes, mean: f64, n: i32| (0..n).map(move |k| (part(holes), mean + f64::from(k % 2)));
    for wild in [-1e6, 1e6] {
        // The worst has the most draws, and a middling one has the wild draw.
        let all = draws(1, 0.0, 6)
            .chain(draws(2, 9.0, 40))
            .chain(draws(3, 5.0, 6))
            .chain(draws(4, 7.0, 4));
        let found = run(0).noisy().evaluated(all.chain([(part(3), wild)])).minimize(cost)?;
        assert_eq!(found.best().unwrap().individual().holes, 1, "{wild}");
    }
    Ok(())
}
