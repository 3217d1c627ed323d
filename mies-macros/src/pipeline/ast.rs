//! A pipeline as it was written.

use proc_macro2::{Span, TokenStream};
use syn::{Attribute, Expr, Ident, Path, Type, Visibility};

/// The input of `pipeline!`.
pub enum Body {
    Expression(Box<Pipeline>),
    Structs(Vec<Struct>),
}

/// `struct Name(arguments) for Type = chain;`
pub struct Struct {
    pub attrs: Vec<Attribute>,
    pub vis: Visibility,
    pub name: Ident,
    pub arguments: Vec<(Ident, Type)>,
    /// An error here leaves the struct's head usable, for a stub.
    pub pipeline: syn::Result<Pipeline>,
}

pub struct Pipeline {
    pub genome: Option<Genome>,
    pub root: Stage,
}

/// The type after `for`.
pub struct Genome {
    pub ty: Type,
    /// Whether it depends on the surrounding item, so that no constant can name it.
    pub late: bool,
}

pub struct Stage {
    /// Where errors about the stage as a whole go.
    pub span: Span,
    pub kind: StageKind,
}

pub enum StageKind {
    Builtin(Call),
    /// Two or more stages joined by `>>`.
    Chain(Vec<Stage>),
    User(User),
    /// `{ expr } as Type`.
    Value {
        block: TokenStream,
        ty: Option<Box<Type>>,
    },
}

/// The user's type, or a named pipeline.
pub struct User {
    pub path: Path,
    /// Without it, the path is the value too.
    pub value: Option<TokenStream>,
    /// What a pair recombinator is given in `(keep_complement = ..)`.
    pub keep_complement: Option<Box<Expr>>,
}

impl User {
    /// Whether it depends on the surrounding item, so that no constant can name it.
    pub fn is_late(&self) -> bool {
        self.path.segments.first().is_some_and(|first| first.ident == "Self")
    }
}

/// `name[list](arguments)` or `combine { arms }(arguments)`.
pub struct Call {
    pub name: Ident,
    pub list: Option<Vec<Stage>>,
    pub arms: Option<Vec<Arm>>,
    /// The text between the round brackets, whose meaning depends on the operator.
    pub arguments: TokenStream,
}

pub enum Argument {
    Child(Option<Ident>, Stage),
    Parameter(Ident, Expr),
}

pub struct Arm {
    pub keys: Vec<(Key, Span)>,
    pub stage: Stage,
}

pub enum Key {
    Class(Ident),
    Field(String),
    Rest,
}
