//! What one cell means in its column.

use super::number::{Convention, Numeral, Plain};
use super::text::{bare, folded, is_missing, truth, unguarded};
use crate::__private::space::{Field, Gene, Raw, Scalar, Scale, listing};

/// A value, nothing where it is missing, or the rest of a sentence that starts with the cell.
pub type Content = Result<Option<Raw>, String>;

/// How far a real may be from an allowed value, relative to its size. Spreadsheets keep 15 digits,
/// and the default parser of pandas can be off in the 13th.
const ROUNDING: f64 = 1e-12;

/// What a column holds.
#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    /// A field's component with this index.
    Component(&'a Field, usize),
    Objective,
}

impl Meaning<'_> {
    /// Shows the convention a cell, before any is read.
    pub fn survey(self, cell: &str, convention: &mut Convention) {
        let is_text =
            matches!(self, Self::Component(field, _) if matches!(field.scalar, Scalar::Cat(_)));
        if !is_text && let Some(numeral) = Numeral::of(bare(cell)) {
            convention.learn(&numeral, |number| self.number(number).is_ok());
        }
    }

    pub fn read(self, cell: &str, convention: &Convention) -> Content {
        let scalar = match self {
            Self::Component(field @ Field { scalar: Scalar::Cat(_), .. }, _) => {
                return level(&field.levels, cell);
            }
            Self::Component(field, _) => field.scalar,
            Self::Objective => f64::SCALAR,
        };
        let cell = bare(cell);
        if is_missing(cell) {
            return Ok(None);
        } else if scalar == Scalar::Bool {
            let digit = || [0.0, 1.0].iter().position(|&d| sure(cell) == Some(d)).map(|d| d == 1);
            let truth = truth(cell).or_else(digit).ok_or("is neither true nor false")?;
            return Ok(Some(truth.to_raw()));
        }
        let numeral = Numeral::of(cell.strip_prefix('\'').unwrap_or(cell)).ok_or("is no number")?;
        let number = convention.settle(numeral, matches!(scalar, Scalar::Int { .. }))?;
        self.number(&number).map(Some)
    }

    fn number(self, number: &Plain) -> Result<Raw, String> {
        let Self::Component(field, k) = self else {
            return if number.overflows() {
                Err("is too large for a real".into())
            } else {
                Ok(Raw::from_real(number.real()))
            };
        };
        let raw = match field.scalar {
            Scalar::Int { min, max } => {
                let value = number.integer()?;
                (min..=max).contains(&value).then(|| field.scalar.encode_int(value))
            }
            Scalar::Real { single: true } => snapped(field, k, number.real::<f32>().to_raw()),
            _ => snapped(field, k, Raw::from_real(number.real())),
        };
        raw.filter(|&raw| field.contains(k, raw)).ok_or_else(|| {
            format!("is outside the space, which allows {}", field.allowed(field.domain(k)))
        })
    }
}

/// The real itself if it is allowed, or the allowed one that it is but for rounding.
fn snapped(field: &Field, k: usize, raw: Raw) -> Option<Raw> {
    if field.contains(k, raw) {
        return Some(raw);
    }
    let (domain, x) = (field.domain(k), raw.real());
    let nearest = match domain.scale() {
        Scale::Grid => field.narrow(domain.at(domain.index(raw))),
        _ if x < domain.lower().real() => domain.lower(),
        _ => domain.upper(),
    };
    let rounding = if field.scalar == f32::SCALAR { f32::EPSILON.into() } else { ROUNDING };
    ((x - nearest.real()).abs() <= rounding * nearest.real().abs()).then_some(nearest)
}

fn sure(cell: &str) -> Option<f64> {
    match Numeral::of(cell)? {
        Numeral::Sure { number, .. } => Some(number.real()),
        Numeral::Either { .. } => None,
    }
}

fn level(levels: &[String], cell: &str) -> Content {
    let trimmed = bare(cell);
    let text = unguarded(trimmed);
    if cell.is_empty() {
        return Ok(None);
    }
    let tests: [&dyn Fn(&str) -> bool; 5] = [
        &|level| level == unguarded(cell),
        &|level| level == cell,
        &|level| level.trim() == text,
        &|level| folded(level) == folded(text),
        // A data frame with gaps turns the level 16 into 16.0.
        &|level| sure(text).is_some_and(|number| level.parse() == Ok(number)),
    ];
    for test in tests {
        let mut found = levels.iter().enumerate().filter(|(_, level)| test(level));
        match (found.next(), found.next()) {
            (Some((index, _)), None) => return Ok(Some(Raw(index as u64))),
            (Some((_, a)), Some((_, b))) => return Err(format!("may be the level {a:?} or {b:?}")),
            _ => {}
        }
    }
    if is_missing(trimmed) { Ok(None) } else { Err(format!("is none of {}", listing(levels))) }
}
