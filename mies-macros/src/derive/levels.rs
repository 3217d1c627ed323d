//! What `derive(Levels)` writes.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{DeriveInput, Ident, Path, ext::IdentExt};

pub fn expand(input: &DeriveInput, variants: &[&Ident], mies: &Path) -> TokenStream {
    let name = &input.ident;
    let (generics, arguments, bounds) = input.generics.split_for_impl();
    let names = variants.iter().map(|variant| variant.unraw().to_string());
    let indices: Vec<u64> = (0..).take(variants.len()).collect();
    let last = variants.last();
    quote! {
        const _: () = {
            use #mies::__private::space as __mies;

            #[automatically_derived]
            impl #generics __mies::Levels for #name #arguments #bounds {
                const NAMES: &'static [&'static str] = &[#(#names),*];
            }

            #[automatically_derived]
            impl #generics __mies::Gene for #name #arguments #bounds {
                const CLASSES: __mies::Classes = __mies::Classes::CAT;
                const SCALAR: __mies::Scalar = __mies::Scalar::Cat(<Self as __mies::Levels>::NAMES);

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
