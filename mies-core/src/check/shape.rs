//! The checker's entry for the compiler, which knows a genome by its [`Shape`].

use super::{Fault, Node, fault::Text, fields::Leaf, judge};
use crate::space::{Class, Part, Shape};

type Name = Text<192>;

/// `<ShapeOf<G>>::SHAPE` is the shape of any type that can be named, with [`NoShape`] in scope.
pub struct ShapeOf<G>(core::marker::PhantomData<G>);

impl<G: Part> ShapeOf<G> {
    /// An inherent constant, which wins over the trait's wherever its bound holds.
    pub const SHAPE: Shape = G::SHAPE;
}

/// Gives a shape to the types without components, for which a pipeline can be declared too.
pub trait NoShape {
    /// Nothing is known.
    const SHAPE: Shape = Shape::Record;
}

impl<G> NoShape for ShapeOf<G> {}

/// The first mistake that shows without a space.
pub const fn fault(node: &Node) -> Option<Fault> {
    match judge(node, None) {
        Ok(()) => None,
        Err(fault) => Some(fault),
    }
}

/// The first mistake on a genome of this shape, which has `N` = [`n_leaves`] leaves.
pub const fn fault_for<const N: usize>(node: &Node, shape: &Shape) -> Option<Fault> {
    let blank = Leaf { name: "", class: Class::Real, len: Some(1) };
    let mut flat = Flat { names: [Name::EMPTY; N], leaves: [blank; N], len: 0 };
    if !flat.add(shape, &Name::EMPTY, Some(1), false) {
        return fault(node);
    }
    let mut leaves = flat.leaves;
    each!(i in 0..N => {
        let name = flat.names[i].as_str();
        leaves[i].name = if name.is_empty() { "x" } else { name };
    });
    match judge(node, Some(&leaves)) {
        Ok(()) => None,
        Err(fault) => Some(fault),
    }
}

/// The number of scalar fields that operators see, where an array counts as its element.
pub const fn n_leaves(shape: &Shape) -> usize {
    let Shape::Struct(members) = shape.element() else { return 1 };
    let mut n = 0;
    each!(i in 0..members.len() => {
        if members[i].is_varied() {
            n += n_leaves(&members[i].shape);
        }
    });
    n
}

struct Flat<const N: usize> {
    names: [Name; N],
    leaves: [Leaf<'static>; N],
    len: usize,
}

impl<const N: usize> Flat<N> {
    /// Whether all of the shape is known.
    const fn add(&mut self, shape: &Shape, name: &Name, len: Option<usize>, on_grid: bool) -> bool {
        match (shape, len) {
            (Shape::Scalar(scalar), _) => {
                let class = if on_grid { Class::Int } else { scalar.class() };
                self.names[self.len] = *name;
                self.leaves[self.len] = Leaf { name: "", class, len };
                self.len += 1;
                !name.is_full()
            }
            (Shape::Array(inner, n), Some(len)) => {
                self.add(inner, name, Some(len.saturating_mul(*n)), on_grid)
            }
            (Shape::Array(inner, _) | Shape::List(inner), _) => {
                self.add(inner, name, None, on_grid)
            }
            (Shape::Struct(members), _) => {
                each!(i in 0..members.len() => {
                    let (member, mut inner) = (&members[i], *name);
                    inner.push(if name.is_empty() { "" } else { "." });
                    inner.push(member.name);
                    if member.is_varied() && !self.add(&member.shape, &inner, len, member.spec.step.is_some()) {
                        return false;
                    }
                });
                true
            }
            (Shape::Record | Shape::Broken, _) => false,
        }
    }
}
