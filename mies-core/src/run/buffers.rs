//! The memory of the calls that take fitness values.

use alloc::vec::Vec;
use core::mem;

use super::{Pool, Primed};
use crate::{Fitness, Result, Stage, bail, fitness::flatten};

/// Results are made here first, so that a call that fails leaves the caller's as they were.
#[derive(Default)]
pub(super) struct Buffers {
    fitness: Vec<f64>,
    pub scores: Vec<f64>,
    pub picks: Vec<usize>,
}

impl<Op: Stage, G> Primed<Op, G> {
    /// Checks the caller's fitness values, and runs `call` on them as a pool.
    pub(super) fn with_pool(
        &mut self,
        population: &[G],
        fitness: impl ExactSizeIterator<Item: Fitness>,
        call: impl FnOnce(&mut Self, Pool<G>) -> Result<()>,
    ) -> Result<()> {
        let (len, n_values) = (population.len(), fitness.len());
        if len != n_values {
            bail!(Input, "`{self}` got {len} individuals, but {n_values} fitness values");
        }
        let (space, mut flat) = (self.space.clone(), mem::take(&mut self.buffers.fitness));
        let result = flatten(&*self, "individual", fitness, &mut flat)
            .and_then(|width| call(self, Pool::new(&space, population, &flat, width)));
        self.buffers.fitness = flat;
        result
    }
}
