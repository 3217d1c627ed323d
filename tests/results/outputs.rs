//! Outputs, seeds and names.

use mies::{Outcome, TrialInfo, prelude::*};

use crate::{common::refused, cube, file::Scratch, noise, unit_cube};

fn simulate(x: &[f64], trial: TrialInfo) -> impl Outcome + use<> {
    let outcome =
        if x[0] > 0.8 { Err("too far") } else { Ok(constrained(x[0] + noise(trial), -x[0])) };
    let late = (trial.id() > 20).then_some(("late", 1.0));
    with_outputs(outcome, [("double", 2.0 * x[0])].into_iter().chain(late))
}

#[track_caller]
fn assert_replays(found: &Found<Vec<f64>>) {
    assert!(found.evaluations().any(|e| e.output("late").is_some()));
    for e in found.evaluations() {
        let x = e.individual()[0];
        assert_eq!((e.output("double"), e.output("other")), (Some(2.0 * x), None));
        assert!(x > 0.8 || e.value() == x + Stream::new(e.seed().unwrap()).normal());
    }
}

#[test]
fn they_are_kept_in_every_kind_of_run_and_with_failures() -> mies::Result<()> {
    let (file, model) = (Scratch::new(), |x: &Vec<f64>, trial| simulate(x, trial));
    let named =
        |evals| cube(1, evals).seed(5).objective_names(["misfit"]).constraint_names(["low"]);
    named(30).checkpoint(file.path()).minimize_with(model)?;
    let resumed = cube(1, 60).seed(5).checkpoint(file.path()).minimize_with(model)?;
    let stored = Found::from_checkpoint(&unit_cube(1), file.path())?;
    assert!(stored.n_failures() > 0 && stored.reason() == Some(StopReason::Evals));
    for found in [&resumed, &stored, &named(3_000).constant_memory().minimize_with(model)?] {
        assert_replays(found);
        assert_eq!([found.objective_names(), found.constraint_names()], [["misfit"], ["low"]]);
    }
    #[cfg(feature = "parallel")]
    assert_replays(&named(60).par_minimize_with(model)?);

    // An imported evaluation keeps its own seed, in a run that has another.
    let (runs, next) = (stored.evaluations().map(|e| (e.individual().clone(), e)), Scratch::new());
    cube(1, 9).seed(6).evaluated(runs).checkpoint(next.path()).minimize_with(model)?;
    assert_replays(&Found::from_checkpoint(&unit_cube(1), next.path())?);
    Ok(())
}

#[test]
fn the_later_of_one_name_counts_and_bare_imports_have_no_seed() -> mies::Result<()> {
    let inner = with_outputs(1.0, [("a", 1), ("b", 2), ("c", 3)]);
    let outcome = with_outputs(inner, [("a".to_string(), 4.0), ("c".into(), f64::NAN)]);
    let found = Found::from_runs(&unit_cube(1), [Min], [(vec![0.5], outcome)])?;
    let best = found.best().unwrap();
    assert_eq!((Vec::from_iter(best.outputs()), best.seed()), (vec![("a", 4.0), ("b", 2.0)], None));
    Ok(())
}

#[test]
fn names_without_end_are_refused_and_the_checkpoint_keeps_the_rest() -> mies::Result<()> {
    let file = Scratch::new();
    let numbered = |_: &_, trial: TrialInfo| {
        with_outputs(0.0, (0..256).map(|k| (format!("{} {k}", trial.id()), k)))
    };
    refused(cube(1, 9).checkpoint(file.path()).minimize_with(numbered), &["`4 0`", "1024"]);
    assert_eq!(Found::from_checkpoint(&unit_cube(1), file.path())?.n_evals(), 4);
    Ok(())
}

#[test]
fn names_must_suit_the_results() -> mies::Result<()> {
    let never = |_: &Vec<f64>| -> [f64; 2] { unreachable!() };
    let cases: [(&[&str], &str); 4] = [
        (&["a"], "2 objectives"),
        (&["a", "a"], "another"),
        (&["a", " "], "empty"),
        (&["a", "x[0]"], "component"),
    ];
    for (names, word) in cases {
        refused(cube(1, 9).objective_names(names).minimize(never), &[word]);
    }
    refused(
        cube(1, 9).constraint_names(["g"]).minimize(never),
        &["`constraint_names`", "0 constraints"],
    );
    refused(cube(1, 9).objective_names(["a"]).minimize(|_| vec![0.0; 2]), &["2 objectives"]);

    let file = Scratch::new();
    let named =
        |names| cube(1, 9).objective_names(names).checkpoint(file.path()).minimize(|_| [0.0; 2]);
    named(["cost", "rsk"])?;
    named(["cost", "risk"])?;
    refused(named(["risk", "cost"]), &["keep the order"]);
    assert_eq!(
        Found::from_checkpoint(&unit_cube(1), file.path())?.objective_names(),
        ["cost", "risk"]
    );
    Ok(())
}

#[test]
#[cfg(feature = "csv")]
fn the_table_has_them_and_the_means_of_a_noisy_run() -> mies::Result<()> {
    let model =
        |x: &Vec<f64>, trial| with_outputs(simulate(x, trial), [("=seed", 0.5), ("seed", 7.0)]);
    let found = cube(1, 200).noisy().objective_names(["misfit"]).minimize_with(model)?;
    let rows = crate::table(&found);
    for (row, e) in rows.iter().zip(found.evaluations()) {
        assert_eq!([&row["id"], &row["seed"]].map(|it| it.parse().ok()), [Some(e.id()), e.seed()]);
        assert_eq!(
            ["double", "late"].map(|it| row[it].parse().ok()),
            ["double", "late"].map(|it| e.output(it))
        );
        assert_eq!([&row["'=seed"], &row["seed_"]], ["0.5", "7.0"]);
    }
    let best = found.best().unwrap();
    let row = rows.iter().find(|row| row["on_front"] == "TRUE").unwrap();
    let stated = ["n_samples", "misfit_mean", "misfit_se"].map(|name| row[name].parse().ok());
    assert_eq!(stated, [Some(best.n_samples() as f64), Some(best.value()), best.standard_error()]);
    Ok(())
}
