//! Writes a pipeline as nested structs: its value and, for the `struct` form, its type.

use mies_syntax::schema::{self, Children, Parameter};
use mies_syntax::tree::Kind;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Expr, ExprClosure, Ident, Result, ReturnType, Type, ext::IdentExt, spanned::Spanned};

use crate::path::path;

use super::{
    ast::{Builtin, Genome, Given, Own, Stage, User},
    node::key_of,
    parse::{bare, is_lower_case, mentions},
    value::Value,
};

/// An expression and its type. The type is complete in the `struct` form only.
pub struct Built {
    pub value: TokenStream,
    pub ty: TokenStream,
}

pub struct Builder<'a> {
    mies: &'a TokenStream,
    genome: Option<&'a Genome>,
    /// The name and arguments of the `struct` form.
    named: Option<(&'a Ident, &'a [(Ident, Type)])>,
    /// The types that stand for the keys of `combine`'s arms, with those keys.
    pub keys: Vec<(Ident, TokenStream)>,
}

impl<'a> Builder<'a> {
    pub fn new(
        mies: &'a TokenStream,
        genome: Option<&'a Genome>,
        named: Option<(&'a Ident, &'a [(Ident, Type)])>,
    ) -> Self {
        Self { mies, genome, named, keys: Vec::new() }
    }

    pub fn private(&self) -> TokenStream {
        let mies = self.mies;
        quote!(#mies::__private)
    }

    pub fn is_named(&self) -> bool {
        self.named.is_some()
    }

    fn op(&self, name: &str) -> TokenStream {
        let (mies, name) = (self.mies, format_ident!("{name}"));
        quote!(#mies::ops::#name)
    }

    pub fn stage(&mut self, stage: &Stage) -> Result<Built> {
        Ok(match &stage.kind {
            Kind::Builtin(builtin) => self.builtin(builtin, &stage.children)?,
            Kind::Chain => {
                let (chain, Built { value, ty }) = (self.op("Chain"), self.list(&stage.children)?);
                Built { value: quote!(#chain::new(#value)), ty: quote!(#chain<#ty>) }
            }
            Kind::Omitted => {
                let ty = self.op("Omitted");
                Built { value: quote!(#ty::new()), ty }
            }
            Kind::Own(Own::User(user))
                if self.named.is_some_and(|(name, _)| user.path.is_ident(name))
                    || (self.is_named() && user.is_late()) =>
            {
                refuse!(stage.span, "a named pipeline cannot be a stage of itself")
            }
            Kind::Own(Own::User(user)) => self.user(user, stage),
            Kind::Own(Own::Value { ty: None, .. }) if self.is_named() => {
                refuse!(
                    stage.span,
                    "a named pipeline needs the type of each stage: write `{{ .. }} as Type`"
                )
            }
            Kind::Own(Own::Value { block, ty: Some(ty) }) if self.is_named() => {
                self.operator(ty, block, stage)
            }
            Kind::Own(Own::Value { block, ty }) => self.late(ty.as_ref(), block, stage),
        })
    }

    /// What a user's operator in this place is run on.
    fn subject(&self, stage: &Stage) -> TokenStream {
        let private = self.private();
        let space = quote!(#private::space);
        let paths =
            stage.fields.iter().map(|name| path(&space, name.split('.'), quote!(#space::Here)));
        match (self.genome, paths.reduce(|a, b| quote!((#a, #b)))) {
            (Some(Genome { ty, late }), Some(path)) => {
                let reached =
                    if *late { quote!(true) } else { self.probe(&quote!((#ty, #path)), "REACHES") };
                quote!(#private::Fields<#path, #reached>)
            }
            _ => quote!(()),
        }
    }

    fn genome(&self) -> Option<&Type> {
        self.genome.map(|genome| &genome.ty)
    }

    /// The stage for a value of the user's type, whether that is an operator or not.
    pub fn operator(&self, ty: &impl ToTokens, value: &TokenStream, stage: &Stage) -> Built {
        let (private, subject) = (self.private(), self.subject(stage));
        let is_operator = self.probe(ty, "IS_OPERATOR");
        // As an item of its own, so that rustc reports an unknown type alike everywhere, and once.
        let value = quote!({
            const __MIES_IS_OPERATOR: bool = #is_operator;
            <#ty as #private::ToStage<__MIES_IS_OPERATOR, #subject>>::to_stage(#value)
        });
        Built { value, ty: quote!(<#ty as #private::ToStage<#is_operator, #subject>>::Stage) }
    }

    /// A block that gives this constant of `Probe`.
    pub fn probe(&self, ty: &impl ToTokens, constant: &str) -> TokenStream {
        let (private, constant) = (self.private(), format_ident!("{constant}"));
        quote!({
            #[allow(unused_imports)]
            use #private::space::Fallback as _;
            <#private::space::Probe<#ty>>::#constant
        })
    }

    /// The stage for a value whose type no constant can name.
    fn late(&self, ty: Option<&impl ToTokens>, value: &TokenStream, stage: &Stage) -> Built {
        let (private, subject) = (self.private(), self.subject(stage));
        let ty = ty.map_or(quote!(_), |ty| quote!(#ty));
        Built {
            value: call_on(
                quote!(#private::into_stage::<#ty, #subject>),
                quote!(#value),
                value.span(),
            ),
            ty: quote!(_),
        }
    }

    pub fn user(&self, user: &User, stage: &Stage) -> Built {
        let User { path, value, keep_complement } = user;
        let private = self.private();
        let value =
            value.clone().unwrap_or_else(|| quote!(#private::Bare::<#path, _>::make(#path)));
        let Built { value, ty } = if user.is_late() {
            self.late(Some(path), &value, stage)
        } else {
            self.operator(path, &value, stage)
        };
        let (own, subject) = (self.op("Own"), self.subject(stage));
        match keep_complement {
            Some(keep) => Built {
                value: {
                    let method = Ident::new("keep_complement", keep.span());
                    quote!(#value.#method::<{ #keep }>())
                },
                ty: quote!(#own<#path, { #keep }, #subject>),
            },
            None => Built { value, ty },
        }
    }

    /// A balanced tree, so that the type's depth grows with the logarithm of the length.
    fn list(&mut self, stages: &[Stage]) -> Result<Built> {
        let [stage] = stages else {
            let (left, right) = stages.split_at(stages.len() / 2);
            let (Built { value: a, ty: a_ty }, Built { value: b, ty: b_ty }) =
                (self.list(left)?, self.list(right)?);
            let both = self.op("Both");
            return Ok(Built { value: quote!(#both(#a, #b)), ty: quote!(#both<#a_ty, #b_ty>) });
        };
        let Built { value, ty } = self.stage(stage)?;
        if stage.keys.is_empty() {
            let item = self.op("Item");
            return Ok(Built { value: quote!(#item::new(#value)), ty: quote!(#item<#ty>) });
        }
        let owner = self.named.map_or_else(|| "Mies".into(), |(name, _)| name.unraw().to_string());
        let (arm, marker) = (self.op("Arm"), format_ident!("__{owner}Keys{}", self.keys.len()));
        let keys = stage.keys.iter().map(|(key, _)| key_of(key, &self.private()));
        self.keys.push((marker.clone(), quote!(&[#(#keys),*])));
        Ok(Built { value: quote!(#arm::<#marker, _>::new(#value)), ty: quote!(#arm<#marker, #ty>) })
    }

    fn builtin(&mut self, builtin: &Builtin, children: &[Stage]) -> Result<Built> {
        let row = builtin.row;
        let mut known: Vec<(&str, Built)> = match row.children {
            Children::Slots(slots) => {
                let named = slots.iter().zip(children);
                named
                    .map(|(slot, child)| Ok((slot.names[0], self.stage(child)?)))
                    .collect::<Result<_>>()?
            }
            Children::List | Children::Arms => vec![("list", self.list(children)?)],
        };
        let mut arguments: Vec<_> = known.iter().map(|(_, child)| child.value.clone()).collect();
        let mut calls = Vec::new();
        for parameter in row.parameters {
            for given in builtin.parameters.iter().filter(|given| given.row.name == parameter.name)
            {
                let built = self.parameter(given, row.generics.contains(&parameter.name))?;
                let (method, value) = (format_ident!("{}", parameter.name), &built.value);
                match (parameter.kind, given.number) {
                    (schema::Kind::Size(_) | schema::Kind::Switch(_), _) => {
                        calls.push(quote!(.#method::<#value>()))
                    }
                    (_, Some(number)) => calls.push(quote!(.#method(#number, #value))),
                    _ if parameter.is_positional() => arguments.push(value.clone()),
                    _ => calls.push(quote!(.#method(#value))),
                }
                known.push((parameter.name, built));
            }
        }
        let op = self.op(row.ty);
        let ty = self.type_with(builtin, |name| {
            known.iter().find(|(known, _)| *known == name).map(|(_, built)| built.ty.clone())
        });
        Ok(Built { value: quote!(#op::new(#(#arguments),*) #(#calls)*), ty })
    }

    /// The operator's type, with the generic arguments that `known` gives and defaults for the rest.
    fn type_with(
        &self,
        builtin: &Builtin,
        known: impl Fn(&str) -> Option<TokenStream>,
    ) -> TokenStream {
        let (row, private) = (builtin.row, self.private());
        let default = |name: &str| match row.parameter(name) {
            Some(Parameter { kind: schema::Kind::Size(_) | schema::Kind::Switch(_), .. }) => {
                constant(builtin, name)
            }
            _ => quote!(#private::Fixed),
        };
        // The struct has defaults of its own for those at the end, but none that follows another.
        let is_size = |name| {
            matches!(row.parameter(name), Some(Parameter { kind: schema::Kind::Size(_), .. }))
        };
        let n_written = (1..)
            .zip(row.generics.iter().copied())
            .filter(|(_, name)| is_size(name) || known(name).is_some())
            .last()
            .map_or(0, |(n, _)| n);
        let generics = row
            .generics
            .iter()
            .copied()
            .take(n_written)
            .map(|name| known(name).unwrap_or_else(|| default(name)));
        let op = self.op(row.ty);
        quote!(#op<#(#generics),*>)
    }

    /// The node of an operator without children. Only its constants and a proxy's operation can
    /// change it.
    pub fn node_of(&self, builtin: &Builtin) -> TokenStream {
        let ty = self.type_with(builtin, |name| match builtin.given(name)? {
            given if given.row.is_constant() => Some(checkable(builtin, name)),
            given if matches!(given.row.kind, schema::Kind::Value(_)) => {
                Some(self.parameter(given, true).ok()?.ty)
            }
            _ => None,
        });
        let private = self.private();
        quote!(<#ty as #private::Stage>::NODE)
    }

    /// `has_type` says whether the operator's type depends on it.
    fn parameter(&self, given: &Given, has_type: bool) -> Result<Built> {
        let private = self.private();
        self.refuse_local_variable(given)?;
        let mut built = match (Value::of(given), given.row.kind) {
            (value, _) if given.row.is_constant() => {
                let constant = value.braced();
                Built { value: constant.clone(), ty: constant }
            }
            (Value::Closure(closure), schema::Kind::Function { .. } | schema::Kind::Value(_)) => {
                Built { value: closure.to_token_stream(), ty: quote!(_) }
            }
            (Value::Closure(_), _) if self.genome.is_none() => refuse!(
                given.value.span(),
                "a closure for `{}` needs the type of the individual: declare the pipeline `for` it, as in `pipeline!(for Point: ..)`",
                given.name
            ),
            (Value::Closure(closure), _) => self.formula(closure),
            (value, _) => Built { value: value.to_token_stream(), ty: quote!(#private::Fixed) },
        };
        if has_type
            && self.is_named()
            && matches!(given.row.kind, schema::Kind::Function { .. } | schema::Kind::Value(_))
        {
            built = self.typed_value(given, built.value)?;
        }
        Ok(built)
    }

    /// rustc's words for that are about a constant, which the user did not write.
    fn refuse_local_variable(&self, given: &Given) -> Result<()> {
        if let (Some((owner, arguments)), Value::Expr(expr)) = (self.named, Value::of(given))
            && !matches!(given.row.kind, schema::Kind::Function { .. } | schema::Kind::Value(_))
            && let Expr::Path(path) = bare(expr)
            && let Some(variable) = path.path.get_ident().filter(|name| is_lower_case(name))
            && arguments.iter().all(|(name, _)| name != variable)
        {
            refuse!(
                given.value.span(),
                "`{variable}` is no argument of `{owner}`, and a named pipeline sees no other variables; declare it as in `struct {owner}({variable}: Type)`"
            );
        }
        Ok(())
    }

    /// A numeric parameter's closure. In the `struct` form it becomes a function pointer over the
    /// arguments that it mentions.
    fn formula(&self, closure: &ExprClosure) -> Built {
        let (private, genome) = (self.private(), self.genome());
        let Some((_, arguments)) = self.named else {
            let call =
                call_on(quote!(__mies_computed::<#genome, _, _>), quote!(#closure), closure.span());
            // A path from `$crate` would move the call's errors to the whole macro.
            let value = quote!({ use #private::computed as __mies_computed; #call });
            return Built { value, ty: quote!(_) };
        };
        let used = arguments
            .iter()
            .filter(|(name, _)| mentions(closure.body.to_token_stream(), &name.to_string()));
        let (names, types): (Vec<_>, Vec<_>) = used.map(|(name, ty)| (name, ty)).unzip();
        // Copying those for every individual would allocate.
        let is_lent = |ty: &Type| {
            ["Vec", "String", "Box"].iter().any(|name| mentions(ty.to_token_stream(), name))
        };
        let copied = names.iter().zip(&types).filter(|(_, ty)| !is_lent(ty)).map(|(name, _)| name);
        let individual = Ident::new("individual", Span::mixed_site());
        let (call, output) = match &closure.output {
            ReturnType::Type(_, output) => (quote!(call), output.to_token_stream()),
            ReturnType::Default => (quote!(call_for_real), quote!(f64)),
        };
        let call = call_on(quote!(#private::#call), quote!(#individual, #closure), closure.span());
        let generics = quote!(#genome, (#(#types,)*), #output);
        let value = quote! {
            #private::computed_with::<#generics>((#(::core::clone::Clone::clone(&#names),)*), |#individual, (#(#names,)*)| {
                #(let #copied = ::core::clone::Clone::clone(#copied);)*
                #call
            })
        };
        Built { value, ty: quote!(#private::With<#generics>) }
    }

    /// A model, function or operator, whose type the `struct` form must name.
    fn typed_value(&self, given: &Given, value: TokenStream) -> Result<Built> {
        let name = &given.name;
        if let schema::Kind::Function { pointer, holder } = given.row.kind {
            let private = self.private();
            let (pointer, genome) = (format_ident!("{pointer}"), self.genome());
            let pointer = match (holder.is_some(), genome) {
                (false, _) => quote!(#private::#pointer),
                (true, Some(genome)) => quote!(#private::#pointer<#genome>),
                (true, None) => refuse!(
                    given.value.span(),
                    "`{name}` in a named pipeline needs the type of the individual: declare it `for` that type"
                ),
            };
            let value = quote!(::core::convert::identity::<#pointer>(#value));
            let holder = holder.map(|holder| self.op(holder));
            return Ok(Built {
                value,
                ty: holder.map_or(pointer.clone(), |holder| quote!(#holder<#pointer>)),
            });
        }
        match syn::parse2(value.clone()).ok().and_then(|expr| self.type_of(&expr)) {
            Some(ty) => Ok(Built { value, ty }),
            None => refuse!(
                given.value.span(),
                "a named pipeline needs the type of `{name}`: make it an argument, or write `.. as Type`"
            ),
        }
    }

    /// The type of an argument, a cast, or `Type::new(..)` with any methods after it.
    fn type_of(&self, expr: &Expr) -> Option<TokenStream> {
        match bare(expr) {
            Expr::Cast(cast) => Some(cast.ty.to_token_stream()),
            Expr::MethodCall(call) => self.type_of(&call.receiver),
            Expr::Struct(literal) => Some(literal.path.to_token_stream()),
            Expr::Call(call) => self.type_of(&call.func),
            Expr::Path(expr) => {
                if let Some((_, ty)) =
                    self.named?.1.iter().find(|(name, _)| expr.path.is_ident(name))
                {
                    return Some(ty.to_token_stream());
                }
                let mut path = expr.path.clone();
                let n = path.segments.iter().rposition(|segment| !is_lower_case(&segment.ident))?;
                path.segments = path.segments.into_iter().take(n + 1).collect();
                Some(path.into_token_stream())
            }
            _ => None,
        }
    }
}

/// A call whose errors are placed on the user's tokens.
fn call_on(function: TokenStream, arguments: TokenStream, place: Span) -> TokenStream {
    let placed = quote!(#function(#arguments)).into_iter().map(|mut token| {
        token.set_span(token.span().located_at(place));
        token
    });
    placed.collect()
}

/// A constant parameter's value, given or not.
fn constant(builtin: &Builtin, name: &str) -> TokenStream {
    let kind = builtin.row.parameter(name).map(|each| each.kind);
    match (builtin.given(name), kind) {
        (Some(given), _) => Value::of(given).braced(),
        (None, Some(schema::Kind::Size(default))) => match default.parse::<usize>() {
            Ok(number) => number.into_token_stream(),
            Err(_) => constant(builtin, default),
        },
        (None, kind) => (kind == Some(schema::Kind::Switch(true))).into_token_stream(),
    }
}

/// A constant parameter as far as a constant item can name it: any value stands for a generic.
pub fn checkable(builtin: &Builtin, name: &str) -> TokenStream {
    let is_generic = builtin.parameters.iter().any(Value::is_generic);
    match builtin.row.parameter(name).map(|row| row.kind) {
        Some(schema::Kind::Size(_)) if is_generic => quote!(2),
        _ if is_generic => quote!(true),
        _ => constant(builtin, name),
    }
}
