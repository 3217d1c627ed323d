//! Names that stand for several components, as `with_range` and `with_len` take them.

use alloc::vec;

use super::{Branches, Field, Layout, Number, Scale, Shape, Spec};
use crate::{Result, bail, error::refill};

/// Gives the components that the pattern names a new range, and says whether there are any.
pub(super) fn set_range(
    layout: &mut Layout,
    pattern: &str,
    [lower, upper]: [Number; 2],
) -> Result<bool> {
    let element = pattern.strip_suffix(']').and_then(|rest| rest.rsplit_once('['));
    let element = element.and_then(|(field, index)| Some((field, index.parse::<usize>().ok()?)));
    let mut found = false;
    for field in &mut layout.fields {
        let rest = strip_name(pattern, &field.name);
        // A record's names are free text, in which brackets mean nothing.
        let whole = rest.is_some_and(|rest| {
            rest.is_empty() || (field.indexed || field.guard.is_some()) && !rest.contains('.')
        });
        let one = element.filter(|&(name, k)| {
            field.indexed && k < field.len && strip_name(name, &field.name) == Some("")
        });
        if !whole && one.is_none() {
            continue;
        }
        let is_within = |end: Number| field.spec.upper.is_some_and(|most| end.int <= most.int);
        if field.branches.as_ref().is_some_and(|it| it.is_length) && !is_within(upper) {
            bail!(
                Space,
                "`{pattern}` cannot take {lower}..={upper}: it can only be narrowed, as the field's `len` sets the most elements"
            );
        } else if field.bundle.is_some() {
            bail!(
                Space,
                "`{pattern}` cannot take {lower}..={upper}: it is of class {}, which has no range; change the field's attribute",
                field.class()
            );
        } else if field.domain(0).scale() == Scale::Listed {
            bail!(Space, "`{pattern}` cannot take {lower}..={upper}: it takes its `values`");
        }
        let spec = Spec { lower: Some(lower), upper: Some(upper), ..field.spec };
        if let Some(fault) = spec.fault(&Shape::Scalar(field.scalar)) {
            bail!(Space, "`{pattern}` cannot take {lower}..={upper}: {fault}");
        }
        let domain = spec.domain(field.scalar);
        if let Some((_, k)) = one {
            if field.domains.len() < field.len {
                let shared = field.domains[0].clone();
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
pub(super) fn strip_name<'a>(mut pattern: &str, mut name: &'a str) -> Option<&'a str> {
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

/// Refuses a growing list whose elements differ in their ranges or lengths, since they change places.
pub(super) fn require_like_elements(layout: &Layout, pattern: &str) -> Result<()> {
    for (position, tag) in layout.fields.iter().enumerate() {
        let Some(Branches { is_length: true, .. }) = tag.branches else { continue };
        let list = tag.name.strip_suffix(".len").unwrap_or(&tag.name);
        let index = |field: &Field| match field.name.strip_prefix(list)? {
            "" => Some(0),
            rest => rest.strip_prefix('[')?.split_once(']')?.0.parse::<usize>().ok(),
        };
        let after = &layout.fields[position + 1..];
        let inside = &after[..after.iter().take_while(|field| index(field).is_some()).count()];
        let mut elements = inside.chunk_by(|a, b| index(a) == index(b));
        let first = elements.next().unwrap_or_default();
        let is_like = |(a, b): (&Field, &Field)| a.len == b.len && a.domains == b.domains;
        let is_even = first.iter().all(|field| field.name != list || field.domains.len() == 1)
            && elements
                .all(|next| next.len() == first.len() && next.iter().zip(first).all(is_like));
        let counts = inside.last().and_then(index).zip(tag.spec.upper);
        let is_complete = counts.is_none_or(|(last, most)| {
            inside[0].name == list || index(&inside[0]) == Some(0) && last as i128 + 1 == most.int
        });
        if !is_even || !is_complete {
            bail!(
                Space,
                "`{pattern}` sets one element of `{list}` apart, but they change places as it grows; leave out the index"
            );
        }
    }
    Ok(())
}
