//! The calls of a primed mutator or recombinator.

use alloc::{borrow::ToOwned, vec::Vec};
use core::{mem::needs_drop, slice};

use crate::{
    Family, Primed, RandomSource, Result, Run, bail,
    error::reserve,
    stage::fact,
    vary::{Dense, Groups, OneGroup, Rows, gather_children},
};

impl<Op: Run<G>, G> Primed<Op, G> {
    /// Whether a `G` can hold a `Vec`, or be converted to one.
    const MAY_MISFIT: bool = needs_drop::<G>() || Op::KNOWN.may_fork;

    /// Varies consecutive groups of [`n_indivs_in`](Self::n_indivs_in) in place, and gives the
    /// children, which are at the front. The rest holds the spent parents. It allocates only for
    /// individuals that differ in shape, and trusts that the values are inside the space.
    ///
    /// # Errors
    /// A population that is no whole number of groups, or a `Vec` field of the wrong length.
    /// Nothing is changed then, unless an operator of your own gave it that length on the way.
    pub fn apply<'p>(
        &mut self,
        population: &'p mut [G],
        rng: &mut impl RandomSource,
    ) -> Result<&'p mut [G]> {
        self.require_groups(population.len())?;
        self.space.check_lengths(population)?;
        let n_children = self.vary_all(population, rng)?;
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
    /// As for `operate`; `children` is left as it was, or empty if the fault showed on the way.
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
        let n_children = self.vary_all(children, rng).inspect_err(|_| children.clear())?;
        children.truncate(n_children);
        self.space.reset(children);
        Ok(())
    }

    /// Gives the first child of one group of borrowed parents, whose values it trusts.
    ///
    /// # Errors
    /// Not [`n_indivs_in`](Self::n_indivs_in) parents, or a `Vec` field of the wrong length.
    // Where the check folds away early, so does the `Result`, which would cost two copies of `G`.
    #[inline(always)]
    pub fn child(&mut self, parents: &[&G], rng: &mut impl RandomSource) -> Result<G>
    where
        G: Clone,
    {
        if !fact!(Op, self.op, can_be(Family::Recombinator))
            || parents.len() != fact!(Op, self.op, arity()).0
            || !parents.iter().all(|parent| self.plainly_fits(parent))
        {
            self.require_parents(parents)?;
        }
        let mut child = self.first_child(parents, rng);
        self.require_no_misfit()?;
        match Op::KNOWN.shortcuts {
            Some(shortcuts) => (shortcuts.reset)(&mut child),
            None if self.flat_layout.has_resets => return Ok(self.with_resets(child)),
            None => {}
        }
        Ok(child)
    }

    /// Mutates one individual in place, trusting its values.
    ///
    /// # Errors
    /// An operator that takes several parents, or a `Vec` field of the wrong length.
    #[inline]
    pub fn mutate(&mut self, individual: &mut G, rng: &mut impl RandomSource) -> Result<()> {
        let group = slice::from_mut(individual);
        self.require_groups(1)?;
        if !self.plainly_fits(&group[0]) {
            self.space.check_lengths(group)?;
        }
        self.vary_chunk(group, &[], OneGroup::<true>(0), rng);
        self.require_no_misfit()
    }

    /// Varies whole groups of individuals of the right lengths, and gives the number of children.
    pub(super) fn vary_all(
        &mut self,
        population: &mut [G],
        rng: &mut impl RandomSource,
    ) -> Result<usize> {
        let (n_in, n_out) = fact!(Op, self.op, arity());
        for chunk in population.chunks_mut(self.chunk_len) {
            let rows = Dense { first: 0, stride: n_in, n_groups: chunk.len() / n_in };
            self.vary_chunk(chunk, &[], rows, rng);
        }
        self.require_no_misfit()?;
        gather_children(population, n_in, n_out);
        Ok(population.len() / n_in * n_out)
    }

    /// Whether an individual is known to have the right lengths without asking the space.
    #[inline(always)]
    fn plainly_fits(&self, individual: &G) -> bool {
        !Self::MAY_MISFIT
            || matches!(Op::KNOWN.shortcuts, Some(it) if (it.fits)(self.space.layout(), individual).is_ok())
    }

    /// By value, so that a child without such fields can stay in registers.
    #[inline(never)]
    fn with_resets(&self, mut child: G) -> G {
        self.space.reset(slice::from_mut(&mut child));
        child
    }

    #[inline(always)]
    fn require_no_misfit(&mut self) -> Result<()> {
        if const { Op::NODE.is_whole() || Op::NODE.is_open() } {
            self.scratch.require_no_misfit()
        } else {
            Ok(())
        }
    }

    #[inline]
    fn first_child(&mut self, parents: &[&G], rng: &mut impl RandomSource) -> G
    where
        G: Clone,
    {
        if const { Op::NODE.is_open() } {
            return match parents.len() {
                1 => self.first_of_copies::<1>(parents, rng),
                2 => self.first_of_copies::<2>(parents, rng),
                _ => self.first_of_many(parents, rng),
            };
        }
        let parents = &parents[..const { Op::NODE.arity().0 }];
        if const { Op::NODE.keeps_mates(Op::KNOWN.may_fork) } {
            let mut child = parents[0].clone();
            self.vary_chunk(slice::from_mut(&mut child), parents, OneGroup::<true>(0), rng);
            return child;
        }
        // The usual groups live on the stack. Only the arm for this arity is compiled.
        match const { Op::NODE.arity().0 } {
            2 => self.first_of_copies::<2>(parents, rng),
            3 => self.first_of_copies::<3>(parents, rng),
            4 => self.first_of_copies::<4>(parents, rng),
            6 => self.first_of_copies::<6>(parents, rng),
            _ => self.first_of_many(parents, rng),
        }
    }

    #[inline(always)]
    fn first_of_many(&mut self, parents: &[&G], rng: &mut impl RandomSource) -> G
    where
        G: Clone,
    {
        let mut group: Vec<G> = parents.iter().map(|&parent| parent.clone()).collect();
        self.vary_chunk(&mut group, &[], OneGroup::<true>(0), rng);
        group.swap_remove(0)
    }

    #[inline(always)]
    fn first_of_copies<const N: usize>(&mut self, parents: &[&G], rng: &mut impl RandomSource) -> G
    where
        G: Clone,
    {
        let mut group: [G; N] = core::array::from_fn(|i| parents[i].clone());
        self.vary_chunk(&mut group, &[], OneGroup::<true>(0), rng);
        group.into_iter().next().expect("a group is not empty")
    }

    #[inline(always)]
    fn vary_chunk(
        &mut self,
        chunk: &mut [G],
        parents: &[&G],
        rows: impl Rows,
        rng: &mut impl RandomSource,
    ) {
        self.op.observe(chunk);
        let (space, layout, scratch) = (Some(&self.space), &*self.flat_layout, &mut self.scratch);
        let groups = Groups {
            chunk,
            rows,
            parents,
            dropped: 0,
            is_partial: false,
            first_row: 0,
            space,
            layout,
            scratch,
        };
        self.op.vary::<false, _>(groups, rng);
    }

    #[inline]
    fn require_parents(&self, parents: &[&G]) -> Result<()> {
        self.require(Family::Recombinator)?;
        let n_in = self.n_indivs_in();
        if parents.len() != n_in {
            bail!(
                Input,
                "the pipeline takes {n_in} parents, but got {}: it is `{self}`",
                parents.len()
            );
        }
        parents.iter().try_for_each(|&parent| self.space.check_lengths(slice::from_ref(parent)))
    }

    #[inline(always)]
    pub(crate) fn require_groups(&self, len: usize) -> Result<()> {
        self.require(Family::Recombinator)?;
        let n_in = self.n_indivs_in();
        if !len.is_multiple_of(n_in) {
            bail!(Input, "`{self}` takes groups of {n_in} individuals, but got {len}");
        }
        Ok(())
    }
}
