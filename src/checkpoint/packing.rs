//! Individuals as bytes.

use mies_core::space::{Layout, Raw, Scalar};
use mies_core::{Result, Space, bail};

use super::Setup;
use crate::archive::{Answer, Archive, Id, Origin};
use crate::codec::{Reader, Writer};

/// Writes individuals, each after its origin.
#[derive(Default)]
pub(crate) struct Packer {
    bytes: Vec<u8>,
    values: Vec<Raw>,
}

impl Packer {
    pub fn pack<'g, G: 'g>(
        &mut self,
        space: &Space<G>,
        individuals: impl IntoIterator<Item = (&'g G, Origin)>,
    ) -> &[u8] {
        self.bytes.clear();
        self.values.resize(space.n_components(), Raw::default());
        for (individual, origin) in individuals {
            space.encode(individual, &mut self.values);
            self.push(space.layout(), origin);
        }
        &self.bytes
    }

    #[inline]
    fn push(&mut self, layout: &Layout, origin: Origin) {
        let mut out = Writer(&mut self.bytes);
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
            } else {
                for (k, value) in values.iter().enumerate() {
                    out.u64(value.0.wrapping_sub(field.domain(k).lower().0));
                }
            }
        }
    }
}

/// Reads packed individuals, whose fields may be in another order than the space's.
pub(crate) struct Unpacker<G> {
    space: Space<G>,
    /// For each stored field, its index in the space.
    order: Vec<usize>,
    values: Vec<Raw>,
}

impl<G> Unpacker<G> {
    pub fn new(space: &Space<G>) -> Self {
        let values = vec![Raw::default(); space.n_components()];
        Self { space: space.clone(), order: Vec::new(), values }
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
        archive: &mut Archive<G>,
    ) -> Result<()> {
        let (input, id) = (&mut Reader(packed), archive.next_id());
        match self.next(input, id)? {
            (individual, origin @ Origin::Imported(_)) if input.is_empty() => {
                archive.push(individual, origin)
            }
            _ => bail!(Input, "result {id} is not of one imported individual"),
        };
        archive.tell(id, answer, 0.0)
    }

    /// Adds the individuals of a proposal to the archive.
    pub fn proposed(&mut self, packed: &[u8], archive: &mut Archive<G>) -> Result<()> {
        let input = &mut Reader(packed);
        while !input.is_empty() {
            let id = archive.next_id();
            match self.next(input, id)? {
                (_, Origin::Imported(_)) => bail!(Input, "individual {id} lacks its result"),
                (individual, origin) => archive.push(individual, origin),
            };
        }
        Ok(())
    }

    fn next(&mut self, input: &mut Reader<'_>, id: Id) -> Result<(G, Origin)> {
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
        for field in self.order.iter().map(|&index| &self.space.layout().fields[index]) {
            for (k, value) in self.values[field.span()].iter_mut().enumerate() {
                *value = match field.scalar {
                    Scalar::Real { .. } => Raw::from_real(input.f64()?),
                    _ => Raw(input.u64()?.wrapping_add(field.domain(k).lower().0)),
                };
            }
            field.check(&self.values[field.span()])?;
        }
        Ok((self.space.decode(&self.values)?, origin))
    }
}
