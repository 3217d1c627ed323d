//! What a run writes to its checkpoint, and when it waits for the disk.

use std::time::Duration;

use mies_core::Result;

use crate::archive::{Answer, Archive, Id};
use crate::checkpoint::{Appender, Event, Packer};
use crate::codec::Writer;

/// The result of an evaluation that took this many seconds is on the disk before the run goes on.
const SLOW: f32 = 0.5;

const STATE_EVERY: Duration = Duration::from_secs(1);

/// Without a checkpoint it does nothing.
#[derive(Default)]
pub(super) struct Journal {
    file: Option<Appender>,
    packer: Packer,
    n_restored: Id,
    /// The next state is due once the run's time and the appended bytes are both past these.
    state_due: (Duration, u64),
}

impl Journal {
    pub fn new(file: Appender, n_restored: Id) -> Self {
        Self { file: Some(file), n_restored, state_due: (STATE_EVERY, 0), ..Self::default() }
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
    pub fn imported<G>(&mut self, archive: &Archive<G>, answer: &Answer<'_>) -> Result<()> {
        let Some(file) = &mut self.file else { return Ok(()) };
        let packed = self.packer.pack(archive.space(), archive.since(archive.next_id() - 1));
        file.append(&Event::Imported { packed, answer })
    }

    /// Appends the generation that starts with the id `first`.
    pub fn proposed<G>(
        &mut self,
        archive: &Archive<G>,
        first: Id,
        remaining: Option<usize>,
    ) -> Result<()> {
        let Some(file) = &mut self.file else { return Ok(()) };
        let packed = self.packer.pack(archive.space(), archive.since(first));
        file.append(&Event::Proposed { remaining, packed })
    }

    /// Appends a result, and waits for the disk if it was slow to come.
    #[inline]
    pub fn told(&mut self, told: &Event<'_>, now: Duration) -> Result<()> {
        let Some(file) = &mut self.file else { return Ok(()) };
        file.append(told)?;
        if let Event::Told { seconds: SLOW.., .. } = told {
            file.append(&Event::Elapsed(now))?;
            file.sync()?;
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

    /// Waits for the disk, and lets go of the file.
    pub fn close(&mut self) -> Result<()> {
        self.file.take().map_or(Ok(()), |mut file| file.sync())
    }
}
