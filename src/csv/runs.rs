//! Reading each run in the light of a first pass over all of them.

use super::cell::Meaning;
use super::list;
use super::notation::currency;
use super::number::{Convention, Numeral};
use super::rows::{SPACES, SheetRow};
use super::sheet::Sheet;
use super::status::StatusColumns;
use super::summary::LabelColumns;
use super::text::{bare, is_missing, shown, truth, unguarded};
use crate::__private::space::{Layout, Raw, Texts};
use crate::store::gaps;
use crate::{Error, ErrorKind, Result, store::AnyStore};

pub struct RunReader<'a> {
    sheet: &'a Sheet<'a>,
    layout: &'a Layout,
    /// The column of each of an individual's values.
    columns: Vec<Option<usize>>,
    convention: Convention,
    status: StatusColumns,
    /// The cells that no row may leave out: all but remarks at the end.
    min_len: usize,
    pub n_runs: usize,
}

impl<'a> RunReader<'a> {
    pub fn survey(sheet: &'a Sheet<'a>, layout: &'a Layout) -> Result<Self> {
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
            for (column, meaning, cell) in sheet.wanted(row).filter(|(_, m, _)| !m.is_text()) {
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
        let columns = layout.components().zip(&sheet.columns);
        let columns =
            columns.flat_map(|((field, k), &column)| field.span_of(k).map(move |_| column));
        Ok(Self { sheet, layout, columns: columns.collect(), convention, status, min_len, n_runs })
    }

    /// Adds the row's individual to the store, and gives its objective values.
    pub fn read(&self, store: &mut dyn AnyStore, row: &SheetRow) -> Result<Vec<f64>> {
        self.check_length(row)?;
        let failure = self.status.failure(self.sheet, row)?;
        let (components, objectives) = self.sheet.columns.split_at(self.layout.n_components());
        let (values, texts) = self.components(row, components)?;
        let objective =
            |&column: &Option<usize>| Ok(self.value(row, column)?.map_or(f64::NAN, Raw::real));
        let objectives: Vec<f64> = objectives.iter().map(objective).collect::<Result<_>>()?;
        if let Some(column) = failure.filter(|_| !objectives.is_empty())
            && !objectives.iter().any(|y| y.is_nan())
        {
            let cause = format!(
                "{} marks a run as failed, but it has its values; empty those, or rename the column \
                 to take them as they are",
                shown(&row.cells[column])
            );
            return Err(self.sheet.refusal(row.number, column, cause));
        }
        self.add_individual(store, row, values, &texts)?;
        Ok(objectives)
    }

    fn check_length(&self, row: &SheetRow) -> Result<()> {
        let (len, width) = (row.cells.len(), self.sheet.meanings.len());
        if len < self.min_len {
            let cause = format!("the row ends early, with {len} of its {width} cells");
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
        let cause = format!(
            "{} stands beyond the header's {} columns; a cell that holds {example} needs quotes",
            shown(cell),
            self.sheet.header.names.len()
        );
        Err(self.sheet.refusal(row.number, column, cause))
    }

    /// What the row holds in these columns, with `None` for each value that is missing.
    fn components(
        &self,
        row: &SheetRow,
        columns: &[Option<usize>],
    ) -> Result<(Vec<Option<Raw>>, Texts)> {
        let (mut values, mut texts) = (Vec::with_capacity(self.columns.len()), Texts::new());
        for (&column, (field, k)) in columns.iter().zip(self.layout.components()) {
            match self.meaning(column) {
                Some((column, Meaning::Bundle(_))) => {
                    let cell = &row.cells[column];
                    // A word such as `none` may be an opaque value, where there must be one.
                    let may_be_word = !field.is_joint() && !field.spec.conditional;
                    if cell.is_empty() || is_missing(bare(cell)) && !may_be_word {
                    } else if field.is_joint() {
                        let read = list::read(field, cell)
                            .map_err(|cause| self.refusal(row, column, cause));
                        values.extend(read?.into_iter().map(Some));
                    } else {
                        texts.push((field.first, unguarded(cell).into()));
                        values.push(Some(Raw::default()));
                    }
                }
                _ => values.push(self.value(row, column)?),
            }
            values.resize(field.span_of(k).end, None);
        }
        Ok((values, texts))
    }

    /// Takes the rest of a sentence that starts with the cell.
    fn refusal(&self, row: &SheetRow, column: usize, cause: String) -> Error {
        self.sheet.refusal(
            row.number,
            column,
            format_args!("{} {cause}", shown(&row.cells[column])),
        )
    }

    fn value(&self, row: &SheetRow, column: Option<usize>) -> Result<Option<Raw>> {
        let Some((column, meaning)) = self.meaning(column) else { return Ok(None) };
        meaning
            .read(&row.cells[column], &self.convention)
            .map_err(|cause| self.refusal(row, column, cause))
    }

    fn meaning(&self, column: Option<usize>) -> Option<(usize, Meaning<'a>)> {
        Some((column?, self.sheet.meanings[column?]?))
    }

    /// pandas writes an empty cell for Python's `None`, and for a component that is inactive. So
    /// such a cell is the level `None` only where the row cannot be read otherwise.
    fn add_individual(
        &self,
        store: &mut dyn AnyStore,
        row: &SheetRow,
        mut values: Vec<Option<Raw>>,
        texts: &Texts,
    ) -> Result<()> {
        let (layout, columns) = (self.layout, &self.columns);
        let in_row = |error: Error| match error.kind() {
            ErrorKind::Input => {
                Error::new(error.kind(), format_args!("row {}: {error}", row.number))
            }
            _ => error,
        };
        let blank = |i: usize| match self.meaning(columns[i]) {
            Some((column, Meaning::Level(levels))) if row.cells[column].trim().is_empty() => {
                levels.blank()
            }
            _ => Ok(None),
        };
        let mut needed = 0;
        for conditional_too in [false, true] {
            for (i, (field, _)) in layout.each_value().enumerate() {
                if values[i].is_none() && (conditional_too || !field.spec.conditional) {
                    values[i] = blank(i).unwrap_or_default();
                }
            }
            let is_gap = |i: usize| values[i].is_none() && columns[i].is_some();
            match gaps::add_individual(layout, store, &values, texts, is_gap).map_err(in_row)? {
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
