//! Reading a checkpoint in two passes, of which the first finds any damage.

use std::{collections::BTreeMap, fs::File};

use mies_core::space::Layout;
use mies_core::{Error, ErrorKind, Result, bail};

use super::event::{Lists, is_anchor};
use super::frames::{Frames, damage};
use super::{Event, Setup};
use crate::archive::{Answer, Id, Timing};
use crate::codec::Reader;

/// Results that wait for their turn, and when they were made.
pub(crate) type Held = BTreeMap<Id, (Answer<'static>, Timing)>;

/// What the first pass tells.
pub(crate) struct Survey {
    /// The last one.
    pub setup: Setup,
    /// The number of the last frame that holds a set-up or a state.
    pub anchor: u64,
    /// Where the last whole frame ends.
    pub len: u64,
    pub version: u32,
}

impl Survey {
    /// Looks at the file's first `len` bytes. `None` if they hold no whole frame.
    pub fn of(file: &File, len: u64) -> Result<Option<Self>> {
        let mut frames = Frames::new(file, len)?;
        let (mut setup, mut anchor, mut n_frames) = (None, 0, 0);
        while let Some(frame) = frames.next()? {
            if is_anchor(frame) {
                anchor = n_frames;
                setup = setup_in(frame).map_err(blame_the_file)?.or(setup);
            }
            if setup.is_none() {
                bail!(Checkpoint, "it is damaged: it does not start with a set-up");
            }
            n_frames += 1;
        }
        Ok(setup.map(|setup| Self {
            setup,
            anchor,
            len: frames.position(),
            version: frames.version,
        }))
    }

    /// Hands each event to `apply`, with the number of its frame. Held results are kept back, and
    /// those that never had their turn are returned.
    pub fn read(
        &self,
        file: &File,
        mut apply: impl FnMut(u64, Event<'_>) -> Result<()>,
    ) -> Result<Held> {
        let (mut lists, mut held) = (Lists::default(), Held::new());
        let mut see = |number, event: Event<'_>| {
            if let Event::Told { id, is_held, timing, answer } = event {
                if is_held {
                    held.insert(id, (answer.owned(), timing));
                    return Ok(());
                }
                held.remove(&id);
            }
            apply(number, event)
        };
        let mut frames = Frames::new(file, self.len)?;
        for number in 0.. {
            let Some(mut input) = frames.next()?.map(Reader) else { break };
            while !input.is_empty() {
                Event::read(&mut input, &mut lists, |event| see(number, event))
                    .map_err(blame_the_file)?;
            }
        }
        Ok(held)
    }
}

fn setup_in(frame: &[u8]) -> Result<Option<Setup>> {
    Event::read(&mut Reader(frame), &mut Lists::default(), |event| match event {
        Event::Setup(bytes) => Setup::from_bytes(bytes).map(Some),
        _ => Ok(None),
    })
}

/// No run saves what cannot be read, or what the archive refuses.
fn blame_the_file(error: Error) -> Error {
    match error.kind() {
        ErrorKind::Input | ErrorKind::Objective => damage(format_args!(": {error}")),
        _ => error,
    }
}

/// Refuses a space whose individuals cannot be made again from their components.
pub(crate) fn require_storable(layout: &Layout) -> Result<()> {
    if layout.is_opaque {
        bail!(Setup, "an opaque space has no components to save; derive `Genome` for the type");
    }
    layout.require_texts("a checkpoint")?;
    layout.require_makeable()
}
