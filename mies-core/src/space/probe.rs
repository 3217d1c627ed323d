//! How a macro reaches a user's type, whatever that type lacks.
//!
//! `Probe::<T>::item` is the inherent item where `T` meets its bound, and that of [`Fallback`]
//! elsewhere. So a `skip` field needs no `Default`, and a field of no class is reported once and
//! not at every use.

use core::marker::PhantomData;

use super::{Cursor, Flags, Lens, Part, Shape, Supply, Visitor};
use crate::{Result, bail};

/// Asks about the type `T`.
pub struct Probe<T>(PhantomData<T>);

#[allow(missing_docs, reason = "each item is that of `Part`")]
impl<T: Part> Probe<T> {
    pub const SHAPE: Shape = T::SHAPE;

    #[inline(always)]
    pub fn walk<G>(lens: impl Lens<G, T>, cursor: &mut Cursor, visitor: &mut impl Visitor<G>) {
        T::walk(lens, cursor, visitor);
    }

    #[inline(always)]
    pub fn build(supply: &mut Supply) -> Result<T> {
        T::build(supply)
    }

    #[inline(always)]
    pub fn activity(part: &T, active: bool, flags: &mut Flags) {
        part.activity(active, flags);
    }
}

impl<T: Default> Probe<T> {
    /// The value of a `skip` field in a new individual.
    #[inline(always)]
    pub fn skipped(_field: &str) -> Result<T> {
        Ok(T::default())
    }
}

/// What stands in for the items of [`Probe`].
#[allow(missing_docs)]
pub trait Fallback<T> {
    const SHAPE: Shape = Shape::Broken;
    const IS_OPERATOR: bool = false;

    fn walk<G>(_: impl Lens<G, T>, _: &mut Cursor, _: &mut impl Visitor<G>) {}

    fn build(_: &mut Supply) -> Result<T> {
        unreachable!("a field of no class does not compile")
    }

    fn activity(_: &T, _: bool, _: &mut Flags) {}

    fn skipped(field: &str) -> Result<T> {
        bail!(
            Space,
            "cannot make an individual, as the type of its `skip` field `{field}` has no `Default`; \
             give it one, or start from individuals of your own"
        )
    }
}

impl<T> Fallback<T> for Probe<T> {}
