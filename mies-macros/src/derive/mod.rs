//! `derive(Genome)` and `derive(Levels)`: read the attributes, validate, expand.

mod attributes;
mod describe;
mod genome;
mod levels;
mod reach;
mod spec;
mod stub;
mod validate;
mod way;

use proc_macro2::TokenStream;
use syn::{DeriveInput, Error, Path};

pub fn genome(input: TokenStream) -> TokenStream {
    derive(input, |input, mies, errors| {
        let variants = validate::genome(input, errors);
        if errors.is_empty() {
            genome::expand(input, &variants, mies)
        } else {
            stub::genome(input, mies)
        }
    })
}

pub fn levels(input: TokenStream) -> TokenStream {
    derive(input, |input, mies, errors| {
        let variants = validate::levels(input, errors);
        if errors.is_empty() {
            levels::expand(input, &variants, mies)
        } else {
            stub::part(input, mies)
        }
    })
}

fn derive(
    input: TokenStream,
    expand: impl FnOnce(&DeriveInput, &Path, &mut Vec<Error>) -> TokenStream,
) -> TokenStream {
    let input: DeriveInput = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    let mut errors = Vec::new();
    let mies = attributes::crate_path(&input.attrs, &mut errors);
    let mut output = expand(&input, &mies, &mut errors);
    output.extend(errors.into_iter().map(Error::into_compile_error));
    output
}
