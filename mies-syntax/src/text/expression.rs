//! A parameter's value in text. Only literals can be used, but the others get the compiler's words.

use alloc::{boxed::Box, format, string::String, vec::Vec};

use super::{Place, Span, Text};
use crate::source::Result;
use crate::{Bracket, Cursor, Expression, Form, Token};

/// Takes all up to the next comma or semicolon, or up to a value that follows another.
#[inline]
pub(super) fn read(input: &mut Place) -> Result<Expression<Text>, Text> {
    let start = *input;
    let (mut tokens, mut follows_value) = (Vec::new(), false);
    while let Some((token, rest)) = input.next() {
        let is_value = matches!(token, Token::Word(_) | Token::Literal(_));
        let is_keyword = matches!(&token, Token::Word(word) if word == "as" || word == "move");
        if matches!(token, Token::Sign(',' | ';', _)) || follows_value && is_value && !is_keyword {
            break;
        }
        follows_value = !is_keyword && !matches!(token, Token::Sign(..));
        tokens.push((token, input.span()));
        *input = rest;
    }
    match (tokens.first(), tokens.last()) {
        (_, Some((Token::Sign('%' | '+' | '-' | '*' | '/', _), _))) => {
            Err(start.mistake("expected a value"))
        }
        (Some(first), Some(last)) if start.sees("..") || !start.sees(".") => {
            Ok(Expression { spans: [first.1, last.1], form: form(start.text, &tokens)?, code: () })
        }
        _ => Err(start.mistake("expected a value")),
    }
}

#[inline]
fn form(text: &str, tokens: &[(Token<Place>, Span)]) -> Result<Form<Text>, Text> {
    use Token::{Group, Literal, Sign, Word};
    let written = &text[tokens[0].1.0..tokens[tokens.len() - 1].1.1];
    let pair = |wanted: char| {
        let is_it =
            |(token, _): &(Token<Place>, Span)| matches!(token, Sign(sign, _) if *sign == wanted);
        tokens.windows(2).find(|pair| pair.iter().all(is_it)).map(|pair| (pair[0].1.0, pair[1].1.1))
    };
    let is_whole = |(token, _): &(Token<Place>, Span)| match token {
        Literal(digits) => digits.bytes().all(|byte| byte.is_ascii_digit()),
        other => matches!(other, Sign('+' | '-' | '*' | '/' | '%', _)),
    };
    Ok(match &Vec::from_iter(tokens.iter().map(|(token, _)| token))[..] {
        [Word(word)] if word == "true" || word == "false" => Form::Flag(word == "true"),
        [Word(word)] => Form::Name(word.clone()),
        [Literal(quoted)] if quoted.starts_with('"') => Form::Text(quoted.trim_matches('"').into()),
        [Literal(literal)] => number("", literal),
        [Sign('-', _), Literal(literal)] => number("-", literal),
        [Group(Bracket::Square, inside)] | [Sign('&', _), Group(Bracket::Square, inside)] => {
            list(*inside)?
        }
        [Word(word), Sign('!', _), Group(Bracket::Square, inside)] if word == "vec" => {
            list(*inside)?
        }
        [Group(Bracket::Round, inside)] => {
            let mut inside = *inside;
            let form = read(&mut inside)?.form;
            if inside.is_empty() { form } else { Form::Other }
        }
        [Sign('|', _), ..] | [Word(_), Sign('|', _), ..]
            if written.starts_with('|') || written.starts_with("move") =>
        {
            Form::Closure
        }
        // As a pipeline prints them.
        _ if written == "f64::INFINITY" => real(written, "inf"),
        _ if written == "f64::NEG_INFINITY" => real(written, "-inf"),
        _ if pair('.').is_some() => Form::Range,
        _ if tokens.iter().all(is_whole) => Form::WholeArithmetic,
        _ => pair('>').map_or(Form::Other, Form::Shift),
    })
}

#[inline]
fn real(written: &str, digits: &str) -> Form<Text> {
    Form::Number {
        written: written.into(),
        digits: digits.into(),
        suffix: String::new(),
        is_whole: false,
    }
}

#[inline]
fn number(sign: &str, literal: &str) -> Form<Text> {
    let (digits, suffix) = literal.split_at(literal.find(['f', 'i', 'u']).unwrap_or(literal.len()));
    let (written, digits) =
        (format!("{sign}{literal}"), format!("{sign}{}", digits.replace('_', "")));
    if digits.parse::<f64>().is_err() {
        return Form::Literal(written);
    }
    let is_whole = !digits.contains(['.', 'e', 'E']) && !suffix.starts_with('f');
    Form::Number { written, digits, suffix: suffix.into(), is_whole }
}

#[inline]
fn list(mut inside: Place) -> Result<Form<Text>, Text> {
    let mut entries = Vec::new();
    while !inside.is_empty() {
        entries.push(read(&mut inside)?);
        if entries.len() == 1 && inside.take(";") {
            let parts = [entries.remove(0), read(&mut inside)?];
            return Ok(if inside.is_empty() { Form::Repeat(Box::new(parts)) } else { Form::Other });
        } else if !inside.is_empty() && !inside.take(",") {
            return Err(inside.mistake("expected `,`"));
        }
    }
    Ok(Form::List(entries))
}
