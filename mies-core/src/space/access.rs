//! Reading, writing and making individuals of a type that the caller knows nothing about.

use alloc::vec::Vec;
use core::panic::RefUnwindSafe;

use super::metric::Metric;
use super::{Field, Gene, Layout, Lens, List, Part, Raw, Visitor, walk};
use crate::{Error, Result};

/// What a space does with its individuals. All but `fits` and `distance` may panic on one that does
/// not fit.
pub(crate) trait Access<G>: Send + Sync + RefUnwindSafe {
    /// Refuses an individual that does not have the layout's components.
    fn fits(&self, layout: &Layout, individual: &G) -> Result<()>;

    /// The first individual that does not fit, and why, for the price of one call through `dyn`.
    fn first_misfit(&self, layout: &Layout, individuals: &[G]) -> Option<(usize, Error)> {
        let mut all = individuals.iter().enumerate();
        all.find_map(|(i, individual)| Some((i, self.fits(layout, individual).err()?)))
    }

    /// Refuses an individual with a value outside its domain.
    fn contains(&self, layout: &Layout, individual: &G) -> Result<()>;

    fn encode(&self, layout: &Layout, individual: &G, out: &mut [Raw]);

    fn write(&self, layout: &Layout, values: &[Raw], individual: &mut G);

    fn decode(&self, layout: &Layout, values: &[Raw]) -> Result<G>;

    fn activity(&self, individual: &G, out: &mut [bool]);

    /// The distance by the metric's shortcuts, or NaN where they do not apply.
    fn distance(&self, _: &Layout, _: &Metric, _: &G, _: &G) -> f64 {
        f64::NAN
    }
}

/// The access to a type that describes itself.
pub(super) struct Walked;

impl<G: Part> Access<G> for Walked {
    #[inline]
    fn fits(&self, layout: &Layout, individual: &G) -> Result<()> {
        fits(layout, individual)
    }

    fn contains(&self, layout: &Layout, individual: &G) -> Result<()> {
        let mut values = Contains { individual, outcome: Ok(()) };
        walk(layout, &mut values);
        values.outcome
    }

    fn encode(&self, layout: &Layout, individual: &G, out: &mut [Raw]) {
        walk(layout, &mut Encode { individual, out });
    }

    fn write(&self, layout: &Layout, values: &[Raw], individual: &mut G) {
        walk(layout, &mut Write { individual, values });
    }

    fn decode(&self, layout: &Layout, values: &[Raw]) -> Result<G> {
        G::build(&mut Supply { values: values.iter(), lists: layout.lists.iter() })
    }

    fn activity(&self, individual: &G, out: &mut [bool]) {
        individual.activity(true, &mut Flags(out.iter_mut()));
    }

    fn distance(&self, layout: &Layout, metric: &Metric, a: &G, b: &G) -> f64 {
        metric.distance(layout, a, b)
    }
}

struct Lengths<'a, G> {
    individual: &'a G,
    outcome: Result<()>,
}

impl<G> Visitor<G> for Lengths<'_, G> {
    fn field<T: Gene>(&mut self, _: usize, _: &Field, _: impl Lens<G, [T]>) {}

    fn scalar<T: Gene>(&mut self, _: usize, _: &Layout, _: impl Lens<G, T>) {}

    fn list<T>(&mut self, list: &List, lens: impl Lens<G, Vec<T>>) {
        if self.outcome.is_ok() {
            self.outcome = list.check(lens.get(self.individual).len());
        }
    }
}

struct Contains<'a, G> {
    individual: &'a G,
    outcome: Result<()>,
}

impl<G> Visitor<G> for Contains<'_, G> {
    #[inline(always)]
    fn field<T: Gene>(&mut self, _: usize, field: &Field, lens: impl Lens<G, [T]>) {
        if self.outcome.is_ok()
            && let Err(outside) = field.check(lens.get(self.individual))
        {
            self.outcome = Err(outside);
        }
    }

    #[inline(always)]
    fn scalar<T: Gene>(&mut self, index: usize, layout: &Layout, lens: impl Lens<G, T>) {
        let (field, value) = (&layout.fields[index], *lens.get(self.individual));
        if !field.contains(0, value) {
            self.refuse(field, value.to_raw());
        }
    }
}

impl<G> Contains<'_, G> {
    #[cold]
    fn refuse(&mut self, field: &Field, value: Raw) {
        if self.outcome.is_ok() {
            self.outcome = Err(field.outside(0, value));
        }
    }
}

struct Encode<'a, G> {
    individual: &'a G,
    out: &'a mut [Raw],
}

impl<G> Visitor<G> for Encode<'_, G> {
    #[inline(always)]
    fn field<T: Gene>(&mut self, _: usize, field: &Field, lens: impl Lens<G, [T]>) {
        for (raw, value) in self.out[field.first..].iter_mut().zip(lens.get(self.individual)) {
            *raw = value.to_raw();
        }
    }

    #[inline(always)]
    fn scalar<T: Gene>(&mut self, index: usize, layout: &Layout, lens: impl Lens<G, T>) {
        self.out[layout.fields[index].first] = lens.get(self.individual).to_raw();
    }
}

struct Write<'a, G> {
    individual: &'a mut G,
    values: &'a [Raw],
}

impl<G> Visitor<G> for Write<'_, G> {
    #[inline(always)]
    fn field<T: Gene>(&mut self, _: usize, field: &Field, lens: impl Lens<G, [T]>) {
        for (value, raw) in
            lens.get_mut(self.individual).iter_mut().zip(&self.values[field.first..])
        {
            *value = T::from_raw(*raw);
        }
    }

    #[inline(always)]
    fn scalar<T: Gene>(&mut self, index: usize, layout: &Layout, lens: impl Lens<G, T>) {
        *lens.get_mut(self.individual) = T::from_raw(self.values[layout.fields[index].first]);
    }
}

/// The values and lengths that an individual is built from, in the order of the walk.
pub struct Supply<'a> {
    values: core::slice::Iter<'a, Raw>,
    lists: core::slice::Iter<'a, List>,
}

impl Supply<'_> {
    #[inline(always)]
    pub(super) fn value<T: Gene>(&mut self) -> T {
        T::from_raw(self.values.next().copied().unwrap_or_default())
    }

    pub(super) fn list_len(&mut self) -> usize {
        self.lists.next().map_or(0, |list| list.len)
    }
}

/// Takes one flag per component, in the order of the walk.
pub struct Flags<'a>(core::slice::IterMut<'a, bool>);

impl Flags<'_> {
    #[inline(always)]
    pub(super) fn push(&mut self, flag: bool) {
        if let Some(slot) = self.0.next() {
            *slot = flag;
        }
    }
}

/// Refuses an individual with a `Vec` of another length than the layout's.
#[inline]
pub(crate) fn fits<G: Part>(layout: &Layout, individual: &G) -> Result<()> {
    let mut lengths = Lengths { individual, outcome: Ok(()) };
    if !layout.lists.is_empty() {
        walk(layout, &mut lengths);
    }
    lengths.outcome
}
