//! Means and their standard errors.

use std::collections::BTreeSet;

use mies::prelude::*;

use crate::common::{assert_close, refused};
use crate::{cube, noise};

fn mean_and_error(values: &[f64]) -> [f64; 2] {
    let n = values.len() as f64;
    let mean = values.iter().sum::<f64>() / n;
    [mean, (values.iter().map(|y| (y - mean).powi(2)).sum::<f64>() / (n - 1.0) / n).sqrt()]
}

#[test]
fn a_mean_has_the_standard_error_and_the_mean_outputs_of_its_draws() -> mies::Result<()> {
    let model = |x: &Vec<f64>, trial| {
        with_outputs([x[0] + noise(trial), 3.0 * noise(trial) - x[0]], [("noise", noise(trial))])
    };
    let found = cube(1, 600).noisy().minimize_with(model)?;
    assert!(found.front().any(|member| member.n_samples() > 2));
    for member in found.front().filter(|member| member.n_samples() > 1) {
        let draws =
            Vec::from_iter(found.evaluations().filter(|e| e.individual() == member.individual()));
        let errors = member.standard_errors().unwrap();
        for (j, &error) in errors.iter().enumerate() {
            let values = Vec::from_iter(draws.iter().map(|draw| draw.values()[j]));
            assert_close(&[member.values()[j], error], &mean_and_error(&values), j);
        }
        let noise = member.value() - member.individual()[0];
        assert_close(&[member.output("noise").unwrap()], &[noise], "output");
        assert_eq!((member.seed(), draws[0].standard_error()), (None, None));
    }
    Ok(())
}

#[test]
fn the_estimate_is_of_trials_with_seeds_that_no_length_of_the_run_has() -> mies::Result<()> {
    let mut found =
        cube(1, 50).seed(4).minimize_with(|x, trial| constrained(x[0] + noise(trial), -1.0))?;
    let (best, mut seeds, mut values) =
        (found.best().unwrap().individual().clone(), BTreeSet::new(), Vec::new());
    let estimate = found.confirm(12, |x, trial| {
        assert!(*x == best && seeds.insert(trial.seed()));
        values.extend((seeds.len() > 2).then(|| noise(trial)));
        with_outputs(constrained(values.last().copied().unwrap_or(f64::NAN), 0.5), [("one", 1)])
    })?;
    assert_close(
        &[estimate.mean(), estimate.standard_error()],
        &mean_and_error(&values),
        "estimate",
    );
    assert_eq!((estimate.n_samples(), estimate.n_failures(), found.n_evals()), (10, 2, 50));
    assert_close(
        &[estimate.constraints()[0], estimate.output("one").unwrap()],
        &[0.5, 1.0],
        "others",
    );
    let warnings = found.warnings().join("\n");
    assert!(
        warnings.contains("2 of 12") && warnings.contains("breaks `constraint 1`"),
        "{warnings}"
    );

    let longer = cube(1, 500).seed(4).minimize(|x| x[0])?;
    assert!(longer.evaluations().all(|e| !seeds.contains(&e.seed().unwrap())));
    Ok(())
}

#[test]
fn the_estimate_is_fair_where_the_best_is_too_good() -> mies::Result<()> {
    let (mut luck, mut fresh) = (0.0, 0.0);
    for seed in 0..50 {
        let optimizer = cube(1, 100).strategy(Strategy::Genetic).seed(seed).noisy();
        let mut found = optimizer.minimize_with(|_, trial| noise(trial))?;
        luck += found.best().unwrap().value() / 50.0;
        fresh += found.confirm(8, |_, trial| noise(trial))?.mean() / 50.0;
    }
    // Three standard errors of 400 draws.
    assert!(luck < -0.15 && fresh.abs() < 0.15, "{luck} {fresh}");
    Ok(())
}

#[test]
fn what_gives_no_estimate_is_refused() -> mies::Result<()> {
    let mut found = cube(1, 9).minimize(|x| x[0])?;
    refused(found.confirm(1, |_, _| 0.0), &["2 evaluations"]);
    refused(found.confirm(5, |_, _| [0.0; 2]), &["from 1 to 2"]);
    refused(found.confirm(5, |_, _| Err::<f64, _>("diverged")), &["5 of 5", "diverged"]);
    refused(cube(1, 9).minimize(|_| constrained(0, 1))?.confirm(5, |_, _| 0.0), &["feasible"]);
    Ok(())
}
