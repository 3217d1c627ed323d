//! Going on from a checkpoint.
//!
//! The events alone give the archive and the stop rule's memory. The strategy starts from the last
//! *anchor*, a saved state or a set-up, and is led through the events after it, so that it also
//! recovers state that only a user's operator knows. If it cannot read the anchor, or chooses
//! otherwise than the events say, a fresh one takes over the population at the end. So no file
//! depends on how a strategy works.

use mies_core::Result;

use super::{
    engine::Engine,
    journal::Journal,
    steps::{end_generation, record},
};
use crate::archive::Names;
use crate::checkpoint::{
    Appender, Event, Held, Location, OwnFile, Setup, Survey, Unpacker, require_storable,
};

impl Engine<'_> {
    /// Reads the file if it holds a run, makes the study append to it, and gives the results that
    /// it holds back. Until all is accepted, nothing is written.
    pub(super) fn resume(
        &mut self,
        location: &Location,
        setup: &Setup,
        counts: [Option<usize>; 2],
        sees_skips: bool,
    ) -> Result<Held> {
        require_storable(self.archive().space().layout())?;
        let own = OwnFile::open(location)?;
        let survey = Survey::of(own.file(), own.file().metadata()?.len())?;
        let (mut is_in_step, mut held, mut saved_names) = (false, Held::new(), Names::default());
        if let Some(survey) = &survey {
            survey.setup.check(setup)?;
            let anchor = survey.setup.has_order_of(setup).then_some(survey.anchor);
            let mut unpacker = Unpacker::new(self.archive().space());
            held = survey.read(own.file(), |frame, event| {
                if let Event::Names(names) = event {
                    saved_names.clone_from(names);
                }
                self.replay(event, Some(frame) == anchor, &mut unpacker, &mut is_in_step)
            })?;
            if self.archive().n_objectives() > 0 {
                let mut names = self.archive().names().clone();
                names.inherit(&saved_names)?;
                self.found.archive_mut().set_names(names)?;
            }
            self.archive().check_counts(counts)?;
            self.check_objectives(None)?;
        }
        if !is_in_step {
            self.generations.take_over(self.found.results())?;
            self.found.archive_mut().warn_of_fresh_strategy();
        }
        if sees_skips && self.archive().space().layout().has_skips && self.archive().next_id() > 0 {
            self.found.archive_mut().warn(
                "a checkpoint does not hold `skip` fields, so what your operator on the whole struct \
                 had put there is their `Default` in the results from before the resume; to keep \
                 such a field, mark it `opaque`",
            );
        }
        let file = Appender::after(own, survey.as_ref())?;
        self.journal = Journal::new(file, setup.to_bytes(), self.archive());
        if !is_in_step {
            self.journal.append(&Event::Setup(&setup.to_bytes()))?;
        }
        if *self.archive().names() != saved_names {
            self.journal.append(&Event::Names(self.found.archive().names()))?;
        }
        self.journal.flush(Appender::write)?;
        Ok(held)
    }

    /// Repeats an event, and keeps track of whether the strategy is in step with the run.
    fn replay(
        &mut self,
        event: Event<'_>,
        is_anchor: bool,
        unpacker: &mut Unpacker,
        is_in_step: &mut bool,
    ) -> Result<()> {
        match event {
            Event::Setup(setup) => {
                unpacker.follow(setup)?;
                self.found.archive_mut().warn_of_fresh_strategy();
                if is_anchor {
                    self.check_objectives(None)?;
                    self.generations.take_over(self.found.results())?;
                    *is_in_step = true;
                }
            }
            Event::State(state) if is_anchor => {
                self.check_objectives(None)?;
                *is_in_step = self.generations.load(self.found.results(), state);
            }
            Event::State(_) | Event::Names(_) | Event::Stopped(_) => {}
            Event::Warning(note) => self.found.archive_mut().warn(note),
            Event::Imported { packed, answer } => {
                let (archive, store) = self.found.parts_mut();
                let id = archive.next_id();
                unpacker.imported(packed, answer, archive, store)?;
                self.generations.recall(self.found.results(), id)?;
            }
            Event::Proposed { remaining, packed } => {
                *is_in_step = *is_in_step
                    && self.generations.proposes_again(&mut *self.found, remaining, packed)?;
                if !*is_in_step {
                    self.generations.restore(&mut *self.found, unpacker, packed)?;
                }
            }
            Event::Told { id, timing, answer, .. } => record(
                self.found.archive_mut(),
                &mut self.stop,
                &self.audience,
                id,
                answer,
                timing,
            )?,
            Event::Closed { population, notes } => {
                self.check_objectives(None)?;
                *is_in_step =
                    *is_in_step && self.generations.absorb(self.found.results())? == population;
                end_generation(&mut *self.found, &mut self.stop, population)?;
                self.audience.restore(notes)?;
            }
            Event::Elapsed(time) => self.found.archive_mut().elapsed = time,
        }
        Ok(())
    }
}
