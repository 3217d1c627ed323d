//! The way to each field by its name, for a user's operator on that field.

use super::validate::{Field, Variant};
use crate::path::path;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{DeriveInput, ext::IdentExt, parse_quote};

pub fn reach(input: &DeriveInput, variant: &Variant, field: &Field) -> TokenStream {
    let (name, Field { member, ty, .. }) = (&input.ident, field);
    let (_, arguments, _) = input.generics.split_for_impl();
    let mut bounded = input.generics.clone();
    bounded.params.extend::<[syn::GenericParam; 2]>([parse_quote!(__Op), parse_quote!(__Rest)]);
    bounded.make_where_clause().predicates.push(parse_quote!(#ty: __mies::Reach<__Op, __Rest>));
    let (generics, _, bounds) = bounded.split_for_impl();

    let variant_name = variant.name.map(|name| name.unraw().to_string());
    let steps = variant_name.as_deref().into_iter().chain([&*field.name]);
    let (path, variant) = (path(&quote!(__mies), steps, quote!(__Rest)), variant.name.iter());
    quote! {
        #[automatically_derived]
        #[allow(unreachable_patterns)]
        impl #generics __mies::Reach<__Op, #path> for #name #arguments #bounds {
            #[inline]
            fn reach(&mut self, __mate: ::core::option::Option<&mut Self>, __op: &mut __Op, __rng: &mut impl __mies::RandomSource) {
                __mies::reach_into::<__Op, __Rest, _, _, _>(
                    (self, __mate),
                    |__it| match __it {
                        Self #(::#variant)* { #member: __field, .. } => ::core::option::Option::Some(__field),
                        _ => ::core::option::Option::None,
                    },
                    __op,
                    __rng,
                );
            }
        }
    }
}
