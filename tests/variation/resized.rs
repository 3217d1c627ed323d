//! A user's operator on the whole struct that changes the length of a `Vec` field.

use mies::prelude::*;

use crate::support::cube;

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
fn children(op: impl mies::Run<Robot>, seed: u64) -> Vec<Robot> {
    let space = Robot::space().with_len("arms", 2).unwrap().with_len("gains", 9).unwrap();
    let parents: Vec<_> = (0..6).map(|id| robot(id, 2, 9)).collect();
    op.prime_late(&space).unwrap().operate(&parents, &mut Stream::new(seed)).unwrap()
}

fn is_varied(child: &Robot) -> bool {
    let parent = robot(child.id, 2, 9);
    child.arms != parent.arms && child.gains.iter().zip(&parent.gains).all(|(x, old)| x != old)
}

#[test]
fn later_stages_pass_over_the_groups_that_no_longer_fit() {
    for (n_arms, n_gains) in [(1, 9), (2, 0), (2, 4), (2, 200), (3, 9)] {
        let resize = || Resize(n_arms, n_gains);
        let boxed = Boxed::mutator(resize());
        let mutated = [
            children(pipeline!({ resize() } >> polynomial(eta = vec![5.0; 11])), 1),
            children(
                pipeline!(proxy(operation = boxed) >> null >> cmpmaybe(erase, p = 1) >> erase),
                1,
            ),
        ];
        for child in mutated.iter().flatten() {
            let is_kept = *child == robot(child.id, n_arms, n_gains);
            assert!(if child.id % 3 == 0 { is_kept } else { is_varied(child) }, "{child:?}");
        }
        let crossed = children(pipeline!(maybe({ resize() }, p = 1) >> sbx), 1);
        let kept = [robot(0, n_arms, n_gains), robot(1, 2, 9), robot(2, 2, 9)];
        assert!(crossed[..3] == kept && crossed[4..].iter().all(is_varied), "{crossed:?}");
    }
}

#[test]
fn the_other_branch_of_a_maybe_is_not_disturbed() {
    for seed in 0..20 {
        for child in children(pipeline!(maybe({ Resize(0, 1) }, polynomial, p = 0.5)), seed) {
            let is_kept = child == robot(child.id, 0, 1) || child == robot(child.id, 2, 9);
            assert!(is_kept || is_varied(&child), "{child:?}");
        }
    }
}

#[test]
fn a_later_operator_on_the_whole_struct_can_mend_the_length() {
    let mended = children(pipeline!({ Resize(0, 0) } >> { Resize(2, 9) } >> erase), 1);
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
fn the_next_call_refuses_the_child() -> mies::Result<()> {
    let mut vary =
        pipeline!(Pop >> cmpmaybe(erase, null >> erase, p = 0.5)).prime(&cube(3, 0.0, 1.0))?;
    let (mut values, mut rng) = (vec![0.5; 3], Stream::new(1));
    vary.mutate(&mut values, &mut rng)?;
    assert_eq!(values, [0.5; 2]);
    crate::common::refused(vary.mutate(&mut values, &mut rng), &["2", "3"]);
    Ok(())
}
