//! The table `[space]`, and values in it.

use mies::__cli::{active, lowest};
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

    /// Folds over the values in a table of parameters.
    pub fn fold<T>(
        &self,
        table: &Item,
        mut sum: T,
        add: impl Fn(T, &str, RecordValue) -> T,
    ) -> Result<T> {
        let table = table.table(&self.names())?;
        for (name, class) in &self.classes {
            let Some(item) = table.get(name) else { continue };
            let numbers = || item.each(|it| it.count(0));
            sum = match *class {
                Class::Real => add(sum, name, item.real()?.into()),
                Class::Int => add(sum, name, item.int()?.into()),
                Class::Bool => add(sum, name, item.flag()?.into()),
                Class::Cat => add(sum, name, item.text()?.into()),
                Class::Permutation => add(sum, name, numbers()?[..].into()),
                Class::Subset(len) => {
                    let members = numbers()?;
                    if members.iter().any(|&member| member >= len) {
                        return Err(
                            item.must_be(format_args!("a list of members, each below {len}"))
                        );
                    }
                    add(
                        sum,
                        name,
                        Vec::from_iter((0..len).map(|i| members.contains(&i)))[..].into(),
                    )
                }
            };
        }
        Ok(sum)
    }

    /// A parameter that is inactive in it needs no value.
    pub fn record(&self, table: &Item) -> Result<Record> {
        let filled = self.fold(table, lowest(&self.space), |record, name, value| {
            record.and_then(|mut record| record.set(name, value).map(|()| record))
        })?;
        let record = filled
            .and_then(|it| self.space.check(&it).map(|()| it))
            .map_err(|error| table.mistake(error))?;
        let given = table.table(&self.names())?;
        if let Some((name, _)) =
            active(&self.space, &record).find(|(name, _)| given.get(name).is_none())
        {
            return Err(table.mistake(format_args!("this start has no value for `{name}`")));
        }
        Ok(record)
    }
}

fn add(builder: SpaceBuilder, entry: &Item) -> Result<(SpaceBuilder, Class)> {
    if entry.value.as_table().is_none() {
        return Err(entry.must_be(
            "a parameter, as in `{ real = [0, 1] }`; the study's own keys go above `[space]`, and a constant goes in `command`",
        ));
    }
    let table = entry.table(&[&CLASSES[..], &DETAILS].concat())?;
    let (mut builder, class) =
        match Vec::from_iter(CLASSES.iter().filter_map(|class| table.get(class)))[..] {
            [class] => of_class(builder, entry.key, class, &table)?,
            _ => {
                return Err(entry.wrong_key(format_args!(
                    "`{}` needs exactly one of {}",
                    entry.key,
                    mies_syntax::quoted(CLASSES)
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
