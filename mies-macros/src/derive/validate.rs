//! Turns a derive's input into a genome or a list of levels, and finds the mistakes that show in
//! the tokens. Those that need types or constants are left to `Spec::fault` in the core.

use super::attributes::{self, FieldAttributes};
use super::spec;
use proc_macro2::Span;
use syn::{Data, DeriveInput, Error, Fields, Ident, Member, Type, ext::IdentExt};

/// One field of the user's struct.
pub struct Field<'a> {
    pub member: Member,
    /// What components are called: without `r#`, and the position in a tuple struct.
    pub name: String,
    pub ty: &'a Type,
    pub attributes: FieldAttributes,
}

pub fn genome<'a>(input: &'a DeriveInput, errors: &mut Vec<Error>) -> Vec<Field<'a>> {
    let Data::Struct(data) = &input.data else {
        let message = "`Genome` is for structs; an enum of plain variants derives `Levels` \
                       and serves as a field";
        errors.push(Error::new(input.ident.span(), message));
        return Vec::new();
    };
    if let Some(parameter) = input.generics.lifetimes().next() {
        let message = "a genome cannot borrow; share data through an `Arc` in a `skip` field";
        errors.push(Error::new_spanned(&parameter.lifetime, message));
    }
    let mut fields = Vec::new();
    for (field, member) in data.fields.iter().zip(data.fields.members()) {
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
        fields.push(field);
    }
    let mut budgets = fields.iter().filter_map(|f| Some((&f.name, f.attributes.budget?)));
    if let (Some((first, _)), Some((second, key))) = (budgets.next(), budgets.next()) {
        let message = format!("`{first}` and `{second}` are both `budget`; a genome has only one");
        errors.push(Error::new(key, message));
    }
    fields
}

/// The first pair of attributes that do not go together.
fn conflict(field: &Field) -> Option<Error> {
    let FieldAttributes { range, step, when, log, skip, strategy, budget } = &field.attributes;
    let range = ("range", range.as_ref().map(|range| range.key));
    let step = ("step", step.as_ref().map(|step| step.key));
    let when = ("when", when.as_ref().map(|when| when.key));
    let (log, skip) = (("log", *log), ("skip", *skip));
    let (strategy, budget) = (("strategy", *strategy), ("budget", *budget));

    let clash = |(a, first): (&str, Option<Span>), (b, second): (&str, Option<Span>), why: &str| {
        let message = format!("`{}`: `{a}` and `{b}` do not go together, as {why}", field.name);
        first.and(second).map(|key| Error::new(key, message))
    };
    let unsearched = |other| clash(skip, other, "a skipped field is not searched");
    ([range, log, step, strategy, when, budget].into_iter().find_map(unsearched))
        .or_else(|| clash(log, step, "a grid is evenly spaced"))
        .or_else(|| clash(budget, strategy, "operators do not see the budget"))
        .or_else(|| clash(budget, when, "the budget always counts"))
}

/// A number like `1 / 16`, which would be 0.
fn truncation(field: &Field) -> Option<Error> {
    let FieldAttributes { range, step, .. } = &field.attributes;
    let ends = range.iter().flat_map(|range| [&range.value.lower, &range.value.upper]).flatten();
    let number = ends.chain(step.as_ref().map(|step| &step.value)).find(|n| spec::truncates(n))?;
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
    if data.variants.is_empty() {
        errors.push(Error::new(name.span(), format!("`{name}` needs at least one variant")));
    }
    for variant in &data.variants {
        if !matches!(variant.fields, Fields::Unit) {
            let message = format!(
                "`{}` holds data, but a level is a plain variant; \
                 move the data to a field of the genome with `#[mies(when = ...)]`",
                variant.ident
            );
            errors.push(Error::new_spanned(&variant.fields, message));
            break;
        }
        if let Some(attribute) = variant.attrs.iter().find(|a| a.path().is_ident("mies")) {
            errors.push(Error::new_spanned(attribute, "a variant takes no `mies` attribute"));
        }
    }
    data.variants.iter().map(|variant| &variant.ident).collect()
}
