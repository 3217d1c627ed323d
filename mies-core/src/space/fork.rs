//! Parts that differ in shape between individuals: enums, options and lists that grow.

use alloc::{boxed::Box, vec::Vec};
use core::{mem, ops::DerefMut};

use super::{Classes, Cursor, Extent, Lens, List, Part, Plain, Shape, Supply, Visitor, Way};
use super::{parts::build_each, walk::walk_each};
use crate::Result;

/// A part whose *tag*, a component of its own, says what else it holds. The tag is the index of a
/// variant, or a length. The defaults are those for variants.
pub trait Fork: Part + Clone {
    /// The class of its tag.
    const CLASSES: Classes;

    /// The tag's value.
    fn tag(&self) -> usize;

    /// What two with these tags both have: the variant, or so many elements.
    #[inline(always)]
    fn shared(a: usize, b: usize) -> Option<usize> {
        (a == b).then_some(a)
    }

    /// Gives it another tag, and builds what that brings into being. The supply stands at the tag.
    fn set_tag(&mut self, tag: usize, way: impl Way<Self>, supply: &mut Supply) -> Result<()> {
        supply.dictate(tag);
        way.build(supply).map(|built| *self = built)
    }

    /// Exchanges the two, or of two lists what follows a cut in each.
    #[inline(always)]
    fn exchange(&mut self, other: &mut Self, _cuts: [usize; 2]) {
        mem::swap(self, other);
    }

    /// The same, but leaves the other as it is.
    #[inline(always)]
    fn take(&mut self, other: &Self, _cuts: [usize; 2]) {
        self.clone_from(other);
    }

    /// Of a list: moves the last element to this place.
    fn move_last(&mut self, _to: usize) {}

    /// Of a list: repeats an element.
    fn repeat(&mut self, _at: usize) {}

    /// Of a list: drops an element.
    fn drop_at(&mut self, _at: usize) {}
}

#[diagnostic::do_not_recommend]
impl<P: Part + Clone> Part for Option<P> {
    const SHAPE: Shape = Shape::Optional(&P::SHAPE);

    fn build(supply: &mut Supply) -> Result<Self> {
        Optional(Plain).build(supply)
    }

    fn reset_fields(&mut self) {
        self.iter_mut().for_each(P::reset_fields);
    }

    #[inline(always)]
    fn walk<G>(lens: impl Lens<G, Self>, cursor: &mut Cursor, visitor: &mut impl Visitor<G>) {
        Optional(Plain).walk(lens, cursor, visitor);
    }
}

/// The way through an `Option`, and that through what it holds.
#[derive(Clone, Copy)]
pub struct Optional<W>(pub(super) W);

impl<P: Part + Clone, W: Way<P>> Way<Option<P>> for Optional<W> {
    #[inline(always)]
    fn enter<G>(self, lens: impl Lens<G, Option<P>>, at: Cursor, visitor: &mut impl Visitor<G>) {
        if visitor.fork(at, lens, self) == Some(1) {
            let some = lens.then(
                |it| it.as_ref().unwrap_or_else(|| absent()),
                |it| it.as_mut().unwrap_or_else(|| absent()),
            );
            self.0.enter(some, at.after(visitor, |_| Extent::SCALAR), visitor);
        }
    }

    #[inline(always)]
    fn extent(self, lists: &[List]) -> Extent {
        Extent::SCALAR.plus(1, self.0.extent(lists))
    }

    fn build(self, supply: &mut Supply) -> Result<Option<P>> {
        if supply.tag() > 0 {
            return self.0.build(supply).map(Some);
        }
        supply.go_to(supply.place(), |lists| self.0.extent(lists));
        Ok(None)
    }
}

impl<P: Part + Clone> Fork for Option<P> {
    const CLASSES: Classes = Classes::BOOL;

    #[inline(always)]
    fn tag(&self) -> usize {
        self.is_some().into()
    }
}

/// Stops a lens into a variant that is not there.
#[cold]
pub fn absent() -> ! {
    unreachable!("a walk enters only the parts that are present")
}

/// A list that can have `len`.
pub trait Growable:
    Part + Clone + DerefMut<Target = [Self::Element]> + From<Vec<Self::Element>>
{
    /// What it holds.
    type Element: Part + Clone;

    /// Changes it as a `Vec`.
    fn resize_by<T>(&mut self, change: impl FnOnce(&mut Vec<Self::Element>) -> T) -> T;
}

impl<P: Part + Clone> Growable for Vec<P> {
    type Element = P;

    #[inline(always)]
    fn resize_by<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        change(self)
    }
}

impl<P: Part + Clone> Growable for Box<[P]> {
    type Element = P;

    fn resize_by<T>(&mut self, change: impl FnOnce(&mut Vec<P>) -> T) -> T {
        let mut list = mem::take(self).into_vec();
        let outcome = change(&mut list);
        *self = list.into();
        outcome
    }
}

impl<L: Growable> Fork for L {
    const CLASSES: Classes = Classes::LEN;

    #[inline(always)]
    fn tag(&self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn shared(a: usize, b: usize) -> Option<usize> {
        Some(a.min(b))
    }

    fn set_tag(&mut self, len: usize, _: impl Way<Self>, supply: &mut Supply) -> Result<()> {
        self.resize_by(|list| {
            list.truncate(len);
            supply.go_to(supply.place(), |lists| Extent::growing::<L::Element>(list.len(), lists));
            build_each(list, len - list.len(), supply)
        })
    }

    fn exchange(&mut self, other: &mut Self, [i, j]: [usize; 2]) {
        let n = (self.len() - i).min(other.len() - j);
        self[i..i + n].swap_with_slice(&mut other[j..j + n]);
        self.resize_by(|a| {
            other.resize_by(|b| {
                if a.len() > i + n {
                    b.extend(a.drain(i + n..))
                } else {
                    a.extend(b.drain(j + n..))
                }
            });
        });
    }

    #[inline]
    fn take(&mut self, other: &Self, [i, j]: [usize; 2]) {
        self.resize_by(|list| {
            list.truncate(i);
            list.extend_from_slice(&other[j..]);
        });
    }

    fn move_last(&mut self, to: usize) {
        self[to..].rotate_right(1);
    }

    fn repeat(&mut self, at: usize) {
        self.resize_by(|list| list.insert(at, list[at].clone()));
    }

    fn drop_at(&mut self, at: usize) {
        self.resize_by(|list| list.remove(at));
    }
}

/// The way through a list that has at most so many elements.
#[derive(Clone, Copy)]
pub struct Growing(pub usize);

impl<L: Growable> Way<L> for Growing {
    #[inline(always)]
    fn enter<G>(self, lens: impl Lens<G, L>, at: Cursor, visitor: &mut impl Visitor<G>) {
        if let Some(len @ 1..) = visitor.fork(at, lens, self) {
            let first = &mut at.after(visitor, |_| Extent::SCALAR);
            if const { matches!(L::Element::SHAPE, Shape::Scalar(_)) } {
                let all = lens.then(move |list| &list[..len], move |list| &mut list[..len]);
                L::Element::walk_slice(all, len, first, visitor);
            } else {
                walk_each(lens.then(|list| &list[..], |list| &mut list[..]), len, first, visitor);
            }
        }
    }

    #[inline(always)]
    fn extent(self, lists: &[List]) -> Extent {
        Extent::growing::<L::Element>(self.0, lists)
    }

    fn build(self, supply: &mut Supply) -> Result<L> {
        let (start, mut list) = (supply.place(), Vec::new());
        build_each(&mut list, supply.tag().min(self.0), supply)?;
        supply.go_to(start, |lists| Extent::growing::<L::Element>(self.0, lists));
        Ok(list.into())
    }
}
