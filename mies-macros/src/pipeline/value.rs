//! Checks what is written as a parameter's value, as far as it is literal.

use mies_syntax::schema::{Kind, Operator, Parameter, Range};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::{BinOp, Expr, Ident, Lit, Result, Token, UnOp, punctuated::Punctuated, spanned::Spanned};

use super::{
    parse::{bare, is_lower_case, mentions, own_braces},
    tree::{Given, List, Literal, Value},
    valid::refuse,
};
use crate::nearest::nearest;

/// What a parameter of this kind takes, for messages.
pub fn allowed(kind: Kind) -> String {
    let number = |range| {
        if range == Range::ANY {
            "a finite number".into()
        } else {
            format!("a number {range}").replace("at least", "of at least")
        }
    };
    match kind {
        Kind::Real(range) | Kind::Numbered(range) => number(range),
        Kind::PerComponent(range) => format!("{}, or a list with one per component", number(range)),
        Kind::PerObjective(range) => format!("{}, or a list with one per objective", number(range)),
        Kind::PerChild(_) => "a list with one number per child".into(),
        Kind::PerParent => {
            "a list with one weight of at least 0 per parent, or one row per parent".into()
        }
        Kind::Rows(_) => "a list of vectors, such as `[[1, 0], [0, 1]]`".into(),
        Kind::Count(min) => format!("a whole number of at least {min}"),
        Kind::Size(_) => "a constant whole number from 1 to 4096".into(),
        Kind::Flag => "`true` or `false`".into(),
        Kind::Switch(_) => "a constant `true` or `false`".into(),
        Kind::Choice(choices) => format!("one of \"{}\"", choices.join("\", \"")),
        Kind::Function { .. } => "a closure".into(),
        Kind::Value(what) => what.into(),
    }
}

pub fn given(
    operator: &Operator,
    row: &'static Parameter,
    name: Ident,
    number: Option<usize>,
    expr: Expr,
    n_children: usize,
) -> Result<Given> {
    let mut reader = Reader {
        what: format!("`{name}` of `{}`", operator.name),
        kind: row.kind,
        lists: Vec::new(),
    };
    let value = reader.value(bare(&expr), n_children)?;
    Ok(Given { row, name, number, span: expr.span(), value, lists: reader.lists })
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

/// A list as it is written: `[a, b]`, `&[a, b]`, `vec![a, b]` or `[a; n]`.
enum Written {
    Entries(Vec<Expr>),
    Repeat(Box<Expr>, Box<Expr>),
}

fn written(expr: &Expr) -> Option<Written> {
    match bare(expr) {
        Expr::Array(array) => Some(Written::Entries(array.elems.iter().cloned().collect())),
        Expr::Repeat(repeat) => Some(Written::Repeat(repeat.expr.clone(), repeat.len.clone())),
        Expr::Reference(reference) => written(&reference.expr),
        Expr::Macro(call) if call.mac.path.is_ident("vec") => {
            let entries =
                call.mac.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated).ok()?;
            let is_flat = entries.iter().all(|entry| literal(entry).is_some());
            is_flat.then(|| Written::Entries(entries.into_iter().collect()))
        }
        _ => None,
    }
}

impl Written {
    fn len(&self) -> Option<usize> {
        match self {
            Self::Entries(entries) => Some(entries.len()),
            Self::Repeat(_, len) => match literal(len)? {
                (Lit::Int(len), false) => len.base10_parse().ok(),
                _ => None,
            },
        }
    }

    fn entries(&self) -> &[Expr] {
        match self {
            Self::Entries(entries) => entries,
            Self::Repeat(entry, _) => std::slice::from_ref(entry),
        }
    }

    fn map(
        &self,
        span: Span,
        each: impl FnMut(&Expr) -> Result<TokenStream>,
    ) -> Result<TokenStream> {
        let entries = self.entries().iter().map(each).collect::<Result<Vec<_>>>()?;
        Ok(match self {
            Self::Entries(_) => quote_spanned!(span=> [#(#entries),*]),
            Self::Repeat(_, len) => quote_spanned!(span=> [#(#entries)*; #len]),
        })
    }
}

struct Reader {
    /// As in "`sdev` of `gauss`".
    what: String,
    kind: Kind,
    lists: Vec<List>,
}

impl Reader {
    fn refusal<T>(&self, expr: &Expr) -> Result<T> {
        let found = match literal(expr) {
            Some((lit, minus)) => {
                format!("{}{}", if minus { "-" } else { "" }, lit.to_token_stream())
            }
            None if written(expr).is_some_and(|list| list.len() == Some(0)) => {
                "an empty list".into()
            }
            None if written(expr).is_some() => "a list".into(),
            None => "a range".into(),
        };
        Err(syn::Error::new_spanned(
            expr,
            format!("{} is {found}, but must be {}", self.what, allowed(self.kind)),
        ))
    }

    fn value(&mut self, expr: &Expr, n_children: usize) -> Result<Value> {
        let tokens = expr.to_token_stream();
        match (self.kind, expr) {
            (Kind::Size(_) | Kind::Switch(_), Expr::Const(constant)) => {
                let inside = constant.block.stmts.iter().map(ToTokens::to_token_stream).collect();
                return Ok(Value::Generic(own_braces(inside, expr.span())));
            }
            (Kind::Size(_) | Kind::Switch(_), _) if mentions(tokens.clone(), "Self") => {
                return Ok(Value::Generic(own_braces(tokens, expr.span())));
            }
            (Kind::Size(_) | Kind::Switch(_), Expr::Path(variable))
                if variable.path.get_ident().is_some_and(is_lower_case) =>
            {
                refuse!(
                    expr.span(),
                    "{} shapes the pipeline's type, so it must be a constant, not the variable `{tokens}`",
                    self.what
                )
            }
            (_, Expr::Closure(closure)) => return Ok(Value::Closure(Box::new(closure.clone()))),
            (Kind::Value(_) | Kind::Function { .. }, _) => {
                return Ok(Value::Expr(Box::new(expr.clone())));
            }
            (Kind::Real(_) | Kind::PerComponent(_), Expr::Binary(shift))
                if matches!(shift.op, BinOp::Shr(_)) =>
            {
                refuse!(
                    shift.op.span(),
                    "this `>>` is inside {}; close the bracket before the next stage",
                    self.what
                )
            }
            (_, Expr::Range(_)) => return self.refusal(expr),
            _ => {}
        }
        if let Some(list) = written(expr) {
            return Ok(Value::Literal(self.list(expr, &list, n_children)?, Literal::List));
        }
        let Some((lit, minus)) = literal(expr) else {
            self.refuse_whole_numbers(expr)?;
            return Ok(Value::Expr(Box::new(expr.clone())));
        };
        match (self.kind, lit, minus) {
            (
                Kind::Real(range)
                | Kind::Numbered(range)
                | Kind::PerComponent(range)
                | Kind::PerObjective(range),
                ..,
            ) => {
                let number = self.real(expr, range)?;
                Ok(Value::Literal(real_literal(number, expr), Literal::Number(number)))
            }
            (Kind::Count(min), Lit::Int(int), false) => self.count(expr, int, min..=usize::MAX),
            (Kind::Size(_), Lit::Int(int), false) => self.count(expr, int, 1..=4096),
            (Kind::Flag | Kind::Switch(_), Lit::Bool(flag), false) => {
                Ok(Value::Literal(tokens, Literal::Flag(flag.value)))
            }
            (Kind::Choice(choices), Lit::Str(text), false) => {
                let choice = text.value();
                if !choices.contains(&&*choice) {
                    let near = nearest(&choice, choices.iter().copied());
                    refuse!(
                        text.span(),
                        "{} has no choice {choice:?}; {}it takes {}",
                        self.what,
                        near.map(|near| format!("the nearest is {near:?}, and "))
                            .unwrap_or_default(),
                        allowed(self.kind)
                    );
                }
                Ok(Value::Literal(tokens, Literal::Choice(choice)))
            }
            _ => self.refusal(expr),
        }
    }

    fn count(
        &self,
        expr: &Expr,
        int: &syn::LitInt,
        range: std::ops::RangeInclusive<usize>,
    ) -> Result<Value> {
        match int.base10_parse::<usize>() {
            Ok(count) if range.contains(&count) => {
                Ok(Value::Literal(int.to_token_stream(), Literal::Number(count as f64)))
            }
            _ => self.refusal(expr),
        }
    }

    fn real(&self, expr: &Expr, range: Range) -> Result<f64> {
        let (digits, minus) = match literal(expr) {
            Some((Lit::Int(int), minus)) if ["", "f64"].contains(&int.suffix()) => {
                (int.base10_digits(), minus)
            }
            Some((Lit::Float(float), minus)) if ["", "f64"].contains(&float.suffix()) => {
                (float.base10_digits(), minus)
            }
            Some((Lit::Int(_) | Lit::Float(_), _)) => {
                refuse!(expr.span(), "{} is an `f64`; leave out the suffix", self.what)
            }
            _ => return self.refusal(expr),
        };
        match digits.parse::<f64>().map(|number| if minus { -number } else { number }) {
            Ok(number) if range.contains(number) => Ok(number),
            _ => self.refusal(expr),
        }
    }

    /// Arithmetic on integer literals alone is a type error too, but rustc's words for it mislead.
    fn refuse_whole_numbers(&self, expr: &Expr) -> Result<()> {
        fn is_whole(expr: &Expr) -> bool {
            match bare(expr) {
                Expr::Binary(binary) => is_whole(&binary.left) && is_whole(&binary.right),
                other => {
                    matches!(literal(other), Some((Lit::Int(int), _)) if int.suffix().is_empty())
                }
            }
        }
        let wants_whole =
            matches!(self.kind, Kind::Count(_) | Kind::Size(_) | Kind::Flag | Kind::Switch(_));
        if !wants_whole && is_whole(expr) {
            let message = format!(
                "{} is a real, but this is integer arithmetic, where `1/2` is 0; write `1.0 / 2.0`",
                self.what
            );
            return Err(syn::Error::new_spanned(expr, message));
        }
        Ok(())
    }

    fn entry(&self, expr: &Expr, range: Range) -> Result<TokenStream> {
        if literal(expr).is_some() {
            return Ok(real_literal(self.real(expr, range)?, expr));
        }
        if written(expr).is_some() {
            return self.refusal(expr);
        }
        self.refuse_whole_numbers(expr)?;
        Ok(expr.to_token_stream())
    }

    fn list(&mut self, expr: &Expr, list: &Written, n_children: usize) -> Result<TokenStream> {
        let span = expr.span();
        if list.len() == Some(0) && !matches!(self.kind, Kind::Rows(_)) {
            return self.refusal(expr);
        }
        match self.kind {
            Kind::PerChild(_) if list.len().is_some_and(|len| len != n_children) => {
                refuse!(
                    span,
                    "{} has {} entries, but needs {n_children}: one for each child",
                    self.what,
                    list.len().unwrap_or_default()
                )
            }
            Kind::PerObjective(range) | Kind::PerChild(range) => {
                list.map(span, |entry| self.entry(entry, range))
            }
            Kind::PerComponent(range) => {
                self.note(list, false, span);
                list.map(span, |entry| self.entry(entry, range))
            }
            Kind::PerParent => {
                self.note(list, true, span);
                let tokens =
                    match list.entries().iter().find_map(|row| Some((written(row)?, row.span()))) {
                        Some((row, span)) => {
                            self.note(&row, false, span);
                            self.rows(list, Range::NOT_NEGATIVE, span)?
                        }
                        None => list.map(span, |entry| self.entry(entry, Range::NOT_NEGATIVE))?,
                    };
                self.refuse_zero_column(list, span)?;
                Ok(tokens)
            }
            Kind::Rows(range) => self.rows(list, range, span),
            _ => self.refusal(expr),
        }
    }

    fn note(&mut self, list: &Written, per_parent: bool, span: Span) {
        self.lists.extend(list.len().map(|len| List { len, per_parent, span }));
    }

    fn rows(&self, list: &Written, range: Range, span: Span) -> Result<TokenStream> {
        let mut width = None;
        list.map(span, |row| match written(row) {
            Some(entries) => match (entries.len(), width) {
                (Some(0), _) => self.refusal(row),
                (Some(len), Some(first)) if len != first => {
                    refuse!(row.span(), "the rows of {} differ in length: the first has {first} entries, this one {len}", self.what)
                }
                (len, _) => {
                    width = width.or(len);
                    entries.map(row.span(), |entry| self.entry(entry, range))
                }
            },
            None if literal(row).is_some() => refuse!(row.span(), "{} has a number where a row belongs; it must be {}", self.what, allowed(self.kind)),
            None => Ok(row.to_token_stream()),
        })
    }

    fn refuse_zero_column(&self, list: &Written, span: Span) -> Result<()> {
        let is_zero = |entry: &Expr| self.real(entry, Range::ANY).is_ok_and(|weight| weight == 0.0);
        let as_row = |row: &Expr| {
            written(row).map_or_else(
                || vec![is_zero(row)],
                |row| row.entries().iter().map(is_zero).collect(),
            )
        };
        let zeros: Vec<Vec<bool>> = list.entries().iter().map(as_row).collect();
        let width = zeros.iter().map(Vec::len).max().unwrap_or_default();
        if (0..width).any(|column| zeros.iter().all(|row| row.get(column) == Some(&true))) {
            refuse!(
                span,
                "{} gives every parent the weight 0; at least one must be above 0",
                self.what
            );
        }
        Ok(())
    }
}

/// The user's own token where it is a real already, so that lints see what was written.
fn real_literal(number: f64, expr: &Expr) -> TokenStream {
    if matches!(literal(expr), Some((Lit::Float(_), _))) {
        return expr.to_token_stream();
    }
    let mut magnitude = proc_macro2::Literal::f64_suffixed(number.abs());
    magnitude.set_span(Span::call_site().located_at(expr.span()));
    let minus = number.is_sign_negative().then(|| quote_spanned!(expr.span()=> -));
    quote_spanned!(expr.span()=> #minus #magnitude)
}
