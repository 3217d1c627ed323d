//! What `derive(Levels)` writes.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{DeriveInput, Ident, Path, ext::IdentExt, parse_quote};

pub fn expand(input: &DeriveInput, variants: &[&Ident], mies: &Path) -> TokenStream {
    let name = &input.ident;
    let (generics, arguments, bounds) = input.generics.split_for_impl();
    let names: Vec<_> = variants.iter().map(|variant| variant.unraw().to_string()).collect();
    let indices: Vec<u64> = (0..).take(variants.len()).collect();
    // The `for` defers the bound, so that a missing `Copy` is reported once, for `Gene`.
    let mut deferred = input.generics.clone().make_where_clause().clone();
    deferred.predicates.push(parse_quote!(for<'__any> Self: ::core::marker::Copy));
    let last = variants.last();
    quote! {
        const _: () = {
            use #mies::__private::space as __mies;

            #[automatically_derived]
            impl #generics __mies::Levels for #name #arguments #deferred {
                const NAMES: &'static [&'static str] = &[#(#names),*];
            }

            #[automatically_derived]
            impl #generics __mies::Part for #name #arguments #deferred {
                __mies::scalar_part!();
            }

            #[automatically_derived]
            impl #generics __mies::Gene for #name #arguments #bounds {
                const CLASSES: __mies::Classes = __mies::Classes::CAT;
                const SCALAR: __mies::Scalar = __mies::Scalar::Cat(&[#(#names),*]);

                #[inline(always)]
                fn to_raw(self) -> __mies::Raw {
                    __mies::Raw(match self { #(Self::#variants => #indices,)* })
                }

                #[inline(always)]
                fn from_raw(__raw: __mies::Raw) -> Self {
                    match __raw.0 { #(#indices => Self::#variants,)* _ => Self::#last }
                }
            }
        };
    }
}
