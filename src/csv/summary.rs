//! Refusing rows that sum up the others, such as `Total`, and not runs with such a label.

use super::cell::Meaning;
use super::number::{Convention, Numeral};
use super::rows::SheetRow;
use super::sheet::Sheet;
use super::statistic::{Statistic, Sums};
use super::text::{bare, shown};
use crate::{Error, Result};
use std::collections::{BTreeSet, HashMap};

/// How many columns are searched for summaries, each in a pass over all rows.
const MAX_LABEL_COLUMNS: usize = 8;

/// The columns that are not read, and in which some label names a statistic.
#[derive(Default)]
pub struct LabelColumns(BTreeSet<usize>);

impl LabelColumns {
    /// Sees a row, before any is read. It refuses a statistic's name where a value belongs.
    pub fn survey(&mut self, sheet: &Sheet, row: &SheetRow) -> Result<()> {
        for (column, (meaning, cell)) in sheet.meanings.iter().zip(row.cells.iter()).enumerate() {
            match meaning {
                Some(Meaning::Level(levels)) if column > 0 || levels.find(cell).is_some() => {}
                Some(Meaning::Bundle(field)) if !field.is_joint() => {}
                _ if Statistic::named(cell).is_none() => {}
                Some(_) => return Err(refusal(sheet, row.number, column, cell)),
                None => _ = self.0.insert(column),
            }
        }
        Ok(())
    }

    pub fn refuse_summaries(&self, sheet: &Sheet, convention: &Convention) -> Result<()> {
        let mut columns = self.0.iter().take(MAX_LABEL_COLUMNS);
        columns.try_for_each(|&column| refuse_summaries(sheet, convention, column))
    }
}

/// The rows whose label is one name of a statistic.
struct Suspect {
    statistic: Statistic,
    n_rows: usize,
    /// Whether each holds that statistic of the runs above it.
    adds_up: bool,
    /// Of the first: its number, its values, and whether its label is the first thing in it.
    row: usize,
    numbers: Vec<Option<f64>>,
    opens_row: bool,
}

/// A suspect is a summary if it adds up, or if the runs have numbers or nothing for labels and it is
/// no setting among them, as `all` may be. A single one below all runs is refused in doubt.
fn refuse_summaries(sheet: &Sheet, convention: &Convention, column: usize) -> Result<()> {
    let mut suspects: HashMap<String, Suspect> = HashMap::new();
    // A subtotal covers the group of runs since the last summary.
    let (mut all, mut group, mut has_group_ended) = (Vec::new(), Vec::new(), false);
    let (mut last_run, mut has_text) = (None, false);
    sheet.each_run(|row| {
        let label = bare(row.cells.get(column).unwrap_or_default());
        let numbers = numbers(sheet, convention, row);
        if let Some(statistic) = Statistic::named(label) {
            let adds_up = [&all, &group].iter().any(|sums| statistic.explains(&numbers, sums));
            let opens_row = row.cells.iter().take(column).all(|cell| bare(cell).is_empty());
            let new =
                Suspect { statistic, n_rows: 0, adds_up, row: row.number, numbers, opens_row };
            let suspect = suspects.entry(label.into()).or_insert(new);
            suspect.n_rows += 1;
            suspect.adds_up &= adds_up;
            has_group_ended = true;
        } else {
            if std::mem::take(&mut has_group_ended) {
                group.clear();
            }
            Sums::add_row(&mut all, &numbers);
            Sums::add_row(&mut group, &numbers);
            last_run = Some(row.number);
            has_text |= !label.is_empty() && Numeral::of(label).is_none();
        }
        Ok(())
    })?;
    let Some(last_run) = last_run else { return Ok(()) };
    let precedes_values = sheet.meanings[..column].iter().all(Option::is_none);
    let summaries = suspects.iter().filter(|(label, it)| {
        let is_footer = it.row > last_run && (it.opens_row || precedes_values);
        let is_doubtful = is_footer && !it.statistic.is_refuted(&it.numbers, &all);
        it.adds_up
            || it.opens_row && !has_text && (is_footer || label.starts_with(char::is_uppercase))
            || it.n_rows == 1 && (is_doubtful || it.statistic.explains(&it.numbers, &all))
    });
    match summaries.min_by_key(|(_, suspect)| suspect.row) {
        Some((label, suspect)) => Err(refusal(sheet, suspect.row, column, label)),
        None => Ok(()),
    }
}

/// The number in each wanted column, whatever its range.
fn numbers(sheet: &Sheet, convention: &Convention, row: &SheetRow) -> Vec<Option<f64>> {
    let cells = sheet.wanted(row).filter(|(_, meaning, _)| !meaning.is_text());
    cells.map(|(.., cell)| Some(Meaning::Objective.read(cell, convention).ok()??.real())).collect()
}

fn refusal(sheet: &Sheet, row: usize, column: usize, label: &str) -> Error {
    let cause = format!(
        "{} marks a summary of other rows; remove the row, or change the label if it is a run",
        shown(label)
    );
    sheet.refusal(row, column, cause)
}
