//! One run of any kind, as the restarts see it.

use mies_core::{Result, Stream};

use super::axis::SearchAxis;
use super::cma::Cma;
use super::differential::Differential;
use super::score::{Sample, Score};
use super::state::{MOST, State};
use super::sweep::Sweep;
use crate::archive::Id;

#[derive(Clone, Debug)]
pub enum Run {
    Differential(Differential),
    Cma(Box<Cma>),
    Sweep(Sweep),
}

/// What a run needs back with the result of a candidate.
#[derive(Clone, Debug, Default)]
pub struct Ticket {
    pub id: Id,
    /// The sample of a CMA-ES, which is yet to be folded into the bounds, or the point of a sweep.
    pub sample: Vec<f64>,
    /// The generation of a CMA-ES, the member that is challenged, or the line of a sweep.
    pub slot: usize,
    /// Whether it is the minimum of the models.
    pub is_step: bool,
}

impl From<Cma> for Run {
    fn from(cma: Cma) -> Self {
        Self::Cma(Box::new(cma))
    }
}

impl Ticket {
    /// For a sample of a CMA-ES, with the point that it stands for.
    pub fn of_sample(axes: &[SearchAxis], cma: &Cma, sample: Vec<f64>) -> (Vec<f64>, Self) {
        (folded(axes, &sample), Self { sample, slot: cma.generation, ..Self::default() })
    }
}

/// The point that a sample of a CMA-ES stands for.
pub fn folded(axes: &[SearchAxis], sample: &[f64]) -> Vec<f64> {
    axes.iter().zip(sample).map(|(axis, &x)| axis.folded(x)).collect()
}

impl Run {
    /// The number of results that its generation still needs.
    pub fn missing(&self) -> usize {
        match self {
            Self::Cma(cma) => cma.missing(),
            Self::Differential(run) => run.missing(),
            Self::Sweep(sweep) => sweep.missing(),
        }
    }

    /// Whether it has met only refusals and failures.
    pub fn is_barren(&self) -> bool {
        match self {
            Self::Cma(cma) => cma.stall.is_barren(),
            Self::Differential(run) => run.stall.is_barren(),
            Self::Sweep(_) => false,
        }
    }

    /// A candidate. Only a sweep may have none.
    pub fn sample(&mut self, axes: &[SearchAxis], rng: &mut Stream) -> Option<(Vec<f64>, Ticket)> {
        match self {
            Self::Cma(cma) => {
                let sample = cma.sample(axes, rng);
                Some(Ticket::of_sample(axes, cma, sample))
            }
            Self::Differential(run) => {
                let (x, slot) = run.sample(axes, rng);
                Some((x, Ticket { slot, ..Ticket::default() }))
            }
            Self::Sweep(sweep) => {
                let (sample, slot) = sweep.sample(axes)?;
                Some((sample.clone(), Ticket { sample, slot, ..Ticket::default() }))
            }
        }
    }

    /// Takes a candidate's score, and says whether the run is over. `locate` gives its coordinates,
    /// if it was evaluated, and `record` is what the run must come near to be worth going on with.
    pub fn tell(
        &mut self,
        axes: &[SearchAxis],
        ticket: Ticket,
        score: Score,
        locate: impl FnOnce() -> Option<Vec<f64>>,
        record: Score,
    ) -> bool {
        match self {
            Self::Cma(cma) => {
                cma.tell(axes, Sample { x: ticket.sample, score }, ticket.slot, record)
            }
            Self::Differential(run) => run.tell(ticket.slot, score, locate, record),
            Self::Sweep(sweep) => {
                sweep.tell(ticket.slot, &ticket.sample, score);
                false
            }
        }
    }

    /// Saves or loads it with its tickets.
    pub fn exchange(
        &mut self,
        axes: &[SearchAxis],
        tickets: &mut Vec<Ticket>,
        state: &mut State,
    ) -> Result<()> {
        let mut kind = match self {
            Self::Differential(_) => 0,
            Self::Cma(_) => 1,
            Self::Sweep(_) => 2,
        };
        state.count(&mut kind, 0..=2)?;
        let origin = vec![0.0; axes.len()];
        if state.is_loading() {
            *self = match kind {
                0 => Self::Differential(Differential::new(4, Vec::new())),
                1 => Cma::new(axes, &origin, 1.0, 4, 0.0).into(),
                _ => Self::Sweep(Sweep::new(Sample { x: origin.clone(), score: Score::WORST })),
            };
        }
        match self {
            Self::Cma(cma) => cma.exchange(state)?,
            Self::Differential(run) => run.exchange(axes.len(), state)?,
            Self::Sweep(sweep) => sweep.exchange(state)?,
        }
        let blank =
            Ticket { sample: if kind > 0 { origin } else { Vec::new() }, ..Ticket::default() };
        state.list(tickets, usize::MAX, blank, |ticket, state| {
            state.bits(&mut ticket.id)?;
            state.count(&mut ticket.slot, 0..=MOST)?;
            state.numbers(&mut ticket.sample)?;
            state.since(2, |state| state.flag(&mut ticket.is_step))
        })
    }
}
