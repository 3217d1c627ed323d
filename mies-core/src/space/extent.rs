//! How much of a layout a part takes up, so that a walk can pass over one that is absent.

use super::{Facts, List, Part, Shape, Spec};

/// Counts of what is in a layout.
#[derive(Clone, Copy)]
pub struct Extent {
    pub(super) values: usize,
    pub(super) fields: usize,
    /// Those of the flattened layout.
    pub(super) flat_fields: usize,
    pub(super) lists: usize,
}

impl Extent {
    const NONE: Self = Self { values: 0, fields: 0, flat_fields: 0, lists: 0 };
    pub(super) const SCALAR: Self = Self::field(1);

    const fn field(values: usize) -> Self {
        Self { values, fields: 1, flat_fields: 1, lists: 0 }
    }

    #[inline(always)]
    pub(super) const fn plus(self, times: usize, other: Self) -> Self {
        Self {
            values: self.values.wrapping_add(times.wrapping_mul(other.values)),
            fields: self.fields.wrapping_add(times.wrapping_mul(other.fields)),
            flat_fields: self.flat_fields.wrapping_add(times.wrapping_mul(other.flat_fields)),
            lists: self.lists.wrapping_add(times.wrapping_mul(other.lists)),
        }
    }

    /// That of a `P`, whose `Vec`s are the first of these.
    #[inline(always)]
    pub(super) fn of<P: Part>(lists: &[List]) -> Self {
        Facts::<P>::EXTENT.or_else(|| P::SHAPE.extent(Some(lists))).unwrap_or(Self::NONE)
    }

    /// That of an enum's tag and its variants before this one.
    #[inline(always)]
    pub(super) fn before<P: Part, const VARIANT: usize>(lists: &[List]) -> Self {
        let known = const { P::SHAPE.extent_before(VARIANT, None) };
        known.or_else(|| P::SHAPE.extent_before(VARIANT, Some(lists))).unwrap_or(Self::NONE)
    }

    /// That of the length and the first `n` elements of a growing list of `P`s.
    #[inline(always)]
    pub(super) fn growing<P: Part>(n: usize, lists: &[List]) -> Self {
        match Facts::<P>::EXTENT {
            _ if const { matches!(P::SHAPE, Shape::Scalar(_)) } => {
                Self::SCALAR.plus(1, Self::field(n))
            }
            Some(element) => Self::SCALAR.plus(n, element),
            None => Self::SCALAR.and_each(&P::SHAPE, n, Some(lists)).unwrap_or(Self::NONE),
        }
    }

    /// With `n` more parts of this shape.
    const fn and_each(mut self, shape: &Shape, n: usize, lists: Option<&[List]>) -> Option<Self> {
        if let Some(each) = shape.extent(None) {
            return Some(self.plus(n, each));
        }
        let Some(lists) = lists else { return None };
        each!(_i in 0..n => match shape.extent(Some(lists.split_at(self.lists).1)) {
            Some(next) => self = self.plus(1, next),
            None => return None,
        });
        Some(self)
    }
}

impl Shape {
    /// Without the layout's `Vec`s from its own on, it is known only if it has none.
    pub(super) const fn extent(&self, lists: Option<&[List]>) -> Option<Extent> {
        let (start, inner, len) = match (*self, lists) {
            (Self::Scalar(_), _) => return Some(Extent::SCALAR),
            (Self::Bundle(_, inner), _) => return inner.extent(lists),
            (Self::Array(inner, len), _) => (Extent::NONE, inner, len),
            (Self::List(inner, _), Some([own, ..])) => {
                (Extent { lists: 1, ..Extent::NONE }, inner, own.len)
            }
            (Self::Growing(inner, [_, most]), _) => (Extent::SCALAR, inner, most),
            (Self::List(..) | Self::Record | Self::Broken, _) => return None,
            _ => return self.extent_before(usize::MAX, lists),
        };
        if let Self::Scalar(_) = inner {
            return Some(start.plus(1, Extent::field(len)));
        }
        match start.and_each(inner, len, lists) {
            // The rows of a nested array are one flat field, if there are any.
            Some(all) if inner.is_contiguous() && self.tag().is_none() && all.fields > 0 => {
                Some(Extent { flat_fields: 1, ..all })
            }
            all => all,
        }
    }

    /// That of its tag, if it has one, and of the shapes directly inside it before this position.
    const fn extent_before(&self, end: usize, lists: Option<&[List]>) -> Option<Extent> {
        let (mut all, mut i) =
            (if self.tag().is_some() { Extent::SCALAR } else { Extent::NONE }, 0);
        while let (true, Some((inner, _))) = (i < end, self.inner(i, &Spec::PLAIN)) {
            let Some(more) = all.and_each(inner, 1, lists) else { return None };
            (all, i) = (more, i + 1);
        }
        Some(all)
    }
}
