//! Parameters with an entry per objective or per child.

use alloc::{format, vec::Vec};

use super::{Computed, Fixed, Numbers, With, convert, weights::Entry};
use crate::{Allowed, Result, bail, stage::Binder};

/// Replaces `out` by a value per objective, from one for all or one each.
pub(crate) fn per_objective<'a>(
    operator: &str,
    name: &str,
    given: &[f64],
    n_objectives: usize,
    out: &'a mut Vec<f64>,
) -> Result<&'a [f64]> {
    let len = given.len();
    if len != 1 && len != n_objectives {
        bail!(
            Parameter,
            "`{name}` of `{operator}` has {len} values for {n_objectives} objectives; give 1, or one each"
        );
    }
    out.clear();
    out.extend(given.iter().cycle().take(n_objectives));
    Ok(out)
}

/// A real per child, such as `weight_1` and `weight_2`; 1 by default.
#[derive(Clone, Debug, Default)]
pub(crate) struct Numbered {
    /// The values that wait for `bind`, by their numbers.
    pub given: Vec<(usize, f64)>,
    values: Vec<f64>,
}

impl Numbered {
    pub fn give(&mut self, number: usize, value: f64) {
        self.given.push((number, value));
    }

    pub fn bind(
        &mut self,
        name: &str,
        len: usize,
        allowed: Allowed,
        binder: &mut Binder,
    ) -> Result<()> {
        self.values.resize(len, 1.0);
        for (number, value) in self.given.drain(..) {
            let Some(slot) = self.values.get_mut(number.wrapping_sub(1)) else {
                let why = format_args!("does not exist: the children count from 1 to {len}");
                return Err(binder.refuse(&format!("{name}_{number}"), why));
            };
            *slot = value;
        }
        let mut numbered = (1..).zip(&mut self.values);
        numbered.try_for_each(|(number, slot)| {
            binder.param(&format!("{name}_{number}"), slot, allowed.clone())
        })
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }
}

/// Vectors with a real per objective: a list of them, one alone, or [`computed`](super::computed) ones.
#[diagnostic::on_unimplemented(
    message = "this parameter is a list of vectors, and `{Self}` is none",
    note = "each vector has a real per objective, as in `[[1.0, 0.0], [0.5, 0.5]]`"
)]
pub trait IntoRows {
    /// Whether they are fixed or computed.
    type Source;

    #[doc(hidden)]
    fn into_rows(self) -> (Vec<Vec<f64>>, Self::Source);
}

fn fixed<E: Entry>(entries: &[E]) -> (Vec<Vec<f64>>, Fixed) {
    let rows: Vec<_> = entries.iter().cloned().map(E::into_reals).collect();
    (if E::ROW { rows } else { [rows.concat()].into() }, Fixed)
}

fn formula<F>(closure: F) -> (Vec<Vec<f64>>, F) {
    (Vec::new(), closure)
}

convert! { IntoRows::into_rows -> (Vec<Vec<f64>>, Self::Source): entries => fixed, closure => formula }
