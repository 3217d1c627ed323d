//! The table `[space]`, and values in it.

use mies::{Record, RecordValue, Space, SpaceBuilder};
use toml::de::DeValue;

use super::item::{Item, Table};
use crate::failure::Result;

const CLASSES: [&str; 7] = ["real", "int", "values", "bool", "cat", "permutation", "subset"];
const DETAILS: [&str; 5] = ["log", "step", "choose", "budget", "only_if"];

pub struct Parameters<'a> {
    pub space: Space<Record>,
    /// Each one's name and class.
    classes: Vec<(&'a str, Class)>,
}

#[derive(Clone, Copy)]
enum Class {
    Real,
    Int,
    Bool,
    Cat,
    Permutation,
    Subset(usize),
}

impl<'a> Parameters<'a> {
    pub fn read(table: &Item<'a>) -> Result<Self> {
        let entries = table.entries()?;
        if entries.is_empty() {
            return Err(
                table.wrong_key("`space` has no parameter; add one as in `x = { real = [0, 1] }`")
            );
        }
        let build = |entries: &[Item<'a>]| {
            let (mut builder, mut classes) = (Space::builder(), Vec::new());
            for entry in entries {
                let class;
                (builder, class) = add(builder, entry)?;
                classes.push((entry.key, class));
            }
            Result::Ok(builder.build().map(|space| Self { space, classes }))
        };
        build(&entries)?.or_else(|error| {
            let n_sound = Vec::from_iter(1..entries.len())
                .partition_point(|&n| matches!(build(&entries[..n]), Ok(Ok(_))));
            let first = build(&entries[..=n_sound])?.err().unwrap_or(error);
            Err(entries[n_sound].wrong_key(first))
        })
    }

    pub fn names(&self) -> Vec<&'a str> {
        self.classes.iter().map(|(name, _)| *name).collect()
    }

    /// Shows `take` each value of a table of parameters.
    pub fn values(&self, table: &Item, mut take: impl FnMut(&str, RecordValue)) -> Result<()> {
        let table = table.table(&self.names())?;
        for (item, class) in
            self.classes.iter().filter_map(|(name, class)| Some((table.get(name)?, class)))
        {
            let numbers = || item.each(|it| it.count(0));
            match *class {
                Class::Real => take(item.key, RecordValue::Real(item.real()?)),
                Class::Int => take(item.key, RecordValue::Int(item.int()?)),
                Class::Bool => take(item.key, RecordValue::Bool(item.flag()?)),
                Class::Cat => take(item.key, RecordValue::Cat(item.text()?)),
                Class::Permutation => take(item.key, RecordValue::Permutation(&numbers()?)),
                Class::Subset(len) => {
                    let members = numbers()?;
                    if members.iter().any(|&member| member >= len) {
                        return Err(item.must_be(format_args!(
                            "a list of members, which count from 0 to {}",
                            len - 1
                        )));
                    }
                    take(
                        item.key,
                        RecordValue::Subset(&Vec::from_iter(
                            (0..len).map(|i| members.contains(&i)),
                        )),
                    );
                }
            }
        }
        Ok(())
    }

    pub fn record(&self, table: &Item) -> Result<Record> {
        let mut builder = Some(self.space.record());
        self.values(table, |name, value| {
            builder = builder.take().map(|record| match value {
                RecordValue::Real(x) => record.real(name, x),
                RecordValue::Int(x) => record.int(name, x),
                RecordValue::Bool(x) => record.bool(name, x),
                RecordValue::Cat(x) => record.cat(name, x),
                RecordValue::Permutation(x) => record.permutation(name, x),
                RecordValue::Subset(x) => record.subset(name, x),
                _ => record,
            });
        })?;
        builder.expect("it is put back").build().map_err(|error| table.mistake(error))
    }
}

fn add(builder: SpaceBuilder, entry: &Item) -> Result<(SpaceBuilder, Class)> {
    if entry.value.as_table().is_none() {
        return Err(entry.must_be(
            "a parameter, as in `{ real = [0, 1] }`; the study's own keys go above `[space]`",
        ));
    }
    let table = entry.table(&[&CLASSES[..], &DETAILS].concat())?;
    let (mut builder, class) =
        match Vec::from_iter(CLASSES.iter().filter_map(|class| table.get(class)))[..] {
            [class] => of_class(builder, entry.key, class, &table)?,
            _ => {
                return Err(entry.wrong_key(format_args!(
                    "`{}` needs exactly one of `{}`",
                    entry.key,
                    CLASSES.join("`, `")
                )));
            }
        };
    for detail in table.entries() {
        builder =
            match detail.key {
                "log" if detail.flag()? => builder.log(),
                "budget" if detail.flag()? => builder.budget(),
                "step" => builder.step(detail.real()?),
                "choose" if !matches!(class, Class::Subset(_)) => {
                    return Err(detail.wrong_key("`choose` goes with `subset`"));
                }
                "only_if" => match &detail.entries()?[..] {
                    [parent] => builder.only_if(parent.key, parent.each(level)?),
                    _ => return Err(detail.must_be(
                        r#"one earlier parameter with its values, as in `{ solver = ["rk4"] }`"#,
                    )),
                },
                _ => builder,
            };
    }
    Ok((builder, class))
}

fn of_class(
    builder: SpaceBuilder,
    name: &str,
    class: &Item,
    table: &Table,
) -> Result<(SpaceBuilder, Class)> {
    Ok(match class.key {
        "real" => {
            let [least, most] = class.bounds(Item::real)?;
            (builder.real(name, least..=most), Class::Real)
        }
        "int" => {
            let [least, most] = class.bounds(Item::int)?;
            (builder.int(name, least..=most), Class::Int)
        }
        "values" if class.each(|it| Ok(it.value.is_integer()))?.contains(&false) => {
            (builder.values(name, class.each(Item::real)?), Class::Real)
        }
        "values" => (builder.values(name, class.each(Item::int)?), Class::Int),
        "bool" if class.flag()? => (builder.bool(name), Class::Bool),
        "bool" => return Err(class.must_be("`true`; the search tries both values")),
        "cat" => {
            let level = |it: &Item| {
                it.text()
                    .map(String::from)
                    .map_err(|_| it.must_be("a list of texts; numbers go in `values`"))
            };
            (builder.cat(name, class.each(level)?), Class::Cat)
        }
        "permutation" => (builder.permutation(name, class.count(1)?), Class::Permutation),
        _ => {
            let len = class.count(1)?;
            let sizes = table.optional("choose", |choose| match choose.value.as_array() {
                Some(_) => choose.bounds(|it| it.count(0)),
                None => Ok([choose.count(0)?; 2]),
            })?;
            let [least, most] = sizes.unwrap_or([0, len]);
            (builder.subset(name, len, least..=most), Class::Subset(len))
        }
    })
}

fn level<'a>(item: &Item<'a>) -> Result<RecordValue<'a>> {
    Ok(match item.value {
        DeValue::Boolean(on) => RecordValue::Bool(*on),
        DeValue::Integer(_) => RecordValue::Int(item.int()?),
        DeValue::Float(_) => RecordValue::Real(item.real()?),
        _ => RecordValue::Cat(item.text()?),
    })
}
