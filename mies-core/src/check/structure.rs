//! The rules that hold on any space: limits, families, arities and packing.

use super::{
    Judgement, MAX_GROUP, MAX_LEVELS, MAX_OPERATORS, Spot,
    family::{Families, Family},
    fault::Word::{Arity, Num, Op, Str},
    node::{Form, Node},
    packing::Packing,
};

/// Counts the operators and levels, before any other rule goes as deep as the tree does.
pub(super) const fn limits(node: Node, level: usize, count: &mut usize, spot: Spot) -> Judgement {
    if level > MAX_LEVELS {
        fault!(limit spot, "{} is nested more than {} levels deep, which is the limit", Op(node), Num(MAX_LEVELS));
    }
    if !matches!(node.form, Form::Chain | Form::Default) {
        *count += 1;
    }
    if *count > MAX_OPERATORS {
        fault!(limit spot, "the pipeline has more than {} operators, which is the limit", Num(MAX_OPERATORS));
    }
    each!(i in 0..node.n_children => {
        let child = node.child(i);
        // A chain is a level of its own only where brackets put it in another chain.
        let same_level = node.is_chain() && !child.is_chain();
        check!(limits(child, level + !same_level as usize, count, spot.part(node, child.spot)));
    });
    Ok(())
}

/// Checks the children first, so that the innermost mistake is the one reported.
pub(super) const fn rules(node: Node, spot: Spot) -> Judgement {
    each!(i in 0..node.n_children => {
        let child = node.child(i);
        check!(rules(child, spot.part(node, child.spot)));
    });
    match node.form {
        Form::Leaf | Form::Proxy | Form::Default | Form::Both => check!(own_arity(node, spot)),
        Form::NoOperator => fault!(
            spot,
            "{} is not an operator: it needs `impl Operator`, and the trait of its kind, such as `Mutator`",
            Op(node)
        ),
        Form::Holder(held) => check!(held_family(node, held, spot)),
        Form::Maybe(among) => {
            check!(one_family(node, among, spot));
            check!(equal_arities(node, spot));
        }
        Form::CmpMaybe | Form::Combine => {
            check!(one_family(node, Families::VARY, spot));
            check!(equal_arities(node, spot));
            each!(i in 0..node.n_children => {
                check!(by_component(node.child(i), node, spot.part(node, node.child(i).spot)));
            });
        }
        Form::Sequential { among, lcm } => {
            check!(one_family(node, among, spot));
            check!(packs(node, lcm, spot));
        }
        Form::Chain => {
            check!(chain_order(node, spot));
            check!(packs(node, false, spot));
        }
    }
    Ok(())
}

const fn own_arity(node: Node, spot: Spot) -> Judgement {
    let Some((n_in, n_out)) = node.arity else { return Ok(()) };
    if n_in > MAX_GROUP {
        fault!(limit spot, "{} takes {} individuals, but `n_indivs_in` is limited to {}", Op(node), Num(n_in), Num(MAX_GROUP));
    }
    if n_in == 0 {
        fault!(spot, "`n_indivs_in` of {} is 0, but must be at least 1", Op(node));
    }
    if n_out == 0 || n_out > n_in {
        fault!(
            spot,
            "`n_indivs_out` of {} is {}, but must be from 1 to its `n_indivs_in`, which is {}",
            Op(node),
            Num(n_out),
            Num(n_in)
        );
    }
    each!(i in 0..node.lists().len() => {
        let list = node.lists()[i];
        if list.per_parent && list.len != n_in {
            fault!(
                spot.part(node, list.spot),
                "`{}` of {} has {} entries, but needs {}: one for each parent, as `n_indivs_in` says",
                Str(list.name), Op(node), Num(list.len), Num(n_in)
            );
        }
    });
    Ok(())
}

const fn held_family(node: Node, held: Family, spot: Spot) -> Judgement {
    each!(i in 0..node.n_children => {
        let child = node.child(i);
        if !child.can_be(held) {
            fault!(
                spot.part(node, child.spot),
                "{} is a {}, but the {} {} takes a {} here, such as `{}`",
                Op(child), Str(child.family().name()), Str(node.family().name()), Op(node), Str(held.name()),
                Str(if matches!(held, Family::Scalor) { "single` or `nondom" } else { "best" })
            );
        }
    });
    Ok(())
}

const fn one_family(node: Node, among: Families, spot: Spot) -> Judgement {
    let (mut shared, mut decided_by) = (among, None::<Node>);
    each!(i in 0..node.n_children => {
        let child = node.child(i);
        if !shared.meets(child.families) {
            let (spot, family) = (spot.part(node, child.spot), Str(child.family().name()));
            if let Some(other) = decided_by {
                fault!(
                    spot, "{} is a {}, but {} is a {}: the children of `{}` must be of one family",
                    Op(child), family, Op(other), Str(shared.first().name()), Str(node.name)
                );
            }
            fault!(spot, "{} is a {}, but `{}` takes {}", Op(child), family, Str(node.name), Str(takes(node, among)));
        }
        if decided_by.is_none() && !child.can_be(Family::Selector) | !child.can_be(Family::Mutator) {
            decided_by = Some(child);
        }
        shared = shared.and(child.families);
    });
    Ok(())
}

const fn takes(node: Node, among: Families) -> &'static str {
    match (among.meets(Families::VARY), among.has(Family::Selector), among.has(Family::Filtor)) {
        (true, true, true) => "mutators, recombinators, selectors or filtors",
        (true, true, false) => "mutators, recombinators or selectors",
        (true, ..) if matches!(node.form, Form::CmpMaybe | Form::Combine) => {
            "mutators or recombinators"
        }
        (true, false, true) => "mutators, recombinators or filtors, with these parameters",
        (true, ..) => "mutators or recombinators, with these parameters",
        (false, true, _) => "selectors, with these parameters",
        (false, false, _) => "filtors, with these parameters",
    }
}

/// A chain is a selector if any, then mutators and recombinators, then a filtor if any.
const fn chain_order(node: Node, spot: Spot) -> Judgement {
    let n = node.n_children;
    each!(i in 0..n => {
        let child = node.child(i);
        let spot = spot.part(node, child.spot);
        if child.families.meets(Families::VARY) || (i == 0 && child.can_be(Family::Selector)) {
            // In its place.
        } else if child.can_be(Family::Selector) {
            let before = node.child(i - 1);
            fault!(
                spot, "the selector {} comes after the {} {}, but a selector can only start a chain{}",
                Op(child), Str(before.family().name()), Op(before),
                Str(if before.can_be(Family::Recombinator) { "" } else { "; `sequential[..]` joins selectors" })
            );
        } else if child.can_be(Family::Filtor) && i + 1 < n {
            let after = node.child(i + 1);
            fault!(
                spot, "the filtor {} comes before the {} {}, but a filtor can only end a chain",
                Op(child), Str(after.family().name()), Op(after)
            );
        } else if child.can_be(Family::Filtor) {
            if !node.can_be(Family::Breeder) {
                fault!(
                    spot, "the filtor {} can only end a chain that starts with a selector, and {} is a {}",
                    Op(child), Op(node.child(0)), Str(node.child(0).family().name())
                );
            }
        } else {
            let neighbour = node.child(if i == 0 { (n > 1) as usize } else { i - 1 });
            fault!(
                spot, "the {} {} cannot be chained with the {} {}: {}",
                Str(child.family().name()), Op(child), Str(neighbour.family().name()), Op(neighbour),
                Str(if child.can_be(Family::Scalor) {
                    "a scalor goes inside a selector, as in `best(nondom)`"
                } else {
                    "write all stages from the selector on as one chain"
                })
            );
        }
    });
    Ok(())
}

const fn equal_arities(node: Node, spot: Spot) -> Judgement {
    let is_combine = node.is_combine();
    let (mut widest, mut first_of_one) = (None::<Node>, None::<Node>);
    each!(i in 0..node.n_children => {
        let child = node.child(i);
        if let (Some(arity), false) = (child.arity, child.is_default()) {
            let other = match (widest, first_of_one) {
                (Some(other), _) | (None, Some(other)) => other,
                (None, None) => child,
            };
            let (n_in, n_out) = other.arity();
            let equal = arity.0 == n_in && arity.1 == n_out;
            let one_beside_many = arity.0 == arity.1 && n_in == n_out && (n_in == 1 || arity.0 == 1);
            if is_combine && !equal && !one_beside_many {
                fault!(
                    spot.part(node, child.spot),
                    "the arms of `combine` differ in arity: {} is {}, but {} is {}; make them equal, or mix only 1 to 1 with one n to n",
                    Op(other), Arity(other), Op(child), Arity(child)
                );
            }
            if !is_combine && !equal {
                fault!(
                    spot.part(node, child.spot),
                    "the branches of `{}` differ in arity: {} is {}, but {} is {}; make them equal, or leave the second out, which makes it a `null` that fits",
                    Str(node.name), Op(other), Arity(other), Op(child), Arity(child)
                );
            }
            if arity.0 > 1 { widest = Some(child) } else { first_of_one = Some(child) }
        }
    });
    Ok(())
}

const fn packs(node: Node, lcm: bool, spot: Spot) -> Judgement {
    let mut packing = Packing::EMPTY;
    each!(i in 0..node.n_children => {
        let child = node.child(i);
        let Some(arity) = child.arity else { return Ok(()) };
        let spot = spot.part(node, child.spot);
        if !lcm && !packing.fits(arity.0) {
            let before = node.child(i - 1);
            fault!(
                spot,
                "{} gives {} individuals, which do not pack into the {} that {} takes; make one number divide the other, or write `sequential[..](allow_lcm_packing = true)`",
                Op(before), Num(before.arity().1), Num(arity.0), Op(child)
            );
        }
        packing = packing.then(arity);
        if packing.n_in > MAX_GROUP {
            fault!(limit spot, "with {}, the packed group has {} individuals, but the limit is {}", Op(child), Num(packing.n_in), Num(MAX_GROUP));
        }
    });
    Ok(())
}

/// Under `cmpmaybe` and `combine`, every individual must stay in its place and be open to
/// change in some components only.
const fn by_component(node: Node, under: Node, spot: Spot) -> Judgement {
    if node.whole && node.n_children == 0 && node.reaches_fields.is_none() {
        fault!(
            spot,
            "{} works on the whole struct, so `{}` cannot give it some components only; chain it with `>>` or use `maybe`{}",
            Op(node),
            Str(under.name),
            Str(if under.is_combine() && node.arity().0 <= 2 {
                ", or if it is for one field's type, write `for Type:` and an arm `.field => ..` in `pipeline!`"
            } else {
                ""
            })
        );
    }
    if matches!(node.form, Form::CmpMaybe | Form::Combine) {
        return Ok(());
    }
    each!(i in 0..node.n_children => {
        check!(by_component(node.child(i), under, spot.part(node, node.child(i).spot)));
    });
    let (Form::Chain | Form::Sequential { .. }, Some((n_in, n_out))) = (node.form, node.arity)
    else {
        return Ok(());
    };
    if n_out < n_in && node.n_children > 1 {
        fault!(
            spot,
            "{} shrinks its group from {}, which a sequence under `{}` cannot; put `{}` around each stage instead",
            Op(node),
            Arity(node),
            Str(under.name),
            Str(under.name)
        );
    }
    each!(i in 0..node.n_children => {
        if node.shuffles && node.shuffle_matters(i) {
            fault!(
                spot, "{} shuffles its group, which a sequence under `{}` cannot; set `shuffle_between = false`",
                Op(node), Str(under.name)
            );
        }
    });
    Ok(())
}
