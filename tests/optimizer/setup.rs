use mies::prelude::*;

use crate::support::*;

/// The set-up is refused before the objective is called.
#[track_caller]
fn refused_at_once<Y: mies::Outcome>(
    optimizer: Optimizer<Part>,
    y: fn(&Part) -> Y,
    words: &[&str],
) {
    let mut calls = 0;
    let result = optimizer.minimize(|p| {
        calls += 1;
        y(p)
    });
    refused(result, words);
    assert_eq!(calls, 0);
}

#[test]
fn impossible_sizes_are_refused() {
    refused_at_once(run(9).mu(0), cost, &["`mu` is 0", "at least 1"]);
    refused_at_once(run(9).lambda(0), cost, &["`lambda` is 0"]);
    refused_at_once(run(9).lambda(usize::MAX), cost, &["`lambda`", "2^24"]);
    refused_at_once(run(9).mu(10).lambda(7).comma(2), cost, &["`lambda` is 7", "at least 8"]);
    refused_at_once(run(9).mu(10).comma(10), cost, &["`n_elite` is 10", "`mu`"]);
    refused_at_once(run(9).comma(0).steady_state(), cost, &["comma", "steady"]);
    refused_at_once(run(9).max_initial_failures(0), cost, &["max_initial_failures"]);
    assert!(run(9).mu(10).lambda(8).comma(2).minimize(cost).is_ok());
}

#[test]
fn impossible_stop_rules_are_refused() {
    refused_at_once(Optimizer::new(Part::space()), cost, &["no stop rule", "stop::evals"]);
    let rules = [
        (stop::budget(9), "#[mies(budget)]"),
        (stop::target(f64::NAN), "NaN"),
        (stop::stagnation(0), "at least 1"),
        (stop::stagnation(3).tolerance(-1.0), "`tolerance` is -1"),
        (stop::failures_in_a_row(0), "at least 1"),
        (stop::evals(9).tolerance(1.0), "must follow"),
        (stop::evals(9).hypervolume([1.0]), "must follow"),
        (stop::target(1).hypervolume([1.0, 2.0]), "each of the 1 objectives"),
    ];
    for (rule, words) in rules {
        refused_at_once(run(0).stop(stop::evals(9).or(rule)), cost, &[words]);
    }
    refused_at_once(run(0).stop(stop::target(0)), two_costs, &["2 objectives", ".hypervolume"]);
    refused_at_once(run(9).fidelity(|_| 1), cost, &["#[mies(budget)]"]);
}

#[test]
fn directions_must_fit_the_call_and_the_objective() {
    refused_at_once(run(9).directions([Min, Max]), two_costs, &["call `optimize`"]);
    refused_at_once(run(9).directions([Min]), two_costs, &["names 1 objectives", "there are 2"]);
    refused_at_once(run(9).directions([]), cost, &["empty"]);
    refused(run(9).optimize(cost), &[".directions("]);
}

#[test]
fn earlier_results_must_look_like_the_objectives() {
    refused_at_once(run(9).evaluated([(IDEAL, 1.0)]), two_costs, &["1 objective,", "must be 2"]);
    let limited = |p: &Part| constrained(cost(p), [0.0]);
    refused_at_once(run(9).evaluated([(IDEAL, 1.0)]), limited, &["0 constraints", "must be 1"]);
    let uneven = [(IDEAL, vec![1.0]), (IDEAL, vec![1.0, 2.0])];
    refused(run(9).evaluated(uneven).start(), &["run 1 of `evaluated`"]);
}

#[test]
fn pipelines_must_fit_their_place_and_the_objective() {
    refused_at_once(run(9).offspring(pipeline!(xounif)), cost, &["`offspring`", "selector"]);
    refused_at_once(run(9).survival(pipeline!(xounif)), cost, &["`survival`", "selector"]);
    refused_at_once(run(9).survival(pipeline!(best)), two_costs, &["2 objectives", "nondom"]);
    let single = pipeline!(tournament(k = 2) >> xounif);
    refused_at_once(run(9).offspring(single), two_costs, &["2 objectives", "nondom"]);
    let p = 2.0;
    refused_at_once(
        run(9).offspring(pipeline!(random >> xounif(p = p))),
        cost,
        &["`stage_2.p`", "not 2"],
    );
}

#[test]
fn what_only_the_first_result_shows_is_refused_right_after_it() {
    let mut calls = 0;
    let result = run(99).survival(pipeline!(best)).minimize(|p| {
        calls += 1;
        two_costs(p).to_vec()
    });
    refused(result, &["2 objectives"]);
    assert_eq!(calls, 1);
}
