//! Finding the header, the delimiter and the column of each name.

use super::rows::{SheetRows, lines};
use super::text::{bare, folded, guard, shown, unguarded};
use crate::__private::space::listing;
use crate::Result;
use mies_core::bail;
use std::collections::HashMap;

/// How many rows that are not empty may stand above the header.
const MAX_TITLE_ROWS: usize = 100;
const DELIMITERS: [u8; 4] = *b",;\t|";

/// A name that is looked for.
pub struct Wanted {
    pub name: String,
    pub required: bool,
}

pub struct Header<'a> {
    /// The text from the header on, and the number of rows above that.
    text: &'a str,
    above: usize,
    pub delimiter: u8,
    /// Its cells, without empty ones at the end.
    pub names: Vec<String>,
    /// The position of each wanted name.
    pub columns: Vec<Option<usize>>,
    /// Two positions that answer to one name.
    clash: Option<[usize; 2]>,
}

impl<'a> Header<'a> {
    /// The first row that has all the required names, under whichever delimiter.
    pub fn find(text: &'a str, wanted: &[Wanted]) -> Result<Self> {
        let mut best: Option<Self> = None;
        let score = |header: &Self| (header.columns.iter().flatten().count(), header.names.len());
        let (mut start, mut titles) = (0, 0);
        for (above, line) in lines(text).enumerate() {
            let rest = &text[start..];
            start += line.len();
            if line.trim_matches(|c: char| c.is_whitespace() || ",;|".contains(c)).is_empty() {
                continue;
            }
            let delimiters = DELIMITERS.into_iter();
            for header in
                delimiters.filter_map(|delimiter| Self::at(rest, above, delimiter, wanted))
            {
                if best.as_ref().is_none_or(|best| score(&header) > score(best)) {
                    best = Some(header);
                }
            }
            titles += 1;
            if titles > MAX_TITLE_ROWS || best.as_ref().is_some_and(|h| h.lacks(wanted).is_empty())
            {
                break;
            }
        }
        match best {
            Some(header) => header.checked(wanted),
            None => bail!(Input, "the CSV file has no header and no rows"),
        }
    }

    /// The rows below the header.
    pub fn rows(&self) -> Result<SheetRows<'a>> {
        let mut rows = SheetRows::new(self.text, self.delimiter, self.above);
        rows.advance()?;
        Ok(rows)
    }

    fn at(text: &'a str, above: usize, delimiter: u8, wanted: &[Wanted]) -> Option<Self> {
        let mut rows = SheetRows::new(text, delimiter, above);
        rows.advance().ok()?.then_some(())?;
        let mut names: Vec<String> = rows.row.cells.iter().map(String::from).collect();
        names.truncate(names.iter().rposition(|name| !bare(name).is_empty())? + 1);
        let columns = vec![None; wanted.len()];
        let mut header = Self { text, above, delimiter, names, columns, clash: None };
        header.assign(wanted, |name| unguarded(name).into(), str::to_owned);
        header.assign(wanted, |name| folded(unguarded(bare(name))), folded);
        header.assign(wanted, |name| bare(name).into(), as_in_r);
        Some(header)
    }

    /// Gives each name that has no column yet the free one with the same key.
    fn assign(
        &mut self,
        wanted: &[Wanted],
        of_cell: fn(&str) -> String,
        of_name: fn(&str) -> String,
    ) {
        if self.columns.iter().all(Option::is_some) {
            return;
        }
        let mut taken = vec![false; self.names.len()];
        self.columns.iter().flatten().for_each(|&column| taken[column] = true);
        let mut free: HashMap<String, Vec<usize>> = HashMap::new();
        for (column, name) in self.names.iter().enumerate().filter(|&(column, _)| !taken[column]) {
            free.entry(of_cell(name)).or_default().push(column);
        }
        let mut asking: HashMap<String, Vec<usize>> = HashMap::new();
        for (i, one) in wanted.iter().enumerate().filter(|&(i, _)| self.columns[i].is_none()) {
            asking.entry(of_name(&one.name)).or_default().push(i);
        }
        for (key, askers) in asking {
            // Names that differ only in what the key leaves out cannot be told apart by it.
            if let (&[i], Some(columns), false) = (&askers[..], free.get(&key), key.is_empty()) {
                self.columns[i] = Some(columns[0]);
                let clash = columns.get(1).map(|&second| [columns[0], second]);
                self.clash = self.clash.into_iter().chain(clash).min();
            }
        }
    }

    fn lacks<'w>(&self, wanted: &'w [Wanted]) -> Vec<&'w str> {
        let lacking =
            wanted.iter().zip(&self.columns).filter(|(one, at)| one.required && at.is_none());
        lacking.map(|(one, _)| &*one.name).collect()
    }

    fn checked(self, wanted: &[Wanted]) -> Result<Self> {
        let (row, lacking) = (self.above + 1, self.lacks(wanted));
        if self.columns.iter().all(Option::is_none) && !lacking.is_empty() {
            bail!(
                Input,
                "no header names the columns {}, in the first {MAX_TITLE_ROWS} rows and with commas, \
                 semicolons or tabs between; row {row} has {}",
                listing(lacking),
                self.listed()
            );
        } else if !lacking.is_empty() {
            let (lacking, names) = (listing(lacking), self.listed());
            bail!(Input, "the header in row {row} has no column {lacking}; it has {names}");
        } else if let Some([a, b]) = self.clash {
            let name = shown(&self.names[a]);
            bail!(Input, "row {row}: columns {} and {} are both {name}; rename one", a + 1, b + 1);
        }
        Ok(self)
    }

    fn listed(&self) -> String {
        listing(self.names.iter().map(|name| shown(name).replace('"', "")))
    }
}

/// What R's `read.csv` makes of a name: `weights.3.` of `weights[3]`, and `X0` of `0`.
fn as_in_r(name: &str) -> String {
    let name = format!("{}{name}", guard(name));
    let prefix = if name.starts_with(|c: char| c.is_alphabetic() || c == '.') { "" } else { "X" };
    format!("{prefix}{}", name.replace(|c: char| !c.is_alphanumeric() && c != '_', "."))
}
