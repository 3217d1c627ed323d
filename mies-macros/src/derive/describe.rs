//! A genome as constant data: its shape, and markers by which errors name its fields.

use super::spec::{self, probe};
use super::validate::{Field, Variant};
use super::way;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{DeriveInput, GenericArgument, Member, PathArguments, Type, ext::IdentExt};

pub struct Description {
    /// What goes beside the `impl`s.
    pub items: TokenStream,
    pub shape: TokenStream,
    pub firsts: TokenStream,
}

pub fn describe(input: &DeriveInput, variants: &[Variant]) -> Description {
    let (mut items, mut structs) = (TokenStream::new(), Vec::new());
    // An error names a struct's field, and an enum's tag or variant.
    let mut named = Vec::new();
    let is_enum = variants.iter().any(|variant| variant.name.is_some());
    if is_enum {
        named.push((format_ident!("variant"), quote!(__mies::Classes::CAT)));
    }
    for (v, variant) in variants.iter().enumerate() {
        let mut members = Vec::new();
        for (f, field) in variant.fields.iter().enumerate() {
            let Described { constant, member, classes } =
                member(input, field, format_ident!("__MIES_SPEC_{v}_{f}"));
            items.extend(constant);
            members.push(member);
            let mut name = match (variant.name, &field.member) {
                (Some(name), _) | (None, Member::Named(name)) => name.clone(),
                (None, Member::Unnamed(position)) => format_ident!("_{}", position.index),
            };
            name.set_span(Span::call_site());
            match named.iter_mut().find(|(other, _)| is_enum && *other == name) {
                Some((_, all)) => all.extend(quote!(.or(#classes))),
                None => named.push((name, classes)),
            }
        }
        structs.push(quote!(__mies::Shape::Struct(&[#(#members),*])));
    }
    let names = variants.iter().filter_map(|variant| Some(variant.name?.unraw().to_string()));
    let shape = if is_enum {
        quote!(__mies::Shape::Enum(&[#(#names),*], &const { [#(#structs),*] }))
    } else {
        quote!(#(#structs)*)
    };
    let firsts = markers(&named, &mut items);
    Description { items, shape, firsts }
}

/// A field as constant data.
struct Described {
    /// The item that checks its attributes under `cargo check`, unless they depend on generics.
    constant: Option<TokenStream>,
    member: TokenStream,
    /// Its classes, as far as they are known outside the `impl`.
    classes: TokenStream,
}

fn member(input: &DeriveInput, field: &Field, item: Ident) -> Described {
    let (name, attributes, none) = (&field.name, &field.attributes, quote!(__mies::Classes::NONE));
    let member = |shape: &TokenStream, spec| quote!(__mies::Member { name: #name, shape: #shape, spec: #spec });
    if !attributes.is_searched() {
        let (ty, resets) = (probe(field.ty), attributes.reset.is_some());
        let shape =
            quote!(__mies::Shape::Skipped { has_default: #ty::HAS_DEFAULT, resets: #resets });
        return Described {
            constant: None,
            member: member(&shape, quote!(__mies::Spec::PLAIN)),
            classes: none,
        };
    }
    let outside = |tokens: TokenStream| outside_impl(tokens, input);
    let whole = way::shape(field);
    let (mut known, mut ty) = (whole.clone(), field.ty);
    let bundle = [
        (attributes.opaque, quote!(OPAQUE)),
        (attributes.permutation, quote!(PERM)),
        (attributes.joint(), quote!(SET)),
    ];
    let bundle = bundle.into_iter().find_map(|(key, class)| key.map(|_| class));
    // The elements of `[f64; N]` are known though the array is not.
    while attributes.len.is_none()
        && bundle.is_none()
        && !attributes.is_converted()
        && outside(ty.to_token_stream()).is_none()
        && let Some(inner) = element(ty)
    {
        let part = probe(inner);
        (known, ty) = (quote!(#part::SHAPE), inner);
    }
    let checked = spec::checked(field, &known);
    let constant =
        outside(checked.clone()).map(|value| quote!(const #item: __mies::Spec = #value;));
    let classes = constant.as_ref().and(outside(member(&known, quote!(#item))));
    let classes = match bundle {
        Some(class) => quote!(__mies::Classes::#class),
        None => classes.map_or(none, |member| quote!(#member.classes())),
    };
    let spec = if constant.is_some() { quote!(#item) } else { quote!(const #checked) };
    Described { constant, member: member(&whole, spec), classes }
}

/// The tokens as they read outside the type's `impl`, or `None` if they need its generics.
pub fn outside_impl(tokens: TokenStream, input: &DeriveInput) -> Option<TokenStream> {
    let generics = &input.generics;
    let is_parameter = |name: &Ident| {
        generics.type_params().any(|parameter| parameter.ident == *name)
            || generics.const_params().any(|parameter| parameter.ident == *name)
    };
    let translate = |token| match token {
        TokenTree::Ident(name) if name == "Self" => {
            let mut own = input.ident.clone();
            own.set_span(name.span());
            generics.params.is_empty().then_some(TokenTree::Ident(own))
        }
        TokenTree::Ident(name) if is_parameter(&name) => None,
        TokenTree::Group(group) => {
            let mut inner = Group::new(group.delimiter(), outside_impl(group.stream(), input)?);
            inner.set_span(group.span());
            Some(inner.into())
        }
        other => Some(other),
    };
    tokens.into_iter().map(translate).collect()
}

/// The `T` of `[T; N]` or `Vec<T>`.
fn element(ty: &Type) -> Option<&Type> {
    match ty {
        Type::Array(array) => Some(&array.elem),
        Type::Group(group) => element(&group.elem),
        Type::Path(path) => {
            let last = path.path.segments.last().filter(|last| last.ident == "Vec")?;
            let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
            let GenericArgument::Type(inner) = arguments.args.first()? else { return None };
            Some(inner)
        }
        _ => None,
    }
}

pub fn innermost(ty: &Type) -> &Type {
    element(ty).map_or(ty, innermost)
}

/// Adds a type for each name, and gives the `Firsts` that picks one for each class.
fn markers(named: &[(Ident, TokenStream)], items: &mut TokenStream) -> TokenStream {
    let (names, classes): (Vec<_>, Vec<_>) = named.iter().cloned().unzip();
    let (positions, len) = (0..names.len(), names.len());
    items.extend(quote! {
        __mies::names!(__All #(#names)*);
        const __MIES_CLASSES: &[__mies::Classes] = &[#(#classes),*];
        #(impl __mies::MarkerAt<#positions> for __names::__All {
            type Marker = __mies::Present<__names::#names>;
        })*
        impl __mies::MarkerAt<#len> for __names::__All {
            type Marker = __mies::Absent;
        }
    });
    let firsts = (0..mies_syntax::CLASSES.len()).map(|class| {
        let position = quote!(__mies::first_with(__MIES_CLASSES, __mies::CLASSES[#class]));
        quote!(<__names::__All as __mies::MarkerAt<{ #position }>>::Marker)
    });
    quote!(__mies::Firsts<#(#firsts),*>)
}
