//! The numeric parameters of mutators and recombinators.

use alloc::{vec, vec::Vec};

use super::{Computed, Fixed, Formula, Numbers, Source, With, convert};
use crate::{Allowed, ParamValue, Result, error::refill, stage::Binder};

/// One number, a list of them, or a formula with the values that it last gave.
#[derive(Clone, Debug, Default)]
pub struct Param<F = Fixed> {
    fixed: Vec<f64>,
    /// The fixed number if there is only one. It needs no allocation, and a loop no pointer.
    shared: Option<f64>,
    formula: F,
    /// The formula's values for each row of the chunk, kept within `limits`.
    table: Vec<f64>,
    limits: (f64, f64),
}

impl<F> Param<F> {
    fn new(fixed: Vec<f64>, formula: F) -> Self {
        let shared = if let [one] = fixed[..] { Some(one) } else { None };
        Self { fixed, shared, formula, table: Vec::new(), limits: (0.0, 0.0) }
    }

    pub(super) fn fix(&mut self, list: Vec<f64>) {
        (self.fixed, self.shared) = (list, None);
    }
}

impl<F: Source> Param<F> {
    /// Binds a parameter that is one number.
    pub(crate) fn bind(&mut self, name: &str, allowed: Allowed, binder: &mut Binder) -> Result<()> {
        if self.bind_any(name, allowed, binder)? != 1 {
            return Err(binder.refuse(name, "must be one number, not a list"));
        }
        Ok(())
    }

    /// Binds a parameter that is one number, or one per component.
    pub(crate) fn bind_each(
        &mut self,
        name: &str,
        allowed: Allowed,
        binder: &mut Binder,
    ) -> Result<()> {
        let (len, n) = (self.bind_any(name, allowed, binder)?, binder.n_components());
        if len != 1 && len != n {
            let why = format_args!("has {len} values for {n} components; give 1 or {n}");
            return Err(binder.refuse(name, why));
        }
        Ok(())
    }

    /// Binds it at any length, which it returns.
    pub(super) fn bind_any(
        &mut self,
        name: &str,
        allowed: Allowed,
        binder: &mut Binder,
    ) -> Result<usize> {
        if F::WIDTH > 0 {
            self.limits = match allowed {
                Allowed::Real(range) => range.into_inner(),
                Allowed::Int(range) => (*range.start() as f64, *range.end() as f64),
                _ => (f64::MIN, f64::MAX),
            };
            refill(&mut self.table, F::WIDTH.saturating_mul(binder.n_rows()), 0.0)?;
            binder.constant(name, ParamValue::Opaque)?;
            return Ok(F::WIDTH);
        }
        bind_fixed(&mut self.fixed, &mut self.shared, name, allowed, binder)
    }

    /// Computes the formula for each individual of the chunk. NaN stays NaN.
    #[inline]
    pub(crate) fn observe<G>(&mut self, chunk: &[G])
    where
        F: Formula<G>,
    {
        if F::WIDTH > 0 {
            let (least, most) = self.limits;
            for (individual, values) in chunk.iter().zip(self.table.chunks_exact_mut(F::WIDTH)) {
                self.formula.compute(individual, values);
                values.iter_mut().for_each(|value| *value = value.clamp(least, most));
            }
        }
    }

    /// The value for one component of the individual in `row`. Only a formula gives NaN.
    #[inline(always)]
    pub(crate) fn at(&self, row: usize, component: usize) -> f64 {
        match (F::WIDTH, self.shared) {
            (0, Some(shared)) => shared,
            (0, None) => self.fixed[component],
            (1, _) => self.table[row],
            (width, _) => self.table[row * width + component],
        }
    }

    /// Its numbers, once it is bound; none if they are computed.
    pub(crate) fn fixed(&self) -> &[f64] {
        &self.fixed
    }

    /// The value, if it is the same everywhere.
    #[inline(always)]
    pub(crate) fn uniform(&self) -> Option<f64> {
        if F::WIDTH == 0 { self.shared } else { None }
    }
}

fn bind_fixed(
    fixed: &mut Vec<f64>,
    shared: &mut Option<f64>,
    name: &str,
    allowed: Allowed,
    binder: &mut Binder,
) -> Result<usize> {
    if fixed.is_empty() {
        fixed.extend(*shared);
    }
    binder.param(name, fixed, allowed)?;
    *shared = if let [one] = fixed[..] { Some(one) } else { None };
    Ok(fixed.len())
}

/// A real parameter: an `f64` or `f32`, a list of them, or a [`computed`](super::computed) one.
#[diagnostic::on_unimplemented(
    message = "this parameter is a real, and `{Self}` is none",
    label = "expected a real, or a list of reals",
    note = "only bare integer literals serve as reals: write `1.0 / 2.0`, or `f64::from(n)`"
)]
pub trait IntoParam {
    /// Whether it is fixed or computed.
    type Source;

    #[doc(hidden)]
    fn into_param(self) -> Param<Self::Source>;
}

/// One real or a list of them.
#[diagnostic::on_unimplemented(
    message = "this parameter is a real or a list of reals, and `{Self}` is neither",
    note = "only bare integer literals serve as reals: write `1.0 / 2.0`, or `f64::from(n)`"
)]
pub trait IntoReals {
    #[doc(hidden)]
    fn into_reals(self) -> Vec<f64>;
}

/// A whole-number parameter: a `usize`, or a [`computed`](super::computed) one.
#[diagnostic::on_unimplemented(message = "this parameter is a `usize`, and `{Self}` is none")]
pub trait IntoCount {
    /// Whether it is fixed or computed.
    type Source;

    #[doc(hidden)]
    fn into_count(self) -> Param<Self::Source>;
}

macro_rules! lists {
    ($([$($generics:tt)*] $ty:ty;)+) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Real, $($generics)*> IntoReals for $ty {
            fn into_reals(self) -> Vec<f64> {
                self.iter().map(|&x| x.into()).collect()
            }
        }

        convert! { IntoParam::into_param -> Param<Self::Source>:
            [T: Real, $($generics)*] $ty => Fixed, |x| Param::new(x.into_reals(), Fixed);
        }
    )+};
}

/// `f64` or `f32`.
pub trait Real: Copy + Into<f64> {}

impl Real for f64 {}
impl Real for f32 {}

#[diagnostic::do_not_recommend]
impl<T: Real> IntoReals for T {
    fn into_reals(self) -> Vec<f64> {
        vec![self.into()]
    }
}

lists! {
    [const N: usize] [T; N];
    [const N: usize] &[T; N];
    [] &[T];
    [] Vec<T>;
    [] &Vec<T>;
}

convert! { IntoParam::into_param -> Param<Self::Source>:
    [T: Real] T => Fixed, |x| Param { shared: Some(x.into()), ..Param::default() };
    [G, F, V] Computed<G, F, V> => Self, |x| Param::new(Vec::new(), x);
    [G, A, V: Numbers] With<G, A, V> => Self, |x| Param::new(Vec::new(), x);
}

convert! { IntoCount::into_count -> Param<Self::Source>:
    [] usize => Fixed, |x| (x as f64).into_param();
    [G, F, V] Computed<G, F, V> => Self, |x| x.into_param();
    [G, A, V: Numbers] With<G, A, V> => Self, |x| x.into_param();
}
