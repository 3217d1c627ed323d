//! The calls of a primed scalor.

use alloc::vec::Vec;

use super::Request;
use crate::{
    Family, Fitness, Primed, RandomSource, Result, Run, bail, check::marks::Takes,
    fitness::borrowed,
};

impl<Op: Run<G>, G> Primed<Op, G> {
    /// Gives each individual's score, which is finite. Higher is better.
    ///
    /// # Errors
    /// An empty population; not one fitness per individual; a NaN; rows of unequal length, or
    /// several objectives for a scalor of one.
    pub fn scale<F: Fitness>(
        &mut self,
        population: &[G],
        fitness: &[F],
        rng: &mut impl RandomSource,
    ) -> Result<Vec<f64>>
    where
        Op: Takes<F>,
    {
        let mut scores = Vec::new();
        self.scale_into(population, fitness, &mut scores, rng)?;
        Ok(scores)
    }

    /// Like [`scale`](Self::scale), replacing the contents of `scores`.
    ///
    /// # Errors
    /// As for `scale`; `scores` is left as it was.
    pub fn scale_into<F: Fitness>(
        &mut self,
        population: &[G],
        fitness: &[F],
        scores: &mut Vec<f64>,
        rng: &mut impl RandomSource,
    ) -> Result<()>
    where
        Op: Takes<F>,
    {
        self.require(Family::Scalor)?;
        self.with_pool(population, borrowed(fitness), |this, pool| {
            if pool.is_empty() {
                bail!(Input, "`{this}` got an empty population");
            }
            pool.check_objectives(this.op.node())?;
            this.op.answer(Request::Scale { pool, out: &mut this.buffers.scores }, rng)?;
            scores.clone_from(&this.buffers.scores);
            Ok(())
        })
    }
}
