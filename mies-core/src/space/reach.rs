//! The way to a field by its name, for a user's operator on that field's own type.
//!
//! A name is a type here, and the field's type stands only in bounds, since it may be private.

use alloc::{boxed::Box, vec::Vec};
use core::marker::PhantomData;

use mies_syntax::{EMPTY_HASH, hash};

use super::Adaptive;
use crate::RandomSource;

/// The end of a path.
#[derive(Clone, Debug)]
pub struct Here;

/// A path through the member with this hash of its name. A pair of paths stands for both.
#[derive(Clone, Debug)]
pub struct Step<const NAME: u64, Rest>(PhantomData<Rest>);

/// What changes a `T`, together with a mate if it takes a pair.
#[diagnostic::on_unimplemented(
    message = "this operator does not work on `{T}`, the type of its field",
    note = "it must implement `Mutator<{T}>` or `PairRecombinator<{T}>`, as its kind says"
)]
pub trait Change<T> {
    /// Changes them.
    fn change(&mut self, own: &mut T, mate: Option<&mut T>, rng: &mut impl RandomSource);
}

/// Takes any type, to find out whether a path leads anywhere.
pub struct Nobody;

impl<T> Change<T> for Nobody {
    fn change(&mut self, _: &mut T, _: Option<&mut T>, _: &mut impl RandomSource) {}
}

/// A type in which `Path` leads to fields that `Op` can change.
pub trait Reach<Op, Path> {
    /// Changes each of them that is present, in the mate too if there is one.
    fn reach(&mut self, mate: Option<&mut Self>, op: &mut Op, rng: &mut impl RandomSource);
}

impl<T, Op: Change<T>> Reach<Op, Here> for T {
    #[inline]
    fn reach(&mut self, mate: Option<&mut Self>, op: &mut Op, rng: &mut impl RandomSource) {
        op.change(self, mate, rng);
    }
}

impl<T: Reach<Op, A> + Reach<Op, B>, Op, A, B> Reach<Op, (A, B)> for T {
    #[inline]
    fn reach(&mut self, mut mate: Option<&mut Self>, op: &mut Op, rng: &mut impl RandomSource) {
        Reach::<Op, A>::reach(self, mate.as_deref_mut(), op, rng);
        Reach::<Op, B>::reach(self, mate, op, rng);
    }
}

/// Goes on into each part that `parts` gives of both.
#[inline]
pub fn reach_into<
    'a,
    Op,
    Path,
    T,
    Part: Reach<Op, Path> + 'a,
    Parts: IntoIterator<Item = &'a mut Part>,
>(
    (own, mate): (&'a mut T, Option<&'a mut T>),
    parts: impl Fn(&'a mut T) -> Parts,
    op: &mut Op,
    rng: &mut impl RandomSource,
) {
    let own = parts(own).into_iter();
    match mate {
        None => own.for_each(|part| part.reach(None, op, rng)),
        Some(mate) => own.zip(parts(mate)).for_each(|(a, b)| a.reach(Some(b), op, rng)),
    }
}

/// One step, or with `Step<NAME, Rest>` as both paths, none.
macro_rules! reach {
    ([$($generics:tt)*] $ty:ty, $path:ty => $part:ty, $rest:ty, |$it:ident| $parts:expr) => {
        impl<Op, Rest, $($generics)*> Reach<Op, $path> for $ty
        where
            $part: Reach<Op, $rest>,
        {
            #[inline]
            fn reach(&mut self, mate: Option<&mut Self>, op: &mut Op, rng: &mut impl RandomSource) {
                reach_into::<Op, $rest, _, $part, _>((self, mate), |$it| $parts, op, rng);
            }
        }
    };
}

macro_rules! containers {
    ($($ty:ty $([$len:ident])? => |$it:ident| $parts:expr;)+) => {$(
        reach!([P, const NAME: u64 $(, const $len: usize)?] $ty, Step<NAME, Rest> => P, Step<NAME, Rest>, |$it| $parts);
    )+};
}

containers! {
    [P; N] [N] => |all| all;
    Vec<P> => |all| all;
    Box<[P]> => |all| all;
    Option<P> => |some| some;
    Box<P> => |boxed| [&mut **boxed];
    Adaptive<P> => |it| [&mut it.genome];
}

macro_rules! tuples {
    ([$($P:ident $i:tt)*] $($Next:ident $next:tt $($rest:tt)*)?) => {
        tuples!(@each [$($P),*] $($P $i)*);
        tuples!(@next [$($P $i)*] $($Next $next $($rest)*)?);
    };
    (@each $all:tt $($P:ident $i:tt)*) => { $(tuples!(@one $all $P $i);)* };
    (@one [$($All:ident),*] $P:ident $i:tt) => {
        reach!([$($All),*] ($($All,)*), Step<{ hash(EMPTY_HASH, stringify!($i)) }, Rest> => $P, Rest, |it| [&mut it.$i]);
    };
    (@next [$($done:tt)*] $Next:ident $next:tt $($rest:tt)*) => { tuples!([$($done)* $Next $next] $($rest)*); };
    (@next [$($done:tt)*]) => {};
}

tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 H 6 I 7 J 8 K 9 L 10 M 11);
