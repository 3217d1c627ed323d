//! `pipeline!`: parse what is Rust, let `mies-syntax` read and validate the rest, and expand.

macro_rules! refuse {
    ($span:expr, $($message:tt)+) => {
        return Err(syn::Error::new($span, format!($($message)+)))
    };
}

mod ast;
mod build;
mod expand;
mod node;
mod parse;
mod tokens;
mod value;

use proc_macro2::TokenStream;

use ast::Body;

/// The first token of the input is the path of `mies`, and the rest is what the user wrote.
pub fn pipeline(input: TokenStream) -> TokenStream {
    let mut input = input.into_iter();
    let mies = input.next().into_iter().collect();
    match parse::body(input.collect()) {
        Ok(Body::Expression(pipeline)) => {
            expand::expression(&mies, *pipeline).unwrap_or_else(syn::Error::into_compile_error)
        }
        Ok(Body::Structs(structs)) => {
            structs.into_iter().map(|each| expand::named(&mies, each)).collect()
        }
        Err(error) => error.into_compile_error(),
    }
}
