//! The path to a field as a type, on which the derive and `pipeline!` must agree.

use mies_syntax::{EMPTY_HASH, hash};
use proc_macro2::TokenStream;
use quote::quote;

/// The steps through these names, and then `rest`. `space` is the path of the core's module.
pub fn path<'a>(
    space: &TokenStream,
    names: impl DoubleEndedIterator<Item = &'a str>,
    rest: TokenStream,
) -> TokenStream {
    let hashes = names.rev().map(|name| hash(EMPTY_HASH, name));
    hashes.fold(rest, |rest, name| quote!(#space::Step<#name, #rest>))
}
