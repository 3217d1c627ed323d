//! From tokens to the tree. What needs types or constants is left to the checker in `mies-core`.

use alloc::{format, string::String, vec, vec::Vec};

use crate::schema::{Children, Operator};
use crate::source::Result;
use crate::tree::{Key, Kind, Stage};
use crate::valid::{self, Arguments, quoted};
use crate::{Bracket, CLASSES, Cursor, Host, Mistake, Token};

/// Far beyond the limit of the checker, which has the exact count, yet quick to refuse.
const MAX_CHILDREN: usize = 256;

/// The checker compares each key with each.
const MAX_KEYS: usize = 1_024;

type Parsed<C> = Result<Stage<<C as Cursor>::Host>, <C as Cursor>::Host>;

/// Reads all that is left.
pub fn whole_chain<C: Cursor>(mut input: C) -> Parsed<C> {
    let chain = chain(&mut input)?;
    input.take(",");
    if sees_struct(input) {
        return Err(input.mistake("expected `;` before the next `struct`"));
    } else if !input.is_empty() {
        return Err(input.mistake("expected `>>` between two stages"));
    }
    Ok(chain)
}

/// Built-in operators are, and types are not.
pub fn is_lower_case(name: &str) -> bool {
    !name.trim_start_matches("r#").trim_start_matches('_').starts_with(char::is_uppercase)
}

fn sees_struct(input: impl Cursor) -> bool {
    input.word().is_some_and(|(word, _)| word == "struct")
}

fn chain<C: Cursor>(input: &mut C) -> Parsed<C> {
    let mut stages = vec![stage(input)?];
    while let Some((second, rest)) = input.after(">").zip(input.after(">>")) {
        if rest.is_empty() || rest.sees(",") {
            let message = "expected a stage after `>>`".into();
            return Err(Mistake { spans: [input.span(), second.span()], message });
        }
        *input = rest;
        stages.push(stage(input)?);
        require_few(&stages)?;
    }
    if !input.is_empty() && !input.sees(",") && !sees_struct(*input) {
        return Err(input.mistake(if input.sees(".") {
            "a stage has no methods: parameters go in its brackets, `.prime(..)` after the macro, and any other Rust expression in `{ .. }`"
        } else if input.sees(";") {
            "only the `struct` form ends in `;`; children and arms have `,` between them"
        } else {
            "expected `>>` between two stages, or `,` between two children or arms"
        }));
    }
    Ok(if stages.len() == 1 {
        stages.remove(0)
    } else {
        Stage::new(stages[0].span, Kind::Chain, stages)
    })
}

fn require_few<H: Host>(children: &[Stage<H>]) -> Result<(), H> {
    let Some(child) = children.get(MAX_CHILDREN) else { return Ok(()) };
    refuse!(child.span, "the pipeline has more than 128 operators, which is the limit")
}

fn stage<C: Cursor>(input: &mut C) -> Parsed<C> {
    let span = input.span();
    if let Some(inside) = input.take_group(Bracket::Round) {
        return whole_chain(inside);
    } else if let Some(own) = input.own()? {
        return Ok(Stage::new(span, Kind::Own(own), Vec::new()));
    }
    match input.next() {
        Some((Token::Word(name), rest)) => {
            *input = rest;
            builtin(&name, span, input)
        }
        Some((Token::Group(Bracket::Square, _), _)) => {
            Err(input.mistake("a list needs its operator, as in `sequential[a, b]`"))
        }
        _ => Err(input.mistake("expected an operator, such as `gauss(sdev = 0.1)`")),
    }
}

/// Reads the rest of `name[list](arguments)` or `name { arms }(arguments)`.
fn builtin<C: Cursor>(name: &str, span: <C::Host as Host>::Span, input: &mut C) -> Parsed<C> {
    let list = input.take_group(Bracket::Square);
    let arms = if list.is_none() { input.take_group(Bracket::Curly) } else { None };
    let inside = input.take_group(Bracket::Round).filter(|inside| !inside.is_empty());
    let row = valid::operator(name, span, inside.is_none(), &input.own_names())?;
    let children = match (row.children, list, arms) {
        (Children::Slots(_), None, None) => Vec::new(),
        (Children::Slots(_), ..) => refuse!(span, "`{name}` takes round brackets: `{name}(..)`"),
        (Children::List, Some(list), _) if !list.is_empty() => list.separated(listed)?,
        (Children::List, ..) => {
            refuse!(span, "`{name}` needs one or more children in square brackets: `{name}[a, b]`")
        }
        (Children::Arms, _, Some(arms)) if !arms.is_empty() => arms.separated(arm)?,
        (Children::Arms, ..) => refuse!(
            span,
            "`{name}` needs one or more arms in curly brackets: `{name} {{ real => a, _ => b }}`"
        ),
    };
    require_few(&children)?;
    let mut arguments = Arguments::new(row, children);
    if let Some(inside) = inside {
        let mut follows_parameter = false;
        inside.separated(|input| argument(row, input, &mut arguments, &mut follows_parameter))?;
    }
    arguments.finish(span)
}

/// Only the operator's row tells a child from a parameter.
fn argument<C: Cursor>(
    row: &Operator,
    input: &mut C,
    all: &mut Arguments<C::Host>,
    follows_parameter: &mut bool,
) -> Result<(), C::Host> {
    let span = input.span();
    match input.word() {
        Some((_, rest)) if rest.sees(":") && !rest.sees("::") => {
            Err(input.mistake("a parameter is given with `=`, not `:`"))
        }
        Some((_, rest)) if rest.sees("==") => {
            Err(input.mistake("a parameter is given with `=`, not `==`"))
        }
        Some((name, rest)) if input.sees_assignment() => {
            *input = rest.after("=").unwrap_or(rest);
            if input.is_empty() || input.sees(",") {
                refuse!(span, "`{name}` needs a value after `=`");
            }
            *follows_parameter = all.slot(&name).is_none();
            if !*follows_parameter {
                return all.add_child(Some((&name, span)), chain(input)?);
            }
            let value = value(&name, input)?;
            all.add_parameter(name, span, value)
        }
        _ if *follows_parameter && sees_literal(*input) => Err(input.mistake(&format!(
            "{}; a real has a decimal point, and a list square brackets: `[0.1, 0.2]`",
            valid::hint(row)
        ))),
        _ if sees_value(*input) => Err(input.mistake(&valid::hint(row))),
        Some((name, rest)) if row.parameter(&name).is_some() && !rest.sees("::") => {
            refuse!(span, "the parameter `{name}` needs a value: `{name} = ..`")
        }
        _ => all.add_child(None, chain(input)?),
    }
}

/// Reads what follows `name =`.
pub(crate) fn value<C: Cursor>(
    name: &str,
    input: &mut C,
) -> Result<crate::Expression<C::Host>, C::Host> {
    let span = input.span();
    let is_closure = input.sees("|") || input.word().is_some_and(|(word, _)| word == "move");
    match input.expression() {
        // A closure can be long, so the place matters more than the words.
        Err(_) if !is_closure => {
            refuse!(
                span,
                "the value of `{name}` is no Rust expression; a real is written as in `0.5`"
            )
        }
        read => read,
    }
}

fn sees_literal(input: impl Cursor) -> bool {
    match input.after("-").unwrap_or(input).next() {
        Some((Token::Word(word), _)) => word == "true" || word == "false",
        next => matches!(next, Some((Token::Literal(_), _))),
    }
}

fn sees_value(mut input: impl Cursor) -> bool {
    sees_literal(input)
        || input.sees("-")
        || input.sees("|")
        || input.take_group(Bracket::Square).is_some()
}

fn listed<C: Cursor>(input: &mut C) -> Parsed<C> {
    if input.sees_assignment() {
        return Err(input.mistake("parameters go in round brackets after the list, as in `sequential[a, b](shuffle_between = false)`"));
    }
    chain(input)
}

fn arm<C: Cursor>(input: &mut C) -> Parsed<C> {
    let mut keys = vec![key(input)?];
    while input.take("|") {
        keys.push(key(input)?);
        if keys.len() > MAX_KEYS {
            refuse!(keys[MAX_KEYS].1, "an arm has more than {MAX_KEYS} keys, which is the limit");
        }
    }
    if !input.take("=>") {
        refuse!(input.span(), "expected `=>` after the keys of an arm, or `|` between them");
    }
    Ok(chain(input)?.arm(keys))
}

fn key<C: Cursor>(input: &mut C) -> Result<(Key, <C::Host as Host>::Span), C::Host> {
    let mut span = input.span();
    if let Some((name, rest)) = input.word() {
        *input = rest;
        return match CLASSES.iter().position(|&class| class == name) {
            Some(class) => Ok((Key::Class(class), span)),
            None if name == "_" => Ok((Key::Rest, span)),
            None => refuse!(
                span,
                "unknown class `{name}`; the classes are {}, and a field is written `.{name}`",
                quoted(CLASSES)
            ),
        };
    } else if !input.sees(".") {
        refuse!(span, "expected a key: a class such as `real`, a `.field`, or `_`");
    }
    let mut parts: Vec<String> = Vec::new();
    while input.take(".") {
        span = input.span();
        let part;
        (part, *input) = match input.next() {
            Some((Token::Word(name), rest)) => (name.trim_start_matches("r#").into(), rest),
            // The fields of tuple structs; `.0.1` is one token.
            Some((Token::Literal(index), rest))
                if index.chars().all(|c| c.is_ascii_digit() || c == '.') =>
            {
                (index, rest)
            }
            _ => refuse!(span, "expected the name of a field after `.`"),
        };
        parts.push(part);
    }
    if { *input }.take_group(Bracket::Square).is_some() {
        return Err(input.mistake("a key names a whole array; for single components, give a parameter one value each, as in `sdev = [0.1, 0]`"));
    }
    Ok((Key::Field(parts.join(".")), span))
}
