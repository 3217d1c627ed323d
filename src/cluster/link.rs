//! Bytes to and from other ranks.

use std::thread;
use std::time::{Duration, Instant};

use mpi::topology::{Communicator, Rank};
use mpi::traits::{Destination, Equivalence, Source};

use crate::codec::{Reader, Writer};

/// "mi" in ASCII, and below 32,767, up to which every MPI allows tags.
const TAG: i32 = 0x6d69;
/// A wait begins by polling for longer than the shortest nap, or two ranks would keep each other
/// waiting long enough to nap again.
const POLLING: Duration = Duration::from_micros(250);
const LONGEST_NAP: Duration = Duration::from_millis(5);

/// A communicator without its type.
pub(super) trait Ranks {
    fn n_ranks(&self) -> Rank;

    fn send(&self, to: Rank, bytes: &[u8]);

    /// Sends messages side by side. A longer one waits for its receiver to wake, so one after the
    /// other would add up their naps.
    fn send_all(&self, messages: &[(Rank, Vec<u8>)]);

    /// Puts a message that has arrived into the buffer, and returns its sender.
    fn fetch(&self, buffer: &mut Vec<u8>) -> Option<Rank>;
}

impl<C: Communicator> Ranks for C {
    fn n_ranks(&self) -> Rank {
        self.size()
    }

    fn send(&self, to: Rank, bytes: &[u8]) {
        self.process_at_rank(to).send_with_tag(bytes, TAG);
    }

    fn send_all(&self, messages: &[(Rank, Vec<u8>)]) {
        mpi::request::scope(|scope| {
            let mut requests = Vec::with_capacity(messages.len());
            for (to, bytes) in messages {
                let to = self.process_at_rank(*to);
                requests.push(to.immediate_send_with_tag(scope, &bytes[..], TAG));
            }
            requests.into_iter().for_each(|request| request.wait_without_status());
        });
    }

    fn fetch(&self, buffer: &mut Vec<u8>) -> Option<Rank> {
        let (message, status) = self.any_process().immediate_matched_probe_with_tag(TAG)?;
        buffer.resize(status.count(u8::equivalent_datatype()) as usize, 0);
        message.matched_receive_into(&mut buffer[..]);
        Some(status.source_rank())
    }
}

pub(super) struct Link<'a> {
    pub ranks: &'a dyn Ranks,
    buffer: Vec<u8>,
}

impl<'a> Link<'a> {
    pub fn new(ranks: &'a dyn Ranks) -> Self {
        Self { ranks, buffer: Vec::new() }
    }

    pub fn send(&mut self, to: Rank, write: impl FnOnce(&mut Writer)) {
        self.buffer.clear();
        write(&mut Writer(&mut self.buffer));
        self.ranks.send(to, &self.buffer);
    }

    /// A message from any rank, if one has arrived.
    pub fn try_receive(&mut self) -> Option<(Rank, Reader<'_>)> {
        Some((self.fetch()?, Reader(&self.buffer)))
    }

    /// Waits for a message from any rank.
    ///
    /// MPI's own wait keeps a core busy. This one naps for a sixteenth of the time that it has
    /// waited, so it is late by at most about that share.
    pub fn receive(&mut self) -> (Rank, Reader<'_>) {
        let started = Instant::now();
        loop {
            // Open MPI only takes in what has arrived after a probe that found nothing.
            if let Some(rank) = self.fetch().or_else(|| self.fetch()) {
                return (rank, Reader(&self.buffer));
            }
            match started.elapsed() {
                waited if waited < POLLING => thread::yield_now(),
                waited => thread::sleep((waited / 16).min(LONGEST_NAP)),
            }
        }
    }

    fn fetch(&mut self) -> Option<Rank> {
        self.ranks.fetch(&mut self.buffer)
    }
}
