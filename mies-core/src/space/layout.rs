//! A space without its type: a flat list of fields.

use alloc::{string::String, vec::Vec};

use super::{Class, Domain};

/// The fields of an individual, in the order in which [`Part::walk`](super::Part::walk) meets them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    /// The runs of components.
    pub fields: Vec<Field>,
    /// The `Vec`s, each before those inside it.
    pub lists: Vec<List>,
}

impl Layout {
    /// The number of components.
    pub fn n_components(&self) -> usize {
        self.fields.last().map_or(0, |field| field.first + field.len)
    }
}

/// A scalar, or an array or `Vec` of scalars: components of one class that lie side by side.
#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    /// Its name, such as `arms[1].length`.
    pub name: String,
    /// Whether its components are named by an index.
    pub indexed: bool,
    /// The index of its first component among all.
    pub first: usize,
    /// The number of its components.
    pub len: usize,
    /// One domain for all its components, or one for each.
    pub domains: Vec<Domain>,
    /// What it is for.
    pub role: Role,
    /// The names of a cat's levels.
    pub levels: Vec<String>,
}

impl Field {
    /// The class of its components.
    pub fn class(&self) -> Class {
        self.domains[0].class()
    }

    /// The domain of its component `k`.
    #[inline(always)]
    pub fn domain(&self, k: usize) -> &Domain {
        &self.domains[k.min(self.domains.len() - 1)]
    }

    /// The name of its component `k`.
    pub fn component_name(&self, k: usize) -> String {
        if self.indexed { alloc::format!("{}[{k}]", self.name) } else { self.name.clone() }
    }
}

/// What a field is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// An input of the objective.
    Input,
    /// It steers an operator.
    Strategy,
    /// The fidelity, which operators do not see.
    Budget,
}

/// A `Vec` in an individual.
#[derive(Clone, Debug, PartialEq)]
pub struct List {
    /// Its name.
    pub name: String,
    /// The length that it must have.
    pub len: usize,
}
