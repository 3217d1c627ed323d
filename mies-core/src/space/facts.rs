//! What a genome's type alone says of its fields, so that operators can leave code out.

use core::marker::PhantomData;

use super::{Extent, Part, Shape, Spec, shape::Summary};

/// The facts of a `G`. As constants of their own they are worked out once, and not for each field.
pub(crate) struct Facts<G>(PhantomData<G>);

impl<G: Part> Facts<G> {
    pub const SUMMARY: Summary = G::SHAPE.summary(&Spec::PLAIN);
    /// What it takes up in a layout, if that is known before run time.
    pub const EXTENT: Option<Extent> = G::SHAPE.extent(None);
    /// How many fields its flattened layout then has.
    pub const N_FIELDS: Option<usize> =
        if let Some(extent) = Self::EXTENT { Some(extent.flat_fields) } else { None };
    /// Whether it is known to have no field of several values.
    pub const IS_ALL_SCALARS: bool =
        matches!(Self::EXTENT, Some(extent) if extent.flat_fields == extent.values);
    /// Whether operators are known to see all its components.
    pub const IS_ALL_VARIED: bool =
        !matches!(G::SHAPE, Shape::Record) && Self::SUMMARY.n_budgets == 0;
    /// Whether a component may be on a log scale.
    pub const MAY_BE_LOG: bool = Self::SUMMARY.may_be_log;
    /// Whether a field may be a [`Bundle`](super::Bundle).
    pub const MAY_HAVE_BUNDLES: bool = Self::SUMMARY.may_have_bundles;
    /// Whether operators must take its groups one by one.
    pub const IS_IRREGULAR: bool = Self::SUMMARY.is_irregular;
}
