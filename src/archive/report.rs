//! A result, as the archive takes it.

/// An outcome without its type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Report<'a> {
    Success { values: &'a [f64], constraints: &'a [f64] },
    Failure(&'a str),
}

impl<'a> Report<'a> {
    /// A success, unless a number is NaN.
    #[inline]
    pub(crate) fn of(values: &'a [f64], constraints: &'a [f64]) -> Self {
        if values.iter().any(|value| value.is_nan()) {
            Self::Failure("the objective is NaN")
        } else if constraints.iter().any(|value| value.is_nan()) {
            Self::Failure("a constraint is NaN")
        } else {
            Self::Success { values, constraints }
        }
    }

    pub(crate) fn owned(self) -> OwnedReport {
        match self {
            Self::Success { values, constraints } => {
                OwnedReport::Success { values: values.into(), constraints: constraints.into() }
            }
            Self::Failure(message) => OwnedReport::Failure(message.into()),
        }
    }
}

/// A [`Report`] that can be kept or sent.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum OwnedReport {
    Success { values: Vec<f64>, constraints: Vec<f64> },
    Failure(String),
}

impl OwnedReport {
    pub fn borrowed(&self) -> Report<'_> {
        match self {
            Self::Success { values, constraints } => Report::of(values, constraints),
            Self::Failure(message) => Report::Failure(message),
        }
    }
}
