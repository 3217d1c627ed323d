//! The values that a new individual, or a new part of one, is built from.

use super::{Cursor, Domain, Extent, Gene, Layout, List, Part, Raw};

/// Gives the values and lengths in the order of the layout.
pub struct Supply<'a> {
    layout: &'a Layout,
    source: Source<'a>,
    place: Place,
    /// The field of the last draw.
    field: usize,
    /// The next tag, where it is not the source's to say.
    tag: Option<usize>,
}

/// Where a supply's values come from.
pub(crate) enum Source<'a> {
    /// One for each component.
    Values(&'a [Raw]),
    Draws(&'a mut dyn FnMut(&Domain) -> Raw),
}

/// How far a supply has come.
#[derive(Clone, Copy)]
pub struct Place {
    component: usize,
    list: usize,
}

impl<'a> Supply<'a> {
    /// For a whole individual.
    pub(super) fn new(layout: &'a Layout, values: &'a [Raw]) -> Self {
        let place = Place { component: 0, list: 0 };
        Self { layout, source: Source::Values(values), place, field: 0, tag: None }
    }

    /// For the part that starts at the cursor.
    pub(crate) fn at(cursor: Cursor<'a>, source: Source<'a>) -> Self {
        let place = Place { component: cursor.next_field().first, list: cursor.list };
        Self { layout: cursor.layout, source, place, field: cursor.index, tag: None }
    }

    /// The next component's value.
    #[inline(always)]
    pub fn value<T: Gene>(&mut self) -> T {
        let component = self.place.component;
        self.place.component += 1;
        T::from_raw(match self.source {
            Source::Values(values) => values.get(component).copied().unwrap_or_default(),
            Source::Draws(_) => self.draw(component),
        })
    }

    fn draw(&mut self, component: usize) -> Raw {
        while self.layout.fields[self.field].span().end <= component {
            self.field += 1;
        }
        let field = &self.layout.fields[self.field];
        match &mut self.source {
            Source::Draws(draw) => draw(field.domain(component - field.first)),
            Source::Values(values) => values[component],
        }
    }

    /// The same for a tag.
    pub fn tag(&mut self) -> usize {
        let Some(tag) = self.tag.take() else { return self.value() };
        self.place.component += 1;
        tag
    }

    /// Sets the next tag.
    pub(super) fn dictate(&mut self, tag: usize) {
        self.tag = Some(tag);
    }

    pub(super) fn list_len(&mut self) -> usize {
        self.place.list += 1;
        self.layout.lists.get(self.place.list - 1).map_or(0, |list| list.len)
    }

    /// Where it stands.
    pub fn place(&self) -> Place {
        self.place
    }

    /// Goes past what `extent` measures from `start`.
    #[inline(always)]
    pub(super) fn go_to(&mut self, start: Place, extent: impl FnOnce(&[List]) -> Extent) {
        let extent = extent(&self.layout.lists[start.list..]);
        self.place = Place {
            component: start.component + extent.components,
            list: start.list + extent.lists,
        };
    }

    /// Goes to a variant of the enum `P` that starts at `start`.
    #[inline(always)]
    pub fn enter<P: Part, const VARIANT: usize>(&mut self, start: Place) {
        self.go_to(start, Extent::before::<P, VARIANT>);
    }

    /// Goes past the `P` that starts at `start`.
    #[inline(always)]
    pub fn leave<P: Part>(&mut self, start: Place) {
        self.go_to(start, Extent::of::<P>);
    }
}
