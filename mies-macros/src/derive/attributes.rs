//! Reads `#[mies(...)]` on a type and on its fields.

use mies_syntax::nearest;
use proc_macro2::{Span, TokenTree};
use syn::{
    Attribute, Error, Expr, Path, RangeLimits, Result, Token, Type, meta::ParseNestedMeta,
    parse_quote, spanned::Spanned,
};

const FIELD_KEYS: [&str; 16] = [
    "range",
    "log",
    "step",
    "values",
    "len",
    "via",
    "with",
    "skip",
    "reset",
    "strategy",
    "when",
    "budget",
    "permutation",
    "choose",
    "opaque",
    "sample",
];
const NAME_FIRST: &str = "expected a plain name, as in `#[mies(range = 0.0..=1.0)]`";

/// The attributes of one field. A flag is the span of its key.
#[derive(Default)]
pub struct FieldAttributes {
    pub range: Option<Keyed<Range>>,
    pub step: Option<Keyed<Expr>>,
    pub values: Option<Keyed<Expr>>,
    pub len: Option<Keyed<Expr>>,
    pub via: Option<Keyed<Type>>,
    pub with: Option<Keyed<Path>>,
    pub when: Option<Keyed<Expr>>,
    pub choose: Option<Keyed<Expr>>,
    pub sample: Option<Keyed<Expr>>,
    pub permutation: Option<Span>,
    pub opaque: Option<Span>,
    pub log: Option<Span>,
    pub skip: Option<Span>,
    pub reset: Option<Span>,
    pub strategy: Option<Span>,
    pub budget: Option<Span>,
}

impl FieldAttributes {
    pub fn is_searched(&self) -> bool {
        self.skip.is_none() && self.reset.is_none()
    }

    /// The key of its `permutation` or `choose`.
    pub fn joint(&self) -> Option<Span> {
        self.permutation.or(self.choose.as_ref().map(|choose| choose.key))
    }

    pub fn is_converted(&self) -> bool {
        self.via.is_some() || self.with.is_some()
    }
}

/// The value of `key = value`, and where the key stands.
pub struct Keyed<T> {
    pub key: Span,
    pub value: T,
}

/// The ends of a range; an open end is `None`.
pub struct Range {
    pub lower: Option<Expr>,
    pub upper: Option<Expr>,
}

/// The path of the crate `mies`, from `#[mies(crate = path)]`.
pub fn crate_path(attributes: &[Attribute], errors: &mut Vec<Error>) -> Path {
    let mut path = None;
    each_key(attributes, errors, |key, meta| {
        if key != "crate" {
            let place = if FIELD_KEYS.contains(&key) { "goes on a field" } else { "is unknown" };
            return Err(meta.error(format!("`{key}` {place}; a type takes only `crate = path`")));
        }
        set(&mut path, key, meta, value(meta, "crate = my_mies")?.value)
    });
    path.unwrap_or_else(|| parse_quote!(::mies))
}

pub fn of_field(attributes: &[Attribute], errors: &mut Vec<Error>) -> FieldAttributes {
    let mut found = FieldAttributes::default();
    each_key(attributes, errors, |key, meta| match key {
        "range" => {
            let Keyed { key: span, value } = value(meta, "range = 0.0..=1.0")?;
            set(&mut found.range, key, meta, Keyed { key: span, value: range(value)? })
        }
        "step" => set(&mut found.step, key, meta, value(meta, "step = 0.25")?),
        "values" => set(&mut found.values, key, meta, value(meta, "values = [2, 4, 8]")?),
        "len" => {
            let Keyed { key: span, value } = value(meta, "len = 1..=6")?;
            set(&mut found.len, key, meta, Keyed { key: span, value: counts("len", value)? })
        }
        "choose" => {
            let Keyed { key: span, value } = value(meta, "choose = 3..=5")?;
            set(&mut found.choose, key, meta, Keyed { key: span, value: counts("choose", value)? })
        }
        "sample" => set(&mut found.sample, key, meta, value(meta, "sample = function")?),
        "permutation" => flag(&mut found.permutation, key, meta),
        "opaque" => flag(&mut found.opaque, key, meta),
        "via" => set(&mut found.via, key, meta, value(meta, "via = [f32; 3]")?),
        "with" => set(&mut found.with, key, meta, value(meta, "with = module")?),
        "when" => set(&mut found.when, key, meta, value(meta, "when = |p| p.adaptive")?),
        "log" => flag(&mut found.log, key, meta),
        "skip" => flag(&mut found.skip, key, meta),
        "reset" => flag(&mut found.reset, key, meta),
        "strategy" => flag(&mut found.strategy, key, meta),
        "budget" => flag(&mut found.budget, key, meta),
        "crate" => Err(meta.error("`crate = path` goes on the type, not on a field")),
        _ => Err(meta.error(unknown(key))),
    });
    found
}

fn each_key(
    attributes: &[Attribute],
    errors: &mut Vec<Error>,
    mut read: impl FnMut(&str, &ParseNestedMeta) -> Result<()>,
) {
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("mies")) {
        if let Ok(list) = attribute.meta.require_list()
            && list
                .tokens
                .clone()
                .into_iter()
                .next()
                .is_some_and(|first| !matches!(first, TokenTree::Ident(_) | TokenTree::Group(_)))
        {
            errors.push(Error::new_spanned(&list.tokens, NAME_FIRST));
            continue;
        }
        let outcome = attribute.parse_nested_meta(|meta| match meta.path.get_ident() {
            Some(key) => read(&key.to_string(), &meta),
            None => Err(meta.error(NAME_FIRST)),
        });
        errors.extend(outcome.err());
    }
}

fn unknown(key: &str) -> String {
    let known = FIELD_KEYS.map(|key| format!("`{key}`")).join(", ");
    let meant = match key {
        "min" | "max" | "lower" | "upper" | "bounds" => Some("range"),
        "ignore" => Some("skip"),
        "length" | "size" => Some("len"),
        "perm" | "order" => Some("permutation"),
        "set" | "subset" => Some("choose"),
        "from" | "into" => Some("via"),
        _ => nearest(key, FIELD_KEYS),
    };
    match meant {
        Some(meant) => format!("unknown attribute `{key}`; did you mean `{meant}`?"),
        None => format!("unknown attribute `{key}`; a field takes {known}"),
    }
}

fn set<T>(slot: &mut Option<T>, key: &str, meta: &ParseNestedMeta, value: T) -> Result<()> {
    match slot.replace(value) {
        Some(_) => Err(Error::new(meta.path.span(), format!("`{key}` is given twice"))),
        None => Ok(()),
    }
}

fn flag(slot: &mut Option<Span>, key: &str, meta: &ParseNestedMeta) -> Result<()> {
    if !meta.input.is_empty() && !meta.input.peek(Token![,]) {
        let start = if key == "reset" {
            ", and give the field a type whose `Default` is that value"
        } else {
            ""
        };
        return Err(meta.error(format!("`{key}` takes no value; write `{key}` alone{start}")));
    }
    set(slot, key, meta, meta.path.span())
}

fn value<T: syn::parse::Parse>(meta: &ParseNestedMeta, example: &str) -> Result<Keyed<T>> {
    let key = meta.path.span();
    let expected = || Error::new(key, format!("expected a value, as in `{example}`"));
    let input = meta.value().map_err(|_| expected())?;
    if input.is_empty() || input.peek(syn::LitStr) {
        return Err(expected());
    }
    Ok(Keyed { key, value: input.parse()? })
}

fn range(expression: Expr) -> Result<Range> {
    match expression {
        Expr::Group(inner) => range(*inner.expr),
        Expr::Paren(inner) => range(*inner.expr),
        Expr::Range(range) => match (range.limits, range.end) {
            (RangeLimits::HalfOpen(dots), Some(_)) => {
                Err(Error::new_spanned(dots, "a `range` includes both ends: write `..=`"))
            }
            (_, end) => Ok(Range { lower: range.start.map(|e| *e), upper: end.map(|e| *e) }),
        },
        Expr::Lit(_) | Expr::Tuple(_) | Expr::Array(_) | Expr::Unary(_) => {
            Err(Error::new_spanned(expression, "expected a range, as in `range = 0.0..=1.0`"))
        }
        constant => Ok(Range {
            lower: Some(parse_quote!(*::core::ops::RangeInclusive::start(&#constant))),
            upper: Some(parse_quote!(*::core::ops::RangeInclusive::end(&#constant))),
        }),
    }
}

/// A number, or a range with both ends, as the value of `key`.
fn counts(key: &str, expression: Expr) -> Result<Expr> {
    match expression {
        Expr::Group(inner) => counts(key, *inner.expr),
        Expr::Paren(inner) => counts(key, *inner.expr),
        Expr::Range(mut range) => match (range.limits, &range.end) {
            (_, None) => Err(Error::new_spanned(
                range,
                format!("`{key}` needs an upper end, as in `{key} = 1..=6`"),
            )),
            (RangeLimits::HalfOpen(dots), _) => {
                Err(Error::new_spanned(dots, format!("`{key}` includes both ends: write `..=`")))
            }
            _ => {
                range.start.get_or_insert_with(|| parse_quote!(0));
                Ok(Expr::Range(range))
            }
        },
        Expr::Tuple(_) | Expr::Array(_) | Expr::Unary(_) => Err(Error::new_spanned(
            expression,
            format!("expected a number or a range of them, as in `{key} = 1..=6`"),
        )),
        other => Ok(other),
    }
}
