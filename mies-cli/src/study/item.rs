//! Values of a TOML file that know their place in it.

use std::{fmt::Display, ops::Range, path::Path, time::Duration};

use mies_syntax::{nearest, quoted, text::located};
use toml::de::{DeTable, DeValue};

use crate::failure::{Failure, Result};

pub struct Source<'a> {
    pub path: &'a Path,
    pub text: &'a str,
}

impl Source<'_> {
    pub fn parse(&self) -> Result<DeValue<'_>> {
        let table = DeTable::parse(self.text).map_err(|error| {
            let advice = match error.message() {
                why if why.contains("unquoted key") => "; put such a name in quotes",
                why if why.contains("mantissa") => "; write a number as in `0.1`",
                _ => "",
            };
            self.mistake(error.span().unwrap_or(0..0), format_args!("{}{advice}", error.message()))
        })?;
        Ok(DeValue::Table(table.into_inner()))
    }

    fn mistake(&self, span: Range<usize>, why: impl Display) -> Failure {
        let whole =
            |at: usize| (0..=at).rev().find(|&at| self.text.is_char_boundary(at)).unwrap_or(0);
        let place = located(self.text, (whole(span.start), whole(span.end)), &why);
        Failure::mistake(format_args!("{}, {place}", self.path.display()))
    }
}

/// A value, under its key.
#[derive(Clone)]
pub struct Item<'a> {
    source: &'a Source<'a>,
    pub key: &'a str,
    key_span: Range<usize>,
    span: Range<usize>,
    pub value: &'a DeValue<'a>,
}

/// The entries of a table, in the file's order.
pub struct Table<'a> {
    whole: Item<'a>,
    entries: Vec<Item<'a>>,
}

impl<'a> Item<'a> {
    pub fn root(source: &'a Source, value: &'a DeValue) -> Self {
        Self { source, key: "", key_span: 0..0, span: 0..0, value }
    }

    pub fn mistake(&self, why: impl Display) -> Failure {
        self.source.mistake(self.span.clone(), why)
    }

    pub fn wrong_key(&self, why: impl Display) -> Failure {
        self.source.mistake(self.key_span.clone(), why)
    }

    pub fn must_be(&self, what: impl Display) -> Failure {
        self.mistake(format_args!("`{}` must be {what}", self.key))
    }

    pub fn flag(&self) -> Result<bool> {
        self.value.as_bool().ok_or_else(|| self.must_be("`true` or `false`"))
    }

    pub fn text(&self) -> Result<&'a str> {
        self.value.as_str().ok_or_else(|| self.must_be("a text in quotes"))
    }

    pub fn int(&self) -> Result<i64> {
        let int = self
            .value
            .as_integer()
            .and_then(|int| i64::from_str_radix(int.as_str(), int.radix()).ok());
        // As in `evals = 1e4`.
        let round =
            || self.float().filter(|x| x.fract() == 0.0 && x.abs() < 1e15).map(|x| x as i64);
        int.or_else(round).ok_or_else(|| self.must_be("a whole number"))
    }

    fn float(&self) -> Option<f64> {
        self.value.as_float()?.as_str().parse().ok().filter(|x: &f64| !x.is_nan())
    }

    pub fn real(&self) -> Result<f64> {
        self.float()
            .or_else(|| Some(self.int().ok()? as f64))
            .ok_or_else(|| self.must_be("a number"))
    }

    pub fn count(&self, least: usize) -> Result<usize> {
        let count = self
            .int()
            .ok()
            .and_then(|int| usize::try_from(int).ok())
            .filter(|&count| count >= least);
        count.ok_or_else(|| self.must_be(format_args!("a whole number of at least {least}")))
    }

    /// A text such as "90s", or a number of seconds.
    pub fn duration(&self) -> Result<Duration> {
        let written = self.value.as_str().and_then(|text| humantime::parse_duration(text).ok());
        let duration = written.or_else(|| Duration::try_from_secs_f64(self.real().ok()?).ok());
        duration
            .filter(|it| !it.is_zero())
            .ok_or_else(|| self.must_be(r#"a time above 0, such as "90s" or "2h 30m""#))
    }

    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T> {
        let chosen = choices.iter().find(|(name, _)| Some(*name) == self.value.as_str());
        let names = Vec::from_iter(choices.iter().map(|(name, _)| format!("{name:?}"))).join(", ");
        chosen.map(|(_, value)| *value).ok_or_else(|| self.must_be(format_args!("one of {names}")))
    }

    /// The entries of a list. Any other value is a list of one.
    pub fn each<T>(&self, read: impl FnMut(&Self) -> Result<T>) -> Result<Vec<T>> {
        let entries = match self.value.as_array() {
            Some(list) => list
                .iter()
                .map(|it| Self { span: it.span(), value: it.get_ref(), ..self.clone() })
                .collect(),
            None => vec![self.clone()],
        };
        entries.iter().map(read).collect()
    }

    pub fn bounds<T>(&self, read: impl FnMut(&Self) -> Result<T>) -> Result<[T; 2]> {
        self.each(read)?
            .try_into()
            .map_err(|_| self.must_be("the least and the greatest value, as in `[1, 9]`"))
    }

    /// A table with any keys.
    pub fn entries(&self) -> Result<Vec<Self>> {
        let table =
            self.value.as_table().ok_or_else(|| self.must_be("a table, as in `{ name = .. }`"))?;
        let mut entries = Vec::from_iter(table.iter().map(|(key, value)| Self {
            source: self.source,
            key: key.get_ref(),
            key_span: key.span(),
            span: value.span(),
            value: value.get_ref(),
        }));
        entries.sort_by_key(|entry| entry.key_span.start);
        Ok(entries)
    }

    /// A table with no keys but these.
    pub fn table(&self, known: &[&str]) -> Result<Table<'a>> {
        let entries = self.entries()?;
        let Some(unknown) = entries.iter().find(|entry| !known.contains(&entry.key)) else {
            return Ok(Table { whole: self.clone(), entries });
        };
        let advice = match nearest(unknown.key, known.iter().copied()) {
            Some(near) => format!("the nearest known one is `{near}`"),
            None => format!("the known ones are {}", quoted(known)),
        };
        Err(unknown.wrong_key(format_args!("unknown key `{}`; {advice}", unknown.key)))
    }
}

impl<'a> Table<'a> {
    pub fn entries(&self) -> &[Item<'a>] {
        &self.entries
    }

    pub fn get(&self, key: &str) -> Option<&Item<'a>> {
        self.entries.iter().find(|entry| entry.key == key)
    }

    pub fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Item<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    pub fn is_on(&self, key: &str) -> Result<bool> {
        Ok(self.optional(key, Item::flag)? == Some(true))
    }

    pub fn required(&self, key: &str, example: &str) -> Result<&Item<'a>> {
        self.get(key).ok_or_else(|| {
            self.whole.wrong_key(format_args!("`{key}` is missing; write it as in `{example}`"))
        })
    }
}
