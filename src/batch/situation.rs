//! What a search needs of a run.

use std::collections::BTreeSet;

use super::parts::AnyParts;
use crate::archive::{Origin, Results};
use crate::store::LiveStore;
use crate::surrogate::Knowledge;

pub(super) struct Situation {
    pub known: Knowledge,
    /// Those that are known.
    pub individuals: Box<dyn LiveStore>,
    pub pending: Box<dyn LiveStore>,
}

impl Situation {
    pub fn new(results: Results<'_>) -> Self {
        let known = Knowledge::new(&results);
        let pending = results.store.part(&Vec::from_iter(pending(results)));
        Self { individuals: results.store.part(&known.places), known, pending }
    }
}

/// The places of the individuals that wait for their first result.
fn pending(Results { archive, .. }: Results<'_>) -> impl Iterator<Item = usize> {
    let fresh = archive.pending().filter(|&id| archive.origin(id) == Some(Origin::Fresh));
    fresh.filter_map(|id| archive.row_of(id))
}

/// Tells individuals apart by what the objective sees of them.
pub(super) struct Distinct {
    keys: BTreeSet<Vec<u64>>,
}

impl Distinct {
    /// With all that is evaluated or under way, if that is to be skipped.
    pub fn new(parts: &dyn AnyParts, skipped: Option<Results<'_>>) -> Self {
        let mut seen = Self { keys: BTreeSet::new() };
        if let Some(results) = skipped {
            for place in results.draws().map(|e| e.place()).chain(pending(results)) {
                seen.insert(parts, results.store, place);
            }
        }
        seen
    }

    /// Says whether the individual is new. Where features cannot tell, all are.
    pub fn insert(&mut self, parts: &dyn AnyParts, store: &dyn LiveStore, at: usize) -> bool {
        // Adding zero turns −0 into 0.
        let key = parts.features(store, at).into_iter().map(|x| (x + 0.0).to_bits());
        !store.layout().tells_apart() || self.keys.insert(key.collect())
    }
}
