//! The calls of a primed chain that starts with a selector.

use alloc::vec::Vec;

use super::buffers::Buffers;
use crate::{
    Family, Fitness, Pool, Primed, RandomSource, Result, Run, bail, check::marks::Takes,
    error::reserve, fitness::borrowed, stage::fact,
};

impl<Op: Run<G>, G: Clone> Primed<Op, G> {
    /// Gives exactly `lambda` children: selects parents in groups of
    /// [`n_indivs_in`](Self::n_indivs_in), and runs the rest of the chain on each group. With a
    /// filtor at the end, it breeds [`needed_input`](Self::needed_input) candidates and keeps the
    /// filtor's picks, in their order of birth; the population is what the filtor knows.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// let line = Space::reals(&[0.0], &[9.0])?;
    /// let mut breed = pipeline!(tournament(k = 2) >> sbx >> gauss(sdev = 0.01)).prime(&line)?;
    /// let parents = [vec![1.0], vec![4.0], vec![6.0]];
    /// let children = breed.breed(&parents, &[1.0, 4.0, 6.0], 5, &mut Stream::new(1))?;
    /// assert_eq!(children.len(), 5);
    /// # Ok::<(), mies::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`select`](Self::select), and an individual outside the space.
    pub fn breed<F: Fitness>(
        &mut self,
        population: &[G],
        fitness: &[F],
        lambda: usize,
        rng: &mut impl RandomSource,
    ) -> Result<Vec<G>>
    where
        Op: Takes<F>,
    {
        let mut children = Vec::new();
        self.breed_into(population, fitness, lambda, &mut children, rng)?;
        Ok(children)
    }

    /// Like [`breed`](Self::breed), replacing the contents of `children`.
    ///
    /// # Errors
    /// As for `breed`; `children` is left as it was, or empty if an operator of your own gave a `Vec`
    /// a wrong length.
    pub fn breed_into<F: Fitness>(
        &mut self,
        population: &[G],
        fitness: &[F],
        lambda: usize,
        children: &mut Vec<G>,
        rng: &mut impl RandomSource,
    ) -> Result<()>
    where
        Op: Takes<F>,
    {
        self.with_pool(population, borrowed(fitness), |this, pool| {
            pool.check_values(&*this)?;
            if const { Op::NODE.is_open() || Op::NODE.ends_with_filtor() }
                && this.ends_with_filtor()
            {
                return this.breed_filtered(pool, lambda, children, rng);
            }
            this.breed_in(pool, lambda, children, rng)
        })
    }

    /// Like [`breed_into`](Self::breed_into), with the same children, and replacing the contents of
    /// `parents` by each child's [`n_indivs_in`](Self::n_indivs_in) indices in the population.
    ///
    /// They are the whole group that the child was born of, in the order of their selection,
    /// whatever each handed down. So siblings have the same parents.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// let line = Space::reals(&[0.0], &[9.0])?;
    /// let mut breed = pipeline!(best(shuffle_selection = false) >> sbx).prime(&line)?;
    /// let (herd, mut energy) = ([vec![1.0], vec![4.0], vec![6.0]], [5, 9, 7]);
    /// let (mut children, mut parents, rng) = (Vec::new(), Vec::new(), &mut Stream::new(1));
    /// breed.breed_with_parents(&herd, &energy, 3, &mut children, &mut parents, rng)?;
    /// assert!(parents.chunks(breed.n_indivs_in()).eq([[1, 2], [1, 2], [0, 1]]));
    /// parents.iter().for_each(|&parent| energy[parent] -= 1);
    /// # Ok::<(), mies::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`breed`](Self::breed); `children` and `parents` are left as they were.
    pub fn breed_with_parents<F: Fitness>(
        &mut self,
        population: &[G],
        fitness: &[F],
        lambda: usize,
        children: &mut Vec<G>,
        parents: &mut Vec<usize>,
        rng: &mut impl RandomSource,
    ) -> Result<()>
    where
        Op: Takes<F>,
    {
        let (n_in, n_out) = fact!(Op, self.op, arity());
        reserve(parents, lambda.saturating_mul(n_in))?;
        self.breed_into(population, fitness, lambda, children, rng)?;
        let Buffers { picks, passed, .. } = &self.buffers;
        let is_filtered = self.ends_with_filtor();
        parents.clear();
        parents.extend((0..lambda).flat_map(|child| {
            let birth = if is_filtered { passed[child] } else { child };
            &picks[birth / n_out * n_in..][..n_in]
        }));
        Ok(())
    }

    fn ends_with_filtor(&self) -> bool {
        fact!(Op, self.op, ends_with_filtor())
    }

    /// The candidates grow behind the caller's children, which a filtor that fails must leave as they were.
    fn breed_filtered(
        &mut self,
        pool: Pool<G>,
        lambda: usize,
        children: &mut Vec<G>,
        rng: &mut impl RandomSource,
    ) -> Result<()> {
        let start = children.len();
        self.breed_from(start, pool, self.needed_input(lambda), children, rng)?;
        let picks = self.filter_in(&children[start..], pool, lambda, rng);
        let picks = picks.inspect_err(|_| children.truncate(start))?;
        picks.sort_unstable();
        for (place, &pick) in picks.iter().enumerate() {
            children.swap(place, start + pick);
        }
        children.truncate(lambda);
        Ok(())
    }

    /// Like `breed_into`, from a pool whose individuals are known to be inside the space. It does
    /// not run a filtor.
    #[doc(hidden)]
    pub fn breed_in(
        &mut self,
        pool: Pool<G>,
        lambda: usize,
        children: &mut Vec<G>,
        rng: &mut impl RandomSource,
    ) -> Result<()> {
        self.breed_from(0, pool, lambda, children, rng)
    }

    /// Replaces the children from `start` on by `lambda` new ones.
    fn breed_from(
        &mut self,
        start: usize,
        pool: Pool<G>,
        lambda: usize,
        children: &mut Vec<G>,
        rng: &mut impl RandomSource,
    ) -> Result<()> {
        self.require(Family::Breeder)?;
        let (n_in, n_out) = fact!(Op, self.op, arity());
        let Some(n_parents) = lambda.div_ceil(n_out).checked_mul(n_in) else {
            bail!(Limit, "cannot allocate the parents of {lambda} children");
        };
        self.pick(pool, n_parents, n_in, rng)?;
        reserve(children, start + n_parents)?;
        children.truncate(start + n_parents);
        let (reused, added) = self.buffers.picks.split_at(children.len() - start);
        for (child, &pick) in children[start..].iter_mut().zip(reused) {
            child.clone_from(pool.individual(pick));
        }
        children.extend(added.iter().map(|&pick| pool.individual(pick).clone()));
        self.vary_all(&mut children[start..], rng).inspect_err(|_| children.truncate(start))?;
        children.truncate(start + lambda);
        self.space.reset(&mut children[start..]);
        Ok(())
    }
}
