//! The columns in which tuning tools say how a run has ended.

use super::rows::SheetRow;
use super::sheet::Sheet;
use super::text::{bare, folded, shown, truth};
use crate::Result;

/// The names of the column and its words in Optuna, Ax, Weights & Biases, MLflow and Ray Tune.
const NAMES: [&str; 3] = ["state", "status", "trial_status"];
const FAILED: [&str; 4] = ["fail", "failed", "crashed", "error"];
const UNFINISHED: &str = "pruned running waiting candidate staged dispatched abandoned \
    early_stopped stale killed pending preempting preempted scheduled paused";

pub struct StatusColumns {
    words: Vec<usize>,
    /// Ray Tune's `done`, and whether it is true in any row. It stays false when a function returns
    /// by itself, so that a column without a true says nothing.
    done: Option<(usize, bool)>,
}

impl StatusColumns {
    pub fn new(sheet: &Sheet) -> Self {
        let others = (0..sheet.meanings.len()).filter(|&column| sheet.meanings[column].is_none());
        let words = others.clone().filter(|&column| NAMES.contains(&&*word(sheet.name(column))));
        let done = others.clone().find(|&column| word(sheet.name(column)) == "done");
        Self { words: words.collect(), done: done.map(|column| (column, false)) }
    }

    /// Sees a row, before any is read.
    pub fn survey(&mut self, row: &SheetRow) {
        if let Some((column, is_ever_true)) = &mut self.done {
            *is_ever_true |= row.cells.get(*column).map(bare).and_then(truth) == Some(true);
        }
    }

    /// The column that marks the run as failed. One that has not ended is refused, as its values
    /// are not final.
    pub fn failure(&self, sheet: &Sheet, row: &SheetRow) -> Result<Option<usize>> {
        let refusal = |column: usize| {
            let cause = format!(
                "{} marks a run as pruned or unfinished; remove such rows, or rename the column to \
                 take them as they are",
                shown(&row.cells[column])
            );
            Err(sheet.refusal(row.number, column, cause))
        };
        let mut failure = None;
        for &column in self.words.iter().take_while(|&&column| column < row.cells.len()) {
            let word = word(row.cells[column].trim_start_matches("TrialState."));
            if UNFINISHED.split(' ').any(|unfinished| unfinished == word) {
                return refusal(column);
            }
            failure = failure.or(FAILED.contains(&&*word).then_some(column));
        }
        let is_false = |column| row.cells.get(column).map(bare).and_then(truth) == Some(false);
        match self.done {
            Some((column, true)) if failure.is_none() && is_false(column) => refusal(column),
            _ => Ok(failure),
        }
    }
}

fn word(cell: &str) -> String {
    folded(bare(cell)).replace([' ', '-'], "_")
}
