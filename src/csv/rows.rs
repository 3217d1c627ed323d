//! The rows of a text, numbered as a spreadsheet numbers them.

use super::cells::Cells;
use super::text::bare;
use crate::Result;
use csv_core::{ReadRecordResult, Reader, ReaderBuilder};
use mies_core::bail;

/// The delimiter that stands for any run of spaces and tabs.
pub const SPACES: u8 = b' ';

pub struct SheetRows<'a> {
    text: &'a str,
    delimiter: u8,
    /// Where the next row starts.
    offset: usize,
    reader: Reader,
    /// Room for the reader's cells, and for where each ends.
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// Whether a line has been split without the reader.
    reader_lags: bool,
    /// The row that was read last.
    pub row: SheetRow<'a>,
}

#[derive(Default)]
pub struct SheetRow<'a> {
    /// From 1, counting empty rows.
    pub number: usize,
    pub cells: Cells,
    /// The row as it stands in the file, with its line break if it has one.
    pub raw: &'a str,
}

impl<'a> SheetRows<'a> {
    /// The rows of `text`, which has `above` rows before it.
    pub fn new(text: &'a str, delimiter: u8, above: usize) -> Self {
        let reader = ReaderBuilder::new().delimiter(delimiter).build();
        let (bytes, ends) = (vec![0; 64], vec![0; 8]);
        let row = SheetRow { number: above, ..SheetRow::default() };
        Self { text, delimiter, offset: 0, reader, bytes, ends, reader_lags: false, row }
    }

    /// Moves to the next row that holds anything, and says whether there is one.
    pub fn advance(&mut self) -> Result<bool> {
        while let Some(line) = lines(self.rest()).next() {
            self.row.number += 1;
            // A quote in a comment must not swallow the lines below.
            if self.delimiter == SPACES || is_prose(line) || is_empty(line) {
                self.row.cells.truncate(0);
                split(line, self.delimiter).for_each(|cell| self.row.cells.push(&cell));
                (self.row.raw, self.reader_lags) = (line, true);
            } else {
                self.parse();
                if let Some(column) = runaway_quote(self.row.raw, self.delimiter) {
                    let row = self.row.number;
                    bail!(
                        Input,
                        "row {row}, column {column}: a quote opens the cell, but none ends it"
                    );
                }
            }
            self.offset += self.row.raw.len();
            if self.row.cells.iter().any(|cell| !matches!(bare(cell), "" | "\x1a")) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The text below the row.
    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn parse(&mut self) {
        if std::mem::take(&mut self.reader_lags) {
            self.reader.reset();
        }
        let (text, mut len, mut n_bytes, mut n_cells) = (self.rest(), 0, 0, 0);
        loop {
            let (bytes, ends) = (&mut self.bytes[n_bytes..], &mut self.ends[n_cells..]);
            let (result, read, written, ended) =
                self.reader.read_record(&text.as_bytes()[len..], bytes, ends);
            (len, n_bytes, n_cells) = (len + read, n_bytes + written, n_cells + ended);
            match result {
                ReadRecordResult::InputEmpty => {}
                ReadRecordResult::OutputFull => self.bytes.resize(2 * self.bytes.len(), 0),
                ReadRecordResult::OutputEndsFull => self.ends.resize(2 * self.ends.len(), 0),
                ReadRecordResult::Record | ReadRecordResult::End => break,
            }
        }
        // Only ASCII has been taken out of the text, so nothing is lost.
        self.row.cells.set(&String::from_utf8_lossy(&self.bytes[..n_bytes]), &self.ends[..n_cells]);
        // The reader stops between the halves of a CRLF.
        len += usize::from(text[..len].ends_with('\r') && text[len..].starts_with('\n'));
        self.row.raw = &text[..len];
    }
}

/// Whether the reader would skip the line unseen.
fn is_empty(line: &str) -> bool {
    line.trim_matches(['\r', '\n', '\u{feff}']).is_empty()
}

/// Whether the text starts as most comments do, and few labels: with `#` and a space.
pub fn is_prose(text: &str) -> bool {
    after_hash(text).is_some_and(|rest| rest.starts_with(' '))
}

/// The text behind the `#` or `##` with which it starts.
pub fn after_hash(text: &str) -> Option<&str> {
    let text = text.trim_start_matches([' ', '\u{feff}']);
    Some(text.strip_prefix('#')?.trim_start_matches('#'))
}

/// The cells of one line. A quote that is not closed ends with it.
pub fn split(line: &str, delimiter: u8) -> impl Iterator<Item = String> {
    let mut in_quotes = false;
    let ends_cell = move |c: char| {
        in_quotes ^= c == '"';
        !in_quotes && (c == delimiter.into() || delimiter == SPACES && c == '\t')
    };
    let cells = line.trim_end_matches(['\r', '\n']).split(ends_cell);
    cells.filter(move |cell| delimiter != SPACES || !cell.is_empty()).map(|cell| {
        let quoted = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        quoted.map_or_else(|| cell.into(), |text| text.replace("\"\"", "\""))
    })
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
