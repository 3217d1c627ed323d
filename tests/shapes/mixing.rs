//! Which parts a recombinator mixes, and where the others come from.

use mies::prelude::*;

use crate::{statistics::*, support::*};

#[derive(Genome, Clone, Debug, PartialEq)]
struct Tune(#[mies(range = 0.0..=100.0, len = 0..=40)] Vec<f64>);

#[derive(Genome, Clone, Debug, PartialEq)]
enum Diet {
    Grazer(#[mies(range = 0.0..=100.0)] f64),
    Hunter(#[mies(range = 0.0..=100.0)] f64, #[mies(range = 0.0..=100.0)] f64),
}

fn tune<const LEN: usize>(notes: [u8; LEN]) -> Tune {
    Tune(notes.map(f64::from).into())
}

#[test]
fn one_variant_is_mixed_and_two_go_whole_with_their_tags() {
    use Diet::*;
    let mixed = [(1.0, 2.0), (1.0, 4.0), (3.0, 2.0), (3.0, 4.0)].map(|(a, b)| (Hunter(a, b), 0.25));
    assert_outcomes(pipeline!(xounif), &[Hunter(1.0, 2.0), Hunter(3.0, 4.0)], &mixed);
    let unlike = [Grazer(8.0), Hunter(3.0, 4.0)];
    assert_outcomes(
        pipeline!(xounif(p = 0.2)),
        &unlike,
        &[(Grazer(8.0), 0.8), (Hunter(3.0, 4.0), 0.2)],
    );
    let mean = || pipeline!(combine { cat => xounif, real => cvxpair });
    assert_outcomes(mean(), &unlike, &unlike.clone().map(|parent| (parent, 0.5)));
    assert_outcomes(mean(), &[Grazer(2.0), Grazer(8.0)], &[(Grazer(5.0), 1.0)]);

    let three = [Grazer(8.0), Hunter(1.0, 2.0), Hunter(3.0, 4.0)];
    let mean =
        pipeline!(combine { cat => xonary(n_indivs_in = 3), real => convex(n_indivs_in = 3) });
    assert_outcomes(mean, &three, &three.clone().map(|parent| (parent, 1.0 / 3.0)));
}

#[test]
fn the_elements_that_all_have_are_mixed_and_the_rest_go_with_the_length() {
    let pair = [tune([1]), tune([5, 6, 7])];
    let outcomes = [tune([1]), tune([5]), tune([1, 6, 7]), tune([5, 6, 7])].map(|it| (it, 0.25));
    assert_outcomes(pipeline!(xounif), &pair, &outcomes);
    assert_outcomes(pipeline!(xonary), &pair, &outcomes);
    assert_outcomes(pipeline!(cmpmaybe(swap, p = 0.5)), &pair, &outcomes);
    assert_outcomes(pipeline!(cmpmaybe(swap >> null, p = 0.5)), &pair, &outcomes);
    assert_outcomes(
        pipeline!(combine { real => cvxpair, len => swap }),
        &pair,
        &[(tune([3, 6, 7]), 1.0)],
    );
}

#[test]
fn cuts_and_the_sure_change_of_de_fall_among_what_all_parents_have() {
    let outcomes = [(tune([5, 6]), 0.5), (tune([1, 6]), 0.5)];
    assert_outcomes(pipeline!(xopoint), &[tune([1, 2]), tune([5, 6, 7])], &outcomes);
    let de = pipeline!(combine { real => de(f = 1, cr = 0), len => null(n_indivs_in = 4, n_indivs_out = 1) });
    let parents = [tune([1, 1, 1]), tune([5, 5]), tune([4, 4, 4]), tune([2, 2, 2])];
    assert_outcomes(de, &parents, &[(tune([7, 1, 1]), 0.5), (tune([1, 7, 1]), 0.5)]);
}

#[test]
fn a_single_birth_gets_from_its_sibling_what_an_earlier_arm_made_of_it() {
    let vary = pipeline!(combine { real => gauss(sdev = 0.01), len => swap });
    for children in firsts(vary, &[tune([]), tune([50])]) {
        assert!(children.iter().all(|child| child.0.len() == 1 && child.0[0] != 50.0));
    }
}

#[test]
fn a_part_that_no_parent_gives_is_drawn_from_the_space() {
    for children in firsts(pipeline!(combine { cat => unif, _ => null }), &[Diet::Grazer(8.0)]) {
        assert_share(share(&children, |child| *child == Diet::Grazer(8.0)), 0.5, N, "kept");
        let drawn = children
            .iter()
            .filter_map(|it| if let Diet::Hunter(_, x) = it { Some(*x) } else { None });
        assert_follows(drawn, |x| x / 100.0);
    }
}

#[test]
fn a_key_covers_a_tag_with_its_variants_or_one_part() {
    #[derive(Genome, Clone, Debug, PartialEq)]
    struct Animal {
        diet: Diet,
        organ: Organ,
    }

    let animal = |diet, organ| Animal { diet, organ };
    let (a, b) = (
        animal(Diet::Hunter(1.0, 2.0), Organ::Stub),
        animal(Diet::Hunter(3.0, 4.0), Organ::Eye(None)),
    );
    let one_part = pipeline!(for Animal: combine { .diet.Hunter.1 => swap, _ => null });
    assert_outcomes(
        one_part,
        &[a.clone(), b.clone()],
        &[(animal(Diet::Hunter(1.0, 4.0), Organ::Stub), 1.0)],
    );
    let all = pipeline!(for Animal: combine { .organ => swap, _ => null });
    assert_outcomes(all, &[a, b], &[(animal(Diet::Hunter(1.0, 2.0), Organ::Eye(None)), 1.0)]);
}

#[test]
fn each_element_has_its_own_coin_however_long_the_list() {
    let p: Vec<_> = (0..40).map(|k| [0.1, 0.6][k % 2]).collect();
    let vary = pipeline!(combine { real => cmpmaybe(gauss(sdev = 0.1), p = p), len => null });
    for children in firsts(vary, &[tune([50; 11])]) {
        for k in 0..11 {
            assert_share(share(&children, |child| child.0[k] != 50.0), [0.1, 0.6][k % 2], N, k);
        }
    }
}
