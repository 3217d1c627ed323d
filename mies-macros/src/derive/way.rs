//! What `len`, `via` and `with` make of a field: its shape, and the way through it.

use super::spec::probe;
use super::validate::Field;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Expr, Path, spanned::Spanned};

pub fn shape(field: &Field) -> TokenStream {
    let attributes = &field.attributes;
    let mut shape = match (&attributes.with, field.part().map(probe)) {
        (Some(with), _) => {
            let [there, _] = functions(&with.value);
            quote!(__mies::shape_after(#there))
        }
        (None, part) => quote!(#part::SHAPE),
    };
    if let Some(len) = attributes.len.as_ref().map(|len| lengths(&len.value)) {
        shape = quote!(#shape.around(&const { #shape.unwrapped().with_len(#len.ends()) }));
    }
    if attributes.is_converted() {
        quote!(__mies::Shape::Converted(&const { #shape }))
    } else {
        shape
    }
}

/// `None` where the field's type knows its own way.
pub fn way(field: &Field) -> Option<TokenStream> {
    let (attributes, ty) = (&field.attributes, field.ty);
    let (mut way, growing) = match field.part().map(probe) {
        Some(part) => (quote!(#part::plain()), quote!(#part::growing)),
        None => (quote!(__mies::Plain), quote!(__mies::Growing)),
    };
    if let Some(len) = attributes.len.as_ref().map(|len| lengths(&len.value)) {
        way = quote!(#len.way(#way, #growing));
    }
    if let Some(with) = &attributes.with {
        let [there, back] = functions(&with.value);
        return Some(quote!(__mies::with::<#ty, _>(#there, #back, #way)));
    } else if let Some(via) = attributes.via.as_ref().map(|via| &via.value) {
        return Some(quote!(__mies::Probe::<(#ty, #via)>::via(#way)));
    }
    attributes.len.is_some().then_some(way)
}

fn lengths(len: &Expr) -> TokenStream {
    quote_spanned!(len.span().resolved_at(Span::call_site())=> __mies::Len(#len))
}

fn functions(module: &Path) -> [TokenStream; 2] {
    let span = module.span();
    [quote_spanned!(span=> #module::to_genome), quote_spanned!(span=> #module::from_genome)]
}
