//! What `derive(Genome)` writes: the struct's shape, a walk over its fields, and their markers.

use super::spec::{self, probe};
use super::validate::Field;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{
    DeriveInput, GenericArgument, Generics, Member, Path, PathArguments, Type, parse_quote,
    spanned::Spanned,
};

pub fn expand(input: &DeriveInput, fields: &[Field], mies: &Path) -> TokenStream {
    let name = &input.ident;
    let searched: Vec<_> = fields.iter().filter(|field| field.attributes.skip.is_none()).collect();
    let described: Vec<_> =
        searched.iter().enumerate().map(|(i, f)| describe(input, f, i)).collect();
    let constants = described.iter().map(|field| &field.constant);
    let members = described.iter().map(|field| &field.member);
    let (markers, firsts) = markers(&searched, &described);

    let bounded = with_bounds(input, &searched);
    let (generics, arguments, bounds) = bounded.split_for_impl();
    let mut cloned = bounded.clone();
    if !input.generics.params.is_empty() {
        cloned.make_where_clause().predicates.push(parse_quote!(Self: ::core::clone::Clone));
    }
    let clone_bounds = &cloned.where_clause;

    // Naming each type as a `Part` once gives the one error for a field of no class.
    let leaves = searched.iter().map(|field| innermost(field.ty));
    let walks = searched.iter().map(|field| walk(field));
    let builds = fields.iter().map(build);
    let activities = searched.iter().map(|field| activity(field));
    quote! {
        const _: () = {
            use #mies::__private::space::{self as __mies, Fallback as _};

            #(#constants)*
            #markers

            #[automatically_derived]
            impl #generics __mies::Part for #name #arguments #bounds {
                const SHAPE: __mies::Shape = __mies::Shape::Struct(&[#(#members),*]);

                #[inline(always)]
                fn walk<__G>(
                    __lens: impl __mies::Lens<__G, Self>,
                    __cursor: &mut __mies::Cursor<'_>,
                    __visitor: &mut impl __mies::Visitor<__G>,
                ) {
                    #(let _ = <#leaves as __mies::Part>::SHAPE;)*
                    #(#walks)*
                }

                #[inline]
                fn build(__supply: &mut __mies::Supply<'_>) -> #mies::Result<Self> {
                    ::core::result::Result::Ok(Self { #(#builds),* })
                }

                fn activity(&self, __active: bool, __flags: &mut __mies::Flags<'_>) {
                    #(#activities)*
                }
            }

            #[automatically_derived]
            impl #generics __mies::Genome for #name #arguments #clone_bounds {
                type Firsts = #firsts;
            }
        };
    }
}

/// A field as constant data.
struct Described {
    /// The item that checks its attributes under `cargo check`, unless they depend on generics.
    constant: Option<TokenStream>,
    member: TokenStream,
    /// Its classes, as far as they are known outside the `impl`.
    classes: TokenStream,
}

fn describe(input: &DeriveInput, field: &Field, position: usize) -> Described {
    let outside = |tokens: TokenStream| outside_impl(tokens, input);
    // The elements of `[f64; N]` are known though the array is not.
    let mut ty = field.ty;
    while outside(ty.to_token_stream()).is_none()
        && let Some(inner) = element(ty)
    {
        ty = inner;
    }
    let checked = spec::checked(field, ty);
    let (name, whole, part) = (&field.name, probe(field.ty), probe(ty));
    let item = format_ident!("__MIES_SPEC_{position}");
    let constant =
        outside(checked.clone()).map(|value| quote!(const #item: __mies::Spec = #value;));
    let classes =
        quote!(__mies::Member { name: #name, shape: #part::SHAPE, spec: #item }.classes());
    let classes = constant.as_ref().and(outside(classes)).unwrap_or(quote!(__mies::Classes::NONE));
    let spec = if constant.is_some() { quote!(#item) } else { quote!(const #checked) };
    let member = quote!(__mies::Member { name: #name, shape: #whole::SHAPE, spec: #spec });
    Described { constant, member, classes }
}

/// The tokens as they read outside the struct's `impl`, or `None` if they need its generics.
fn outside_impl(tokens: TokenStream, input: &DeriveInput) -> Option<TokenStream> {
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

fn innermost(ty: &Type) -> &Type {
    element(ty).map_or(ty, innermost)
}

fn with_bounds(input: &DeriveInput, searched: &[&Field]) -> Generics {
    let mut generics = input.generics.clone();
    let predicates = &mut generics.make_where_clause().predicates;
    for parameter in input.generics.type_params() {
        let name = &parameter.ident;
        predicates.push(parse_quote!(#name: 'static));
    }
    for field in searched {
        let ty = innermost(field.ty);
        if outside_impl(ty.to_token_stream(), input).is_none() {
            predicates.push(parse_quote!(#ty: __mies::Part));
        }
    }
    generics
}

/// A type named after each field, and the `Firsts` that picks one for each class.
fn markers(searched: &[&Field], described: &[Described]) -> (TokenStream, TokenStream) {
    let names: Vec<_> = (searched.iter())
        .map(|field| match &field.member {
            Member::Named(name) => {
                let mut name = name.clone();
                name.set_span(Span::call_site());
                name
            }
            Member::Unnamed(position) => format_ident!("_{}", position.index),
        })
        .collect();
    let (positions, len) = (0..names.len(), names.len());
    let classes = described.iter().map(|field| &field.classes);
    let items = quote! {
        __mies::names!(__All #(#names)*);
        const __MIES_CLASSES: &[__mies::Classes] = &[#(#classes),*];
        #(impl __mies::MarkerAt<#positions> for __names::__All {
            type Marker = __mies::Present<__names::#names>;
        })*
        impl __mies::MarkerAt<#len> for __names::__All {
            type Marker = __mies::Absent;
        }
    };
    let firsts = (0..mies_syntax::CLASSES.len()).map(|class| {
        let position = quote!(__mies::first_with(__MIES_CLASSES, __mies::CLASSES[#class]));
        quote!(<__names::__All as __mies::MarkerAt<{ #position }>>::Marker)
    });
    (items, quote!(__mies::Firsts<#(#firsts),*>))
}

fn walk(field: &Field) -> TokenStream {
    let (member, part) = (&field.member, probe(field.ty));
    quote! {
        #part::walk(
            __mies::Lens::then(__lens, |__it| &__it.#member, |__it| &mut __it.#member),
            __cursor,
            __visitor,
        );
    }
}

fn build(field: &Field) -> TokenStream {
    let (member, name, part) = (&field.member, &field.name, probe(field.ty));
    if field.attributes.skip.is_some() {
        return quote!(#member: #part::skipped(#name)?);
    }
    quote!(#member: #part::build(__supply)?)
}

fn activity(field: &Field) -> TokenStream {
    let (member, part) = (&field.member, probe(field.ty));
    let condition = field.attributes.when.as_ref().map(|when| {
        let (test, span) = (&when.value, when.value.span().resolved_at(Span::call_site()));
        quote_spanned!(span=> && __mies::holds(self, #test))
    });
    quote!(#part::activity(&self.#member, __active #condition, __flags);)
}
