//! The operators of the class `len`, against their definitions.

use mies::prelude::*;

use crate::{statistics::*, support::*};

#[derive(Genome, Clone, Debug, PartialEq)]
struct Word(#[mies(range = 1..=9, len = 1..=4)] Vec<u8>);

/// The word of a number's digits.
fn word(digits: u32) -> Word {
    Word(digits.to_string().bytes().map(|digit| digit - b'0').collect())
}

fn equally<const LEN: usize>(words: [u32; LEN]) -> [(Word, f64); LEN] {
    words.map(|digits| (word(digits), 1.0 / LEN as f64))
}

#[test]
fn duplicate_and_remove_choose_their_place_uniformly() {
    assert_outcomes(
        pipeline!(combine { len => duplicate, _ => null }),
        &[word(123)],
        &equally([1123, 1223, 1233]),
    );
    assert_outcomes(
        pipeline!(combine { len => remove, _ => null }),
        &[word(123)],
        &equally([23, 13, 12]),
    );
}

#[test]
fn insert_draws_an_element_and_its_place() {
    #[derive(Genome, Clone, Debug)]
    struct Line(#[mies(range = 0.0..=1.0, len = 0..=4)] Box<[f64]>);

    for children in
        firsts(pipeline!(combine { len => insert, _ => null }), &[Line([0.0, 1.0].into())])
    {
        let place = |line: &Line| line.0.iter().position(|x| x.fract() != 0.0).unwrap();
        assert!(
            children.iter().all(|line| line.0.iter().filter(|x| x.fract() == 0.0).eq(&[0.0, 1.0]))
        );
        (0..3)
            .for_each(|k| assert_share(share(&children, |line| place(line) == k), 1.0 / 3.0, N, k));
        assert_follows(children.iter().map(|line| line.0[place(line)]), |x| x);
    }
    for children in firsts(pipeline!(combine { len => duplicate, _ => null }), &[Line([].into())]) {
        assert_follows(children.iter().map(|line| line.0[0]), |x| x);
    }
}

#[test]
fn at_a_limit_a_mutator_does_nothing() {
    assert_outcomes(
        pipeline!(combine { len => insert >> duplicate, _ => null }),
        &[word(1234)],
        &equally([1234]),
    );
    assert_outcomes(pipeline!(combine { len => remove, _ => null }), &[word(7)], &equally([7]));
}

#[test]
fn splice_chooses_uniformly_among_the_cuts_that_fit() {
    // Of the twelve pairs of cuts, two leave a child with nothing and its sibling with five.
    let children = equally([789, 89, 9, 1789, 189, 19, 1, 1289, 129, 12]);
    assert_outcomes(
        pipeline!(combine { len => splice, _ => null }),
        &[word(12), word(789)],
        &children,
    );
}

#[test]
fn under_cmpmaybe_a_list_goes_whole_by_the_coin_of_its_length() {
    let vary = pipeline!(combine { len => cmpmaybe(duplicate, remove, p = 0.5), _ => null });
    assert_outcomes(vary, &[word(12)], &equally([112, 122, 1, 2]));
    let vary = pipeline!(for Word: combine { len => cmpmaybe(duplicate, remove, p = |_| f64::NAN), _ => null });
    assert_outcomes(vary, &[word(12)], &equally([12]));
}

#[test]
fn an_element_takes_its_skip_fields_along() {
    #[derive(Genome, Clone, Debug, PartialEq)]
    struct Bead(bool, #[mies(skip)] char);
    #[derive(Genome, Clone, Debug, PartialEq)]
    struct Chain(#[mies(len = 0..=2)] Vec<Bead>);

    let chain = |names: &str| Chain(names.chars().map(|name| Bead(true, name)).collect());
    assert_outcomes(pipeline!(swap), &[chain("a"), chain("xy")], &[(chain("ay"), 1.0)]);
    let outcomes = [(chain("x"), 0.5), (chain("y"), 0.5)];
    assert_outcomes(pipeline!(combine { len => remove, _ => null }), &[chain("xy")], &outcomes);
}
