//! What is known of an individual, bar its components and its numbers.

use mies_core::{Result, bail};

/// Individuals are numbered from 0 as they are proposed.
pub(crate) type Id = u64;

/// Stands for no generation.
pub(super) const NEVER: u64 = u64::MAX;

/// Why an individual is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Fresh,
    /// It came with its result; perhaps as another draw of a noisy objective.
    Imported(Option<Id>),
    /// Proposed again in a noisy run, after it was first evaluated under this id.
    Repeat(Id),
    /// Drawn again to make sure of its mean.
    Recheck(Id),
    /// A survivor at a higher fidelity.
    Renewal(Id),
}

impl Origin {
    /// The first draw of the same individual, if this is a later one.
    #[inline]
    pub fn first_draw(self) -> Option<Id> {
        match self {
            Self::Repeat(first) | Self::Recheck(first) | Self::Imported(Some(first)) => Some(first),
            _ => None,
        }
    }

    /// Refuses a stored origin that does not lie before its individual.
    pub fn check(self, id: Id) -> Result<()> {
        let earlier = if let Self::Renewal(id) = self { Some(id) } else { self.first_draw() };
        if earlier.is_some_and(|earlier| earlier >= id) {
            bail!(Input, "individual {id} stems from a later one");
        }
        Ok(())
    }
}

/// When an evaluation was made, in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Timing {
    /// How long it took.
    pub seconds: f32,
    /// The run's time when it ended; NaN if that is not known.
    pub ended: f32,
}

impl Timing {
    pub const NONE: Self = Self { seconds: 0.0, ended: f32::NAN };

    #[inline]
    pub fn until(now: std::time::Duration, seconds: f32) -> Self {
        Self { seconds, ended: now.as_secs_f32() }
    }

    /// Refuses stored times that no evaluation has.
    pub fn check(self) -> Result<Self> {
        let Self { seconds, ended } = self;
        if !(0.0..=f32::MAX).contains(&seconds) {
            bail!(Input, "an evaluation took {seconds} seconds");
        } else if ended < 0.0 || ended.is_infinite() {
            bail!(Input, "an evaluation ended after {ended} seconds");
        }
        Ok(self)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RowState {
    Pending,
    Succeeded,
    Failed,
}

#[derive(Clone, Debug)]
pub(super) struct ArchiveRow {
    pub id: Id,
    pub origin: Origin,
    pub born: u64,
    pub left: u64,
    /// How many results came before this one, imported ones included.
    pub order: u64,
    pub violation: f64,
    pub timing: Timing,
    pub state: RowState,
    /// Whether it was in the population when the last generation ended.
    pub is_alive: bool,
}

impl ArchiveRow {
    #[inline]
    pub fn pending(id: Id, origin: Origin, born: u64) -> Self {
        Self {
            id,
            origin,
            born,
            left: NEVER,
            order: 0,
            violation: f64::INFINITY,
            timing: Timing::NONE,
            state: RowState::Pending,
            is_alive: false,
        }
    }
}
