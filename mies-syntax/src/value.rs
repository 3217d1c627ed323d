//! Checks what is written as a parameter's value, as far as it is literal.

use alloc::{format, string::String, vec, vec::Vec};

use crate::schema::{Kind, Range};
use crate::source::Result;
use crate::tree::List;
use crate::{Expression, Form, Host, Mistake, is_lower_case, nearest};

/// What a parameter of this kind takes, for messages.
pub fn allowed(kind: Kind) -> String {
    let number = |range| {
        if range == Range::ANY {
            "a finite number".into()
        } else {
            format!("a number {range}").replace("at least", "of at least")
        }
    };
    match kind {
        Kind::Real(range) | Kind::Numbered(range) => number(range),
        Kind::PerComponent(range) => format!("{}, or a list with one per component", number(range)),
        Kind::PerObjective(range) => format!("{}, or a list with one per objective", number(range)),
        Kind::PerChild(_) => "a list with one number per child".into(),
        Kind::PerParent => {
            "a list with one weight of at least 0 per parent, or one row per parent".into()
        }
        Kind::Rows(_) => "a list of vectors, such as `[[1, 0], [0, 1]]`".into(),
        Kind::Count(min) => format!("a whole number of at least {min}"),
        Kind::Size(_) => "a constant whole number from 1 to 4096".into(),
        Kind::Flag => "`true` or `false`".into(),
        Kind::Switch(_) => "a constant `true` or `false`".into(),
        Kind::Choice(choices) => format!("one of \"{}\"", choices.join("\", \"")),
        Kind::Function { .. } => "a closure".into(),
        Kind::Value(what) => what.into(),
    }
}

/// Gives the lists of which the checker must know. `what` is as in "`sdev` of `gauss`".
pub fn check<H: Host>(
    what: String,
    kind: Kind,
    value: &Expression<H>,
    n_children: usize,
) -> Result<Vec<List<H>>, H> {
    let mut reader = Reader { what, kind, lists: Vec::new() };
    reader.value(value, n_children).map(|()| reader.lists)
}

/// The refusal of code.
pub fn not_in_text<H: Host>(what: &str, value: &Expression<H>) -> Mistake<H> {
    let noun = if matches!(value.form, Form::Closure) { "closure" } else { "Rust expression" };
    let message = format!(
        "{what} is a {noun}, which only the compiler can read; in text, write a literal, or put a \
         `pipeline!` with it in a `Dictionary`"
    );
    Mistake { spans: value.spans, message }
}

struct Reader<H: Host> {
    what: String,
    kind: Kind,
    lists: Vec<List<H>>,
}

impl<H: Host> Reader<H> {
    fn refusal(&self, value: &Expression<H>) -> Result<(), H> {
        let found = value.literal().unwrap_or_else(|| match value.list() {
            Some((_, Some(0))) => "an empty list".into(),
            Some(_) => "a list".into(),
            None => "a range".into(),
        });
        let message = format!("{} is {found}, but must be {}", self.what, allowed(self.kind));
        Err(Mistake { spans: value.spans, message })
    }

    fn value(&mut self, value: &Expression<H>, n_children: usize) -> Result<(), H> {
        let what = &self.what;
        let counts = |range: core::ops::RangeInclusive<usize>| {
            value.count().is_some_and(|n| range.contains(&n))
        };
        match (self.kind, &value.form) {
            (Kind::Size(_) | Kind::Switch(_), Form::Name(name))
                if H::IS_RUST && is_lower_case(name) =>
            {
                refuse!(
                    value.span(),
                    "{what} shapes the pipeline's type, so it must be a constant, not the variable `{name}`"
                )
            }
            // Whether it may be one is known only when the operator's family is.
            (_, Form::Closure) | (Kind::Value(_), Form::Name(_)) => Ok(()),
            (Kind::Value(_), _) if !H::IS_RUST => {
                refuse!(
                    value.span(),
                    "{what} must be the name of a model in the dictionary, without quotes"
                )
            }
            (Kind::Value(_) | Kind::Function { .. }, _) => self.code(value),
            (Kind::Real(_) | Kind::PerComponent(_), &Form::Shift(span)) => {
                refuse!(span, "this `>>` is inside {what}; close the bracket before the next stage")
            }
            (_, Form::Range) => self.refusal(value),
            (_, Form::List(_) | Form::Repeat(_)) => self.list(value, n_children),
            (Kind::Choice(_), Form::Name(name)) if !H::IS_RUST => {
                refuse!(value.span(), "{what} is a choice, which goes in double quotes: {name:?}")
            }
            _ if value.literal().is_none() => self.expression(value),
            (
                Kind::Real(range)
                | Kind::Numbered(range)
                | Kind::PerComponent(range)
                | Kind::PerObjective(range),
                _,
            ) => self.real(value, range),
            (Kind::Count(min), _) if counts(min..=usize::MAX) => Ok(()),
            (Kind::Size(_), _) if counts(1..=4096) => Ok(()),
            (Kind::Flag | Kind::Switch(_), Form::Flag(_)) => Ok(()),
            (Kind::Choice(choices), Form::Text(choice)) if choices.contains(&&**choice) => Ok(()),
            (Kind::Choice(choices), Form::Text(choice)) => {
                let near = nearest(choice, choices.iter().copied());
                let near =
                    near.map(|near| format!("the nearest is {near:?}, and ")).unwrap_or_default();
                refuse!(
                    value.span(),
                    "{what} has no choice {choice:?}; {near}it takes {}",
                    allowed(self.kind)
                )
            }
            _ => self.refusal(value),
        }
    }

    fn real(&self, value: &Expression<H>, range: Range) -> Result<(), H> {
        if matches!(&value.form, Form::Number { suffix, .. } if !["", "f64"].contains(&&**suffix)) {
            refuse!(value.span(), "{} is an `f64`; leave out the suffix", self.what);
        }
        if value.number().is_some_and(|number| range.contains(number)) {
            Ok(())
        } else {
            self.refusal(value)
        }
    }

    /// Arithmetic on integer literals alone is a type error too, but rustc's words for it mislead.
    fn expression(&self, value: &Expression<H>) -> Result<(), H> {
        let wants_whole =
            matches!(self.kind, Kind::Count(_) | Kind::Size(_) | Kind::Flag | Kind::Switch(_));
        if wants_whole || !matches!(value.form, Form::WholeArithmetic) {
            return self.code(value);
        }
        let right = if H::IS_RUST { "1.0 / 2.0" } else { "0.5" };
        let message = format!(
            "{} is a real, but this is integer arithmetic, where `1/2` is 0; write `{right}`",
            self.what
        );
        Err(Mistake { spans: value.spans, message })
    }

    fn code(&self, value: &Expression<H>) -> Result<(), H> {
        if H::IS_RUST { Ok(()) } else { Err(not_in_text(&self.what, value)) }
    }

    /// Checks each entry of a list, and the length after its `;`.
    fn each(
        &self,
        list: &Expression<H>,
        check: impl FnMut(&Expression<H>) -> Result<(), H>,
    ) -> Result<(), H> {
        match (&list.form, list.list()) {
            (Form::Repeat(parts), Some((_, None))) if !H::IS_RUST => self.code(&parts[1]),
            (_, entries) => entries.iter().flat_map(|(entries, _)| *entries).try_for_each(check),
        }
    }

    fn entries(&self, list: &Expression<H>, range: Range) -> Result<(), H> {
        self.each(list, |entry| match entry.literal() {
            Some(_) => self.real(entry, range),
            None if entry.list().is_some() => self.refusal(entry),
            None => self.expression(entry),
        })
    }

    fn list(&mut self, list: &Expression<H>, n_children: usize) -> Result<(), H> {
        let (entries, len) = list.list().unwrap_or_default();
        match (self.kind, len) {
            (Kind::Rows(range), _) => self.rows(list, range),
            (_, Some(0)) => self.refusal(list),
            (Kind::PerChild(_), Some(len)) if len != n_children => {
                refuse!(
                    list.span(),
                    "{} has {len} entries, but needs {n_children}: one for each child",
                    self.what
                )
            }
            (Kind::PerObjective(range) | Kind::PerChild(range), _) => self.entries(list, range),
            (Kind::PerComponent(range), _) => {
                self.note(list, false);
                self.entries(list, range)
            }
            (Kind::PerParent, _) => {
                self.note(list, true);
                if let Some(row) = entries.iter().find(|row| row.list().is_some()) {
                    self.note(row, false);
                    self.rows(list, Range::NOT_NEGATIVE)?;
                } else {
                    self.entries(list, Range::NOT_NEGATIVE)?;
                }
                self.refuse_zero_column(entries, list.span())
            }
            _ => self.refusal(list),
        }
    }

    fn note(&mut self, list: &Expression<H>, per_parent: bool) {
        let len = list.list().and_then(|(_, len)| len);
        self.lists.extend(len.map(|len| List { len, per_parent, span: list.span() }));
    }

    fn rows(&self, list: &Expression<H>, range: Range) -> Result<(), H> {
        let (mut width, what) = (None, &self.what);
        self.each(list, |row| match (row.list(), width) {
            (Some((_, Some(0))), _) => self.refusal(row),
            (Some((_, Some(len))), Some(first)) if len != first => {
                refuse!(row.span(), "the rows of {what} differ in length: the first has {first} entries, this one {len}")
            }
            (Some((_, len)), _) => {
                width = width.or(len);
                self.entries(row, range)
            }
            (None, _) if row.literal().is_some() => {
                refuse!(row.span(), "{what} has a number where a row belongs; it must be {}", allowed(self.kind))
            }
            (None, _) => self.code(row),
        })
    }

    fn refuse_zero_column(&self, rows: &[Expression<H>], span: H::Span) -> Result<(), H> {
        let is_zero = |entry: &Expression<H>| entry.number() == Some(0.0);
        let as_row = |row: &Expression<H>| {
            row.list().map_or_else(
                || vec![is_zero(row)],
                |(entries, _)| entries.iter().map(is_zero).collect(),
            )
        };
        let zeros: Vec<Vec<bool>> = rows.iter().map(as_row).collect();
        let width = zeros.iter().map(Vec::len).max().unwrap_or_default();
        if (0..width).any(|column| zeros.iter().all(|row| row.get(column) == Some(&true))) {
            refuse!(
                span,
                "{} gives every parent the weight 0; at least one must be above 0",
                self.what
            );
        }
        Ok(())
    }
}
