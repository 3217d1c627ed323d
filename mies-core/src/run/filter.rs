//! The calls of a primed filtor.

use alloc::vec::Vec;

use super::Request;
use crate::{
    Family, Fitness, Pool, Primed, RandomSource, Result, Run, bail, check::marks::Takes,
    error::reserve, fitness::borrowed,
};

impl<Op: Run<G>, G> Primed<Op, G> {
    /// How many candidates a filtor needs to pick `n`, or a chain breeds to give `n`: at least `n`.
    pub fn needed_input(&self, n: usize) -> usize {
        self.op.needed_input(n)
    }

    /// Gives the indices of `n_filter` distinct candidates that look worth an evaluation, given the
    /// `known` individuals and their fitness. Give a failed evaluation the fitness −∞.
    ///
    /// Candidates beyond [`needed_input`](Self::needed_input) are ignored. While no fitness is
    /// finite, a filtor with a surrogate passes the first candidates.
    ///
    /// # Errors
    /// Too few candidates; an individual outside the space; not one fitness per known individual; a
    /// NaN; several objectives for a scalor of one; a surrogate that fails, or predicts NaN.
    pub fn filter<F: Fitness>(
        &mut self,
        candidates: &[G],
        known: &[G],
        fitness: &[F],
        n_filter: usize,
        rng: &mut impl RandomSource,
    ) -> Result<Vec<usize>>
    where
        Op: Takes<F>,
    {
        let mut picks = Vec::new();
        self.filter_into(candidates, known, fitness, n_filter, &mut picks, rng)?;
        Ok(picks)
    }

    /// Like [`filter`](Self::filter), replacing the contents of `picks`. Once warm, only the
    /// surrogate allocates.
    ///
    /// # Errors
    /// As for `filter`; `picks` is left as it was.
    pub fn filter_into<F: Fitness>(
        &mut self,
        candidates: &[G],
        known: &[G],
        fitness: &[F],
        n_filter: usize,
        picks: &mut Vec<usize>,
        rng: &mut impl RandomSource,
    ) -> Result<()>
    where
        Op: Takes<F>,
    {
        self.require(Family::Filtor)?;
        self.with_pool(known, borrowed(fitness), |this, known| {
            known.check_values(&*this)?;
            let candidates = this.enough(candidates, n_filter)?;
            this.space.check_all(&*this, "candidate", candidates.iter().enumerate())?;
            let kept = this.filter_in(candidates, known, n_filter, rng)?;
            reserve(picks, n_filter)?;
            picks.clear();
            picks.extend_from_slice(kept);
            Ok(())
        })
    }

    /// Like `filter`, on individuals that are known to be inside the space. It runs the last stage
    /// of a chain that ends with a filtor.
    #[doc(hidden)]
    pub fn filter_in(
        &mut self,
        candidates: &[G],
        known: Pool<G>,
        n: usize,
        rng: &mut impl RandomSource,
    ) -> Result<&mut [usize]> {
        let candidates = self.enough(candidates, n)?;
        known.check_objectives(self.op.node())?;
        let picks = &mut self.buffers.passed;
        picks.clear();
        if n > 0 {
            self.op.answer(Request::Filter { candidates, known, n, out: picks }, rng)?;
        }
        Ok(picks)
    }

    /// Exactly the candidates that `n` picks need, which is what a [`Request`] holds.
    fn enough<'c>(&self, candidates: &'c [G], n: usize) -> Result<&'c [G]> {
        let (len, needed) = (candidates.len(), self.needed_input(n));
        if len < needed {
            bail!(Input, "`{self}` needs {needed} candidates to pick {n}, but got {len}");
        }
        Ok(&candidates[..needed])
    }
}
