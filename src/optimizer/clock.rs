//! Time, on platforms that have it.

use std::time::{Duration, Instant};

use crate::stop::HAS_CLOCK;

/// Counts a run's time. It stands still where there is no clock.
#[derive(Clone, Copy)]
pub(crate) struct Clock {
    started: Option<Instant>,
    before: Duration,
}

impl Clock {
    /// A clock that goes on from the time that the run has already taken.
    pub fn after(before: Duration) -> Self {
        Self { started: HAS_CLOCK.then(Instant::now), before }
    }

    #[inline]
    pub fn now(&self) -> Duration {
        self.started.map_or(self.before, |started| self.before.saturating_add(started.elapsed()))
    }
}
