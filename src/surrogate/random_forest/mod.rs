//! Random forest regression.

mod tree;

use mies_core::{__private::reserve, bail};

use super::training::{Training, Unit, ignorance};
use super::{Prediction, Surrogate};
use crate::{RandomSource, Result, Space, Stream};
use tree::Tree;

/// A random forest: the better model for an objective with jumps, many levels or many failures.
///
/// Each tree grows in full on a bootstrap sample (Breiman 2001). It splits levels into the best two
/// sets, and can set inactive components apart. The variance is that between the trees plus that
/// within their leaves (Hutter et al. 2014).
///
/// A fit costs about O(d m log² m) a tree, for m ≤ [`max_points`](Self::max_points) points of d
/// components. Before the first fit the standard error is infinite.
///
/// ```
/// use mies::prelude::*;
/// use mies::surrogate::RandomForest;
///
/// let space = Space::reals(&[0.0], &[20.0])?;
/// let known: Vec<Vec<f64>> = (0..=20).map(|i| vec![f64::from(i)]).collect();
/// let values: Vec<f64> = known.iter().map(|x| if x[0] > 10.0 { 5.0 } else { 1.0 }).collect();
///
/// let mut model = RandomForest::new();
/// model.fit(&space, &known, &values)?;
/// assert!((model.predict(&space, &vec![17.5]).mean() - 5.0).abs() < 0.1);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RandomForest {
    n_trees: usize,
    max_points: usize,
    seed: u64,
    fitted: Option<(Vec<Tree>, Unit)>,
}

impl RandomForest {
    /// A forest of 50 trees that learns from at most 500 points.
    pub fn new() -> Self {
        Self { n_trees: 50, max_points: 500, seed: 0, fitted: None }
    }

    /// Grows this many trees.
    #[must_use]
    pub fn n_trees(self, n_trees: usize) -> Self {
        Self { n_trees, ..self }
    }

    /// Learns from at most this many points: half of them the best, the others spread evenly over
    /// the remaining ranks.
    #[must_use]
    pub fn max_points(self, max_points: usize) -> Self {
        Self { max_points, ..self }
    }

    /// Seeds the forest's draws. The same seed and data give the same forest.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    fn grow(&self, training: &Training, n_known: usize) -> Result<Vec<Tree>> {
        if self.n_trees == 0 {
            bail!(Parameter, "a random forest's `n_trees` is 0; it must be at least 1");
        }
        let mut trees = Vec::new();
        reserve(&mut trees, self.n_trees)?;
        let mut rng = Stream::keyed(self.seed, &[n_known as u64]);
        let n = training.rows.len();
        for _ in 0..self.n_trees {
            let sample = (0..n).map(|_| rng.below(n)).collect();
            trees.push(Tree::grow(training, sample, &mut rng));
        }
        Ok(trees)
    }
}

impl Default for RandomForest {
    fn default() -> Self {
        Self::new()
    }
}

impl<G> Surrogate<G> for RandomForest {
    fn fit(&mut self, space: &Space<G>, known: &[G], values: &[f64]) -> Result<()> {
        let training = Training::new(space, known, values, self.max_points)?;
        self.fitted = Some((self.grow(&training, known.len())?, training.unit));
        Ok(())
    }

    fn predict(&self, space: &Space<G>, individual: &G) -> Prediction {
        let Some((trees, unit)) = &self.fitted else { return ignorance() };
        let features = space.features(individual);
        // Welford's update: near an optimum the trees differ by little against their mean.
        let (mut count, mut mean, mut squares) = (0.0, 0.0, 0.0);
        for (leaf_mean, leaf_variance) in trees.iter().map(|tree| tree.predict(&features)) {
            let difference = leaf_mean - mean;
            count += 1.0;
            mean += difference / count;
            squares += difference * (leaf_mean - mean) + leaf_variance;
        }
        unit.prediction(mean, squares / count)
    }
}
