//! What the ranks tell each other.
//!
//! Each worker sends a greeting. Then it gets a trial and sends its result, until it is told how the
//! run has ended.

use mies_core::space::{Raw, Texts};

use crate::archive::Answer;
use crate::codec::{Reader, Writer};
use crate::{Error, ErrorKind, Result, Space, TrialInfo};

/// The first byte of a message from rank 0.
const TRIAL: u8 = 0;
const DONE: u8 = 1;
const FAILED: u8 = 2;

const KINDS: [ErrorKind; 9] = {
    use ErrorKind::*;
    [Space, Pipeline, Parameter, Input, Limit, Setup, Objective, Checkpoint, Io]
};

/// The release, which fixes the other messages' form, and a line for each field of the space.
pub(super) fn greeting(space: &Space<()>) -> String {
    format!("mies {}\n{}", env!("CARGO_PKG_VERSION"), space.fingerprint())
}

pub(super) fn write_trial(out: &mut Writer, trial: TrialInfo, values: &[Raw], texts: &Texts) {
    out.tag(TRIAL).u64(trial.id);
    out.u64(trial.seed);
    values.iter().for_each(|raw| out.u64(raw.0));
    for (first, text) in texts {
        out.usize(*first);
        out.str(text);
    }
}

pub(super) fn write_end(out: &mut Writer, error: Option<&Error>) {
    let Some(error) = error else { return out.0.push(DONE) };
    out.tag(FAILED).usize(KINDS.iter().position(|&kind| kind == error.kind()).unwrap_or(0));
    out.str(&error.to_string());
}

/// Says whether a trial follows, or else gives the error that has ended the run, if any.
pub(super) fn has_trial(input: &mut Reader) -> Result<bool> {
    match input.array()? {
        [FAILED] => Err(Error::new(KINDS[input.usize()? % KINDS.len()], input.str()?)),
        [tag] => Ok(tag == TRIAL),
    }
}

pub(super) fn read_trial(
    input: &mut Reader,
    space: &Space<()>,
) -> Result<(TrialInfo, Vec<Raw>, Texts)> {
    let trial = TrialInfo { id: input.u64()?, seed: input.u64()? };
    let values = (0..space.layout().n_values()).map(|_| input.u64().map(Raw));
    let (values, mut texts) = (values.collect::<Result<_>>()?, Texts::new());
    while !input.is_empty() {
        texts.push((input.usize()?, input.str()?.into()));
    }
    Ok((trial, values, texts))
}

/// A success without values is sent as nothing, since its bytes would be read as a failure.
pub(super) fn write_result(out: &mut Writer, answer: &Answer<'_>, seconds: f64) {
    out.f64(seconds);
    if !matches!(answer.counts(), Some([0, _])) {
        answer.write(out, true);
    }
}

pub(super) fn read_result<'a>(
    mut input: Reader<'a>,
    numbers: &'a mut Vec<f64>,
) -> Result<(Answer<'a>, f64)> {
    let seconds = input.f64()?;
    let answer = if input.is_empty() {
        Answer::of(vec![], vec![])
    } else {
        Answer::read(&mut input, numbers, true)?
    };
    Ok((answer, seconds))
}
