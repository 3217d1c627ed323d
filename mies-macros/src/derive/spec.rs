//! A field's attributes as a constant `Spec` that checks itself against the field's type.

use super::validate::Field;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, Lit, Type, parse_quote, spanned::Spanned};

/// A block that gives the field's `Spec`, or stops the compiler on the attribute at fault.
///
/// `shape` is that of the field, or of its elements.
pub fn checked(field: &Field, shape: &TokenStream) -> TokenStream {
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

    let values = attributes.values.as_ref();
    let keys = [
        range.map(|it| it.key),
        attributes.step.as_ref().map(|it| it.key),
        values.map(|it| it.key),
    ];
    let place = keys.into_iter().chain([attributes.log, attributes.budget]).flatten().next();
    let values = optional(values.map(|values| numbers(&values.value)));

    let refusal = |fault: TokenStream, text: TokenStream, place: Span| {
        // Spanned apart from the panic, whose tokens may come from another macro's scope.
        let (prefix, message) = (format!("field `{}`: ", field.name), quote!(__message));
        let refuse = quote_spanned!(place=> ::core::panic!("{}", #message.as_str()));
        quote! {
            if let ::core::option::Option::Some(__fault) = #fault {
                let __message = __mies::Message::<512>::new(#prefix, #text);
                #refuse
            }
        }
    };
    let len_check = attributes
        .len
        .as_ref()
        .map(|len| refusal(quote!(__shape.len_fault()), quote!(__fault), len.key));
    let joint_check = attributes
        .joint()
        .map(|key| refusal(quote!(__shape.bundle_fault()), quote!(__fault.as_str()), key));
    let check =
        refusal(quote!(__spec.fault(&__shape)), quote!(__fault), place.unwrap_or(field.ty.span()));
    quote! {{
        let __shape = #shape;
        let __spec = __mies::Spec {
            lower: #lower,
            upper: #upper,
            log: #log,
            step: #step,
            values: #values,
            role: __mies::Role::#role,
            conditional: #conditional,
        };
        #len_check
        #joint_check
        #check
        __spec
    }}
}

/// What gives the items of `Part` for a type, and raises no error if it has none.
pub fn probe(ty: &Type) -> TokenStream {
    quote!(__mies::Probe::<#ty>)
}

pub fn optional(value: Option<TokenStream>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}

/// A constant array of any number type as a slice of `Number`s.
fn numbers(all: &Expr) -> TokenStream {
    match all {
        Expr::Group(inner) => numbers(&inner.expr),
        Expr::Array(array) => {
            let each = array.elems.iter().map(number);
            quote!(&const { [#(#each),*] })
        }
        _ => {
            let next = number(&parse_quote!(__all[__i]));
            let len = quote_spanned!(all.span().resolved_at(Span::call_site())=> (#all).len());
            quote!(&const {
                let (__all, mut __i) = (#all, 0);
                let mut __numbers = [__mies::Number { real: 0.0, int: 0 }; #len];
                while __i < __numbers.len() {
                    __numbers[__i] = #next;
                    __i += 1;
                }
                __numbers
            })
        }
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
