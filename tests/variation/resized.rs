//! A user's operator on the whole struct that changes the length of a `Vec` field.

use mies::prelude::*;

use crate::{common::refused, support::cube};

#[derive(Genome, Clone, Debug, PartialEq)]
struct Arm {
    #[mies(range = 0.0..=1.0)]
    length: f64,
}

#[derive(Genome, Clone, Debug, PartialEq)]
struct Robot {
    arms: Vec<Arm>,
    #[mies(range = 0.0..=1.0)]
    gains: Vec<f64>,
    #[mies(skip)]
    id: usize,
}

/// Gives the first of every three robots this many arms and gains.
#[derive(Clone)]
struct Resize(usize, usize);

impl Operator for Resize {
    type Kind = kind::Mutator;
    const NAME: &str = "Resize";
}

impl Mutator<Robot> for Resize {
    fn mutate(&mut self, individual: &mut Robot, _: &mut impl RandomSource) {
        if individual.id.is_multiple_of(3) {
            *individual = robot(individual.id, self.0, self.1);
        }
    }
}

fn robot(id: usize, n_arms: usize, n_gains: usize) -> Robot {
    let x = 0.25 + id as f64 / 100.0;
    Robot { arms: vec![Arm { length: x }; n_arms], gains: vec![x; n_gains], id }
}

/// The children of six robots with 2 arms and 9 gains.
fn children(op: impl mies::Run<Robot>, seed: u64) -> mies::Result<Vec<Robot>> {
    let space = Robot::space().with_len("arms", 2).unwrap().with_len("gains", 9).unwrap();
    let parents: Vec<_> = (0..6).map(|id| robot(id, 2, 9)).collect();
    op.prime_late(&space)?.operate(&parents, &mut Stream::new(seed))
}

fn is_varied(child: &Robot) -> bool {
    let parent = robot(child.id, 2, 9);
    child.arms != parent.arms && child.gains.iter().zip(&parent.gains).all(|(x, old)| x != old)
}

#[test]
fn a_later_stage_makes_the_call_fail_and_point_to_len() {
    for (n_arms, n_gains, name) in
        [(1, 9, "`arms`"), (2, 0, "`gains`"), (2, 200, "`gains`"), (3, 9, "`arms`")]
    {
        let resize = || Resize(n_arms, n_gains);
        let boxed = Boxed::mutator(resize());
        for outcome in [
            children(pipeline!({ resize() } >> polynomial(eta = vec![5.0; 11])), 1),
            children(pipeline!(proxy(operation = boxed) >> null >> cmpmaybe(erase, p = 1)), 1),
            children(pipeline!(maybe({ resize() }, p = 1) >> sbx), 1),
        ] {
            refused(outcome, &[name, "operator of your own", "len = "]);
        }
    }
}

#[test]
fn the_other_branch_of_a_maybe_is_not_disturbed() {
    for seed in 0..20 {
        for child in
            children(pipeline!(maybe({ Resize(0, 1) }, polynomial, p = 0.5)), seed).unwrap()
        {
            let is_kept = child == robot(child.id, 0, 1) || child == robot(child.id, 2, 9);
            assert!(is_kept || is_varied(&child), "{child:?}");
        }
    }
}

#[test]
fn a_later_operator_on_the_whole_struct_can_mend_the_length() {
    let mended = children(pipeline!({ Resize(0, 0) } >> { Resize(2, 9) } >> erase), 1).unwrap();
    assert!(mended.iter().all(|child| child.gains.len() == 9 && is_varied(child)));
}

struct Pop;

impl Operator for Pop {
    type Kind = kind::Mutator;
    const NAME: &str = "Pop";
}

impl Mutator<Vec<f64>> for Pop {
    fn mutate(&mut self, values: &mut Vec<f64>, _: &mut impl RandomSource) {
        values.pop();
    }
}

#[test]
fn every_call_says_so_and_the_next_starts_afresh() -> mies::Result<()> {
    let (space, rng, words) = (cube(3, 0.0, 1.0), &mut Stream::new(1), &["2", "3", "len = "]);
    let mut vary = pipeline!(maybe(Pop, p = 1) >> erase).prime(&space)?;
    refused(vary.mutate(&mut vec![0.5; 3], rng), words);
    refused(vary.child(&[&vec![0.5; 3]], rng), words);
    refused(vary.apply(&mut [vec![0.5; 3]], rng), words);
    refused(
        pipeline!(best >> Pop >> erase).prime(&space)?.breed(&[vec![0.5; 3]], &[1.0], 2, rng),
        words,
    );
    vary.set("stage_1.p", 0)?;
    vary.mutate(&mut vec![0.5; 3], rng)
}

#[test]
fn without_a_later_stage_the_next_call_refuses_the_child() -> mies::Result<()> {
    let mut vary = pipeline!(erase >> Pop).prime(&cube(3, 0.0, 1.0))?;
    let (mut values, mut rng) = (vec![0.5; 3], Stream::new(1));
    vary.mutate(&mut values, &mut rng)?;
    refused(vary.mutate(&mut values, &mut rng), &["2", "3"]);
    Ok(())
}
