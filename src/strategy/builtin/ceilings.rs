//! Which values of several objectives are penalties.
//!
//! A point with a penalty in one objective can be the best in another, and so is never dominated.
//! A population that has converged cannot tell it from a far end of the front, so this goes by the
//! values of the first generation.

use mies_core::__private::MAX_OBJECTIVES;
use mies_core::Result;

use super::state::State;
use crate::archive::Finding;
use crate::surrogate::{PENALTY_GAP, penalty_threshold};

/// For each objective, the loss beyond which a value is a penalty; infinite until that is known.
#[derive(Clone, Debug, Default)]
pub struct Ceilings(Vec<f64>);

impl Ceilings {
    /// Sets those that are not known, if these results differ in their objective.
    pub fn learn<'a>(
        &mut self,
        n_objectives: usize,
        all: impl Iterator<Item = Finding<'a>> + Clone,
    ) {
        self.0.resize(n_objectives, f64::INFINITY);
        for (k, ceiling) in self.0.iter_mut().enumerate().filter(|(_, c)| **c == f64::INFINITY) {
            let losses = all.clone().filter_map(|finding| Some(-finding.fitness().nth(k)?));
            let worst = penalty_threshold(losses.clone());
            let best = losses.filter(|loss| loss.is_finite()).fold(worst, f64::min);
            if best < worst {
                *ceiling = (worst + PENALTY_GAP * (worst - best)).min(f64::MAX);
            }
        }
    }

    pub fn is_penalised(&self, finding: Finding<'_>) -> bool {
        finding.fitness().zip(&self.0).any(|(fitness, ceiling)| -fitness > ceiling.min(f64::MAX))
    }

    pub fn exchange(&mut self, state: &mut State) -> Result<()> {
        state.list(&mut self.0, MAX_OBJECTIVES, 0.0, |ceiling, state| state.numbers([ceiling]))
    }
}
