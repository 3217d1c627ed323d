//! What a run writes to its checkpoint, and when it waits for the disk.

use std::time::Duration;

use mies_core::{Error, Result};

use crate::archive::{Answer, Archive, Id, Results, Timing};
use crate::checkpoint::{Appender, Event, Held, Packer, import_since, rescue};
use crate::codec::Writer;

/// The result of an evaluation that took this many seconds is on the disk before the run goes on.
const SLOW: f32 = 0.5;

const STATE_EVERY: Duration = Duration::from_secs(1);

/// Without a checkpoint it does nothing.
#[derive(Default)]
pub(super) struct Journal {
    file: Option<Appender>,
    /// The run's set-up record.
    setup: Vec<u8>,
    /// The rescued file of a run in constant memory, and how many results had been told by then.
    rescued: Option<(Appender, u64)>,
    packer: Packer,
    has_proposed: bool,
    n_restored: Id,
    /// The archive's notes before this one need not be written.
    n_notes: usize,
    /// The next state is due once the run's time and the appended bytes are both past these.
    state_due: (Duration, u64),
}

impl Journal {
    pub fn new(file: Appender, setup: Vec<u8>, archive: &Archive) -> Self {
        let (n_restored, n_notes) = (archive.next_id(), archive.notes().len());
        let state_due = (STATE_EVERY, 0);
        Self { file: Some(file), setup, n_restored, n_notes, state_due, ..Self::default() }
    }

    pub fn is_open(&self) -> bool {
        self.file.is_some()
    }

    /// The size of what was appended since the run started or resumed.
    pub fn n_bytes(&self) -> u64 {
        self.file.as_ref().map_or(0, Appender::n_bytes)
    }

    /// The individuals before this one came from the checkpoint.
    pub fn n_restored(&self) -> Id {
        self.n_restored
    }

    pub fn append(&mut self, event: &Event<'_>) -> Result<()> {
        self.file.as_mut().map_or(Ok(()), |file| file.append(event))
    }

    /// Writes out what was appended, in one of the [`Appender`]'s ways.
    #[inline]
    pub fn flush(&mut self, how: fn(&mut Appender) -> Result<()>) -> Result<()> {
        self.file.as_mut().map_or(Ok(()), how)
    }

    /// Appends the archive's last individual, which came with this result.
    pub fn imported(&mut self, archive: Results<'_>, answer: &Answer<'_>) -> Result<()> {
        let Some(file) = &mut self.file else { return Ok(()) };
        let packed = self.packer.pack(archive.store, archive.since(archive.next_id() - 1));
        file.append(&Event::Imported { packed, answer })
    }

    /// Appends the archive's new notes.
    pub fn warnings(&mut self, archive: &Archive) -> Result<()> {
        let first = std::mem::replace(&mut self.n_notes, archive.notes().len());
        archive.notes()[first..].iter().try_for_each(|note| self.append(&Event::Warning(note)))
    }

    /// Appends the generation that starts with the id `first`.
    pub fn proposed(
        &mut self,
        archive: Results<'_>,
        first: Id,
        remaining: Option<usize>,
    ) -> Result<()> {
        let Some(file) = &mut self.file else { return Ok(()) };
        // Texts that cannot be read back would show only at a resume, when the budget is spent.
        if archive.space().layout().has_bundles && !std::mem::replace(&mut self.has_proposed, true)
        {
            archive.since(first).try_for_each(|(at, _)| archive.store.require_round_trip(at))?;
        }
        let packed = self.packer.pack(archive.store, archive.since(first));
        file.append(&Event::Proposed { remaining, packed })
    }

    /// Appends a result. One that was slow to come is written at once, and is owed to the disk.
    #[inline]
    pub fn told(&mut self, told: &Event<'_>, now: Duration) -> Result<()> {
        let Some(file) = &mut self.file else { return Ok(()) };
        file.append(told)?;
        if let Event::Told { timing: Timing { seconds: SLOW.., .. }, .. } = told {
            file.append(&Event::Elapsed(now))?;
            file.write_and_owe()?;
        }
        Ok(())
    }

    pub fn is_state_due(&self, now: Duration) -> bool {
        now > self.state_due.0 && self.n_bytes() > self.state_due.1
    }

    /// Appends the strategy's state, if `save` says that it wrote one.
    pub fn state(&mut self, now: Duration, save: impl FnOnce(&mut Writer) -> bool) -> Result<()> {
        let mut state = Vec::new();
        if save(&mut Writer(&mut state)) {
            self.append(&Event::State(&state))?;
        }
        // States take at most a fifth of the file.
        self.state_due = (now + STATE_EVERY, self.n_bytes() + 4 * state.len() as u64);
        Ok(())
    }

    /// If the checkpoint is lost, saves the results in a new file, and gives an error that names it.
    #[cold]
    pub fn recover(&mut self, archive: Results<'_>, held: &Held) -> Option<Error> {
        let (error, lost) = (self.file.as_ref()?.loss()?, self.file.take()?);
        let outcome = match rescue(lost.location(), &self.setup, archive, held) {
            Ok(file) => {
                let path = file.location().path.display().to_string();
                let mut outcome = format!(
                    "The results are saved in `{path}`; to go on, make that the checkpoint"
                );
                if archive.keeps_all() {
                    self.file = Some(file);
                } else {
                    self.rescued = Some((file, archive.moment().n_told));
                    outcome += ". It has those that were kept, as imported, so the stop rule will count anew";
                }
                outcome
            }
            Err(error) => format!("The results cannot be saved elsewhere either: {error}"),
        };
        Some(Error::new(error.kind(), format_args!("{error}. {outcome}")))
    }

    /// Lets go of the file. One that was rescued in constant memory gets the later results first.
    pub fn close(&mut self, archive: Results<'_>, held: &Held) -> Result<()> {
        self.file = None;
        let Some((mut file, n_told)) = self.rescued.take() else { return Ok(()) };
        import_since(n_told, archive, held, &mut file).and_then(|()| file.sync())
    }
}
