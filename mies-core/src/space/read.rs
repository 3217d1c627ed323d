//! The walks that look at one individual.

use alloc::string::ToString;
use core::fmt::Display;

use super::{
    Classes, Conversion, Cursor, Field, Fork, Gene, Layout, Lens, List, Opaque, Part, Raw, Texts,
    Visitor, Way, opaque::hashed, walk,
};
use crate::Result;

/// What is done with the components that an individual has.
trait Reader {
    /// Whether it looks at values. If not, it may be shown an individual that does not fit.
    const READS: bool = true;

    fn values<T: Gene>(&mut self, _field: &Field, _values: &[T]) {}

    fn value<T: Gene>(&mut self, _field: &Field, _value: T) {}

    fn opaque(&mut self, _field: &Field, _text: Option<&dyn Display>) {}

    #[inline(always)]
    fn tag<F: Fork>(&mut self, at: Cursor, tag: usize) {
        self.value(at.next_field(), Raw(tag as u64));
    }

    fn list(&mut self, _list: &List, _len: usize) {}

    /// Whether the individual has had all that the layout expects so far.
    #[inline(always)]
    fn fits(&self) -> bool {
        true
    }

    /// Whether every `when` above the field at hand holds, if it cares.
    #[inline(always)]
    fn is_active(&mut self) -> Option<&mut bool> {
        None
    }
}

struct Read<'a, G, R> {
    individual: &'a G,
    reader: &'a mut R,
}

#[inline(always)]
fn read<G: Part, R: Reader>(layout: &Layout, individual: &G, mut reader: R) -> R {
    walk(layout, &mut Read { individual, reader: &mut reader });
    reader
}

impl<G, R: Reader> Visitor<G> for Read<'_, G, R> {
    #[inline(always)]
    fn field<T: Gene>(&mut self, _: usize, field: &Field, lens: impl Lens<G, [T]>) {
        if R::READS {
            self.reader.values(field, lens.get(self.individual));
        }
    }

    #[inline(always)]
    fn scalar<T: Gene>(&mut self, index: usize, layout: &Layout, lens: impl Lens<G, T>) {
        if R::READS {
            self.reader.value(&layout.fields[index], *lens.get(self.individual));
        }
    }

    #[inline(always)]
    fn opaque<T: Clone>(&mut self, _: usize, field: &Field, lens: impl Lens<G, T>, way: Opaque<T>) {
        if R::READS {
            self.reader.opaque(field, way.show(lens.get(self.individual)));
        }
    }

    #[inline(always)]
    fn list<T>(&mut self, list: &List, lens: impl Lens<G, [T]>) {
        if !R::READS && self.reader.fits() {
            self.reader.list(list, lens.get(self.individual).len());
        }
    }

    #[inline(always)]
    fn fork<F: Fork>(
        &mut self,
        at: Cursor,
        lens: impl Lens<G, F>,
        _: impl Way<F>,
    ) -> Option<usize> {
        let tag = self.reader.fits().then(|| lens.get(self.individual).tag())?;
        self.reader.tag::<F>(at, tag);
        self.reader.fits().then_some(tag)
    }

    #[inline(always)]
    fn converted<T, U: Part>(
        &mut self,
        at: Cursor,
        lens: impl Lens<G, T>,
        via: impl Conversion<T, U>,
    ) {
        if self.reader.fits() {
            let individual = &via.there(lens.get(self.individual));
            via.walk_part(at, &mut Read { individual, reader: self.reader });
        }
    }

    #[inline(always)]
    fn restrict<T>(&mut self, lens: impl Lens<G, T>, when: impl FnOnce(&T) -> bool) -> bool {
        let Some(is_active) = self.reader.is_active() else { return true };
        let was_active = *is_active;
        *is_active = was_active && when(lens.get(self.individual));
        was_active
    }

    #[inline(always)]
    fn restore(&mut self, was_active: bool) {
        if let Some(is_active) = self.reader.is_active() {
            *is_active = was_active;
        }
    }
}

/// Refuses an individual with a `Vec` of a length that the layout does not allow.
#[inline]
pub(crate) fn fits<G: Part>(layout: &Layout, individual: &G) -> Result<()> {
    if layout.lists.is_empty() && !layout.can_grow {
        return Ok(());
    }
    read(layout, individual, Lengths(Ok(()))).0
}

struct Lengths(Result<()>);

impl Reader for Lengths {
    const READS: bool = false;

    #[inline(always)]
    fn tag<F: Fork>(&mut self, at: Cursor, tag: usize) {
        if const { F::CLASSES.intersects(Classes::LEN) } {
            let (field, len) = (at.next_field(), tag as u64);
            if !(field.domains[0].lower().0..=field.domains[0].upper().0).contains(&len) {
                self.0 = Err(field.outside(0, Raw(len)));
            }
        }
    }

    #[inline(always)]
    fn list(&mut self, list: &List, len: usize) {
        self.0 = list.check(len);
    }

    #[inline(always)]
    fn fits(&self) -> bool {
        self.0.is_ok()
    }
}

/// Refuses an individual with a value outside its domain.
pub(super) fn contains<G: Part>(layout: &Layout, individual: &G) -> Result<()> {
    read(layout, individual, Contains(Ok(()))).0
}

struct Contains(Result<()>);

impl Reader for Contains {
    #[inline(always)]
    fn values<T: Gene>(&mut self, field: &Field, values: &[T]) {
        if self.0.is_ok()
            && let Err(outside) = field.check(values)
        {
            self.0 = Err(outside);
        }
    }

    #[inline(always)]
    fn value<T: Gene>(&mut self, field: &Field, value: T) {
        if !field.contains(0, value) {
            self.refuse(field, value.to_raw());
        }
    }
}

impl Contains {
    #[cold]
    fn refuse(&mut self, field: &Field, value: Raw) {
        if self.0.is_ok() {
            self.0 = Err(field.outside(0, value));
        }
    }
}

/// Writes each component's value, and a [`blank`](super::Domain::blank) for one that is absent.
#[inline(always)]
pub(super) fn encode<G: Part>(layout: &Layout, individual: &G, out: &mut [Raw]) {
    if layout.has_forks {
        blank(layout, out);
    }
    read(layout, individual, Encode(out));
}

fn blank(layout: &Layout, out: &mut [Raw]) {
    for (raw, (field, k)) in out.iter_mut().zip(layout.each_value()) {
        *raw = if field.is_joint() { field.lowest(k) } else { field.domain(k).blank() };
    }
}

struct Encode<'a>(&'a mut [Raw]);

impl Reader for Encode<'_> {
    #[inline(always)]
    fn values<T: Gene>(&mut self, field: &Field, values: &[T]) {
        self.0[field.first..].iter_mut().zip(values).for_each(|(raw, value)| *raw = value.to_raw());
    }

    #[inline(always)]
    fn value<T: Gene>(&mut self, field: &Field, value: T) {
        self.0[field.first] = value.to_raw();
    }

    fn opaque(&mut self, field: &Field, text: Option<&dyn Display>) {
        self.0[field.first] = text.map(hashed).unwrap_or_default();
    }
}

pub(super) fn texts<G: Part>(layout: &Layout, individual: &G) -> Texts {
    read(layout, individual, Texts::new())
}

impl Reader for Texts {
    fn opaque(&mut self, field: &Field, text: Option<&dyn Display>) {
        self.extend(text.map(|text| (field.first, text.to_string())));
    }
}

/// Says of each value whether it is present, and every `when` above it holds.
pub(super) fn activity<G: Part>(layout: &Layout, individual: &G, flags: &mut [bool]) {
    flags.fill(false);
    read(layout, individual, Activity { flags, is_active: true });
}

struct Activity<'a> {
    flags: &'a mut [bool],
    is_active: bool,
}

impl Reader for Activity<'_> {
    fn values<T: Gene>(&mut self, field: &Field, values: &[T]) {
        self.flags[field.first..][..values.len()].fill(self.is_active);
    }

    #[inline(always)]
    fn value<T: Gene>(&mut self, field: &Field, _: T) {
        self.flags[field.first] = self.is_active;
    }

    fn opaque(&mut self, field: &Field, _: Option<&dyn Display>) {
        self.flags[field.first] = self.is_active;
    }

    #[inline(always)]
    fn is_active(&mut self) -> Option<&mut bool> {
        Some(&mut self.is_active)
    }
}
