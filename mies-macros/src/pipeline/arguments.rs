//! Parses what stands in a built-in operator's round brackets. Only its row of the table tells a
//! child from a parameter.

use proc_macro2::TokenStream;
use syn::{
    Error, Ident, Lit, Result, Token,
    ext::IdentExt,
    parse::{ParseStream, Parser},
    token::Bracket,
};

use super::{
    ast::Argument,
    parse::{chain, separated, starts_assignment},
};

/// `is_child` says which names take a stage, and `hint` how to write a parameter.
pub fn parse(
    tokens: TokenStream,
    is_child: impl Fn(&Ident) -> bool,
    hint: &str,
) -> Result<Vec<Argument>> {
    let mut follows_parameter = false;
    let argument = |input: ParseStream| {
        if input.peek(Ident::peek_any) {
            if input.peek2(Token![:]) && !input.peek2(Token![::]) {
                return Err(input.error("a parameter is given with `=`, not `:`"));
            } else if input.peek2(Token![==]) {
                return Err(input.error("a parameter is given with `=`, not `==`"));
            }
        }
        if starts_assignment(input) {
            let argument = assignment(input, &is_child)?;
            follows_parameter = matches!(argument, Argument::Parameter(..));
            Ok(argument)
        } else if follows_parameter && input.peek(Lit) {
            Err(input.error(format!(
                "{hint}; a real has a decimal point, and a list square brackets: `[0.1, 0.2]`"
            )))
        } else if starts_value(input) {
            Err(input.error(hint))
        } else {
            Ok(Argument::Child(None, chain(input)?))
        }
    };
    (|input: ParseStream| separated(input, argument)).parse2(tokens)
}

fn starts_value(input: ParseStream) -> bool {
    input.peek(Lit) || input.peek(Token![-]) || input.peek(Bracket) || input.peek(Token![|])
}

fn assignment(input: ParseStream, is_child: impl Fn(&Ident) -> bool) -> Result<Argument> {
    let name = input.call(Ident::parse_any)?;
    input.parse::<Token![=]>()?;
    if input.is_empty() || input.peek(Token![,]) {
        return Err(Error::new(name.span(), format!("`{name}` needs a value after `=`")));
    }
    if is_child(&name) {
        return Ok(Argument::Child(Some(name), chain(input)?));
    }
    let (span, is_closure) = (input.span(), input.peek(Token![|]) || input.peek(Token![move]));
    match input.parse() {
        Ok(value) => Ok(Argument::Parameter(name, value)),
        // A closure can be long, so the place matters more than the words.
        Err(error) if is_closure => Err(error),
        Err(_) => Err(Error::new(
            span,
            format!("the value of `{name}` is no Rust expression; a real is written as in `0.5`"),
        )),
    }
}
