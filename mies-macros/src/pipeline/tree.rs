//! A pipeline whose names and literals are valid, with its default children filled in.

use mies_syntax::schema::{Family, Operator, Parameter};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Expr, ExprClosure, Ident, Type};

use super::ast::{Key, User};

pub struct Stage {
    pub span: Span,
    pub kind: Kind,
    /// The keys of the `combine` arm that it is.
    pub keys: Vec<(Key, Span)>,
    /// The fields that the nearest arm around it names, if it has no other keys.
    pub fields: Vec<String>,
    pub children: Vec<Stage>,
}

impl Stage {
    pub fn new(span: Span, kind: Kind, children: Vec<Stage>) -> Self {
        Self { span, kind, keys: Vec::new(), fields: Vec::new(), children }
    }

    /// Makes it an arm of a `combine`.
    pub fn arm(mut self, keys: Vec<(Key, Span)>) -> Self {
        let name = |(key, _): &(Key, Span)| {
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

pub enum Kind {
    Builtin(Builtin),
    Chain,
    /// The second branch of `maybe` or `cmpmaybe`, where none is given.
    Omitted,
    User(User),
    Value {
        block: TokenStream,
        ty: Option<Box<Type>>,
    },
}

pub struct Builtin {
    pub row: &'static Operator,
    /// Its family, where the tokens alone tell.
    pub family: Option<Family>,
    pub parameters: Vec<Given>,
}

/// A parameter that the user wrote.
pub struct Given {
    pub row: &'static Parameter,
    pub name: Ident,
    /// The 2 of `weight_2`.
    pub number: Option<usize>,
    pub span: Span,
    pub value: Value,
    /// Its lists of which the checker must know.
    pub lists: Vec<List>,
}

pub enum Value {
    /// A literal or a list, with integers turned into reals where reals are meant.
    Literal(TokenStream, Literal),
    Closure(Box<ExprClosure>),
    /// `const { N }`, which only `prime` can check.
    Generic(TokenStream),
    Expr(Box<Expr>),
}

#[derive(PartialEq)]
pub enum Literal {
    Number(f64),
    Flag(bool),
    Choice(String),
    List,
}

pub struct List {
    pub len: usize,
    pub per_parent: bool,
    pub span: Span,
}

impl Builtin {
    pub fn given(&self, name: &str) -> Option<&Given> {
        self.parameters.iter().find(|given| given.row.name == name)
    }
}

impl Given {
    pub fn literal(&self) -> Option<&Literal> {
        match &self.value {
            Value::Literal(_, literal) => Some(literal),
            _ => None,
        }
    }
}

impl Value {
    /// As a const generic argument.
    pub fn braced(&self) -> TokenStream {
        match self {
            Self::Literal(..) | Self::Generic(_) => self.to_token_stream(),
            Self::Closure(_) | Self::Expr(_) => quote!({ #self }),
        }
    }
}

impl ToTokens for Value {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Literal(written, _) | Self::Generic(written) => written.to_tokens(tokens),
            Self::Closure(closure) => closure.to_tokens(tokens),
            Self::Expr(expr) => expr.to_tokens(tokens),
        }
    }
}
