//! A result, as the archive takes it, a checkpoint stores it and a cluster sends it.

use std::borrow::Cow;

use mies_core::Result;

use crate::codec::{Reader, Writer};

/// A number that is kept and not optimised, after its name.
pub(crate) type Output = (String, f64);

/// What an objective said of an individual: an [`Outcome`](crate::Outcome) without its type.
#[derive(Clone, Debug, PartialEq)]
pub struct Answer<'a> {
    pub(crate) measured: Measured<'a>,
    /// Of two with one name, the later counts.
    pub(crate) outputs: Cow<'a, [Output]>,
    /// The seed that its trial had in an earlier run.
    pub(crate) seed: Option<u64>,
}

/// The part of an answer that a search goes by.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Measured<'a> {
    Success { values: Cow<'a, [f64]>, constraints: Cow<'a, [f64]> },
    Failure(Cow<'a, str>),
}

impl<'a> Answer<'a> {
    #[inline]
    fn bare(measured: Measured<'a>) -> Self {
        Self { measured, outputs: Cow::Borrowed(&[]), seed: None }
    }

    /// A success, unless a number is NaN.
    #[inline]
    pub(crate) fn of(
        values: impl Into<Cow<'a, [f64]>>,
        constraints: impl Into<Cow<'a, [f64]>>,
    ) -> Self {
        let (values, constraints) = (values.into(), constraints.into());
        if values.iter().any(|value| value.is_nan()) {
            Self::failure("the objective is NaN")
        } else if constraints.iter().any(|value| value.is_nan()) {
            Self::failure("a constraint is NaN")
        } else {
            Self::bare(Measured::Success { values, constraints })
        }
    }

    #[inline]
    pub(crate) fn failure(message: impl Into<Cow<'a, str>>) -> Self {
        Self::bare(Measured::Failure(message.into()))
    }

    /// The numbers of objectives and of constraints, if it is a success.
    #[inline]
    pub(crate) fn counts(&self) -> Option<[usize; 2]> {
        match &self.measured {
            Measured::Success { values, constraints } => Some([values.len(), constraints.len()]),
            Measured::Failure(_) => None,
        }
    }

    pub(crate) fn owned(&self) -> Answer<'static> {
        let measured = match &self.measured {
            Measured::Success { values, constraints } => Measured::Success {
                values: values.to_vec().into(),
                constraints: constraints.to_vec().into(),
            },
            Measured::Failure(message) => Measured::Failure(message.to_string().into()),
        };
        Answer { measured, outputs: self.outputs.to_vec().into(), seed: self.seed }
    }

    /// A failure is written as no values, and then its message. Outputs and seed are `extras`.
    #[inline]
    pub(crate) fn write(&self, out: &mut Writer<'_>, extras: bool) {
        match &self.measured {
            Measured::Success { values, constraints } => {
                out.f64s(values);
                out.f64s(constraints);
            }
            Measured::Failure(message) => out.tag(0).str(message),
        }
        if extras {
            out.usize(2 * self.outputs.len() + usize::from(self.seed.is_some()));
            self.seed.into_iter().for_each(|seed| out.u64(seed));
            for (name, value) in &*self.outputs {
                out.str(name);
                out.f64(*value);
            }
        }
    }

    /// Takes what [`write`](Self::write) wrote, with `numbers` as the room for its lists.
    #[inline]
    pub(crate) fn read<'i: 'a>(
        input: &mut Reader<'i>,
        numbers: &'a mut Vec<f64>,
        extras: bool,
    ) -> Result<Self> {
        numbers.clear();
        let mut answer = match input.f64s(numbers)? {
            0 => Self::failure(input.str()?),
            n_values => {
                input.f64s(numbers)?;
                Self::of(&numbers[..n_values], &numbers[n_values..])
            }
        };
        let code = if extras { input.u64()? } else { 0 };
        answer.seed = (code % 2 == 1).then(|| input.u64()).transpose()?;
        for _ in 0..code / 2 {
            answer.outputs.to_mut().push((input.str()?.into(), input.f64()?));
        }
        Ok(answer)
    }
}
