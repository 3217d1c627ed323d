//! The calls of a primed mutator or recombinator.

use alloc::{borrow::ToOwned, vec::Vec};
use core::slice;

use crate::{
    Family, Primed, RandomSource, Result, Run, bail,
    error::reserve,
    vary::{Dense, Groups, OneGroup, Rows, gather_children},
};

impl<Op: Run<G>, G> Primed<Op, G> {
    /// Varies consecutive groups of [`n_indivs_in`](Self::n_indivs_in) in place, and gives the
    /// children, which are at the front. The rest holds the spent parents. It allocates nothing,
    /// and trusts that the values are inside the space.
    ///
    /// # Errors
    /// A population that is no whole number of groups, or a `Vec` field of the wrong length.
    /// Nothing is changed then.
    pub fn apply<'p>(
        &mut self,
        population: &'p mut [G],
        rng: &mut impl RandomSource,
    ) -> Result<&'p mut [G]> {
        self.require_groups(population.len())?;
        self.space.check_lengths(population)?;
        let n_children = self.vary_all(population, rng);
        Ok(&mut population[..n_children])
    }

    /// Gives the children of consecutive groups of parents.
    ///
    /// # Errors
    /// As for [`apply`](Self::apply), and a value outside the space.
    pub fn operate(&mut self, parents: &[G], rng: &mut impl RandomSource) -> Result<Vec<G>>
    where
        G: Clone,
    {
        let mut children = Vec::new();
        self.operate_into(parents, &mut children, rng)?;
        Ok(children)
    }

    /// Like [`operate`](Self::operate), replacing the contents of `children`.
    ///
    /// # Errors
    /// As for `operate`; `children` is left as it was.
    pub fn operate_into(
        &mut self,
        parents: &[G],
        children: &mut Vec<G>,
        rng: &mut impl RandomSource,
    ) -> Result<()>
    where
        G: Clone,
    {
        self.require_groups(parents.len())?;
        self.space.check_all(&*self, "individual", parents.iter().enumerate())?;
        reserve(children, parents.len())?;
        parents.clone_into(children);
        let n_children = self.vary_all(children, rng);
        children.truncate(n_children);
        Ok(())
    }

    /// Gives the first child of one group of borrowed parents, whose values it trusts.
    ///
    /// # Errors
    /// Not [`n_indivs_in`](Self::n_indivs_in) parents, or a `Vec` field of the wrong length.
    #[inline]
    pub fn child(&mut self, parents: &[&G], rng: &mut impl RandomSource) -> Result<G>
    where
        G: Clone,
    {
        self.require(Family::Recombinator)?;
        let n_in = self.n_indivs_in();
        if parents.len() != n_in {
            bail!(Input, "`{self}` takes {n_in} parents, but got {}", parents.len());
        }
        for &parent in parents {
            self.space.check_lengths(slice::from_ref(parent))?;
        }
        // The usual groups live on the stack. Only the arm for this arity is compiled.
        Ok(match const { Op::NODE.arity().0 } {
            1 => self.first_child::<1>(parents, rng),
            2 => self.first_child::<2>(parents, rng),
            3 => self.first_child::<3>(parents, rng),
            4 => self.first_child::<4>(parents, rng),
            6 => self.first_child::<6>(parents, rng),
            _ => {
                let mut group: Vec<G> = parents.iter().map(|&parent| parent.clone()).collect();
                self.vary_chunk(&mut group, OneGroup(0), rng);
                group.swap_remove(0)
            }
        })
    }

    /// Mutates one individual in place, trusting its values.
    ///
    /// # Errors
    /// An operator that takes several parents, or a `Vec` field of the wrong length.
    #[inline]
    pub fn mutate(&mut self, individual: &mut G, rng: &mut impl RandomSource) -> Result<()> {
        let group = slice::from_mut(individual);
        self.require_groups(1)?;
        self.space.check_lengths(group)?;
        self.vary_chunk(group, OneGroup(0), rng);
        Ok(())
    }

    /// Varies whole groups of individuals of the right lengths, and gives the number of children.
    pub(super) fn vary_all(&mut self, population: &mut [G], rng: &mut impl RandomSource) -> usize {
        let (n_in, n_out) = const { Op::NODE.arity() };
        for chunk in population.chunks_mut(self.chunk_len) {
            let rows = Dense { first: 0, stride: n_in, n_groups: chunk.len() / n_in };
            self.vary_chunk(chunk, rows, rng);
        }
        gather_children(population, n_in, n_out);
        population.len() / n_in * n_out
    }

    #[inline(always)]
    fn first_child<const N: usize>(&mut self, parents: &[&G], rng: &mut impl RandomSource) -> G
    where
        G: Clone,
    {
        let mut group: [G; N] = core::array::from_fn(|i| parents[i].clone());
        self.vary_chunk(&mut group, OneGroup(0), rng);
        group.into_iter().next().expect("a group is not empty")
    }

    #[inline(always)]
    fn vary_chunk(&mut self, chunk: &mut [G], rows: impl Rows, rng: &mut impl RandomSource) {
        self.op.observe(chunk);
        let (space, scratch) = (&self.space, &mut self.scratch);
        let groups = Groups { chunk, rows, space, layout: space.layout(), scratch };
        self.op.vary::<false>(groups, rng);
    }

    #[inline(always)]
    fn require_groups(&self, len: usize) -> Result<()> {
        self.require(Family::Recombinator)?;
        let n_in = self.n_indivs_in();
        if !len.is_multiple_of(n_in) {
            bail!(Input, "`{self}` takes groups of {n_in} individuals, but got {len}");
        }
        Ok(())
    }
}
