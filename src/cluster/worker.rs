//! What every rank but 0 does.

use std::time::Instant;

use mpi::topology::Communicator;

use super::{link::Link, message};
use crate::optimizer::{SealedOutcome as _, guarded};
use crate::{Outcome, Result, Space, TrialInfo};

/// Evaluates trials until rank 0 has no more, and gives the error that ended the run there.
pub(super) fn serve<G, Y: Outcome>(
    link: &mut Link<impl Communicator>,
    space: &Space<G>,
    mut objective: impl FnMut(&G, TrialInfo) -> Y,
) -> Result<()> {
    link.send(0, |out| out.str(&message::greeting(space)));
    loop {
        let (_, mut input) = link.receive();
        if !message::has_trial(&mut input)? {
            return Ok(());
        }
        let received = message::read_trial(&mut input, space);
        let started = Instant::now();
        let outcome = guarded(|| received.map(|(trial, individual)| objective(&individual, trial)));
        let seconds = started.elapsed().as_secs_f64();
        link.send(0, |out| message::write_result(out, &outcome.answer(), seconds));
    }
}
