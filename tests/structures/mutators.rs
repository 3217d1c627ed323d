//! Each mutator's distribution, against a list of all that its definition allows.

use mies::prelude::*;

use crate::support::*;

const START: Order<5> = Order([3, 0, 4, 1, 2]);

/// What each two different places make of the start.
fn for_two_places(change: impl Fn(&mut Vec<u8>, usize, usize)) -> Vec<(Order<5>, f64)> {
    let pairs = (0..5).flat_map(|i| (0..5).map(move |j| (i, j))).filter(|(i, j)| i != j);
    let changed = |(i, j)| {
        let mut items = START.0.to_vec();
        change(&mut items, i, j);
        (Order(items.try_into().unwrap()), 1.0)
    };
    pairs.map(changed).collect()
}

#[test]
fn inversion_reverses_any_stretch() {
    let odds = for_two_places(|items, i, j| items[i.min(j)..=i.max(j)].reverse());
    assert_children(pipeline!(inversion), &[START], &odds);
}

#[test]
fn shift_takes_any_item_to_any_other_place() {
    let odds = for_two_places(|items, from, to| {
        let item = items.remove(from);
        items.insert(to, item);
    });
    assert_children(pipeline!(shift), &[START], &odds);
}

#[test]
fn transpose_exchanges_any_two() {
    assert_children(
        pipeline!(transpose),
        &[START],
        &for_two_places(|items, i, j| items.swap(i, j)),
    );
}

#[test]
fn scramble_gives_any_stretch_any_order() {
    let of_all = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let of_two = [[0, 1, 2], [1, 0, 2], [0, 1, 2], [0, 2, 1]];
    let odds =
        [&of_all.map(|it| (Order(it), 1.0 / 6.0))[..], &of_two.map(|it| (Order(it), 0.5))].concat();
    assert_children(pipeline!(scramble), &[Order([0, 1, 2])], &odds);
}

#[test]
fn trade_exchanges_adds_or_drops_as_far_as_the_range_allows() {
    for members in [&[2][..], &[0, 3], &[0, 1, 4]] {
        let (start, size) = (team(members), members.len() as f64);
        let flipped =
            |places: &[usize]| Team(std::array::from_fn(|k| start.0[k] != places.contains(&k)));
        let mut odds = Vec::new();
        for k in 0..5 {
            if start.0[k] {
                odds.extend((size > 1.0).then(|| (flipped(&[k]), 1.0 / size)));
            } else {
                odds.extend((size < 3.0).then(|| (flipped(&[k]), 1.0 / (5.0 - size))));
                odds.extend(members.iter().map(|&m| (flipped(&[k, m]), 1.0 / size / (5.0 - size))));
            }
        }
        assert_children(pipeline!(trade), &[start], &odds);
    }
}

#[test]
fn trade_is_even_over_a_long_subset() -> mies::Result<()> {
    #[derive(Genome, Clone)]
    struct Few(#[mies(choose = 3)] [bool; 100]);

    let members = [5, 40, 99];
    let start = Few(std::array::from_fn(|k| members.contains(&k)));
    let children = pipeline!(trade)
        .prime(&Few::space())?
        .operate(&vec![start.clone(); N], &mut Stream::new(1))?;
    for is_member in [true, false] {
        let places = (0..100).filter(|&k| start.0[k] == is_member);
        let changed =
            children.iter().map(|child| places.clone().find(|&k| child.0[k] != is_member).unwrap());
        assert_odds(&Vec::from_iter(changed), places.clone().map(|k| (k, 1.0)));
    }
    Ok(())
}

#[test]
fn what_has_one_value_stays() -> mies::Result<()> {
    #[derive(Genome, Clone, Debug, PartialEq)]
    struct Fixed(
        #[mies(permutation)] [u8; 1],
        #[mies(choose = 0)] [bool; 2],
        #[mies(choose = 2)] [bool; 2],
    );

    let herd = vec![Fixed([0], [false; 2], [true; 2]); 8];
    let vary = pipeline!(combine {
        perm => inversion >> shift >> transpose >> scramble >> ox >> pmx >> cx >> erx,
        set => trade >> xoset,
    });
    assert_eq!(vary.prime(&Fixed::space())?.operate(&herd, &mut Stream::new(1))?, herd);
    Ok(())
}
