//! Numbers as people write them, with either decimal mark and with digits in groups.

/// A character that separates decimals in some countries, and thousands in others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

impl Mark {
    fn char(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

/// A number in Rust's own syntax.
#[derive(Clone, Debug, PartialEq)]
pub struct Plain(String);

/// What a cell can mean.
pub enum Numeral {
    /// One number, and what it shows of the file's marks.
    Sure { number: Plain, decimal: Option<Mark>, grouping: Option<Mark> },
    /// A number like `1,234`, whose mark may be either.
    Either { mark: Mark, decimal: Plain, grouped: Plain },
}

impl Numeral {
    /// `None` if the cell is no number.
    pub fn of(cell: &str) -> Option<Self> {
        let text = cell.replace(['−', '–'], "-");
        let (sign, unsigned) = text.split_at(usize::from(text.starts_with(['+', '-'])));
        if ["inf", "infinity", "∞"].iter().any(|word| unsigned.eq_ignore_ascii_case(word)) {
            let number = Plain(format!("{sign}inf"));
            return Some(Self::Sure { number, decimal: None, grouping: None });
        }
        let (digits, exponent) =
            unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
        let under = |mark: Mark| {
            let (whole, fraction) = digits.split_once(mark.char()).unwrap_or((digits, ""));
            let whole =
                ungrouped(whole, mark.other()).filter(|w| exponent.is_empty() || w == whole)?;
            let number = format!("{sign}{whole}.{fraction}{exponent}");
            number.parse::<f64>().is_ok().then_some(Plain(number))
        };
        let seen = |mark: Mark| digits.contains(mark.char()).then_some(mark);
        let sure = |number, mark: Mark| Self::Sure {
            number,
            decimal: seen(mark),
            grouping: seen(mark.other()),
        };
        Some(match (under(Mark::Point), under(Mark::Comma)) {
            (Some(decimal), Some(grouped)) if digits.contains('.') => {
                Self::Either { mark: Mark::Point, decimal, grouped }
            }
            (Some(grouped), Some(decimal)) if digits.contains(',') => {
                Self::Either { mark: Mark::Comma, decimal, grouped }
            }
            (Some(number), _) => sure(number, Mark::Point),
            (None, number) => sure(number?, Mark::Comma),
        })
    }

    /// The cell's number, if that needs no other cell to settle it.
    pub fn sure(cell: &str) -> Option<f64> {
        match Self::of(cell)? {
            Self::Sure { number, .. } => Some(number.real()),
            Self::Either { .. } => None,
        }
    }

    pub fn hundredth(self) -> Option<Self> {
        Some(match self {
            Self::Sure { number, decimal, grouping } => {
                Self::Sure { number: number.hundredth()?, decimal, grouping }
            }
            Self::Either { mark, decimal, grouped } => {
                Self::Either { mark, decimal: decimal.hundredth()?, grouped: grouped.hundredth()? }
            }
        })
    }
}

/// The digits of a whole number that is written plainly or in groups of three.
fn ungrouped(whole: &str, mark: Mark) -> Option<String> {
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if is_digits(whole) {
        return Some(whole.into());
    }
    let separators = [mark.char(), ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’', '_'];
    let separator = whole.chars().find(|c| separators.contains(c))?;
    let (first, rest) = whole.split_once(separator)?;
    let leads = (1..=3).contains(&first.len()) && is_digits(first) && !first.starts_with('0');
    let follow = rest.split(separator).all(|group| group.len() == 3 && is_digits(group));
    (leads && follow).then(|| whole.replace(separator, ""))
}

impl Plain {
    pub fn real<T: std::str::FromStr<Err: std::fmt::Debug>>(&self) -> T {
        self.0.parse().expect("only valid syntax is kept")
    }

    /// Lowers the exponent, since a division would round a second time.
    fn hundredth(&self) -> Option<Self> {
        let (digits, exponent) = self.0.split_once(['e', 'E']).unwrap_or((&self.0, "0"));
        let exponent = i64::from(exponent.parse::<i32>().ok()?) - 2;
        digits.contains('.').then(|| Self(format!("{digits}e{exponent}")))
    }

    /// Whether it is written as a finite number but is too large for one.
    pub fn overflows(&self) -> bool {
        self.real::<f64>().is_infinite() && !self.0.ends_with("inf")
    }

    /// The exact integer, or what keeps the number from being one.
    pub fn integer(&self) -> Result<i128, &'static str> {
        let (digits, exponent) = self.0.split_once(['e', 'E']).unwrap_or((&self.0, ""));
        let (whole, fraction) = digits.split_once('.').ok_or("is no whole number")?;
        if exponent.is_empty() && fraction.is_empty() {
            return whole.parse().map_err(|_| "is too large for an integer");
        }
        let value: f64 = self.real();
        // Spreadsheets show 123456789012 as 1.23457E+11, and save what they show.
        let cut =
            value.abs() >= 1e11 && (3..exponent.parse().unwrap_or(0)).contains(&fraction.len());
        if value.fract() != 0.0 || exponent.is_empty() && fraction.contains(|digit| digit != '0') {
            Err("is no whole number")
        } else if cut || value.abs() >= (1u64 << f64::MANTISSA_DIGITS) as f64 {
            Err("has been through a real and may have lost digits; save the column as text")
        } else {
            Ok(value as i128)
        }
    }
}

/// What the numbers of one file show of its marks.
pub struct Convention {
    delimiter: u8,
    decimal: [bool; 2],
    grouping: [bool; 2],
}

impl Convention {
    pub fn new(delimiter: u8) -> Self {
        Self { delimiter, decimal: [false; 2], grouping: [false; 2] }
    }

    /// Learns from one cell, whose column allows the numbers that `fits` does.
    pub fn learn(&mut self, numeral: &Numeral, fits: impl Fn(&Plain) -> bool) {
        let (decimal, grouping) = match numeral {
            Numeral::Sure { decimal, grouping, .. } => (*decimal, *grouping),
            Numeral::Either { mark, decimal, grouped } => {
                ((fits(decimal) && !fits(grouped)).then_some(*mark), None)
            }
        };
        decimal.into_iter().for_each(|mark| self.decimal[mark as usize] = true);
        grouping.into_iter().for_each(|mark| self.grouping[mark as usize] = true);
    }

    /// The number that is meant, or why that cannot be told.
    pub fn settle(&self, numeral: Numeral, is_integer: bool) -> Result<Plain, String> {
        let (mark, decimal, grouped) = match numeral {
            Numeral::Sure { number, .. } => return Ok(number),
            Numeral::Either { mark, decimal, grouped } => (mark, decimal, grouped),
        };
        let (own, other) = (mark as usize, mark.other() as usize);
        let rival = self.decimal[other] || self.grouping[own];
        let customary = mark == if self.delimiter == b';' { Mark::Comma } else { Mark::Point };
        if !rival && (self.decimal[own] || self.grouping[other] || customary) {
            Ok(decimal)
        } else if !self.decimal[own] && (self.grouping[own] || is_integer && rival) {
            Ok(grouped)
        } else {
            let (small, large): (f64, f64) = (decimal.real(), grouped.real());
            Err(format!(
                "may be {small} or {large}, and the file's other numbers do not settle which; \
                 add a fourth decimal, or remove the separator of thousands"
            ))
        }
    }
}
