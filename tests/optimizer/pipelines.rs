use std::ops::ControlFlow::Continue;

use mies::{Strategy, prelude::*};

use crate::support::*;

#[test]
fn the_self_adaptive_strategy_solves_one_objective_and_two() -> mies::Result<()> {
    let named = |evals| run(evals).strategy(Strategy::SelfAdaptive);
    let written = run(3_000).offspring(pipeline!(random >> xounif >> self_adaptive));
    for optimizer in [named(3_000), written, run(6_000).comma(0)] {
        let found = optimizer.minimize(cost)?;
        // Step sizes that stayed at their start would not get this close.
        assert!(found.best().unwrap().value() < 1e-8, "{found:?}");
    }
    // The whole front has a volume of 40/3.
    assert!(named(3_000).minimize(two_costs)?.hypervolume(&[4.0, 4.0])? > 13.2);
    Ok(())
}

#[test]
fn plus_survival_keeps_the_best_of_all() -> mies::Result<()> {
    let found = bred(8 + 12 * 9).minimize(cost)?;
    let sorted = |mut values: Vec<f64>| {
        values.sort_by(f64::total_cmp);
        values
    };
    let all = sorted(found.evaluations().map(|e| e.value()).collect());
    assert_eq!(sorted(found.population().map(|e| e.value()).collect()), all[..8]);
    Ok(())
}

#[test]
fn comma_survival_keeps_only_the_best_parents() -> mies::Result<()> {
    for n_elite in [0, 3] {
        let mut elite: Vec<u64> = Vec::new();
        let check = |found: &Found<Part>| {
            let mut members: Vec<_> = found.population().collect();
            members.sort_by(|a, b| a.value().total_cmp(&b.value()));
            let old = members.iter().filter(|e| e.generation() + 1 < found.n_generations());
            assert_eq!((members.len(), old.map(|e| e.id()).collect()), (8, elite.clone()));
            elite = members.iter().take(n_elite).map(|e| e.id()).collect();
            Continue(())
        };
        bred(200).comma(n_elite).on_generation(check).minimize(cost)?;
    }
    Ok(())
}

#[test]
fn failures_and_constraints_do_not_upset_a_roulette() -> mies::Result<()> {
    let offspring = pipeline!(roulette >> combine { real => gauss(sdev = 0.1), _ => null });
    let weight = |p: &Part| if p.xs[1] > 2.0 { f64::NAN } else { 1.0 / (1.0 + cost(p)) };
    let found = run(500).offspring(offspring).maximize(|p| constrained(weight(p), p.xs[0]))?;
    assert!(found.n_failures() > 0 && found.best().unwrap().individual().xs[0] <= 0.0);
    Ok(())
}

/// Takes the highest fitness, and knows nothing of constraints.
struct Greedy;

impl Operator for Greedy {
    type Kind = kind::Selector;
    const NAME: &str = "greedy";
}

impl<G> Selector<G> for Greedy {
    fn select(&mut self, pool: Pool<G>, picks: &mut [usize], _: usize, _: &mut impl RandomSource) {
        let mut places: Vec<_> = (0..pool.len()).collect();
        places.sort_by(|&a, &b| pool.fitness(b)[0].total_cmp(&pool.fitness(a)[0]));
        picks.copy_from_slice(&places[..picks.len()]);
    }
}

#[test]
fn a_users_selector_prefers_the_feasible_and_then_less_violation() -> mies::Result<()> {
    for offset in [-100.0, 100.0] {
        let script = [(9.0, 3.0), (1.0, 0.0), (8.0, 1.0), (2.0, -1.0), (7.0, 2.0), (9.0, 4.0)];
        let objective = |_: &Part, trial: mies::TrialInfo| {
            let (value, constraint) = script[trial.id() as usize];
            constrained(value + offset, constraint)
        };
        let optimizer = bred(6).mu(4).lambda(2).survival(pipeline!(Greedy));
        assert!(optimizer.maximize_with(objective)?.population().map(|e| e.id()).eq([3, 1, 2, 4]));
    }
    Ok(())
}

struct Exchange;

impl Operator for Exchange {
    type Kind = kind::Mutator;
    const NAME: &str = "exchange";
}

impl Mutator<Vec<usize>> for Exchange {
    fn mutate(&mut self, order: &mut Vec<usize>, rng: &mut impl RandomSource) {
        let n = order.len();
        order.swap(rng.below(n), rng.below(n));
    }
}

#[test]
fn the_users_operators_search_an_opaque_space() -> mies::Result<()> {
    let orders = || Optimizer::new(Space::opaque()).stop(stop::evals(2_000));
    let started = || orders().start_with(|_| (0..8).rev().collect::<Vec<usize>>());
    let misplaced = |order: &Vec<usize>| (0..8).filter(|&i| order[i] != i).count() as f64;
    let found = started().offspring(pipeline!(random >> Exchange)).minimize(misplaced)?;
    assert_eq!(found.best().unwrap().value(), 0.0);
    refused(started().start(), &["opaque", "offspring"]);
    refused(orders().offspring(pipeline!(random >> Exchange)).start(), &["opaque", "start_with"]);
    Ok(())
}

impl Mutator<Part> for Exchange {
    fn mutate(&mut self, part: &mut Part, _: &mut impl RandomSource) {
        part.holes = 77;
    }
}

#[test]
fn a_child_outside_the_space_is_never_evaluated() {
    let result = run(99).offspring(pipeline!(random >> Exchange)).minimize(cost);
    refused(result, &["outside the space", "`holes` is 77"]);
}

#[test]
fn skipped_fields_travel_with_their_individuals() -> mies::Result<()> {
    #[derive(Clone, Debug, PartialEq)]
    struct NoDefault(u8);
    #[derive(Genome, Clone, Debug)]
    struct Tagged {
        #[mies(range = 0.0..=1.0)]
        x: f32,
        #[mies(skip)]
        tag: NoDefault,
    }
    for strategy in [Strategy::Auto, Strategy::SelfAdaptive] {
        let tagged = || Optimizer::new(Tagged::space()).strategy(strategy).stop(stop::evals(200));
        refused(tagged().start(), &["`tag`", "Default"]);
        let start = |rng: &mut Stream| Tagged { x: rng.uniform() as f32, tag: NoDefault(7) };
        let found = tagged().start_with(start).minimize(|t| f64::from(t.x))?;
        assert!(found.n_evals() == 200 && found.evaluations().all(|e| e.individual().tag.0 == 7));
    }
    Ok(())
}
