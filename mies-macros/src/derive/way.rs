//! What the attributes that say more than its type make of a field: its shape, and the way through it.

use super::spec::{optional, probe};
use super::validate::Field;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, Path, spanned::Spanned};

pub fn shape(field: &Field) -> TokenStream {
    let attributes = &field.attributes;
    if attributes.opaque.is_some() {
        let (ty, has_sample) = (probe(field.ty), attributes.sample.is_some());
        let bundle = quote!(__mies::Bundle::Opaque { has_text: #ty::TEXT.is_some(), has_sample: #has_sample });
        return quote!(__mies::Shape::Bundle(#bundle, &<::core::primitive::u64 as __mies::Part>::SHAPE));
    }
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
    if attributes.joint().is_some() {
        let sizes = attributes.choose.as_ref().map(|choose| lengths(&choose.value));
        let bundle =
            sizes.map_or(quote!(__mies::Bundle::Permutation), |sizes| quote!(#sizes.subset()));
        shape = quote!(__mies::Shape::Bundle(#bundle, &const { #shape }));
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
    if attributes.opaque.is_some() {
        return Some(opaque(field));
    }
    let (mut way, growing, joint) = match field.part().map(probe) {
        Some(part) => (quote!(#part::plain()), quote!(#part::growing), quote!(#part::joint())),
        None => (quote!(__mies::Plain), quote!(__mies::Growing), quote!(__mies::Joint)),
    };
    if attributes.joint().is_some() {
        way = joint;
    } else if let Some(len) = attributes.len.as_ref().map(|len| lengths(&len.value)) {
        way = quote!(#len.way(#way, #growing));
    }
    if let Some(with) = &attributes.with {
        let [there, back] = functions(&with.value);
        return Some(quote!(__mies::with::<#ty, _>(#there, #back, #way)));
    } else if let Some(via) = attributes.via.as_ref().map(|via| &via.value) {
        return Some(quote!(__mies::Probe::<(#ty, #via)>::via(#way)));
    }
    (attributes.len.is_some() || attributes.joint().is_some()).then_some(way)
}

fn opaque(field: &Field) -> TokenStream {
    let ty = probe(field.ty);
    let sample =
        optional(field.attributes.sample.as_ref().map(|sample| sample.value.to_token_stream()));
    quote!(#ty::opaque(__mies::Opaque { text: #ty::TEXT, why_not: #ty::why_not, sample: #sample }))
}

fn lengths(len: &Expr) -> TokenStream {
    quote_spanned!(len.span().resolved_at(Span::call_site())=> __mies::Len(#len))
}

fn functions(module: &Path) -> [TokenStream; 2] {
    let span = module.span();
    [quote_spanned!(span=> #module::to_genome), quote_spanned!(span=> #module::from_genome)]
}
