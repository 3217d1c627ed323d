//! A pipeline whose names and literals are valid, with its default children filled in.

use alloc::{string::String, vec::Vec};

use crate::schema::{Family, Operator, Parameter};
use crate::{Expression, Form, Host};

pub struct Stage<H: Host> {
    /// Where errors about the stage as a whole go.
    pub span: H::Span,
    pub kind: Kind<H>,
    /// The keys of the `combine` arm that it is.
    pub keys: Vec<(Key, H::Span)>,
    /// The fields that the nearest arm around it names, if it has no other keys.
    pub fields: Vec<String>,
    pub children: Vec<Self>,
}

impl<H: Host> Stage<H> {
    pub(crate) fn new(span: H::Span, kind: Kind<H>, children: Vec<Self>) -> Self {
        Self { span, kind, keys: Vec::new(), fields: Vec::new(), children }
    }

    /// Makes it an arm of a `combine`.
    pub(crate) fn arm(mut self, keys: Vec<(Key, H::Span)>) -> Self {
        let name = |(key, _): &(Key, _)| {
            if let Key::Field(name) = key { Some(name.clone()) } else { None }
        };
        self.aim(&keys.iter().map(name).collect::<Option<Vec<_>>>().unwrap_or_default());
        Self { keys, ..self }
    }

    fn aim(&mut self, fields: &[String]) {
        self.fields = fields.into();
        self.children
            .iter_mut()
            .filter(|child| child.keys.is_empty())
            .for_each(|child| child.aim(fields));
    }
}

pub enum Kind<H: Host> {
    Builtin(Builtin<H>),
    /// Two or more stages joined by `>>`.
    Chain,
    /// The second branch of `maybe` or `cmpmaybe`, where none is given.
    Omitted,
    Own(H::Own),
}

#[derive(Clone, Debug)]
pub enum Key {
    /// Its place among the [`CLASSES`](crate::CLASSES).
    Class(usize),
    Field(String),
    Rest,
}

pub struct Builtin<H: Host> {
    pub row: &'static Operator,
    /// Its family, where the tokens alone tell.
    pub family: Option<Family>,
    pub parameters: Vec<Given<H>>,
}

/// A parameter that the user wrote.
pub struct Given<H: Host> {
    pub row: &'static Parameter,
    pub name: String,
    pub name_span: H::Span,
    /// The 2 of `weight_2`.
    pub number: Option<usize>,
    pub value: Expression<H>,
    /// Its lists of which the checker must know.
    pub lists: Vec<List<H>>,
}

pub struct List<H: Host> {
    pub len: usize,
    pub per_parent: bool,
    pub span: H::Span,
}

impl<H: Host> Builtin<H> {
    pub fn given(&self, name: &str) -> Option<&Given<H>> {
        self.parameters.iter().find(|given| given.row.name == name)
    }

    /// The families that its parameters leave open, unless that is all of its own.
    pub fn narrowed(&self) -> Option<Vec<Family>> {
        let mut open = self.row.families.to_vec();
        open.retain(|&family| self.parameters.iter().all(|given| given.row.is_for(family)));
        Some(open).filter(|open| open.len() < self.row.families.len())
    }

    /// Whether it is a `sequential` that is known to shuffle.
    pub fn shuffles(&self) -> bool {
        let is_on = |given: &Given<H>| matches!(given.value.form, Form::Flag(true));
        self.row.parameter("shuffle_between").is_some()
            && self.given("shuffle_between").is_none_or(is_on)
    }
}
