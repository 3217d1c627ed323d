//! What stands in for a derive that failed, so that uses of the type raise no further error.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{DeriveInput, Path};

pub fn part(input: &DeriveInput, mies: &Path) -> TokenStream {
    let (name, space) = (&input.ident, quote!(#mies::__private::space));
    let (generics, arguments, bounds) = input.generics.split_for_impl();
    let bounds = bounds.into_iter().flat_map(|bounds| &bounds.predicates);
    quote! {
        impl #generics #space::Part for #name #arguments where Self: 'static, #(#bounds,)* {
            const SHAPE: #space::Shape = #space::Shape::Broken;

            fn walk<__G>(
                _: impl #space::Lens<__G, Self>,
                _: &mut #space::Cursor<'_>,
                _: &mut impl #space::Visitor<__G>,
            ) {}

            fn build(_: &mut #space::Supply<'_>) -> #mies::Result<Self> {
                ::core::unreachable!()
            }
        }
    }
}

pub fn genome(input: &DeriveInput, mies: &Path) -> TokenStream {
    let (name, part) = (&input.ident, part(input, mies));
    let (generics, arguments, bounds) = input.generics.split_for_impl();
    let bounds = bounds.into_iter().flat_map(|bounds| &bounds.predicates);
    // The `for` defers the bound, which is then no error on a type without `Clone`.
    quote! {
        #part

        impl #generics #mies::__private::space::Genome for #name #arguments
        where for<'__any> Self: ::core::clone::Clone + 'static, #(#bounds,)*
        {
            type Firsts = #mies::__private::space::Firsts;
        }
    }
}
