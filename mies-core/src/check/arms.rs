//! Which arm of a `combine` gets a field: by its name first, then by its class, then `_`.

use super::node::{Node, Pattern};
use crate::space::{CLASSES, Class, Classes};

impl Node<'_> {
    /// The index of the arm of this `combine` that gets the field.
    pub const fn arm_for(&self, field: &str, class: Class) -> Option<usize> {
        let (mut best, mut best_rank) = (None, 0);
        each!(arm in 0..self.n_children => {
            let child = self.child(arm);
            each!(k in 0..child.n_keys() => {
                let rank = match child.key(k) {
                    Pattern::Field(name) if covers(name, field) => 3,
                    Pattern::Class(of) if of as u8 == class as u8 => 2,
                    Pattern::Rest => 1,
                    _ => 0,
                };
                if rank > best_rank {
                    (best, best_rank) = (Some(arm), rank);
                }
            });
        });
        best
    }
}

/// Whether `.key` names the field or something that holds it. Indices in the field's name are
/// passed over, so `.arms.length` covers `arms[1].length`.
pub(super) const fn covers(key: &str, field: &str) -> bool {
    let (key, field) = (key.as_bytes(), field.as_bytes());
    let (mut matched, mut in_index) = (0, false);
    each!(i in 0..field.len() => {
        if matched == key.len() {
            return matched > 0 && matches!(field[i], b'.' | b'[');
        }
        if in_index || field[i] == b'[' {
            in_index = field[i] != b']';
        } else if field[i] == key[matched] {
            matched += 1;
        } else {
            return false;
        }
    });
    matched == key.len() && matched > 0
}

/// Whether some arm is chosen by a field's name.
pub(super) const fn names_fields(arm: Node) -> bool {
    each!(k in 0..arm.n_keys() => {
        if matches!(arm.key(k), Pattern::Field(_)) {
            return true;
        }
    });
    false
}

/// The classes of which the `combine` can vary some field.
pub(super) const fn supported(combine: Node) -> Classes {
    let mut classes = Classes::NONE;
    each!(i in 0..combine.n_children => {
        if names_fields(combine.child(i)) {
            classes = classes.or(combine.child(i).classes);
        }
    });
    each!(c in 0..CLASSES.len() => {
        if let Some(arm) = combine.arm_for("", CLASSES[c]) {
            classes = classes.or(combine.child(arm).classes.and(Classes::only(CLASSES[c])));
        }
    });
    classes
}
