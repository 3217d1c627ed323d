//! The parts of the page that are words and tables.

use std::{cmp::Reverse, collections::HashMap};

use mies_core::space::{Field, Raw, Scalar};

use super::{Report, axis::shortened, page::Page};
use crate::readable::{count, counted, duration, number, with_error};
use crate::sort;
use crate::store::{Shown, shown};
use crate::{Direction, Result, archive::Finding};

const MAX_LISTED_COMPONENTS: usize = 2_000;
/// Of a permutation, subset or opaque value: by itself, and among others in a row.
const MAX_TEXT_LENGTH: usize = 10_000;
const MAX_CELL_LENGTH: usize = 80;
/// The most objectives, and the most components, that a point tells of.
const MAX_TOLD: usize = 8;
const MAX_MESSAGES: usize = 30;
const MAX_MESSAGE_LENGTH: usize = 1_000;

pub(super) fn heading(path: &str) -> String {
    match path.rsplit("::").next() {
        Some(name) if !path.contains(['<', '[', '(']) && !path.starts_with("mies_core") => {
            format!("Optimisation of {name}")
        }
        _ => "Optimisation report".into(),
    }
}

/// A value, and a real to so many digits of its own size or of its range, whichever is smaller.
pub(super) fn rounded(field: &Field, k: usize, raw: Raw, digits: usize) -> String {
    let Scalar::Real { single } = field.scalar else {
        return shortened(&field.show(raw).to_string(), MAX_TEXT_LENGTH);
    };
    let (domain, x) = (field.domain(k), raw.real());
    // The cast makes 0 of NaN and of what is negative.
    let shared = (x.abs() / (domain.upper().real() - domain.lower().real())).log10() as usize;
    number(x, digits.saturating_add(shared).min(if single { 7 } else { 15 }))
}

impl Report<'_> {
    pub(super) fn outline(&self) -> String {
        let directions = self.archive.directions();
        let n_minimised = directions.iter().filter(|&&sign| sign == Direction::Min).count();
        let objectives = counted(directions.len() as u64, "objective");
        let components = counted(self.archive.space().n_components() as u64, "component");
        let mut text = match (n_minimised, directions.len() - n_minimised) {
            (0, 0) => "No evaluation has succeeded.".into(),
            (_, 0) => format!("Minimising {objectives} over {components}."),
            (0, _) => format!("Maximising {objectives} over {components}."),
            _ => format!("Optimising {objectives} over {components}."),
        };
        if let Some(reason) = self.archive.reason {
            text += &format!(" Stopped: {reason}.");
        }
        if !self.archive.keeps_all() {
            text += " The run kept only its population and its front, so the plots show no others.";
        }
        text
    }

    pub(super) fn facts(&self) -> Vec<(&'static str, String)> {
        let archive = self.archive;
        let is_single = self.objectives.len() == 1;
        let estimate = archive.estimate().filter(|_| is_single);
        let mut facts = Vec::from_iter(estimate.map(|it| ("Confirmed value", it.to_string())));
        facts.push(match &self.front[..] {
            [] => ("Best value", "none".into()),
            [best] if is_single => match best.standard_error(0) {
                Some(error) => ("Best mean in the run", with_error(best.value(), error)),
                None => ("Best value", number(best.value(), 6)),
            },
            front => ("On the front", count(front.len() as u64)),
        });
        facts.push(("Evaluations", count(archive.n_evals() as u64)));
        let n_imported = archive.draws().filter(Finding::is_imported).count() as u64;
        let sometimes = [("Imported", n_imported), ("Infeasible", self.n_infeasible)];
        facts.extend(sometimes.iter().filter(|(_, n)| *n > 0).map(|&(name, n)| (name, count(n))));
        facts.extend([
            ("Failed", count(archive.n_failures() as u64)),
            ("Generations", count(archive.n_generations())),
            ("Time", duration(archive.elapsed.as_secs_f64())),
        ]);
        facts
    }

    pub(super) fn write_warnings(&self, page: &mut Page) -> Result<()> {
        let warnings = self.archive.warnings(self.store);
        if warnings.is_empty() {
            return Ok(());
        }
        page.inside("section", "warnings", |page| {
            page.text("h2", "Warnings")?;
            warnings.iter().try_for_each(|text| page.note(&shortened(text, MAX_MESSAGE_LENGTH)))
        })
    }

    pub(super) fn write_best(&self, page: &mut Page) -> Result<()> {
        page.section("Best individual", |page| {
            let Some(&best) = self.front.first() else {
                return page.note("No evaluation is feasible.");
            };
            let seed =
                best.seed().map(|seed| format!(", with the seed {seed}")).unwrap_or_default();
            let mut note = match best.n_samples() {
                1 => format!("Id {}, from generation {}{seed}.", best.id(), best.generation()),
                n => format!(
                    "It was chosen for its mean over {n} evaluations, which is therefore too good."
                ),
            };
            note += &self.confirmation();
            page.note(&note)?;
            let components = self.components(best, None).take(MAX_LISTED_COMPONENTS);
            let [_, constraints] = self.archive.labels(' ');
            let constraints =
                constraints.iter().map(String::as_str).zip(best.constraints().iter().copied());
            let numbers =
                constraints.chain(best.outputs()).map(|(name, x)| [name.into(), number(x, 5)]);
            page.table("pairs", &[], components.chain(numbers).map(Vec::from))?;
            page.left_out(MAX_LISTED_COMPONENTS, self.archive.space().n_components(), "components")
        })
    }

    /// A sentence on the fresh evaluations of the best, after a space; nothing without them.
    pub(super) fn confirmation(&self) -> String {
        let Some(estimate) = self.archive.estimate() else { return String::new() };
        let each = self.objectives.iter().zip(estimate.means()).zip(estimate.standard_errors());
        let each =
            each.map(|((it, &mean), error)| format!("{} {}", it.name, with_error(mean, error)));
        let (n, id, means) = (estimate.n_samples(), estimate.id, Vec::from_iter(each).join(", "));
        format!(" {n} fresh evaluations of id {id} give {means} (mean ± standard error).")
    }

    /// Each component's name and value: by itself, or in a row with reals to so many digits.
    pub(super) fn components(
        &self,
        evaluation: Finding<'_>,
        digits: Option<usize>,
    ) -> impl Iterator<Item = [String; 2]> {
        let space = self.archive.space();
        let values = shown(self.store, evaluation.place());
        space.layout().components().zip(values).map(move |((field, k), value)| {
            let value = match (value, digits) {
                (Shown::Inactive, _) => "inactive".into(),
                (Shown::Text(text), Some(_)) => shortened(&text, MAX_CELL_LENGTH),
                (Shown::Text(text), None) => shortened(&text, MAX_TEXT_LENGTH),
                (Shown::Scalar(raw), _) => rounded(field, k, raw, digits.unwrap_or(5)),
            };
            [field.component_name(k), value]
        })
    }

    /// The line of a point that tells of one objective, or of a failure.
    pub(super) fn tell_objective(&self, evaluation: Finding<'_>, j: usize) -> String {
        match evaluation.error() {
            Some(message) => shortened(message, MAX_CELL_LENGTH),
            None => format!(
                "{} {}",
                self.objectives[j].name,
                self.objectives[j].show(evaluation.values()[j])
            ),
        }
    }

    /// Its objectives and its first active components, a line for each.
    pub(super) fn tell(&self, evaluation: Finding<'_>) -> String {
        let n_lines = if evaluation.is_failure() { 1 } else { self.objectives.len().min(MAX_TOLD) };
        let objectives = (0..n_lines).map(|j| self.tell_objective(evaluation, j));
        let components =
            self.components(evaluation, Some(4)).filter(|[_, value]| value != "inactive");
        let lines = objectives.chain(components.take(MAX_TOLD).map(|pair| pair.join(" ")));
        Vec::from_iter(lines).join("\n")
    }

    pub(super) fn write_failures(&self, page: &mut Page) -> Result<()> {
        let mut groups = HashMap::<&str, (u64, u64)>::new();
        for evaluation in self.archive.draws() {
            if let Some(message) = evaluation.error() {
                groups.entry(message).or_insert((0, evaluation.id())).0 += 1;
            }
        }
        if groups.is_empty() {
            return Ok(());
        }
        let mut groups = Vec::from_iter(groups);
        sort::by(&mut groups, |(_, a), (_, b)| (Reverse(a.0), a.1).cmp(&(Reverse(b.0), b.1)));
        let rows = groups.iter().take(MAX_MESSAGES).map(|&(message, (n, first))| {
            vec![shortened(message, MAX_MESSAGE_LENGTH), count(n), first.to_string()]
        });
        page.section("Failures", |page| {
            let head = ["message", "times", "first id"].map(String::from);
            page.table("messages", &head, rows)?;
            page.left_out(MAX_MESSAGES, groups.len(), "messages")
        })
    }
}
