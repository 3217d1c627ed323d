//! The teams' values case by case, and one run through them.

use alloc::vec::Vec;
use core::{iter::repeat_n, ops::Range};

use super::{Row, Teams};
use crate::{
    RandomSource, Result,
    error::{refill, reserve},
    scalor::saturated,
};

#[derive(Clone, Debug, Default)]
pub(super) struct Cases {
    /// In the order of the last run, which shuffles them only as far as it comes.
    cases: Vec<Case>,
    /// A column per case, with a value per team.
    values: Vec<f64>,
    /// Each team's, negated.
    violations: Vec<f64>,
    /// For each case, its *elite*: the teams that pass it when it comes first and nobody has left.
    elites: Vec<u32>,
    running: Vec<u32>,
    sample: Vec<f64>,
}

#[derive(Clone, Debug)]
struct Case {
    column: Range<usize>,
    elite: Range<usize>,
    best: f64,
    margin: f64,
}

impl Cases {
    /// `margins` has each case's ε, to which `adds_deviation` adds its own.
    pub fn lay_out(
        &mut self,
        teams: &Teams,
        row: Row,
        margins: &[f64],
        adds_deviation: bool,
    ) -> Result<()> {
        let Self { cases, values, violations, elites, running, sample } = self;
        // Room for teams of one, so that no later call of this size allocates.
        let (n_teams, n_places) = (teams.len(), teams.n_places());
        reserve(values, n_places.saturating_mul(margins.len()))?;
        reserve(elites, n_places.saturating_mul(margins.len()))?;
        reserve(cases, margins.len())?;
        reserve(running, n_places)?;
        reserve(sample, n_places)?;
        refill(violations, n_places, 0.0)?;
        values.resize(n_teams * margins.len(), 0.0);
        for team in 0..n_teams {
            let (violation, fitness) = row(teams.member(team));
            violations[team] = -violation;
            values.chunks_exact_mut(n_teams).zip(fitness).for_each(|(to, &value)| to[team] = value);
        }

        list_least_violating(teams, violations, running);
        cases.clear();
        elites.clear();
        for (index, &given) in margins.iter().enumerate() {
            let (column, mut margin) = (index * n_teams..(index + 1) * n_teams, given);
            let values = &values[column.clone()];
            if adds_deviation {
                sample.clear();
                for &team in running.iter().filter(|&&team| values[team as usize].is_finite()) {
                    sample.extend(repeat_n(values[team as usize], teams.n_present(team)));
                }
                margin = saturated(margin + median_absolute_deviation(sample));
            }
            let start = elites.len();
            elites.extend_from_slice(running);
            let best = narrow(elites, start, values, margin);
            cases.push(Case { column, elite: start..elites.len(), best, margin });
        }
        Ok(())
    }

    /// The teams that pass the cases in a random order.
    pub fn run(&mut self, teams: &Teams, rng: &mut impl RandomSource) -> &[u32] {
        let n_cases = self.cases.len();
        self.cases.swap(0, rng.below(n_cases));
        self.start(teams);
        for next in 1..n_cases {
            if self.running.len() == 1 {
                break;
            }
            self.cases.swap(next, next + rng.below(n_cases - next));
            let Case { column, margin, .. } = &self.cases[next];
            narrow(&mut self.running, 0, &self.values[column.clone()], *margin);
        }
        &self.running
    }

    /// Lists the teams that pass the first case. Its elite holds until its very best have left.
    fn start(&mut self, teams: &Teams) {
        let Case { column, elite, best, margin } = &self.cases[0];
        let (values, elite) = (&self.values[column.clone()], &self.elites[elite.clone()]);
        self.running.clear();
        self.running.extend(elite.iter().filter(|&&team| teams.n_present(team) > 0));
        if !self.running.iter().any(|&team| values[team as usize] == *best) {
            list_least_violating(teams, &self.violations, &mut self.running);
            narrow(&mut self.running, 0, values, *margin);
        }
    }
}

fn list_least_violating(teams: &Teams, violations: &[f64], out: &mut Vec<u32>) {
    out.clear();
    out.extend((0..teams.len() as u32).filter(|&team| teams.n_present(team) > 0));
    narrow(out, 0, violations, 0.0);
}

/// Of the teams from `start` on, keeps those within `margin` of their best value, which it gives.
fn narrow(teams: &mut Vec<u32>, start: usize, values: &[f64], margin: f64) -> f64 {
    let running = &mut teams[start..];
    let all = running.iter().map(|&team| values[team as usize]);
    let best = all.fold(f64::NEG_INFINITY, |best, value| if value > best { value } else { best });
    // No margin reaches from a finite value to −∞.
    let least = (best - margin).max(f64::MIN).min(best);
    let mut n_kept = 0;
    for at in 0..running.len() {
        running[n_kept] = running[at];
        n_kept += usize::from(values[running[at] as usize] >= least);
    }
    teams.truncate(start + n_kept);
    best
}

/// It spoils the values, and is 0 of none.
fn median_absolute_deviation(values: &mut [f64]) -> f64 {
    if values.is_empty() {
        return 0.0;
    }
    let centre = median(values);
    values.iter_mut().for_each(|value| *value = (*value - centre).abs());
    median(values)
}

fn median(values: &mut [f64]) -> f64 {
    let len = values.len();
    let (below, &mut upper, _) = values.select_nth_unstable_by(len / 2, f64::total_cmp);
    if len % 2 == 1 {
        upper
    } else {
        below.iter().copied().fold(f64::MIN, f64::max).midpoint(upper)
    }
}
