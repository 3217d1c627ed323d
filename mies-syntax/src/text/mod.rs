//! Plain text as the grammar's input.

mod expression;
mod lexer;

use alloc::{format, string::String, vec::Vec};

use core::fmt;

use lexer::{Lexeme, Shape};

use crate::source::Result;
use crate::tree::Stage;
use crate::{Bracket, Cursor, Expression, Host, Mistake, OPERATORS, Token, grammar, is_lower_case};

pub struct Text;

/// The bytes from one to another.
pub type Span = (usize, usize);

/// An operator from the dictionary, and its parameters.
pub struct Named {
    pub name: &'static str,
    pub parameters: Vec<(String, Expression<Text>)>,
}

impl Host for Text {
    type Span = Span;
    type Code = ();
    type Own = Named;

    const IS_RUST: bool = false;
}

/// `own` holds the names of the operators that are not built in.
// Inlined, like all that only text needs, so that only a program that calls it compiles it.
#[inline]
pub fn parse(text: &str, own: &[&'static str]) -> Result<Stage<Text>, Text> {
    let all = lexer::lexemes(text)?;
    let lexemes = match &all[..] {
        [open, inside @ .., close] if [open, close].map(|it| it.text(text)) == ["<", ">"] => inside,
        [open, ..] if open.text(text) == "<" => {
            refuse!(open.span, "this `<` has no `>` at the end of the pipeline")
        }
        all => all,
    };
    let mut input =
        Place { text, own, lexemes, end: (text.trim_end().len(), text.trim_end().len()) };
    // The type is that of the call, as it is for a macro that is primed on another.
    if input.word().is_some_and(|(word, _)| word == "for") {
        while !input.take(":") {
            let rest = input.after("::").or(input.next().map(|(_, rest)| rest));
            input = rest.ok_or_else(|| input.mistake("expected `:` after the type"))?;
            while input.take("::") {}
        }
    }
    grammar::whole_chain(input)
}

#[derive(Clone, Copy)]
struct Place<'a> {
    text: &'a str,
    own: &'a [&'static str],
    /// Those up to the closing bracket, which is at `end`.
    lexemes: &'a [Lexeme],
    end: Span,
}

impl Cursor for Place<'_> {
    type Host = Text;

    #[inline]
    fn next(self) -> Option<(Token<Self>, Self)> {
        let (first, mut rest) = self.lexemes.split_first()?;
        let written = first.text(self.text);
        let token = match first.shape {
            Shape::Word => Token::Word(written.into()),
            Shape::Literal => Token::Literal(written.into()),
            Shape::Sign(sign) => {
                let is_joint = |next: &Lexeme| {
                    matches!(next.shape, Shape::Sign(_)) && next.span.0 == first.span.1
                };
                Token::Sign(sign, rest.first().is_some_and(is_joint))
            }
            Shape::Group(bracket, len) => {
                let (lexemes, end) = (rest.split_off(..len)?, (first.span.1 - 1, first.span.1));
                Token::Group(bracket, Self { lexemes, end, ..self })
            }
        };
        Some((token, Self { lexemes: rest, ..self }))
    }

    #[inline]
    fn span(self) -> Span {
        self.lexemes.first().map_or(self.end, |first| first.span)
    }

    #[inline]
    fn expression(&mut self) -> Result<Expression<Text>, Text> {
        expression::read(self)
    }

    #[inline]
    fn own(&mut self) -> Result<Option<Named>, Text> {
        const CODE: &str = "this is Rust code, which only the compiler can read; give the operator a name in a `Dictionary`";
        let (word, mut rest) = match self.next() {
            Some((Token::Word(word), rest)) if !rest.sees("::") => (word, rest),
            Some((Token::Word(_) | Token::Group(Bracket::Curly, _), _)) => {
                return Err(self.mistake(CODE));
            }
            _ => return Ok(None),
        };
        let Some(&name) = self.own.iter().find(|&&name| name == word) else {
            let lower = word.to_lowercase();
            return match OPERATORS.iter().find(|row| row.name.replace('_', "") == lower) {
                Some(row) if !is_lower_case(&word) => {
                    Err(self
                        .mistake(&format!("built-in operators are in lower case: `{}`", row.name)))
                }
                _ => Ok(None),
            };
        };
        let parameters = rest
            .take_group(Bracket::Round)
            .map(|inside| inside.separated(|it| parameter(name, it)));
        *self = rest;
        Ok(Some(Named { name, parameters: parameters.transpose()?.unwrap_or_default() }))
    }

    #[inline]
    fn own_names(self) -> Vec<&'static str> {
        self.own.to_vec()
    }
}

#[inline]
fn parameter(operator: &str, input: &mut Place) -> Result<(String, Expression<Text>), Text> {
    let Some((name, rest)) = input.word().filter(|_| input.sees_assignment()) else {
        refuse!(input.span(), "`{operator}` takes no children, and its parameters go by name");
    };
    *input = rest.after("=").unwrap_or(rest);
    let value = grammar::value(&name, input)?;
    require_literal(&format!("`{name}` of `{operator}`"), &value)?;
    Ok((name, value))
}

#[inline]
fn require_literal(what: &str, value: &Expression<Text>) -> Result<(), Text> {
    match value.list() {
        Some((entries, Some(_))) => {
            entries.iter().try_for_each(|entry| require_literal(what, entry))
        }
        _ if value.literal().is_some() => Ok(()),
        _ => Err(crate::value::not_in_text(what, value)),
    }
}

/// A message after its line and column, and above that line with the text at fault marked.
#[inline]
pub fn located(text: &str, (start, end): Span, message: &dyn fmt::Display) -> String {
    /// The most characters that are shown on each side of the start.
    const REACH: usize = 60;
    let before = &text[text[..start].rfind('\n').map_or(0, |at| at + 1)..start];
    let (line, column) = (1 + text[..start].matches('\n').count(), 1 + before.chars().count());
    let plain = |c: char| if c.is_control() { ' ' } else { c };
    let left: String = before.chars().skip(column.saturating_sub(REACH)).map(plain).collect();
    let right: String =
        text[start..].lines().take(1).flat_map(str::chars).take(REACH).map(plain).collect();
    let n_marks = text[start..end].chars().take(REACH).count().min(right.chars().count()).max(1);
    let (indent, marks) = (left.chars().count(), "^".repeat(n_marks));
    format!("line {line}, column {column}: {message}\n    {left}{right}\n    {:indent$}{marks}", "")
}

impl Mistake<Text> {
    #[inline]
    pub fn located(&self, text: &str) -> String {
        located(text, (self.spans[0].0, self.spans[1].1), &self.message)
    }
}
