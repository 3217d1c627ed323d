//! What a user should know before trusting the results.
//!
//! A *note* is a warning of something that happened, and is stored. The others follow from the best.

use mies_core::space::{Class, Field, Raw, listing};

use super::{Archive, Finding};
use crate::readable::{count, counted, number};
use crate::store::{AnyStore, active_values};

/// A real is on a bound within this share of its range, since a search only comes near it.
const NEAR: f64 = 1e-4;

impl Archive {
    /// Adds a note, unless it is there.
    pub fn warn(&mut self, note: &str) {
        if !self.notes.iter().any(|known| known == note) {
            self.notes.push(note.into());
            self.warnings.take();
        }
    }

    /// Notes that a strategy starts anew, if that loses anything.
    pub fn warn_of_fresh_strategy(&mut self) {
        if !self.population.is_empty() {
            self.warn(&format!(
                "after {} a fresh strategy took over, as the resumed one did not choose what the \
                 checkpoint says (another release, order of fields or code); no result was lost, \
                 but the search learnt its step sizes anew",
                counted(self.n_evals as u64, "evaluation")
            ));
        }
    }

    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub fn warnings(&self, store: &dyn AnyStore) -> &[String] {
        self.warnings.get_or_init(|| {
            let best = self.best();
            let of_best = [
                best.and_then(|best| self.low_fidelity(best)),
                best.filter(|_| self.n_objectives() == 1).and_then(|best| on_bounds(store, best)),
            ];
            let all = self.notes.iter().cloned().chain(of_best.into_iter().flatten());
            all.chain(self.doubts_of_estimate()).collect()
        })
    }

    fn low_fidelity(&self, best: Finding<'_>) -> Option<String> {
        let field = self.space.layout().budget().filter(|field| !field.domain(0).open_ends()[1]);
        let bound = field.map(|field| field.scalar.number(field.domain(0).upper()));
        let full = bound.or_else(|| self.budgets.iter().copied().reduce(f64::max))?;
        let [own, full] = Some([best.budget(), full]).filter(|[own, full]| own < full)?;
        Some(format!(
            "the best was evaluated at a fidelity of {}, and the full one is {}",
            number(own, 7),
            number(full, 7)
        ))
    }

    fn doubts_of_estimate(&self) -> Vec<String> {
        let Some(estimate) = &self.estimate else { return Vec::new() };
        let mut doubts = Vec::new();
        if estimate.n_failures > 0 {
            let n =
                counted((estimate.n_failures + estimate.n_samples()) as u64, "fresh evaluation");
            let failed = count(estimate.n_failures as u64);
            doubts
                .push(format!("{failed} of {n} of the best failed, and its mean leaves those out"));
        }
        let [_, names] = self.labels(' ');
        let broken = names.iter().zip(estimate.constraints()).filter(|(_, mean)| **mean > 0.0);
        if broken.clone().next().is_some() {
            let names = listing(broken.map(|(name, _)| name));
            doubts.push(format!("in fresh evaluations the best breaks {names} on average"));
        }
        doubts
    }
}

fn on_bounds(store: &dyn AnyStore, best: Finding<'_>) -> Option<String> {
    let values = active_values(store, best.place());
    let inputs = store.layout().components().filter(|(field, _)| field.is_input());
    let mut ends = inputs
        .filter_map(|(field, k)| {
            let bound = field.show(bound_at(field, k, values[field.first + k]?)?);
            Some(format!("{} = {bound}", field.component_name(k)))
        })
        .peekable();
    ends.peek()?;
    Some(format!("the best lies on a bound, with {}; a better one may lie beyond", listing(ends)))
}

/// The bound on which a number lies. One with only two values always does, which says nothing.
fn bound_at(field: &Field, k: usize, value: Raw) -> Option<Raw> {
    let domain = field.domain(k);
    if ![Class::Real, Class::Int, Class::Len].contains(&field.class())
        || domain.count().is_some_and(|count| count <= 2)
    {
        return None;
    }
    let has_slack = field.class() == Class::Real && domain.is_bounded();
    let slack = if has_slack { NEAR * domain.width() } else { 0.0 };
    let ends = [domain.lower(), domain.upper()].into_iter().zip(domain.open_ends());
    ends.filter(|(_, is_open)| !is_open)
        .map(|(end, _)| end)
        .find(|&end| domain.gap(end, value).abs() <= slack)
}
