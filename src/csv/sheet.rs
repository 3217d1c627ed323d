//! The table below a header: what its columns mean, and which of its rows are runs.

use super::cell::Meaning;
use super::header::Header;
use super::rows::{SheetRow, is_prose};
use super::text::bare;
use super::{comment, units};
use crate::{Error, ErrorKind, Result};
use std::fmt::Display;

/// Columns count as in the rows, from 0.
pub struct Sheet<'a> {
    pub header: Header<'a>,
    /// 1 if rows start with a name that has no cell in the header, as R's `write.table` has it.
    shift: usize,
    /// The column of each wanted name.
    pub columns: Vec<Option<usize>>,
    /// The meaning of each column, if it is wanted.
    pub meanings: Vec<Option<Meaning<'a>>>,
    /// How many cells a row needs to reach every wanted column.
    pub reach: usize,
}

impl<'a> Sheet<'a> {
    /// `wanted` has the meaning of each wanted name.
    pub fn new(header: Header<'a>, wanted: impl Iterator<Item = Meaning<'a>>) -> Result<Self> {
        let (width, mut rows) = (header.names.len(), header.rows());
        while rows.advance()? && is_prose(rows.row.raw) {}
        let SheetRow { cells, raw, .. } = &rows.row;
        let is_named = raw.starts_with('"') && cells.len() == width + 1;
        let shift = usize::from(is_named && !bare(&cells[width]).is_empty());

        let columns: Vec<_> = header.assignment.columns.iter().map(|&c| Some(c? + shift)).collect();
        let mut meanings = vec![None; width + shift];
        for (column, meaning) in columns.iter().zip(wanted) {
            column.iter().for_each(|&column| meanings[column] = Some(meaning));
        }
        let reach = columns.iter().flatten().max().map_or(0, |last| last + 1);
        Ok(Self { header, shift, columns, meanings, reach })
    }

    /// Visits each row but comments, the header again as in joined files, and units below a header.
    pub fn each_run(&self, mut visit: impl FnMut(&SheetRow) -> Result<()>) -> Result<()> {
        let (mut rows, mut follows_header) = (self.header.rows(), true);
        while rows.advance()? {
            let (row, names) = (&rows.row, &self.header.names);
            if names.iter().map(bare).eq(row.cells.iter().take(names.len()).map(bare)) {
                follows_header = true;
            } else if !comment::is_comment(self, row)? {
                let is_units = std::mem::take(&mut follows_header) && units::is_units(self, row)?;
                if !is_units {
                    visit(row)?;
                }
            }
        }
        Ok(())
    }

    /// The row's cells in wanted columns, each with its column and meaning.
    pub fn wanted<'r>(
        &self,
        row: &'r SheetRow,
    ) -> impl Iterator<Item = (usize, Meaning<'a>, &'r str)> {
        let cells = self.meanings.iter().zip(row.cells.iter()).enumerate();
        cells.filter_map(|(column, (&meaning, cell))| Some((column, meaning?, cell)))
    }

    pub fn name(&self, column: usize) -> &str {
        column.checked_sub(self.shift).and_then(|i| self.header.names.get(i)).map_or("", bare)
    }

    pub fn refusal(&self, row: usize, column: usize, cause: impl Display) -> Error {
        let (number, name) = (column + 1, self.name(column));
        let name = if name.is_empty() { String::new() } else { format!(" (`{name}`)") };
        Error::new(ErrorKind::Input, format_args!("row {row}, column {number}{name}: {cause}"))
    }
}
