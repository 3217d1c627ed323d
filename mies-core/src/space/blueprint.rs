//! From a shape, and what was set at run time, to a layout.

use alloc::{format, string::String, sync::Arc, vec, vec::Vec};

use super::patterns::{require_like_elements, set_range, strip_name};
use super::{
    Branches, Bundle, Field, Gene, Guard, Layout, List, MAX_COMPONENTS, Number, Raw, Scalar, Shape,
    Spec, Test,
};
use crate::{Result, bail};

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
        let is_irregular = self.shape.summary(&Spec::PLAIN).is_irregular;
        let mut layout = Layout { is_irregular, ..Layout::default() };
        layout.without_default =
            self.add(&mut layout, &self.shape, self.root().into(), Spec::PLAIN, None);
        layout
    }

    fn root(&self) -> &'static str {
        if matches!(self.shape, Shape::Struct(_) | Shape::Enum(..)) { "" } else { "x" }
    }

    pub fn with_len(&mut self, layout: &Layout, pattern: &str, len: usize) -> Result<Layout> {
        let length = format!("{pattern}.len");
        if layout.fields.iter().any(|field| {
            field.branches.as_ref().is_some_and(|it| it.is_length)
                && strip_name(&length, &field.name) == Some("")
        }) {
            return self.with_range(layout, &length, [len.into(); 2]);
        }
        let lists = if matches!(self.shape, Shape::Record) { &[][..] } else { &layout.lists };
        if !lists.iter().any(|list| strip_name(pattern, &list.name) == Some("")) {
            let lengths = layout.fields.iter().filter(|field| field.class() == super::Class::Len);
            let growing = lengths.filter_map(|field| field.name.strip_suffix(".len"));
            let known = listing(lists.iter().map(|list| &*list.name).chain(growing));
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
        for field in layout.fields.iter().filter(|it| strip_name(pattern, &it.name) == Some("")) {
            if let Some(fault) = field.bundle.and_then(|it| it.fault(Some(field.scalar), Some(len)))
            {
                bail!(Space, "`{pattern}` cannot have the length {len}: {}", fault.as_str());
            }
        }
        for (pattern, ends) in &self.ranges {
            set_range(&mut layout, pattern, *ends)?;
        }
        require_like_elements(&layout, pattern)?;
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
        require_like_elements(&layout, pattern)?;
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
        if let Some(extent) = shape.extent(None) {
            return extent.values;
        }
        let (tag, mut total) = (usize::from(shape.tag().is_some()), 0usize);
        let (inner, len) = match *shape {
            Shape::Bundle(_, inner) => return self.size(inner, name),
            Shape::Array(inner, len) | Shape::Growing(inner, [_, len]) => (inner, len),
            Shape::List(inner, declared) => (inner, self.len_of(name).or(declared).unwrap_or(0)),
            _ => {
                let inners = (0..)
                    .map_while(|i| Some((shape.inner(i, &Spec::PLAIN)?.0, shape.inner_name(i))));
                let sizes = inners.map(|(inner, own)| self.size(inner, &joined(name, own)));
                return sizes.fold(tag, usize::saturating_add);
            }
        };
        if let Some(extent) = inner.extent(None) {
            return len.saturating_mul(extent.values.max(1));
        }
        for i in 0..len {
            total = total.saturating_add(self.size(inner, &format!("{name}[{i}]")).max(1));
            if total > MAX_COMPONENTS {
                break;
            }
        }
        total.saturating_add(tag)
    }

    /// Adds the fields of a shape, and gives its first `skip` field without a `Default`.
    fn add(
        &self,
        layout: &mut Layout,
        shape: &Shape,
        name: String,
        spec: Spec,
        guard: Option<&Guard>,
    ) -> Option<String> {
        let (inner, len) = match *shape {
            Shape::Scalar(scalar) => {
                layout.push(name, scalar, None, spec).guard = guard.cloned();
                return None;
            }
            Shape::Bundle(bundle, inner) => {
                let own = Spec { role: spec.role, conditional: spec.conditional, ..Spec::PLAIN };
                self.add(layout, inner, name, own, guard);
                layout.bundle_last(bundle);
                return None;
            }
            Shape::Skipped { has_default, resets } => {
                layout.has_resets |= resets;
                layout.has_skips |= !resets;
                return (!has_default).then_some(name);
            }
            Shape::Enum(..) | Shape::Optional(_) | Shape::Growing(..) => {
                return self.add_fork(layout, shape, &name, spec, guard);
            }
            Shape::Array(inner, len) => (inner, len),
            Shape::List(inner, declared) => {
                let given = self.len_of(&name).or(declared);
                let len = given.unwrap_or(0);
                layout.lists.push(List { name: name.clone(), len, is_set: given.is_some() });
                (inner, len)
            }
            _ => {
                let inners =
                    (0..).map_while(|i| Some((shape.inner(i, &spec)?, shape.inner_name(i))));
                let add =
                    |((inner, spec), own)| self.add(layout, inner, joined(&name, own), spec, guard);
                return inners.map(add).fold(None, Option::or);
            }
        };
        if let Shape::Scalar(scalar) = *inner {
            layout.push(name, scalar, Some(len), spec).guard = guard.cloned();
            return None;
        }
        let first = layout.fields.len();
        let add = |i| self.add(layout, inner, format!("{name}[{i}]"), spec, guard);
        let without_default = (0..len).map(add).fold(None, Option::or);
        if inner.is_contiguous() {
            layout.fields[first..].iter_mut().skip(1).for_each(|row| row.continues = true);
        }
        without_default
    }

    /// The same for a tag and all that it can bring into being.
    fn add_fork(
        &self,
        layout: &mut Layout,
        shape: &Shape,
        name: &str,
        spec: Spec,
        guard: Option<&Guard>,
    ) -> Option<String> {
        let (position, parent) = (layout.fields.len(), layout.n_values());
        let mut own = Spec { role: spec.role, conditional: spec.conditional, ..Spec::PLAIN };
        let scalar = match *shape {
            Shape::Enum(names, _) => Scalar::Cat(names),
            Shape::Growing(_, [least, most]) => {
                (own.lower, own.upper) = (Some(least.into()), Some(most.into()));
                u32::SCALAR
            }
            _ => bool::SCALAR,
        };
        let tag = joined(name, shape.tag().map_or("", |(_, suffix)| suffix));
        layout.push(if tag.is_empty() { "variant".into() } else { tag }, scalar, None, own).guard =
            guard.cloned();
        layout.has_forks = true;
        layout.can_grow |= matches!(shape, Shape::Growing(..));

        let (spec, mut without_default) = (Spec { conditional: true, ..spec }, None);
        let mut add = |inner: &Shape, name, test| {
            let lacking = self.add(layout, inner, name, spec, Some(&Guard { parent, test }));
            without_default = without_default.take().or(lacking);
        };
        let is = |tag: usize| Test::Among(vec![Raw(tag as u64)], None);
        match *shape {
            Shape::Enum(names, variants) => {
                (0..names.len()).for_each(|i| add(&variants[i], joined(name, names[i]), is(i)));
            }
            Shape::Growing(inner @ Shape::Scalar(_), [_, most]) => {
                add(&Shape::Array(inner, most), name.into(), Test::Elements);
            }
            Shape::Growing(inner, [_, most]) => {
                (0..most).for_each(|i| add(inner, format!("{name}[{i}]"), Test::Element(i)));
            }
            Shape::Optional(inner) => add(inner, joined(name, shape.inner_name(0)), is(1)),
            _ => {}
        }
        layout.fields[position].branches = Some(Branches {
            is_length: matches!(shape, Shape::Growing(..)),
            n_values: layout.n_values() - parent - 1,
            without_default: without_default.clone(),
        });
        without_default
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
            first: self.n_values(),
            len: len.unwrap_or(1),
            first_component: self.n_components(),
            bundle: None,
            domains: vec![spec.domain(scalar)],
            role: spec.role,
            levels: levels.iter().map(|&level| level.into()).collect(),
            scalar,
            spec,
            guard: None,
            branches: None,
        });
        &mut self.fields[position]
    }

    /// Makes the last field one component.
    pub(super) fn bundle_last(&mut self, bundle: Bundle) {
        let Some(field) = self.fields.last_mut() else { return };
        (field.bundle, field.indexed, field.domains) =
            (Some(bundle), false, vec![bundle.domain(field.len)]);
        self.has_bundles = true;
    }
}

fn joined(outer: &str, inner: &str) -> String {
    if outer.is_empty() || inner.is_empty() {
        [outer, inner].concat()
    } else {
        format!("{outer}.{inner}")
    }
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
