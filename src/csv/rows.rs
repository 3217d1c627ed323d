//! The rows of a text, numbered as a spreadsheet numbers them.

use super::text::bare;
use crate::{Error, ErrorKind, Result};
use ::csv::{Reader, ReaderBuilder, StringRecord};
use mies_core::bail;

pub struct SheetRows<'a> {
    text: &'a str,
    delimiter: u8,
    reader: Reader<&'a [u8]>,
    /// The row that was read last.
    pub row: SheetRow<'a>,
}

#[derive(Default)]
pub struct SheetRow<'a> {
    /// From 1, counting empty rows.
    pub number: usize,
    pub cells: StringRecord,
    /// The row as it stands in the file, with its line break if it has one.
    pub raw: &'a str,
}

impl<'a> SheetRows<'a> {
    /// The rows of `text`, which has `above` rows before it.
    pub fn new(text: &'a str, delimiter: u8, above: usize) -> Self {
        let mut builder = ReaderBuilder::new();
        builder.delimiter(delimiter).has_headers(false).flexible(true);
        let reader = builder.from_reader(text.as_bytes());
        Self { text, delimiter, reader, row: SheetRow { number: above, ..SheetRow::default() } }
    }

    /// Moves to the next row that holds anything, and says whether there is one.
    pub fn advance(&mut self) -> Result<bool> {
        loop {
            let mut start = self.offset();
            let more = self.reader.read_record(&mut self.row.cells);
            if !more.map_err(|error| Error::new(ErrorKind::Input, error))? {
                return Ok(false);
            }
            // The reader stops between the halves of a CRLF, and skips empty lines unseen.
            if self.text[..start].ends_with('\r') && self.text[start..].starts_with('\n') {
                start += 1;
            }
            let read = &self.text[start..self.offset()];
            self.row.raw = read.trim_start_matches(['\r', '\n']);
            self.row.number += lines(&read[..read.len() - self.row.raw.len()]).count() + 1;
            if let Some(column) = runaway_quote(self.row.raw, self.delimiter) {
                let row = self.row.number;
                bail!(
                    Input,
                    "row {row}, column {column}: a quote opens the cell, but none ends it"
                );
            }
            if self.row.cells.iter().any(|cell| !matches!(bare(cell), "" | "\x1a")) {
                return Ok(true);
            }
        }
    }

    fn offset(&self) -> usize {
        self.reader.position().byte() as usize
    }
}

/// The lines of a text, each with its LF, CR or CRLF.
pub fn lines(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let end = text
            .find(['\r', '\n'])
            .map_or(text.len(), |at| at + if text[at..].starts_with("\r\n") { 2 } else { 1 });
        let (line, rest) = text.split_at(end);
        text = rest;
        (!line.is_empty()).then_some(line)
    })
}

/// The column, from 1, of a quoted cell that swallows the rows below it, which the parser allows.
fn runaway_quote(row: &str, delimiter: u8) -> Option<usize> {
    if !row.contains('"') {
        return None;
    }
    let delimiter = char::from(delimiter);
    let mut rest = row;
    for column in 1.. {
        if let Some(quoted) = rest.strip_prefix('"') {
            let Some(end) = closing_quote(quoted) else { return Some(column) };
            rest = quoted[end + 1..].trim_start_matches(' ');
            let ends_cell = rest.is_empty() || rest.starts_with([delimiter, '\r', '\n']);
            if !ends_cell && quoted[..end].contains(['\r', '\n']) {
                return Some(column);
            }
        }
        rest = rest.split_once(delimiter)?.1;
    }
    None
}

fn closing_quote(quoted: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += quoted[at..].find('"')?;
        if !quoted[at + 1..].starts_with('"') {
            return Some(at);
        }
        at += 2;
    }
}
