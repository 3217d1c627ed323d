//! A generation from a pipeline that ends with a filtor.

use std::collections::BTreeSet;

use mies_core::{Result, Stream};

use super::breeder::Litter;
use super::ranked::AnyPool;
use super::{Evolution, ROUNDS};
use crate::archive::Results;
use crate::search::Proposal;
use crate::surrogate::Knowledge;

impl Evolution<'_> {
    /// Fills the empty litter with the filtor's `n` picks, or fewer if new candidates are scarce.
    ///
    /// The filtor sees only what could be evaluated, since a surrogate would favour repeats of the
    /// best.
    pub(super) fn breed_screened(
        &mut self,
        n: usize,
        proposal: &mut Proposal<'_, '_>,
        rng: &mut Stream,
    ) -> Result<()> {
        let needed = self.breeder.needed_input(n);
        let (mut candidates, mut keys) = (Litter::like(&*self.litter.children), BTreeSet::new());
        for round in 0..ROUNDS {
            let missing = needed - candidates.children.len();
            if missing == 0 {
                break;
            }
            self.breed(missing.saturating_mul(1 << round).min(needed.max(32)), rng)?;
            for at in 0..self.litter.children.len() {
                if candidates.children.len() < needed
                    && proposal.admits_beside(&mut *self.litter.children, at, &mut keys)?
                {
                    candidates.push_copy(&self.litter, at);
                }
            }
            self.litter.clear();
        }

        let len = candidates.children.len();
        let affordable = (1..=n).rev().find(|&n| self.breeder.needed_input(n) <= len);
        let picks = match affordable.filter(|&n| n < len) {
            Some(n) => {
                let Results { archive, store } = proposal.archive();
                let known = Knowledge::new(archive);
                let individuals = store.part(&known.places);
                let known = AnyPool { ranks: known.ranks(), store: &*individuals };
                self.breeder.filter(&candidates, known, n, rng)?.to_vec()
            }
            None => (0..len.min(n)).collect(),
        };
        picks.into_iter().for_each(|pick| self.litter.push_copy(&candidates, pick));
        Ok(())
    }
}
