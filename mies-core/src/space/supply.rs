//! The values that a new individual, or a new part of one, is built from.

use alloc::string::String;

use super::{Cursor, Extent, Field, Gene, Layout, List, Part, Raw};
use crate::random::Erased;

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
    /// All of an individual's, and its [`Texts`](super::Texts).
    Values(&'a [Raw], &'a [(usize, String)]),
    Draws(Erased<'a>),
}

/// How far a supply has come.
#[derive(Clone, Copy)]
pub struct Place {
    value: usize,
    list: usize,
}

impl<'a> Supply<'a> {
    /// For a whole individual.
    pub(super) fn new(layout: &'a Layout, values: &'a [Raw], texts: &'a [(usize, String)]) -> Self {
        let place = Place { value: 0, list: 0 };
        Self { layout, source: Source::Values(values, texts), place, field: 0, tag: None }
    }

    /// For the part that starts at the cursor.
    pub(crate) fn at(cursor: Cursor<'a>, source: Source<'a>) -> Self {
        let place = Place { value: cursor.next_field().first, list: cursor.list };
        Self { layout: cursor.layout, source, place, field: cursor.index, tag: None }
    }

    /// The next value.
    #[inline(always)]
    pub fn value<T: Gene>(&mut self) -> T {
        let position = self.place.value;
        self.place.value += 1;
        T::from_raw(match self.source {
            Source::Values(values, _) => values.get(position).copied().unwrap_or_default(),
            Source::Draws(_) => self.draw(position),
        })
    }

    fn draw(&mut self, position: usize) -> Raw {
        while self.layout.fields[self.field].span().end <= position {
            self.field += 1;
        }
        let field = &self.layout.fields[self.field];
        match &mut self.source {
            Source::Draws(rng) => field.domain(position - field.first).sample(rng),
            Source::Values(values, _) => values[position],
        }
    }

    /// Makes the last field's values suit each other, if they were drawn one by one.
    pub(super) fn join<T: Gene>(&mut self, values: &mut [T]) {
        if let (Source::Draws(rng), Some(bundle)) =
            (&mut self.source, self.layout.fields[self.field].bundle)
        {
            bundle.sample(values, rng);
        }
    }

    /// The opaque field whose value is next, and its text if there is one.
    pub(super) fn opaque(&self) -> (&'a Field, Option<&'a str>) {
        let texts = if let Source::Values(_, texts) = self.source { texts } else { &[] };
        let found = texts.binary_search_by_key(&self.place.value, |(position, _)| *position);
        (self.layout.field_of(self.place.value), found.ok().map(|at| &*texts[at].1))
    }

    /// The same for a tag.
    pub fn tag(&mut self) -> usize {
        let Some(tag) = self.tag.take() else { return self.value() };
        self.place.value += 1;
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
        self.place = Place { value: start.value + extent.values, list: start.list + extent.lists };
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
