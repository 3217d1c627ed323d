//! The checker's entry for the compiler, which knows a genome by its [`Shape`].

use super::{Family, Fault, Node, blame::Blame, fields::Leaf, judge};
use crate::{
    message::Message,
    space::{Class, Role, Shape, Spec},
};

type Name = Message<192>;

/// What the compiler makes of a pipeline.
pub struct Checked {
    /// The first mistake.
    fault: Option<Fault>,
    /// The pipeline. A faulty one is unknown here and blames nobody, so that no error follows the first.
    pub node: Node<'static>,
    /// The numbers of its [`Marks`](super::marks::Marks).
    pub blame: Blame,
}

impl Checked {
    /// Checks what shows without a space.
    pub const fn new(node: Node<'static>) -> Self {
        Self::with(node, None)
    }

    /// Checks against a genome of this shape, which has `N` = [`n_leaves`] leaves.
    pub const fn against<const N: usize>(node: Node<'static>, shape: &Shape) -> Self {
        let blank = Leaf { name: "", class: Class::Real, len: Some(1) };
        let mut flat = Flat { names: [Name::EMPTY; N], leaves: [blank; N], len: 0 };
        if !flat.add(shape, &Name::EMPTY, Some(1), &Spec::PLAIN) {
            return Self::new(node);
        }
        let mut leaves = flat.leaves;
        each!(i in 0..N => leaves[i].name = flat.names[i].as_str());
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

    const fn with(node: Node<'static>, leaves: Option<&[Leaf]>) -> Self {
        let (fault, node) = match judge(node, leaves) {
            Ok(()) => (None, node),
            Err(fault) => (Some(fault), Node::UNKNOWN),
        };
        Self { fault, node, blame: Blame::of(node) }
    }
}

/// The number of scalar fields that operators see, where an array counts as its element.
pub const fn n_leaves(shape: &Shape) -> usize {
    let (mut n, mut i) = (
        (shape.tag().is_some() || matches!(shape, Shape::Scalar(_) | Shape::Bundle(..))) as usize,
        0,
    );
    while let Some((inner, spec)) = shape.inner(i, &Spec::PLAIN) {
        n += if let Role::Budget = spec.role { 0 } else { n_leaves(inner) };
        i += 1;
    }
    n
}

struct Flat<const N: usize> {
    names: [Name; N],
    leaves: [Leaf<'static>; N],
    len: usize,
}

impl<const N: usize> Flat<N> {
    /// Whether all of the shape is known.
    const fn add(
        &mut self,
        shape: &Shape,
        name: &Name,
        mut len: Option<usize>,
        spec: &Spec,
    ) -> bool {
        let is_named = match (shape, shape.tag()) {
            (Shape::Record | Shape::Broken, _) => false,
            (Shape::Scalar(scalar), _) => self.push(*name, "x", spec.class(scalar), len),
            (Shape::Bundle(bundle, _), _) => self.push(*name, "x", bundle.class(), len),
            (_, Some((class, suffix))) => self.push(joined(name, suffix), "variant", class, len),
            _ => true,
        };
        len = match (*shape, len) {
            (Shape::Array(_, n) | Shape::Growing(_, [_, n]), Some(len)) => {
                Some(len.saturating_mul(n))
            }
            (Shape::List(..), _) => None,
            _ => len,
        };
        let mut i = 0;
        while let Some((inner, spec)) = shape.inner(i, spec) {
            if !matches!(spec.role, Role::Budget)
                && !self.add(inner, &joined(name, shape.inner_name(i)), len, &spec)
            {
                return false;
            }
            i += 1;
        }
        is_named
    }

    /// Whether the name fits. The whole genome has none, and is called `root`.
    const fn push(&mut self, name: Name, root: &str, class: Class, len: Option<usize>) -> bool {
        self.names[self.len] = if name.is_empty() { joined(&name, root) } else { name };
        self.leaves[self.len] = Leaf { name: "", class, len };
        self.len += 1;
        !name.is_full()
    }
}

const fn joined(outer: &Name, inner: &str) -> Name {
    let mut name = *outer;
    name.push(if outer.is_empty() || inner.is_empty() { "" } else { "." });
    name.push(inner);
    name
}
