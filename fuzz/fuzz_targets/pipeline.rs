//! `pipeline!` on any tokens: it never panics, and what it writes is Rust.
#![no_main]

#[path = "../../mies-macros/src/path.rs"]
mod path;
#[path = "../../mies-macros/src/pipeline/mod.rs"]
mod pipeline;

use proc_macro2::TokenStream;
use quote::quote;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(body) = text.parse::<TokenStream>() else { return };
    let output = pipeline::pipeline(quote!(mies #body));
    // The user's own blocks and arguments are passed on unread, so they may be anything.
    // A user's operator has a capital or a path.
    if !text.contains(|c: char| c.is_uppercase() || c == '{') && !text.contains("::") {
        syn::parse2::<syn::Block>(quote!({ #output })).expect("the output parses");
    }
});
