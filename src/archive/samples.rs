//! Several evaluations of one individual, taken together.

use super::Id;

/// The successful draws of one individual.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Samples {
    pub len: usize,
    /// Of the objectives, and then the constraints.
    pub means: Vec<f64>,
    /// The sum of the squared deviations of each of those. Release 0.1 stored only the first.
    pub squares: Vec<f64>,
    /// Each output's name, how many of the draws had it, and its mean.
    pub outputs: Vec<(String, usize, f64)>,
}

fn add_to_mean(mean: &mut f64, x: f64, n: usize) {
    if mean.is_finite() {
        *mean += x / n as f64 - *mean / n as f64;
    }
}

impl Samples {
    pub fn add<'o>(&mut self, numbers: &[f64], outputs: impl Iterator<Item = (&'o str, f64)>) {
        self.len += 1;
        if self.len == 1 {
            (self.means, self.squares) = (numbers.to_vec(), vec![0.0; numbers.len()]);
        } else {
            let n = self.len as f64;
            for ((squares, mean), x) in self.squares.iter_mut().zip(&self.means).zip(numbers) {
                let deviation = x - mean;
                if deviation.is_finite() {
                    *squares += deviation * deviation * (n - 1.0) / n;
                }
            }
            self.means
                .iter_mut()
                .zip(numbers)
                .for_each(|(mean, &x)| add_to_mean(mean, x, self.len));
        }
        for (name, x) in outputs {
            match self.outputs.iter_mut().find(|output| output.0 == name) {
                Some((_, n, mean)) => {
                    *n += 1;
                    add_to_mean(mean, x, *n);
                }
                None => self.outputs.push((name.into(), 1, x)),
            }
        }
    }

    /// That of the first objective.
    pub(super) fn variance(&self) -> f64 {
        self.squares[0] / (self.len - 1) as f64
    }

    /// That of one of the means, if there are two draws or more.
    pub fn standard_error(&self, index: usize) -> Option<f64> {
        let (squares, n) = (self.squares.get(index).filter(|_| self.len > 1)?, self.len as f64);
        Some(if self.means[index].is_finite() {
            (squares / (n - 1.0) / n).sqrt()
        } else {
            f64::INFINITY
        })
    }

    pub fn output(&self, name: &str) -> Option<f64> {
        self.outputs.iter().find(|output| output.0 == name).map(|output| output.2)
    }
}

/// What fresh evaluations say of the best individual; see [`Found::confirm`](crate::Found::confirm).
#[derive(Clone, Debug, PartialEq)]
pub struct Estimate {
    /// That of the best.
    pub(crate) id: Id,
    pub(crate) n_objectives: usize,
    pub(crate) samples: Samples,
    pub(crate) n_failures: usize,
}

impl Estimate {
    /// The mean of the first objective.
    pub fn mean(&self) -> f64 {
        self.samples.means[0]
    }

    /// Its standard error. The true mean is within two of them about 19 times in 20, if there are
    /// some thirty evaluations and their values are not too skewed.
    pub fn standard_error(&self) -> f64 {
        self.standard_errors()[0]
    }

    /// The mean of each objective.
    pub fn means(&self) -> &[f64] {
        &self.samples.means[..self.n_objectives]
    }

    /// The standard error of each of those.
    pub fn standard_errors(&self) -> Vec<f64> {
        (0..self.n_objectives).map(|j| self.samples.standard_error(j).unwrap_or(f64::NAN)).collect()
    }

    /// The mean of each constraint.
    pub fn constraints(&self) -> &[f64] {
        &self.samples.means[self.n_objectives..]
    }

    /// The mean of an output, over the evaluations that gave it.
    pub fn output(&self, name: &str) -> Option<f64> {
        self.samples.output(name)
    }

    /// The number of evaluations that succeeded, and that the means are of.
    pub fn n_samples(&self) -> usize {
        self.samples.len
    }

    /// The number of those that failed.
    pub fn n_failures(&self) -> usize {
        self.n_failures
    }
}

/// The first objective, as in `15.02 ± 0.31`.
impl std::fmt::Display for Estimate {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&crate::readable::with_error(self.mean(), self.standard_error()))
    }
}
