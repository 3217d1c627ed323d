//! Telling a comment from a row whose first cell starts with `#`.

use super::cell::Glance;
use super::header::DELIMITERS;
use super::rows::{SPACES, SheetRow, after_hash, is_prose, lines, split};
use super::sheet::Sheet;
use super::text::{bare, shown};
use crate::Result;
use crate::sort;
use mies_core::bail;

/// A row that has the form of a run is no comment, so that a damaged run is refused and not lost.
pub fn is_comment(sheet: &Sheet, row: &SheetRow) -> Result<bool> {
    let first = &row.cells[0];
    let Some(text) = after_hash(first) else { return Ok(false) };
    let glance = |cell| sheet.meanings[0].map_or(Glance::Other, |meaning| meaning.glance(cell));
    if glance(first) != Glance::Other {
        return Ok(false);
    }
    let others = sheet.wanted(row).filter(|&(column, ..)| column > 0);
    let others: Vec<_> = others.map(|(_, meaning, cell)| meaning.glance(cell)).collect();
    let has_value = others.contains(&Glance::Value);
    let is_whole = row.cells.len() >= sheet.reach && !others.contains(&Glance::Other);
    let is_quoted = row.raw.starts_with('"');
    let is_disabled_run = !is_quoted && glance(text) == Glance::Value;

    let is_comment = if !is_quoted && lines(row.raw).nth(1).is_some() {
        // A quote has joined the lines below to it, and those may be runs.
        false
    } else if sheet.header.delimiter == SPACES && text.is_empty() {
        true
    } else if !is_prose(first) {
        // `#12`, `#ff0000` and `#REF!` are more often cells than comments.
        let is_word = !text.is_empty() && !text.contains(' ');
        let is_text = sheet.meanings[0].is_some_and(|meaning| meaning.is_text());
        let is_cell = has_value || is_word && (is_whole || text.ends_with(['!', '?']));
        !is_cell || is_disabled_run && !is_text
    } else if is_disabled_run || !(has_value && is_whole) {
        true
    } else if is_quoted {
        false
    } else {
        let cause = format!(
            "{} may start a comment or a run; remove the row, or put the cell in quotes",
            shown(first)
        );
        return Err(sheet.refusal(row.number, 0, cause));
    };
    if is_comment && is_reordered_header(sheet, row) {
        let row = row.number;
        bail!(
            Input,
            "row {row} has the header's names in another order; read the parts one by one"
        );
    }
    Ok(is_comment)
}

/// In files of numpy that were joined, the rows below such a comment have other columns.
fn is_reordered_header(sheet: &Sheet, row: &SheetRow) -> bool {
    let (names, line) = (&sheet.header.names, after_hash(row.raw).unwrap_or_default());
    let mut fitting = DELIMITERS.into_iter().filter(|&d| split(line, d).count() == names.len());
    fitting.any(|delimiter| {
        let cells: Vec<_> = split(line, delimiter).collect();
        let mut found: Vec<_> = cells.iter().map(|cell| bare(cell)).collect();
        let mut expected: Vec<_> = names.iter().map(bare).collect();
        let differs = found != expected;
        sort::by(&mut found, Ord::cmp);
        sort::by(&mut expected, Ord::cmp);
        differs && found == expected
    })
}
