//! The value of the best, without the luck that made it the best.

use mies_core::{Result, bail};

use super::TrialInfo;
use super::outcome::{Outcome, guarded, sealed::Outcome as _};
use crate::archive::{Answer, Archive, Estimate, Found, Measured, Samples};

impl<G> Found<G> {
    /// Evaluates the [`best`](Self::best) `n` more times, and gives the mean and its standard error.
    ///
    /// The best of a noisy objective was chosen for its good values, so their mean is too good. These
    /// trials have seeds that no trial of the run can have, and the same ones at each call. They do not
    /// join the evaluations, but the report and serde keep the estimate.
    ///
    /// ```
    /// use mies::prelude::*;
    ///
    /// let simulate = |x: &Vec<f64>, trial: mies::TrialInfo| x[0].abs() + Stream::new(trial.seed()).normal();
    /// let optimizer = Optimizer::new(Space::reals(&[-9.0], &[9.0])?).noisy().stop(stop::evals(300));
    /// let mut found = optimizer.minimize_with(simulate)?;
    /// let estimate = found.confirm(100, simulate)?;
    /// assert!((estimate.standard_error() - 0.1).abs() < 0.03);
    /// # Ok::<(), mies::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no best, `n` is below 2, fewer than two evaluations succeed, or one has another
    /// number of objectives or constraints than the run.
    pub fn confirm<Y: Outcome>(
        &mut self,
        n: usize,
        mut objective: impl FnMut(&G, TrialInfo) -> Y,
    ) -> Result<Estimate> {
        let estimate = estimate(&self.archive, n, &mut |place, trial| {
            guarded(|| objective(&self.store.individuals[place], trial)).answer().owned()
        })?;
        self.archive.set_estimate(estimate.clone());
        Ok(estimate)
    }
}

/// `evaluate` gets the place of the individual.
fn estimate(
    archive: &Archive,
    n: usize,
    evaluate: &mut dyn FnMut(usize, TrialInfo) -> Answer<'static>,
) -> Result<Estimate> {
    let Some(best) = archive.best() else {
        bail!(Input, "`confirm` needs a best, but no evaluation is feasible");
    };
    if n < 2 {
        bail!(
            Parameter,
            "`confirm` is asked for {n}, but a standard error needs 2 evaluations or more"
        );
    }
    let (mut samples, mut first_error) = (Samples::default(), None);
    for k in 0..n as u64 {
        // A run counts its ids up from 0, however often it is resumed.
        let seed = TrialInfo::new(archive.seed.unwrap_or(0), u64::MAX - k).seed;
        let answer =
            evaluate(best.place(), TrialInfo { id: archive.next_id().saturating_add(k), seed });
        archive.check(&answer)?;
        match answer.measured {
            Measured::Success { values, constraints } => {
                let all = &answer.outputs;
                let counts = |(i, (name, value)): &(usize, &(String, f64))| {
                    !value.is_nan() && all[i + 1..].iter().all(|later| later.0 != *name)
                };
                let outputs =
                    all.iter().enumerate().filter(counts).map(|(_, (name, x))| (&**name, *x));
                samples.add(&[values, constraints].concat(), outputs);
            }
            Measured::Failure(message) => first_error = first_error.or(Some(message)),
        }
    }
    let n_failures = n - samples.len;
    if let Some(message) = first_error.filter(|_| samples.len < 2) {
        bail!(
            Objective,
            "{n_failures} of {n} evaluations of the best failed, the first with: {message}"
        );
    }
    Ok(Estimate { id: best.id(), n_objectives: archive.n_objectives(), samples, n_failures })
}
