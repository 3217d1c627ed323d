//! What rank 0 does.

use std::collections::{HashMap, VecDeque};

use mies_core::bail;
use mpi::topology::Rank;

use super::{link::Link, message};
use crate::{Error, ErrorKind, Result, Space, archive::Id, codec::Writer, optimizer::Engine};

type Run<'r> = Box<dyn FnOnce(&mut Workers) -> Result<()> + 'r>;

/// Dropping it tells them how the run has ended, so that no panic on rank 0 leaves them waiting.
pub(super) struct Workers<'a> {
    link: Link<'a>,
    /// The one that has waited longest is first.
    idle: VecDeque<Rank>,
    busy: HashMap<Rank, Id>,
    error: Option<Error>,
}

impl<'a> Workers<'a> {
    /// Lets `run` use the workers, and then tells each of them its error, if it has one.
    pub fn employ(link: Link<'a>, space: &Space<()>, run: Run<'_>) -> Result<()> {
        let error = Some(Error::new(ErrorKind::Setup, "the run has ended with a panic on rank 0"));
        let mut workers = Self { link, idle: VecDeque::new(), busy: HashMap::new(), error };
        let result = workers.gather(space).and_then(|()| run(&mut workers));
        workers.error = result.as_ref().err().cloned();
        result
    }

    /// Waits for every worker's greeting, and refuses one that is not like ours.
    fn gather(&mut self, space: &Space<()>) -> Result<()> {
        let ours = message::greeting(space);
        let mut strangers = Vec::new();
        for _ in 1..self.link.ranks.n_ranks() {
            let (rank, mut input) = self.link.receive();
            let theirs = input.str().unwrap_or_default();
            strangers.extend(first_difference(&ours, theirs).map(|lines| (rank, lines)));
            self.idle.push_back(rank);
        }
        if let Some((rank, [ours, theirs])) = strangers.into_iter().min() {
            bail!(
                Setup,
                "rank {rank} has another space or release than rank 0: it has {theirs} where rank 0 \
                 has {ours}; start the same program with the same input on every rank"
            );
        } else if space.is_opaque() {
            bail!(Setup, "an opaque space has no components to send to other ranks");
        }
        space.layout().require_texts("a cluster")
    }

    /// Keeps the workers busy until the run is over and they have all answered.
    pub fn work_through(&mut self, engine: &mut Engine<'_>) -> Result<()> {
        let (mut is_first, mut numbers) = (true, Vec::new());
        loop {
            self.deal(engine, std::mem::take(&mut is_first))?;
            if self.busy.is_empty() {
                return Ok(());
            }
            let mut arrived = Some(self.link.receive());
            while let Some((rank, input)) = arrived {
                let Some(id) = self.busy.remove(&rank) else {
                    bail!(Input, "rank {rank} sent a message with our tag, but had no trial");
                };
                self.idle.push_back(rank);
                let (answer, seconds) = message::read_result(input, &mut numbers)?;
                engine.tell_in_turn(id, &answer, seconds as f32);
                arrived = self.link.try_receive();
            }
            engine.secure();
        }
    }

    /// Gives each idle worker a trial, as far as there are any.
    fn deal(&mut self, engine: &mut Engine<'_>, is_first: bool) -> Result<()> {
        let (mut ids, mut messages) = (Vec::new(), Vec::new());
        for &rank in &self.idle {
            let Some(claim) = engine.claim() else { break };
            let (results, mut bytes) = (engine.found.results(), Vec::new());
            if is_first {
                // What cannot be rebuilt is a fault of the set-up, and no failed evaluation.
                results.store.require_round_trip(claim.place)?;
            }
            let (values, texts) = (results.values(claim.place), results.store.texts(claim.place));
            message::write_trial(&mut Writer(&mut bytes), claim.info, &values, &texts);
            ids.push(claim.info.id);
            messages.push((rank, bytes));
        }
        self.link.ranks.send_all(&messages);
        self.busy.extend(self.idle.drain(..ids.len()).zip(ids));
        Ok(())
    }
}

impl Drop for Workers<'_> {
    fn drop(&mut self) {
        while !self.busy.is_empty() {
            self.busy.remove(&self.link.receive().0);
        }
        for rank in 1..self.link.ranks.n_ranks() {
            self.link.send(rank, |out| message::write_end(out, self.error.as_ref()));
        }
    }
}

/// The first line in which two texts differ, from each.
fn first_difference(ours: &str, theirs: &str) -> Option<[String; 2]> {
    let (mut ours, mut theirs) = (ours.lines(), theirs.lines());
    let pairs = std::iter::repeat_with(|| [ours.next(), theirs.next()]);
    let lines = pairs.take_while(|pair| *pair != [None; 2]).find(|[a, b]| a != b)?;
    Some(lines.map(|line| line.map_or("no field".into(), |line| format!("`{line}`"))))
}
