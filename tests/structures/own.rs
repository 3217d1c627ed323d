//! A user's operator on one field.

use mies::prelude::*;

use crate::support::*;

#[derive(Clone)]
pub struct Append;

impl Operator for Append {
    type Kind = kind::Mutator;
    const NAME: &str = "Append";
}

impl Mutator<Motto> for Append {
    fn mutate(&mut self, motto: &mut Motto, _: &mut impl RandomSource) {
        motto.0.push('+');
    }
}

impl<T: Default> Mutator<Vec<T>> for Append {
    fn mutate(&mut self, items: &mut Vec<T>, _: &mut impl RandomSource) {
        items.push(T::default());
    }
}

impl Mutator<f64> for Append {
    fn mutate(&mut self, x: &mut f64, _: &mut impl RandomSource) {
        *x /= 2.0;
    }
}

struct Join;

impl Operator for Join {
    type Kind = kind::PairRecombinator;
    const NAME: &str = "Join";
}

impl PairRecombinator<Motto> for Join {
    fn recombine(&mut self, a: &mut Motto, b: &mut Motto, _: &mut impl RandomSource) {
        (a.0, b.0) = (format!("{a}{b}"), format!("{b}{a}"));
    }
}

#[test]
fn a_mutator_changes_the_fields_of_its_arm_where_they_are_present() -> mies::Result<()> {
    let vary = pipeline!(for Plan: combine { .motto | .spare.0 => Append, .trip.slack => Append, _ => null });
    let (mut vary, herd, rng) =
        (vary.prime(&Plan::space())?, samples(&Plan::space(), 50), &mut Stream::new(1));
    let mut expected = herd.clone();
    for Plan { motto, trip, spare } in &mut expected {
        spare
            .iter_mut()
            .map(|label| &mut label.0)
            .chain([motto])
            .for_each(|motto| motto.0.push('+'));
        trip.slack /= 2.0;
    }
    assert_eq!(vary.operate(&herd, rng)?, expected);
    assert_eq!(vary.child(&[&herd[7]], rng)?, expected[7]);
    Ok(())
}

#[test]
fn it_reaches_into_the_variants_in_a_list() -> mies::Result<()> {
    let vary = pipeline!(for Trip: combine { .legs.Visit.pace => Append, _ => null });
    let visit = |pace| Leg::Visit { stops: [true, true, false, false], pace };
    let mut trip =
        Trip { legs: vec![Leg::Rest, visit(0.5)], ..samples(&Trip::space(), 1).remove(0) };
    vary.prime(&Trip::space())?.mutate(&mut trip, &mut Stream::new(1))?;
    assert_eq!(trip.legs, [Leg::Rest, visit(0.25)]);
    Ok(())
}

#[test]
fn a_recombinator_gets_the_field_of_both_parents() -> mies::Result<()> {
    let vary = pipeline!(for Plan: combine { .motto => Join, _ => swap });
    let (mut vary, herd, rng) =
        (vary.prime(&Plan::space())?, samples(&Plan::space(), 20), &mut Stream::new(1));
    let child =
        |a: &Plan, b: &Plan| Plan { motto: Motto(format!("{}{}", a.motto, b.motto)), ..b.clone() };
    let expected =
        herd.chunks(2).flat_map(|pair| [child(&pair[0], &pair[1]), child(&pair[1], &pair[0])]);
    assert_eq!(vary.operate(&herd, rng)?, Vec::from_iter(expected));
    assert_eq!(vary.child(&[&herd[0], &herd[1]], rng)?, child(&herd[0], &herd[1]));
    Ok(())
}

#[test]
fn a_field_without_a_text_can_be_varied_under_wrappers() -> mies::Result<()> {
    let vary = pipeline!(for Sketch: combine { .lines => maybe(Append, p = 0.25), _ => null });
    let herd = vec![Sketch { lines: Vec::new(), is_inked: true }; N];
    let children = vary.prime(&Sketch::space())?.operate(&herd, &mut Stream::new(1))?;
    assert_odds(
        &Vec::from_iter(children.iter().map(|child| child.lines.len())),
        [(0, 3.0), (1, 1.0)],
    );
    Ok(())
}

#[test]
fn one_that_resizes_a_fixed_list_is_found_out() -> mies::Result<()> {
    let vary = pipeline!(for Trip: combine { .order => Append, _ => erase });
    let result =
        vary.prime(&Trip::space())?.operate(&samples(&Trip::space(), 4), &mut Stream::new(1));
    crate::common::refused(result, &["`order`", "7"]);
    Ok(())
}
