//! Users' mutators of components, which work on any genome and under `combine` and `cmpmaybe`.

use alloc::vec::Vec;

use super::{Drive, Operator, kind};
use crate::{
    RandomSource, Result,
    error::refill,
    space::{Axis, Field, Part, Scalar},
    stage::Binder,
    vary::{Groups, Rows, View},
};

/// Your own mutator of real and int components, all of which it sees as reals.
///
/// An integer's bounds are half a step wider, a log scale shows logarithms, and a missing bound is
/// infinite. Integers too large for an `f64` count from their lower bound. Afterwards each value is
/// clamped and rounded to the nearest allowed one; a NaN leaves the component as it was.
///
/// ```
/// use mies::prelude::*;
///
/// struct Mirror;
///
/// impl Operator for Mirror {
///     type Kind = kind::NumericMutator;
///     const NAME: &str = "Mirror";
/// }
///
/// impl NumericMutator for Mirror {
///     fn mutate(&mut self, values: &mut [f64], lowers: &[f64], uppers: &[f64], _: &mut impl RandomSource) {
///         for (i, x) in values.iter_mut().enumerate() {
///             *x = lowers[i] + uppers[i] - *x;
///         }
///     }
/// }
///
/// let space = Space::builder().int("n", 0..=9).build()?;
/// let mut record = space.record().int("n", 2).build()?;
/// pipeline!(Mirror).prime(&space)?.mutate(&mut record, &mut Stream::new(1))?;
/// assert_eq!(record.int("n"), 7);
/// # Ok::<(), mies::Error>(())
/// ```
pub trait NumericMutator: Operator<Kind = kind::NumericMutator> {
    /// Changes the components of one individual.
    fn mutate(
        &mut self,
        values: &mut [f64],
        lowers: &[f64],
        uppers: &[f64],
        rng: &mut impl RandomSource,
    );
}

/// Your own mutator of bool and cat components, which it sees as indices of levels; `false` is 0.
/// An index beyond the last level leaves the component as it was.
pub trait DiscreteMutator: Operator<Kind = kind::DiscreteMutator> {
    /// Changes the components of one individual.
    fn mutate(&mut self, levels: &mut [usize], n_levels: &[usize], rng: &mut impl RandomSource);
}

/// One individual's components, as a user's mutator sees them.
#[derive(Clone, Debug, Default)]
pub struct Components {
    view: View,
    values: Vec<f64>,
    lowers: Vec<f64>,
    uppers: Vec<f64>,
    levels: Vec<usize>,
    n_levels: Vec<usize>,
}

impl Components {
    pub(super) fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.view = View::new(binder);
        let n = self.view.n_components();
        for numbers in [&mut self.values, &mut self.lowers, &mut self.uppers] {
            refill(numbers, n, 0.0)?;
        }
        refill(&mut self.levels, n, 0)?;
        refill(&mut self.n_levels, n, 0)?;
        let components =
            binder.fields().flat_map(|(_, field)| (0..field.len).map(move |k| (field, k)));
        for (i, (field, k)) in components.enumerate() {
            [self.lowers[i], self.uppers[i]] = axis(field, k).ends();
            self.n_levels[i] = (field.domain(k).last() as usize).saturating_add(1);
        }
        Ok(())
    }
}

/// How a [`NumericMutator`] sees a component.
#[inline]
fn axis(field: &Field, k: usize) -> Axis {
    let (domain, int) = (field.domain(k), |raw| field.scalar.decode_int(raw));
    let is_far = matches!(field.scalar, Scalar::Int { .. })
        && (int(domain.lower()) >= 1 << 52 || int(domain.upper()) <= -(1 << 52));
    if is_far { Axis::new(domain, domain.lower(), 1.0) } else { Axis::plain(domain) }
}

#[diagnostic::do_not_recommend]
impl<G: Part, T: NumericMutator> Drive<T, G> for kind::NumericMutator {
    fn vary(
        own: &mut T,
        seen: &mut Components,
        groups: Groups<G, impl Rows>,
        rng: &mut impl RandomSource,
    ) {
        for row in groups.rows.starts() {
            seen.view.update(groups.layout, &mut groups.chunk[row], |i, field, k, x| {
                seen.values[i] = axis(field, k).coordinate(x);
                x
            });
            own.mutate(&mut seen.values, &seen.lowers, &seen.uppers, rng);
            seen.view.update(groups.layout, &mut groups.chunk[row], |i, field, k, x| {
                axis(field, k).moved(x, seen.values[i])
            });
        }
    }
}

#[diagnostic::do_not_recommend]
impl<G: Part, T: DiscreteMutator> Drive<T, G> for kind::DiscreteMutator {
    fn vary(
        own: &mut T,
        seen: &mut Components,
        groups: Groups<G, impl Rows>,
        rng: &mut impl RandomSource,
    ) {
        for row in groups.rows.starts() {
            seen.view.update(groups.layout, &mut groups.chunk[row], |i, field, k, x| {
                seen.levels[i] = field.domain(k).index(x) as usize;
                x
            });
            own.mutate(&mut seen.levels, &seen.n_levels, rng);
            seen.view.update(groups.layout, &mut groups.chunk[row], |i, field, k, x| {
                if seen.levels[i] < seen.n_levels[i] {
                    field.domain(k).at(seen.levels[i] as u64)
                } else {
                    x
                }
            });
        }
    }
}
