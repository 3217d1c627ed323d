//! The parts of the page that are words and tables.

use std::{cmp::Reverse, collections::HashMap};

use mies_core::space::Scalar;

use super::{Report, axis::shortened, page::Page};
use crate::readable::{count, counted, duration, number};
use crate::sort;
use crate::store::{Shown, shown};
use crate::{Direction, Result, archive::Finding};

const MAX_LISTED_COMPONENTS: usize = 2_000;
/// Of a permutation, subset or opaque value: by itself, and among others in a row.
const MAX_TEXT_LENGTH: usize = 10_000;
const MAX_CELL_LENGTH: usize = 80;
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
        let result = match &self.front[..] {
            [] => ("Best value", "none".into()),
            [best] if self.objectives.len() == 1 => ("Best value", number(best.value(), 7)),
            front => ("On the front", count(front.len() as u64)),
        };
        let mut facts = vec![result, ("Evaluations", count(archive.n_evals() as u64))];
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

    pub(super) fn write_best(&self, page: &mut Page) -> Result<()> {
        page.section("Best individual", |page| {
            let Some(&best) = self.front.first() else {
                return page.note("No evaluation is feasible.");
            };
            page.note(&match best.n_samples() {
                1 => format!("Id {}, from generation {}.", best.id(), best.generation()),
                n => format!("Its value is the mean of {}.", counted(n as u64, "evaluation")),
            })?;
            let components = self.components(best, None).take(MAX_LISTED_COMPONENTS);
            let constraints = best.constraints().iter().enumerate();
            let constraints =
                constraints.map(|(k, &g)| [format!("constraint {}", k + 1), number(g, 7)]);
            page.table("pairs", &[], components.chain(constraints).map(Vec::from))?;
            page.left_out(MAX_LISTED_COMPONENTS, self.archive.space().n_components(), "components")
        })
    }

    /// Each component's name and value: in full, or a real to so many digits.
    pub(super) fn components(
        &self,
        evaluation: Finding<'_>,
        digits: Option<usize>,
    ) -> impl Iterator<Item = [String; 2]> {
        let space = self.archive.space();
        let values = shown(self.store, evaluation.place());
        space.layout().components().zip(values).map(move |((field, k), value)| {
            let value = match (value, field.scalar, digits) {
                (Shown::Inactive, ..) => "inactive".into(),
                (Shown::Text(text), _, Some(_)) => shortened(&text, MAX_CELL_LENGTH),
                (Shown::Text(text), ..) => shortened(&text, MAX_TEXT_LENGTH),
                (Shown::Scalar(raw), Scalar::Real { .. }, Some(digits)) => {
                    number(raw.real(), digits)
                }
                (Shown::Scalar(raw), ..) => field.show(raw).to_string(),
            };
            [field.component_name(k), value]
        })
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
