//! An archive as it stood earlier in its run.

use std::{iter::Peekable, vec};

use mies_core::Result;

use super::{Archive, Evaluation, Found, Id};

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

impl<G> Archive<G> {
    pub fn moment(&self) -> Moment {
        Moment { n_told: self.n_told, n_generations: self.n_generations }
    }
}

/// Tells an empty archive the results of one that has kept them all, in their order.
pub(crate) struct Replay<'a, G> {
    whole: &'a Archive<G>,
    results: Peekable<vec::IntoIter<Evaluation<'a, G>>>,
    past: Found<G>,
}

impl<'a, G: Clone> Replay<'a, G> {
    pub fn new(found: &'a Found<G>) -> Self {
        let whole = &found.archive;
        let mut results: Vec<_> = whole.draws().collect();
        results.sort_by_key(Evaluation::order);
        let empty = Archive::new(whole.space.clone(), whole.directions.clone(), whole.common);
        let past = Found::new(empty.with_modes(whole.is_noisy, true));
        Self { whole, results: results.into_iter().peekable(), past }
    }

    /// The run at a moment that is no earlier than the last one asked for.
    pub fn advance_to(&mut self, moment: Moment) -> Result<&Found<G>> {
        self.whole.require_space()?;
        while let Some(result) = self.results.next_if(|result| result.order() < moment.n_told) {
            self.close_generations(result.generation() as u64);
            let (whole, archive) = (self.whole, &mut self.past.archive);
            for at in archive.rows.len()..=result.id() as usize {
                archive.push(whole.individuals[at].clone(), whole.rows[at].origin);
                archive.rows[at].born = whole.rows[at].born;
            }
            archive.tell(result.id(), &result.answer(), result.seconds() as f32)?;
        }
        self.close_generations(moment.n_generations);
        Ok(&self.past)
    }

    fn close_generations(&mut self, n_generations: u64) {
        let archive = &mut self.past.archive;
        while archive.n_generations < n_generations {
            let stays = |id: &&Id| self.whole.rows[**id as usize].left > archive.n_generations;
            let members = archive.population.iter().chain(&archive.recent);
            let survivors: Vec<Id> = members.filter(stays).copied().collect();
            archive.close_generation(&survivors);
        }
    }
}
