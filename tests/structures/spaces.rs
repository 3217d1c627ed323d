//! What a space knows of permutations, subsets and opaque fields.

use mies::prelude::*;

use crate::{common::refused, support::*};

#[test]
fn check_names_a_broken_permutation_and_a_wrong_count() {
    let trip = samples(&Trip::space(), 1).remove(0);
    let check = |trip| Trip::space().check(&trip);
    refused(check(Trip { order: vec![0, 1, 2, 3, 1, 5], ..trip.clone() }), &["`order`", "1 twice"]);
    refused(
        check(Trip { order: vec![0, 1, 2, 3, 4, 6], ..trip.clone() }),
        &["`order`", "holds 6", "0 to 5"],
    );
    refused(check(Trip { order: vec![0, 1], ..trip.clone() }), &["`order`", "2 elements"]);
    refused(check(Trip { bags: [true; 6], ..trip.clone() }), &["`bags`", "6 chosen", "0 to 3"]);
    refused(
        check(Trip { legs: vec![Leg::Rest, Leg::Round([0; 4])], ..trip }),
        &["`legs[1].Round.0`", "0 twice"],
    );
}

#[test]
fn a_sample_has_any_size_and_then_any_members() {
    let all = (1..32_u8).filter(|bits| bits.count_ones() <= 3);
    let odds = all.map(|bits| {
        (
            Team([1, 2, 4, 8, 16].map(|bit| bits & bit != 0)),
            if bits.count_ones() == 1 { 0.2 } else { 0.1 },
        )
    });
    assert_odds(&samples(&Team::space(), N), odds);
    refused(Sketch::space().sample(&mut Stream::new(1)), &["`lines`", "sample"]);
}

#[test]
fn a_length_must_suit_the_type_and_the_choice() -> mies::Result<()> {
    #[derive(Genome, Clone)]
    struct Late {
        #[mies(permutation)]
        order: Vec<u8>,
        #[mies(choose = 3)]
        team: Vec<bool>,
    }

    refused(Late::space().with_len("order", 257), &["order", "257", "u8"]);
    refused(Late::space().with_len("order", 0), &["order", "at least one"]);
    refused(Late::space().with_len("team", 2), &["team", "3 among 2"]);
    refused(Late::space().with_range("order", 0..=3), &["order"]);
    let late = samples(&Late::space().with_len("order", 256)?.with_len("team", 3)?, 1).remove(0);
    assert!((0..=255).all(|item| late.order.contains(&item)) && late.team == [true; 3]);
    Ok(())
}

#[test]
fn features_are_places_and_members_and_distances_follow_them() {
    let (orders, teams) = (Order::<3>::space(), Team::space());
    assert_eq!(orders.features(&Order([2, 0, 1])), [0.5, 1.0, 0.0]);
    assert_eq!(teams.features(&team(&[1, 4])), [0.0, 1.0, 0.0, 0.0, 1.0]);
    let from_first = |items| orders.distance(&Order([0, 1, 2]), &Order(items));
    assert_eq!([[0, 1, 2], [1, 0, 2], [2, 1, 0]].map(from_first), [0.0, 0.5, 1.0]);
    assert_eq!(teams.distance(&team(&[0, 1]), &team(&[2, 3, 4])), 1.0);
    let label = |text: &str| Label(Motto(text.into()));
    assert_eq!(
        ["a", "b"].map(|text| Label::space().distance(&label("a"), &label(text))),
        [0.0, 1.0]
    );
}

fn built() -> Space<Record> {
    let builder = Space::builder().permutation("order", 3).subset("team", 4, 1..=2);
    builder.real("pace", 0.0..=1.0).build().unwrap()
}

fn record(order: &[usize], team: &[bool]) -> mies::Result<Record> {
    built().record().permutation("order", order).subset("team", team).real("pace", 0.5).build()
}

const TEAM: [bool; 4] = [true, false, false, true];

#[test]
fn the_builder_makes_them() -> mies::Result<()> {
    let (first, rng) = (record(&[2, 0, 1], &TEAM)?, &mut Stream::new(1));
    assert_eq!((first.permutation("order"), first.subset("team")), (&[2, 0, 1][..], &TEAM[..]));
    let mut vary =
        pipeline!(combine { perm => transpose, set => trade, _ => null }).prime(&built())?;
    let child = vary.child(&[&first], rng)?;
    built().check(&child)?;
    assert!(child.permutation("order") != [2, 0, 1] && child.subset("team") != TEAM);

    refused(record(&[2, 0, 0], &TEAM), &["`order`", "0 twice"]);
    refused(record(&[1, 0], &TEAM), &["`order`", "2"]);
    refused(record(&[2, 0, 1], &[true; 4]), &["`team`", "4 chosen"]);
    refused(Space::builder().subset("team", 2, 3..=3).build(), &["`team`", "3 among 2"]);
    refused(Space::builder().permutation("order", usize::MAX).build(), &["2^24"]);
    Ok(())
}

#[test]
#[cfg(feature = "serde")]
fn a_record_of_version_2_loads_and_fits_its_space() -> mies::Result<()> {
    let (stored, record) = (include_str!("../data/record-v2.json"), record(&[2, 0, 1], &TEAM)?);
    assert_eq!(serde_json::to_string(&record).unwrap(), stored.trim());
    let loaded: Record = serde_json::from_str(stored).unwrap();
    assert_eq!(loaded, record);
    built().check(&loaded)
}
