//! Fields that count only for some values of another.

use alloc::{string::String, vec::Vec};

use super::Raw;

/// A field is active only while its parent is, and passes a test.
#[derive(Clone, Debug, PartialEq)]
pub struct Guard {
    /// The position of an earlier component's value.
    pub parent: usize,
    /// What its value must be.
    pub test: Test,
}

/// What a [`Guard`] asks of its parent.
#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    /// It is one of these. For `only_if`, the text says the same.
    Among(Vec<Raw>, Option<String>),
    /// It is a length that includes this element.
    Element(usize),
    /// It is a length, which includes the field's first components.
    Elements,
}

impl Guard {
    /// Whether the field's component `k` passes, if the parent has this value.
    pub fn passes(&self, k: usize, parent: Raw) -> bool {
        match &self.test {
            Test::Among(values, _) => values.contains(&parent),
            Test::Element(index) => (*index as u64) < parent.0,
            Test::Elements => (k as u64) < parent.0,
        }
    }
}

/// All the parts that a tag can bring into being.
#[derive(Clone, Debug, PartialEq)]
pub struct Branches {
    /// Whether the tag is a length.
    pub is_length: bool,
    /// The number of their values, which follow the tag's.
    pub n_values: usize,
    /// The first `skip` field in them whose type has no `Default`.
    pub without_default: Option<String>,
}
