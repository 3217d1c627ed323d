//! What every rank but 0 does.

use std::time::Instant;

use mies_core::space::{Raw, Texts};

use super::{link::Link, message};
use crate::archive::Answer;
use crate::{Result, Space, TrialInfo};

/// Calls the objective on the individual with these values and texts, and shows its answer to the closure.
type Evaluate<'e> = &'e mut dyn FnMut(&[Raw], &Texts, TrialInfo, &mut dyn FnMut(&Answer));

/// Evaluates trials until rank 0 has no more, and gives the error that ended the run there.
pub(super) fn serve(mut link: Link, space: &Space<()>, evaluate: Evaluate) -> Result<()> {
    link.send(0, |out| out.str(&message::greeting(space)));
    loop {
        let (_, mut input) = link.receive();
        if !message::has_trial(&mut input)? {
            return Ok(());
        }
        let received = message::read_trial(&mut input, space);
        let started = Instant::now();
        let mut reply = |answer: &Answer| {
            let seconds = started.elapsed().as_secs_f64();
            link.send(0, |out| message::write_result(out, answer, seconds));
        };
        match received {
            Ok((trial, values, texts)) => evaluate(&values, &texts, trial, &mut reply),
            Err(error) => reply(&Answer::failure(error.to_string())),
        }
    }
}
