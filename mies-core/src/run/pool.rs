//! Evaluated individuals, as scalors, selectors and filtors see them.

use alloc::vec::Vec;
use core::fmt;

use crate::{Result, Space, bail, check::Node, fitness::MAX_OBJECTIVES, pareto::Points};

/// The evaluated individuals that an operator may look at, at the places `0..len()`.
///
/// Inside a wrapper, that can be a part of the population, or hold an individual twice. The methods
/// that take a place panic beyond the last, as indexing does.
pub struct Pool<'a, G> {
    pub(crate) space: &'a Space<G>,
    pub(crate) individuals: &'a [G],
    /// One row of `n_objectives` per individual.
    pub(crate) fitness: &'a [f64],
    pub(crate) n_objectives: usize,
    /// How far each individual is from feasible, where there are constraints.
    pub(crate) violation: Option<&'a [f64]>,
    /// One row of constraint values per individual, NaN where it failed. Only filtors get them.
    pub(crate) constraints: &'a [f64],
    /// The individuals that are in the pool, if not all.
    pub(crate) rows: Option<&'a [usize]>,
}

impl<'a, G> Pool<'a, G> {
    /// All of `individuals`, with a row of `n_objectives` each in `fitness`, none of them NaN.
    #[doc(hidden)]
    pub fn new(
        space: &'a Space<G>,
        individuals: &'a [G],
        fitness: &'a [f64],
        n_objectives: usize,
    ) -> Self {
        debug_assert_eq!(fitness.len(), individuals.len() * n_objectives);
        Self {
            space,
            individuals,
            fitness,
            n_objectives,
            violation: None,
            constraints: &[],
            rows: None,
        }
    }

    /// The same, with one violation per individual: 0 if it is feasible, and never NaN.
    #[doc(hidden)]
    pub fn with_violation(self, violation: &'a [f64]) -> Self {
        Self { violation: Some(violation), ..self }
    }

    /// The same, with the values from which the violations were summed, for a surrogate to learn.
    #[doc(hidden)]
    pub fn with_constraints(self, constraints: &'a [f64]) -> Self {
        Self { constraints, ..self }
    }

    /// Only the individuals at these indices.
    #[doc(hidden)]
    pub fn with_rows(self, rows: &'a [usize]) -> Self {
        Self { rows: Some(rows), ..self }
    }

    /// The same fitness, for as many individuals of another type.
    #[doc(hidden)]
    pub fn with_individuals<H>(self, space: &'a Space<H>, individuals: &'a [H]) -> Pool<'a, H> {
        let Self { fitness, n_objectives, violation, constraints, rows, .. } = self;
        Pool { space, individuals, fitness, n_objectives, violation, constraints, rows }
    }

    /// The number of places.
    pub fn len(&self) -> usize {
        self.rows.map_or(self.individuals.len(), <[usize]>::len)
    }

    /// Whether there is nobody.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of objectives.
    pub fn n_objectives(&self) -> usize {
        self.n_objectives
    }

    /// The space that the operator is primed on.
    pub fn space(&self) -> &'a Space<G> {
        self.space
    }

    /// The individual at a place.
    pub fn individual(&self, place: usize) -> &'a G {
        &self.individuals[self.row(place)]
    }

    /// Its value of each objective. Higher is better, and none is NaN.
    pub fn fitness(&self, place: usize) -> &'a [f64] {
        &self.fitness[self.row(place) * self.n_objectives..][..self.n_objectives]
    }

    /// By how much it breaks the optimiser's constraints: 0 if it is feasible, or there are none.
    pub fn violation(&self, place: usize) -> f64 {
        self.violation.map_or(0.0, |violation| violation[self.row(place)])
    }

    /// The index in the population of the individual at a place.
    #[inline]
    pub(crate) fn row(&self, place: usize) -> usize {
        self.rows.map_or(place, |rows| rows[place])
    }

    /// The pool of some of these places, with its rows kept in `rows`.
    pub(crate) fn part<'b>(self, places: &[usize], rows: &'b mut Vec<usize>) -> Pool<'b, G>
    where
        'a: 'b,
    {
        rows.clear();
        rows.reserve(self.len());
        rows.extend(places.iter().map(|&place| self.row(place)));
        Pool { rows: Some(rows), ..self }
    }

    /// The fitness by place, copied to `gathered` if it does not lie that way.
    pub(crate) fn points<'b>(self, gathered: &'b mut Vec<f64>) -> Points<'b>
    where
        'a: 'b,
    {
        let all = Points::new(self.fitness, self.n_objectives);
        self.rows.map_or(all, |rows| all.gather(rows.iter().copied(), gathered))
    }

    /// Refuses an individual outside the space, for an operator that reads the individuals.
    pub(crate) fn check_values(&self, operator: impl fmt::Display) -> Result<()> {
        let numbered = (0..self.len()).map(|place| (self.row(place), self.individual(place)));
        self.space.check_all(operator, "individual", numbered)
    }

    /// Refuses more objectives than anything in `node` is for.
    pub(crate) fn check_objectives(&self, mut node: Node) -> Result<()> {
        if self.n_objectives > MAX_OBJECTIVES
            && let Some(limited) = node.first_limited().or((!node.takes_cases()).then_some(node))
        {
            bail!(
                Limit,
                "`{}`: {} objectives are more than the limit of {MAX_OBJECTIVES}; only `lexicase` \
                 takes more",
                limited.name(),
                self.n_objectives
            );
        }
        if self.n_objectives == 1 || node.multi_objective() {
            return Ok(());
        }
        while let Some(child) =
            (0..node.n_children()).map(|i| node.child(i)).find(|c| !c.multi_objective())
        {
            node = child;
        }
        bail!(
            Input,
            "`{}` is for one objective, but there are {}; use a scalor such as `nondom` or \
             `one(objective = 1)`, as in `best(nondom)`",
            node.name(),
            self.n_objectives
        )
    }
}

impl<G> Clone for Pool<'_, G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G> Copy for Pool<'_, G> {}

impl<G> fmt::Debug for Pool<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pool = f.debug_struct("Pool");
        pool.field("len", &self.len())
            .field("n_objectives", &self.n_objectives)
            .finish_non_exhaustive()
    }
}
