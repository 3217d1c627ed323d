//! A run for people.

use mies::__cli::{Component, Stored, count, duration, number, with_error};
use mies::Evaluation;

use super::Look;
use crate::screen::shortened;

/// How many pending trials are shown.
const N_PENDING: usize = 8;
const DIGITS: usize = 6;

/// Rows of cells, in columns.
fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell: &String| cell.chars().count())
            .max()
    };
    let widths = Vec::from_iter((0..).map_while(width));
    let line = |row: &Vec<String>| {
        String::from_iter(row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}  ")))
    };
    Vec::from_iter(rows.iter().map(|row| line(row).trim_end().to_owned())).join("\n")
}

fn indented(text: &str) -> String {
    format!("  {}", text.replace('\n', "\n  "))
}

impl Look {
    pub(super) fn status_text(&self) -> String {
        let (found, pending) = (self.found(), Vec::from_iter(self.snapshot.pending()));
        let state = match self.snapshot.reason() {
            _ if self.is_running => "running".into(),
            Some(reason) => format!("stopped, since {reason}"),
            None => "not running; it was interrupted, or did not record why it ended".into(),
        };
        let of = self
            .snapshot
            .max_evals
            .map(|max| format!(" of {}", count(max as u64)))
            .unwrap_or_default();
        let [n_evals, n_failures] = [found.n_evals(), found.n_failures()].map(|n| count(n as u64));
        let time = duration(found.elapsed().as_secs_f64());
        let mut parts = vec![format!(
            "{}: {state}\n{n_evals}{of} evaluations in {time}, {n_failures} failed",
            self.path.display()
        )];
        parts.push(match (self.best_one(), found.front().count()) {
            (Some(best), _) => format!("Best:\n{}", indented(&self.evaluation_text(&best))),
            (None, 0) => match self.nearest_miss() {
                Some(miss) => format!(
                    "Nothing meets the constraints so far. Nearest:\n{}",
                    indented(&self.evaluation_text(&miss))
                ),
                None => "No evaluation has succeeded so far.".into(),
            },
            (None, n) => format!("{} on the front; `mies best` lists them.", count(n as u64)),
        });
        if self.best_one().is_some_and(|best| best.standard_error().is_some()) {
            parts.push(
                "The best of a noisy run is partly luck; `mies confirm` measures it afresh.".into(),
            );
        }
        if !pending.is_empty() && self.snapshot.reason().is_none() {
            let lines = pending
                .iter()
                .take(N_PENDING)
                .map(|&id| format!("\n  id {id}: {}", shortened(&self.in_one_line(id), 120)));
            parts.push(format!(
                "{} under way or waiting:{}",
                count(pending.len() as u64),
                String::from_iter(lines)
            ));
        }
        let failures = Vec::from_iter(
            self.latest_failures().map(|(id, error)| indented(&format!("id {id}: {error}"))),
        );
        if !failures.is_empty() {
            parts.push(format!("Latest failures:\n{}", failures.join("\n")));
        }
        parts.extend(found.warnings().iter().map(|warning| format!("Warning: {warning}")));
        parts.join("\n\n")
    }

    /// The parameters have all their digits, so that they can be used.
    fn parameter_texts(&self, id: u64) -> impl Iterator<Item = (String, String)> {
        let components = self.snapshot.components(id).into_iter();
        components.map(|(name, Component::Literal(text) | Component::Text(text))| (name, text))
    }

    fn in_one_line(&self, id: u64) -> String {
        Vec::from_iter(self.parameter_texts(id).map(|(name, text)| format!("{name} = {text}")))
            .join(", ")
    }

    pub(super) fn evaluation_text(&self, evaluation: &Evaluation<Stored>) -> String {
        let (value, seed) = (evaluation.value(), evaluation.seed().map(|seed| seed.to_string()));
        let value = match evaluation.standard_error() {
            Some(error) => {
                format!("{} (mean of {})", with_error(value, error), evaluation.n_samples())
            }
            None => number(value, DIGITS),
        };
        let mut rows = vec![(self.snapshot.objectives[0].clone(), value)];
        rows.extend(self.parameter_texts(evaluation.id()));
        let constraints = self
            .snapshot
            .constraints
            .iter()
            .map(String::as_str)
            .zip(evaluation.constraints().iter().copied());
        rows.extend(
            constraints
                .chain(evaluation.outputs())
                .map(|(name, value)| (name.into(), number(value, DIGITS))),
        );
        rows.extend(
            [("id".into(), evaluation.id().to_string())]
                .into_iter()
                .chain(seed.map(|seed| ("seed".into(), seed))),
        );
        aligned(&Vec::from_iter(rows.into_iter().map(|(name, value)| vec![name, value])))
    }

    pub(super) fn front_text(&self, mut front: Vec<Evaluation<Stored>>) -> String {
        front.sort_by(|a, b| a.values()[0].total_cmp(&b.values()[0]));
        let row = |first: String, middle: Vec<String>, last: String| {
            [vec![first], middle, vec![last]].concat()
        };
        let mut rows =
            vec![row("id".into(), self.snapshot.objectives.clone(), "parameters".into())];
        rows.extend(front.iter().map(|it| {
            row(
                it.id().to_string(),
                it.values().iter().map(|&value| number(value, DIGITS)).collect(),
                self.in_one_line(it.id()),
            )
        }));
        aligned(&rows)
    }
}
