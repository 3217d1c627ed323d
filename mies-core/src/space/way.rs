//! The ways through fields whose attributes say more than their types: `len`, `via` and `with`.

use core::ops::{Range, RangeInclusive};

use super::walk::Whole;
use super::{Bundle, Cursor, Extent, Lens, List, Part, Shape, Supply, Visitor};
use crate::Result;

/// What [`Part`] does, for a `T` that needs an attribute to do it.
pub trait Way<T>: Copy {
    /// As [`Part::walk`], but for the cursor, which stays.
    fn enter<G>(self, lens: impl Lens<G, T>, at: Cursor, visitor: &mut impl Visitor<G>);

    /// What it takes up in a layout, whose `Vec`s from its own on are these.
    fn extent(self, lists: &[List]) -> Extent;

    /// As [`Part::build`].
    fn build(self, supply: &mut Supply) -> Result<T>;

    /// As [`Part::walk`].
    #[inline(always)]
    fn walk<G>(self, lens: impl Lens<G, T>, cursor: &mut Cursor, visitor: &mut impl Visitor<G>) {
        self.enter(lens, *cursor, visitor);
        *cursor = cursor.after(visitor, |lists| self.extent(lists));
    }
}

/// The way of the type itself.
#[derive(Clone, Copy)]
pub struct Plain;

impl<T: Part> Way<T> for Plain {
    #[inline(always)]
    fn enter<G>(self, lens: impl Lens<G, T>, mut at: Cursor, visitor: &mut impl Visitor<G>) {
        T::walk(lens, &mut at, visitor);
    }

    #[inline(always)]
    fn extent(self, lists: &[List]) -> Extent {
        Extent::of::<T>(lists)
    }

    fn build(self, supply: &mut Supply) -> Result<T> {
        T::build(supply)
    }
}

/// The value of a field's `len` or `choose`: a number, or a range.
pub struct Len<T>(pub T);

impl Len<usize> {
    /// The least length if the list can grow, and the greatest.
    pub const fn ends(&self) -> (Option<usize>, usize) {
        (None, self.0)
    }

    /// A subset of such a size.
    pub const fn subset(&self) -> Bundle {
        Bundle::Subset([self.0; 2])
    }

    /// Picks the field's way.
    #[inline(always)]
    pub fn way<F, W>(&self, fixed: F, _growing: impl FnOnce(usize) -> W) -> F {
        fixed
    }
}

#[allow(missing_docs, reason = "each item is as for a number")]
impl Len<RangeInclusive<usize>> {
    pub const fn ends(&self) -> (Option<usize>, usize) {
        (Some(*self.0.start()), *self.0.end())
    }

    pub const fn subset(&self) -> Bundle {
        Bundle::Subset([*self.0.start(), *self.0.end()])
    }

    #[inline(always)]
    pub fn way<F, W>(&self, _fixed: F, growing: impl FnOnce(usize) -> W) -> W {
        growing(*self.0.end())
    }
}

/// A field of type `T` that is searched as a `U`.
pub trait Conversion<T, U>: Copy {
    /// What it is searched as.
    fn there(self, field: &T) -> U;

    /// The field for that.
    fn back(self, part: U) -> T;

    /// Walks a `U` that starts here in the layout.
    fn walk_part(self, at: Cursor, visitor: &mut impl Visitor<U>);

    /// The indices of its fields, for this visitor.
    fn fields<G>(self, at: Cursor, visitor: &impl Visitor<G>) -> Range<usize>;
}

/// What `via` asks of a field's type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not convert to `{U}` and back",
    label = "`via` needs `Clone`, and `From` both ways",
    note = "for other conversions write `with = module`, whose functions are `to_genome` and `from_genome`"
)]
pub trait Converts<U> {
    /// To be named, for the error. Supertraits would each give one of their own.
    const HOLDS: () = ();
}

#[diagnostic::do_not_recommend]
impl<T: Clone + Into<U> + From<U>, U> Converts<U> for T {}

/// The two functions of a conversion, and the way through what it gives.
#[derive(Clone, Copy)]
struct Via<There, Back, W>(There, Back, W);

/// The way through a field with `with`.
#[inline(always)]
pub fn with<T, U: Part>(
    there: impl Fn(&T) -> U + Copy,
    back: impl Fn(U) -> T + Copy,
    way: impl Way<U>,
) -> impl Way<T> {
    Via(there, back, way)
}

/// The shape of what a function converts to.
pub const fn shape_after<T, U: Part>(_: fn(&T) -> U) -> Shape {
    U::SHAPE
}

impl<T, U: Part, There, Back, W> Conversion<T, U> for Via<There, Back, W>
where
    There: Fn(&T) -> U + Copy,
    Back: Fn(U) -> T + Copy,
    W: Way<U>,
{
    #[inline(always)]
    fn there(self, field: &T) -> U {
        self.0(field)
    }

    #[inline(always)]
    fn back(self, part: U) -> T {
        self.1(part)
    }

    #[inline(always)]
    fn walk_part(self, at: Cursor, visitor: &mut impl Visitor<U>) {
        self.2.enter(Whole, at, visitor);
    }

    #[inline(always)]
    fn fields<G>(self, at: Cursor, visitor: &impl Visitor<G>) -> Range<usize> {
        at.index..at.after(visitor, |lists| self.2.extent(lists)).index
    }
}

impl<T, U: Part, There, Back, W> Way<T> for Via<There, Back, W>
where
    There: Fn(&T) -> U + Copy,
    Back: Fn(U) -> T + Copy,
    W: Way<U>,
{
    #[inline(always)]
    fn enter<G>(self, lens: impl Lens<G, T>, at: Cursor, visitor: &mut impl Visitor<G>) {
        visitor.converted(at, lens, self);
    }

    #[inline(always)]
    fn extent(self, lists: &[List]) -> Extent {
        self.2.extent(lists)
    }

    fn build(self, supply: &mut Supply) -> Result<T> {
        self.2.build(supply).map(self.1)
    }
}
