//! Random search.

use mies_core::{Result, Stream};

use super::{Plan, Search};
use crate::archive::{Archive, Id};
use crate::optimizer::Proposal;

/// Draws every generation like the first.
pub(super) struct RandomSearch {
    size: usize,
    latest: Vec<Id>,
}

impl RandomSearch {
    pub fn new(plan: &Plan) -> Self {
        Self { size: plan.lambda.unwrap_or(20), latest: Vec::new() }
    }
}

impl<G: Clone> Search<G> for RandomSearch {
    fn describe(&self) -> String {
        "random search".into()
    }

    fn initial_size(&self) -> usize {
        self.size
    }

    fn absorb(&mut self, _: &Archive<G>, ids: &[Id], _: &mut Stream) -> Result<()> {
        ids.clone_into(&mut self.latest);
        Ok(())
    }

    fn propose(&mut self, proposal: &mut Proposal<'_, '_, G>, rng: &mut Stream) -> Result<()> {
        proposal.fill(self.size, rng)
    }

    fn population(&self, out: &mut Vec<Id>) {
        out.extend(&self.latest);
    }
}
