//! What the ranks tell each other.
//!
//! Each worker sends a greeting. Then it gets a trial and sends its result, until it gets an empty
//! message.

use mies_core::space::Raw;

use crate::archive::Answer;
use crate::codec::{Reader, Writer};
use crate::{Result, Space, TrialInfo};

/// The release, which fixes the other messages' form, and a line for each field of the space.
pub(super) fn greeting<G>(space: &Space<G>) -> String {
    format!("mies {}\n{}", env!("CARGO_PKG_VERSION"), space.fingerprint())
}

/// An individual as a worker would get it.
pub(super) fn as_received<G>(space: &Space<G>, individual: &G) -> Result<G> {
    space.decode(&space.values(individual))
}

pub(super) fn write_trial<G>(out: &mut Writer, space: &Space<G>, trial: TrialInfo, individual: &G) {
    out.u64(trial.id);
    out.u64(trial.seed);
    space.values(individual).into_iter().for_each(|raw| out.u64(raw.0));
}

pub(super) fn read_trial<G>(input: &mut Reader, space: &Space<G>) -> Result<(TrialInfo, G)> {
    let trial = TrialInfo { id: input.u64()?, seed: input.u64()? };
    let raw: Result<Vec<_>> = (0..space.n_components()).map(|_| input.u64().map(Raw)).collect();
    Ok((trial, space.decode(&raw?)?))
}

/// A success without values is sent as nothing, since its bytes would be read as a failure.
pub(super) fn write_result(out: &mut Writer, answer: &Answer<'_>, seconds: f64) {
    out.f64(seconds);
    if !matches!(answer.counts(), Some([0, _])) {
        answer.write(out);
    }
}

pub(super) fn read_result<'a>(
    mut input: Reader<'a>,
    numbers: &'a mut Vec<f64>,
) -> Result<(Answer<'a>, f64)> {
    let seconds = input.f64()?;
    let answer =
        if input.is_empty() { Answer::of(&[], &[]) } else { Answer::read(&mut input, numbers)? };
    Ok((answer, seconds))
}
