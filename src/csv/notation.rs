//! What may stand around a number: a percent sign, a currency, or the spelling of Fortran or C.

use super::number::Numeral;

/// The number in a cell, in any notation.
pub fn numeral(cell: &str) -> Option<Numeral> {
    let cell = cell.strip_prefix('\'').unwrap_or(cell);
    if let Some(numeral) = Numeral::of(cell) {
        Some(numeral)
    } else if let Some(percent) = cell.strip_suffix('%') {
        Numeral::of(percent.trim_end())?.hundredth()
    } else if let Some(sign) = currency(cell) {
        amount(cell, sign)
    } else if let Some(sign) = cell.trim_end_matches('0').strip_suffix("1.#INF") {
        Numeral::of(&format!("{sign}inf"))
    } else {
        Numeral::of(&cell.replacen(['D', 'd'], "e", 1))
    }
}

/// The first sign of a currency in the cell, with a dollar's country as in `R$` or `US$`.
pub fn currency(cell: &str) -> Option<&str> {
    let is_sign = |c| matches!(c, '$' | '¢'..='¥' | '฿' | '\u{20a0}'..='\u{20c0}' | '￡' | '￥');
    let (at, sign) = cell.match_indices(is_sign).next()?;
    let country = cell[..at].bytes().rev().take(2).take_while(u8::is_ascii_uppercase).count();
    Some(&cell[at - if sign == "$" { country } else { 0 }..at + sign.len()])
}

/// A sum of money, with its minus on either side of the currency, or in an accountant's brackets.
fn amount(cell: &str, currency: &str) -> Option<Numeral> {
    let (before, after) = cell.split_once(currency)?;
    let (before, after) = (before.trim(), after.trim());
    if !["", "+", "-", "−", "("].contains(&before) && !["", ")"].contains(&after) {
        return None;
    }
    let number = format!("{before}{after}");
    match number.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        Some(debt) => Numeral::of(&format!("-{debt}")),
        None => Numeral::of(&number),
    }
}
