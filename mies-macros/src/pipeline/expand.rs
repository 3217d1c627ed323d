//! The two forms of the macro's output.

use mies_syntax::tree::Kind;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, Expr, Ident, Result, ext::IdentExt};

use super::{
    ast::{Own, Pipeline, Stage, Struct, User},
    build::{Builder, Built},
    node::{self, Checked},
    parse::{bare, mentions},
    value::Value,
};

pub fn expression(mies: &TokenStream, Pipeline { genome, root }: Pipeline) -> Result<TokenStream> {
    let mut builder = Builder::new(mies, genome.as_ref(), None);
    let value = builder.stage(&root)?.value;
    let Checked { items, marks } = node::checked(&builder, &root, genome.as_ref(), false);
    let keys = key_types(mies, &builder, &[]);
    Ok(quote!({
        #items
        #keys
        #mies::Pipeline::<_, #marks>::new(#value)
    }))
}

fn key_types(mies: &TokenStream, builder: &Builder, cfgs: &[&Attribute]) -> TokenStream {
    let private = builder.private();
    let each = builder.keys.iter().map(|(marker, keys)| {
        quote! {
            #(#cfgs)*
            struct #marker;
            #(#cfgs)*
            impl #mies::ops::Keys for #marker {
                const KEYS: &'static [#private::Key] = #keys;
            }
        }
    });
    each.collect()
}

/// What a `struct` form is made of.
struct Parts {
    built: Built,
    checked: Checked,
    keys: TokenStream,
    aliases: Vec<TokenStream>,
}

pub fn named(
    mies: &TokenStream,
    Struct { attrs, vis, name, arguments, pipeline }: Struct,
) -> TokenStream {
    let private = quote!(#mies::__private);
    let cfgs: Vec<_> = attrs.iter().filter(|attr| attr.path().is_ident("cfg")).collect();
    let (names, types): (Vec<_>, Vec<_>) = arguments.iter().map(|(name, ty)| (name, ty)).unzip();
    let parts = pipeline.and_then(|Pipeline { genome, root }| {
        let mut builder = Builder::new(mies, genome.as_ref(), Some((&name, &arguments)));
        let built = builder.stage(&root)?;
        let mut aliases = Vec::new();
        find_aliases(&root, &names, &private, &mut Vec::new(), &mut aliases);
        Ok(Parts {
            built,
            checked: node::checked(&builder, &root, genome.as_ref(), true),
            keys: key_types(mies, &builder, &cfgs),
            aliases,
        })
    });
    let Parts { built: Built { value, ty }, checked: Checked { items, marks }, keys, aliases } =
        parts.unwrap_or_else(|error| stub(mies, &names, error));

    let text = name.unraw().to_string();
    let is_derived = |name| {
        attrs
            .iter()
            .any(|attr| attr.path().is_ident("derive") && mentions(attr.to_token_stream(), name))
    };
    let clone = (!is_derived("Clone")).then(|| quote!(Clone));
    let debug = (!is_derived("Debug")).then(|| quote!(Debug));
    let default = (arguments.is_empty() && !is_derived("Default")).then(|| quote!(Default));
    let op = format_ident!("__{text}Op");
    quote! {
        #(#attrs)*
        #vis struct #name {
            op: #op,
        }
        #(#cfgs)*
        type #op = #ty;
        // It lets the name be written as that of a unit or tuple struct is.
        #(#cfgs)*
        #[doc(hidden)]
        #[allow(non_snake_case, dead_code)]
        #[must_use]
        #vis fn #name(#(#names: #types),*) -> #name {
            #name::new(#(#names),*)
        }
        #keys
        #(#cfgs)*
        const _: () = {
            #items
            impl #name {
                /// Builds the pipeline, ready to be primed.
                #[must_use]
                pub fn new(#(#names: #types),*) -> Self {
                    Self { op: #value }
                }
            }
            #private::named!(#name, #text, #op, __MIES.node, #marks, [#(#aliases),*], #clone #debug #default);
        };
    }
}

/// A pipeline that fits anywhere, so that no second error follows.
fn stub(mies: &TokenStream, names: &[&Ident], error: syn::Error) -> Parts {
    let (private, error) = (quote!(#mies::__private), error.into_compile_error());
    Parts {
        built: Built {
            value: quote!({ let _ = (#(#names,)*); #mies::ops::Null::new() }),
            ty: quote!(#mies::ops::Null),
        },
        checked: Checked {
            items: quote!(#error const __MIES: &#private::Checked = &#private::Checked::new(#private::Node::UNKNOWN);),
            marks: quote!(#private::marks::Unmarked),
        },
        keys: TokenStream::new(),
        aliases: Vec::new(),
    }
}

/// Finds where arguments are passed straight to a parameter, or to another named pipeline.
fn find_aliases(
    stage: &Stage,
    names: &[&Ident],
    private: &TokenStream,
    path: &mut Vec<usize>,
    found: &mut Vec<TokenStream>,
) {
    let mut note = |expr: &Expr, target: TokenStream| {
        if let Some(position) = names.iter().position(|name| is_straight(expr, name)) {
            let name = names[position].unraw().to_string();
            found.push(quote!(#private::Alias { name: #name, position: #position, path: &[#(#path),*], target: #private::Target::#target }));
        }
    };
    match &stage.kind {
        Kind::Builtin(builtin) => {
            for given in &builtin.parameters {
                if let Value::Expr(expr) = Value::of(given) {
                    let name = &given.name;
                    note(expr, quote!(Param(#name)));
                }
            }
        }
        Kind::Own(Own::User(User { path: ty, value: Some(value), .. })) => {
            if let Ok(Expr::Call(call)) = syn::parse2(value.clone())
                && let Expr::Path(function) = &*call.func
                && let (Some(called), Some(ty)) =
                    (function.path.segments.last(), ty.segments.last())
                && (called.ident == "new" || called.ident == ty.ident)
            {
                call.args
                    .iter()
                    .enumerate()
                    .for_each(|(position, expr)| note(expr, quote!(Argument(#position))));
            }
        }
        _ => {}
    }
    for (index, child) in stage.children.iter().enumerate() {
        path.push(index);
        find_aliases(child, names, private, path, found);
        path.pop();
    }
}

fn is_straight(expr: &Expr, name: &Ident) -> bool {
    match bare(expr) {
        Expr::Path(expr) => expr.path.is_ident(name),
        Expr::Reference(reference) => is_straight(&reference.expr, name),
        Expr::MethodCall(call) => call.method == "clone" && is_straight(&call.receiver, name),
        _ => false,
    }
}
