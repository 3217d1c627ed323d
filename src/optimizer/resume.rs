//! Going on from a checkpoint.
//!
//! The records alone give the archive and the stop rule's memory. The strategy starts from the last
//! *anchor*, a saved state or a set-up, and is led through the records after it, so that it also
//! recovers state that only a user's operator knows. If it cannot read the anchor, or chooses
//! otherwise than the records say, a fresh one takes over the population at the end. So no file
//! depends on how a strategy works.

use std::collections::BTreeMap;
use std::{fs::File, path::Path};

use mies_core::{Result, bail};

use super::Study;
use crate::archive::{Id, Origin};
use crate::checkpoint::{Batch, Frames, Locked, Record, Setup, Survey, Unpacker, require_storable};
use crate::codec::Reader;

impl<G: Clone> Study<'_, G> {
    /// Reads the file if it holds a run, and makes the study append to it. Until all is accepted,
    /// nothing is written.
    pub(super) fn resume(
        &mut self,
        path: &Path,
        setup: &Setup,
        counts: [Option<usize>; 2],
    ) -> Result<()> {
        require_storable(self.found.space())?;
        let file = Locked::open(path)?;
        let survey = Survey::of(file.frames()?)?;
        let mut is_in_step = false;
        if let Some(survey) = &survey {
            survey.setup.check(setup)?;
            let anchor = survey.setup.has_order_of(setup).then_some(survey.anchor);
            is_in_step = self.replay(survey, anchor, file.frames()?)?;
            self.found.archive.check_counts(counts)?;
            self.check_objectives(None)?;
        }
        if !is_in_step {
            self.take_over()?;
        }
        let archive = &self.found.archive;
        self.unclaimed = archive.pending().collect();
        self.held.retain(|&id, (answer, _)| archive.accepts(id, answer));
        (self.next_claim, self.n_restored) = (archive.next_id(), archive.next_id());
        self.oldest_pending = self.unclaimed.first().copied().unwrap_or(self.next_claim);
        self.gate.batch = Some(Batch::default());

        let journal = self.journal.insert(file.append_after(survey.map_or(0, |s| s.len))?);
        if !is_in_step {
            journal.append(&Record::Setup(&setup.to_bytes()))?;
            journal.write()?;
        }
        Ok(())
    }

    /// Says whether the strategy is in step with the run at the end.
    fn replay(
        &mut self,
        survey: &Survey,
        anchor: Option<u64>,
        frames: Frames<&File>,
    ) -> Result<bool> {
        let mut unpacker = Unpacker::new(self.found.space());
        let mut is_in_step = false;
        survey.read(frames, |frame, record| {
            let (next_id, is_anchor) = (self.found.archive.next_id(), Some(frame) == anchor);
            match record {
                Record::Setup(setup) => {
                    unpacker.follow(setup)?;
                    if is_anchor {
                        self.check_objectives(None)?;
                        self.take_over()?;
                        is_in_step = true;
                    }
                }
                Record::State(state) if is_anchor => is_in_step = self.load_state(state)?,
                Record::State(_) => {}
                Record::Imported { batch, answer } => {
                    let (individual, origin) = unpacker.imported(batch, next_id)?;
                    self.gate.enter(&mut self.found.archive, individual, origin);
                    self.found.archive.tell(next_id, answer, 0.0)?;
                }
                Record::Proposed { remaining, batch } => {
                    is_in_step = is_in_step && self.proposes_again(remaining, batch)?;
                    if !is_in_step {
                        self.raise_fidelity()?;
                        unpacker.proposed(batch, next_id, |g, origin| self.restore(g, origin))?;
                    }
                    self.count_proposal(next_id);
                }
                Record::Told { id, is_held: true, seconds, answer } => {
                    self.held.insert(id, (answer.owned(), seconds));
                }
                Record::Told { id, seconds, answer, .. } => {
                    self.held.remove(&id);
                    self.record(id, answer, seconds)?;
                }
                Record::Closed { population, notes } => {
                    self.check_objectives(None)?;
                    is_in_step = is_in_step && self.selects_again(population)?;
                    self.end_generation(population)?;
                    self.restore_notes(notes)?;
                }
                Record::Elapsed(time) => self.found.elapsed = time,
            }
            Ok(())
        })?;
        Ok(is_in_step)
    }

    fn load_state(&mut self, state: &[u8]) -> Result<bool> {
        self.check_objectives(None)?;
        let (archive, input) = (&self.found.archive, &mut Reader(state));
        self.search.reset();
        self.is_searching = archive.n_objectives() > 0
            && self.search.load(archive, input).is_ok()
            && input.is_empty();
        Ok(self.is_searching)
    }

    /// Makes the next generation if it is the saved one, and otherwise none.
    fn proposes_again(&mut self, remaining: Option<usize>, saved: &[u8]) -> Result<bool> {
        let first_id = self.found.archive.next_id();
        self.gate.batch = Some(Batch::default());
        self.propose(remaining)?;
        let is_same = self.gate.batch.take().is_some_and(|batch| batch.0 == saved);
        if !is_same {
            self.found.archive.withdraw(first_id);
            self.gate.withdraw(first_id);
            self.starter.list_anew();
        }
        Ok(is_same)
    }

    fn selects_again(&mut self, saved: &[Id]) -> Result<bool> {
        self.absorb()?;
        Ok(self.ids == saved)
    }

    /// Adds a saved individual that this run has not made itself.
    fn restore(&mut self, individual: G, origin: Origin) -> Result<()> {
        if origin == Origin::Fresh && !self.gate.tolerates(&individual) {
            bail!(
                Checkpoint,
                "it is from another set-up: `feasible` refuses its individual {}. To keep the \
                 evaluations, read them with `Found::from_checkpoint` and give them to `evaluated`",
                self.found.archive.next_id()
            );
        }
        self.gate.enter(&mut self.found.archive, individual, origin);
        Ok(())
    }

    /// Gives each note to the first observer of its name that has not had one.
    fn restore_notes(&mut self, notes: &[u8]) -> Result<()> {
        let (mut input, mut counts) = (Reader(notes), BTreeMap::new());
        while !input.is_empty() {
            let (name, note) = (input.str()?, input.bytes()?);
            let count = counts.entry(name).and_modify(|count| *count += 1).or_insert(0);
            let mut namesakes = self.observers.iter_mut().filter(|o| o.notes_name() == Some(name));
            if let Some(observer) = namesakes.nth(*count).filter(|_| !note.is_empty()) {
                observer.restore(note)?;
            }
        }
        Ok(())
    }
}
