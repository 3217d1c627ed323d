//! What `derive(Genome)` writes: the type's shape, and how to walk, build and reset its fields.

use super::describe::{Description, describe, innermost, outside_impl};
use super::reach::reach;
use super::spec::probe;
use super::validate::{Field, Variant};
use super::way::way;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Data, DeriveInput, Generics, Path, parse_quote, spanned::Spanned};

pub fn expand(input: &DeriveInput, variants: &[Variant], mies: &Path) -> TokenStream {
    let (name, is_enum) = (&input.ident, matches!(input.data, Data::Enum(_)));
    let Description { items, shape, firsts } = describe(input, variants);

    let bounded = with_bounds(
        input,
        &variants.iter().flat_map(|variant| &variant.fields).collect::<Vec<_>>(),
    );
    let (generics, arguments, _) = bounded.split_for_impl();
    let with_clone = |is_needed: bool| {
        let mut all = bounded.clone();
        // The `for` defers the bound, so that a missing `Clone` is reported once.
        let clone = is_needed.then(|| parse_quote!(for<'__any> Self: ::core::clone::Clone));
        all.make_where_clause().predicates.extend::<Option<syn::WherePredicate>>(clone);
        all.where_clause
    };
    let (part_bounds, genome_bounds) =
        (with_clone(is_enum), with_clone(!input.generics.params.is_empty()));

    let requirements = variants.iter().flat_map(searched).map(requirements);
    let (walk, build) = if is_enum {
        (walk_enum(variants), build_enum(variants))
    } else {
        (walk(&variants[0]), build(&variants[0]))
    };
    let reaches = variants
        .iter()
        .flat_map(|variant| searched(variant).map(|field| reach(input, variant, field)));
    let resets = variants.iter().map(reset);
    let fork = is_enum.then(|| {
        let (names, tags) = (variants.iter().map(|variant| variant.name), 0..variants.len());
        quote! {
            #[automatically_derived]
            impl #generics __mies::Fork for #name #arguments #part_bounds {
                const CLASSES: __mies::Classes = __mies::Classes::CAT;

                #[inline(always)]
                fn tag(&self) -> ::core::primitive::usize {
                    match self { #(Self::#names { .. } => #tags,)* }
                }
            }
        }
    });
    quote! {
        const _: () = {
            use #mies::__private::space::{self as __mies, Fallback as _};

            #items
            #fork
            #(#reaches)*

            #[automatically_derived]
            #[allow(unreachable_patterns, irrefutable_let_patterns)]
            impl #generics __mies::Part for #name #arguments #part_bounds {
                const SHAPE: __mies::Shape = #shape;

                #[inline(always)]
                fn walk<__G>(
                    __lens: impl __mies::Lens<__G, Self>,
                    __cursor: &mut __mies::Cursor<'_>,
                    __visitor: &mut impl __mies::Visitor<__G>,
                ) {
                    #(#requirements)*
                    #walk
                }

                #[inline]
                fn build(__supply: &mut __mies::Supply<'_>) -> #mies::Result<Self> {
                    ::core::result::Result::Ok(#build)
                }

                #[inline]
                fn reset_fields(&mut self) {
                    #(#resets)*
                }
            }

            #[automatically_derived]
            impl #generics __mies::Genome for #name #arguments #genome_bounds {
                type Firsts = #firsts;
            }
        };
    }
}

fn searched<'a>(variant: &'a Variant) -> impl Iterator<Item = &'a Field<'a>> {
    variant.fields.iter().filter(|field| field.attributes.is_searched())
}

fn with_bounds(input: &DeriveInput, fields: &[&Field]) -> Generics {
    let mut generics = input.generics.clone();
    let predicates = &mut generics.make_where_clause().predicates;
    for parameter in input.generics.type_params() {
        let name = &parameter.ident;
        predicates.push(parse_quote!(#name: 'static));
    }
    let is_generic = |tokens| outside_impl(tokens, input).is_none();
    for ty in fields.iter().filter(|field| field.attributes.reset.is_some()).map(|field| field.ty) {
        if is_generic(ty.to_token_stream()) {
            predicates.push(parse_quote!(#ty: ::core::default::Default));
        }
    }
    for ty in fields.iter().filter(|field| field.attributes.opaque.is_some()).map(|field| field.ty)
    {
        if is_generic(ty.to_token_stream()) {
            predicates.push(parse_quote!(#ty: ::core::clone::Clone));
        }
    }
    let searched = fields.iter().filter(|field| field.attributes.is_searched());
    for (field, part) in searched.filter_map(|field| Some((field, field.part()?))) {
        let (ty, inner) = (field.ty, innermost(part));
        if is_generic(inner.to_token_stream()) {
            let clone = field.attributes.len.as_ref().map(|_| quote!(+ ::core::clone::Clone));
            predicates.push(parse_quote!(#inner: __mies::Part #clone));
        }
        if field.attributes.joint().is_some() && is_generic(inner.to_token_stream()) {
            predicates.push(parse_quote!(#inner: __mies::Gene));
        }
        if field.attributes.via.is_some() && is_generic(quote!(#ty #part)) {
            predicates.push(parse_quote!(#ty: ::core::clone::Clone + ::core::convert::Into<#part> + ::core::convert::From<#part>));
        }
    }
    generics
}

/// Naming each bound once gives the one error for a field that does not meet it.
fn requirements(field: &Field) -> TokenStream {
    let (ty, part) = (field.ty, field.part().map(innermost).into_iter());
    let via = field.attributes.via.iter().map(|via| &via.value);
    quote! {
        #(let _ = <#part as __mies::Part>::SHAPE;)*
        #(let () = <#ty as __mies::Converts<#via>>::HOLDS;)*
    }
}

fn walk_enum(variants: &[Variant]) -> TokenStream {
    let arms = variants.iter().enumerate().filter(|(_, it)| searched(it).next().is_some()).map(
        |(tag, variant)| {
            let walk = walk(variant);
            quote!(::core::option::Option::Some(#tag) => {
                let __cursor = &mut __cursor.variant::<__G, Self, #tag>(__visitor);
                #walk
            })
        },
    );
    quote! {
        match __visitor.fork(*__cursor, __lens, __mies::Plain) {
            #(#arms)*
            _ => {}
        }
        __cursor.skip::<__G, Self>(__visitor);
    }
}

fn walk(variant: &Variant) -> TokenStream {
    let field = |field: &Field| {
        let member = &field.member;
        let lens = match variant.name {
            Some(name) => {
                let get = quote!(|__it| match __it { Self::#name { #member: __field, .. } => __field, _ => __mies::absent() });
                quote!(__mies::Lens::then(__lens, #get, #get))
            }
            None => {
                quote!(__mies::Lens::then(__lens, |__it| &__it.#member, |__it| &mut __it.#member))
            }
        };
        let part = probe(field.ty);
        let walk = match way(field) {
            Some(way) => quote!(__mies::Way::walk(#way, #lens, __cursor, __visitor);),
            None => quote!(#part::walk(#lens, __cursor, __visitor);),
        };
        let Some(when) = field.attributes.when.as_ref().map(|when| &when.value) else {
            return walk;
        };
        let span = when.span().resolved_at(Span::call_site());
        let restrict = quote_spanned!(span=> __visitor.restrict::<Self>(__lens, #when));
        quote!(let __was_active = #restrict; #walk __visitor.restore(__was_active);)
    };
    searched(variant).map(field).collect()
}

fn build_enum(variants: &[Variant]) -> TokenStream {
    let arms = variants.iter().enumerate().map(|(tag, variant)| {
        let (pattern, built) =
            (if tag + 1 < variants.len() { quote!(#tag) } else { quote!(_) }, build(variant));
        quote!(#pattern => {
            __supply.enter::<Self, #tag>(__start);
            #built
        })
    });
    quote! {{
        let __start = __supply.place();
        let __built = match __supply.tag() { #(#arms)* };
        __supply.leave::<Self>(__start);
        __built
    }}
}

fn build(variant: &Variant) -> TokenStream {
    let fields = variant.fields.iter().map(|field| {
        let (member, name, part) = (&field.member, &field.name, probe(field.ty));
        match way(field) {
            _ if !field.attributes.is_searched() => quote!(#member: #part::skipped(#name)?),
            Some(way) => quote!(#member: __mies::Way::build(#way, __supply)?),
            None => quote!(#member: #part::build(__supply)?),
        }
    });
    let name = variant.name.iter();
    quote!(Self #(::#name)* { #(#fields),* })
}

fn reset(variant: &Variant) -> TokenStream {
    let field = |field: &Field| {
        let (member, ty, part, name) =
            (&field.member, field.ty, probe(field.ty), variant.name.iter());
        let reset = if field.attributes.reset.is_some() {
            quote!(*__field = __mies::reset::<#ty>())
        } else if field.attributes.is_searched()
            && !field.attributes.is_converted()
            && field.attributes.opaque.is_none()
        {
            quote!(#part::reset_fields(__field))
        } else {
            return None;
        };
        Some(quote!(if let Self #(::#name)* { #member: __field, .. } = self { #reset; }))
    };
    variant.fields.iter().filter_map(field).collect()
}
