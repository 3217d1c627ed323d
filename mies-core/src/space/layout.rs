//! A space without its type: a flat list of fields.

use alloc::{string::String, sync::Arc, vec::Vec};

use super::{Field, Raw, Role, probe::no_default};
use crate::{RandomSource, Result, bail, error::reserve};

/// The fields of an individual, in the order in which [`Part::walk`](super::Part::walk) meets them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    /// The runs of components.
    pub fields: Vec<Field>,
    /// The `Vec`s, each before those inside it.
    pub lists: Vec<List>,
    /// Whether individuals are [`Adaptive`](super::Adaptive).
    pub has_step_sizes: bool,
    /// Whether parts can be absent, and then hold no value.
    pub has_forks: bool,
    /// Whether it has such parts, or a field that is converted.
    pub is_irregular: bool,
    /// Whether it has a [`Bundle`](super::Bundle).
    pub has_bundles: bool,
    /// Whether it has a list that grows.
    pub can_grow: bool,
    /// Whether it has a field that is `reset`.
    pub has_resets: bool,
    /// Whether it has one that is `skip`.
    pub has_skips: bool,
    /// Whether it says nothing of the type, whose fields then cannot be walked.
    pub is_opaque: bool,
    /// The first `skip` field whose type has no `Default`.
    pub without_default: Option<String>,
}

impl Layout {
    /// The number of components.
    pub fn n_components(&self) -> usize {
        self.fields.last().map_or(0, |field| field.first_component + field.n_components())
    }

    /// The number of an encoded individual's values.
    pub fn n_values(&self) -> usize {
        self.fields.last().map_or(0, |field| field.span().end)
    }

    /// Each component, as its field and its index in that.
    pub fn components(&self) -> impl Iterator<Item = (&Field, usize)> + Clone {
        self.fields.iter().flat_map(|field| (0..field.n_components()).map(move |k| (field, k)))
    }

    /// The same for each value.
    pub fn each_value(&self) -> impl Iterator<Item = (&Field, usize)> + Clone {
        self.fields.iter().flat_map(|field| (0..field.len).map(move |k| (field, k)))
    }

    /// The field that holds the value at a position.
    pub fn field_of(&self, position: usize) -> &Field {
        &self.fields[self.fields.partition_point(|field| field.span().end <= position)]
    }

    /// The fields that operators see, which are all but the budget.
    pub fn varied_fields(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| field.role != Role::Budget)
    }

    /// The fields that the objective sees.
    pub fn inputs(&self) -> impl DoubleEndedIterator<Item = &Field> {
        self.fields.iter().filter(|field| field.is_input())
    }

    /// The field that holds the fidelity.
    pub fn budget(&self) -> Option<&Field> {
        self.fields.iter().find(|field| field.role == Role::Budget)
    }

    /// Whether any component can be inactive.
    pub fn is_conditional(&self) -> bool {
        self.fields.iter().any(|field| field.spec.conditional)
    }

    /// Makes each value inactive whose [`Guard`](super::Guard) does not hold for its parent's.
    pub(super) fn apply_guards(&self, value_of: impl Fn(&Field) -> Raw, active: &mut [bool]) {
        for field in &self.fields {
            let Some(guard) = &field.guard else { continue };
            let parent = self.field_of(guard.parent);
            // A value on a grid is right only to rounding.
            let value = parent.domain(0).at(parent.domain(0).index(value_of(parent)));
            for k in 0..field.len {
                active[field.first + k] &= active[guard.parent] && guard.passes(k, value);
            }
        }
    }

    /// Whether any field has a [`Guard`](super::Guard).
    pub fn has_guards(&self) -> bool {
        self.fields.iter().any(|field| field.guard.is_some())
    }

    /// Says of each of these values whether the guards above it hold.
    pub fn guarded(&self, values: &[Raw]) -> Vec<bool> {
        let mut active = alloc::vec![true; values.len()];
        self.apply_guards(|parent| values[parent.first], &mut active);
        active
    }

    /// Draws each bounded component that a guard makes inactive.
    pub fn draw_inactive(&self, values: &mut [Raw], rng: &mut impl RandomSource) {
        let active = self.guarded(values);
        for field in &self.fields {
            field.sample_gaps(&mut values[field.span()], |k| !active[field.first + k], rng);
        }
    }

    /// The values of the least individual, for fields to overwrite.
    pub fn lowest(&self) -> Result<Vec<Raw>> {
        let mut values = Vec::new();
        reserve(&mut values, self.n_values())?;
        values.extend(self.each_value().map(|(field, k)| field.lowest(k)));
        Ok(values)
    }

    /// The layout in which the rows of each nested array are one field, so that one loop covers them.
    /// Such a field cannot name its components.
    pub fn flattened(self: &Arc<Self>) -> Arc<Self> {
        if !self.fields.iter().any(|field| field.continues) {
            return self.clone();
        }
        let joined = |rows: &[Field]| {
            let mut field = Field { len: rows.iter().map(|row| row.len).sum(), ..rows[0].clone() };
            if field.len > 0 && rows.iter().any(|row| row.domains != rows[0].domains[..1]) {
                let each = rows.iter().flat_map(|row| (0..row.len).map(|k| row.domain(k).clone()));
                field.domains = each.collect();
            }
            field
        };
        let fields = self.fields.chunk_by(|_, next| next.continues).map(joined).collect();
        let without_default = self.without_default.clone();
        Arc::new(Self { fields, lists: self.lists.clone(), without_default, ..**self })
    }

    /// Refuses a space whose individuals cannot be made from their components.
    pub fn require_makeable(&self) -> Result<()> {
        if self.is_opaque {
            bail!(Space, "an opaque space cannot make individuals; start from your own");
        }
        self.without_default.as_deref().map_or(Ok(()), |field| Err(no_default(field)))
    }

    /// Refuses a `Vec` that was given no length.
    pub fn require_lengths(&self) -> Result<()> {
        self.lists.iter().try_for_each(|list| list.check(list.len))
    }
}

/// A `Vec` in an individual.
#[derive(Clone, Debug, PartialEq)]
pub struct List {
    /// Its name.
    pub name: String,
    /// The length that it must have.
    pub len: usize,
    /// Whether it was given that length; otherwise no length is right.
    pub is_set: bool,
}

impl List {
    /// Refuses any length but its own.
    #[inline]
    pub fn check(&self, len: usize) -> Result<()> {
        let name = &self.name;
        if !self.is_set {
            bail!(
                Space,
                "the `Vec` `{name}` has no length; set it with `with_len({name:?}, n)`, or mark it `#[mies(len = 1..=9)]` to let it grow"
            );
        } else if len != self.len {
            bail!(Input, "`{name}` has {len} elements, but the space needs {}", self.len);
        }
        Ok(())
    }
}
