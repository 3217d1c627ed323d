//! A pipeline as it was written.

use mies_syntax::{Host, tree};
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

/// The compiler's tokens, as the grammar's input.
pub struct Rust;

impl Host for Rust {
    type Span = Span;
    type Code = Expr;
    type Own = Own;

    const IS_RUST: bool = true;
}

pub type Stage = tree::Stage<Rust>;
pub type Builtin = tree::Builtin<Rust>;
pub type Given = tree::Given<Rust>;

/// A stage that is not built in.
pub enum Own {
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
