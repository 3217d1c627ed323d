//! What the optimiser promises, under every strategy.

use mies::prelude::*;

use crate::file::Scratch;
use crate::support::*;

/// Coarse enough that each run soon settles, so that a short search passes through every kind.
fn terraces(part: &Part) -> f64 {
    cost(part).floor()
}

fn start(strategy: Strategy, evals: usize) -> Optimizer<'static, Part> {
    Optimizer::new(Part::space()).strategy(strategy).seed(7).stop(stop::evals(evals))
}

#[test]
fn neither_the_budget_nor_threads_nor_the_scale_of_values_change_the_search() {
    for strategy in NAMED {
        let whole = history(&start(strategy, 1_500).minimize(terraces).unwrap());
        assert_eq!(history(&start(strategy, 333).minimize(terraces).unwrap()), whole[..333]);
        #[cfg(feature = "parallel")]
        for threads in [1, 3] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let found = pool.install(|| start(strategy, 1_500).par_minimize(terraces));
            assert_eq!(history(&found.unwrap()), whole);
        }
        let scaled = start(strategy, 1_500).maximize(|part: &Part| -terraces(part) / 1024.0);
        assert_eq!(history(&scaled.unwrap()), whole);
    }
}

#[test]
fn a_run_that_is_stopped_again_and_again_is_the_unbroken_run() {
    type Mode = fn(Optimizer<'static, Part>) -> Optimizer<'static, Part>;
    let modes: [Mode; 4] = [|o| o, |o| o.mu(5).lambda(3), |o| o.noisy(), |o| o.steady_state()];
    let setups = NAMED
        .into_iter()
        .map(|strategy| (strategy, 1))
        .chain([(Strategy::Auto, 3), (Strategy::SelfAdaptive, 2)]);
    for ((strategy, width), mode) in setups.flat_map(|setup| modes.map(|mode| (setup, mode))) {
        let objective = |part: &Part| {
            let values = [terraces(part), part.offsets[0], -part.gauge][..width].to_vec();
            if part.holes == 16 {
                Err("it cracked")
            } else {
                Ok(constrained(values, [part.offsets[1]]))
            }
        };
        let whole = mode(start(strategy, 1_200)).minimize(objective).unwrap();
        let file = Scratch::new();
        let piece = |evals| {
            mode(start(strategy, evals)).checkpoint(file.path()).minimize(objective).unwrap()
        };
        let pieces = [3, 20, 131, 402, 403, 777, 1_200].map(piece);
        assert!(history(&pieces[6]) == history(&whole), "{strategy:?} on {width}");
    }
}

#[test]
fn results_told_backwards_across_restarts_give_the_plain_run() {
    for strategy in NAMED {
        let file = Scratch::new();
        let open = || start(strategy, 500).checkpoint(file.path()).start().unwrap();
        let mut study = open();
        for round in 0.. {
            let trials: Vec<_> = std::iter::from_fn(|| study.ask()).collect();
            if trials.is_empty() {
                break;
            }
            // Now and then the run is dropped with a trial still out.
            let lost = usize::from(round % 4 == 0);
            for trial in trials[lost..].iter().rev() {
                study.tell(trial.id(), terraces(trial.individual())).unwrap();
            }
            if lost > 0 {
                drop(study);
                study = open();
            }
        }
        let plain = start(strategy, 500).minimize(terraces).unwrap();
        assert!(history(&study.finish().unwrap()) == history(&plain), "{strategy:?}");
    }
}

#[test]
fn mu_is_the_population_and_lambda_the_generation() {
    for (strategy, (mu, lambda)) in
        NAMED.into_iter().flat_map(|s| [(s, (1, 1)), (s, (7, 50)), (s, (30, 4))])
    {
        let found = start(strategy, mu + 10 * lambda).mu(mu).lambda(lambda).minimize(cost).unwrap();
        let mut sizes = [0; 11];
        found.evaluations().for_each(|evaluation| sizes[evaluation.generation()] += 1);
        assert!(sizes[0] == mu && sizes[1..] == [lambda; 10], "{strategy:?}: {sizes:?}");
        let sorted = |mut values: Vec<f64>| {
            values.sort_by(f64::total_cmp);
            values
        };
        let all = sorted(found.evaluations().map(|evaluation| evaluation.value()).collect());
        assert_eq!(sorted(found.population().map(|member| member.value()).collect()), all[..mu]);
    }
}

#[test]
fn results_may_come_late_and_in_any_order() {
    for strategy in NAMED {
        let mut study = start(strategy, 12_000).steady_state().start().unwrap();
        let (mut running, mut rng, mut best) = (Vec::new(), Stream::new(1), f64::MAX);
        while best > 1e-3 {
            while running.len() < 64 {
                running.push(study.ask().unwrap_or_else(|| panic!("{strategy:?} got to {best}")));
            }
            let trial = running.swap_remove(rng.below(64));
            best = best.min(cost(trial.individual()));
            study.tell(trial.id(), cost(trial.individual())).unwrap();
        }
    }
}

#[test]
fn a_higher_fidelity_voids_the_flattering_values_of_a_lower_one() {
    #[derive(Genome, Clone)]
    struct Mesh {
        #[mies(range = -5.0..=5.0)]
        x: [f64; 2],
        #[mies(range = 1..=2, budget)]
        level: u8,
    }
    let error =
        |m: &Mesh| if m.level == 1 { sphere(&m.x.map(|x| x - 0.3)) - 100.0 } else { sphere(&m.x) };
    for strategy in NAMED {
        let optimizer = Optimizer::new(Mesh::space()).strategy(strategy).seed(1);
        let optimizer = optimizer.fidelity(|generation| if generation < 8 { 1 } else { 2 });
        let found = optimizer.stop(stop::evals(2_000)).minimize(error).unwrap();
        assert!((0.0..1e-4).contains(&found.best().unwrap().value()), "{strategy:?}");
    }
}

#[test]
fn constant_memory_changes_nothing_on_reals() {
    for strategy in NAMED {
        let best = |optimizer: Optimizer<'_, Vec<f64>>| {
            let optimizer = optimizer.strategy(strategy).stop(stop::evals(2_500));
            optimizer.minimize(|x: &Vec<f64>| sphere(x)).unwrap().best().unwrap().value()
        };
        assert_eq!(
            best(Optimizer::new(cube(20)).constant_memory()),
            best(Optimizer::new(cube(20)))
        );
    }
}
