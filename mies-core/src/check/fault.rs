//! What the checker found, in words that can be put together in a constant.

use super::node::{Form, Node, Pattern};
use crate::{ErrorKind, message::Message};

/// A mistake in a pipeline.
#[derive(Debug)]
pub(super) struct Fault {
    /// Which of the user's tokens are at fault.
    pub spot: usize,
    pub kind: ErrorKind,
    pub message: Message<640>,
}

impl Fault {
    /// Each `{}` in the template takes the next word.
    pub const fn new(spot: usize, template: &str, words: &[Word]) -> Self {
        let (template, mut message) = (template.as_bytes(), Message::EMPTY);
        let (mut at, mut n_words) = (0, 0);
        while at < template.len() {
            if template[at] == b'{' && template[at + 1] == b'}' {
                message.push_word(&words[n_words]);
                (at, n_words) = (at + 2, n_words + 1);
            } else {
                message.push_byte(template[at]);
                at += 1;
            }
        }
        Self { spot, kind: ErrorKind::Pipeline, message }
    }

    pub const fn beyond_limit(self) -> Self {
        Self { kind: ErrorKind::Limit, ..self }
    }
}

/// A part of a message.
pub(super) enum Word<'a> {
    Str(&'a str),
    Num(usize),
    /// A stage's name in backticks.
    Op(Node<'a>),
    /// As in "2 to 1".
    Arity(Node<'a>),
    /// A key of `combine` in backticks.
    Key(Pattern<'a>),
}

impl<const N: usize> Message<N> {
    /// A chain is known by its ends, and a wrapper by its first child.
    const fn push_stage(&mut self, node: Node, levels: usize) {
        let n = node.n_children();
        match (node.alias, node.form) {
            (Some(alias), _) => self.push(alias),
            (None, Form::Chain) if n > 0 && levels > 0 => {
                self.push_stage(node.child(0), levels - 1);
                self.push(if n > 2 { " >> .. >> " } else { " >> " });
                self.push_stage(node.child(n - 1), levels - 1);
            }
            (None, Form::Maybe(_) | Form::CmpMaybe | Form::Sequential { .. })
                if n > 0 && levels > 0 =>
            {
                let listed = matches!(node.form, Form::Sequential { .. });
                self.push(node.name);
                self.push(if listed { "[" } else { "(" });
                self.push_stage(node.child(0), levels - 1);
                if listed && n > 1 {
                    self.push(if n > 2 { ", .., " } else { ", " });
                    self.push_stage(node.child(n - 1), levels - 1);
                }
                self.push(if listed { "]" } else { ")" });
            }
            _ => self.push(node.name),
        }
    }

    const fn push_word(&mut self, word: &Word) {
        match *word {
            Word::Str(text) => self.push(text),
            Word::Num(number) => self.push_number(number),
            Word::Op(node) => {
                self.push("`");
                self.push_stage(node, 2);
                self.push("`");
            }
            Word::Arity(node) => {
                self.push_number(node.arity().0);
                self.push(" to ");
                self.push_number(node.arity().1);
            }
            Word::Key(key) => {
                self.push(if matches!(key, Pattern::Field(_)) { "`." } else { "`" });
                self.push(match key {
                    Pattern::Class(class) => class.name(),
                    Pattern::Field(name) => name,
                    Pattern::Rest => "_",
                });
                self.push("`");
            }
        }
    }
}
