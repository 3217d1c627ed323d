//! A generation from a pipeline that ends with a filtor.

use std::collections::BTreeSet;

use mies_core::{Result, Stream};

use super::breeder::Litter;
use super::{Evolution, ROUNDS};
use crate::search::Proposal;
use crate::surrogate::Knowledge;

impl<G: Clone> Evolution<'_, G> {
    /// Fills the empty litter with the filtor's `n` picks, or fewer if new candidates are scarce.
    ///
    /// The filtor sees only what could be evaluated, since a surrogate would favour repeats of the
    /// best.
    pub(super) fn breed_screened(
        &mut self,
        n: usize,
        proposal: &mut Proposal<'_, '_, G>,
        rng: &mut Stream,
    ) -> Result<()> {
        let space = proposal.archive().space().clone();
        let needed = self.breeder.needed_input(n);
        let (mut candidates, mut keys) = (Litter::default(), BTreeSet::new());
        for round in 0..ROUNDS {
            let missing = needed - candidates.children.len();
            if missing == 0 {
                break;
            }
            self.breed(&space, missing.saturating_mul(1 << round).min(needed.max(32)), rng)?;
            let mut steps = self.litter.steps.drain(..);
            for mut child in self.litter.children.drain(..) {
                let steps = steps.next();
                if candidates.children.len() < needed
                    && proposal.admits_beside(&mut child, &mut keys)?
                {
                    candidates.children.push(child);
                    candidates.steps.extend(steps);
                }
            }
        }

        let len = candidates.children.len();
        let affordable = (1..=n).rev().find(|&n| self.breeder.needed_input(n) <= len);
        let picks = match affordable.filter(|&n| n < len) {
            Some(n) => {
                let known = Knowledge::new(proposal.archive());
                self.breeder.filter(&candidates, known.pool(), n, rng)?.to_vec()
            }
            None => (0..len.min(n)).collect(),
        };
        for pick in picks {
            self.litter.children.push(candidates.children[pick].clone());
            self.litter.steps.extend(candidates.steps.get(pick).cloned());
        }
        Ok(())
    }
}
