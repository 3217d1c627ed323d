//! `values`, `step`, `reset`, `via` and `with`, and attributes that pass down.

use mies::prelude::*;

use crate::{common::refused, statistics::*, support::*};

#[derive(Genome, Clone, Copy, Debug, PartialEq)]
struct Metres(f64);

#[test]
fn a_range_passes_down_to_the_numbers_that_have_none() {
    #[derive(Genome, Clone)]
    struct Door {
        height: Metres,
        #[mies(range = 7.0..=8.0)]
        price: f32,
        is_open: bool,
    }
    #[derive(Genome, Clone)]
    struct House(#[mies(range = 1.0..=100.0, log)] (Option<Door>, [Metres; 2]));

    let houses = samples(&House::space(), 2_000);
    let doors = houses.iter().filter_map(|house| house.0.0.as_ref());
    assert_follows(doors.clone().map(|door| door.height.0.log10()), |x| x / 2.0);
    assert_follows(doors.map(|door| door.price.into()), |x| x - 7.0);
    assert_follows(houses.iter().map(|house| house.0.1[1].0.log10()), |x| x / 2.0);
}

#[test]
fn listed_and_strided_numbers_move_by_places() -> mies::Result<()> {
    const SIZES: [u16; 5] = [1, 2, 50, 51, 9_000];
    #[derive(Genome, Clone, Debug)]
    struct Batch {
        #[mies(values = SIZES)]
        size: u16,
        #[mies(values = [1e-9, 0.5, 0.6, -3.0, 1e9])]
        rate: f64,
        #[mies(range = 1..=9, step = 2)]
        window: u8,
    }

    let parents = vec![Batch { size: 50, rate: 0.5, window: 5 }; 8_000];
    let children = pipeline!(gauss(sdev = 0.2))
        .prime(&Batch::space())?
        .operate(&parents, &mut Stream::new(1))?;
    // The deviation is one place, so these are the normal's shares beyond 0.5 and 1.5.
    let (near, far, n) = (0.308_537_5 - 0.066_807_2, 0.066_807_2, children.len());
    for (place, want) in [far, near, 1.0 - 2.0 * (near + far), near, far].into_iter().enumerate() {
        assert_share(share(&children, |it| it.size == SIZES[place]), want, n, place);
        assert_share(
            share(&children, |it| it.rate == [-3.0, 1e-9, 0.5, 0.6, 1e9][place]),
            want,
            n,
            place,
        );
        assert_share(
            share(&children, |it| usize::from(it.window) == 1 + 2 * place),
            want,
            n,
            place,
        );
    }
    Ok(())
}

#[derive(Genome, Clone, Debug, PartialEq)]
enum Limb {
    Arm {
        #[mies(reset)]
        wear: u8,
        #[mies(skip)]
        name: char,
    },
}

#[derive(Genome, Clone, Debug, PartialEq)]
struct Agent {
    #[mies(reset)]
    energy: i32,
    #[mies(len = 0..=2)]
    limbs: Vec<Option<Limb>>,
}

#[test]
fn children_have_their_reset_fields_at_any_depth_reset() -> mies::Result<()> {
    let agent = |energy, wear| Agent { energy, limbs: vec![Some(Limb::Arm { wear, name: 'a' })] };
    let (space, rng, old, young) = (Agent::space(), &mut Stream::new(1), agent(9, 4), agent(0, 0));
    let mut vary = pipeline!(null).prime(&space)?;
    let mut herd = [old.clone()];
    assert_eq!(vary.child(&[&old], rng)?, young);
    assert_eq!(vary.operate(&herd, rng)?[0], young);
    assert_eq!(
        pipeline!(random >> swap).prime(&space)?.breed(&herd, &[1.0], 3, rng)?,
        vec![young; 3]
    );
    // In place it is still the same individual.
    vary.mutate(&mut herd[0], rng)?;
    assert_eq!(vary.apply(&mut herd, rng)?[0], old);
    Ok(())
}

/// It rounds, so a needless round trip shows.
mod tenths {
    pub fn to_genome(x: &f64) -> i32 {
        (x * 10.0).round() as i32
    }

    pub fn from_genome(tenths: i32) -> f64 {
        f64::from(tenths) / 10.0
    }
}

#[derive(Genome, Clone, Debug, PartialEq)]
struct Converted {
    #[mies(range = 0.0..=1.0)]
    sdev: f64,
    #[mies(range = 0.0..=1.0, via = [f64; 2])]
    heading: Arrow,
    #[mies(range = 0..=50, with = tenths)]
    dose: f64,
    #[mies(range = 97..=122, len = 1..=5, with = letters)]
    word: String,
}

mod letters {
    #[allow(clippy::ptr_arg, reason = "it takes the field's own type")]
    pub fn to_genome(word: &String) -> Vec<u8> {
        word.bytes().collect()
    }

    pub fn from_genome(letters: Vec<u8>) -> String {
        String::from_utf8(letters).unwrap()
    }
}

#[test]
fn a_converted_field_is_varied_as_its_image_and_only_by_operators_that_see_it() -> mies::Result<()>
{
    let heading = Arrow { east: 0.5, north: 0.5 };
    let parent =
        |i: usize| Converted { sdev: [0.0, 0.1][i % 2], heading, dose: 1.234, word: "aa".into() };
    let parents: Vec<_> = (0..40).map(parent).collect();
    let vary = pipeline!(for Converted: combine { .heading => gauss(sdev = |it| it.sdev), len => duplicate, _ => null });
    for child in vary.prime(&Converted::space())?.operate(&parents, &mut Stream::new(1))? {
        assert_eq!(child.heading == heading, child.sdev == 0.0);
        assert_eq!((child.dose, &*child.word), (1.234, "aaa"));
    }
    let long = Converted { word: "toolong".into(), ..parent(0) };
    refused(
        pipeline!(erase).prime(&Converted::space())?.child(&[&long], &mut Stream::new(1)),
        &["`word.len` is 7"],
    );
    Ok(())
}

#[test]
fn a_generic_genome_takes_the_new_shapes() -> mies::Result<()> {
    #[derive(Genome, Clone, Debug, PartialEq)]
    enum Either<A, B, const N: usize> {
        Left(#[mies(len = 1..=N)] Vec<A>),
        Right(Option<B>, #[mies(reset)] B),
    }

    let space = Either::<bool, bool, 3>::space();
    assert_eq!(space.n_components(), 1 + 4 + 2);
    let child = pipeline!(swap)
        .prime(&space)?
        .child(&[&Either::Left(vec![true]), &Either::Right(None, true)], &mut Stream::new(1))?;
    assert_eq!(child, Either::Right(None, false));
    Ok(())
}
