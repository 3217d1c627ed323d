//! A bound pipeline as DSL text.

use alloc::{format, string::String, vec::Vec};

use crate::check::{Node, Pattern};

/// The parts of one operator's text.
#[derive(Default)]
pub(super) struct Printed {
    /// The children in brackets, in braces or between `>>`.
    pub list: Vec<String>,
    /// The children in parentheses.
    pub children: Vec<String>,
    /// The parameters, which follow them.
    pub params: Vec<String>,
    /// All of it, for a parsed pipeline.
    pub whole: Option<String>,
}

impl Printed {
    pub fn finish(self, node: &Node) -> String {
        if let Some(whole) = self.whole {
            return whole;
        }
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
        let arm = parent.child(self.list.len());
        self.list.push(if arm.n_keys() > 0 {
            let keys: Vec<_> = (0..arm.n_keys()).map(|key| written(arm.key(key))).collect();
            format!("{} => {text}", keys.join(" | "))
        } else if parent.is_chain() && child.is_chain() {
            format!("({text})")
        } else {
            text
        });
    }
}

pub(crate) fn written(key: Pattern) -> String {
    match key {
        Pattern::Class(class) => class.name().into(),
        Pattern::Field(field) => format!(".{field}"),
        Pattern::Rest => "_".into(),
    }
}
