use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Duration;

use mies::{Evaluation, Stop, prelude::*};

use crate::support::*;

/// Generations of 10, in which trial `id` gives `value(id)`.
fn scripted<Y: mies::Outcome>(rule: Stop, value: fn(u64) -> Y) -> (usize, StopReason) {
    let optimizer = bred(0).mu(10).lambda(10).stop(rule.or(stop::evals(1_000)));
    let found = optimizer.minimize_with(|_, trial| value(trial.id())).unwrap();
    (found.n_evals(), found.reason().unwrap())
}

fn falling_to_35(id: u64) -> f64 {
    100.0 - id.min(35) as f64
}

#[test]
fn evals_and_generations_are_exact() {
    for n in [0, 1, 10, 25] {
        assert_eq!(scripted(stop::evals(n), falling_to_35), (n, StopReason::Evals));
        assert_eq!(
            scripted(stop::generations(n), falling_to_35),
            (10 * n, StopReason::Generations)
        );
    }
}

#[test]
fn the_budget_does_not_change_the_search() -> mies::Result<()> {
    let (short, long) = (run(123).minimize(cost)?, run(400).minimize(cost)?);
    assert!(short.evaluations().zip(long.evaluations()).all(|(a, b)| a.value() == b.value()));
    Ok(())
}

#[test]
fn a_target_ends_the_run_with_the_evaluation_that_reaches_it() -> mies::Result<()> {
    assert_eq!(scripted(stop::target(88), falling_to_35), (13, StopReason::Target));
    assert_eq!(scripted(stop::target(64.9), falling_to_35).1, StopReason::Evals);
    let infeasible_until_20 = |id| constrained(0.0, 20.0 - id as f64);
    assert_eq!(scripted(stop::target(0), infeasible_until_20), (21, StopReason::Target));
    let rising = run(0).stop(stop::target(4)).maximize_with(|_, trial| trial.id() as f64)?;
    assert_eq!(rising.n_evals(), 5);
    Ok(())
}

#[test]
fn stagnation_counts_the_generations_since_the_last_gain() {
    assert_eq!(scripted(stop::stagnation(3), falling_to_35), (70, StopReason::Stagnation));
    // Each generation gains 10, so it takes three to pass a tolerance of 25.
    let falling = |id| -(id as f64);
    assert_eq!(
        scripted(stop::stagnation(2).tolerance(25.0), falling),
        (30, StopReason::Stagnation)
    );
    assert_eq!(scripted(stop::stagnation(3).tolerance(25.0), falling).1, StopReason::Evals);
    let never_feasible = |id| constrained(0.0, falling_to_35(id));
    assert_eq!(scripted(stop::stagnation(3), never_feasible), (70, StopReason::Stagnation));
}

#[test]
fn rules_can_look_at_the_hypervolume_or_an_aggregate() {
    // After generation g the volume is 10 g + 9, up to 35.
    let two = |id| [falling_to_35(id), 0.0];
    assert_eq!(scripted(stop::target(25).hypervolume([100.0, 1.0]), two), (30, StopReason::Target));
    assert_eq!(scripted(stop::stagnation(2).hypervolume([100.0, 1.0]), two).0, 60);
    let worst = |rows: &[&[f64]]| rows.iter().map(|y| y[0]).fold(f64::MIN, f64::max);
    assert_eq!(scripted(stop::target(75).aggregate(worst), falling_to_35).0, 40);
    assert_eq!(scripted(stop::stagnation(1).aggregate(worst), two).0, 60);
}

#[test]
fn coming_nearer_to_the_reference_is_a_gain_whatever_the_tolerance() {
    let two = |id| [falling_to_35(id), 0.0];
    for tolerance in [0.0, 1e3] {
        let rule = |reference| stop::stagnation(2).tolerance(tolerance).hypervolume(reference);
        // The best ends its fall in generation 3, and the population in generation 4.
        assert_eq!(scripted(rule([60.0, 1.0]), two), (70, StopReason::Stagnation));
        assert_eq!(scripted(rule([66.0, 1.0]), two), (60, StopReason::Stagnation));
    }
    assert_eq!(scripted(stop::target(0.5).hypervolume([66.0, 1.0]), two).0, 40);
}

#[test]
fn a_population_that_closes_up_on_a_lucky_violation_does_not_stagnate() {
    let violation = |id| constrained([0.0; 2], if id == 0 { 1.0 } else { 100.0 - id as f64 });
    let rule = stop::stagnation(2).hypervolume([1.0; 2]);
    assert_eq!(scripted(rule, violation), (130, StopReason::Stagnation));
}

#[test]
fn a_population_that_spreads_out_hides_no_gain_of_the_nearest() {
    let spreading = |id| match id as f64 {
        x if id % 10 == 0 => [100.0 - x.min(50.0) / 10.0, 0.0],
        x => [100.0 + x, -x],
    };
    let rule = stop::stagnation(2).hypervolume([1.0; 2]);
    assert_eq!(scripted(rule, spreading), (80, StopReason::Stagnation));
}

/// A run in which every trial is on the front.
fn widening(width: usize, rule: Stop, n: usize) -> Found<Part> {
    let optimizer = bred(0).mu(10).lambda(10).survival(pipeline!(random));
    let found = optimizer.stop(rule.or(stop::evals(n))).minimize_with(|_, trial| {
        let rng = &mut Stream::new(trial.id());
        let parts: Vec<f64> = (0..width).map(|_| rng.exponential()).collect();
        parts.iter().map(|part| part / parts.iter().sum::<f64>()).collect::<Vec<_>>()
    });
    found.unwrap()
}

#[test]
fn a_large_front_reaches_its_target_never_early_and_hardly_late() {
    for (width, n) in [(2, 500), (2, 6_000), (3, 6_000)] {
        let reference = vec![1.0; width];
        let volume = widening(width, stop::evals(n), n).hypervolume(&reference).unwrap();
        let rule = stop::target(volume - 1e-12).hypervolume(&reference);
        let late = widening(width, rule, 2 * n).n_evals() - n;
        assert!(late <= if n < 1_000 { 0 } else { n / 64 }, "{late} late");
    }
}

#[test]
fn in_many_objectives_an_estimate_meets_the_target_and_sees_small_gains() {
    let reference = [0.4; 6];
    let volume = widening(6, stop::evals(600), 600).hypervolume(&reference).unwrap();
    let found = widening(6, stop::target(volume).hypervolume(reference), 3_000);
    let ratio = found.hypervolume(&reference).unwrap() / volume;
    assert!((ratio - 1.0).abs() < 0.02 && found.reason() == Some(StopReason::Target), "{ratio}");
    assert_eq!(widening(10, stop::stagnation(3).hypervolume([1.0; 10]), 400).n_evals(), 400);
}

#[test]
fn failures_must_be_in_a_row() {
    let streaks = |id| if (3..7).contains(&id) || id >= 18 { f64::NAN } else { 0.0 };
    assert_eq!(scripted(stop::failures_in_a_row(4), streaks).0, 7);
    assert_eq!(scripted(stop::failures_in_a_row(5), streaks), (23, StopReason::FailuresInARow));
}

#[test]
fn and_waits_for_both_and_names_the_later() {
    let both = |n| stop::evals(n).and(stop::target(88));
    assert_eq!(scripted(both(5), falling_to_35), (13, StopReason::Target));
    assert_eq!(scripted(both(44), falling_to_35), (44, StopReason::Evals));
}

#[test]
fn no_evaluation_starts_after_the_time() -> mies::Result<()> {
    let limit = Duration::from_millis(30);
    let found = run(0).stop(stop::time(limit)).minimize(|p| {
        std::thread::sleep(limit / 3);
        cost(p)
    })?;
    assert!(found.n_evals() <= 3 && found.elapsed() >= limit);
    assert_eq!(found.reason(), Some(StopReason::Time));
    Ok(())
}

#[derive(Default)]
struct Diary(Vec<String>);

impl Observer<Part> for Diary {
    fn on_start(&mut self, found: &Found<Part>) {
        self.0.push(format!("start {:?}", found.progress()));
    }

    fn on_evaluation(&mut self, new: Evaluation<Part>, found: &Found<Part>) -> ControlFlow<()> {
        self.0.push(format!("{} {:?}", new.id(), found.progress()));
        Continue(())
    }

    fn on_generation(&mut self, found: &Found<Part>) -> ControlFlow<()> {
        self.0.push(format!("generation of {}", found.last_generation().count()));
        Continue(())
    }

    fn on_finish(&mut self, found: &Found<Part>) {
        self.0.push(format!("{}", found.reason().unwrap()));
    }
}

#[test]
fn observers_see_everything_in_order() -> mies::Result<()> {
    let mut diary = Diary::default();
    bred(4).mu(1).lambda(2).observe(&mut diary).minimize(cost)?;
    let expected = "start Some(0.0); 0 Some(0.25); generation of 1; 1 Some(0.5); 2 Some(0.75); \
                    generation of 2; 3 Some(1.0); the evaluations are used up";
    assert_eq!(diary.0.join("; "), expected);
    Ok(())
}

#[test]
fn an_optimizer_that_was_passed_in_takes_a_closure_that_borrows_a_local() {
    fn count_generations(optimizer: Optimizer<'static, Part>) -> usize {
        let mut count = 0;
        let watched = optimizer.on_generation(|_| {
            count += 1;
            ControlFlow::Continue(())
        });
        watched.minimize(cost).unwrap();
        count
    }
    assert_eq!(count_generations(bred(20)), 2);
}

#[test]
fn observers_may_end_the_run() -> mies::Result<()> {
    let until = |is_enough| if is_enough { Break(()) } else { Continue(()) };
    let found = bred(99).on_evaluation(|e| until(e.id() == 10)).minimize(cost)?;
    assert_eq!((found.n_evals(), found.reason()), (11, Some(StopReason::Observer)));
    let found = bred(99).on_generation(|found| until(found.n_generations() == 2)).minimize(cost)?;
    assert_eq!((found.n_evals(), found.reason()), (20, Some(StopReason::Observer)));
    Ok(())
}

#[test]
fn closures_that_return_nothing_see_the_whole_run() -> mies::Result<()> {
    let (mut n_evals, mut sizes) = (0, Vec::new());
    let optimizer = bred(32).on_evaluation(|_| n_evals += 1);
    let found = optimizer.on_generation(|found| sizes.push(found.n_evals())).minimize(cost)?;
    assert_eq!((n_evals, sizes, found.reason()), (32, vec![8, 20, 32], Some(StopReason::Evals)));
    Ok(())
}
