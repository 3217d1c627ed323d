//! What the derives make of each kind of struct. Their output must raise no warning.
#![warn(clippy::pedantic)]
#![allow(clippy::float_cmp)]

use crate::support::{Solver, names, refused, samples};
use mies::__private::space::{Absent, Firsts, Present, Raw};
use mies::prelude::*;
use std::any::type_name;
use std::ops::RangeInclusive;

#[derive(Genome, Clone, Debug, PartialEq)]
struct Arm {
    #[mies(range = 0.5..=2.0)]
    length: f64,
    geared: bool,
    #[mies(range = 2..=9, when = |arm| arm.geared)]
    ratio: [u8; 2],
}

#[derive(Genome, Clone, Debug, PartialEq)]
struct Robot {
    r#type: Solver,
    #[mies(skip)]
    trace: Vec<f64>,
    #[mies(range = -1..=1)]
    gains: [[f32; 2]; 2],
    #[mies(when = |robot| robot.r#type != Solver::Euler)]
    arms: [Arm; 2],
    #[mies(range = 0.0..=1.0, strategy)]
    sigma: f64,
    #[mies(range = 1..=81, log, budget)]
    epochs: u16,
}

#[test]
fn components_are_flattened_as_declared() {
    let expected = "type gains[0][0] gains[0][1] gains[1][0] gains[1][1] \
        arms[0].length arms[0].geared arms[0].ratio[0] arms[0].ratio[1] \
        arms[1].length arms[1].geared arms[1].ratio[0] arms[1].ratio[1] sigma epochs";
    assert_eq!(names(&Robot::space()), expected);
    assert_eq!(Robot::space().n_components(), 15);
    assert_eq!(Solver::NAMES, ["Euler", "Heun", "Rk4"]);
}

#[test]
fn check_names_the_first_component_outside() {
    let space = Robot::space();
    let mut robot = samples(&space, 1).remove(0);
    robot.arms[1].ratio[1] = 10;
    refused(space.check(&robot), &["`arms[1].ratio[1]` is 10", "2..=9"]);
    robot.gains[1][0] = f32::NAN;
    refused(space.check(&robot), &["`gains[1][0]` is NaN", "-1.0..=1.0"]);
}

#[test]
fn encoding_keeps_every_component_and_writing_keeps_the_rest() {
    let space = Robot::space();
    let mut target = Robot { trace: vec![7.0], ..samples(&space, 1).remove(0) };
    for robot in samples(&space, 50) {
        let mut values = [Raw(0); 15];
        space.encode(&robot, &mut values);
        assert_eq!(space.decode(&values).unwrap(), robot);
        space.write(&values, &mut target);
        assert_eq!(target, Robot { trace: vec![7.0], ..robot });
    }
    refused(space.decode(&[Raw(0); 3]), &["3", "15"]);
}

#[test]
fn a_component_counts_while_every_when_above_it_holds() {
    let space = Robot::space();
    for robot in samples(&space, 50) {
        let mut active = [false; 15];
        space.activity(&robot, &mut active);
        let armed = robot.r#type != Solver::Euler;
        let mut expected = vec![true; 5];
        for arm in &robot.arms {
            expected.extend([armed, armed, armed && arm.geared, armed && arm.geared]);
        }
        expected.extend([true; 2]);
        assert_eq!(active[..], expected);
    }
}

#[test]
fn the_fingerprint_is_stable_text() {
    #[derive(Genome, Clone)]
    struct All {
        #[mies(range = 1e-4..=1.0, log)]
        rate: f64,
        #[mies(range = 0.0..=1.0, step = 0.25, strategy)]
        grid: [f32; 2],
        #[mies(range = 1.., budget)]
        epochs: u32,
        #[mies(when = |all| all.on)]
        free: i8,
        on: bool,
        solver: Solver,
    }
    let expected = r#"rate: f64 0.0001..=1.0 log
grid[0..2]: f32 0.0..=1.0 in steps of 0.25 strategy
epochs: unsigned 1.. budget
free: signed any finite number when
on: bool false or true
solver: cat ["Euler", "Heun", "Rk4"]
"#;
    assert_eq!(All::space().fingerprint(), expected);
}

#[test]
fn ranges_are_constant_expressions_of_any_number_type() {
    use std::f64::consts::PI;
    const SIZE: usize = 5;
    const UNIT: RangeInclusive<f64> = 0.0..=1.0;
    type Count = u64;

    #[derive(Genome, Clone)]
    struct Constants {
        #[mies(range = -PI..=2.0 * PI)]
        angle: f64,
        #[mies(range = 0..=SIZE - 1)]
        index: u8,
        #[mies(range = 5_000_000_000..=1 << 40)]
        count: Count,
        #[mies(range = UNIT, step = 1.0 / 16.0)]
        share: f64,
        #[mies(range = ..=Self::TOP)]
        depth: i16,
    }
    impl Constants {
        const TOP: i16 = -3;
    }
    let text = Constants::space().fingerprint();
    let ranges: Vec<_> = text.lines().map(|line| line.splitn(3, ' ').last().unwrap()).collect();
    let angle = format!("{:?}..={:?}", -PI, 2.0 * PI);
    let expected = [&angle, "0..=4", "5000000000..=1099511627776", "0.0..=1.0 in steps of 0.0625"];
    assert_eq!(ranges[..4], expected);
    assert_eq!(ranges[4], "..=-3");
}

#[test]
fn tuple_unit_and_generic_structs_are_genomes() {
    #[derive(Genome, Clone)]
    struct Pair(#[mies(range = 0..=3)] u8, #[mies(skip)] String, bool);

    #[derive(Genome, Clone)]
    struct Nothing;

    #[derive(Genome, Clone)]
    struct Generic<T, P, Note: Default, const N: usize = 2>
    where
        T: Copy,
    {
        #[mies(range = 1..=4)]
        value: T,
        #[mies(range = 0..=N)]
        picks: [usize; N],
        inner: [P; 1],
        #[mies(skip)]
        note: Note,
    }

    assert_eq!(names(&Pair::space()), "0 2");
    assert_eq!(samples(&Pair::space(), 1)[0].1, "");
    assert_eq!(samples(&Nothing::space(), 1).len(), 1);
    let space = Generic::<f32, Pair, u8, 3>::space();
    assert_eq!(names(&space), "value picks[0] picks[1] picks[2] inner[0].0 inner[0].2");
    let all = samples(&space, 200);
    assert!(all.iter().all(|g| (1.0..=4.0).contains(&g.value) && g.note == 0));
    assert_eq!(all.iter().map(|g| g.picks[2]).max(), Some(3));
}

#[test]
fn a_skipped_field_needs_a_default_only_to_be_made() {
    #[derive(Clone, Debug, PartialEq)]
    struct Handle(u8);

    #[derive(Genome, Clone, Debug, PartialEq)]
    struct Agent {
        #[mies(range = 0..=9)]
        level: u8,
        #[mies(skip)]
        handle: Handle,
    }
    let space = Agent::space();
    refused(space.sample(&mut Stream::new(1)), &["`handle`", "Default"]);
    let mut agent = Agent { level: 1, handle: Handle(5) };
    space.write(&[Raw(4)], &mut agent);
    assert_eq!(agent, Agent { level: 4, handle: Handle(5) });
}

#[test]
fn levels_count_by_position_and_not_by_discriminant() {
    #[derive(Levels, Clone, Copy, Debug, PartialEq)]
    enum Sparse {
        High = 90,
        Low = -4,
    }
    #[derive(Genome, Clone)]
    struct Holder(Sparse);
    let all = samples(&Holder::space(), 40);
    assert!([Sparse::High, Sparse::Low].iter().all(|level| all.iter().any(|h| h.0 == *level)));
}

#[test]
fn markers_name_the_first_field_of_each_class() {
    #[derive(Genome, Clone)]
    struct Wide<const N: usize> {
        #[mies(budget)]
        epochs: u8,
        #[mies(range = 0.0..=1.0, step = 0.5)]
        grid: f64,
        xs: [f64; N],
        arm: Arm,
    }
    fn firsts<R, I, B, G>(_: &Space<G>) -> [&'static str; 3]
    where
        G: Genome<Firsts = Firsts<Present<R>, Present<I>, Present<B>, Absent>>,
    {
        let names = [type_name::<R>(), type_name::<I>(), type_name::<B>()];
        names.map(|name| name.rsplit("::").next().unwrap())
    }
    assert_eq!(firsts(&Wide::<2>::space()), ["xs", "grid", "arm"]);
}

/// The derives lean on nothing in the user's scope, and work in macros and under another name.
#[allow(dead_code)]
mod hygiene {
    #![no_implicit_prelude]
    use ::mies as evolve;

    struct Result;
    struct Option;
    struct G;

    macro_rules! genome {
        ($name:ident, $field:ident: $ty:ty, $range:expr) => {
            #[derive(evolve::Genome, ::core::clone::Clone)]
            #[mies(crate = evolve)]
            pub struct $name {
                #[mies(range = $range, when = |it| it.private.0)]
                $field: $ty,
                private: Private,
            }
        };
    }
    genome!(Made, f64: [f64; 2], 0.0..=1.0);

    macro_rules! newtype {
        ($name:ident, $ty:ty, $($attributes:tt)+) => {
            #[derive(evolve::Genome, ::core::clone::Clone)]
            struct $name(#[mies($($attributes)+)] $ty);
        };
    }
    newtype!(Private, bool, when = |it| it.0);
    newtype!(Counted, u8, range = 1..=1 << 3, log);

    #[test]
    fn a_struct_from_a_macro_is_a_genome() {
        let space = <Made as evolve::Genome>::space();
        ::core::assert_eq!(crate::support::names(&space), "f64[0] f64[1] private.0");
    }
}

#[deny(unused_parens)]
#[test]
fn bounds_may_stand_in_parentheses() {
    #[derive(Genome, Clone)]
    struct Buffer {
        #[mies(range = (1 << 3)..=(1 << 40))]
        size: u64,
    }
    let holds = |size| Buffer::space().check(&Buffer { size }).is_ok();
    assert_eq!([7, 8, 1 << 40, (1 << 40) + 1].map(holds), [false, true, true, false]);
}
