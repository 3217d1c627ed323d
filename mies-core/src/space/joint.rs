//! The way through a field with `permutation` or `choose`.

use alloc::{boxed::Box, vec::Vec};

use super::{Cursor, Extent, Gene, Lens, List, Part, Shape, Supply, Visitor, Way};
use crate::Result;

/// An array or list of scalars.
pub trait Scalars: Part + AsRef<[Self::Gene]> + AsMut<[Self::Gene]> {
    /// What it holds.
    type Gene: Gene;
}

impl<T: Gene, const N: usize> Scalars for [T; N] {
    type Gene = T;
}

impl<T: Gene> Scalars for Vec<T> {
    type Gene = T;
}

impl<T: Gene> Scalars for Box<[T]> {
    type Gene = T;
}

/// The way through scalars that belong together.
#[derive(Clone, Copy)]
pub struct Joint;

impl<L: Scalars> Way<L> for Joint {
    #[inline(always)]
    fn enter<G>(self, lens: impl Lens<G, L>, mut at: Cursor, visitor: &mut impl Visitor<G>) {
        let all = lens.then(L::as_ref, L::as_mut);
        if const { matches!(L::SHAPE, Shape::List(..)) } {
            at.list(all, visitor);
        }
        at.joint(all, visitor);
    }

    #[inline(always)]
    fn extent(self, lists: &[List]) -> Extent {
        Extent::of::<L>(lists)
    }

    fn build(self, supply: &mut Supply) -> Result<L> {
        let mut all = L::build(supply)?;
        supply.join(all.as_mut());
        Ok(all)
    }
}
