//! A result, as the archive takes it, a checkpoint stores it and a cluster sends it.

use std::borrow::Cow;

use mies_core::Result;

use crate::codec::{Reader, Writer};

/// What an objective said of an individual: an [`Outcome`](crate::Outcome) without its type.
#[derive(Clone, Debug, PartialEq)]
pub enum Answer<'a> {
    Success { values: Cow<'a, [f64]>, constraints: Cow<'a, [f64]> },
    Failure(Cow<'a, str>),
}

impl<'a> Answer<'a> {
    /// A success, unless a number is NaN.
    #[inline]
    pub(crate) fn of(values: &'a [f64], constraints: &'a [f64]) -> Self {
        if values.iter().any(|value| value.is_nan()) {
            Self::Failure("the objective is NaN".into())
        } else if constraints.iter().any(|value| value.is_nan()) {
            Self::Failure("a constraint is NaN".into())
        } else {
            Self::Success { values: values.into(), constraints: constraints.into() }
        }
    }

    /// The numbers of objectives and of constraints, if it is a success.
    #[inline]
    pub(crate) fn counts(&self) -> Option<[usize; 2]> {
        match self {
            Self::Success { values, constraints } => Some([values.len(), constraints.len()]),
            Self::Failure(_) => None,
        }
    }

    pub(crate) fn owned(&self) -> Answer<'static> {
        match self {
            Self::Success { values, constraints } => Answer::Success {
                values: values.to_vec().into(),
                constraints: constraints.to_vec().into(),
            },
            Self::Failure(message) => Answer::Failure(message.to_string().into()),
        }
    }

    /// A failure is written as no values, and then its message.
    #[inline]
    pub(crate) fn write(&self, out: &mut Writer<'_>) {
        match self {
            Self::Success { values, constraints } => {
                out.f64s(values);
                out.f64s(constraints);
            }
            Self::Failure(message) => out.tag(0).str(message),
        }
    }

    /// Takes what [`write`](Self::write) wrote, with `numbers` as the room for its lists.
    #[inline]
    pub(crate) fn read<'i: 'a>(input: &mut Reader<'i>, numbers: &'a mut Vec<f64>) -> Result<Self> {
        numbers.clear();
        let n_values = input.f64s(numbers)?;
        if n_values == 0 {
            return Ok(Self::Failure(input.str()?.into()));
        }
        input.f64s(numbers)?;
        let (values, constraints) = numbers.split_at(n_values);
        Ok(Self::of(values, constraints))
    }
}
