//! Reaching the fields of an individual through lenses.
//!
//! A walk hands its visitor one lens per field and touches no individual itself, so an operator
//! walks once for a whole chunk of individuals and runs one tight loop per field.

use core::slice;

use super::{Conversion, Extent, Field, Fork, Gene, Layout, List, Opaque, Shape, Supply, Way};
use crate::Result;

/// The way from a `G` to a `T` inside it.
pub trait Lens<G, T: ?Sized>: Copy {
    /// Borrows the part.
    fn get(self, whole: &G) -> &T;

    /// Borrows the part to change it.
    fn get_mut(self, whole: &mut G) -> &mut T;

    /// Goes on to a part of the part.
    #[inline(always)]
    fn then<U: ?Sized>(
        self,
        get: impl Fn(&T) -> &U + Copy,
        get_mut: impl Fn(&mut T) -> &mut U + Copy,
    ) -> impl Lens<G, U>
    where
        T: 'static,
    {
        Then { outer: self, get, get_mut, middle: core::marker::PhantomData }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Whole;

impl<G> Lens<G, G> for Whole {
    #[inline(always)]
    fn get(self, whole: &G) -> &G {
        whole
    }

    #[inline(always)]
    fn get_mut(self, whole: &mut G) -> &mut G {
        whole
    }
}

struct Then<L, T: ?Sized, R, W> {
    outer: L,
    get: R,
    get_mut: W,
    middle: core::marker::PhantomData<fn(&T)>,
}

impl<L: Copy, T: ?Sized, R: Copy, W: Copy> Clone for Then<L, T, R, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L: Copy, T: ?Sized, R: Copy, W: Copy> Copy for Then<L, T, R, W> {}

impl<G, L: Lens<G, T>, T: ?Sized + 'static, U: ?Sized, R, W> Lens<G, U> for Then<L, T, R, W>
where
    R: Fn(&T) -> &U + Copy,
    W: Fn(&mut T) -> &mut U + Copy,
{
    #[inline(always)]
    fn get(self, whole: &G) -> &U {
        (self.get)(self.outer.get(whole))
    }

    #[inline(always)]
    fn get_mut(self, whole: &mut G) -> &mut U {
        (self.get_mut)(self.outer.get_mut(whole))
    }
}

/// What is done with each field of a `G`.
pub trait Visitor<G> {
    /// Whether it meets the rows of a nested array as one field, as in [`Layout::flattened`].
    const FLAT: bool = false;
    /// Whether it meets a short array of genomes without a loop.
    const UNROLLS: bool = false;

    /// Meets the layout's field number `index`. Of a growing list, the lens shows only the elements
    /// that [`fork`](Self::fork) asked for.
    fn field<T: Gene>(&mut self, index: usize, field: &Field, lens: impl Lens<G, [T]>);

    /// The same for a field that is no array.
    #[inline(always)]
    fn scalar<T: Gene>(&mut self, index: usize, layout: &Layout, lens: impl Lens<G, T>) {
        self.field(index, &layout.fields[index], lens.then(slice::from_ref, slice::from_mut));
    }

    /// The same for a permutation or a subset.
    #[inline(always)]
    fn joint<T: Gene>(&mut self, index: usize, field: &Field, lens: impl Lens<G, [T]>) {
        self.field(index, field, lens);
    }

    /// The same for an opaque field.
    #[inline(always)]
    fn opaque<T: Clone>(&mut self, _index: usize, _: &Field, _: impl Lens<G, T>, _: Opaque<T>) {}

    /// Meets a `Vec` of one length, before the fields in it. Their lenses may panic if it is too short.
    #[inline(always)]
    fn list<T>(&mut self, _list: &List, _lens: impl Lens<G, [T]>) {}

    /// Meets the tag of a fork, and says into which variant, or how many elements, the walk is to go.
    /// The lenses there panic on an individual that lacks them.
    fn fork<F: Fork>(
        &mut self,
        at: Cursor,
        lens: impl Lens<G, F>,
        way: impl Way<F>,
    ) -> Option<usize>;

    /// Meets a field that must be converted. It walks what it makes of that, with a visitor of its own.
    fn converted<T, U: Part>(
        &mut self,
        at: Cursor,
        lens: impl Lens<G, T>,
        via: impl Conversion<T, U>,
    );

    /// Meets the `when` of the next field, and gives what [`restore`](Self::restore) gets after it.
    #[inline(always)]
    fn restrict<T>(&mut self, _lens: impl Lens<G, T>, _when: impl FnOnce(&T) -> bool) -> bool {
        true
    }

    /// See [`restrict`](Self::restrict).
    #[inline(always)]
    fn restore(&mut self, _was_active: bool) {}
}

/// How far a walk has come through its layout.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub(crate) layout: &'a Layout,
    /// The index of the next field.
    pub(crate) index: usize,
    pub(super) list: usize,
}

impl<'a> Cursor<'a> {
    /// The field that comes next, if any.
    #[inline(always)]
    pub fn peek(&self) -> Option<&'a Field> {
        self.layout.fields.get(self.index)
    }

    /// The field that comes next.
    #[inline(always)]
    pub(crate) fn next_field(&self) -> &'a Field {
        &self.layout.fields[self.index]
    }

    /// Shows the visitor the next field.
    #[inline(always)]
    pub fn field<G, T: Gene>(&mut self, lens: impl Lens<G, [T]>, visitor: &mut impl Visitor<G>) {
        visitor.field(self.index, self.next_field(), lens);
        self.index += 1;
    }

    /// The same for a field that is no array.
    #[inline(always)]
    pub fn scalar<G, T: Gene>(&mut self, lens: impl Lens<G, T>, visitor: &mut impl Visitor<G>) {
        visitor.scalar(self.index, self.layout, lens);
        self.index += 1;
    }

    /// The same for a permutation or a subset.
    #[inline(always)]
    pub fn joint<G, T: Gene>(&mut self, lens: impl Lens<G, [T]>, visitor: &mut impl Visitor<G>) {
        visitor.joint(self.index, self.next_field(), lens);
        self.index += 1;
    }

    /// Shows the visitor the next `Vec`, and gives its length.
    #[inline(always)]
    pub fn list<G, T>(&mut self, lens: impl Lens<G, [T]>, visitor: &mut impl Visitor<G>) -> usize {
        let list = &self.layout.lists[self.list];
        visitor.list(list, lens);
        self.list += 1;
        list.len
    }

    /// Where the visitor is after what `extent` measures from here.
    #[inline(always)]
    pub(super) fn after<G, V: Visitor<G>>(
        self,
        _: &V,
        extent: impl FnOnce(&[List]) -> Extent,
    ) -> Self {
        let extent = extent(self.layout.lists.get(self.list..).unwrap_or_default());
        let n_fields = if V::FLAT { extent.flat_fields } else { extent.fields };
        Self { index: self.index + n_fields, list: self.list + extent.lists, ..self }
    }

    /// Where a variant of the enum `P` starts, if the enum starts here.
    #[inline(always)]
    pub fn variant<G, P: Part, const VARIANT: usize>(self, visitor: &impl Visitor<G>) -> Self {
        self.after(visitor, Extent::before::<P, VARIANT>)
    }

    /// Passes over a `P`.
    #[inline(always)]
    pub fn skip<G, P: Part>(&mut self, visitor: &impl Visitor<G>) {
        *self = self.after(visitor, Extent::of::<P>);
    }
}

/// A type that is made of components: a scalar, a genome, or one of Rust's containers of parts.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is of no class, so it cannot be searched",
    label = "not a number, `bool`, enum with `derive(Levels)` or type with `derive(Genome)`",
    note = "derive `Genome` for a type of your own, and keep a list in an array or a `Vec`",
    note = "mark the field `#[mies(opaque)]` to keep it whole, and vary it with operators of your own",
    note = "or `#[mies(via = Type)]` to search it as a type that it converts to",
    note = "or `#[mies(skip)]` if it is no part of the search, and need not be stored"
)]
pub trait Part: Sized + 'static {
    /// What it is made of.
    const SHAPE: Shape;
    /// Whether it is [`Adaptive`](super::Adaptive).
    const HAS_STEP_SIZES: bool = false;

    /// Its step sizes, one per component, if it has any.
    #[inline(always)]
    fn own_step_sizes(&self) -> &[f64] {
        &[]
    }

    /// The same, to be changed.
    #[inline(always)]
    fn own_step_sizes_mut(&mut self) -> &mut [f64] {
        &mut []
    }

    /// Makes one from the supply's next values.
    fn build(supply: &mut Supply) -> Result<Self>;

    /// Gives each `reset` field in it its `Default`.
    #[inline(always)]
    fn reset_fields(&mut self) {}

    /// Shows the visitor each field of the part that `lens` reaches.
    fn walk<G>(lens: impl Lens<G, Self>, cursor: &mut Cursor, visitor: &mut impl Visitor<G>);

    /// The same for `len` parts side by side, which scalars make one field.
    #[inline(always)]
    fn walk_slice<G, V: Visitor<G>>(
        lens: impl Lens<G, [Self]>,
        len: usize,
        cursor: &mut Cursor,
        visitor: &mut V,
    ) {
        walk_each(lens, len, cursor, visitor);
    }
}

/// Walks `len` parts side by side, each on its own.
#[inline(always)]
pub(super) fn walk_each<G, P: Part>(
    lens: impl Lens<G, [P]>,
    len: usize,
    cursor: &mut Cursor,
    visitor: &mut impl Visitor<G>,
) {
    for i in 0..len {
        P::walk(lens.then(move |all| &all[i], move |all| &mut all[i]), cursor, visitor);
    }
}

/// Shows the visitor each field of a `G` with this layout.
#[inline(always)]
pub fn walk<G: Part>(layout: &Layout, visitor: &mut impl Visitor<G>) {
    G::walk(Whole, &mut Cursor { layout, index: 0, list: 0 }, visitor);
}
