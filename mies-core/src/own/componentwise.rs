//! Users' mutators of components, which work on any genome and under `combine` and `cmpmaybe`.

use alloc::vec::Vec;

use super::{Drive, Operator, kind};
use crate::{
    RandomSource, Result,
    error::refill,
    space::{Axis, Facts, Field, Part, Scalar},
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
    /// Changes the components that one individual has.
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
    /// Changes the components that one individual has.
    fn mutate(&mut self, levels: &mut [usize], n_levels: &[usize], rng: &mut impl RandomSource);
}

/// One individual's components, as a user's mutator sees them.
#[derive(Clone, Debug, Default)]
pub struct Components {
    view: View,
    /// Where each component is among those that the individual at hand has.
    places: Vec<usize>,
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
        for indices in [&mut self.places, &mut self.levels, &mut self.n_levels] {
            refill(indices, n, 0)?;
        }
        let components =
            binder.fields().flat_map(|(_, field)| (0..field.len).map(move |k| (field, k)));
        for (i, (field, k)) in components.enumerate() {
            [self.lowers[i], self.uppers[i]] = axis(field, k).ends();
        }
        binder.require_drawable(|_| true)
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
            let mut n = 0;
            seen.view.update(groups.layout, &mut groups.chunk[row], rng, |i, field, k, x, _| {
                let axis = axis(field, k);
                if const { Facts::<G>::IS_IRREGULAR } {
                    [seen.lowers[n], seen.uppers[n]] = axis.ends();
                }
                (seen.places[i], seen.values[n], n) = (n, axis.coordinate(x), n + 1);
                x
            });
            if n == 0 && Facts::<G>::IS_IRREGULAR {
                continue;
            }
            own.mutate(&mut seen.values[..n], &seen.lowers[..n], &seen.uppers[..n], rng);
            seen.view.update(groups.layout, &mut groups.chunk[row], rng, |i, field, k, x, _| {
                axis(field, k).moved(x, seen.values[seen.places[i]])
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
            let mut n = 0;
            seen.view.update(groups.layout, &mut groups.chunk[row], rng, |i, field, k, x, _| {
                let domain = field.domain(k);
                (seen.levels[n], seen.n_levels[n]) =
                    (domain.index(x) as usize, domain.last() as usize + 1);
                (seen.places[i], n) = (n, n + 1);
                x
            });
            if n == 0 && Facts::<G>::IS_IRREGULAR {
                continue;
            }
            own.mutate(&mut seen.levels[..n], &seen.n_levels[..n], rng);
            seen.view.update(groups.layout, &mut groups.chunk[row], rng, |i, field, k, x, _| {
                let place = seen.places[i];
                if seen.levels[place] < seen.n_levels[place] {
                    field.domain(k).at(seen.levels[place] as u64)
                } else {
                    x
                }
            });
        }
    }
}
