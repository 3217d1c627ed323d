//! Weights of the parents of a group.

use alloc::{vec, vec::Vec};

use super::{
    Computed, Fixed, Formula, IntoParam, IntoReals, Numbers, Param, Source, With, convert,
    numbers::Real,
};
use crate::{Allowed, ParamValue, Result, param::Slot, stage::Binder};

/// One weight per parent, or a row per parent with a column per component.
#[derive(Clone, Debug, Default)]
pub struct Weights<F = Fixed> {
    given: Given,
    /// Fixed shares, column by column; or a closure's weights, parent by parent.
    flat: Param<F>,
    columns: usize,
}

#[derive(Clone, Debug, Default)]
enum Given {
    #[default]
    Equal,
    List(Vec<f64>),
    Rows(Vec<Vec<f64>>),
}

impl Slot for Given {
    const SHAPE: &'static str = "a list with an entry per parent";

    fn read(&self) -> ParamValue {
        match self {
            Self::Equal => ParamValue::Unset,
            Self::List(list) => list.into(),
            Self::Rows(rows) => rows.read(),
        }
    }

    fn parse(value: &ParamValue) -> Option<Self> {
        match value {
            ParamValue::List(list) => Some(Self::List(list.clone())),
            _ => Slot::parse(value).map(Self::Rows),
        }
    }
}

impl<F: Source> Weights<F> {
    /// A parsed operator's kernel may take more parents than there are. Those get no share.
    pub(crate) fn bind(&mut self, name: &str, n_taken: usize, binder: &mut Binder) -> Result<()> {
        let (n, n_parents) = (binder.n_components(), binder.node().arity().0);
        if F::WIDTH > 0 {
            let len = self.flat.bind_any(name, Allowed::NON_NEGATIVE, binder)?;
            self.columns = if len == n_parents { 1 } else { n };
            if len != n_parents * self.columns {
                return Err(
                    binder.refuse(name, format_args!("has {len} weights for {n_parents} parents"))
                );
            }
            return Ok(());
        }
        if let Given::Equal = self.given {
            self.given = Given::List(vec![1.0; n_parents]);
        }
        binder.param(name, &mut self.given, Allowed::NON_NEGATIVE)?;
        let rows: Vec<&[f64]> = match &self.given {
            Given::Equal => Vec::new(),
            Given::List(list) => list.chunks(1).collect(),
            Given::Rows(rows) => rows.iter().map(Vec::as_slice).collect(),
        };
        if rows.len() != n_parents {
            let why = format_args!("has {} weights for {n_parents} parents", rows.len());
            return Err(binder.refuse(name, why));
        }
        self.columns = if rows.iter().all(|row| row.len() == 1) { 1 } else { n };
        if let Some(row) = rows.iter().find(|row| row.len() != self.columns) {
            let why = format_args!("has a row of {} weights for {n} components", row.len());
            return Err(binder.refuse(name, why));
        }
        let mut shares = Vec::new();
        for k in 0..self.columns {
            shares.extend(rows.iter().map(|row| row[k]));
            if !normalise(&mut shares[k * n_taken..]) {
                return Err(binder.refuse(name, format_args!("has only zeros in column {}", k + 1)));
            }
            shares.resize((k + 1) * n_taken, 0.0);
        }
        self.flat.fix(shares);
        Ok(())
    }

    #[inline]
    pub(crate) fn observe<G>(&mut self, chunk: &[G])
    where
        F: Formula<G>,
    {
        self.flat.observe(chunk);
    }

    /// The shares, if they are the same in every cell.
    #[inline(always)]
    pub(crate) fn shared<const N: usize>(&self) -> Option<[f64; N]> {
        if F::WIDTH == 0 && self.columns == 1 { self.shares(0, 0) } else { None }
    }

    /// The `N` parents' shares of one component, which add up to 1; none where a formula gave NaN
    /// or only zeros.
    #[inline(always)]
    pub(crate) fn shares<const N: usize>(&self, row: usize, component: usize) -> Option<[f64; N]> {
        let column = if self.columns == 1 { 0 } else { component };
        if F::WIDTH == 0 {
            return Some(self.flat.fixed().as_chunks().0[column]);
        }
        let mut weights: [f64; N] =
            core::array::from_fn(|parent| self.flat.at(row, parent * self.columns + column));
        normalise(&mut weights).then_some(weights)
    }
}

/// Scales weights to add up to 1, and says whether they can be.
#[inline(always)]
fn normalise(weights: &mut [f64]) -> bool {
    let n = weights.len();
    if weights.iter().sum::<f64>() == f64::INFINITY {
        weights.iter_mut().for_each(|weight| *weight /= (2 * n) as f64);
    }
    let total: f64 = weights.iter().sum();
    weights.iter_mut().for_each(|weight| *weight /= total);
    total > 0.0
}

/// A list of weights, a list of such lists, or [`computed`](super::computed) ones.
#[diagnostic::on_unimplemented(
    message = "this parameter is a list with an entry per parent, and `{Self}` is none",
    note = "each entry is a real, or a list with a real per component"
)]
pub trait IntoWeights {
    /// Whether they are fixed or computed.
    type Source;

    #[doc(hidden)]
    fn into_weights(self) -> Weights<Self::Source>;
}

/// A parent's weight, or its row of them.
pub trait Entry: Clone + IntoReals {
    /// Whether it is a row.
    const ROW: bool = true;
}

impl<T: Real> Entry for T {
    const ROW: bool = false;
}

impl<T: Real, const N: usize> Entry for [T; N] {}
impl<T: Real> Entry for &[T] {}
impl<T: Real> Entry for Vec<T> {}

fn given<E: Entry>(entries: &[E]) -> Weights {
    let rows: Vec<_> = entries.iter().cloned().map(E::into_reals).collect();
    let given = if E::ROW { Given::Rows(rows) } else { Given::List(rows.concat()) };
    Weights { given, ..Weights::default() }
}

fn formula<F: IntoParam>(closure: F) -> Weights<F::Source> {
    Weights { given: Given::Equal, flat: closure.into_param(), columns: 1 }
}

convert! { IntoWeights::into_weights -> Weights<Self::Source>: entries => given, closure => formula }
