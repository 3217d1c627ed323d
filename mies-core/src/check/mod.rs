//! The one checker of pipelines. It is a `const fn`: `pipeline!` runs it in the compiler, and
//! `prime` runs it again on the space.
#![allow(clippy::result_large_err, reason = "a constant cannot box its message")]

// Constants have no `?`.
macro_rules! check {
    ($judgement:expr) => {
        if let Err(fault) = $judgement {
            return Err(fault);
        }
    };
}

macro_rules! fault {
    (limit $spot:expr, $template:literal $(, $word:expr)*) => {
        return Err($crate::check::Fault::new($spot.number, $template, &[$($word),*]).beyond_limit())
    };
    ($spot:expr, $template:literal $(, $word:expr)*) => {
        return Err($crate::check::Fault::new($spot.number, $template, &[$($word),*]))
    };
}

mod arms;
mod blame;
mod construct;
mod family;
mod fault;
mod fields;
pub mod marks;
mod node;
mod outline;
mod packing;
mod shape;
mod structure;

use alloc::vec::Vec;

pub use family::Family;
pub use node::{Key, ListLength, Node};
pub use shape::{Checked, n_leaves};
pub(crate) use {node::Pattern, outline::Outline};

use crate::{
    Error, Result,
    space::{Layout, Role},
};
use fault::Fault;
use fields::Leaf;

const MAX_OPERATORS: usize = 128;
const MAX_LEVELS: usize = 16;
const MAX_GROUP: usize = 4096;

type Judgement = Result<(), Fault>;

/// Checks a pipeline against a space, as `prime` does.
pub fn check(node: Node, layout: &Layout) -> Result<()> {
    check_with_spot(node, Some(layout)).map_err(|(_, error)| error)
}

/// The same, as far as it goes without a space if there is none. An error comes with its spot.
pub fn check_with_spot(node: Node, layout: Option<&Layout>) -> Result<(), (usize, Error)> {
    let leaves: Vec<Leaf> = (layout.iter().flat_map(|layout| &layout.fields))
        .filter(|field| field.role != Role::Budget)
        .map(|field| Leaf {
            name: &field.name,
            class: field.class(),
            len: Some(field.n_components()),
        })
        .collect();
    judge(node, layout.map(|_| &leaves[..]))
        .map_err(|fault| (fault.spot, Error::new(fault.kind, fault.message.as_str())))
}

const fn judge(node: Node, leaves: Option<&[Leaf]>) -> Judgement {
    check!(structure::limits(node, 1, &mut 0, Spot::of(node)));
    check!(structure::rules(node, Spot::of(node)));
    fields::rules(node, leaves, None, Spot::of(node))
}

/// The user's tokens to blame for a mistake, by the number that the macro gave them.
#[derive(Clone, Copy)]
struct Spot {
    number: usize,
    /// Whether they name another pipeline, whose own numbers mean nothing here.
    foreign: bool,
}

impl Spot {
    const fn of(root: Node) -> Self {
        Self { number: root.spot, foreign: false }
    }

    /// The spot of a part of `node`, which itself has this spot.
    const fn part(self, node: Node, number: usize) -> Self {
        let foreign = self.foreign || node.alias.is_some();
        Self { number: if foreign || number == 0 { self.number } else { number }, foreign }
    }
}
