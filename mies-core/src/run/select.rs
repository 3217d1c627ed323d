//! The calls of a primed selector.

use alloc::vec::Vec;

use super::Request;
use crate::{
    Family, Fitness, Pool, Primed, RandomSource, Result, Run, bail, check::marks::Takes,
    error::reserve, fitness::borrowed,
};

impl<Op: Run<G>, G> Primed<Op, G> {
    /// Gives the indices of `n_select` individuals, which may repeat. Each `group_size` consecutive
    /// ones will be used together: a recombinator's parents, or all the survivors.
    ///
    /// # Errors
    /// Picks from an empty population; a `group_size` of 0; not one fitness per individual; a NaN;
    /// rows of unequal length, or several objectives for a scalor of one.
    pub fn select<F: Fitness>(
        &mut self,
        population: &[G],
        fitness: &[F],
        n_select: usize,
        group_size: usize,
        rng: &mut impl RandomSource,
    ) -> Result<Vec<usize>>
    where
        Op: Takes<F>,
    {
        let mut picks = Vec::new();
        self.select_into(population, fitness, n_select, group_size, &mut picks, rng)?;
        Ok(picks)
    }

    /// Like [`select`](Self::select), replacing the contents of `picks`.
    ///
    /// # Errors
    /// As for `select`; `picks` is left as it was.
    pub fn select_into<F: Fitness>(
        &mut self,
        population: &[G],
        fitness: &[F],
        n_select: usize,
        group_size: usize,
        picks: &mut Vec<usize>,
        rng: &mut impl RandomSource,
    ) -> Result<()>
    where
        Op: Takes<F>,
    {
        self.with_pool(population, borrowed(fitness), |this, pool| {
            this.select_in(pool, n_select, group_size, picks, rng)
        })
    }

    /// Like [`select`](Self::select), for items that know their fitness, such as a simulation's agents.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// let mut best = pipeline!(best).prime(&Space::opaque())?;
    /// let foxes = [("Ash", 3.0), ("Fern", 8.5)];
    /// assert_eq!(best.select_by(&foxes, |fox| fox.1, 1, 1, &mut Stream::new(1))?, [1]);
    /// # Ok::<(), mies::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for `select`.
    pub fn select_by<'a, F: Fitness>(
        &mut self,
        items: &'a [G],
        fitness: impl FnMut(&'a G) -> F,
        n_select: usize,
        group_size: usize,
        rng: &mut impl RandomSource,
    ) -> Result<Vec<usize>>
    where
        Op: Takes<F>,
    {
        let mut picks = Vec::new();
        self.select_by_into(items, fitness, n_select, group_size, &mut picks, rng)?;
        Ok(picks)
    }

    /// Like [`select_by`](Self::select_by), replacing the contents of `picks`.
    ///
    /// # Errors
    /// As for [`select`](Self::select); `picks` is left as it was.
    pub fn select_by_into<'a, F: Fitness>(
        &mut self,
        items: &'a [G],
        fitness: impl FnMut(&'a G) -> F,
        n_select: usize,
        group_size: usize,
        picks: &mut Vec<usize>,
        rng: &mut impl RandomSource,
    ) -> Result<()>
    where
        Op: Takes<F>,
    {
        self.with_pool(items, items.iter().map(fitness), |this, pool| {
            this.select_in(pool, n_select, group_size, picks, rng)
        })
    }

    /// Like `select_into`, giving places in a pool.
    #[doc(hidden)]
    pub fn select_in(
        &mut self,
        pool: Pool<G>,
        n_select: usize,
        group_size: usize,
        picks: &mut Vec<usize>,
        rng: &mut impl RandomSource,
    ) -> Result<()> {
        self.require(Family::Selector)?;
        self.pick(pool, n_select, group_size, rng)?;
        reserve(picks, n_select)?;
        picks.clone_from(&self.buffers.picks);
        Ok(())
    }

    /// Runs the selector, and leaves its picks in the buffer.
    pub(super) fn pick(
        &mut self,
        pool: Pool<G>,
        n: usize,
        group_size: usize,
        rng: &mut impl RandomSource,
    ) -> Result<()> {
        if group_size == 0 {
            bail!(Input, "`{self}` needs a `group_size` from 1 up, not 0");
        } else if n > 0 && pool.is_empty() {
            bail!(Input, "`{self}` cannot pick {n} from an empty population");
        }
        pool.check_objectives(self.op.node())?;
        let picks = &mut self.buffers.picks;
        picks.clear();
        reserve(picks, n)?;
        if n > 0 {
            self.op.answer(Request::Select { pool, n, group_size, out: picks }, rng)?;
        }
        Ok(())
    }
}
