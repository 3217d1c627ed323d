//! Reaching the fields of an individual through lenses.
//!
//! A walk hands its visitor one lens per field and touches no individual itself, so an operator
//! walks once for a whole chunk of individuals and runs one tight loop per field.

use alloc::vec::Vec;
use core::slice;

use super::{Facts, Field, Flags, Gene, Layout, List, Shape, Supply};
use crate::{Result, error::reserve};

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
struct Whole;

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

    /// Meets the layout's field number `index`.
    fn field<T: Gene>(&mut self, index: usize, field: &Field, lens: impl Lens<G, [T]>);

    /// The same for a field that is no array.
    #[inline(always)]
    fn scalar<T: Gene>(&mut self, index: usize, layout: &Layout, lens: impl Lens<G, T>) {
        self.field(index, &layout.fields[index], lens.then(slice::from_ref, slice::from_mut));
    }

    /// Meets a `Vec`, before the fields in it. Their lenses may panic if it is too short.
    #[inline(always)]
    fn list<T>(&mut self, _list: &List, _lens: impl Lens<G, Vec<T>>) {}
}

/// How far a walk has come through its layout.
pub struct Cursor<'a> {
    layout: &'a Layout,
    field: usize,
    list: usize,
}

impl<'a> Cursor<'a> {
    /// The field that comes next, if any.
    #[inline(always)]
    pub fn peek(&self) -> Option<&'a Field> {
        self.layout.fields.get(self.field)
    }

    /// Shows the visitor the next field.
    #[inline(always)]
    pub fn field<G, T: Gene>(&mut self, lens: impl Lens<G, [T]>, visitor: &mut impl Visitor<G>) {
        visitor.field(self.field, &self.layout.fields[self.field], lens);
        self.field += 1;
    }

    /// The same for a field that is no array.
    #[inline(always)]
    pub fn scalar<G, T: Gene>(&mut self, lens: impl Lens<G, T>, visitor: &mut impl Visitor<G>) {
        visitor.scalar(self.field, self.layout, lens);
        self.field += 1;
    }

    /// Shows the visitor the next `Vec`, and gives its length.
    #[inline(always)]
    pub fn list<G, T>(
        &mut self,
        lens: impl Lens<G, Vec<T>>,
        visitor: &mut impl Visitor<G>,
    ) -> usize {
        let list = &self.layout.lists[self.list];
        visitor.list(list, lens);
        self.list += 1;
        list.len
    }
}

/// A type that is made of components: a scalar, a genome, or an array or `Vec` of parts.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is of no class, so it cannot be searched",
    label = "not a number, `bool`, enum with `derive(Levels)` or struct with `derive(Genome)`",
    note = "mark a field with `#[mies(skip)]` to let it travel with its individual unsearched"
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

    /// Says of each component whether it counts, which none does unless the part is `active`.
    fn activity(&self, active: bool, flags: &mut Flags);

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

/// The number of fields from which straight code no longer pays.
pub(crate) const MANY_FIELDS: usize = 32;

#[inline(always)]
fn walk_array<G, P: Part, const N: usize, V: Visitor<G>>(
    lens: impl Lens<G, [P; N]>,
    cursor: &mut Cursor,
    visitor: &mut V,
) {
    if const {
        let is_short = matches!(Facts::<[P; N]>::N_FIELDS, Some(..MANY_FIELDS));
        V::UNROLLS && N <= 8 && is_short && !P::SHAPE.is_contiguous()
    } {
        let element = |i: usize| lens.then(move |all| &all[i], move |all| &mut all[i]);
        macro_rules! elements {
            ($($i:literal)+) => {$(
                if const { $i < N } {
                    P::walk(element($i), cursor, visitor);
                }
            )+};
        }
        elements!(0 1 2 3 4 5 6 7);
    } else {
        P::walk_slice(lens.then(<[P; N]>::as_slice, <[P; N]>::as_mut_slice), N, cursor, visitor);
    }
}

#[inline(always)]
fn walk_each<G, P: Part>(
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
    G::walk(Whole, &mut Cursor { layout, field: 0, list: 0 }, visitor);
}

/// Calls a `when`, and so gives its closure the type of its argument.
#[inline(always)]
pub fn holds<G>(individual: &G, when: impl FnOnce(&G) -> bool) -> bool {
    when(individual)
}

#[diagnostic::do_not_recommend]
impl<T: Gene> Part for T {
    const SHAPE: Shape = Shape::Scalar(T::SCALAR);

    #[inline(always)]
    fn build(supply: &mut Supply) -> Result<T> {
        Ok(supply.value())
    }

    #[inline(always)]
    fn activity(&self, active: bool, flags: &mut Flags) {
        flags.push(active);
    }

    #[inline(always)]
    fn walk<G>(lens: impl Lens<G, T>, cursor: &mut Cursor, visitor: &mut impl Visitor<G>) {
        cursor.scalar(lens, visitor);
    }

    #[inline(always)]
    fn walk_slice<G, V: Visitor<G>>(
        lens: impl Lens<G, [T]>,
        _: usize,
        cursor: &mut Cursor,
        visitor: &mut V,
    ) {
        cursor.field(lens, visitor);
    }
}

impl<P: Part, const N: usize> Part for [P; N] {
    const SHAPE: Shape = Shape::Array(&P::SHAPE, N);

    #[inline]
    fn build(supply: &mut Supply) -> Result<Self> {
        let mut outcome = Ok(());
        let parts = core::array::from_fn(|_| P::build(supply).map_err(|e| outcome = Err(e)).ok());
        outcome.map(|()| parts.map(|part| part.expect("no part was refused")))
    }

    fn activity(&self, active: bool, flags: &mut Flags) {
        self.iter().for_each(|part| part.activity(active, flags));
    }

    #[inline(always)]
    fn walk<G>(lens: impl Lens<G, Self>, cursor: &mut Cursor, visitor: &mut impl Visitor<G>) {
        walk_array(lens, cursor, visitor);
    }

    #[inline(always)]
    fn walk_slice<G, V: Visitor<G>>(
        lens: impl Lens<G, [Self]>,
        len: usize,
        cursor: &mut Cursor,
        visitor: &mut V,
    ) {
        if const { !V::FLAT } {
            walk_each(lens, len, cursor, visitor);
        } else if len > 0 {
            let all = lens.then(<[Self]>::as_flattened, <[Self]>::as_flattened_mut);
            P::walk_slice(all, len * N, cursor, visitor);
        }
    }
}

impl<P: Part> Part for Vec<P> {
    const SHAPE: Shape = Shape::List(&P::SHAPE);

    #[inline]
    fn build(supply: &mut Supply) -> Result<Self> {
        let (mut parts, len) = (Vec::new(), supply.list_len());
        reserve(&mut parts, len)?;
        for _ in 0..len {
            parts.push(P::build(supply)?);
        }
        Ok(parts)
    }

    fn activity(&self, active: bool, flags: &mut Flags) {
        self.iter().for_each(|part| part.activity(active, flags));
    }

    #[inline(always)]
    fn walk<G>(lens: impl Lens<G, Self>, cursor: &mut Cursor, visitor: &mut impl Visitor<G>) {
        let len = cursor.list(lens, visitor);
        P::walk_slice(lens.then(Self::as_slice, Self::as_mut_slice), len, cursor, visitor);
    }
}
