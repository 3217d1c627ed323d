//! The parts of the macro's input that are Rust: the two forms, and the user's own stages.

use mies_syntax::{MAX_BRACKETS, OPERATORS, TOO_DEEP};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{
    Attribute, Error, Expr, Ident, Path, PathArguments, Result, Token, Type, braced,
    ext::IdentExt,
    parenthesized,
    parse::{ParseStream, Parser},
    token::{Brace, Paren},
};

use super::ast::{Body, Genome, Own, Pipeline, Struct, User};
use super::tokens::whole_chain;

pub fn body(tokens: TokenStream) -> Result<Body> {
    refuse_deep_brackets(tokens.clone(), 0)?;
    let parser = |input: ParseStream| {
        if input.peek(Token![#]) || input.peek(Token![pub]) || starts_struct(input) {
            let mut structs = Vec::new();
            while !input.is_empty() {
                structs.push(named(input)?);
            }
            return Ok(Body::Structs(structs));
        }
        if input.peek(Token![<]) {
            return Err(input.error("this `<` has no `>` at the end of the pipeline"));
        }
        if starts_assignment(input) {
            return Err(input.error(
                "a named pipeline starts with `struct`, as in `struct Drift = gauss(sdev = 0.1);`",
            ));
        }
        let genome = genome(input)?;
        if genome.is_some() {
            expect::<Token![:]>(
                input,
                "expected `:` after the type, as in `for Point: gauss(sdev = 0.1)`",
            )?;
        }
        Ok(Body::Expression(Box::new(Pipeline { genome, root: whole_chain(input)? })))
    };
    parser.parse2(without_angle_brackets(tokens))
}

fn refuse_deep_brackets(tokens: TokenStream, depth: usize) -> Result<()> {
    tokens.into_iter().try_for_each(|token| match token {
        TokenTree::Group(group) if depth == MAX_BRACKETS => Err(Error::new(group.span(), TOO_DEEP)),
        TokenTree::Group(group) => refuse_deep_brackets(group.stream(), depth + 1),
        _ => Ok(()),
    })
}

fn without_angle_brackets(tokens: TokenStream) -> TokenStream {
    let tokens: Vec<_> = tokens.into_iter().collect();
    match &tokens[..] {
        [TokenTree::Punct(open), inner @ .., TokenTree::Punct(close)]
            if (open.as_char(), close.as_char()) == ('<', '>') =>
        {
            inner.iter().cloned().collect()
        }
        _ => tokens.into_iter().collect(),
    }
}

fn starts_struct(input: ParseStream) -> bool {
    let ahead = input.fork();
    ahead.parse::<syn::Visibility>().is_ok() && ahead.peek(Token![struct])
}

/// Whether `name =` comes next.
fn starts_assignment(input: ParseStream) -> bool {
    input.peek(Ident::peek_any) && input.peek2(Token![=]) && !input.peek2(Token![=>])
}

fn expect<T: syn::parse::Parse>(input: ParseStream, message: &str) -> Result<T> {
    let span = input.span();
    input.parse().map_err(|_| Error::new(span, message))
}

fn named(input: ParseStream) -> Result<Struct> {
    let attrs = input.call(Attribute::parse_outer)?;
    let vis = input.parse()?;
    input.parse::<Token![struct]>()?;
    let name = input.parse()?;
    if input.peek(Token![<]) {
        return Err(input.error(
            "a named pipeline cannot be generic; use the expression form in a generic function",
        ));
    }
    let mut arguments = Vec::new();
    if input.peek(Paren) {
        let content;
        parenthesized!(content in input);
        let argument = |input: ParseStream| {
            let name = input.parse()?;
            expect::<Token![:]>(input, "an argument needs its type, as in `sdev: f64`")?;
            Ok((name, input.parse()?))
        };
        arguments.extend(content.parse_terminated(argument, Token![,])?);
    }
    let mut rest = TokenStream::new();
    while !input.is_empty() && !input.peek(Token![;]) {
        rest.extend([input.parse::<TokenTree>()?]);
    }
    input.parse::<Option<Token![;]>>()?;
    let pipeline = |input: ParseStream| {
        let genome = genome(input)?;
        expect::<Token![=]>(input, "expected `=`, as in `struct Drift = gauss(sdev = 0.1);`")?;
        Ok(Pipeline { genome, root: whole_chain(input)? })
    };
    Ok(Struct { attrs, vis, name, arguments, pipeline: pipeline.parse2(rest) })
}

fn genome(input: ParseStream) -> Result<Option<Genome>> {
    if input.parse::<Option<Token![for]>>()?.is_none() {
        return Ok(None);
    }
    if input.peek(Brace) {
        let content;
        braced!(content in input);
        return Ok(Some(Genome { ty: content.parse()?, late: true }));
    }
    let ty: Type = input.parse()?;
    Ok(Some(Genome { late: mentions(ty.to_token_stream(), "Self"), ty }))
}

/// Braces in the place of the user's, which lints would take for needless.
pub fn own_braces(inside: TokenStream, place: Span) -> TokenStream {
    let mut group = Group::new(Delimiter::Brace, inside);
    group.set_span(Span::call_site().located_at(place));
    group.into_token_stream()
}

/// Whether the identifier is among the tokens, at any depth.
pub fn mentions(tokens: TokenStream, name: &str) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}

/// The user's own stage, unless what comes next is no stage at all.
pub fn own(input: ParseStream) -> Result<Option<Own>> {
    let span = input.span();
    if input.peek(Brace) {
        let block = own_braces(input.parse::<Group>()?.stream(), span);
        let ty = input.parse::<Option<Token![as]>>()?.map(|_| input.parse()).transpose()?;
        return Ok(Some(Own::Value { block, ty }));
    }
    (input.peek(Ident::peek_any) || input.peek(Token![::]))
        .then(|| user(input).map(Own::User))
        .transpose()
}

/// Without the brackets around it, which another macro may have added unseen.
pub fn bare(expr: &Expr) -> &Expr {
    match expr {
        Expr::Group(group) => bare(&group.expr),
        Expr::Paren(paren) => bare(&paren.expr),
        _ => expr,
    }
}

pub fn is_lower_case(name: &Ident) -> bool {
    mies_syntax::is_lower_case(&name.to_string())
}

fn user(input: ParseStream) -> Result<User> {
    let mut path: Path = input.parse()?;
    for segment in &mut path.segments {
        if let PathArguments::AngleBracketed(generics) = &mut segment.arguments {
            generics.colon2_token.get_or_insert_default();
        }
    }
    let last = path.segments.last().map(|last| last.ident.to_string().to_lowercase());
    let builtin = OPERATORS.iter().find(|row| last.as_deref() == Some(&row.name.replace('_', "")));
    let kept = keep_complement(input).map_err(|error| match builtin {
        Some(row) => Error::new_spanned(
            &path,
            format!("built-in operators are in lower case: `{}`", row.name),
        ),
        None => error,
    })?;
    if kept.is_some() || (!input.peek(Paren) && !input.peek(Brace)) {
        return Ok(User { path, value: None, keep_complement: kept });
    }
    let group: Group = input.parse()?;
    let mut value = quote!(#path #group);
    let n = path.segments.len();
    if group.delimiter() == Delimiter::Parenthesis
        && n > 1
        && is_lower_case(&path.segments[n - 1].ident)
    {
        if is_lower_case(&path.segments[n - 2].ident) {
            return Err(Error::new_spanned(
                path,
                "the type that this function gives is not known here; put the call in `{ .. }`",
            ));
        }
        let function = path.segments[n - 1].clone();
        path.segments = path.segments.into_iter().take(n - 1).collect();
        // As a type, like everywhere else in the expansion, so that an unknown one is reported once.
        value = quote!(<#path>::#function #group);
    }
    Ok(User { path, value: Some(value), keep_complement: keep_complement(input)? })
}

/// Takes `(keep_complement = ..)`, the one parameter that the DSL gives to the user's types.
fn keep_complement(input: ParseStream) -> Result<Option<Box<Expr>>> {
    let Some((inside, ..)) = input.cursor().group(Delimiter::Parenthesis) else { return Ok(None) };
    let Some((name, after)) = inside.ident() else { return Ok(None) };
    let is_assigned = after.punct().is_some_and(|(sign, rest)| {
        sign.as_char() == '=' && rest.punct().is_none_or(|(next, _)| next.as_char() != '=')
    });
    if !is_assigned {
        return Ok(None);
    }
    if name != "keep_complement" {
        let message = format!(
            "only built-in operators, in lower case, take parameters by name; your own type is made as in Rust: `Type {{ {name}: .. }}` or `Type::new(..)`"
        );
        return Err(Error::new(name.span(), message));
    }
    let content;
    parenthesized!(content in input);
    content.parse::<Ident>()?;
    content.parse::<Token![=]>()?;
    let value = content.parse()?;
    content.parse::<Option<Token![,]>>()?;
    Ok(Some(value))
}
