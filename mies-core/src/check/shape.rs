//! The checker's entry for the compiler, which knows a genome by its [`Shape`].

use super::{Family, Fault, Node, blame::Blame, fields::Leaf, judge};
use crate::{
    message::Message,
    space::{Class, Shape},
};

type Name = Message<192>;

/// What the compiler makes of a pipeline.
pub struct Checked {
    /// The first mistake.
    fault: Option<Fault>,
    /// The pipeline. A faulty one is unknown here and blames nobody, so that no error follows the first.
    pub node: Node,
    /// The numbers of its [`Marks`](super::marks::Marks).
    pub blame: Blame,
}

impl Checked {
    /// Checks what shows without a space.
    pub const fn new(node: Node) -> Self {
        Self::with(node, None)
    }

    /// Checks against a genome of this shape, which has `N` = [`n_leaves`] leaves.
    pub const fn against<const N: usize>(node: Node, shape: &Shape) -> Self {
        let blank = Leaf { name: "", class: Class::Real, len: Some(1) };
        let mut flat = Flat { names: [Name::EMPTY; N], leaves: [blank; N], len: 0 };
        if !flat.add(shape, &Name::EMPTY, Some(1), false) {
            return Self::new(node);
        }
        let mut leaves = flat.leaves;
        each!(i in 0..N => {
            let name = flat.names[i].as_str();
            leaves[i].name = if name.is_empty() { "x" } else { name };
        });
        Self::with(node, Some(&leaves))
    }

    /// Which of the user's tokens are at fault: none, if it is past the last.
    pub const fn spot(&self) -> usize {
        if let Some(fault) = &self.fault { fault.spot } else { usize::MAX }
    }

    /// Which calls are sure to fail: 1 for `mutate`, 2 for all that vary, and otherwise 0.
    ///
    /// It is 0 too for a value that has no other marks, whose type users write as `Pipeline<Op>`.
    pub const fn fails(&self, is_named: bool) -> u8 {
        let mut is_plain = !is_named && self.blame.multi == 0 && !self.node.adapts;
        each!(i in 0..self.blame.by_class.len() => is_plain &= self.blame.by_class[i] == 0);
        if is_plain {
            0
        } else if self.node.can_be(Family::Recombinator) {
            (self.node.arity().0 > 1) as u8
        } else {
            2
        }
    }

    /// Stops the compiler at a fault, with its message and the place of this call.
    #[track_caller]
    pub const fn raise(&self) {
        if let Some(fault) = &self.fault {
            panic!("{}", fault.message.as_str());
        }
    }

    const fn with(node: Node, leaves: Option<&[Leaf]>) -> Self {
        let (fault, node) = match judge(&node, leaves) {
            Ok(()) => (None, node),
            Err(fault) => (Some(fault), Node::UNKNOWN),
        };
        Self { fault, node, blame: Blame::of(&node) }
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
