//! Which operator an error names, where a pipeline later meets a type that it does not suit.

use mies_syntax::{FIRST_BUILT_IN, FIRST_OWN, OPERATORS};

use super::{
    Spot,
    arms::{covers, names_fields},
    node::Node,
};
use crate::space::{CLASSES, Class};

/// The first operator that does not support each class, and several objectives, by its number.
/// It is 0 where there is none.
pub struct Blame {
    /// In the order of the classes.
    pub by_class: [usize; CLASSES.len()],
    /// For several objectives.
    pub multi: usize,
}

impl Blame {
    pub(super) const fn of(node: Node) -> Self {
        let (mut by_class, spot) = ([0; CLASSES.len()], Spot::of(node));
        each!(i in 0..CLASSES.len() => by_class[i] = first_at_fault(node, Some(CLASSES[i]), spot));
        // A pipeline that suits every class of 0.1 asks nothing of a genome, which may be generic.
        let mut asks = false;
        each!(i in 0..Class::Len as usize => asks |= by_class[i] != 0);
        if !asks {
            by_class = [0; CLASSES.len()];
        }
        Self { by_class, multi: first_at_fault(node, None, spot) }
    }
}

/// Without a class, it asks about several objectives.
const fn first_at_fault(node: Node, class: Option<Class>, spot: Spot) -> usize {
    let passes =
        if let Some(class) = class { node.classes.contains(class) } else { node.multi_objective };
    if passes {
        return 0;
    }
    if let (Some(class), true) = (class, node.is_combine()) {
        // Without the genome, there is no telling which fields are left to the classes' arms.
        each!(i in 0..node.n_children => {
            if names_fields(node.child(i)) {
                return 0;
            }
        });
        if let Some(arm) = node.arm_for("", class) {
            let arm = node.child(arm);
            return first_at_fault(arm, Some(class), spot.part(node, arm.spot));
        }
    } else if node.n_children > 0 {
        each!(i in 0..node.n_children => {
            let number = first_at_fault(node.child(i), class, spot.part(node, node.child(i).spot));
            if number != 0 {
                return number;
            }
        });
        return 0;
    }
    each!(i in 0..OPERATORS.len() => {
        if OPERATORS[i].name.len() == node.name.len() && covers(OPERATORS[i].name, node.name) {
            return FIRST_BUILT_IN + i;
        }
    });
    if spot.foreign || node.alias.is_some() { FIRST_OWN + spot.number } else { 1 }
}
