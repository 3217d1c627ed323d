//! What the spaces of such genomes are called, hold and refuse.

use mies::prelude::*;

use crate::{common::refused, statistics::*, support::*};

fn names<G: Genome>() -> Vec<String> {
    G::space().names().collect()
}

#[test]
fn components_are_named_after_the_way_to_them() {
    let organ = "variant Eye.0.is_some Eye.0 Leg.joints.len Leg.joints[0] Leg.joints[1] Leg.joints[2] Leg.grip.0 Leg.grip.1";
    assert_eq!(names::<Organ>().join(" "), organ);
    let beast = names::<Beast>();
    let some = "organs.len organs[3] organs[3].Leg.joints[2] spare.is_some spare spare.Eye.0 song.is_some song.len \
                song[11] stripes[1][1][0] heading[1] nap";
    assert!(some.split(' ').all(|name| beast.iter().any(|known| known == name)), "{beast:?}");
    assert_eq!(beast.len(), 1 + (1 + 4 * 9) + (1 + 9) + (2 + 12) + (1 + 8) + 2 + 4);

    #[derive(Genome, Clone)]
    #[allow(clippy::option_option)]
    struct Twice(Option<Option<bool>>);
    assert_eq!(names::<Twice>(), ["0.is_some", "0.Some.is_some", "0.Some"]);
}

#[test]
fn a_sample_draws_each_tag_uniformly_and_then_its_parts() {
    let all = samples(&Beast::space(), 6_000);
    for len in 1..=4 {
        assert_share(share(&all, |beast| beast.organs.len() == len), 0.25, all.len(), len);
    }
    let is_blind = |beast: &Beast| beast.spare == Some(Organ::Eye(None));
    assert_share(share(&all, is_blind), 1.0 / 12.0, all.len(), "blind");
    for (teeth, mood) in [(2, -3), (4, 0), (8, 3), (100, 6)] {
        assert_share(share(&all, |beast| beast.teeth == teeth), 0.25, all.len(), teeth);
        assert_share(share(&all, |beast| beast.mood == mood), 0.25, all.len(), mood);
    }
    assert_follows(all.iter().filter_map(|beast| beast.song.as_ref()?.last().copied()), |x| x);
}

#[test]
fn check_names_what_is_outside() {
    let space = Beast::space();
    let leg = |joints| Organ::Leg { joints, grip: Box::new((0.5, true)) };
    type Break<'a> = &'a dyn Fn(&mut Beast);
    let cases: [(Break, &[&str]); 8] = [
        (&|it| it.organs.clear(), &["`organs.len` is 0", "1..=4"]),
        (
            &|it| it.organs = vec![Organ::Stub, leg(vec![0.5; 4])],
            &["`organs[1].Leg.joints.len` is 4"],
        ),
        (&|it| it.spare = Some(leg(vec![0.5, 2.0])), &["`spare.Leg.joints[1]` is 2.0"]),
        (&|it| it.song = Some(vec![0.5; 13]), &["`song.len` is 13"]),
        (&|it| it.heading.north = f64::NAN, &["`heading[1]` is NaN"]),
        (&|it| it.teeth = 5, &["`teeth` is 5", "[2, 4, 8, 100]"]),
        (&|it| it.pace = 0.2, &["`pace` is 0.2", "[0.1, 0.25, 7.0]"]),
        (&|it| it.mood = 7, &["`mood` is 7", "-3..=6 in steps of 3"]),
    ];
    for (spoil, words) in cases {
        let mut beast = samples(&space, 1).remove(0);
        spoil(&mut beast);
        refused(space.check(&beast), words);
    }
}

#[test]
fn every_call_refuses_a_list_beyond_its_lengths() -> mies::Result<()> {
    let (space, rng) = (Beast::space(), &mut Stream::new(1));
    let mut beast = Beast { song: Some(vec![0.5; 99]), ..space.sample(rng)? };
    let mut vary = pipeline!(erase).prime(&space)?;
    refused(vary.child(&[&beast], rng), &["`song.len` is 99"]);
    refused(vary.mutate(&mut beast, rng), &["`song.len` is 99"]);
    refused(vary.apply(&mut [beast], rng), &["`song.len` is 99"]);
    Ok(())
}

#[test]
fn ranges_and_lengths_can_be_narrowed_for_all_elements_alike() -> mies::Result<()> {
    let space = Beast::space().with_len("organs", 2)?.with_range("song.len", 3..=5)?;
    let space = space.with_range("organs.Eye.0", 0.25..=0.5)?;
    for beast in samples(&space, 200) {
        assert!(
            beast.organs.len() == 2 && beast.song.is_none_or(|song| (3..=5).contains(&song.len()))
        );
        assert!(
            !beast
                .organs
                .iter()
                .any(|it| matches!(it, Organ::Eye(Some(x)) if !(0.25..=0.5).contains(x)))
        );
    }
    refused(space.with_len("organs", 5), &["organs.len", "narrowed"]);
    refused(space.with_range("organs[1].Eye.0", 0.0..=0.1), &["organs", "index"]);
    refused(space.with_range("song[1]", 0.0..=0.1), &["song", "index"]);
    refused(space.with_range("teeth", 2..=4), &["teeth", "`values`"]);
    Ok(())
}

#[test]
fn a_vec_inside_a_variant_or_an_element_gets_its_length_at_run_time() -> mies::Result<()> {
    #[derive(Genome, Clone, Debug, PartialEq)]
    enum Layer {
        Dense(Vec<bool>),
        Sparse(Vec<bool>, #[mies(len = 2)] Vec<bool>),
    }
    #[derive(Genome, Clone, Debug, PartialEq)]
    struct Net(#[mies(len = 0..=3)] Vec<Layer>, Vec<bool>);

    let space =
        Net::space().with_len("0.Dense.0", 5)?.with_len("0.Sparse.0", 1)?.with_len("1", 4)?;
    let mut vary = pipeline!(xounif >> combine { len => insert, _ => unif }).prime(&space)?;
    for Net(layers, last) in vary.operate(&samples(&space, 200), &mut Stream::new(1))? {
        assert_eq!(last.len(), 4);
        assert!(layers.iter().all(|layer| match layer {
            Layer::Dense(all) => all.len() == 5,
            Layer::Sparse(some, pair) => (some.len(), pair.len()) == (1, 2),
        }));
    }
    Ok(())
}

#[test]
fn distance_and_features_see_the_tags_and_what_is_present() {
    let space = Organ::space();
    let leg = |joints: &[f64]| Organ::Leg { joints: joints.into(), grip: Box::new((0.5, true)) };
    assert_eq!(space.distance(&Organ::Stub, &Organ::Eye(None)), 1.0);
    assert_eq!(space.distance(&Organ::Eye(Some(0.5)), &Organ::Eye(None)), 0.5);
    let apart = space.distance(&leg(&[0.25]), &leg(&[0.75, 0.0, 1.0]));
    assert!((apart - (2.0 / 3.0 + 0.5) / 5.0).abs() < 1e-15, "{apart}");
    let features = format!("{:?}", space.features(&Organ::Eye(Some(0.5))));
    assert_eq!(features, "[1.0, 1.0, 0.5, NaN, NaN, NaN, NaN, NaN, NaN]");
}

#[test]
fn a_part_that_cannot_be_drawn_is_refused_by_what_could_need_it() -> mies::Result<()> {
    #[derive(Genome, Clone)]
    struct Open(Option<f64>, #[mies(len = 1..=3)] Vec<i32>);
    #[derive(Clone)]
    struct Handle;
    #[derive(Genome, Clone)]
    enum Held {
        Not,
        By(#[mies(skip)] Handle),
    }

    let space = Open::space();
    refused(
        pipeline!(combine { bool => unif, _ => null }).prime(&space),
        &["`unif`", "`0`", "range"],
    );
    refused(pipeline!(combine { len => insert, _ => null }).prime(&space), &["`insert`", "`1[0]`"]);
    refused(pipeline!(self_adaptive).prime(&space.adaptive()), &["`self_adaptive`", "`0`"]);
    refused(pipeline!(unif).prime(&Held::space()), &["`By.0`", "`Default`"]);
    let copying = pipeline!(xounif >> combine { len => duplicate >> remove, _ => null });
    let parent = Open(Some(1.0), vec![7]);
    assert_eq!(copying.prime(&space)?.child(&[&parent; 2], &mut Stream::new(1))?.1, [7]);
    let child = pipeline!(swap)
        .prime(&Held::space())?
        .child(&[&Held::Not, &Held::By(Handle)], &mut Stream::new(1))?;
    assert!(matches!(child, Held::By(Handle)));
    Ok(())
}

#[test]
fn only_if_follows_its_parent_through_any_depth() -> mies::Result<()> {
    let space = Space::builder()
        .bool("smooth")
        .values("window", [9, 3, 5])
        .only_if("smooth", [true])
        .values("weight", [0.5, 2.0])
        .only_if("window", [5, 9])
        .build()?;
    let features = |smooth, window| {
        let record =
            space.record().bool("smooth", smooth).int("window", window).real("weight", 2.0);
        format!("{:?}", space.features(&record.build().unwrap()))
    };
    assert_eq!(features(true, 5), "[1.0, 0.5, 1.0]");
    assert_eq!(features(true, 3), "[1.0, 0.0, NaN]");
    assert_eq!(features(false, 5), "[0.0, NaN, NaN]");
    Ok(())
}

#[test]
fn the_builder_refuses_a_bad_condition_or_list() {
    let start = || Space::builder().real("x", 0.0..=1.0).cat("c", ["a", "b"]).int("n", 0..=3);
    refused(start().only_if("d", ["a"]).build(), &["`n`", "`d`", "`c`"]);
    refused(start().only_if("n", [1]).build(), &["no earlier", "`n`"]);
    refused(start().only_if("c", ["z"]).build(), &["`n`", "\"z\""]);
    refused(start().only_if("c", [true]).build(), &["`n`", "`c`", "cat"]);
    refused(start().only_if("x", [0.5]).build(), &["`x`", "class"]);
    refused(start().only_if("c", [""; 0]).build(), &["at least one"]);
    refused(start().only_if("c", ["a"]).only_if("c", ["b"]).build(), &["twice"]);
    refused(start().bool("b").only_if("n", [4]).build(), &["`b`", "`n` is 4"]);
    refused(Space::builder().only_if("c", ["a"]).build(), &["must follow"]);
    refused(start().values("v", [1, 2, 1]).build(), &["`v`", "twice"]);
    refused(start().values("v", [f64::NAN]).build(), &["`v`", "finite"]);
    refused(start().values("v", [0; 0]).build(), &["`v`", "from 1"]);
    refused(start().values("v", [1, 2]).log().build(), &["`v`", "`log`"]);
}
