//! Text in cells: the words for missing, true and false, and keeping users' text from being taken
//! for anything else.

use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// What pandas, R, Stata, SQL and spreadsheets write or read as "no value".
const MISSING: [&str; 24] = [
    "", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "null", "none", "nil", "missing", "-", "–",
    ".", "\\n", "#n/a", "#n/a n/a", "#na", "#nv", "#num!", "#div/0!", "#value!", "-1.#ind",
    "1.#qnan",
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
    MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word))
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
        || text.contains(|c: char| c.is_ascii_digit())
            && text.chars().all(|c| c.is_ascii_digit() || ".,:/+-eE%$() ".contains(c))
}

/// What goes in front of the text to keep it text: an apostrophe, or nothing.
pub fn guard(text: &str) -> &'static str {
    if needs_guard(text) { "'" } else { "" }
}

/// The text behind its [`guard`].
pub fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| needs_guard(text)).unwrap_or(cell)
}

/// The text as one cell of a comma-separated file, in which it stays text.
///
/// Spreadsheets also split at semicolons and tabs, so those are quoted too.
pub fn cell(text: &str) -> Cow<'_, str> {
    let guard = guard(text);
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
