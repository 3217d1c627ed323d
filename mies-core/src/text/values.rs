//! Literals as the values of parameters.

use alloc::{format, vec, vec::Vec};

use mies_syntax::{Expression, Form, Mistake, text::Text};

use crate::ParamValue;

/// Keeps `[0; 1000000000000]` from filling the memory.
const MAX_NUMBERS: usize = 1 << 22;

/// Reads the values of one text.
#[derive(Default)]
pub(super) struct Values {
    n_numbers: usize,
}

impl Values {
    #[inline]
    pub fn read(&mut self, value: &Expression<Text>) -> Result<ParamValue, Mistake<Text>> {
        Ok(match (&value.form, value.list()) {
            (Form::Flag(on), _) => ParamValue::Bool(*on),
            (Form::Text(name) | Form::Name(name), _) => name.into(),
            (_, Some((rows, len))) if rows.first().is_none_or(|first| first.list().is_some()) => {
                let rows = rows.iter().map(|row| self.list(row)).collect::<Result<Vec<_>, _>>()?;
                let len = len.unwrap_or(0);
                ParamValue::Rows(match &rows[..] {
                    [row] => self
                        .spend(value, row.len().max(1).saturating_mul(len))
                        .map(|()| vec![row.clone(); len])?,
                    _ => rows,
                })
            }
            (_, Some(_)) => ParamValue::List(self.list(value)?),
            _ => value
                .count()
                .map_or_else(|| number(value).map(ParamValue::Real), |count| Ok(count.into()))?,
        })
    }

    #[inline]
    fn list(&mut self, list: &Expression<Text>) -> Result<Vec<f64>, Mistake<Text>> {
        let Some((entries, Some(len))) = list.list() else {
            return Err(refusal(list, "expected a list"));
        };
        self.spend(list, len)?;
        entries.iter().cycle().take(len).map(number).collect()
    }

    #[inline]
    fn spend(&mut self, list: &Expression<Text>, n_numbers: usize) -> Result<(), Mistake<Text>> {
        self.n_numbers = self.n_numbers.saturating_add(n_numbers);
        if self.n_numbers > MAX_NUMBERS {
            return Err(refusal(
                list,
                &format!("the lists have more than {MAX_NUMBERS} numbers, which is the limit"),
            ));
        }
        Ok(())
    }
}

#[inline]
fn number(value: &Expression<Text>) -> Result<f64, Mistake<Text>> {
    value.number().ok_or_else(|| refusal(value, "expected a number"))
}

#[inline]
fn refusal(value: &Expression<Text>, message: &str) -> Mistake<Text> {
    Mistake { spans: value.spans, message: message.into() }
}
