//! An individual of one space as one of another.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use mies_core::space::{Class, Field, Gene, Layout, Raw, Role, Scalar, Texts, listing};
use mies_core::{RecordValue, Result, bail};

use crate::readable::{count, counted};
use crate::store::{AnyStore, active_values, gaps};

/// The most components that get a warning of their own.
const MAX_CAUSES: usize = 12;

/// What a new component was.
pub(super) struct Assumption {
    pub name: String,
    text: String,
    /// The values of a permutation or subset.
    list: Vec<Raw>,
    pub is_used: bool,
}

impl Assumption {
    pub fn new(name: &str, value: RecordValue<'_>) -> Self {
        let list = match value {
            RecordValue::Permutation(items) => items.iter().map(|item| item.to_raw()).collect(),
            RecordValue::Subset(members) => members.iter().map(|member| member.to_raw()).collect(),
            _ => Vec::new(),
        };
        Self { name: name.into(), text: value.to_string(), list, is_used: false }
    }

    fn value(&mut self, field: &Field, k: usize) -> Result<Value> {
        self.is_used = true;
        let value = match field.class() {
            Class::Opaque => Some(Value::Text(self.text.clone())),
            Class::Perm | Class::Set => Value::list(field, self.list.clone()),
            _ => Value::scalar(field, k, field.parse(&self.text)),
        };
        let Some(value) = value else {
            let (name, allowed) = (field.component_name(k), allowed(field, k));
            let is_no_list = field.is_joint() && self.list.is_empty();
            let form = if is_no_list { ", given as a slice" } else { "" };
            bail!(
                Setup,
                "`assume` says that `{name}` was {}, but the space allows {allowed}{form}",
                self.text
            );
        };
        Ok(value)
    }
}

fn allowed(field: &Field, k: usize) -> String {
    match field.bundle {
        Some(_) => format!("only `{field}`"),
        None => field.allowed(field.domain(k)).to_string(),
    }
}

/// One that a component of the new space may have.
#[derive(Clone)]
enum Value {
    Scalar(Raw),
    List(Vec<Raw>),
    Text(String),
}

impl Value {
    fn scalar(field: &Field, k: usize, raw: Option<Raw>) -> Option<Self> {
        raw.filter(|&raw| field.contains(k, raw)).map(Self::Scalar)
    }

    fn list(field: &Field, values: Vec<Raw>) -> Option<Self> {
        (values.len() == field.len && field.check(&values).is_ok()).then_some(Self::List(values))
    }
}

/// A component of the new space, and where its value comes from.
struct Target<'a> {
    field: &'a Field,
    k: usize,
    source: Option<(&'a Field, usize)>,
    assumed: Option<Value>,
}

impl Target<'_> {
    /// `None` if the old individual had no value, and `Some(None)` if it is outside the new space.
    fn earlier(&self, values: &[Option<Raw>], texts: &Texts) -> Option<Option<Value>> {
        let (Self { field, k, .. }, (old, old_k)) = (self, self.source?);
        if let Some((_, text)) = texts.iter().find(|(first, _)| *first == old.first) {
            return Some((field.class() == Class::Opaque).then(|| Value::Text(text.clone())));
        }
        let raw = values[old.first + old_k]?;
        Some(match (old.scalar, field.scalar) {
            _ if old.is_joint() && old.class() == field.class() => {
                Value::list(field, values[old.span()].iter().flatten().copied().collect())
            }
            _ if old.bundle.is_some() || field.bundle.is_some() => None,
            (Scalar::Real { .. }, Scalar::Real { .. }) => {
                Value::scalar(field, *k, Some(field.narrow(raw)))
            }
            _ => Value::scalar(field, *k, field.parse(&old.show(raw).to_string())),
        })
    }
}

pub(super) struct Translation<'a> {
    old: &'a dyn AnyStore,
    layout: &'a Layout,
    targets: Vec<Target<'a>>,
    /// The components that only the old space has, by the position of their values.
    removed: BTreeMap<usize, String>,
    /// Those of them that counted in an individual that was taken.
    missed: BTreeSet<usize>,
    /// How many individuals each target has kept out.
    n_outside: BTreeMap<usize, u64>,
    n_seen: u64,
}

impl<'a> Translation<'a> {
    pub fn new(
        old: &'a dyn AnyStore,
        layout: &'a Layout,
        assumptions: &mut [Assumption],
    ) -> Result<Self> {
        let named =
            old.layout().components().map(|(field, k)| (field.component_name(k), (field, k)));
        let (mut sources, mut targets) = (HashMap::<_, _>::from_iter(named), Vec::new());
        for (field, k) in layout.components() {
            let name = field.component_name(k);
            let source = sources.remove(&name);
            let is_about_it = |it: &&mut Assumption| it.name == name || it.name == field.name;
            let assumption = assumptions.iter_mut().rfind(is_about_it);
            let assumption =
                assumption.filter(|_| source.is_none_or(|(old, _)| old.spec.conditional));
            let assumed = assumption.map(|assumption| assumption.value(field, k)).transpose()?;
            targets.push(Target { field, k, source, assumed });
        }
        let removed = sources.into_iter().filter(|(_, (field, _))| field.role != Role::Strategy);
        let removed = removed.map(|(name, (field, k))| (field.first + k, name)).collect();
        let (missed, n_outside) = Default::default();
        Ok(Self { old, layout, targets, removed, missed, n_outside, n_seen: 0 })
    }

    /// Adds the old individual at a place to the store, and says whether the new space holds it.
    pub fn add(&mut self, place: usize, store: &mut dyn AnyStore) -> Result<bool> {
        self.n_seen += 1;
        let (old_values, old_texts) = (active_values(self.old, place), self.old.texts(place));
        let (mut cells, mut texts) = (vec![None; self.layout.n_values()], Texts::new());
        for (index, target) in self.targets.iter().enumerate() {
            let Target { field, k, assumed, .. } = target;
            let cells = &mut cells[field.span_of(*k)];
            match target.earlier(&old_values, &old_texts).ok_or(assumed) {
                Ok(None) if !field.spec.conditional && field.role != Role::Strategy => {
                    *self.n_outside.entry(index).or_default() += 1;
                    return Ok(false);
                }
                value => match value.unwrap_or_else(Clone::clone) {
                    Some(Value::Scalar(raw)) => cells[0] = Some(raw),
                    Some(Value::List(list)) => {
                        cells.iter_mut().zip(list).for_each(|(cell, raw)| *cell = Some(raw))
                    }
                    Some(Value::Text(text)) => {
                        cells[0] = Some(Raw::default());
                        texts.push((field.first, text));
                    }
                    None => {}
                },
            }
        }
        let is_gap =
            |i: usize| cells[i].is_none() && self.layout.field_of(i).role != Role::Strategy;
        let Err(position) = gaps::add_individual(self.layout, store, &cells, &texts, is_gap)?
        else {
            self.missed
                .extend(self.removed.keys().filter(|&&position| old_values[position].is_some()));
            return Ok(true);
        };
        let index = self.targets.partition_point(|it| it.field.span_of(it.k).end <= position);
        let target = &self.targets[index];
        if target.earlier(&old_values, &old_texts).is_none() {
            let name = target.field.component_name(target.k);
            bail!(
                Setup,
                "it has evaluations without `{name}`; say what that was, with `assume({name:?}, value)`"
            );
        }
        *self.n_outside.entry(index).or_default() += 1;
        Ok(false)
    }

    /// What could not be taken over, as warnings.
    pub fn losses(&self) -> Vec<String> {
        let all = counted(self.n_seen, "evaluation");
        let passed_over = |n: u64, why: String| format!("passed over {} of {all}, {why}", count(n));
        let mut causes = self.n_outside.iter();
        let mut losses = Vec::from_iter(causes.by_ref().take(MAX_CAUSES).map(|(&index, &n)| {
            let Target { field, k, .. } = self.targets[index];
            let (name, allowed) = (field.component_name(k), allowed(field, k));
            passed_over(n, format!("whose `{name}` is outside the space, which allows {allowed}"))
        }));
        if let n @ 1.. = causes.map(|(_, n)| n).sum() {
            losses.push(passed_over(n, "in which other components are outside the space".into()));
        }
        if !self.missed.is_empty() {
            let names = listing(self.missed.iter().map(|position| &self.removed[position]));
            losses.push(format!(
                "took the results whatever they had for {names}, which the space lacks"
            ));
        }
        losses
    }
}
