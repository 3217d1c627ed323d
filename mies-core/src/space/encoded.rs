//! An individual of any space as plain values, so that operators can vary it without its type.

use alloc::vec::Vec;

use super::{Cursor, Field, Layout, Lens, Part, Raw, Shape, Space, Supply, Visitor};
use crate::Result;

/// The components of an individual, and the place of the parent whose `skip` fields it keeps.
#[derive(Clone, Debug, Default)]
pub struct Encoded {
    /// As [`Space::encode`] gives them.
    pub values: Vec<Raw>,
    /// Travels like a `skip` field.
    pub parent: usize,
}

impl Part for Encoded {
    const SHAPE: Shape = Shape::Record;

    #[inline(always)]
    fn walk<G>(lens: impl Lens<G, Self>, cursor: &mut Cursor, visitor: &mut impl Visitor<G>) {
        while let Some(field) = cursor.peek() {
            let (first, end) = (field.first, field.first + field.len);
            let values =
                lens.then(move |it| &it.values[first..end], move |it| &mut it.values[first..end]);
            if field.is_joint() {
                cursor.joint(values, visitor)
            } else {
                cursor.field(values, visitor)
            }
        }
    }

    fn build(_: &mut Supply) -> Result<Self> {
        Ok(Self::default())
    }
}

impl<G> Space<G> {
    /// The same components, for operators on [`Encoded`] individuals. It checks none of them.
    #[doc(hidden)]
    pub fn encoded(&self) -> Space<Encoded> {
        // Every component holds a value here, and a length or an opaque field's seed is a plain integer.
        let plain = |field: &Field| {
            let bundle = field.bundle.filter(|_| field.is_joint());
            Field { branches: None, bundle, ..field.clone() }
        };
        let fields = self.layout.fields.iter().map(plain).collect();
        let Layout { has_step_sizes, has_bundles, is_opaque, .. } = *self.layout;
        Space::assembled(
            Layout { fields, has_step_sizes, has_bundles, is_opaque, ..Layout::default() },
            None,
        )
    }
}
