//! Bytes to and from other ranks.

use std::thread;
use std::time::{Duration, Instant};

use mpi::topology::{Communicator, Rank};
use mpi::traits::{Destination, Source};

use crate::checkpoint::{Reader, Writer};

/// "mi" in ASCII, and below 32,767, up to which every MPI allows tags.
const TAG: i32 = 0x6d69;
/// No nap is much shorter than this, so a wait begins by polling for as long.
const POLLING: Duration = Duration::from_micros(50);
const LONGEST_NAP: Duration = Duration::from_millis(5);

pub(super) struct Link<'a, C> {
    ranks: &'a C,
    buffer: Vec<u8>,
}

impl<'a, C: Communicator> Link<'a, C> {
    pub fn new(ranks: &'a C) -> Self {
        Self { ranks, buffer: Vec::new() }
    }

    pub fn n_ranks(&self) -> Rank {
        self.ranks.size()
    }

    pub fn send(&mut self, to: Rank, write: impl FnOnce(&mut Writer)) {
        self.buffer.clear();
        write(&mut Writer(&mut self.buffer));
        self.ranks.process_at_rank(to).send_with_tag(&self.buffer[..], TAG);
    }

    /// Waits for a message from any rank.
    ///
    /// MPI's own wait keeps a core busy. This one naps for a sixteenth of the time that it has
    /// waited, so it is late by at most about that share.
    pub fn receive(&mut self) -> (Rank, Reader<'_>) {
        let started = Instant::now();
        let probe = || self.ranks.any_process().immediate_matched_probe_with_tag(TAG);
        loop {
            // Open MPI only fetches what has arrived after a probe that found nothing.
            if let Some((message, status)) = probe().or_else(probe) {
                let len = status.count(<u8 as mpi::datatype::Equivalence>::equivalent_datatype());
                self.buffer.resize(len as usize, 0);
                message.matched_receive_into(&mut self.buffer[..]);
                return (status.source_rank(), Reader(&self.buffer));
            }
            match started.elapsed() {
                waited if waited < POLLING => thread::yield_now(),
                waited => thread::sleep((waited / 16).min(LONGEST_NAP)),
            }
        }
    }
}
