//! A parameter's value: from Rust to what the grammar sees of it, and back.

use mies_syntax::schema::Kind;
use mies_syntax::{Expression, Form};
use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{BinOp, Expr, ExprClosure, Lit, Token, UnOp, punctuated::Punctuated, spanned::Spanned};

use super::ast::{Given, Rust};
use super::parse::{bare, mentions, own_braces};
use super::tokens::ends;

pub fn expression(expr: &Expr) -> Expression<Rust> {
    let expr = bare(expr);
    Expression { spans: ends(expr), form: form(expr), code: expr.clone() }
}

fn form(expr: &Expr) -> Form<Rust> {
    if let Some((literal, minus)) = literal(expr) {
        let sign = if minus { "-" } else { "" };
        let written = format!("{sign}{}", literal.to_token_stream());
        let (digits, suffix) = match literal {
            Lit::Int(int) => (int.base10_digits(), int.suffix()),
            Lit::Float(float) => (float.base10_digits(), float.suffix()),
            Lit::Bool(flag) if !minus => return Form::Flag(flag.value),
            Lit::Str(text) if !minus => return Form::Text(text.value()),
            _ => return Form::Literal(written),
        };
        let (digits, is_whole) = (format!("{sign}{digits}"), matches!(literal, Lit::Int(_)));
        return Form::Number { written, digits, suffix: suffix.into(), is_whole };
    }
    list(expr).unwrap_or_else(|| match expr {
        Expr::Closure(_) => Form::Closure,
        Expr::Range(_) => Form::Range,
        Expr::Binary(shift) if matches!(shift.op, BinOp::Shr(_)) => Form::Shift(shift.op.span()),
        Expr::Path(path) => {
            path.path.get_ident().map_or(Form::Other, |name| Form::Name(name.to_string()))
        }
        _ if is_whole(expr) => Form::WholeArithmetic,
        _ => Form::Other,
    })
}

/// A literal, and whether a minus comes before it.
fn literal(expr: &Expr) -> Option<(&Lit, bool)> {
    match bare(expr) {
        Expr::Lit(literal) => Some((&literal.lit, false)),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => {
            literal(&unary.expr).map(|(lit, minus)| (lit, !minus))
        }
        _ => None,
    }
}

fn is_whole(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Binary(binary) => is_whole(&binary.left) && is_whole(&binary.right),
        other => matches!(literal(other), Some((Lit::Int(int), _)) if int.suffix().is_empty()),
    }
}

fn list(expr: &Expr) -> Option<Form<Rust>> {
    match bare(expr) {
        Expr::Array(array) => Some(Form::List(array.elems.iter().map(expression).collect())),
        Expr::Repeat(repeat) => {
            Some(Form::Repeat([&repeat.expr, &repeat.len].map(|it| expression(it)).into()))
        }
        Expr::Reference(reference) => list(&reference.expr),
        Expr::Macro(call) if call.mac.path.is_ident("vec") => {
            let entries =
                call.mac.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated).ok()?;
            let is_flat = entries.iter().all(|entry| literal(entry).is_some());
            is_flat.then(|| Form::List(entries.iter().map(expression).collect()))
        }
        _ => None,
    }
}

/// What the expansion passes for a parameter.
pub enum Value<'a> {
    /// A literal or a list, with integers turned into reals where reals are meant.
    Literal(TokenStream),
    Closure(&'a ExprClosure),
    /// `const { N }`, which only `prime` can check.
    Generic(TokenStream),
    Expr(&'a Expr),
}

impl<'a> Value<'a> {
    pub fn of(given: &'a Given) -> Self {
        let (value, tokens) = (&given.value, given.value.code.to_token_stream());
        match (&value.code, given.row.kind, &value.form) {
            (Expr::Const(constant), ..) if given.row.is_constant() => {
                let inside = constant.block.stmts.iter().map(ToTokens::to_token_stream).collect();
                Self::Generic(own_braces(inside, value.span()))
            }
            _ if given.row.is_constant() && mentions(tokens.clone(), "Self") => {
                Self::Generic(own_braces(tokens, value.span()))
            }
            (Expr::Closure(closure), ..) => Self::Closure(closure),
            (expr, Kind::Value(_) | Kind::Function { .. }, _) => Self::Expr(expr),
            (_, Kind::Count(_) | Kind::Size(_), Form::Number { .. })
            | (.., Form::Flag(_) | Form::Text(_)) => Self::Literal(tokens),
            (.., Form::Number { .. } | Form::List(_) | Form::Repeat(_)) => {
                Self::Literal(reals(value))
            }
            (expr, ..) => Self::Expr(expr),
        }
    }

    /// As a const generic argument.
    pub fn braced(&self) -> TokenStream {
        match self {
            Self::Literal(_) | Self::Generic(_) => self.to_token_stream(),
            Self::Closure(_) | Self::Expr(_) => quote!({ #self }),
        }
    }

    pub fn is_generic(given: &Given) -> bool {
        matches!(Value::of(given), Value::Generic(_))
    }
}

impl ToTokens for Value<'_> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Literal(written) | Self::Generic(written) => written.to_tokens(tokens),
            Self::Closure(closure) => closure.to_tokens(tokens),
            Self::Expr(expr) => expr.to_tokens(tokens),
        }
    }
}

/// A real stays the user's own token, so that lints see what was written.
fn reals(value: &Expression<Rust>) -> TokenStream {
    let span = value.span();
    match (&value.form, value.number()) {
        (Form::Number { is_whole: true, .. }, Some(number)) => {
            let mut magnitude = Literal::f64_suffixed(number.abs());
            magnitude.set_span(Span::call_site().located_at(span));
            let minus = number.is_sign_negative().then(|| quote_spanned!(span=> -));
            quote_spanned!(span=> #minus #magnitude)
        }
        (Form::List(entries), _) => {
            let entries = entries.iter().map(reals);
            quote_spanned!(span=> [#(#entries),*])
        }
        (Form::Repeat(parts), _) => {
            let (entry, len) = (reals(&parts[0]), &parts[1].code);
            quote_spanned!(span=> [#entry; #len])
        }
        _ => value.code.to_token_stream(),
    }
}
