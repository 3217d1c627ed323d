//! The parts of one shape that Rust brings: scalars, arrays, `Vec`s, boxes and tuples.

use alloc::{boxed::Box, vec::Vec};

use super::walk::walk_each;
use super::{Cursor, Facts, Lens, Member, Part, Shape, Spec, Supply, Visitor};
use crate::{Result, error::reserve};

/// The items of `Part` for a `Gene`. One `impl` for all of them would clash with that for `Box`.
#[doc(hidden)]
#[macro_export]
macro_rules! __scalar_part {
    () => {
        const SHAPE: $crate::space::Shape =
            $crate::space::Shape::Scalar(<Self as $crate::space::Gene>::SCALAR);

        #[inline(always)]
        fn build(supply: &mut $crate::space::Supply<'_>) -> $crate::Result<Self> {
            ::core::result::Result::Ok(supply.value())
        }

        #[inline(always)]
        fn walk<MiesGenome>(
            lens: impl $crate::space::Lens<MiesGenome, Self>,
            cursor: &mut $crate::space::Cursor<'_>,
            visitor: &mut impl $crate::space::Visitor<MiesGenome>,
        ) {
            cursor.scalar(lens, visitor);
        }

        #[inline(always)]
        fn walk_slice<MiesGenome, MiesVisitor: $crate::space::Visitor<MiesGenome>>(
            lens: impl $crate::space::Lens<MiesGenome, [Self]>,
            _: ::core::primitive::usize,
            cursor: &mut $crate::space::Cursor<'_>,
            visitor: &mut MiesVisitor,
        ) {
            cursor.field(lens, visitor);
        }
    };
}

pub use __scalar_part as scalar_part;

/// The number of fields from which straight code no longer pays.
pub(crate) const MANY_FIELDS: usize = 32;

#[diagnostic::do_not_recommend]
impl<P: Part, const N: usize> Part for [P; N] {
    const SHAPE: Shape = Shape::Array(&P::SHAPE, N);

    #[inline]
    fn build(supply: &mut Supply) -> Result<Self> {
        let mut outcome = Ok(());
        let parts = core::array::from_fn(|_| P::build(supply).map_err(|e| outcome = Err(e)).ok());
        outcome.map(|()| parts.map(|part| part.expect("no part was refused")))
    }

    fn reset_fields(&mut self) {
        self.iter_mut().for_each(P::reset_fields);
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

/// Builds `len` parts.
#[inline]
pub(super) fn build_each<P: Part>(
    parts: &mut Vec<P>,
    len: usize,
    supply: &mut Supply,
) -> Result<()> {
    reserve(parts, parts.len() + len)?;
    for _ in 0..len {
        parts.push(P::build(supply)?);
    }
    Ok(())
}

macro_rules! lists {
    ($($ty:ty),+) => {$(
        #[diagnostic::do_not_recommend]
        impl<P: Part> Part for $ty {
            const SHAPE: Shape = Shape::List(&P::SHAPE, None);

            #[inline]
            fn build(supply: &mut Supply) -> Result<Self> {
                let mut parts = Vec::new();
                build_each(&mut parts, supply.list_len(), supply)?;
                Ok(parts.into())
            }

            fn reset_fields(&mut self) {
                self.iter_mut().for_each(P::reset_fields);
            }

            #[inline(always)]
            fn walk<G>(lens: impl Lens<G, Self>, cursor: &mut Cursor, visitor: &mut impl Visitor<G>) {
                let all = lens.then(|list| &list[..], |list| &mut list[..]);
                P::walk_slice(all, cursor.list(all, visitor), cursor, visitor);
            }
        }
    )+};
}

lists!(Vec<P>, Box<[P]>);

#[diagnostic::do_not_recommend]
impl<P: Part> Part for Box<P> {
    // Boxes side by side are not one field, as their scalars would be.
    const SHAPE: Shape = Shape::Struct(&[Member { name: "", shape: P::SHAPE, spec: Spec::PLAIN }]);

    fn build(supply: &mut Supply) -> Result<Self> {
        P::build(supply).map(Self::new)
    }

    fn reset_fields(&mut self) {
        P::reset_fields(self);
    }

    #[inline(always)]
    fn walk<G>(lens: impl Lens<G, Self>, cursor: &mut Cursor, visitor: &mut impl Visitor<G>) {
        P::walk(lens.then(|boxed| &**boxed, |boxed| &mut **boxed), cursor, visitor);
    }
}

macro_rules! tuples {
    ([$($P:ident $i:tt)*] $($Next:ident $next:tt $($rest:tt)*)?) => {
        #[diagnostic::do_not_recommend]
        #[allow(unused_variables, reason = "the empty tuple has no fields")]
        impl<$($P: Part),*> Part for ($($P,)*) {
            const SHAPE: Shape =
                Shape::Struct(&[$(Member { name: stringify!($i), shape: $P::SHAPE, spec: Spec::PLAIN }),*]);

            fn build(supply: &mut Supply) -> Result<Self> {
                Ok(($($P::build(supply)?,)*))
            }

            fn reset_fields(&mut self) {
                $(self.$i.reset_fields();)*
            }

            #[inline(always)]
            fn walk<G>(lens: impl Lens<G, Self>, cursor: &mut Cursor, visitor: &mut impl Visitor<G>) {
                $($P::walk(lens.then(|tuple| &tuple.$i, |tuple| &mut tuple.$i), cursor, visitor);)*
            }
        }

        tuples!(@ [$($P $i)*] $($Next $next $($rest)*)?);
    };
    (@ [$($done:tt)*] $Next:ident $next:tt $($rest:tt)*) => { tuples!([$($done)* $Next $next] $($rest)*); };
    (@ [$($done:tt)*]) => {};
}

tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 H 6 I 7 J 8 K 9 L 10 M 11);
