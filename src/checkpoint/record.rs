//! The records in a checkpoint's frames.

use std::time::Duration;

use mies_core::{Result, bail};

use super::{Reader, Writer};
use crate::archive::{Id, Report};

/// Something that happened in a run.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Record<'a> {
    /// A release started the run or took it over, with a fresh strategy. See [`Setup`](super::Setup).
    Setup(&'a [u8]),
    /// The strategy's state.
    State(&'a [u8]),
    /// One individual, as a [`Batch`], that came with its result.
    Imported { batch: &'a [u8], report: Report<'a> },
    /// A [`Batch`] of new pending individuals, and the room that the strategy was told of.
    Proposed { remaining: Option<usize>, batch: &'a [u8] },
    /// A result. One that is held waits for those before it, and is written again in its turn.
    Told { id: Id, is_held: bool, seconds: f32, report: Report<'a> },
    /// A generation ended with this population and these notes of observers.
    Closed { population: &'a [Id], notes: &'a [u8] },
    /// The time that the run has taken.
    Elapsed(Duration),
}

const SETUP: u8 = 1;
const STATE: u8 = 2;
const IMPORTED: u8 = 3;
const PROPOSED: u8 = 4;
const TOLD: u8 = 5;
const HELD: u8 = 6;
const CLOSED: u8 = 7;
const ELAPSED: u8 = 8;

/// Whether a frame starts with a record from which a strategy can go on, and so has no other.
pub(super) fn is_anchor(frame: &[u8]) -> bool {
    matches!(frame.first(), Some(&(SETUP | STATE)))
}

/// Holds the lists of the record that was read last.
#[derive(Default)]
pub(crate) struct Lists {
    numbers: Vec<f64>,
    ids: Vec<Id>,
}

impl<'a> Record<'a> {
    #[inline]
    pub(super) fn is_anchor(&self) -> bool {
        matches!(self, Self::Setup(_) | Self::State(_))
    }

    #[inline(always)]
    pub(super) fn write(&self, out: &mut Writer<'_>) {
        match *self {
            Self::Setup(bytes) => out.tag(SETUP).bytes(bytes),
            Self::State(bytes) => out.tag(STATE).bytes(bytes),
            Self::Imported { batch, report } => {
                out.tag(IMPORTED).bytes(batch);
                out.report(report);
            }
            Self::Proposed { remaining, batch } => {
                out.tag(PROPOSED).u64(remaining.map_or(0, |n| (n as u64).saturating_add(1)));
                out.bytes(batch);
            }
            Self::Told { id, is_held, seconds, report } => {
                out.tag(if is_held { HELD } else { TOLD }).u64(id);
                out.0.extend_from_slice(&seconds.to_le_bytes());
                out.report(report);
            }
            Self::Closed { population, notes } => {
                out.tag(CLOSED).usize(population.len());
                // Survivors are recent, so their distances from the newest are short.
                let newest = population.iter().copied().max().unwrap_or(0);
                out.u64(newest);
                population.iter().for_each(|id| out.u64(newest - id));
                out.bytes(notes);
            }
            Self::Elapsed(time) => out.tag(ELAPSED).u64(time.as_micros() as u64),
        }
    }

    pub fn read<'f: 'a>(input: &mut Reader<'f>, lists: &'a mut Lists) -> Result<Self> {
        Ok(match input.array()? {
            [SETUP] => Self::Setup(input.bytes()?),
            [STATE] => Self::State(input.bytes()?),
            [IMPORTED] => {
                Self::Imported { batch: input.bytes()?, report: input.report(&mut lists.numbers)? }
            }
            [PROPOSED] => {
                Self::Proposed { remaining: input.usize()?.checked_sub(1), batch: input.bytes()? }
            }
            [tag @ (TOLD | HELD)] => Self::Told {
                id: input.u64()?,
                is_held: tag == HELD,
                seconds: match f32::from_le_bytes(input.array()?) {
                    seconds @ 0.0..=f32::MAX => seconds,
                    seconds => bail!(Input, "an evaluation took {seconds} seconds"),
                },
                report: input.report(&mut lists.numbers)?,
            },
            [CLOSED] => {
                let (count, newest) = (input.count()?, input.u64()?);
                lists.ids.clear();
                for _ in 0..count {
                    lists.ids.push(newest.wrapping_sub(input.u64()?));
                }
                Self::Closed { population: &lists.ids, notes: input.bytes()? }
            }
            [ELAPSED] => Self::Elapsed(Duration::from_micros(input.u64()?)),
            [tag] => bail!(Input, "a record has the unknown kind {tag}"),
        })
    }
}

impl Writer<'_> {
    #[inline]
    pub(super) fn tag(&mut self, tag: u8) -> &mut Self {
        self.0.push(tag);
        self
    }

    #[inline]
    pub fn report(&mut self, report: Report<'_>) {
        match report {
            Report::Success { values, constraints } => {
                self.f64s(values);
                self.f64s(constraints);
            }
            Report::Failure(message) => self.tag(0).str(message),
        }
    }
}

impl<'f> Reader<'f> {
    pub fn report<'a>(&mut self, numbers: &'a mut Vec<f64>) -> Result<Report<'a>>
    where
        'f: 'a,
    {
        let n_values = self.count()?;
        if n_values == 0 {
            return self.str().map(Report::Failure);
        }
        numbers.clear();
        for _ in 0..n_values {
            numbers.push(self.f64()?);
        }
        for _ in 0..self.count()? {
            numbers.push(self.f64()?);
        }
        let (values, constraints) = numbers.split_at(n_values);
        Ok(Report::of(values, constraints))
    }
}
