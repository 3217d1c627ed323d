//! The memory of the calls that take fitness values.

use alloc::vec::Vec;
use core::mem;

use super::{Pool, Primed};
use crate::{
    Result, Stage, bail,
    fitness::{MAX_CASES, MAX_OBJECTIVES, Sealed, flatten},
    stage::fact,
};

/// Results are made here first, so that a call that fails leaves the caller's as they were.
#[derive(Default)]
pub(super) struct Buffers {
    fitness: Vec<f64>,
    pub scores: Vec<f64>,
    pub picks: Vec<usize>,
    /// The candidates that a filtor passed.
    pub passed: Vec<usize>,
}

impl<Op: Stage, G> Primed<Op, G> {
    /// Checks the caller's fitness values, and runs `call` on them as a pool.
    pub(super) fn with_pool(
        &mut self,
        population: &[G],
        fitness: impl ExactSizeIterator<Item: Sealed>,
        call: impl FnOnce(&mut Self, Pool<G>) -> Result<()>,
    ) -> Result<()> {
        let (len, n_values) = (population.len(), fitness.len());
        if len != n_values {
            bail!(Input, "`{self}` got {len} individuals, but {n_values} fitness values");
        }
        let (space, mut flat) = (self.space.clone(), mem::take(&mut self.buffers.fitness));
        let max_width = if fact!(Op, self.op, takes_cases()) { MAX_CASES } else { MAX_OBJECTIVES };
        let result = flatten(&*self, "individual", fitness, max_width, &mut flat)
            .and_then(|width| call(self, Pool::new(&space, population, &flat, width)));
        self.buffers.fitness = flat;
        result
    }
}
