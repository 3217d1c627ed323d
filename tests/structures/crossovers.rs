//! Each crossover's distribution, against its definition written out the slow way. The papers' worked
//! examples with given cuts are beside the operators.

use std::{collections::BTreeSet, ops::Range};

use mies::prelude::*;

use crate::support::*;

const A: [u8; 6] = [2, 5, 0, 3, 1, 4];
const B: [u8; 6] = [0, 1, 4, 5, 2, 3];

fn for_each_stretch(child: impl Fn(Range<usize>) -> [u8; 6]) -> Vec<(Order<6>, f64)> {
    let stretches = (0..6).flat_map(|start| (start + 1..=6).map(move |end| start..end));
    stretches.map(|stretch| (Order(child(stretch)), 1.0)).collect()
}

#[test]
fn ox_keeps_a_stretch_and_fills_up_in_the_mates_order() {
    let odds = for_each_stretch(|kept| {
        let (mut child, around) = (A, (0..6).map(|k| (kept.end + k) % 6));
        let others = around.clone().map(|k| B[k]).filter(|item| !A[kept.clone()].contains(item));
        around.zip(others).for_each(|(k, item)| child[k] = item);
        child
    });
    assert_children(pipeline!(ox), &[Order(A), Order(B)], &odds);
}

#[test]
fn pmx_takes_a_stretch_and_follows_its_mapping_elsewhere() {
    let odds = for_each_stretch(|taken| {
        std::array::from_fn(|k| {
            let mut item = A[k];
            while let Some(at) = taken.clone().find(|&at| B[at] == item && !taken.contains(&k)) {
                item = A[at];
            }
            if taken.contains(&k) { B[k] } else { item }
        })
    });
    assert_children(pipeline!(pmx), &[Order(A), Order(B)], &odds);
}

/// The parents are those in the review of Larrañaga et al. (1999), whose child is the second here.
#[test]
fn cx_takes_each_cycle_from_either_parent() {
    let from_1 = |items: [u8; 8]| Order(items.map(|item| item - 1));
    let children = [
        [1, 2, 3, 4, 5, 6, 7, 8],
        [1, 2, 6, 4, 7, 5, 3, 8],
        [2, 4, 3, 8, 5, 6, 7, 1],
        [2, 4, 6, 8, 7, 5, 3, 1],
    ]
    .map(from_1);
    assert_children(
        pipeline!(cx),
        &[children[0], children[3]],
        &children.map(|child| (child, 1.0)),
    );
}

/// Every tour that Whitley et al. can make of the one so far, with its probability.
fn edge_tours<const N: usize>(parents: [[u8; N]; 2], tour: &[u8], p: f64) -> Vec<(Order<N>, f64)> {
    if let Ok(whole) = tour.try_into() {
        return vec![(Order(whole), p)];
    }
    let neighbours = |item: u8| -> BTreeSet<u8> {
        let beside = parents.iter().flat_map(|parent| {
            let at = parent.iter().position(|&other| other == item).unwrap();
            [parent[(at + 1) % N], parent[(at + N - 1) % N]]
        });
        beside.filter(|other| !tour.contains(other)).collect()
    };
    let mut next = neighbours(tour[tour.len() - 1]);
    match next.iter().map(|&item| neighbours(item).len()).min() {
        Some(fewest) => next.retain(|&item| neighbours(item).len() == fewest),
        None => next.extend(parents[0].iter().filter(|item| !tour.contains(item))),
    }
    let longer = |&item| edge_tours(parents, &[tour, &[item]].concat(), p / next.len() as f64);
    next.iter().flat_map(longer).collect()
}

#[test]
fn erx_goes_on_to_the_neighbour_with_the_fewest_left() {
    // The parents in the paper, ABCDEF and BDCAEF, whose child there is BCDEAF.
    let paper = [[1, 3, 2, 0, 4, 5], [0, 1, 2, 3, 4, 5]];
    let odds = edge_tours(paper, &[1], 1.0);
    assert!(odds.iter().any(|(tour, _)| tour.0 == [1, 2, 3, 4, 0, 5]));
    assert_children(pipeline!(erx), &paper.map(Order), &odds);
    for pair in samples(&Order::<9>::space(), 8).chunks(2) {
        assert_children(
            pipeline!(erx),
            pair,
            &edge_tours([pair[0].0, pair[1].0], &pair[0].0[..1], 1.0),
        );
    }
}

#[test]
fn xoset_keeps_what_is_shared_and_deals_out_the_rest() -> mies::Result<()> {
    let parents = [team(&[0, 1, 2]), team(&[0, 4])];
    let odds = [[0, 1, 2], [0, 1, 4], [0, 2, 4]].map(|members| (team(&members), 1.0));
    assert_children(pipeline!(xoset), &parents, &odds);

    let herd = samples(&Team::space(), 400);
    let children = pipeline!(xoset).prime(&Team::space())?.operate(&herd, &mut Stream::new(1))?;
    let counts = |pair: &[Team]| {
        Vec::from_iter((0..5).map(|k| u8::from(pair[0].0[k]) + u8::from(pair[1].0[k])))
    };
    assert!(herd.chunks(2).map(counts).eq(children.chunks(2).map(counts)));
    Ok(())
}

#[test]
fn the_second_child_is_the_first_with_the_parents_exchanged() -> mies::Result<()> {
    macro_rules! check {
        ($($op:ident)+) => {$(
            let mut cross = pipeline!($op).prime(&Order::space())?;
            for seed in 0..50 {
                let ab = cross.operate(&[Order(A), Order(B)], &mut Stream::new(seed))?;
                let ba = cross.operate(&[Order(B), Order(A)], &mut Stream::new(seed))?;
                assert_eq!([ab[1], ab[0]], ba[..], stringify!($op));
            }
        )+};
    }
    check!(ox pmx cx);
    Ok(())
}

#[derive(Genome, Clone)]
struct Long(#[mies(permutation)] Vec<u32>, #[mies(choose = 1..=2)] Vec<bool>);

#[test]
fn no_operator_allocates_once_warm() -> mies::Result<()> {
    for len in [5, 3_000, 100_000] {
        let space = Long::space().with_len("0", len)?.with_len("1", len)?;
        let vary = pipeline!(combine {
            perm => inversion >> shift >> transpose >> scramble >> ox >> pmx >> cx >> erx,
            set => trade >> xoset,
        });
        let (mut vary, mut herd, rng) =
            (vary.prime(&space)?, samples(&space, 2), &mut Stream::new(1));
        vary.apply(&mut herd, rng)?;
        let counted = allocation_counter::measure(|| _ = vary.apply(&mut herd, rng).unwrap());
        assert_eq!(counted.count_total, 0, "{len} elements");
        herd.iter().try_for_each(|long| space.check(long))?;
    }
    Ok(())
}

#[test]
fn parents_that_are_no_permutations_do_no_harm() -> mies::Result<()> {
    let rng = &mut Stream::new(1);
    let mut cross =
        pipeline!(maybe(ox, pmx, p = 0.5) >> maybe(cx, erx, p = 0.5)).prime(&Order::<7>::space())?;
    for _ in 0..2_000 {
        let mut parents = [(); 2].map(|()| Order([(); 7].map(|()| rng.below(9) as u8)));
        let children = cross.apply(&mut parents, rng)?;
        assert!(children.iter().flat_map(|child| child.0).all(|item| item < 9));
    }
    Ok(())
}
