//! The values that each component takes among the good evaluations.

use std::collections::{BTreeSet, HashSet};
use std::{fmt, ops::RangeInclusive};

use mies_core::space::{Field, Raw};
use mies_core::{Result, bail};

use crate::archive::{Archive, Finding, Found, fold};
use crate::readable::{counted, number};
use crate::store::AnyStore;

/// The values of one component among some evaluations; see [`Found::ranges`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Spread {
    /// From the least number to the greatest.
    Numbers(RangeInclusive<f64>),
    /// The levels or truth values that occur, as they are declared.
    Levels(Vec<String>),
    /// How many different permutations, subsets or opaque values occur.
    Distinct(usize),
    /// The component is active in none.
    Inactive,
}

/// Numbers get four digits, or as many more as tell the ends apart.
impl fmt::Display for Spread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Numbers(range) => {
                let ends = [*range.start(), *range.end()];
                let is_whole = ends.iter().all(|end| end % 1.0 == 0.0);
                let differ =
                    |digits: &usize| number(ends[0], digits - 1) != number(ends[1], digits - 1);
                let digits = if is_whole { 17 } else { (4..=17).find(differ).unwrap_or(4) };
                match ends.map(|end| number(end, digits)) {
                    [low, high] if low == high => low,
                    [low, high] => format!("{low} to {high}"),
                }
            }
            Self::Levels(levels) => levels.join(", "),
            Self::Distinct(n) => counted(*n as u64, "value"),
            Self::Inactive => "inactive".into(),
        })
    }
}

impl<G> Found<G> {
    /// For each component that the objective sees, the values that it takes among the feasible
    /// evaluations whose first objective is within `tolerance` of the best's, at the best's fidelity.
    /// In a noisy run an individual counts with its mean.
    ///
    /// A wide range shows that the objective does not pin the component down. A narrow one may only
    /// show that the search did not look further, so it is no confidence interval. Nor need every
    /// combination of the ranges be good.
    ///
    /// # Errors
    /// If nothing is feasible, or the tolerance is below 0 or NaN.
    pub fn ranges(&self, tolerance: f64) -> Result<Vec<(String, Spread)>> {
        self.archive.require_space()?;
        Ok(ranges(&self.store, &self.archive.near_best(tolerance)?))
    }
}

impl Archive {
    pub(crate) fn near_best(&self, tolerance: f64) -> Result<Vec<Finding<'_>>> {
        let Some(best) = self.best() else {
            bail!(Input, "`ranges` needs a best, but no evaluation is feasible");
        };
        if tolerance.is_nan() || tolerance < 0.0 {
            bail!(Parameter, "`ranges` has the tolerance {tolerance}; it must be at least 0");
        }
        let least =
            if tolerance.is_finite() { best.first_fitness() - tolerance } else { -tolerance };
        let means =
            self.draws().filter_map(|draw| self.mean(draw.id()).filter(|e| e.id() == draw.id()));
        let is_near = |e: &Finding| {
            e.is_feasible() && e.budget() == best.budget() && e.first_fitness() >= least
        };
        Ok(means.filter(is_near).collect())
    }
}

/// What has been seen of one component.
enum Seen {
    Numbers([f64; 2]),
    Levels(BTreeSet<u64>),
    Hashes(HashSet<u64>),
}

impl Seen {
    fn nothing(field: &Field) -> Self {
        match field.bundle {
            Some(_) => Self::Hashes(HashSet::new()),
            None if field.domain(0).is_discrete() => Self::Levels(BTreeSet::new()),
            None => Self::Numbers([f64::INFINITY, f64::NEG_INFINITY]),
        }
    }

    fn add(&mut self, field: &Field, values: &[Raw]) {
        match self {
            Self::Numbers([low, high]) => {
                let x = field.scalar.number(values[0]);
                (*low, *high) = (low.min(x), high.max(x));
            }
            Self::Levels(levels) => drop(levels.insert(values[0].0)),
            Self::Hashes(hashes) => {
                let mix = |hash: u64, value: &Raw| fold(hash ^ value.0, 0x9e37_79b9_7f4a_7c15);
                hashes.insert(values.iter().fold(0x243f_6a88_85a3_08d3, mix));
            }
        }
    }

    fn spread(self, field: &Field) -> Spread {
        match self {
            Self::Numbers([low, high]) if low <= high => Spread::Numbers(low..=high),
            Self::Levels(levels) if !levels.is_empty() => Spread::Levels(
                levels.iter().map(|&level| field.show(Raw(level)).to_string()).collect(),
            ),
            Self::Hashes(hashes) if !hashes.is_empty() => Spread::Distinct(hashes.len()),
            _ => Spread::Inactive,
        }
    }
}

pub(crate) fn ranges(store: &dyn AnyStore, among: &[Finding<'_>]) -> Vec<(String, Spread)> {
    let layout = store.layout();
    let inputs = layout.components().filter(|(field, _)| field.is_input());
    let mut all: Vec<_> = inputs.map(|(field, k)| (field, k, Seen::nothing(field))).collect();
    let (mut values, mut active) =
        (vec![Raw::default(); layout.n_values()], vec![true; layout.n_values()]);
    for finding in among {
        store.encode(finding.place(), &mut values);
        store.activity(finding.place(), &mut active);
        for (field, k, seen) in all.iter_mut().filter(|(field, k, _)| active[field.first + k]) {
            seen.add(field, &values[field.span_of(*k)]);
        }
    }
    all.into_iter().map(|(field, k, seen)| (field.component_name(k), seen.spread(field))).collect()
}
