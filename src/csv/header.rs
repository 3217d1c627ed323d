//! Finding the header and the delimiter.

use super::cells::Cells;
use super::columns::{Assignment, Wanted};
use super::notation::numeral;
use super::rows::{SPACES, SheetRows, after_hash, is_prose, lines, split};
use super::text::{bare, shown};
use crate::__private::space::listing;
use crate::Result;
use mies_core::bail;

/// How many rows that are not empty may stand above the header.
const MAX_TITLE_ROWS: usize = 100;
pub const DELIMITERS: [u8; 5] = [b',', b';', b'\t', b'|', SPACES];

pub struct Header<'a> {
    row: usize,
    /// The text below it, and the delimiter there.
    body: &'a str,
    pub delimiter: u8,
    /// Its cells, without a comment's `#` and without empty ones at the end.
    pub names: Cells,
    pub assignment: Assignment,
    is_complete: bool,
    is_comment: bool,
}

impl<'a> Header<'a> {
    /// The first row that has all the required names, under whichever delimiter.
    ///
    /// A comment or a row of words may have them by chance, as in "rate against loss". Those are
    /// *candidates*, among which the first row of data decides.
    pub fn find(text: &'a str, wanted: &[Wanted]) -> Result<Self> {
        let (mut candidates, mut closest) = (Vec::<Self>::new(), None);
        let is_filler = |c: char| c.is_whitespace() || ",;|#".contains(c);
        let rests = lines(text).enumerate().scan(0, |start, (above, line)| {
            let rest = &text[*start..];
            *start += line.len();
            Some((above, line, rest))
        });
        let filled = rests.filter(|(_, line, _)| !line.chars().all(is_filler));
        for (above, line, rest) in filled.take(MAX_TITLE_ROWS + 1) {
            let starts = after_hash(rest).into_iter().chain([rest]);
            let readings = starts.flat_map(|text| DELIMITERS.map(|delimiter| (text, delimiter)));
            let readings = readings.filter_map(|(text, delimiter)| {
                Self::at(text, above, delimiter, after_hash(line).is_some(), wanted)
            });
            match readings.reduce(Self::better) {
                Some(header) if header.is_complete => {
                    if !header.is_comment && header.delimiter != SPACES {
                        return header.checked(wanted);
                    }
                    candidates.push(header);
                }
                _ if candidates.iter().any(|header| header.delimiter_of(line).is_some()) => {
                    candidates.retain_mut(|header| {
                        header.delimiter_of(line).map(|found| header.delimiter = found).is_some()
                    });
                    // Below a title, a row of words with a number among them may be one more.
                    let is_title = |it: &Self| !it.is_comment && it.is_mostly_words(line);
                    if !candidates.iter().all(is_title) {
                        break;
                    }
                }
                other => closest = closest.into_iter().chain(other).reduce(Self::better),
            }
        }
        let differ = |pair: &&[Self]| pair[0].assignment.columns != pair[1].assignment.columns;
        if let Some([a, b]) = candidates.windows(2).find(differ) {
            bail!(Input, "row {} or row {} may be the header; remove the other", a.row, b.row);
        }
        match candidates.into_iter().next().or(closest) {
            Some(header) => header.checked(wanted),
            None => bail!(Input, "the CSV file has no header and no rows"),
        }
    }

    /// The rows below the header.
    pub fn rows(&self) -> SheetRows<'a> {
        SheetRows::new(self.body, self.delimiter, self.row)
    }

    fn at(
        text: &'a str,
        above: usize,
        delimiter: u8,
        is_comment: bool,
        wanted: &[Wanted],
    ) -> Option<Self> {
        let mut rows = SheetRows::new(text, delimiter, above);
        rows.advance().ok()?.then_some(())?;
        let (body, row, mut names) = (rows.rest(), rows.row.number, rows.row.cells);
        names.truncate((0..names.len()).rfind(|&column| !bare(&names[column]).is_empty())? + 1);
        let assignment = Assignment::new(&names, wanted);
        let is_complete = lacking(&assignment, wanted).next().is_none();
        Some(Self { row, body, delimiter, names, assignment, is_complete, is_comment })
    }

    /// The one that looks more like a header, or else the first.
    fn better(self, other: Self) -> Self {
        let score = |header: &Self| {
            let n_found = header.assignment.columns.iter().flatten().count();
            let has_hash = after_hash(&header.names[0]).is_some();
            (n_found, header.delimiter != SPACES, !has_hash, header.names.len())
        };
        if score(&other) > score(&self) { other } else { self }
    }

    /// The delimiter under which the line is a row of data for this header. numpy writes the header
    /// that it is given as a comment, whatever the delimiter of the rows.
    fn delimiter_of(&self, line: &str) -> Option<u8> {
        let others = DELIMITERS.into_iter().filter(|_| self.is_comment);
        if self.delimiter != SPACES && self.n_numbers(line, self.delimiter) > 0 {
            return Some(self.delimiter);
        }
        // Of equals the last wins, which is the header's own.
        let best = others.rev().chain([self.delimiter]).max_by_key(|&d| self.n_numbers(line, d));
        best.filter(|&delimiter| self.n_numbers(line, delimiter) > 0)
    }

    fn is_mostly_words(&self, line: &str) -> bool {
        2 * self.n_numbers(line, self.delimiter) <= self.names.len()
    }

    /// How many numbers the line has, if it has a cell for each name.
    fn n_numbers(&self, line: &str, delimiter: u8) -> usize {
        if is_prose(line) || split(line, delimiter).count() != self.names.len() {
            return 0;
        }
        split(line, delimiter).filter_map(|cell| numeral(bare(&cell))).count()
    }

    fn checked(self, wanted: &[Wanted]) -> Result<Self> {
        let (row, lacking) = (self.row, listing(lacking(&self.assignment, wanted)));
        let names = || listing(self.names.iter().map(|name| shown(name).replace('"', "")));
        if !self.is_complete && self.assignment.columns.iter().all(Option::is_none) {
            bail!(
                Input,
                "no header names the columns {lacking}, in the first {MAX_TITLE_ROWS} rows and \
                 with commas, semicolons, tabs or spaces between; row {row} has {}",
                names()
            );
        } else if !self.is_complete {
            bail!(Input, "the header in row {row} has no column {lacking}; it has {}", names());
        } else if let Some([a, b, i]) = self.assignment.clash {
            bail!(
                Input,
                "row {row}: columns {} and {}, {} and {}, may both be `{}`; rename one",
                a + 1,
                b + 1,
                shown(&self.names[a]),
                shown(&self.names[b]),
                wanted[i].name
            );
        }
        Ok(self)
    }
}

/// The required names that have no column.
fn lacking<'w>(assignment: &Assignment, wanted: &'w [Wanted]) -> impl Iterator<Item = &'w str> {
    let pairs = wanted.iter().zip(&assignment.columns);
    pairs.filter(|(one, column)| one.required && column.is_none()).map(|(one, _)| &*one.name)
}
