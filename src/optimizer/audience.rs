//! All observers of a run, as one.

use std::collections::BTreeMap;

use mies_core::Result;

use super::Observer;
use crate::archive::{Found, Id, StopReason};
use crate::codec::{Reader, Writer};

/// Each sees everything, in the order in which they were added, and any may end the run.
pub(super) struct Audience<'a, G>(Vec<Box<dyn Observer<G> + 'a>>);

impl<'a, G> Audience<'a, G> {
    pub fn new(observers: Vec<Box<dyn Observer<G> + 'a>>) -> Self {
        Self(observers)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn on_start(&mut self, found: &Found<G>) {
        self.0.iter_mut().for_each(|observer| observer.on_start(found));
    }

    #[inline]
    pub fn on_evaluation(&mut self, id: Id, found: &mut Found<G>) {
        if !self.is_empty()
            && let Some(new) = found.archive.draw(id)
        {
            let verdicts = self.0.iter_mut().map(|observer| observer.on_evaluation(new, found));
            if verdicts.filter(|verdict| verdict.is_break()).count() > 0 {
                found.reason.get_or_insert(StopReason::Observer);
            }
        }
    }

    /// Gives their notes for the checkpoint, if these are wanted.
    pub fn on_generation(&mut self, found: &mut Found<G>, wants_notes: bool) -> Vec<u8> {
        let mut notes = Vec::new();
        for observer in &mut self.0 {
            if observer.on_generation(found).is_break() {
                found.reason.get_or_insert(StopReason::Observer);
            }
            if let Some(name) = observer.notes_name().filter(|_| wants_notes) {
                let (mut note, mut out) = (Vec::new(), Writer(&mut notes));
                observer.save(&mut note);
                out.str(name);
                out.bytes(&note);
            }
        }
        notes
    }

    pub fn on_finish(&mut self, found: &Found<G>) {
        self.0.iter_mut().for_each(|observer| observer.on_finish(found));
    }

    /// Gives each note to the first observer of its name that has not had one.
    pub fn restore(&mut self, notes: &[u8]) -> Result<()> {
        let (mut input, mut counts) = (Reader(notes), BTreeMap::new());
        while !input.is_empty() {
            let (name, note) = (input.str()?, input.bytes()?);
            let count = counts.entry(name).and_modify(|count| *count += 1).or_insert(0);
            let mut namesakes = self.0.iter_mut().filter(|o| o.notes_name() == Some(name));
            if let Some(observer) = namesakes.nth(*count).filter(|_| !note.is_empty()) {
                observer.restore(note)?;
            }
        }
        Ok(())
    }
}
