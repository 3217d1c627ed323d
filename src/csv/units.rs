//! Telling a row of units from a first run that is damaged.

use super::cell::{Glance, Meaning};
use super::notation::{currency, numeral};
use super::rows::SheetRow;
use super::sheet::Sheet;
use super::text::{bare, shown};
use crate::Result;

/// Symbols that take one of the [`PREFIXES`].
const SYMBOLS: &str = "m g s A K mol cd Hz N Pa J W C V F Ω Ω S Wb T H lm lx Bq Gy Sv l L t M \
    eV Wh Ah Nm VA bar B bit bps rad cal Da";
const PREFIXES: &str = "f p n µ μ u m c d h k M G T Ki Mi Gi";
/// Units that may have any letter case, and a plural.
const WORDS: &str = "sec second min minute h hr hour d day week yr year deg degc degf degree \
    rpm ppm ppb psi atm torr mmhg db in inch ft lb oz gal mph kph px ohm meter metre gram percent \
    pct wt vol usd eur gbp chf count pc unit unitless dimensionless ratio fraction";

/// Whether the row holds no value, and a unit where a number belongs.
pub fn is_units(sheet: &Sheet, row: &SheetRow) -> Result<bool> {
    let cells = sheet.wanted(row).filter(|(_, meaning, _)| !meaning.is_text());
    let texts = cells.filter(|(_, meaning, cell)| meaning.glance(cell) == Glance::Other);
    let (units, others): (Vec<_>, Vec<_>) = texts.partition(|(.., cell)| is_unit(bare(cell)));
    let has_value = sheet.wanted(row).any(|(_, it, cell)| it.glance(cell) == Glance::Value)
        || row.cells.iter().any(|cell| numeral(bare(cell)).is_some())
        || others.iter().any(|(.., cell)| cell.contains(|c: char| c.is_ascii_digit()));
    let is_dash =
        |(_, it, cell): &(_, _, &str)| matches!(it, Meaning::Component(..)) && bare(cell) == "-";
    let dash = sheet.wanted(row).find(is_dash);
    let ((column, _, cell), doubt) = match (&units[..], &others[..], dash, has_value) {
        ([_, ..], _, _, false) => return Ok(true),
        (&[unit, ..], _, _, true) => (unit, "is a unit, but the row also holds values"),
        (_, &[other, ..], _, false) => (other, "is no number and no known unit"),
        (_, _, Some(dash), false) => (dash, "may be a unit or a missing value"),
        _ => return Ok(false),
    };
    let cause = format!("{} {doubt}; in a row of units, put each in brackets", shown(cell));
    Err(sheet.refusal(row.number, column, cause))
}

/// Whether the cell is in brackets, or made of known units, as `kg/m^3` is.
fn is_unit(cell: &str) -> bool {
    let inside = |open, close| cell.strip_prefix(open)?.strip_suffix(close);
    if let Some(text) = inside('[', ']').or(inside('(', ')')) {
        return matches!(text, "1" | "-") || is_unit_like(text);
    }
    let mut words = cell.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    is_unit_like(cell) && words.all(is_known)
}

/// A quantity such as `2 mg` or `$5k` has a digit before its first letter.
fn is_unit_like(text: &str) -> bool {
    let text = text.strip_prefix("1/").unwrap_or(text);
    let lead = text.split(char::is_alphabetic).next().unwrap_or_default();
    let has_sign = text.contains(['%', '‰', '°', '℃']) || currency(text).is_some();
    !lead.contains(char::is_numeric) && (lead != text || has_sign)
}

fn is_known(word: &str) -> bool {
    let is_symbol = |text| SYMBOLS.split(' ').any(|symbol| symbol == text);
    let lower = word.to_lowercase();
    is_symbol(word)
        || PREFIXES.split(' ').filter_map(|prefix| word.strip_prefix(prefix)).any(is_symbol)
        || WORDS.split(' ').any(|known| matches!(lower.strip_prefix(known), Some("" | "s")))
}
