//! The compiler's tokens, as the grammar in `mies-syntax` reads them.

use mies_syntax::{Bracket, Cursor, Expression, Mistake, Token};
use proc_macro2::{Delimiter, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::buffer::{self, TokenBuffer};
use syn::parse::{ParseStream, Parser};

use super::ast::{Own, Rust, Stage};
use super::{parse, value};

/// Reads all that is left.
pub fn whole_chain(input: ParseStream) -> syn::Result<Stage> {
    let tokens = TokenBuffer::new2(input.parse()?);
    mies_syntax::whole_chain(Place(tokens.begin())).map_err(|Mistake { spans, message }| {
        let [first, last] = spans.map(|span| Ident::new("_", span));
        syn::Error::new_spanned(quote!(#first #last), message)
    })
}

/// Those of the first token and the last.
pub fn ends(tokens: &impl ToTokens) -> [Span; 2] {
    let mut spans = tokens.to_token_stream().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    [first, spans.last().unwrap_or(first)]
}

/// It sees through the unseen brackets that another macro puts around what it passes on.
#[derive(Clone, Copy)]
struct Place<'a>(buffer::Cursor<'a>);

impl Place<'_> {
    fn n_left(self) -> usize {
        std::iter::successors(self.next(), |(_, rest)| rest.next()).count()
    }

    /// Lets syn take what is Rust.
    fn read<T>(&mut self, read: fn(ParseStream) -> syn::Result<T>) -> Result<T, Mistake<Rust>> {
        let with_rest = |input: ParseStream| Ok((read(input)?, input.parse::<TokenStream>()?));
        let (value, rest) = with_rest.parse2(self.0.token_stream()).map_err(|error| Mistake {
            spans: ends(&error.to_compile_error()),
            message: error.to_string(),
        })?;
        for _ in Place(TokenBuffer::new2(rest).begin()).n_left()..self.n_left() {
            *self = self.next().map_or(*self, |(_, rest)| rest);
        }
        Ok(value)
    }
}

impl Cursor for Place<'_> {
    type Host = Rust;

    fn next(self) -> Option<(Token<Self>, Self)> {
        let brackets = [
            (Delimiter::Parenthesis, Bracket::Round),
            (Delimiter::Bracket, Bracket::Square),
            (Delimiter::Brace, Bracket::Curly),
        ];
        let group = |(delimiter, bracket)| {
            self.0
                .group(delimiter)
                .map(|(inside, _, rest)| (Token::Group(bracket, Self(inside)), rest))
        };
        let (token, rest) = if let Some((word, rest)) = self.0.ident() {
            (Token::Word(word.to_string()), rest)
        } else if let Some((literal, rest)) = self.0.literal() {
            (Token::Literal(literal.to_string()), rest)
        } else if let Some((sign, rest)) = self.0.punct() {
            (Token::Sign(sign.as_char(), sign.spacing() == Spacing::Joint), rest)
        } else if let Some((lifetime, rest)) = self.0.lifetime() {
            (Token::Literal(lifetime.to_string()), rest)
        } else {
            brackets.into_iter().find_map(group)?
        };
        Some((token, Self(rest)))
    }

    fn span(self) -> Span {
        match self.0.token_tree() {
            Some((TokenTree::Group(group), _)) if group.delimiter() != Delimiter::None => {
                group.span_open()
            }
            _ => self.0.span(),
        }
    }

    fn expression(&mut self) -> Result<Expression<Rust>, Mistake<Rust>> {
        self.read(|input| input.parse()).map(|expr| value::expression(&expr))
    }

    fn own(&mut self) -> Result<Option<Own>, Mistake<Rust>> {
        let is_builtin =
            |(word, rest): (String, Self)| mies_syntax::is_lower_case(&word) && !rest.sees("::");
        if self.word().is_some_and(is_builtin) { Ok(None) } else { self.read(parse::own) }
    }
}
