//! Reading each run in the light of a first pass over all of them.

use super::cell::Meaning;
use super::gaps;
use super::notation::currency;
use super::number::{Convention, Numeral};
use super::rows::{SPACES, SheetRow};
use super::sheet::Sheet;
use super::status::StatusColumns;
use super::summary::LabelColumns;
use super::text::{bare, shown, truth};
use crate::__private::space::{Layout, Raw};
use crate::{Result, store::AnyStore};

pub struct RunReader<'a> {
    sheet: &'a Sheet<'a>,
    convention: Convention,
    status: StatusColumns,
    /// The cells that no row may leave out: all but remarks at the end.
    min_len: usize,
    pub n_runs: usize,
}

impl<'a> RunReader<'a> {
    pub fn survey(sheet: &'a Sheet<'a>) -> Result<Self> {
        let (width, delimiter) = (sheet.meanings.len(), sheet.header.delimiter);
        // Between spaces, nothing shows which cell is left out.
        let mut min_len = if delimiter == SPACES { width } else { sheet.reach };
        let (mut convention, mut status) = (Convention::new(delimiter), StatusColumns::new(sheet));
        let (mut labels, mut currencies, mut n_runs) =
            (LabelColumns::default(), vec![None; width], 0);
        sheet.each_run(|row| {
            n_runs += 1;
            status.survey(row);
            labels.survey(sheet, row)?;
            for (column, meaning, cell) in sheet.wanted(row).filter(|(_, m, _)| !m.is_level()) {
                meaning.survey(cell, &mut convention);
                if let Some(sign) = currency(cell)
                    && let first = currencies[column].get_or_insert_with(|| sign.to_owned())
                    && first != sign
                {
                    let cause = format!("{} is not in {first}, as the rows above are", shown(cell));
                    return Err(sheet.refusal(row.number, column, cause));
                }
            }
            let holds_value = |cell: &str| Numeral::of(cell).is_some() || truth(cell).is_some();
            let mut remarks = min_len..width.min(row.cells.len());
            let last_value = remarks.rfind(|&column| holds_value(bare(&row.cells[column])));
            min_len = last_value.map_or(min_len, |last| last + 1);
            Ok(())
        })?;
        labels.refuse_summaries(sheet, &convention)?;
        Ok(Self { sheet, convention, status, min_len, n_runs })
    }

    /// Adds the row's individual to the store, and gives its objective values.
    pub fn read(
        &self,
        layout: &Layout,
        store: &mut dyn AnyStore,
        row: &SheetRow,
    ) -> Result<Vec<f64>> {
        self.check_length(row)?;
        let failure = self.status.failure(self.sheet, row)?;
        let (components, objectives) = self.sheet.columns.split_at(layout.n_components());
        let values = components.iter().map(|&column| self.value(row, column));
        let values = values.collect::<Result<_>>()?;
        let objective =
            |&column: &Option<usize>| Ok(self.value(row, column)?.map_or(f64::NAN, Raw::real));
        let objectives: Vec<f64> = objectives.iter().map(objective).collect::<Result<_>>()?;
        if let Some(column) = failure.filter(|_| !objectives.is_empty())
            && !objectives.iter().any(|y| y.is_nan())
        {
            let cause = format_args!(
                "{} marks a run as failed, but it has its values; empty those, or rename the column \
                 to take them as they are",
                shown(&row.cells[column])
            );
            return Err(self.sheet.refusal(row.number, column, cause));
        }
        self.add_individual(layout, store, row, values)?;
        Ok(objectives)
    }

    fn check_length(&self, row: &SheetRow) -> Result<()> {
        let (len, width) = (row.cells.len(), self.sheet.meanings.len());
        if len < self.min_len {
            let cause = format_args!("the row ends early, with {len} of its {width} cells");
            return Err(self.sheet.refusal(row.number, len, cause));
        }
        let mut beyond = row.cells.iter().enumerate().skip(width);
        let Some((column, cell)) = beyond.find(|(_, cell)| !bare(cell).is_empty()) else {
            return Ok(());
        };
        let example = match self.sheet.header.delimiter {
            SPACES => "a space",
            _ => "the delimiter, such as a decimal comma,",
        };
        let cause = format_args!(
            "{} stands beyond the header's {} columns; a cell that holds {example} needs quotes",
            shown(cell),
            self.sheet.header.names.len()
        );
        Err(self.sheet.refusal(row.number, column, cause))
    }

    fn value(&self, row: &SheetRow, column: Option<usize>) -> Result<Option<Raw>> {
        let Some((column, meaning)) = self.meaning(column) else { return Ok(None) };
        let cell = &row.cells[column];
        meaning.read(cell, &self.convention).map_err(|cause| {
            self.sheet.refusal(row.number, column, format_args!("{} {cause}", shown(cell)))
        })
    }

    fn meaning(&self, column: Option<usize>) -> Option<(usize, Meaning<'a>)> {
        Some((column?, self.sheet.meanings[column?]?))
    }

    /// pandas writes an empty cell for Python's `None`, and for a component that is inactive. So
    /// such a cell is the level `None` only where the row cannot be read otherwise.
    fn add_individual(
        &self,
        layout: &Layout,
        store: &mut dyn AnyStore,
        row: &SheetRow,
        mut values: Vec<Option<Raw>>,
    ) -> Result<()> {
        let columns = &self.sheet.columns;
        let blank = |i: usize| match self.meaning(columns[i]) {
            Some((column, Meaning::Level(levels))) if row.cells[column].trim().is_empty() => {
                levels.blank()
            }
            _ => Ok(None),
        };
        let mut needed = 0;
        for conditional_too in [false, true] {
            for (i, (field, _)) in layout.components().enumerate() {
                if values[i].is_none() && (conditional_too || !field.spec.conditional) {
                    values[i] = blank(i).unwrap_or_default();
                }
            }
            let is_gap = |i: usize| values[i].is_none() && columns[i].is_some();
            match gaps::add_individual(layout, store, &values, is_gap)? {
                Ok(()) => return Ok(()),
                Err(i) => needed = i,
            }
        }
        let cause = match blank(needed) {
            Err(cause) => format!("the empty cell {cause}"),
            Ok(_) => "the value is missing, but the component is active".into(),
        };
        Err(self.sheet.refusal(row.number, columns[needed].unwrap_or_default(), cause))
    }
}
