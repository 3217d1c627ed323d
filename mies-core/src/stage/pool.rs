//! Evaluated individuals, as scalors, selectors and filtors see them.

use crate::Space;

/// Some or all members of an evaluated population. Places count within the pool.
pub struct Pool<'a, G> {
    pub(crate) space: &'a Space<G>,
    pub(crate) individuals: &'a [G],
    /// One row of `n_objectives` per individual.
    pub(crate) fitness: &'a [f64],
    pub(crate) n_objectives: usize,
    /// How far each individual is from feasible, where there are constraints.
    pub(crate) violation: Option<&'a [f64]>,
    /// The individuals that are in the pool, if not all.
    pub(crate) rows: Option<&'a [usize]>,
}

impl<G> Clone for Pool<'_, G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G> Copy for Pool<'_, G> {}
