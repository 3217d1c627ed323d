//! The events in a checkpoint's frames.

use std::time::Duration;

use mies_core::{Result, bail};

use crate::archive::{Answer, Id, Names, StopReason, Timing};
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
    Told { id: Id, is_held: bool, timing: Timing, answer: &'a Answer<'a> },
    /// A generation ended with this population and these notes of observers.
    Closed { population: &'a [Id], notes: &'a [u8] },
    /// The time that the run has taken.
    Elapsed(Duration),
    /// What the objectives and constraints are called from here on.
    Names(&'a Names),
    /// Something happened that the user should know.
    Warning(&'a str),
    /// The run ended. That holds until it goes on.
    Stopped(StopReason),
}

const SETUP: u8 = 1;
const STATE: u8 = 2;
const IMPORTED: u8 = 3;
const PROPOSED: u8 = 4;
const TOLD: u8 = 5;
const HELD: u8 = 6;
const CLOSED: u8 = 7;
const ELAPSED: u8 = 8;
// Since version 2.
const NAMES: u8 = 9;
const WARNING: u8 = 10;
const STOPPED: u8 = 11;
/// Marks a result that has outputs, a seed and the time of its end.
const EXTRAS: u8 = 16;

/// Each is stored as its place here.
const REASONS: [StopReason; 9] = {
    use StopReason::*;
    [Evals, Generations, Time, Target, Stagnation, Budget, FailuresInARow, Observer, Exhausted]
};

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

    /// Whether version 1 would lose more of it than when an evaluation, or why the run, ended.
    pub(super) fn needs_version_2(&self) -> bool {
        match self {
            Self::Imported { answer, .. } => !answer.outputs.is_empty() || answer.seed.is_some(),
            Self::Told { answer, .. } => !answer.outputs.is_empty(),
            _ => matches!(self, Self::Names(_) | Self::Warning(_)),
        }
    }

    #[inline(always)]
    pub(super) fn write(&self, out: &mut Writer<'_>, version: u32) {
        let extras = version > 1;
        let mark = if extras { EXTRAS } else { 0 };
        match *self {
            Self::Setup(bytes) => out.tag(SETUP).bytes(bytes),
            Self::State(bytes) => out.tag(STATE).bytes(bytes),
            Self::Imported { packed, answer } => {
                out.tag(IMPORTED + mark).bytes(packed);
                answer.write(out, extras);
            }
            Self::Proposed { remaining, packed } => {
                out.tag(PROPOSED).u64(remaining.map_or(0, |n| (n as u64).saturating_add(1)));
                out.bytes(packed);
            }
            Self::Told { id, is_held, timing, answer } => {
                out.tag(if is_held { HELD } else { TOLD } + mark).u64(id);
                out.0.extend_from_slice(&timing.seconds.to_le_bytes());
                if extras {
                    out.0.extend_from_slice(&timing.ended.to_le_bytes());
                }
                answer.write(out, extras);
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
            Self::Names(Names(lists)) => {
                out.tag(NAMES);
                lists.iter().for_each(|names| out.strs(names));
            }
            Self::Warning(text) => out.tag(WARNING).str(text),
            Self::Stopped(reason) if extras => {
                out.tag(STOPPED).usize(REASONS.iter().take_while(|&&it| it != reason).count());
            }
            Self::Stopped(_) => {}
        }
    }

    /// Takes the next one, and shows it to `apply`.
    pub fn read<R>(
        input: &mut Reader<'_>,
        lists: &mut Lists,
        apply: impl FnOnce(Event<'_>) -> Result<R>,
    ) -> Result<R> {
        let (answer, names);
        let [tag] = input.array()?;
        let extras = [IMPORTED, TOLD, HELD].contains(&tag.wrapping_sub(EXTRAS));
        apply(match if extras { tag - EXTRAS } else { tag } {
            SETUP => Event::Setup(input.bytes()?),
            STATE => Event::State(input.bytes()?),
            IMPORTED => {
                let packed = input.bytes()?;
                answer = Answer::read(input, &mut lists.numbers, extras)?;
                Event::Imported { packed, answer: &answer }
            }
            PROPOSED => {
                Event::Proposed { remaining: input.usize()?.checked_sub(1), packed: input.bytes()? }
            }
            tag @ (TOLD | HELD) => {
                let (id, seconds) = (input.u64()?, f32::from_le_bytes(input.array()?));
                let ended = if extras { f32::from_le_bytes(input.array()?) } else { f32::NAN };
                let timing = Timing { seconds, ended }.check()?;
                answer = Answer::read(input, &mut lists.numbers, extras)?;
                Event::Told { id, is_held: tag == HELD, timing, answer: &answer }
            }
            CLOSED => {
                let (count, newest) = (input.count()?, input.u64()?);
                lists.ids.clear();
                for _ in 0..count {
                    lists.ids.push(newest.wrapping_sub(input.u64()?));
                }
                Event::Closed { population: &lists.ids, notes: input.bytes()? }
            }
            ELAPSED => Event::Elapsed(Duration::from_micros(input.u64()?)),
            NAMES => {
                names = Names([input.strs()?, input.strs()?]);
                Event::Names(&names)
            }
            WARNING => Event::Warning(input.str()?),
            STOPPED => match REASONS.get(input.usize()?) {
                Some(&reason) => Event::Stopped(reason),
                None => bail!(Input, "the run stopped for an unknown reason"),
            },
            tag => bail!(Input, "a record has the unknown kind {tag}"),
        })
    }
}
