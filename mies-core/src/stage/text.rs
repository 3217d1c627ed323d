//! A bound pipeline as DSL text.

use alloc::{format, string::String, vec::Vec};

use crate::check::{Key, Node};

/// The parts of one operator's text.
#[derive(Default)]
pub(super) struct Printed {
    /// The children in brackets, in braces or between `>>`.
    pub list: Vec<String>,
    /// The children in parentheses.
    pub children: Vec<String>,
    /// The parameters, which follow them.
    pub params: Vec<String>,
}

impl Printed {
    pub fn finish(self, node: &Node) -> String {
        let (name, list) = (node.name(), self.list);
        let head = match list[..] {
            _ if node.is_chain() => return list.join(" >> "),
            _ if node.is_combine() => format!("combine {{ {} }}", list.join(", ")),
            [] => name.into(),
            _ => format!("{name}[{}]", list.join(", ")),
        };
        let arguments = [self.children, self.params].concat();
        if arguments.is_empty() { head } else { format!("{head}({})", arguments.join(", ")) }
    }

    /// Adds a listed child of `parent`.
    pub fn push_listed(&mut self, parent: &Node, child: &Node, text: String) {
        let keys = parent.child(self.list.len()).keys();
        self.list.push(if !keys.is_empty() {
            let keys: Vec<_> = keys.iter().map(|&key| written(key)).collect();
            format!("{} => {text}", keys.join(" | "))
        } else if parent.is_chain() && child.is_chain() {
            format!("({text})")
        } else {
            text
        });
    }
}

pub(crate) fn written(key: Key) -> String {
    match key {
        Key::Class(class) => class.name().into(),
        Key::Field(field) => format!(".{field}"),
        Key::Rest => "_".into(),
    }
}
