//! An archive as it stood earlier in its run.

use std::{iter::Peekable, vec};

use mies_core::Result;

use super::{Archive, Finding, Id};
use crate::sort;
use crate::store::AnyStore;

/// A point in a run.
#[derive(Clone, Copy)]
pub(crate) struct Moment {
    /// How many results have been told, imported ones included.
    pub n_told: u64,
    pub n_generations: u64,
}

impl Moment {
    /// Whether it can be this moment first, and then the other.
    pub fn precedes(&self, other: &Self) -> bool {
        self.n_told <= other.n_told && self.n_generations <= other.n_generations
    }
}

impl Archive {
    pub fn moment(&self) -> Moment {
        Moment { n_told: self.n_told, n_generations: self.n_generations }
    }
}

/// Tells an empty archive the results of one that has kept them all, in their order.
pub(crate) struct Replay<'a> {
    whole: &'a Archive,
    results: Peekable<vec::IntoIter<Finding<'a>>>,
}

impl<'a> Replay<'a> {
    /// Also gives the empty archive, which needs a copy of the whole one's store.
    pub fn new(whole: &'a Archive) -> (Self, Archive) {
        let mut results: Vec<_> = whole.draws().collect();
        sort::by_key(&mut results, |result| result.order().into());
        let mut empty = Archive::new(whole.space.clone(), whole.directions.clone(), whole.common);
        (empty.names, empty.seed) = (whole.names.clone(), whole.seed);
        (
            Self { whole, results: results.into_iter().peekable() },
            empty.with_modes(whole.is_noisy, true),
        )
    }

    /// Brings that archive to a moment that is no earlier than the last one asked for.
    pub fn advance(
        &mut self,
        past: &mut Archive,
        store: &mut dyn AnyStore,
        moment: Moment,
    ) -> Result<()> {
        self.whole.require_space()?;
        while let Some(result) = self.results.next_if(|result| result.order() < moment.n_told) {
            self.close_generations(past, store, result.generation() as u64);
            for at in past.rows.len()..=result.id() as usize {
                past.push(store, self.whole.rows[at].origin);
                past.rows[at].born = self.whole.rows[at].born;
            }
            past.tell(result.id(), &result.answer(), result.timing())?;
        }
        self.close_generations(past, store, moment.n_generations);
        Ok(())
    }

    fn close_generations(&self, past: &mut Archive, store: &mut dyn AnyStore, n_generations: u64) {
        while past.n_generations < n_generations {
            let stays = |id: &&Id| self.whole.rows[**id as usize].left > past.n_generations;
            let members = past.population.iter().chain(&past.recent);
            let survivors: Vec<Id> = members.filter(stays).copied().collect();
            past.close_generation(store, &survivors);
        }
    }
}
