//! Whether the run is to end now.

use std::io::{IsTerminal, stderr, stdout};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{sync::Arc, time::Duration};

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::failure::{Failure, Result};

/// How often those who wait look at it.
pub const GLANCE: Duration = Duration::from_millis(20);

const GIVEN_UP: usize = usize::MAX;

/// The number of the signal that has come, or 0.
#[derive(Clone, Default)]
pub struct Halt(Arc<AtomicUsize>);

impl Halt {
    pub fn on_signals() -> Result<Self> {
        const SIGHUP: i32 = 1;
        // `nohup` leaves no terminal, and then a hang-up is to be ignored.
        let hang_up =
            (cfg!(unix) && (stdout().is_terminal() || stderr().is_terminal())).then_some(SIGHUP);
        let halt = Self::default();
        for signal in [SIGINT, SIGTERM].into_iter().chain(hang_up) {
            signal_hook::flag::register_usize(signal, halt.0.clone(), signal as usize)
                .map_err(Failure::new)?;
        }
        Ok(halt)
    }

    pub fn is_called(&self) -> bool {
        self.0.load(Relaxed) != 0
    }

    /// Ends the run without a signal.
    pub fn call(&self) {
        _ = self.0.compare_exchange(0, GIVEN_UP, Relaxed, Relaxed);
    }

    /// What a shell expects of a program that the signal has ended.
    pub fn exit_code(&self) -> Option<u8> {
        u8::try_from(self.0.load(Relaxed))
            .ok()
            .filter(|&signal| signal != 0)
            .map(|signal| 128 + signal)
    }
}
