//! What one cell means in its column.

use super::level::LevelIndex;
use super::list;
use super::notation::numeral;
use super::number::{Convention, Numeral, Plain};
use super::text::{bare, is_missing, truth};
use crate::__private::space::{Field, Gene, Raw, Scalar, Scale};

/// A value, nothing where it is missing, or the rest of a sentence that starts with the cell.
pub type Content = Result<Option<Raw>, String>;

/// How far a real may be from an allowed value, relative to its size. Spreadsheets keep 15 digits,
/// and the default parser of pandas can be off in the 13th.
const ROUNDING: f64 = 1e-12;

/// What a column holds.
#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    /// A field's component with this index, which is a number or a truth value.
    Component(&'a Field, usize),
    Level(&'a LevelIndex<'a>),
    /// A permutation, a subset or an opaque value.
    Bundle(&'a Field),
    Objective,
}

/// What a cell shows at a glance, before its range or its decimal mark is known.
#[derive(Clone, Copy, PartialEq)]
pub enum Glance {
    /// A value of its column's kind.
    Value,
    Gap,
    Other,
}

impl Meaning<'_> {
    /// Whether its cells say nothing of how the file writes numbers.
    pub fn is_text(self) -> bool {
        matches!(self, Self::Level(_) | Self::Bundle(_))
    }

    pub fn glance(self, cell: &str) -> Glance {
        let is_value = match self {
            Self::Level(levels) => levels.find(cell).is_some(),
            Self::Bundle(_) if is_missing(bare(cell)) => false,
            Self::Bundle(field) if field.is_joint() => list::read(field, cell).is_ok(),
            Self::Bundle(_) => !bare(cell).starts_with('#'),
            _ if self.scalar() == Scalar::Bool && truth(bare(cell)).is_some() => true,
            _ => numeral(bare(cell)).is_some(),
        };
        match (is_value, is_missing(bare(cell))) {
            (true, _) => Glance::Value,
            (false, true) => Glance::Gap,
            (false, false) => Glance::Other,
        }
    }

    /// Shows the convention a cell, before any is read.
    pub fn survey(self, cell: &str, convention: &mut Convention) {
        if !self.is_text()
            && let Some(numeral) = numeral(bare(cell))
        {
            convention.learn(&numeral, |number| self.number(number).is_ok());
        }
    }

    /// What a cell holds that is no bundle's.
    pub fn read(self, cell: &str, convention: &Convention) -> Content {
        if let Self::Level(levels) = self {
            return levels.read(cell);
        }
        let cell = bare(cell);
        if is_missing(cell) {
            return Ok(None);
        } else if self.scalar() == Scalar::Bool {
            let digit = || Numeral::sure(cell).filter(|&x| x == 0.0 || x == 1.0).map(|x| x == 1.0);
            let truth = truth(cell).or_else(digit).ok_or("is neither true nor false")?;
            return Ok(Some(truth.to_raw()));
        }
        let numeral = numeral(cell).ok_or("is no number")?;
        let number = convention.settle(numeral, matches!(self.scalar(), Scalar::Int { .. }))?;
        self.number(&number).map(Some).map_err(|cause| match cell.ends_with('%') {
            true => format!("means {}, which {cause}", number.real::<f64>()),
            false => cause,
        })
    }

    fn scalar(self) -> Scalar {
        if let Self::Component(field, _) = self { field.scalar } else { f64::SCALAR }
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
        Scale::Grid | Scale::Listed => field.narrow(domain.at(domain.index(raw))),
        _ if x < domain.lower().real() => domain.lower(),
        _ => domain.upper(),
    };
    let rounding = if field.scalar == f32::SCALAR { f32::EPSILON.into() } else { ROUNDING };
    ((x - nearest.real()).abs() <= rounding * nearest.real().abs()).then_some(nearest)
}
