//! Individuals as bytes.

use mies_core::space::{Class, Layout, Raw, Scalar, Texts};
use mies_core::{Result, Space, bail};

use super::Setup;
use crate::archive::{Answer, Archive, Id, Origin, Timing};
use crate::codec::{Reader, Writer};
use crate::store::AnyStore;

/// Writes individuals, each after its origin.
#[derive(Default)]
pub(crate) struct Packer {
    bytes: Vec<u8>,
    values: Vec<Raw>,
}

impl Packer {
    /// Takes each one's place in the store.
    pub fn pack(
        &mut self,
        store: &dyn AnyStore,
        individuals: impl IntoIterator<Item = (usize, Origin)>,
    ) -> &[u8] {
        let layout = store.layout();
        self.bytes.clear();
        self.values.resize(layout.n_values(), Raw::default());
        for (at, origin) in individuals {
            store.encode(at, &mut self.values);
            self.push(
                layout,
                origin,
                if layout.has_bundles { store.texts(at) } else { Texts::new() },
            );
        }
        &self.bytes
    }

    #[inline]
    fn push(&mut self, layout: &Layout, origin: Origin, texts: Texts) {
        let (mut out, mut texts) = (Writer(&mut self.bytes), texts.iter().peekable());
        match origin {
            Origin::Fresh => drop(out.tag(0)),
            Origin::Imported(None) => drop(out.tag(1)),
            Origin::Imported(Some(first)) => out.tag(2).u64(first),
            Origin::Repeat(first) => out.tag(3).u64(first),
            Origin::Recheck(first) => out.tag(4).u64(first),
            Origin::Renewal(earlier) => out.tag(5).u64(earlier),
        }
        for field in &layout.fields {
            let values = &self.values[field.span()];
            if matches!(field.scalar, Scalar::Real { .. }) {
                out.0.extend(values.iter().flat_map(|value| value.0.to_le_bytes()));
            } else if field.class() == Class::Opaque {
                match texts.next_if(|(first, _)| *first == field.first) {
                    Some((_, text)) => out.tag(1).str(text),
                    None => drop(out.tag(0)),
                }
            } else {
                for (k, value) in values.iter().enumerate() {
                    out.u64(value.0.wrapping_sub(field.domain(k).lower().0));
                }
            }
        }
    }
}

/// Reads packed individuals, whose fields may be in another order than the space's.
pub(crate) struct Unpacker {
    space: Space<()>,
    /// For each stored field, its index in the space.
    order: Vec<usize>,
    values: Vec<Raw>,
    texts: Texts,
}

impl Unpacker {
    pub fn new(space: &Space<()>) -> Self {
        let values = vec![Raw::default(); space.layout().n_values()];
        Self { space: space.clone(), order: Vec::new(), values, texts: Texts::new() }
    }

    /// Takes the order of the fields from a set-up record.
    pub fn follow(&mut self, setup: &[u8]) -> Result<()> {
        self.order = Setup::from_bytes(setup)?.field_order(&self.space.fingerprint())?;
        Ok(())
    }

    /// Adds the one individual of an imported result to the archive, with that result.
    pub fn imported(
        &mut self,
        packed: &[u8],
        answer: &Answer<'_>,
        archive: &mut Archive,
        store: &mut dyn AnyStore,
    ) -> Result<()> {
        let (input, id) = (&mut Reader(packed), archive.next_id());
        match self.next(input, id)? {
            origin @ Origin::Imported(_) if input.is_empty() => self.add(origin, archive, store)?,
            _ => bail!(Input, "result {id} is not of one imported individual"),
        }
        archive.tell(id, answer, Timing::NONE)
    }

    /// Adds the individuals of a proposal to the archive.
    pub fn proposed(
        &mut self,
        packed: &[u8],
        archive: &mut Archive,
        store: &mut dyn AnyStore,
    ) -> Result<()> {
        let input = &mut Reader(packed);
        while !input.is_empty() {
            let id = archive.next_id();
            match self.next(input, id)? {
                Origin::Imported(_) => bail!(Input, "individual {id} lacks its result"),
                origin => self.add(origin, archive, store)?,
            }
        }
        Ok(())
    }

    fn add(&self, origin: Origin, archive: &mut Archive, store: &mut dyn AnyStore) -> Result<()> {
        store.decode(archive.n_kept(), &self.values, &self.texts)?;
        archive.push(store, origin);
        Ok(())
    }

    /// Reads an individual into `values` and `texts`.
    fn next(&mut self, input: &mut Reader<'_>, id: Id) -> Result<Origin> {
        let origin = match input.array()? {
            [0] => Origin::Fresh,
            [1] => Origin::Imported(None),
            [2] => Origin::Imported(Some(input.u64()?)),
            [3] => Origin::Repeat(input.u64()?),
            [4] => Origin::Recheck(input.u64()?),
            [5] => Origin::Renewal(input.u64()?),
            [tag] => bail!(Input, "individual {id} has the unknown origin {tag}"),
        };
        origin.check(id)?;
        self.texts.clear();
        for field in self.order.iter().map(|&index| &self.space.layout().fields[index]) {
            if field.class() == Class::Opaque {
                if input.array()? != [0] {
                    let at = self.texts.partition_point(|(first, _)| *first < field.first);
                    self.texts.insert(at, (field.first, input.str()?.into()));
                }
                continue;
            }
            for (k, value) in self.values[field.span()].iter_mut().enumerate() {
                *value = match field.scalar {
                    Scalar::Real { .. } => Raw::from_real(input.f64()?),
                    _ => Raw(input.u64()?.wrapping_add(field.domain(k).lower().0)),
                };
            }
            field.check(&self.values[field.span()])?;
        }
        Ok(origin)
    }
}
