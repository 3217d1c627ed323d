//! The rules that need the space: classes, the arms of `combine`, and the lengths of lists.

use super::{
    Judgement, Spot,
    arms::covers,
    fault::Word::{self, Num, Str},
    node::{Node, Pattern},
};
use crate::{message::Message, space::Class};

/// A run of components of one class that operators see.
#[derive(Clone, Copy)]
pub(super) struct Leaf<'a> {
    pub name: &'a str,
    pub class: Class,
    /// `None` for a `Vec`.
    pub len: Option<usize>,
}

/// The arms of `combine` that lead to a stage, innermost first.
pub(super) struct Arms<'a> {
    combine: Node<'a>,
    arm: usize,
    outer: Option<&'a Arms<'a>>,
}

const fn sees(mut scope: Option<&Arms>, leaf: &Leaf) -> bool {
    while let Some(Arms { combine, arm, outer }) = scope {
        if !matches!(combine.arm_for(leaf.name, leaf.class), Some(chosen) if chosen == *arm) {
            return false;
        }
        scope = *outer;
    }
    !matches!(leaf.len, Some(0))
}

/// Where the fields are not known, only keys that clash with each other are found.
pub(super) const fn rules(
    node: Node,
    leaves: Option<&[Leaf]>,
    scope: Option<&Arms>,
    spot: Spot,
) -> Judgement {
    if !node.combines && leaves.is_none() {
        return Ok(());
    }
    let is_combine = node.is_combine();
    if is_combine {
        check!(keys(node, leaves, spot));
    }
    match leaves {
        Some(leaves) if is_combine => check!(all_covered(node, leaves, scope, spot)),
        Some(leaves) => check!(classes(node, leaves, scope, spot)),
        None => {}
    }
    each!(arm in 0..node.n_children => {
        let (child, inner) = (node.child(arm), Arms { combine: node, arm, outer: scope });
        let scope = if is_combine { Some(&inner) } else { scope };
        check!(rules(child, leaves, scope, spot.part(node, child.spot)));
    });
    match leaves {
        Some(leaves) if !node.lists().is_empty() => list_lengths(node, leaves, scope, spot),
        _ => Ok(()),
    }
}

const fn classes(node: Node, leaves: &[Leaf], scope: Option<&Arms>, spot: Spot) -> Judgement {
    if let Some(false) = node.reaches_fields {
        fault!(
            spot,
            "{} needs a field with a type of its own, but its arm names a tag, a variant or a part of a converted field; name the field around that",
            Word::Op(node)
        );
    }
    let classes = node.own_classes();
    each!(i in 0..leaves.len() => {
        let leaf = &leaves[i];
        if !classes.contains(leaf.class) && sees(scope, leaf) {
            return unsupported(node, leaf, leaves, scope, spot);
        }
    });
    Ok(())
}

const fn unsupported(
    node: Node,
    leaf: &Leaf,
    leaves: &[Leaf],
    scope: Option<&Arms>,
    spot: Spot,
) -> Judgement {
    let (name, field, class) = (node.name, leaf.name, leaf.class.name());
    if let Some(Arms { combine, arm, .. }) = scope {
        let child = combine.child(*arm);
        each!(k in 0..child.n_keys() => {
            // An arm for its class would not help, since a field's key comes first.
            if let Pattern::Field(key) = child.key(k) && covers(key, leaf.name) && is_mixed(key, leaf.class, leaves) {
                fault!(
                    spot, "`{}` does not support the field `{}`, of class {}; the key `.{}` covers all its parts, so divide them with `.{} => combine { {} => .., _ => .. }`",
                    Str(name), Str(field), Str(class), Str(key), Str(key), Str(class)
                );
            }
        });
    }
    let narrow = [Class::Len, Class::Perm, Class::Set];
    each!(k in 0..narrow.len() => {
        if node.own_classes().contains(narrow[k]) && !node.own_classes().contains(Class::Real) {
            fault!(
                spot, "`{}` does not support the field `{}`, of class {}; it is for the class {}, as in `combine { {} => {}, _ => .. }`",
                Str(name), Str(field), Str(class), Str(narrow[k].name()), Str(narrow[k].name()), Str(name)
            );
        }
    });
    fault!(
        spot,
        "`{}` does not support the field `{}`, of class {}; give that field to another operator with `combine { {} => .., _ => .. }`",
        Str(name),
        Str(field),
        Str(class),
        Str(class)
    )
}

/// Whether the key covers another class too.
const fn is_mixed(key: &str, class: Class, leaves: &[Leaf]) -> bool {
    each!(i in 0..leaves.len() => {
        if leaves[i].class as u8 != class as u8 && covers(key, leaves[i].name) {
            return true;
        }
    });
    false
}

const fn all_covered(
    combine: Node,
    leaves: &[Leaf],
    scope: Option<&Arms>,
    spot: Spot,
) -> Judgement {
    each!(i in 0..leaves.len() => {
        let leaf = &leaves[i];
        if combine.arm_for(leaf.name, leaf.class).is_none() && sees(scope, leaf) {
            fault!(
                spot, "`combine` leaves the field `{}`, of class {}, uncovered; add an arm for it, or `_ => null`",
                Str(leaf.name), Str(leaf.class.name())
            );
        }
    });
    Ok(())
}

/// Each key names something, and nothing that an earlier key names.
const fn keys(combine: Node, leaves: Option<&[Leaf]>, spot: Spot) -> Judgement {
    each!(arm in 0..combine.n_children => {
        let child = combine.child(arm);
        // The macro gives an arm's keys the spots just before the arm's own.
        each!(k in 0..child.n_keys() => {
            let (key, spot) = (child.key(k), spot.part(combine, child.spot.saturating_sub(child.n_keys() - k)));
            if let (Pattern::Field(name), Some(leaves), None) = (key, leaves, first_under(key, leaves)) {
                check!(unknown_field(name, leaves, spot));
            }
            each!(other_arm in 0..arm + 1 => {
                let other = combine.child(other_arm);
                each!(j in 0..if other_arm == arm { k } else { other.n_keys() } => {
                    check!(distinct(other.key(j), key, leaves, spot));
                });
            });
        });
    });
    Ok(())
}

const fn distinct(
    earlier: Pattern,
    later: Pattern,
    leaves: Option<&[Leaf]>,
    spot: Spot,
) -> Judgement {
    let narrower = match (earlier, later) {
        (Pattern::Field(a), Pattern::Field(b)) if covers(a, b) => later,
        (Pattern::Field(a), Pattern::Field(b)) if covers(b, a) => earlier,
        (Pattern::Class(a), Pattern::Class(b)) if a as u8 == b as u8 => later,
        (Pattern::Rest, Pattern::Rest) => later,
        _ => return Ok(()),
    };
    let (earlier, later) = (Word::Key(earlier), Word::Key(later));
    match (first_under(narrower, leaves), narrower) {
        (Some(field), _) | (None, Pattern::Field(field)) => {
            fault!(
                spot,
                "`combine` covers the field `{}` twice: by {} and by {}",
                Str(field),
                earlier,
                later
            )
        }
        _ => fault!(spot, "`combine` has the key {} twice", later),
    }
}

/// The name of the first field that the key names.
const fn first_under<'a>(key: Pattern, leaves: Option<&[Leaf<'a>]>) -> Option<&'a str> {
    let Some(leaves) = leaves else { return None };
    each!(i in 0..leaves.len() => {
        let named = match key {
            Pattern::Field(name) => covers(name, leaves[i].name),
            Pattern::Class(class) => class as u8 == leaves[i].class as u8,
            Pattern::Rest => false,
        };
        if named {
            return Some(leaves[i].name);
        }
    });
    None
}

const fn unknown_field(name: &str, leaves: &[Leaf], spot: Spot) -> Judgement {
    const SHOWN: usize = 8;
    let (mut known, mut n) = (Message::<320>::EMPTY, 0);
    // Those that start as the name does come first.
    each!(turn in 0..2 => {
        each!(i in 0..leaves.len() => {
            let is_near = matches!((name.as_bytes(), leaves[i].name.as_bytes()), ([a, ..], [b, ..]) if *a == *b);
            if n <= SHOWN && is_near == (turn == 0) && let Some(key) = as_key(leaves[i].name) {
                known.push(match n { 0 => "`", SHOWN => ", ..", _ => ", `" });
                if n < SHOWN {
                    known.push(key.as_str());
                    known.push("`");
                }
                n += 1;
            }
        });
    });
    known.push(if n == 0 { "none" } else { "" });
    fault!(
        spot,
        "`combine` names `.{}`, but there is no such field to vary; the fields are {}",
        Str(name),
        Str(known.as_str())
    )
}

/// A field's name without its indices, unless an earlier element has the same.
const fn as_key(mut name: &str) -> Option<Message<320>> {
    let (mut key, mut at) = (Message::EMPTY, 0);
    loop {
        match name.as_bytes().split_at(at).1 {
            [b'[', b'0', b']', ..] => {
                key.push(name.split_at(at).0);
                (name, at) = (name.split_at(at + 3).1, 0);
            }
            [b'[', b'1'..=b'9', ..] => return None,
            [_, ..] => at += 1,
            [] => break,
        }
    }
    key.push(name);
    Some(key)
}

const fn list_lengths(node: Node, leaves: &[Leaf], scope: Option<&Arms>, spot: Spot) -> Judgement {
    let mut n_seen = 0_usize;
    each!(i in 0..leaves.len() => {
        if sees(scope, &leaves[i]) {
            let Some(len) = leaves[i].len else { return Ok(()) };
            n_seen = n_seen.saturating_add(len);
        }
    });
    each!(i in 0..node.lists().len() => {
        let list = node.lists()[i];
        if !list.per_parent && list.len != n_seen && list.len != 1 {
            fault!(
                spot.part(node, list.spot),
                "`{}` of `{}` has {} entries, but the operator sees {} components; give one value for each, or one for all",
                Str(list.name), Str(node.name), Num(list.len), Num(n_seen)
            );
        }
    });
    Ok(())
}
