//! A stop rule at work.

use std::time::Duration;

use mies_core::{Result, bail};

use super::{StopReason, gauge::Gauge};
use crate::archive::Archive;

/// A rule, and what it remembers of the run.
#[derive(Clone, Debug)]
pub(crate) enum Rule {
    Evals(usize),
    Generations(usize),
    Time(Duration),
    Budget(f64),
    Failures {
        limit: usize,
        streak: usize,
    },
    Target {
        value: f64,
        gauge: Gauge,
    },
    Stagnation {
        generations: usize,
        tolerance: f64,
        gauge: Gauge,
    },
    Any(Box<[Rule; 2]>),
    /// `last` is the rule that was last seen not to hold.
    All {
        rules: Box<[Rule; 2]>,
        last: usize,
    },
    Misused(&'static str),
}

/// What is handed out and has no result yet.
#[derive(Clone, Copy, Default)]
pub(crate) struct Claims {
    pub evals: usize,
    pub budget: f64,
}

impl Rule {
    /// Refuses what cannot work, as far as is known.
    pub fn check(&self, has_budget: bool, n_objectives: Option<usize>) -> Result<()> {
        match self {
            Self::Misused(message) => bail!(Setup, "{message}"),
            Self::Time(_) if !super::HAS_CLOCK => {
                bail!(Setup, "`stop::time` needs a clock, and this platform has none")
            }
            Self::Budget(_) if !has_budget => bail!(
                Setup,
                "`stop::budget` counts the field marked `#[mies(budget)]`, but the space has none; \
                 to count evaluations, use `stop::evals`"
            ),
            Self::Budget(total) if total.is_nan() => bail!(Setup, "`stop::budget` must not be NaN"),
            Self::Failures { limit: 0, .. } => {
                bail!(Setup, "`stop::failures_in_a_row` must be at least 1")
            }
            Self::Target { value, .. } if value.is_nan() => {
                bail!(Setup, "`stop::target` must not be NaN")
            }
            Self::Stagnation { generations: 0, .. } => {
                bail!(Setup, "`stop::stagnation` must wait for at least 1 generation")
            }
            Self::Stagnation { tolerance, .. } if !(0.0..=f64::MAX).contains(tolerance) => {
                bail!(Setup, "`tolerance` is {tolerance}, but must be finite and at least 0")
            }
            Self::Target { gauge, .. } => gauge.check("target", n_objectives),
            Self::Stagnation { gauge, .. } => gauge.check("stagnation", n_objectives),
            Self::Any(rules) | Self::All { rules, .. } => {
                rules.iter().try_for_each(|rule| rule.check(has_budget, n_objectives))
            }
            _ => Ok(()),
        }
    }

    #[inline]
    pub fn on_evaluation(&mut self, failed: bool) {
        match self {
            Self::Failures { streak, .. } => *streak = if failed { *streak + 1 } else { 0 },
            Self::Any(rules) | Self::All { rules, .. } => {
                rules.iter_mut().for_each(|rule| rule.on_evaluation(failed));
            }
            _ => {}
        }
    }

    pub fn on_generation(&mut self, archive: &Archive) -> Result<()> {
        match self {
            Self::Target { gauge, .. } => gauge.update(archive, 0.0, 1),
            Self::Stagnation { generations, tolerance, gauge } => {
                gauge.update(archive, *tolerance, *generations)
            }
            Self::Any(rules) | Self::All { rules, .. } => {
                rules.iter_mut().try_for_each(|rule| rule.on_generation(archive))
            }
            _ => Ok(()),
        }
    }

    /// Why the run is over, if the claims count as spent.
    #[inline]
    pub fn verdict(&mut self, archive: &Archive, claims: Claims) -> Option<StopReason> {
        let (holds, reason) = match self {
            Self::Evals(n) => (archive.n_evals() + claims.evals >= *n, StopReason::Evals),
            Self::Generations(n) => (archive.n_generations() >= *n as u64, StopReason::Generations),
            Self::Time(limit) => (archive.elapsed >= *limit, StopReason::Time),
            Self::Budget(total) => {
                (archive.budget_spent() + claims.budget >= *total, StopReason::Budget)
            }
            Self::Failures { limit, streak } => (streak >= limit, StopReason::FailuresInARow),
            Self::Target { value, gauge } => {
                (gauge.has_reached(archive, *value), StopReason::Target)
            }
            Self::Stagnation { generations, gauge, .. } => {
                (gauge.age >= *generations, StopReason::Stagnation)
            }
            Self::Any(rules) => return rules.iter_mut().find_map(|r| r.verdict(archive, claims)),
            Self::All { rules, last } => {
                let verdicts = rules.each_mut().map(|rule| rule.verdict(archive, claims));
                match verdicts.iter().position(Option::is_none) {
                    None => return verdicts[*last],
                    Some(open) if claims.evals == 0 => *last = open,
                    Some(_) => {}
                }
                return None;
            }
            Self::Misused(_) => return None,
        };
        holds.then_some(reason)
    }

    /// The number of evaluations after which the run is sure to be over.
    pub fn max_evals(&self) -> Option<usize> {
        match self {
            Self::Evals(n) => Some(*n),
            Self::Any(rules) => rules.iter().filter_map(Self::max_evals).min(),
            Self::All { rules, .. } => Some(rules[0].max_evals()?.max(rules[1].max_evals()?)),
            _ => None,
        }
    }

    /// The share of the rule that is used up, where it grows steadily.
    pub fn progress(&self, archive: &Archive) -> Option<f64> {
        let (used, limit) = match self {
            Self::Evals(n) => (archive.n_evals() as f64, *n as f64),
            Self::Generations(n) => (archive.n_generations() as f64, *n as f64),
            Self::Time(limit) => (archive.elapsed.as_secs_f64(), limit.as_secs_f64()),
            Self::Budget(total) => (archive.budget_spent(), *total),
            Self::Any(rules) => {
                return rules.iter().filter_map(|rule| rule.progress(archive)).reduce(f64::max);
            }
            Self::All { rules, .. } => {
                return Some(rules[0].progress(archive)?.min(rules[1].progress(archive)?));
            }
            _ => return None,
        };
        Some(if used < limit { used / limit } else { 1.0 })
    }
}
