//! The general operators take a permutation, a subset or an opaque value whole.

use mies::{Run, prelude::*};

use crate::statistics::{assert_share, share};
use crate::support::*;

/// All such values in some plans, in order.
fn contents(plans: &[Plan]) -> Vec<String> {
    let mut all = Vec::new();
    for Plan { motto, trip, spare } in plans {
        all.extend([format!("{motto:?}"), format!("{:?}", trip.order), format!("{:?}", trip.bags)]);
        all.extend(spare.iter().map(|label| format!("{label:?}")));
        all.extend(trip.legs.iter().map(|leg| match leg {
            Leg::Visit { stops, .. } => format!("{stops:?}"),
            other => format!("{other:?}"),
        }));
    }
    all.sort();
    all
}

fn exchanges(op: impl Run<Plan>) {
    let (mut cross, herd) = (op.prime(&Plan::space()).unwrap(), samples(&Plan::space(), 200));
    let children = cross.operate(&herd, &mut Stream::new(2)).unwrap();
    assert!(herd.chunks(2).map(contents).eq(children.chunks(2).map(contents)), "{cross}");
    assert!(herd != children, "{cross}");
}

#[test]
fn exchange_loses_and_invents_nothing() {
    exchanges(pipeline!(swap));
    exchanges(pipeline!(xounif));
    exchanges(pipeline!(xounif(p = 0.2)));
    exchanges(pipeline!(xopoint(n_points = 3)));
    exchanges(pipeline!(cmpmaybe(swap, p = 0.5)));
    exchanges(pipeline!(combine { perm | opaque => xounif, _ => null }));
}

fn stays_inside(op: impl Run<Plan>) {
    let (space, rng) = (Plan::space(), &mut Stream::new(2));
    let (mut vary, mut herd) = (op.prime(&space).unwrap(), samples(&space, 60));
    for _ in 0..20 {
        let born = herd
            .chunks(vary.n_indivs_in())
            .map(|group| vary.child(&Vec::from_iter(group), rng).unwrap());
        let mut children = Vec::from_iter(born);
        children.extend(vary.operate(&herd, rng).unwrap());
        assert!(
            children.iter().all(|plan| is_whole(&plan.trip) && space.check(plan).is_ok()),
            "{vary}"
        );
        rng.shuffle(&mut children);
        herd = children.into_iter().cycle().take(60).collect();
    }
}

#[test]
fn children_stay_in_the_space() {
    stays_inside(pipeline!(erase));
    stays_inside(pipeline!(cmpmaybe(erase, p = 0.3)));
    stays_inside(pipeline!(xonary(n_indivs_in = 3)));
    stays_inside(pipeline!(cmpmaybe(xopoint, xounif, p = 0.5)));
    stays_inside(
        pipeline!(combine { perm => ox >> erx, set => xoset, len => splice, _ => xounif }),
    );
    stays_inside(
        pipeline!(combine { perm => pmx(keep_complement = false), _ => swap(keep_complement = false) }),
    );
    stays_inside(
        pipeline!(cmpmaybe(combine { perm => cx >> shift, set => trade, _ => null }, p = 0.5)),
    );
    stays_inside(
        pipeline!(combine { len => maybe(insert, remove, p = 0.5), perm => maybe(scramble, p = 0.5), _ => null }),
    );
}

#[derive(Genome, Clone, Debug, PartialEq)]
struct Three(
    #[mies(permutation)] [u8; 40],
    #[mies(choose = 1)] [bool; 2],
    #[mies(opaque)] &'static str,
);

#[test]
fn each_is_one_component_with_one_coin() -> mies::Result<()> {
    assert_eq!(Vec::from_iter(Three::space().names()), ["0", "1", "2"]);
    let a = Three(std::array::from_fn(|k| k as u8), [true, false], "a");
    let b = Three(std::array::from_fn(|k| 39 - k as u8), [false, true], "b");
    let taken = |child: &Three| [child.0 == b.0, child.1 == b.1, child.2 == b.2];
    let (space, rng) = (Three::space(), &mut Stream::new(1));

    let mut cross = pipeline!(cmpmaybe(swap, p = 0.25)).prime(&space)?;
    let coins = Vec::from_iter((0..N).map(|_| taken(&cross.child(&[&a, &b], rng).unwrap())));
    let odds = (0..8_u8).map(|bits| {
        ([1, 2, 4].map(|bit| bits & bit != 0), 3_f64.powi(-(bits.count_ones() as i32)))
    });
    assert_odds(&coins, odds);

    let mut cut = pipeline!(xopoint).prime(&space)?;
    let cuts = Vec::from_iter((0..N).map(|_| taken(&cut.child(&[&a, &b], rng).unwrap())));
    assert_odds(&cuts, [([false, true, true], 1.0), ([false, false, true], 1.0)]);

    let mut mutate =
        pipeline!(cmpmaybe(combine { perm => transpose, _ => null }, p = 0.1)).prime(&space)?;
    assert_share(
        share(&mutate.operate(&vec![a.clone(); N], rng)?, |child| *child != a),
        0.1,
        N,
        "transpose",
    );
    Ok(())
}

#[test]
fn erase_draws_anew() {
    let all = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    assert_children(pipeline!(erase), &[Order([0, 1, 2])], &all.map(|items| (Order(items), 1.0)));
    crate::common::refused(pipeline!(erase).prime(&Sketch::space()), &["`lines`", "sample"]);
}

#[test]
fn self_adaptive_varies_them_too() -> mies::Result<()> {
    let space = Trip::space().adaptive();
    let (mut vary, herd) = (pipeline!(xounif >> self_adaptive).prime(&space)?, samples(&space, 2));
    let (mut children, rng) = (herd.clone(), &mut Stream::new(1));
    for _ in 0..200 {
        assert!(vary.apply(&mut children, rng)?.iter().all(|child| is_whole(child)));
    }
    assert!(
        herd.iter()
            .all(|parent| parent.order != children[0].order && parent.bags != children[0].bags)
    );
    Ok(())
}
