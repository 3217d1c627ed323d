//! The quick way to a distance: straight from the fields of two individuals, with all that depends
//! only on the space worked out before.
//!
//! Every genome's space compiles this walk, used or not. So it holds only the arithmetic of the
//! plainest short fields, and calls one function per scalar type for the rest.

use alloc::{boxed::Box, sync::Arc, vec::Vec};

use super::distance::{bounded, unbounded};
use super::{Conversion, Cursor, Fork, Visitor, Way, walk};
use super::{Domain, Field, Gene, Layout, Lens, List, Part, Raw, Role, Scalar, Scale};
use crate::math::ln;

/// The number of sums that a long field keeps side by side. It fixes the order of the additions,
/// and so the bits.
const LANES: usize = 8;

pub(crate) struct Metric {
    /// One per field; none if a `when` can switch components off, or there is a bundle.
    shortcuts: Vec<Shortcut>,
    n_inputs: f64,
}

/// How a field's values give their [`Domain::difference`]. A *slope* is what a gap of 1 counts for.
// A plain tag is tested in one instruction.
#[repr(u8)]
enum Shortcut {
    /// Reals or integers that share two bounds, or levels.
    Linear(Line),
    /// Reals with their own bounds each.
    Slopes(Box<[f64]>),
    /// Reals that share two bounds on a log scale.
    Log { slope: f64 },
    /// A grid, or integers on a log scale, that share two bounds.
    Stepped { slope: f64 },
    /// Reals that lack a bound.
    Unbounded,
    /// It is no input.
    Ignored,
    /// Each component goes by the definition.
    None,
}

struct Line {
    slope: f64,
    lower: Raw,
    upper: Raw,
}

impl Metric {
    pub fn shared(layout: &Layout) -> Arc<Self> {
        let fields =
            if layout.is_conditional() || layout.has_bundles { &[][..] } else { &layout.fields };
        let n_inputs = layout.inputs().map(|field| field.len).sum::<usize>() as f64;
        Arc::new(Self { shortcuts: fields.iter().map(Shortcut::of).collect(), n_inputs })
    }

    /// NaN unless both fit the layout and every input counts.
    #[inline(always)]
    pub fn distance<G: Part>(&self, layout: &Layout, a: &G, b: &G) -> f64 {
        if self.shortcuts.len() != layout.fields.len() {
            return f64::NAN;
        }
        let shortcuts = &self.shortcuts;
        let mut sum = Sum { shortcuts, a, b, fits: true, totals: [-0.0; 2], n_unequal: 0 };
        walk(layout, &mut sum);
        let total = sum.totals[0] + (sum.totals[1] + f64::from(sum.n_unequal));
        if sum.fits { total / self.n_inputs } else { f64::NAN }
    }
}

struct Sum<'a, G> {
    shortcuts: &'a [Shortcut],
    a: &'a G,
    b: &'a G,
    fits: bool,
    /// Two, as in the narrowest vector register.
    totals: [f64; 2],
    /// Levels are counted apart: as an `f64`, each would take a branch that cannot be predicted.
    n_unequal: u32,
}

impl<G> Visitor<G> for Sum<'_, G> {
    #[inline(always)]
    fn field<T: Gene>(&mut self, index: usize, field: &Field, lens: impl Lens<G, [T]>) {
        if !self.fits {
            return;
        }
        match (&self.shortcuts[index], lens.get(self.a), lens.get(self.b)) {
            (Shortcut::Linear(line), a, b) if const { is_real::<T>() } && a.len() <= LANES => {
                for k in 0..a.len() {
                    self.totals[k % 2] += line.difference(a[k], b[k]);
                }
            }
            (other, a, b) => self.totals[0] += other.sum(field, a, b),
        }
    }

    #[inline(always)]
    fn scalar<T: Gene>(&mut self, index: usize, layout: &Layout, lens: impl Lens<G, T>) {
        if !self.fits {
            return;
        }
        let (a, b) = (*lens.get(self.a), *lens.get(self.b));
        match &self.shortcuts[index] {
            Shortcut::Linear(_) if const { is_level::<T>() } => {
                self.n_unequal += u32::from(a.to_raw() != b.to_raw());
            }
            Shortcut::Linear(line) => self.totals[0] += line.difference(a, b),
            other => {
                self.totals[0] += other.component(&layout.fields[index], 0, a.to_raw(), b.to_raw())
            }
        }
    }

    fn fork<F: Fork>(&mut self, _: Cursor, _: impl Lens<G, F>, _: impl Way<F>) -> Option<usize> {
        self.fits = false;
        None
    }

    #[inline(always)]
    fn converted<T, U: Part>(
        &mut self,
        at: Cursor,
        lens: impl Lens<G, T>,
        via: impl Conversion<T, U>,
    ) {
        if self.fits {
            let (a, b) = (&via.there(lens.get(self.a)), &via.there(lens.get(self.b)));
            let Self { shortcuts, fits, totals, n_unequal, .. } = *self;
            let mut inner = Sum { shortcuts, a, b, fits, totals, n_unequal };
            via.walk_part(at, &mut inner);
            (self.fits, self.totals, self.n_unequal) = (inner.fits, inner.totals, inner.n_unequal);
        }
    }

    #[inline(always)]
    fn list<T>(&mut self, list: &List, lens: impl Lens<G, [T]>) {
        let fits = |individual| lens.get(individual).len() == list.len;
        self.fits = self.fits && list.is_set && fits(self.a) && fits(self.b);
    }
}

impl Shortcut {
    fn of(field: &Field) -> Self {
        let are_reals = |test: fn(&Domain) -> bool| {
            field.domains.iter().all(|domain| domain.scale() == Scale::Real && test(domain))
        };
        match &field.domains[..] {
            _ if field.role != Role::Input => Self::Ignored,
            _ if are_reals(|domain| !domain.is_bounded()) => Self::Unbounded,
            [shared] => match (shared.scale(), slope(shared)) {
                (Scale::Real | Scale::Int | Scale::Bool | Scale::Cat, Some(slope)) => {
                    Self::Linear(Line { slope, lower: shared.lower(), upper: shared.upper() })
                }
                (Scale::Log, Some(slope)) => Self::Log { slope },
                (Scale::Grid | Scale::LogInt, Some(slope)) => Self::Stepped { slope },
                _ => Self::None,
            },
            each if are_reals(|domain| slope(domain).is_some()) => {
                Self::Slopes(each.iter().filter_map(slope).collect())
            }
            _ => Self::None,
        }
    }

    /// The sum of a field's differences.
    #[inline(never)]
    fn sum<T: Gene>(&self, field: &Field, a: &[T], b: &[T]) -> f64 {
        let pairs = a.iter().zip(b).map(|(a, b)| (a.to_raw(), b.to_raw()));
        match self {
            Self::Linear(_) if const { is_level::<T>() } => {
                pairs.map(|(a, b)| u32::from(a != b)).sum::<u32>().into()
            }
            Self::Linear(line) => in_lanes(a, b, b, |a, b, _| line.difference(a, b)),
            Self::Slopes(slopes) if const { is_real::<T>() } => {
                in_lanes(a, b, slopes, |a, b, slope| bounded(gap(a, b) * slope))
            }
            Self::Unbounded if const { is_real::<T>() } => {
                in_lanes(a, b, b, |a, b, _| unbounded(gap(a, b)))
            }
            Self::Ignored => 0.0,
            _ => pairs.enumerate().map(|(k, (a, b))| self.component(field, k, a, b)).sum(),
        }
    }

    /// The difference in a field's component `k`. As it is cold, the walk keeps its registers.
    #[cold]
    #[inline(never)]
    fn component(&self, field: &Field, k: usize, a: Raw, b: Raw) -> f64 {
        match *self {
            Self::Log { slope } => logarithmic(slope, a.real(), b.real()),
            Self::Stepped { slope } => match field.domain(k).gap(a, b) {
                gap if gap.is_finite() => bounded(gap * slope),
                _ => f64::NAN,
            },
            Self::Unbounded => unbounded(gap(a, b)),
            Self::Ignored => 0.0,
            _ => field.domain(k).difference(a, b),
        }
    }
}

impl Line {
    /// Of two numbers. An integer beyond a bound counts as that bound, as its feature does.
    #[inline(always)]
    fn difference<T: Gene>(&self, a: T, b: T) -> f64 {
        let inside = |value: T| value.to_raw().0.max(self.lower.0).min(self.upper.0);
        let steps = || inside(a).wrapping_sub(inside(b)).cast_signed() as f64;
        bounded(self.slope * if const { is_real::<T>() } { gap(a, b) } else { steps() })
    }
}

/// `None` without bounds, and where a gap or the slope would overflow.
fn slope(domain: &Domain) -> Option<f64> {
    match domain.range() {
        _ if domain.is_discrete() => Some(1.0),
        _ if !domain.is_bounded() => None,
        _ if domain.scale() == Scale::Int && domain.last() > i64::MAX as u64 => None,
        0.0 => Some(0.0),
        // Rounded up, so that the bounds are exactly 1 apart.
        range @ 1e-300..1e300 if range * (1.0 / range) < 1.0 => Some((1.0 / range).next_up()),
        range @ 1e-300..1e300 => Some(1.0 / range),
        _ => None,
    }
}

const fn is_level<T: Gene>() -> bool {
    matches!(T::SCALAR, Scalar::Bool | Scalar::Cat(_))
}

const fn is_real<T: Gene>() -> bool {
    matches!(T::SCALAR, Scalar::Real { .. })
}

#[inline(always)]
fn gap<T: Gene>(a: T, b: T) -> f64 {
    a.to_raw().real() - b.to_raw().real()
}

/// One logarithm where the definition has six. The greater is on top, for symmetry to the last bit.
fn logarithmic(slope: f64, a: f64, b: f64) -> f64 {
    let (less, more) = (if a < b { a } else { b }, if b < a { a } else { b });
    let ratio = more / less;
    if a > 0.0 && b > 0.0 && ratio.is_finite() { bounded(ln(ratio) * slope) } else { f64::NAN }
}

/// The sum of `term` over three slices of one length, in an order that vectorises.
#[inline(always)]
fn in_lanes<T: Copy, U: Copy>(a: &[T], b: &[T], c: &[U], term: impl Fn(T, T, U) -> f64) -> f64 {
    let (b, c) = (&b[..a.len()], &c[..a.len()]);
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let (c, c_rest) = c.as_chunks::<LANES>();
    let mut sums = [0.0; LANES];
    for ((a, b), c) in a.iter().zip(b).zip(c) {
        (0..LANES).for_each(|lane| sums[lane] += term(a[lane], b[lane], c[lane]));
    }
    let rest = (0..a_rest.len()).map(|k| term(a_rest[k], b_rest[k], c_rest[k]));
    let [s0, s1, s2, s3, s4, s5, s6, s7] = sums;
    rest.sum::<f64>() + (((s0 + s4) + (s2 + s6)) + ((s1 + s5) + (s3 + s7)))
}
