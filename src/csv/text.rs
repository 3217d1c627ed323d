//! Text in cells: the words for missing, true and false, and keeping users' text from being taken
//! for anything else.

use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// What pandas, R, Stata, SQL and spreadsheets write or read as "no value".
const MISSING: [&str; 20] = [
    "", "na", "n/a", "n.a.", "<na>", "null", "none", "nil", "missing", "-", "–", ".", "\\n",
    "#n/a", "#n/a n/a", "#na", "#nv", "#num!", "#div/0!", "#value!",
];

/// False and true, with the words of spreadsheets in the larger European languages.
const TRUTHS: [[&str; 2]; 11] = [
    ["false", "true"],
    ["f", "t"],
    ["no", "yes"],
    ["n", "y"],
    ["off", "on"],
    ["falsch", "wahr"],
    ["faux", "vrai"],
    ["falso", "verdadero"],
    ["falso", "verdadeiro"],
    ["falso", "vero"],
    ["onwaar", "waar"],
];

/// The cell without padding, and without the quotes that padding hid from the parser.
pub fn bare(cell: &str) -> &str {
    fn trim(text: &str) -> &str {
        text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'))
    }
    let cell = trim(cell);
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(cell, trim)
}

/// A name without padding, letter case and differences in how Unicode spells its letters.
pub fn folded(name: &str) -> String {
    name.trim().nfkc().flat_map(char::to_lowercase).collect()
}

pub fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word)) || is_nan(cell)
}

/// NaN as C libraries print it: `nan`, `-nan(ind)`, or `1.#QNAN0` with zeros up to a precision.
fn is_nan(cell: &str) -> bool {
    let unsigned = cell.strip_prefix(['+', '-']).unwrap_or(cell);
    let word = match unsigned.strip_suffix(')').and_then(|text| text.split_once('(')) {
        Some((word, _payload)) => word,
        None if unsigned.starts_with("1.#") => unsigned.trim_end_matches('0'),
        None => unsigned,
    };
    ["nan", "1.#ind", "1.#qnan", "1.#snan"].iter().any(|nan| word.eq_ignore_ascii_case(nan))
}

pub fn truth(cell: &str) -> Option<bool> {
    let side = |words: &[&str; 2]| words.iter().position(|word| cell.eq_ignore_ascii_case(word));
    TRUTHS.iter().find_map(side).map(|side| side == 1)
}

/// Whether a spreadsheet or a data frame would take the text for a formula, a number, a date, a
/// truth value or a gap.
fn needs_guard(text: &str) -> bool {
    let text = text.trim();
    let is_word = |word: &&str| text.eq_ignore_ascii_case(word);
    text.starts_with(['=', '+', '-', '@', '#', '\'', '＝', '＋', '－', '＠'])
        || is_missing(text)
        || ["true", "false", "inf", "infinity"].iter().any(is_word)
        || is_numeric(text)
}

fn is_numeric(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_digit() || ".,:/+-eE%$() ".contains(c))
}

/// Whether R takes the text for a truth value, or for a hexadecimal or complex number. It does so
/// only below the header, so a column may be called `T`.
fn is_value_to_r(text: &str) -> bool {
    let text = text.trim();
    let is_hex = |digits: &str| digits.starts_with(|c: char| c.is_ascii_hexdigit() || c == '.');
    let is_real = |part: &str| part.parse::<f64>().is_ok() || is_numeric(part);
    matches!(text, "T" | "F")
        || text.strip_prefix("0x").or(text.strip_prefix("0X")).is_some_and(is_hex)
        || text.strip_suffix('i').is_some_and(is_real)
}

/// What goes in front of a name to keep it text: an apostrophe, or nothing.
pub fn guard(name: &str) -> &'static str {
    if needs_guard(name) { "'" } else { "" }
}

/// The text behind its guard.
pub fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| needs_guard(text) || is_value_to_r(text)).unwrap_or(cell)
}

/// A name or message as one cell of a comma-separated file, in which it stays text.
pub fn cell(text: &str) -> Cow<'_, str> {
    quoted(guard(text), text)
}

/// The same for a level.
pub fn level_cell(level: &str) -> Cow<'_, str> {
    quoted(if is_value_to_r(level) { "'" } else { guard(level) }, level)
}

/// Spreadsheets also split at semicolons and tabs, so those are quoted too.
fn quoted<'a>(guard: &str, text: &'a str) -> Cow<'a, str> {
    if text.contains([',', ';', '\t', '"', '\r', '\n', '\u{feff}']) || text.trim() != text {
        format!("\"{guard}{}\"", text.replace('"', "\"\"")).into()
    } else if guard.is_empty() {
        text.into()
    } else {
        format!("{guard}{text}").into()
    }
}

/// The text in quotes for an error message, cut if it is long.
pub fn shown(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
