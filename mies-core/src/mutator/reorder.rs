//! The mutators of a permutation. Each picks two different places, and any two are as likely.

use super::plain_mutator;
use crate::{
    Classes, RandomSource,
    random::below_each,
    space::{Bundle, Gene},
    vary::{At, Kernel},
};

macro_rules! reorderer {
    ($(#[$doc:meta])* $name:ident = $text:literal, $reorder:ident) => {
        plain_mutator!($(#[$doc])* $name = $text, |binder| Ok(()));

        impl Kernel for $name {
            const CLASSES: Classes = Classes::PERM;

            #[inline]
            fn rearrange<T: Gene>(&self, items: &mut [T], _: Bundle, _: At, rng: &mut impl RandomSource) {
                $reorder(items, rng);
            }
        }
    };
}

reorderer! {
    /// `inversion`: reverses a random stretch of each permutation. A tour keeps all its edges but two.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// #[derive(Genome, Clone)]
    /// struct Tour(#[mies(permutation)] [u8; 3]);
    ///
    /// let Tour(child) = pipeline!(inversion).prime(&Tour::space())?.child(&[&Tour([0, 1, 2])], &mut Stream::new(1))?;
    /// assert!([[1, 0, 2], [0, 2, 1], [2, 1, 0]].contains(&child));
    /// # Ok::<(), mies::Error>(())
    /// ```
    Inversion = "inversion", invert
}

reorderer! {
    /// `shift`: moves a random item of each permutation to another place. The others keep their order.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// #[derive(Genome, Clone)]
    /// struct Tour(#[mies(permutation)] [u8; 3]);
    ///
    /// let Tour(child) = pipeline!(shift).prime(&Tour::space())?.child(&[&Tour([0, 1, 2])], &mut Stream::new(1))?;
    /// assert!([[1, 0, 2], [0, 2, 1], [1, 2, 0], [2, 0, 1]].contains(&child));
    /// # Ok::<(), mies::Error>(())
    /// ```
    Shift = "shift", shift
}

reorderer! {
    /// `transpose`: exchanges two random items of each permutation. The others keep their places.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// #[derive(Genome, Clone)]
    /// struct Tour(#[mies(permutation)] [u8; 4]);
    ///
    /// let Tour(child) = pipeline!(transpose).prime(&Tour::space())?.child(&[&Tour([0, 1, 2, 3])], &mut Stream::new(1))?;
    /// assert_eq!((0..).zip(child).filter(|(place, item)| place != item).count(), 2);
    /// # Ok::<(), mies::Error>(())
    /// ```
    Transpose = "transpose", transpose
}

reorderer! {
    /// `scramble`: shuffles a random stretch of each permutation, which may leave it as it was.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// #[derive(Genome, Clone)]
    /// struct Tour(#[mies(permutation)] [u8; 4]);
    ///
    /// let Tour(child) = pipeline!(scramble).prime(&Tour::space())?.child(&[&Tour([0, 1, 2, 3])], &mut Stream::new(1))?;
    /// assert!((0..4).all(|item| child.contains(&item)));
    /// # Ok::<(), mies::Error>(())
    /// ```
    Scramble = "scramble", scramble
}

/// Two different places among `len`, or the only one twice.
#[inline(always)]
pub(crate) fn two_places(len: usize, rng: &mut impl RandomSource) -> (usize, usize) {
    let (first, other) = (rng.below(len), rng.below(len - 1));
    (first, (other + usize::from(other >= first)).min(len - 1))
}

#[inline(always)]
fn stretch<'a, T>(items: &'a mut [T], rng: &mut impl RandomSource) -> &'a mut [T] {
    let (i, j) = two_places(items.len(), rng);
    &mut items[i.min(j)..=i.max(j)]
}

#[inline]
pub(super) fn invert<T>(items: &mut [T], rng: &mut impl RandomSource) {
    stretch(items, rng).reverse();
}

#[inline]
pub(super) fn shift<T: Copy>(items: &mut [T], rng: &mut impl RandomSource) {
    let (from, to) = two_places(items.len(), rng);
    let (item, is_forward) = (items[from], usize::from(from < to));
    let start = from.min(to) + is_forward;
    items.copy_within(start..start + from.abs_diff(to), start + 1 - 2 * is_forward);
    items[to] = item;
}

#[inline]
pub(super) fn transpose<T>(items: &mut [T], rng: &mut impl RandomSource) {
    let (i, j) = two_places(items.len(), rng);
    items.swap(i, j);
}

#[inline]
fn scramble<T>(items: &mut [T], rng: &mut impl RandomSource) {
    let stretch = stretch(items, rng);
    let mut len = stretch.len();
    // A shuffle from the end, with four steps for each word as soon as they fit in one.
    while len > 1 << 14 {
        stretch.swap(len - 1, rng.below(len));
        len -= 1;
    }
    while len > 1 {
        let bounds = [0, 1, 2, 3].map(|step| len.saturating_sub(step).max(1) as u64);
        for (bound, place) in bounds.into_iter().zip(below_each(rng, bounds)) {
            stretch.swap(bound as usize - 1, place as usize);
        }
        len = bounds[3] as usize - 1;
    }
}
