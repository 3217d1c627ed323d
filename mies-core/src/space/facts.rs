//! What a genome's type alone says of its fields, so that operators can leave code out.

use core::marker::PhantomData;

use super::{Part, Shape};

/// The facts of a `G`. As constants of their own they are worked out once, and not for each field.
pub(crate) struct Facts<G>(PhantomData<G>);

impl<G: Part> Facts<G> {
    /// How many fields its flattened layout has, if that is known before run time.
    pub const N_FIELDS: Option<usize> = G::SHAPE.n_flat_fields();
    /// Whether it is known to have no field of several components.
    pub const IS_ALL_SCALARS: bool =
        matches!(Self::N_FIELDS, Some(n) if n == G::SHAPE.count().0 + G::SHAPE.n_budgets());
    /// Whether operators are known to see all its components.
    pub const IS_ALL_VARIED: bool = !matches!(G::SHAPE, Shape::Record) && G::SHAPE.n_budgets() == 0;
    /// Whether a component may be on a log scale.
    pub const MAY_BE_LOG: bool = G::SHAPE.may_be_log();
}

impl Shape {
    const fn may_be_log(&self) -> bool {
        match self.element() {
            Self::Struct(members) => {
                let mut any = false;
                each!(i in 0..members.len() => any |= members[i].spec.log || members[i].shape.may_be_log());
                any
            }
            other => matches!(other, Self::Record),
        }
    }

    const fn n_flat_fields(&self) -> Option<usize> {
        match self {
            Self::List(_) | Self::Record | Self::Broken => None,
            Self::Scalar(_) | Self::Array(Self::Scalar(_), _) => Some(1),
            Self::Array(_, 0) => Some(0),
            Self::Array(inner, len) => match inner.n_flat_fields() {
                Some(n) if !inner.is_contiguous() => Some(n.saturating_mul(*len)),
                n => n,
            },
            Self::Struct(members) => {
                let mut total = 0usize;
                each!(i in 0..members.len() => match members[i].shape.n_flat_fields() {
                    Some(n) => total = total.saturating_add(n),
                    None => return None,
                });
                Some(total)
            }
        }
    }
}
