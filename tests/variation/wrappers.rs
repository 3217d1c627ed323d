//! Packing, shuffling, `maybe`, `cmpmaybe`, `combine` and `proxy`.

use mies::prelude::*;

use crate::{
    common::refused,
    support::{MIXED, Mixed, Point, Solver, assert_share, cube, groups, numbered, point, share},
};

const N: usize = 6000;

fn ids(points: &[Point]) -> Vec<usize> {
    points.iter().map(|point| point.id).collect()
}

#[test]
fn children_come_first_and_keep_their_parents_skip_fields() -> mies::Result<()> {
    let (space, mut rng) = (Point::space(), Stream::new(1));
    let swapped = pipeline!(swap).prime(&space)?.operate(&numbered(2), &mut rng)?;
    assert_eq!((ids(&swapped), swapped[0].x), (vec![0, 1], 0.5));

    // More than one chunk.
    let mut population = numbered(600);
    let children = pipeline!(convex(n_indivs_in = 3) >> swap)
        .prime(&space)?
        .apply(&mut population, &mut rng)?;
    assert!(ids(children).into_iter().eq((0..600).step_by(3)));
    let middle = |child: &Point| ((child.id / 3) ^ 1) as f64 * 3.0 + 1.0;
    assert!(children.iter().all(|child| (child.x * 600.0 - middle(child)).abs() < 1e-9));
    let mut all = ids(&population);
    all.sort_unstable();
    assert!(all.into_iter().eq(0..600), "the spent parents are kept");
    Ok(())
}

#[test]
fn single_births_agree_with_batches() -> mies::Result<()> {
    let (space, parents, mut rng) = (Point::space(), numbered(10), Stream::new(1));
    let borrowed: Vec<&Point> = parents.iter().collect();
    let mut wide = pipeline!(convex(n_indivs_in = 5) >> cvxpair(lambda = 0.2)).prime(&space)?;
    assert_eq!(wide.child(&borrowed, &mut rng)?, wide.operate(&parents, &mut rng)?[0]);
    let mut either = pipeline!(maybe(swap, cvxpair, p = 0.3)).prime(&space)?;
    let births =
        (0..N).map(|_| either.child(&borrowed[..2], &mut rng)).collect::<mies::Result<Vec<_>>>()?;
    assert_share(share(&births, |child| child.x == 0.1), 0.3, N, "swapped");
    assert_share(share(&births, |child| child.x == 0.05), 0.7, N, "mixed");

    let mut rare = pipeline!(cmpmaybe(erase, p = 0.1)).prime(&cube(5, 1.0, 2.0))?;
    let mut population = groups(&[1.0], 5, N);
    population.iter_mut().try_for_each(|x| rare.mutate(x, &mut rng))?;
    (0..5).for_each(|k| assert_share(share(&population, |x| x[k] != 1.0), 0.1, N, k));
    Ok(())
}

#[test]
fn sequential_shuffles_within_a_packed_group_and_chains_never_do() -> mies::Result<()> {
    let (space, mut rng) = (Point::space(), Stream::new(2));
    let parents: Vec<_> = (0..N).flat_map(|_| numbered(4)).collect();
    let mut shuffled = pipeline!(sequential[null(n_indivs_in = 4), swap]).prime(&space)?;
    let children = shuffled.operate(&parents, &mut rng)?;
    let families: Vec<_> = children.chunks(4).collect();
    assert!(families.iter().all(|family| ids(family).iter().map(|id| 1 << id).sum::<u8>() == 15));
    for mate in 1..4 {
        let met = share(&families, |family| {
            family.iter().any(|child| child.id == 0 && child.x == f64::from(mate) / 4.0)
        });
        assert_share(met, 1.0 / 3.0, N, mate);
    }
    shuffled.set("shuffle_between", false)?;
    assert_eq!(ids(&shuffled.operate(&parents, &mut rng)?), ids(&parents));
    let nested = pipeline!(sequential[null(n_indivs_in = 4) >> swap, null]);
    assert_eq!(ids(&nested.prime(&space)?.operate(&parents, &mut rng)?), ids(&parents));
    Ok(())
}

#[test]
fn maybe_flips_one_coin_per_group_inside_a_packed_chain() -> mies::Result<()> {
    let chain = pipeline!(
        null(n_indivs_in = 4)
            >> maybe(maybe(convex, p = 0.5), swap(keep_complement = false), p = 0.6)
    );
    let children = chain
        .prime(&cube(2, 0.0, 9.0))?
        .operate(&groups(&[0.0, 2.0, 4.0, 6.0], 2, N), &mut Stream::new(3))?;
    assert!(children.iter().all(|x| x[0] == x[1]));
    let families: Vec<_> = children.chunks(2).collect();
    for (first, second, want) in
        [(0.0, 4.0, 0.09), (1.0, 4.0, 0.09), (1.0, 6.0, 0.12), (2.0, 6.0, 0.16)]
    {
        assert_share(
            share(&families, |f| f[0][0] == first && f[1][0] == second),
            want,
            N,
            (first, second),
        );
    }
    Ok(())
}

#[test]
fn cmpmaybe_gives_each_child_the_parents_and_a_group_one_coin() -> mies::Result<()> {
    let (space, parents, mut rng) = (cube(2, 0.0, 9.0), groups(&[0.0, 8.0], 2, N), Stream::new(4));
    let children = pipeline!(cmpmaybe(swap, cvxpair(lambda = 0.75), p = [0.2, 0.9]))
        .prime(&space)?
        .operate(&parents, &mut rng)?;
    let families: Vec<_> = children.chunks(2).collect();
    for (k, p) in [0.2, 0.9].into_iter().enumerate() {
        assert_share(share(&families, |f| (f[0][k], f[1][k]) == (8.0, 0.0)), p, N, k);
        assert_share(share(&families, |f| (f[0][k], f[1][k]) == (2.0, 6.0)), 1.0 - p, N, k);
    }
    let nested = pipeline!(cmpmaybe(cmpmaybe(swap, p = 0.5), p = 0.4))
        .prime(&space)?
        .operate(&parents, &mut rng)?;
    assert_share(
        share(&nested.chunks(2).collect::<Vec<_>>(), |f| f[0][1] == 8.0),
        0.2,
        N,
        "nested",
    );

    let arms = pipeline!(cmpmaybe(combine { .x => swap, .y => erase }, p = 0.5));
    let children = arms.prime(&Point::space())?.operate(&vec![point(0.0, 0.0); N], &mut rng)?;
    assert!(children.chunks(2).all(|pair| (pair[0].y == 0.0) == (pair[1].y == 0.0)));
    Ok(())
}

#[derive(Genome, Clone, Debug, PartialEq)]
struct Outer {
    inner: Mixed,
    #[mies(range = 0.0..=1.0)]
    level: f64,
    #[mies(range = 1.0..=9.0, budget)]
    epochs: f64,
}

#[test]
fn combine_gives_by_field_then_class_then_rest() -> mies::Result<()> {
    let parent = Outer { inner: MIXED, level: 0.5, epochs: 3.0 };
    let vary = pipeline!(for Outer: combine {
        _ => unif(can_mutate_to_same = false),
        real => gauss(sdev = [0.0, 0.1, 0.0, 0.1]),
        .inner.rate | .inner.solver | int => null,
    });
    let child = vary.prime(&Outer::space())?.child(&[&parent], &mut Stream::new(5))?;
    let Mixed { rate, steps, adaptive, solver, weights } = child.inner;
    assert_eq!((rate, steps, adaptive, solver), (0.01, 8, true, Solver::Heun));
    assert!(weights.map(|w| w == 0.0) == [true, false, true] && child.level != 0.5);
    Ok(())
}

#[test]
fn a_budget_field_is_invisible() -> mies::Result<()> {
    let parents = [1.0, 9.0].map(|epochs| Outer { inner: MIXED, level: 0.5, epochs });
    let children =
        pipeline!(swap >> erase).prime(&Outer::space())?.operate(&parents, &mut Stream::new(6))?;
    assert_eq!((children[0].epochs, children[1].epochs), (1.0, 9.0));
    Ok(())
}

#[test]
fn a_mutator_arm_runs_on_each_parent_of_a_recombinator_arm() -> mies::Result<()> {
    let mut vary = pipeline!(combine { .x => swap, .y => erase }).prime(&Point::space())?;
    let children = vary.operate(&[point(1.0, 0.0), point(2.0, 0.0)], &mut Stream::new(7))?;
    assert!(
        children[0].x == 2.0 && children[1].x == 1.0 && children.iter().all(|child| child.y != 0.0)
    );
    Ok(())
}

#[test]
fn a_shuffle_under_combine_is_refused_at_run_time_too() -> mies::Result<()> {
    let unshuffled = pipeline!(combine { _ => sequential[null(n_indivs_in = 4), swap](shuffle_between = false) });
    refused(
        unshuffled.prime(&Point::space())?.set("_.shuffle_between", true),
        &["combine", "shuffle_between"],
    );
    Ok(())
}

#[test]
fn a_proxy_is_replaced_only_by_what_fits() -> mies::Result<()> {
    type Cross = Boxed<Mixed, kind::Recombinator>;
    let (mut rng, parents) = (Stream::new(8), [MIXED, Mixed { steps: 9, ..MIXED }]);
    let mut vary = pipeline!(maybe(
        proxy(operation = Cross::recombinator(pipeline!(swap)), n_indivs_in = 2),
        p = 1
    ))
    .prime(&Mixed::space())?;
    let mut replace = |operation| vary.set("maybe.operation", operation);
    refused(replace(Cross::recombinator(pipeline!(cvxpair))), &["cvxpair", "steps", "int"]);
    refused(replace(Cross::recombinator(pipeline!(xonary))), &["xonary", "2 to 1"]);
    refused(replace(Cross::recombinator(pipeline!(xounif(p = 1.0 - 3.0)))), &["p", "-2"]);
    refused(vary.set("maybe.operation", Boxed::mutator(pipeline!(erase))), &["family"]);
    assert_eq!(vary.operate(&parents, &mut rng)?[0].steps, 9);

    vary.set("maybe.operation", Cross::recombinator(pipeline!(xounif)))?;
    vary.set("maybe.operation.p", 0)?;
    assert_eq!(vary.clone().operate(&parents, &mut rng)?, parents);
    Ok(())
}

#[test]
fn a_wrapper_supports_what_all_its_children_do() -> mies::Result<()> {
    let vary =
        pipeline!(maybe(swap, cvxpair, p = 0.5) >> gauss(sdev = 0.1)).prime(&Point::space())?;
    assert_eq!((vary.classes(), vary.family()), (Classes::REAL, mies::Family::Recombinator));
    Ok(())
}

#[test]
fn a_pipeline_written_by_hand_is_the_same() -> mies::Result<()> {
    use mies::ops::{Both, Chain, Gauss, Item, Maybe, Omitted, Swap};
    let noise = Maybe::new(Gauss::new(0.1), Omitted::new()).p(0.5);
    let mut by_hand =
        Chain::new(Both(Item::new(noise), Item::new(Swap::new()))).prime(&Point::space())?;
    let mut written = pipeline!(maybe(gauss(sdev = 0.1), p = 0.5) >> swap).prime(&Point::space())?;
    assert_eq!(by_hand.to_string(), written.to_string());
    assert_eq!(
        by_hand.operate(&numbered(50), &mut Stream::new(9))?,
        written.operate(&numbered(50), &mut Stream::new(9))?
    );
    Ok(())
}
