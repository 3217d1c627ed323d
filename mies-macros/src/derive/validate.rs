//! Turns a derive's input into a genome or a list of levels, and finds the mistakes that show in
//! the tokens. Those that need types or constants are left to `Spec::fault` in the core.

use super::attributes::{self, FieldAttributes};
use super::spec;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Data, DeriveInput, Error, Expr, Fields, Ident, Member, Type, ext::IdentExt};

/// The user's struct, or one variant of their enum.
pub struct Variant<'a> {
    /// `None` for a struct.
    pub name: Option<&'a Ident>,
    pub fields: Vec<Field<'a>>,
}

/// One field of a struct or variant.
pub struct Field<'a> {
    pub member: Member,
    /// What components are called: without `r#`, and the position in a tuple.
    pub name: String,
    pub ty: &'a Type,
    pub attributes: FieldAttributes,
}

impl Field<'_> {
    /// The type that it is searched as, if that has a name.
    pub fn part(&self) -> Option<&Type> {
        let FieldAttributes { via, with, opaque, .. } = &self.attributes;
        (with.is_none() && opaque.is_none()).then(|| via.as_ref().map_or(self.ty, |via| &via.value))
    }
}

pub fn genome<'a>(input: &'a DeriveInput, errors: &mut Vec<Error>) -> Vec<Variant<'a>> {
    if let Some(parameter) = input.generics.lifetimes().next() {
        let message = "a genome cannot borrow; share data through an `Arc` in a `skip` field";
        errors.push(Error::new_spanned(&parameter.lifetime, message));
    }
    let variants = match &input.data {
        Data::Struct(data) => vec![Variant { name: None, fields: fields(&data.fields, errors) }],
        Data::Enum(data) => {
            require_variants(&input.ident, data, errors);
            let variant = |it: &'a syn::Variant| Variant {
                name: Some(&it.ident),
                fields: fields(&it.fields, errors),
            };
            data.variants.iter().map(variant).collect()
        }
        Data::Union(_) => {
            errors.push(Error::new(input.ident.span(), "`Genome` is for structs and enums"));
            Vec::new()
        }
    };
    let all = variants.iter().flat_map(|variant| &variant.fields);
    let mut budgets = all.clone().filter_map(|f| Some((&f.name, f.attributes.budget?)));
    match (budgets.next(), budgets.next()) {
        (Some((name, key)), _) if matches!(input.data, Data::Enum(_)) => {
            let message = format!(
                "`{name}` cannot be the `budget`, as other variants lack it; move it to a struct around the enum"
            );
            errors.push(Error::new(key, message));
        }
        (Some((first, _)), Some((second, key))) => {
            let message =
                format!("`{first}` and `{second}` are both `budget`; a genome has only one");
            errors.push(Error::new(key, message));
        }
        _ => {}
    }
    let mut parts = all.filter(|field| field.attributes.is_searched()).filter_map(Field::part);
    if let Some(ty) = parts.find(|ty| names(ty.to_token_stream(), &input.ident)) {
        let message = format!(
            "`{}` holds itself, so its components have no end; keep it whole, in a field with \
             `#[mies(opaque)]`, and vary it with operators of your own",
            input.ident
        );
        errors.push(Error::new_spanned(ty, message));
    }
    variants
}

fn fields<'a>(fields: &'a Fields, errors: &mut Vec<Error>) -> Vec<Field<'a>> {
    let field = |(field, member): (&'a syn::Field, Member)| {
        let name = match &member {
            Member::Named(name) => name.unraw().to_string(),
            Member::Unnamed(position) => position.index.to_string(),
        };
        let before = errors.len();
        let attributes = attributes::of_field(&field.attrs, errors);
        let field = Field { member, name, ty: &field.ty, attributes };
        if errors.len() == before {
            errors.extend(conflict(&field).or_else(|| truncation(&field)));
        }
        field
    };
    fields.iter().zip(fields.members()).map(field).collect()
}

/// Whether a type mentions `own` or `Self`, other than as a part of a path.
fn names(ty: TokenStream, own: &Ident) -> bool {
    let tokens: Vec<_> = ty.into_iter().collect();
    let is_colon =
        |at: usize| matches!(tokens.get(at), Some(TokenTree::Punct(it)) if it.as_char() == ':');
    tokens.iter().enumerate().any(|(at, token)| match token {
        TokenTree::Ident(name) => {
            (name == own || name == "Self") && !is_colon(at.wrapping_sub(1)) && !is_colon(at + 1)
        }
        TokenTree::Group(group) => names(group.stream(), own),
        _ => false,
    })
}

fn require_variants(name: &Ident, data: &syn::DataEnum, errors: &mut Vec<Error>) {
    if data.variants.is_empty() {
        errors.push(Error::new(name.span(), format!("`{name}` needs at least one variant")));
    }
    for attribute in
        data.variants.iter().filter_map(|it| it.attrs.iter().find(|a| a.path().is_ident("mies")))
    {
        errors.push(Error::new_spanned(
            attribute,
            "a variant takes no `mies` attribute; its fields do",
        ));
    }
}

/// The first pair of attributes that do not go together.
fn conflict(field: &Field) -> Option<Error> {
    macro_rules! keys {
        ($($valued:ident)+, $($flag:ident)+) => {
            $(let $valued = (stringify!($valued), field.attributes.$valued.as_ref().map(|it| it.key));)+
            $(let $flag = (stringify!($flag), field.attributes.$flag);)+
        };
    }
    keys!(range step values len via with when choose sample, log skip reset strategy budget permutation opaque);

    let clash = |(a, first): (&str, Option<Span>), (b, second): (&str, Option<Span>), why: &str| {
        let message = format!("`{}`: `{a}` and `{b}` do not go together, as {why}", field.name);
        first.and(second).map(|key| Error::new(key, message))
    };
    let unsearched = |other| {
        clash(skip, other, "a skipped field is not searched")
            .or_else(|| clash(reset, other, "a field that is reset is not searched"))
    };
    ([
        range,
        log,
        step,
        values,
        len,
        via,
        with,
        strategy,
        when,
        budget,
        permutation,
        choose,
        opaque,
        sample,
    ]
    .into_iter()
    .find_map(unsearched))
    .or_else(|| {
        let others = [range, log, step, values, len, via, with, budget, permutation, choose];
        others
            .into_iter()
            .find_map(|other| clash(opaque, other, "nothing looks into an opaque field"))
    })
    .or_else(|| {
        [range, log, step, values, budget].into_iter().find_map(|other| {
            clash(permutation, other, "a permutation holds each of 0 to n − 1")
                .or_else(|| clash(choose, other, "a subset holds truth values"))
        })
    })
    .or_else(|| clash(permutation, choose, "a field is either an order or a subset"))
    .or_else(|| {
        let message =
            format!("`{}`: `sample` draws an opaque field; write `opaque` too", field.name);
        sample.1.filter(|_| opaque.1.is_none()).map(|key| Error::new(key, message))
    })
    .or_else(|| clash(skip, reset, "a child either keeps the field or gets its `Default`"))
    .or_else(|| {
        [range, log, step]
            .into_iter()
            .find_map(|other| clash(values, other, "the list holds all that it may be"))
    })
    .or_else(|| clash(via, with, "a field is converted once"))
    .or_else(|| clash(log, step, "a grid is evenly spaced"))
    .or_else(|| clash(budget, strategy, "operators do not see the budget"))
    .or_else(|| clash(budget, when, "the budget always counts"))
}

/// A number like `1 / 16`, which would be 0.
fn truncation(field: &Field) -> Option<Error> {
    let FieldAttributes { range, step, values, .. } = &field.attributes;
    let ends = range.iter().flat_map(|range| [&range.value.lower, &range.value.upper]).flatten();
    let listed = values
        .iter()
        .filter_map(|it| if let Expr::Array(all) = &it.value { Some(&all.elems) } else { None });
    let number = ends
        .chain(step.as_ref().map(|step| &step.value))
        .chain(listed.flatten())
        .find(|n| spec::truncates(n))?;
    let message = "dividing integers drops the remainder; write reals, as in `1.0 / 16.0`";
    Some(Error::new_spanned(number, message))
}

/// The variants of an enum that derives `Levels`.
pub fn levels<'a>(input: &'a DeriveInput, errors: &mut Vec<Error>) -> Vec<&'a Ident> {
    let name = &input.ident;
    let Data::Enum(data) = &input.data else {
        errors.push(Error::new(name.span(), "`Levels` is for enums; a struct derives `Genome`"));
        return Vec::new();
    };
    require_variants(name, data, errors);
    if let Some(variant) =
        data.variants.iter().find(|variant| !matches!(variant.fields, Fields::Unit))
    {
        let message = format!(
            "`{}` holds data, but a level is a plain variant; derive `Genome` instead",
            variant.ident
        );
        errors.push(Error::new_spanned(&variant.fields, message));
    }
    data.variants.iter().map(|variant| &variant.ident).collect()
}
