//! From a shape, and what was set at run time, to a layout.

use alloc::{format, string::String, sync::Arc, vec, vec::Vec};

use super::{Field, Layout, List, MAX_COMPONENTS, Number, Role, Scalar, Shape, Spec};
use crate::{Result, bail, error::refill};

/// What a layout is made from, kept so that it can be made again with another length.
#[derive(Clone)]
pub(super) struct Blueprint {
    shape: Shape,
    lengths: Vec<(Arc<str>, usize)>,
    ranges: Vec<(Arc<str>, [Number; 2])>,
}

impl Blueprint {
    pub fn new(shape: Shape) -> Self {
        Self { shape, lengths: Vec::new(), ranges: Vec::new() }
    }

    /// The layout with the ranges that the attributes give.
    pub fn declared(&self) -> Layout {
        let mut layout = Layout::default();
        self.add(&mut layout, &self.shape, self.root().into(), Spec::PLAIN);
        layout
    }

    fn root(&self) -> &'static str {
        if matches!(self.shape, Shape::Struct(_)) { "" } else { "x" }
    }

    pub fn with_len(&mut self, layout: &Layout, pattern: &str, len: usize) -> Result<Layout> {
        let lists = if matches!(self.shape, Shape::Record) { &[][..] } else { &layout.lists };
        if !lists.iter().any(|list| strip_name(pattern, &list.name) == Some("")) {
            let known = listing(lists.iter().map(|list| &*list.name));
            bail!(
                Space,
                "`{pattern}` is no `Vec` field whose length can be set; the space has {known}"
            );
        }
        self.lengths.push((pattern.into(), len));
        if len > MAX_COMPONENTS || self.size(&self.shape, self.root()) > MAX_COMPONENTS {
            bail!(Limit, "a length of {len} for `{pattern}` passes the limit of 2^24 components");
        }
        let mut layout = self.declared();
        for (pattern, ends) in &self.ranges {
            set_range(&mut layout, pattern, *ends)?;
        }
        Ok(layout)
    }

    pub fn with_range(
        &mut self,
        layout: &Layout,
        pattern: &str,
        ends: [Number; 2],
    ) -> Result<Layout> {
        let mut layout = layout.clone();
        if !set_range(&mut layout, pattern, ends)? {
            // The fields inside a `Vec` exist only once it has a length.
            for outer in pattern.match_indices(['.', '[']).map(|(end, _)| &pattern[..end]) {
                let mut lists =
                    layout.lists.iter().filter(|list| strip_name(outer, &list.name) == Some(""));
                lists.try_for_each(|list| list.check(list.len))?;
            }
            let known = listing(layout.fields.iter().map(Field::span_name));
            bail!(Space, "no component is named `{pattern}`; the space has {known}");
        }
        self.ranges.push((pattern.into(), ends));
        Ok(layout)
    }

    fn len_of(&self, name: &str) -> Option<usize> {
        let named = |(pattern, _): &&(Arc<str>, usize)| strip_name(pattern, name) == Some("");
        self.lengths.iter().rev().find(named).map(|&(_, len)| len)
    }

    /// The number of components, or any number above the limit. An element without any counts as
    /// one, so that `Vec`s of empty `Vec`s are limited too.
    fn size(&self, shape: &Shape, name: &str) -> usize {
        let (inner, len) = match *shape {
            Shape::Scalar(_) => return 1,
            Shape::Record | Shape::Broken => return 0,
            Shape::Struct(members) => {
                let sizes = members.iter().map(|m| self.size(&m.shape, &joined(name, m.name)));
                return sizes.fold(0, usize::saturating_add);
            }
            Shape::Array(inner, len) => (inner, len),
            Shape::List(inner) => (inner, self.len_of(name).unwrap_or(0)),
        };
        if inner.n_varied().is_some() {
            return len.saturating_mul(self.size(inner, name).max(1));
        }
        let mut total = 0usize;
        for i in 0..len {
            total = total.saturating_add(self.size(inner, &format!("{name}[{i}]")).max(1));
            if total > MAX_COMPONENTS {
                break;
            }
        }
        total
    }

    fn add(&self, layout: &mut Layout, shape: &Shape, name: String, spec: Spec) {
        let (inner, len) = match *shape {
            Shape::Scalar(scalar) => {
                layout.push(name, scalar, None, spec);
                return;
            }
            Shape::Record | Shape::Broken => return,
            Shape::Struct(members) => {
                for member in members {
                    let own = member.spec;
                    let role = if own.role == Role::Input { spec.role } else { own.role };
                    let spec =
                        Spec { role, conditional: own.conditional || spec.conditional, ..own };
                    self.add(layout, &member.shape, joined(&name, member.name), spec);
                }
                return;
            }
            Shape::Array(inner, len) => (inner, len),
            Shape::List(inner) => {
                let given = self.len_of(&name);
                let len = given.unwrap_or(0);
                layout.lists.push(List { name: name.clone(), len, is_set: given.is_some() });
                (inner, len)
            }
        };
        if let Shape::Scalar(scalar) = *inner {
            layout.push(name, scalar, Some(len), spec);
            return;
        }
        let first = layout.fields.len();
        (0..len).for_each(|i| self.add(layout, inner, format!("{name}[{i}]"), spec));
        if inner.is_contiguous() {
            layout.fields[first..].iter_mut().skip(1).for_each(|row| row.continues = true);
        }
    }
}

impl Layout {
    /// Adds a scalar, or `len` of them side by side.
    pub(super) fn push(
        &mut self,
        name: String,
        scalar: Scalar,
        len: Option<usize>,
        spec: Spec,
    ) -> &mut Field {
        let position = self.fields.len();
        let levels = if let Scalar::Cat(levels) = scalar { levels } else { &[] };
        self.fields.push(Field {
            name,
            indexed: len.is_some(),
            continues: false,
            first: self.n_components(),
            len: len.unwrap_or(1),
            domains: vec![spec.domain(scalar)],
            role: spec.role,
            levels: levels.iter().map(|&level| level.into()).collect(),
            scalar,
            spec,
        });
        &mut self.fields[position]
    }
}

/// Gives the components that the pattern names a new range, and says whether there are any.
fn set_range(layout: &mut Layout, pattern: &str, [lower, upper]: [Number; 2]) -> Result<bool> {
    let element = pattern.strip_suffix(']').and_then(|rest| rest.rsplit_once('['));
    let element = element.and_then(|(field, index)| Some((field, index.parse::<usize>().ok()?)));
    let mut found = false;
    for field in &mut layout.fields {
        let rest = strip_name(pattern, &field.name);
        // A record's names are free text, in which brackets mean nothing.
        let whole =
            rest.is_some_and(|rest| rest.is_empty() || field.indexed && !rest.contains('.'));
        let one = element.filter(|&(name, k)| {
            field.indexed && k < field.len && strip_name(name, &field.name) == Some("")
        });
        if !whole && one.is_none() {
            continue;
        }
        let spec = Spec { lower: Some(lower), upper: Some(upper), ..field.spec };
        if let Some(fault) = spec.fault(&Shape::Scalar(field.scalar)) {
            bail!(Space, "`{pattern}` cannot take {lower}..={upper}: {fault}");
        }
        let domain = spec.domain(field.scalar);
        if let Some((_, k)) = one {
            if field.domains.len() < field.len {
                let shared = field.domains[0];
                refill(&mut field.domains, field.len, shared)?;
            }
            field.domains[k] = domain;
        } else {
            field.domains = vec![domain];
        }
        found = true;
    }
    Ok(found)
}

/// What is left of a name after a pattern, if that is nothing or starts with an index.
///
/// An index that the pattern leaves out, or writes as `[]`, stands for all.
fn strip_name<'a>(mut pattern: &str, mut name: &'a str) -> Option<&'a str> {
    loop {
        if pattern == name {
            return Some("");
        }
        let (word, rest) = name.split_at(name.find('[')?);
        pattern = pattern.strip_prefix(word)?;
        if pattern.is_empty() {
            return Some(rest);
        }
        let (index, after) = rest.split_at(rest.find(']')? + 1);
        pattern = pattern.strip_prefix(index).or(pattern.strip_prefix("[]")).unwrap_or(pattern);
        name = after;
        if pattern.is_empty() {
            return (name.is_empty() || name.starts_with('[')).then_some(name);
        }
    }
}

fn joined(outer: &str, inner: &str) -> String {
    if outer.is_empty() { inner.into() } else { format!("{outer}.{inner}") }
}

/// The first few names, for a message.
pub fn listing<T: core::fmt::Display>(names: impl IntoIterator<Item = T>) -> String {
    let mut names = names.into_iter();
    let shown: Vec<_> = names.by_ref().take(12).map(|name| format!("`{name}`")).collect();
    match (shown.len(), names.count()) {
        (0, _) => "none".into(),
        (_, 0) => shown.join(", "),
        (_, more) => format!("{} and {more} more", shown.join(", ")),
    }
}
