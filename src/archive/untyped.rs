//! An archive together with its individuals, in a run that does not know their type.

use std::{any::Any, ops::Deref};

use mies_core::space::Raw;

use super::{Archive, Found};
use crate::store::{LiveStore, ONE_TYPE, values};

/// A [`Found`] in a run. Observers borrow it whole, so the run cannot own its parts.
pub(crate) trait AnyFound: Any + Send {
    fn archive(&self) -> &Archive;

    fn archive_mut(&mut self) -> &mut Archive;

    fn results(&self) -> Results<'_>;

    fn parts_mut(&mut self) -> (&mut Archive, &mut dyn LiveStore);
}

impl<G: Clone + Send + 'static> AnyFound for Found<G> {
    fn archive(&self) -> &Archive {
        &self.archive
    }

    fn archive_mut(&mut self) -> &mut Archive {
        &mut self.archive
    }

    fn results(&self) -> Results<'_> {
        Results { archive: &self.archive, store: &self.store }
    }

    fn parts_mut(&mut self) -> (&mut Archive, &mut dyn LiveStore) {
        (&mut self.archive, &mut self.store)
    }
}

impl dyn AnyFound {
    pub fn typed<G: 'static>(&self) -> &Found<G> {
        <dyn Any>::downcast_ref(self).expect(ONE_TYPE)
    }

    pub fn into_typed<G: 'static>(self: Box<Self>) -> Found<G> {
        *Box::<dyn Any>::downcast(self).expect(ONE_TYPE)
    }
}

/// An archive and its store, to be read.
#[derive(Clone, Copy)]
pub(crate) struct Results<'r> {
    pub archive: &'r Archive,
    pub store: &'r dyn LiveStore,
}

impl Results<'_> {
    /// The components of the individual in a row.
    pub fn values(&self, row: usize) -> Vec<Raw> {
        values(self.store, row)
    }
}

impl Deref for Results<'_> {
    type Target = Archive;

    fn deref(&self) -> &Archive {
        self.archive
    }
}
