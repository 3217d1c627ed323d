//! Text as the tokens that Rust would make of it.

use alloc::vec::Vec;

use super::{Span, Text};
use crate::source::Result;
use crate::{Bracket, MAX_BRACKETS, TOO_DEEP};

const MAX_BYTES: usize = 1 << 20;
/// Of a word, number or string.
const MAX_TOKEN_BYTES: usize = 512;

/// A token. Those between a pair of brackets follow the one for that pair.
pub struct Lexeme {
    pub shape: Shape,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Shape {
    Word,
    Sign(char),
    Literal,
    /// With the number of lexemes inside.
    Group(Bracket, usize),
}

impl Lexeme {
    #[inline]
    pub fn text<'t>(&self, text: &'t str) -> &'t str {
        &text[self.span.0..self.span.1]
    }
}

const BRACKETS: [(char, char, Bracket); 3] =
    [('(', ')', Bracket::Round), ('[', ']', Bracket::Square), ('{', '}', Bracket::Curly)];

#[inline]
pub fn lexemes(text: &str) -> Result<Vec<Lexeme>, Text> {
    if text.len() > MAX_BYTES {
        refuse!((0, 0), "the text has {} bytes, which is more than the limit of 1 MiB", text.len());
    }
    // Each open bracket's lexeme, and the character that closes it.
    let (mut all, mut open) = (Vec::<Lexeme>::new(), Vec::new());
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let start = text.len() - rest.len();
        let Some((shape, len)) = measure(first, rest) else {
            let what = if first == '"' { "string" } else { "comment" };
            refuse!((start, start + 1), "this {what} has no end");
        };
        let span = (start, start + len);
        rest = &rest[len..];
        if let Some(&(_, close, bracket)) = BRACKETS.iter().find(|pair| pair.0 == first) {
            if open.len() == MAX_BRACKETS {
                refuse!(span, "{TOO_DEEP}");
            }
            open.push((all.len(), close, bracket));
            all.push(Lexeme { shape: Shape::Group(bracket, 0), span });
        } else if BRACKETS.iter().any(|pair| pair.1 == first) {
            match open.pop() {
                Some((at, close, bracket)) if close == first => {
                    (all[at].shape, all[at].span.1) =
                        (Shape::Group(bracket, all.len() - at - 1), span.1);
                }
                Some((_, close, _)) => refuse!(span, "expected `{close}` before this `{first}`"),
                None => refuse!(span, "this `{first}` closes no bracket"),
            }
        } else if matches!(first, '\'' | '“' | '”' | '‘' | '’') {
            refuse!(span, "a choice goes in plain double quotes, as in `sample_unique = \"no\"`");
        } else if first == '#' {
            refuse!(span, "a comment in a pipeline starts with `//`");
        } else if text[span.0..].starts_with("pipeline!") {
            refuse!(span, "a text holds only what stands between the brackets of `pipeline!(..)`");
        } else if shape.is_some() && len > MAX_TOKEN_BYTES {
            refuse!(span, "this is longer than {MAX_TOKEN_BYTES} bytes, which is the limit");
        } else {
            all.extend(shape.map(|shape| Lexeme { shape, span }));
        }
    }
    match open.pop() {
        Some((at, close, _)) => refuse!(all[at].span, "this bracket has no `{close}`"),
        None => Ok(all),
    }
}

/// What the text starts with, which is `None` for space or a comment, and its length.
#[inline]
fn measure(first: char, text: &str) -> Option<(Option<Shape>, usize)> {
    let word_end = |from: usize| {
        text[from..]
            .find(|c: char| !c.is_alphanumeric() && c != '_')
            .map_or(text.len(), |len| from + len)
    };
    Some(match first {
        _ if first.is_whitespace() || first == '\u{feff}' => (None, first.len_utf8()),
        _ if text.starts_with("//") => (None, text.find('\n').unwrap_or(text.len())),
        _ if text.starts_with("/*") => (None, text[2..].find("*/")? + 4),
        '"' => (Some(Shape::Literal), text[1..].find('"')? + 2),
        '0'..='9' => {
            let mut end = word_end(0);
            // Not the point of `1..2`, or of `.0.rate`.
            let starts_name = |c: char| c == '.' || c == '_' || c.is_alphabetic();
            if text[end..].strip_prefix('.').is_some_and(|rest| !rest.starts_with(starts_name)) {
                end = word_end(end + 1);
            }
            if text[..end].ends_with(['e', 'E']) && text[end..].starts_with(['+', '-']) {
                end = word_end(end + 1);
            }
            (Some(Shape::Literal), end)
        }
        _ if first.is_alphanumeric() || first == '_' => {
            (Some(Shape::Word), word_end(if text.starts_with("r#") { 2 } else { 0 }))
        }
        _ => (Some(Shape::Sign(first)), first.len_utf8()),
    })
}
