//! The walk that changes one individual, component by component.

use super::{
    Conversion, Cursor, Field, Fork, Gene, Layout, Lens, Part, Raw, Source, Supply, Visitor, Way,
    walk,
};

/// What becomes of the components that an individual has.
pub(crate) trait Editor {
    /// As in [`Visitor`].
    const FLAT: bool;

    /// Whether it is to be shown the layout's field of this index.
    fn sees(&self, index: usize) -> bool;

    /// The new value of a field's component `k`.
    fn change(&mut self, index: usize, field: &Field, k: usize, value: Raw) -> Raw;

    /// Lends what the parts under a new tag are built from.
    fn with_supply(&mut self, tag: Cursor, build: impl FnOnce(&mut Supply));
}

#[inline(always)]
pub(crate) fn edit<G: Part>(layout: &Layout, individual: &mut G, editor: &mut impl Editor) {
    walk(layout, &mut Edit { individual, editor });
}

struct Edit<'a, G, E> {
    individual: &'a mut G,
    editor: &'a mut E,
}

impl<G, E: Editor> Visitor<G> for Edit<'_, G, E> {
    const FLAT: bool = E::FLAT;

    #[inline]
    fn field<T: Gene>(&mut self, index: usize, field: &Field, lens: impl Lens<G, [T]>) {
        if self.editor.sees(index) {
            for (k, x) in lens.get_mut(self.individual).iter_mut().enumerate().take(field.len) {
                *x = T::from_raw(self.editor.change(index, field, k, x.to_raw()));
            }
        }
    }

    #[inline]
    fn scalar<T: Gene>(&mut self, index: usize, layout: &Layout, lens: impl Lens<G, T>) {
        if self.editor.sees(index) {
            let x = lens.get_mut(self.individual);
            *x = T::from_raw(self.editor.change(index, &layout.fields[index], 0, x.to_raw()));
        }
    }

    fn fork<F: Fork>(
        &mut self,
        at: Cursor,
        lens: impl Lens<G, F>,
        way: impl Way<F>,
    ) -> Option<usize> {
        let part = lens.get_mut(self.individual);
        let old = part.tag();
        if self.editor.sees(at.index) {
            let new = self.editor.change(at.index, at.next_field(), 0, Raw(old as u64)).0 as usize;
            if new != old {
                // Where a part cannot be built, it was refused before any individual came here.
                self.editor.with_supply(at, |supply| _ = part.set_tag(new, way, supply));
            }
        }
        F::shared(old, part.tag())
    }

    fn converted<T, U: Part>(
        &mut self,
        at: Cursor,
        lens: impl Lens<G, T>,
        via: impl Conversion<T, U>,
    ) {
        if !via.fields(at, self).any(|index| self.editor.sees(index)) {
            return;
        }
        let field = lens.get_mut(self.individual);
        let mut part = via.there(field);
        via.walk_part(at, &mut Edit { individual: &mut part, editor: self.editor });
        *field = via.back(part);
    }
}

/// Sets each value to its own of these. An opaque field stays as it is.
pub(super) struct Write<'a>(pub &'a [Raw]);

impl Editor for Write<'_> {
    const FLAT: bool = false;

    #[inline(always)]
    fn sees(&self, _: usize) -> bool {
        true
    }

    #[inline(always)]
    fn change(&mut self, _: usize, field: &Field, k: usize, _: Raw) -> Raw {
        self.0[field.first + k]
    }

    fn with_supply(&mut self, tag: Cursor, build: impl FnOnce(&mut Supply)) {
        build(&mut Supply::at(tag, Source::Values(self.0, &[])));
    }
}
