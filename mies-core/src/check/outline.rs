//! The nodes of a parsed pipeline, which own what the macro's have as constants.

use alloc::{string::String, vec::Vec};

use mies_syntax::tree::Key;

use super::node::{ListLength, Node, Pattern};
use crate::space::CLASSES;

/// A parsed stage and everything inside it.
#[derive(Debug)]
pub struct Outline {
    /// Its node, but for what it borrows from the other fields.
    pub base: Node<'static>,
    pub children: Vec<Self>,
    pub keys: Vec<Key>,
    pub lists: Vec<ListLength>,
}

impl Outline {
    /// An operator whose type has this node, around these children.
    #[inline]
    pub fn new(of_type: Node<'static>, children: Vec<Self>) -> Self {
        let nodes: Vec<_> = children.iter().map(Self::node).collect();
        let base = if children.is_empty() { of_type } else { detached(of_type.over(&nodes)) };
        Self { base, children, keys: Vec::new(), lists: Vec::new() }
    }

    pub const fn node(&self) -> Node<'_> {
        Node { outline: Some(self), ..self.base }
    }

    pub(super) const fn key(&self, index: usize) -> Pattern<'_> {
        match &self.keys.as_slice()[index] {
            Key::Class(class) => Pattern::Class(CLASSES[*class]),
            Key::Field(name) => Pattern::Field(String::as_str(name)),
            Key::Rest => Pattern::Rest,
        }
    }
}

/// What a wrapper has worked out from its children, without them.
#[inline]
fn detached(wrapper: Node) -> Node<'static> {
    Node {
        name: wrapper.name,
        form: wrapper.form,
        families: wrapper.families,
        arity: wrapper.arity,
        classes: wrapper.classes,
        multi_objective: wrapper.multi_objective,
        takes_cases: wrapper.takes_cases,
        whole: wrapper.whole,
        combines: wrapper.combines,
        adapts: wrapper.adapts,
        n_children: wrapper.n_children,
        ..Node::UNKNOWN
    }
}
