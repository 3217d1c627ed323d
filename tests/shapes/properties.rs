//! What holds for every operator under every wrapper, on nested shapes.

use mies::{Run, prelude::*};

use crate::support::*;

/// Varies a population and single groups for some generations. Shows `judge` each group of parents, its
/// children, and whether those are all of them.
fn evolve<G: Clone + std::fmt::Debug>(
    op: impl Run<G>,
    space: &Space<G>,
    judge: impl Fn(&[G], &[G], bool),
) {
    let (mut vary, rng) = (op.prime(space).unwrap(), &mut Stream::new(2));
    let (n_in, n_out, mut herd) = (vary.n_indivs_in(), vary.n_indivs_out(), samples(space, 120));
    for _ in 0..4 {
        let children = vary.operate(&herd, rng).unwrap();
        let groups = herd.chunks(n_in);
        let firsts: Vec<_> =
            groups.clone().map(|group| vary.child(&Vec::from_iter(group), rng).unwrap()).collect();
        for child in children.iter().chain(&firsts) {
            space.check(child).unwrap_or_else(|error| panic!("{vary}: {error}"));
        }
        for ((parents, children), first) in groups.zip(children.chunks(n_out)).zip(firsts.chunks(1))
        {
            judge(parents, children, n_in == n_out);
            judge(parents, first, false);
        }
        assert_ne!(format!("{children:?}"), format!("{:?}", &herd[..children.len()]), "{vary}");
        herd[..children.len()].clone_from_slice(&children);
        rng.shuffle(&mut herd);
    }
}

struct Mirror;

impl Operator for Mirror {
    type Kind = kind::NumericMutator;
    const NAME: &str = "Mirror";
}

impl NumericMutator for Mirror {
    fn mutate(
        &mut self,
        values: &mut [f64],
        lowers: &[f64],
        uppers: &[f64],
        _: &mut impl RandomSource,
    ) {
        for (x, (lower, upper)) in values.iter_mut().zip(lowers.iter().zip(uppers)) {
            assert!((*lower..=*upper).contains(x));
            *x = lower + upper - *x;
        }
    }
}

struct Next;

impl Operator for Next {
    type Kind = kind::DiscreteMutator;
    const NAME: &str = "Next";
}

impl DiscreteMutator for Next {
    fn mutate(&mut self, levels: &mut [usize], n_levels: &[usize], _: &mut impl RandomSource) {
        levels.iter_mut().zip(n_levels).for_each(|(level, n)| *level = (*level + 1) % n);
    }
}

macro_rules! each {
    ($space:expr, $judge:expr => $([$($pipeline:tt)+])+) => {
        $(evolve(pipeline!($($pipeline)+), &$space, $judge);)+
    };
}

/// One value for each of a beast's components.
fn varying() -> Vec<f64> {
    (0..Beast::space().n_components()).map(|i| (i % 3) as f64 / 2.0).collect()
}

#[test]
fn mutants_stay_in_the_space() {
    let fresh =
        |rng: &mut dyn rand::Rng| Beast::space().sample(&mut Stream::new(rng.next_u64())).unwrap();
    each! { Beast::space(), |_, _, _| {} =>
        [erase]
        [cmpmaybe(erase, p = varying())]
        [cmpmaybe(erase(initializer = fresh), p = 0.5)]
        [combine { real | int => gauss(sdev = 0.5), len => insert, _ => unif }]
        [combine { real => polynomial, int => geometric, len => remove, _ => unif(can_mutate_to_same = false) }]
        [maybe(combine { real | int => gauss(sdev = 1, truncated_normal = true), _ => null }, erase, p = 0.5)]
        [cmpmaybe(combine { real | int => maybe(gauss(sdev = 0.1), p = 0.5), len => duplicate, _ => maybe(unif, p = 0.5) }, p = 0.5)]
        [combine { real | int => Mirror, len => sequential[insert, remove], _ => cmpmaybe(Next, p = 0.5) }]
        [for Beast: cmpmaybe(combine { len => insert, _ => erase }, combine { len => remove, _ => null }, p = |it| it.size)]
        [combine { .organs.Leg => erase, .spare => cmpmaybe(erase >> erase, p = 0.3), _ => null }]
        [proxy(operation = Boxed::mutator(pipeline!(erase)))]
    }
}

#[test]
fn mixtures_stay_in_the_space() {
    each! { Beast::space(), |_, _, _| {} =>
        [combine { real | int => sbx, _ => xounif }]
        [combine { _ => xounif, real => cvxpair, int => blend, len => splice }]
        [combine { len => splice, real => gauss(sdev = 0.1), _ => xopoint }]
        [combine { cat | bool | len | int => xonary(n_indivs_in = 3), real => convex(n_indivs_in = 3) }]
        [combine { real | int => de, _ => xonary(n_indivs_in = 4) }]
        [cmpmaybe(combine { real | int => blend, _ => swap }, xopoint, p = 0.5) >> cmpmaybe(erase, p = 0.1)]
    }
    each! { Beast::space().adaptive(), |_, _, _| {} =>
        [xounif >> self_adaptive]
        [cmpmaybe(xounif, p = 0.5) >> cmpmaybe(self_adaptive, p = 0.5)]
    }
}

#[test]
fn exchange_loses_nothing_and_invents_nothing() {
    let judge = |parents: &[Beast], children: &[Beast], are_all: bool| {
        let (given, taken) = (contents(parents), contents(children));
        let mut left = given.iter();
        assert!(taken.iter().all(|x| left.any(|y| x == y)), "{parents:?} gave {children:?}");
        assert!(!are_all || given.len() == taken.len(), "{parents:?} gave {children:?}");
    };
    each! { Beast::space(), judge =>
        [swap]
        [xounif]
        [xounif(p = varying(), keep_complement = false)]
        [xopoint(n_points = 3)]
        [xonary(n_indivs_in = 3)]
        [cmpmaybe(swap, p = 0.3)]
        [maybe(xounif, p = 0.5) >> maybe(swap, xopoint, p = 0.5)]
        [cmpmaybe(xopoint, xounif, p = 0.5)]
        [combine { len => splice, _ => xounif }]
        [combine { real => xounif, len => cmpmaybe(splice, p = 0.5), _ => swap }]
        [for Beast: combine { len => cmpmaybe(splice, p = |it| it.size), _ => null }]
        [combine { .organs => xounif, .song.len => splice, _ => xopoint }]
        [sequential[xounif, xonary(n_indivs_in = 4)]]
        [proxy(operation = Boxed::recombinator(pipeline!(xounif)), n_indivs_in = 2)]
    }
}

#[test]
fn swap_exchanges_everything() {
    each! { Beast::space(), |parents, children, _| assert!(children.iter().zip(parents.iter().rev()).all(|(a, b)| a == b)) =>
        [swap]
        [combine { real => swap, cat => swap, _ => xounif(p = 1) }]
        [cmpmaybe(swap >> null, p = 1)]
    }
}

#[test]
fn a_birth_allocates_only_for_the_lists_of_the_child() -> mies::Result<()> {
    #[derive(Genome, Clone)]
    struct Lean(
        #[mies(range = 0.0..=1.0)] Option<f64>,
        #[mies(range = 0.0..=1.0, via = [f64; 2])] Arrow,
        #[mies(len = 1..=9)] Vec<Option<bool>>,
    );

    let (space, rng) = (Lean::space(), &mut Stream::new(1));
    let vary =
        pipeline!(combine { real => sbx, _ => xounif } >> combine { len => remove, _ => erase });
    let mut vary = vary.prime(&space)?;
    for pair in samples(&space, 200).chunks(2) {
        let counted = allocation_counter::measure(|| drop(vary.child(&[&pair[0], &pair[1]], rng)));
        // The copy of the first parent's, which may have to grow by the other's tail.
        assert!(counted.count_total <= 1 + u64::from(pair[1].2.len() > pair[0].2.len()));
    }
    Ok(())
}
