//! The events in a checkpoint's frames.

use std::time::Duration;

use mies_core::{Result, bail};

use crate::archive::{Answer, Id};
use crate::codec::{Reader, Writer};

/// Something that happened in a run. The file holds one record for each.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Event<'a> {
    /// A release started the run or took it over, with a fresh strategy. See [`Setup`](super::Setup).
    Setup(&'a [u8]),
    /// The strategy's state.
    State(&'a [u8]),
    /// One individual that came with its result.
    Imported { packed: &'a [u8], answer: &'a Answer<'a> },
    /// New pending individuals, and the room that the strategy was told of.
    Proposed { remaining: Option<usize>, packed: &'a [u8] },
    /// A result. One that is held waits for those before it, and is written again in its turn.
    Told { id: Id, is_held: bool, seconds: f32, answer: &'a Answer<'a> },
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

/// Holds the lists of the event that was read last.
#[derive(Default)]
pub(crate) struct Lists {
    numbers: Vec<f64>,
    ids: Vec<Id>,
}

impl Event<'_> {
    #[inline]
    pub(super) fn is_anchor(&self) -> bool {
        matches!(self, Self::Setup(_) | Self::State(_))
    }

    #[inline(always)]
    pub(super) fn write(&self, out: &mut Writer<'_>) {
        match *self {
            Self::Setup(bytes) => out.tag(SETUP).bytes(bytes),
            Self::State(bytes) => out.tag(STATE).bytes(bytes),
            Self::Imported { packed, answer } => {
                out.tag(IMPORTED).bytes(packed);
                answer.write(out);
            }
            Self::Proposed { remaining, packed } => {
                out.tag(PROPOSED).u64(remaining.map_or(0, |n| (n as u64).saturating_add(1)));
                out.bytes(packed);
            }
            Self::Told { id, is_held, seconds, answer } => {
                out.tag(if is_held { HELD } else { TOLD }).u64(id);
                out.0.extend_from_slice(&seconds.to_le_bytes());
                answer.write(out);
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

    /// Takes the next one, and shows it to `apply`.
    pub fn read<R>(
        input: &mut Reader<'_>,
        lists: &mut Lists,
        apply: impl FnOnce(Event<'_>) -> Result<R>,
    ) -> Result<R> {
        let answer;
        apply(match input.array()? {
            [SETUP] => Event::Setup(input.bytes()?),
            [STATE] => Event::State(input.bytes()?),
            [IMPORTED] => {
                let packed = input.bytes()?;
                answer = Answer::read(input, &mut lists.numbers)?;
                Event::Imported { packed, answer: &answer }
            }
            [PROPOSED] => {
                Event::Proposed { remaining: input.usize()?.checked_sub(1), packed: input.bytes()? }
            }
            [tag @ (TOLD | HELD)] => {
                let (id, seconds) = (input.u64()?, f32::from_le_bytes(input.array()?));
                if !(0.0..=f32::MAX).contains(&seconds) {
                    bail!(Input, "an evaluation took {seconds} seconds");
                }
                answer = Answer::read(input, &mut lists.numbers)?;
                Event::Told { id, is_held: tag == HELD, seconds, answer: &answer }
            }
            [CLOSED] => {
                let (count, newest) = (input.count()?, input.u64()?);
                lists.ids.clear();
                for _ in 0..count {
                    lists.ids.push(newest.wrapping_sub(input.u64()?));
                }
                Event::Closed { population: &lists.ids, notes: input.bytes()? }
            }
            [ELAPSED] => Event::Elapsed(Duration::from_micros(input.u64()?)),
            [tag] => bail!(Input, "a record has the unknown kind {tag}"),
        })
    }
}
