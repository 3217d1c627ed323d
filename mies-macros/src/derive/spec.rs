//! A field's attributes as a constant `Spec` that checks itself against the field's type.

use super::validate::Field;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, Lit, Type, spanned::Spanned};

/// A block that gives the field's `Spec`, or stops the compiler on the attribute at fault.
///
/// `ty` is the field's type, or that of its elements.
pub fn checked(field: &Field, ty: &Type) -> TokenStream {
    let attributes = &field.attributes;
    let range = attributes.range.as_ref();
    let lower = optional(range.and_then(|range| range.value.lower.as_ref()).map(number));
    let upper = optional(range.and_then(|range| range.value.upper.as_ref()).map(number));
    let step = attributes.step.as_ref().map(|step| number(&step.value));
    let step = optional(step.map(|step| quote!(#step.real)));
    let (log, conditional) = (attributes.log.is_some(), attributes.when.is_some());
    let role = match (attributes.budget, attributes.strategy) {
        (Some(_), _) => quote!(Budget),
        (_, Some(_)) => quote!(Strategy),
        _ => quote!(Input),
    };

    let keys = [range.map(|range| range.key), attributes.step.as_ref().map(|step| step.key)];
    let place = keys.into_iter().chain([attributes.log, attributes.budget]).flatten().next();
    // Spanned apart from the panic, whose tokens may come from another macro's scope.
    let message = quote!(__message);
    let refuse = quote_spanned! {place.unwrap_or(ty.span())=>
        ::core::panic!("{}", #message.as_str())
    };
    let (prefix, part) = (format!("field `{}`: ", field.name), probe(ty));
    quote! {{
        let __spec = __mies::Spec {
            lower: #lower,
            upper: #upper,
            log: #log,
            step: #step,
            role: __mies::Role::#role,
            conditional: #conditional,
        };
        if let ::core::option::Option::Some(__fault) = __spec.fault(&#part::SHAPE) {
            let __message = __mies::Message::<512>::new(#prefix, __fault);
            #refuse
        }
        __spec
    }}
}

/// What gives the items of `Part` for a type, and raises no error if it has none.
pub fn probe(ty: &Type) -> TokenStream {
    quote!(__mies::Probe::<#ty>)
}

fn optional(value: Option<TokenStream>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}

/// A constant of any number type as a `Number`.
fn number(value: &Expr) -> TokenStream {
    // They help in `(1 << 3)..=(1 << 5)`, but after `let` the compiler would warn of them.
    if let Expr::Paren(parentheses) = value {
        return number(&parentheses.expr);
    }
    // Left alone, the compiler would take `5_000_000_000` and `1 << 40` for `i32`s.
    let ty = is_untyped_integer(value).then(|| quote!(: i128));
    quote_spanned!(value.span().resolved_at(Span::call_site())=> {
        let __value #ty = #value;
        __mies::Number { real: __value as f64, int: __value as i128 }
    })
}

fn is_untyped_integer(value: &Expr) -> bool {
    match value {
        Expr::Lit(literal) => matches!(&literal.lit, Lit::Int(int) if int.suffix().is_empty()),
        Expr::Group(inner) => is_untyped_integer(&inner.expr),
        Expr::Paren(inner) => is_untyped_integer(&inner.expr),
        Expr::Unary(inner) => {
            matches!(inner.op, syn::UnOp::Neg(_)) && is_untyped_integer(&inner.expr)
        }
        Expr::Binary(both) => {
            let shifts = matches!(both.op, syn::BinOp::Shl(_) | syn::BinOp::Shr(_));
            is_untyped_integer(&both.left) && (shifts || is_untyped_integer(&both.right))
        }
        _ => false,
    }
}

/// Whether the expression divides one bare integer by another, and so loses the remainder.
pub fn truncates(value: &Expr) -> bool {
    fn divides(tokens: TokenStream) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Group(group) => divides(group.stream()),
            TokenTree::Punct(punct) => punct.as_char() == '/',
            _ => false,
        })
    }
    is_untyped_integer(value) && divides(value.to_token_stream())
}
