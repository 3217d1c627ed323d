//! Individuals of a space that is known only by its fingerprint.

use alloc::{string::String, sync::Arc, vec::Vec};

use super::access::Access;
use super::{Layout, Raw, Scalar, Space, Texts, fingerprint, opaque::hashed};
use crate::Result;

/// An individual from a file, whose type the program does not have.
#[derive(Clone, Debug)]
pub struct Stored {
    values: Vec<Raw>,
    texts: Texts,
}

impl Space<Stored> {
    /// The space with this [`fingerprint`](Self::fingerprint). A `when` is code, so here it holds.
    #[doc(hidden)]
    pub fn from_fingerprint(text: &str) -> Result<Self> {
        Ok(Self::assembled(fingerprint::layout(text)?, Some(Arc::new(AsStored))))
    }
}

impl Stored {
    /// Mends signed integers without a lower bound, which were stored as their distance from the
    /// least of a type that the fingerprint does not name. It takes the narrowest that holds them all.
    pub fn infer_widths(layout: &Layout, all: &mut [Self]) {
        for (field, k) in layout.each_value() {
            let position = field.first + k;
            if matches!(field.scalar, Scalar::Int { min: ..0, .. })
                && field.domain(k).open_ends()[0]
            {
                let most = all.iter().map(|one| one.values[position].0).max().unwrap_or(0);
                let bits = [8, 16, 32].into_iter().find(|bits| most >> bits == 0).unwrap_or(64);
                let shift = Raw::SIGNED_ZERO - (1 << (bits - 1));
                all.iter_mut().for_each(|one| one.values[position].0 += shift);
            }
        }
    }
}

struct AsStored;

impl Access<Stored> for AsStored {
    fn fits(&self, _: &Layout, _: &Stored) -> Result<()> {
        Ok(())
    }

    fn contains(&self, layout: &Layout, stored: &Stored) -> Result<()> {
        layout.fields.iter().try_for_each(|field| field.check(&stored.values[field.span()]))
    }

    fn encode(&self, _: &Layout, stored: &Stored, out: &mut [Raw]) {
        out.copy_from_slice(&stored.values);
    }

    fn write(&self, _: &Layout, values: &[Raw], stored: &mut Stored) {
        stored.values.copy_from_slice(values);
    }

    fn texts(&self, _: &Layout, stored: &Stored) -> Texts {
        stored.texts.clone()
    }

    fn decode(&self, _: &Layout, values: &[Raw], texts: &[(usize, String)]) -> Result<Stored> {
        let mut values = values.to_vec();
        texts.iter().for_each(|(position, text)| values[*position] = hashed(text));
        Ok(Stored { values, texts: texts.to_vec() })
    }

    fn activity(&self, layout: &Layout, stored: &Stored, out: &mut [bool]) {
        out.fill(true);
        layout.apply_guards(|parent| stored.values[parent.first], out);
    }
}
