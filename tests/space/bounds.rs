//! Awkward bounds: equal, huge, 64-bit, `f32`, grids and none.

use crate::support::{assert_shares, assert_uniform, names, refused, samples};
use mies::prelude::*;

#[derive(Genome, Clone, Debug)]
struct One<T>(T);

fn grid(lower: f64, upper: f64, step: f64) -> mies::Result<Space<Record>> {
    Space::builder().real("g", lower..=upper).step(step).build()
}

fn grid_points(lower: f64, upper: f64, step: f64) -> Vec<f64> {
    let space = grid(lower, upper, step).unwrap();
    let mut points: Vec<f64> = samples(&space, 400).iter().map(|r| r.real("g")).collect();
    points.sort_by(f64::total_cmp);
    points.dedup();
    points
}

#[test]
fn equal_bounds_give_their_one_value() {
    #[derive(Genome, Clone, Debug, PartialEq)]
    struct Fixed(
        #[mies(range = 2.5..=2.5)] f64,
        #[mies(range = 0.3..=0.3, log)] f64,
        #[mies(range = 0.1..=0.1)] f32,
        #[mies(range = 3..=3, log)] u8,
        #[mies(range = 1.0..=1.0, step = 0.5)] f64,
    );
    assert!(samples(&Fixed::space(), 100).iter().all(|f| *f == Fixed(2.5, 0.3, 0.1, 3, 1.0)));
}

#[test]
fn huge_ranges_are_covered_evenly() {
    #[derive(Genome, Clone)]
    struct Huge {
        #[mies(range = -f64::MAX..=f64::MAX)]
        double: f64,
        #[mies(range = f32::MIN..=f32::MAX)]
        single: f32,
        #[mies(range = 1e-300..=1e300, log)]
        decades: f64,
        #[mies(range = i64::MIN..=i64::MAX)]
        signed: i64,
        #[mies(range = 0..=u64::MAX)]
        unsigned: u64,
        #[mies(range = 1 << 60..=(1 << 60) + 100)]
        far: u64,
    }
    let all = samples(&Huge::space(), 10_000);
    assert_uniform(all.iter().map(|h| h.double / f64::MAX / 2.0 + 0.5));
    assert_uniform(all.iter().map(|h| f64::from(h.single / f32::MAX) / 2.0 + 0.5));
    assert_uniform(all.iter().map(|h| h.decades.log10() / 600.0 + 0.5));
    assert_uniform(all.iter().map(|h| h.signed as f64 / 2f64.powi(64) + 0.5));
    assert_uniform(all.iter().map(|h| h.unsigned as f64 / 2f64.powi(64)));
    assert_shares(all.iter().map(|h| (h.unsigned % 4) as usize), &[0.25; 4]);
    assert_shares(all.iter().map(|h| (h.far - (1 << 60)) as usize), &[1.0 / 101.0; 101]);
}

#[test]
fn the_bounds_of_an_f32_round_inward() {
    let space = One::<f32>::space().with_range("0", 0.7..=1.1).unwrap();
    assert!(f64::from(0.7f32) < 0.7 && f64::from(1.1f32) > 1.1);
    for (outside, inside) in [(0.7f32, 0.7f32.next_up()), (1.1, 1.1f32.next_down())] {
        refused(space.check(&One(outside)), &["`0`"]);
        space.check(&One(inside)).unwrap();
    }
    let typed = space.with_range("0", 0.7f32..=1.1).unwrap();
    typed.check(&One(0.7)).and(typed.check(&One(1.1))).unwrap();
    let wide = space.with_range("0", -1e300..=1e300).unwrap();
    assert!(samples(&wide, 100).iter().all(|one| one.0.is_finite()));
    refused(space.with_range("0", 1e200..=1e300), &["empty"]);
}

#[test]
fn a_grid_starts_at_the_lower_bound_and_includes_an_upper_one_nearby() {
    assert_eq!(grid_points(0.5, 1.4, 0.25), [0.5, 0.75, 1.0, 1.25]);
    assert_eq!(grid_points(0.0, 0.3, 0.1), [0.0, 0.1, 0.2, 0.3]);
    assert_eq!(grid_points(0.0, 2.0 - 1e-10, 1.0), [0.0, 1.0, 2.0 - 1e-10]);
    assert_eq!(grid_points(0.0, 2.0 - 1e-8, 1.0), [0.0, 1.0]);
    let tenths: Vec<f64> = (1..=19).map(|tenths| f64::from(tenths) / 10.0).collect();
    assert_eq!(grid_points(0.1, 1.95, 0.1), tenths);
    assert_eq!(grid_points(0.0, 1.0, 1.0 / 3.0), [0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0]);
    assert_eq!(grid_points(0.0, 1.0, 5.0), [0.0]);
    assert_eq!(grid_points(-f64::MAX, f64::MAX, f64::MAX), [-f64::MAX, 0.0, f64::MAX]);
}

#[test]
fn a_grid_holds_the_decimals_that_people_write_and_nothing_between() {
    #[derive(Genome, Clone)]
    struct Tenths(
        #[mies(range = -2.0..=2.3, step = 0.1)] f64,
        #[mies(range = -2.0f32..=2.3f32, step = 0.1f32)] f32,
    );
    let space = Tenths::space();
    for tenths in -20i8..=23 {
        space.check(&Tenths(f64::from(tenths) / 10.0, f32::from(tenths) / 10.0)).unwrap();
    }
    refused(space.check(&Tenths(0.100_001, 0.0)), &["`0`", "0.100001", "steps of 0.1"]);
    refused(space.check(&Tenths(0.0, 0.1001)), &["`1`", "0.1001"]);
    samples(&space, 1000);
    samples(&grid(1e6, 2e6, 1e-6).unwrap(), 1000);
}

#[test]
fn a_grid_needs_a_usable_step() {
    for step in [0.0, -1.0, f64::NAN, f64::INFINITY, 1e-20] {
        refused(grid(0.0, 1.0, step), &["`g`", "`step`"]);
    }
    refused(grid(0.0, f64::INFINITY, 1.0), &["two finite ends"]);
}

#[test]
fn a_number_without_a_range_is_any_finite_one_but_is_not_sampled() {
    let space = One::<f64>::space();
    space.check(&One(f64::MIN)).unwrap();
    refused(space.check(&One(f64::INFINITY)), &["inf", "finite"]);
    refused(space.sample(&mut Stream::new(1)), &["`0`", "unbounded", "range"]);
    One::<i8>::space().check(&One(i8::MIN)).unwrap();
    refused(One::<u8>::space().sample(&mut Stream::new(1)), &["unbounded"]);
}

#[test]
fn reals_is_a_box() {
    let space = Space::reals(&[0.0, -3.0], &[1.0, -2.0]).unwrap();
    assert_eq!(names(&space), "x[0] x[1]");
    assert_uniform(samples(&space, 2000).iter().map(|x| x[1] + 3.0));
    refused(space.check(&vec![0.5, 0.5]), &["`x[1]` is 0.5", "-3.0..=-2.0"]);
    refused(space.check(&vec![0.5]), &["1 elements", "2"]);
    assert!(samples(&Space::reals(&[], &[]).unwrap(), 1)[0].is_empty());

    let half_open = Space::reals(&[0.0, 0.0], &[1.0, f64::INFINITY]).unwrap();
    half_open.check(&vec![0.0, 1e300]).unwrap();
    refused(half_open.sample(&mut Stream::new(1)), &["`x[1]`", "unbounded"]);

    refused(Space::reals(&[0.0], &[1.0, 2.0]), &["1", "2"]);
    refused(Space::reals(&[0.0, 3.0], &[1.0, 2.0]), &["`x[1]`", "3.0..=2.0"]);
    refused(Space::reals(&[f64::NAN], &[1.0]), &["NaN"]);
    refused(Space::reals(&[f64::INFINITY], &[f64::INFINITY]), &["empty"]);
}

#[test]
fn an_opaque_space_holds_everything_and_makes_nothing() {
    let text = String::from("borrowed");
    let space = Space::<&str>::opaque();
    space.check(&text.as_str()).unwrap();
    assert_eq!(space.n_components(), 0);
    refused(space.sample(&mut Stream::new(1)), &["opaque"]);
    static_assertions::assert_impl_all!(Space<std::rc::Rc<u8>>: Clone, Send, Sync);
}
