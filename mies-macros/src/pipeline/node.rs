//! Writes a pipeline as the constant that the checker reads, and as the marks made from it.

use std::collections::BTreeSet;

use mies_syntax::{
    CLASSES, FIRST_OWN,
    schema::{Children, Family},
    tree::{Key, Kind},
};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{Ident, Type, ext::IdentExt};

use super::{
    ast::{Builtin, Genome, Own, Stage},
    build::{Builder, checkable},
    value::Value,
};

/// The items that check a pipeline, and the type of its marks.
pub struct Checked {
    /// They define the constant `__MIES`.
    pub items: TokenStream,
    pub marks: TokenStream,
}

pub fn checked(
    builder: &Builder,
    root: &Stage,
    genome: Option<&Genome>,
    is_named: bool,
) -> Checked {
    let mut writer = Writer { builder, spots: vec![root.span], own: Vec::new() };
    let node = writer.stage(root);
    let private = builder.private();
    let checked = match genome {
        Some(Genome { ty, late: false }) => {
            let shape = builder.probe(ty, "SHAPE");
            quote!({
                const __MIES_SHAPE: #private::Shape = #shape;
                #private::Checked::against::<{ #private::n_leaves(&__MIES_SHAPE) }>(#node, &__MIES_SHAPE)
            })
        }
        _ => quote!(#private::Checked::new(#node)),
    };
    // An arm for each spot, since a panic in a constant is reported where it is called.
    let raises = writer.spots.iter().map(|&span| quote_spanned!(span=> __MIES.raise()));
    let spots = 0..writer.spots.len();
    // A reference, or the compiler would promote and evaluate a copy for each use.
    let mut items = quote! {
        const __MIES: &#private::Checked = &#checked;
        const _: () = match __MIES.spot() {
            #(#spots => #raises,)*
            _ => {}
        };
    };
    let names = own_names(&writer.own, &private, &mut items);
    let classes = 0..CLASSES.len();
    let by_class = quote!(#private::marks::ByClass<#({ __MIES.blame.by_class[#classes] }),*>);
    Checked {
        items,
        marks: quote!(#private::marks::Marks<#names, #by_class, { __MIES.blame.multi }, { __MIES.node.adapts() }, { __MIES.fails(#is_named) }>),
    }
}

/// The type that knows the names of the user's own stages, defined among the items.
fn own_names(
    own: &[(usize, Ident)],
    private: &TokenStream,
    items: &mut TokenStream,
) -> TokenStream {
    if own.is_empty() {
        return quote!(());
    }
    let distinct: BTreeSet<&Ident> = own.iter().map(|(_, name)| name).collect();
    let (numbers, own): (Vec<_>, Vec<_>) =
        own.iter().map(|(spot, name)| (FIRST_OWN + spot, name)).unzip();
    items.extend(quote! {
        pub struct __MiesNames;
        const _: () = {
            #private::space::names!(#(#distinct)*);
            #(impl #private::marks::NameOf<#numbers> for __MiesNames {
                type Blame = #private::marks::Blamed<__names::#own>;
            })*
        };
    });
    quote!(__MiesNames)
}

struct Writer<'a> {
    builder: &'a Builder<'a>,
    /// The tokens that each spot stands for.
    spots: Vec<Span>,
    /// The spots and names of the user's own stages.
    own: Vec<(usize, Ident)>,
}

impl Writer<'_> {
    fn spot(&mut self, span: Span) -> usize {
        self.spots.push(span);
        self.spots.len() - 1
    }

    fn stage(&mut self, stage: &Stage) -> TokenStream {
        let private = self.builder.private();
        // The checker counts on the keys' spots coming just before the stage's.
        self.spots.extend(stage.keys.iter().map(|&(_, span)| span));
        let spot = self.spot(stage.span);
        let children: Vec<_> = stage.children.iter().map(|child| self.stage(child)).collect();
        let children = quote!(&[#(#children),*]);
        let node = match &stage.kind {
            Kind::Builtin(builtin) => self.builtin(builtin, &children),
            Kind::Chain => quote!(#private::Node::chain(#children)),
            Kind::Omitted => quote!(#private::Node::DEFAULT),
            Kind::Own(Own::User(user)) if !user.is_late() => self.own(
                &self.builder.user(user, stage).ty,
                user.path.segments.last().map(|last| &last.ident),
                spot,
            ),
            Kind::Own(Own::Value { ty: Some(ty), .. }) if self.builder.is_named() => {
                let name = if let Type::Path(ty) = &**ty { ty.path.segments.last() } else { None };
                self.own(
                    &self.builder.operator(ty, &TokenStream::new(), stage).ty,
                    name.map(|last| &last.ident),
                    spot,
                )
            }
            Kind::Own(_) => quote!(#private::Node::UNKNOWN),
        };
        let keys = stage.keys.iter().map(|(key, _)| key_of(key, &private));
        let arm = (!stage.keys.is_empty()).then(|| quote!(.arm(&[#(#keys),*])));
        quote!(#node.at(#spot) #arm)
    }

    fn own(&mut self, ty: &TokenStream, name: Option<&Ident>, spot: usize) -> TokenStream {
        let private = self.builder.private();
        let name = name.map_or("Operator".into(), Ident::to_string);
        let marker: Ident = syn::parse_str(&name).unwrap_or_else(|_| format_ident!("Operator"));
        let alias = marker.unraw().to_string();
        self.own.push((spot, marker));
        quote!(<#ty as #private::Stage>::NODE.named(#alias))
    }

    fn builtin(&mut self, builtin: &Builtin, children: &TokenStream) -> TokenStream {
        let private = self.builder.private();
        let row = builtin.row;
        let mut node = match (row.name, row.children) {
            ("maybe" | "cmpmaybe" | "combine", _) => {
                let name = format_ident!("{}", row.name);
                quote!(#private::Node::#name(#children))
            }
            // Its operation tells its family, and only the `struct` form knows that one's type.
            ("proxy", _) if self.builder.is_named() => self.builder.node_of(builtin),
            ("null" | "proxy", _) => {
                let (name, n_in, n_out) = (
                    format_ident!("{}", row.name),
                    checkable(builtin, "n_indivs_in"),
                    checkable(builtin, "n_indivs_out"),
                );
                quote!(#private::Node::#name(#n_in, #n_out))
            }
            ("sequential", _) => {
                let lcm = checkable(builtin, "allow_lcm_packing");
                let shuffling = builtin.shuffles().then(|| quote!(.shuffling()));
                quote!(#private::Node::sequential(#children, #lcm) #shuffling)
            }
            (_, Children::Slots([])) => self.builder.node_of(builtin),
            _ => {
                // Filtors hold a selector, and all others scalors.
                let held = if row.families == [Family::Filtor] {
                    Family::Selector
                } else {
                    Family::Scalor
                };
                let (name, family, held) = (row.name, variant(row.families[0]), variant(held));
                quote!(#private::Node::holder(#name, #private::Family::#family, #private::Family::#held, #children))
            }
        };
        if row.name != "sequential" && builtin.parameters.iter().any(Value::is_generic) {
            node.extend(quote!(.with_unknown_arity()));
        }
        if let Some(open) = builtin.narrowed() {
            let families = open.into_iter().map(variant);
            node.extend(quote!(.among(&[#(#private::Family::#families),*])));
        }
        let mut lists = Vec::new();
        for (given, list) in builtin
            .parameters
            .iter()
            .flat_map(|given| given.lists.iter().map(move |list| (given, list)))
        {
            let (name, len, per_parent, spot) =
                (given.row.name, list.len, list.per_parent, self.spot(list.span));
            lists.push(quote!(#private::ListLength { name: #name, len: #len, per_parent: #per_parent, spot: #spot }));
        }
        if !lists.is_empty() {
            node.extend(quote!(.listing(&[#(#lists),*])));
        }
        node
    }
}

/// The variant of the checker's `Family`.
fn variant(family: Family) -> Ident {
    match family {
        Family::Variation => format_ident!("Mutator"),
        other => format_ident!("{other:?}"),
    }
}

pub fn key_of(key: &Key, private: &TokenStream) -> TokenStream {
    match key {
        Key::Class(class) => {
            let (initial, rest) = CLASSES[*class].split_at(1);
            let class = format_ident!("{}{rest}", initial.to_uppercase());
            quote!(#private::Key::Class(#private::Class::#class))
        }
        Key::Field(name) => quote!(#private::Key::Field(#name)),
        Key::Rest => quote!(#private::Key::Rest),
    }
}
