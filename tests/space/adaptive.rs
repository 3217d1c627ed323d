//! `self_adaptive` against its definition, and step sizes under recombination.

use crate::support::{Solver, assert_shares, refused, samples};
use mies::prelude::*;

/// Four reals, two ints and three discrete components, and a budget that does not count.
#[derive(Genome, Clone, Debug, PartialEq)]
struct Mixed {
    #[mies(range = -1e6..=1e6)]
    reals: [f64; 3],
    #[mies(range = 1e-50..=1e50, log)]
    rate: f64,
    #[mies(range = -1000..=1000, when = |m| m.flags[0])]
    ints: [i32; 2],
    flags: [bool; 2],
    solver: Solver,
    #[mies(range = 1..=9, budget)]
    epochs: u8,
}

const N: f64 = 9.0;
const SIZES: [f64; 10] = [2.0, 2.0, 2.0, 0.5, 90.0, 90.0, 0.15, 0.15, 0.15, 7.0];

fn parent(sizes: [f64; 10]) -> Adaptive<Mixed> {
    let (flags, solver) = ([false; 2], Solver::Heun);
    let genome = Mixed { reals: [0.0; 3], rate: 1.0, ints: [0; 2], flags, solver, epochs: 3 };
    let mut parent = Adaptive::new(genome, &Mixed::space()).unwrap();
    parent.step_sizes_mut().copy_from_slice(&sizes);
    parent
}

fn mutants() -> Vec<Adaptive<Mixed>> {
    let mut vary = pipeline!(self_adaptive).prime(&Mixed::space().adaptive()).unwrap();
    vary.operate(&vec![parent(SIZES); 20_000], &mut Stream::new(1)).unwrap()
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let n = values.len() as f64;
    values.sum::<f64>() / n
}

/// Asserts the shares of a standard normal below -1, 0 and 1 and above.
#[track_caller]
fn assert_normal(values: impl Iterator<Item = f64>) {
    let bin = |z: f64| [-1.0, 0.0, 1.0].iter().filter(|&&edge| z > edge).count();
    assert_shares(values.map(bin), &[0.158_655, 0.341_345, 0.341_345, 0.158_655]);
}

/// The logarithm of the factor e that changed a component's step size.
fn log_factor(child: &Adaptive<Mixed>, i: usize) -> f64 {
    let (old, new) = (SIZES[i], child.step_sizes()[i]);
    if i < 6 { (new / old).ln() } else { (new / (1.0 - new) / old * (1.0 - old)).ln() }
}

#[test]
fn step_sizes_start_as_defined() {
    let sizes = samples(&Mixed::space().adaptive(), 1)[0].step_sizes().to_vec();
    assert_eq!(sizes[..3], [2e5; 3]);
    assert!((sizes[3] - 10.0 * 10f64.ln()).abs() < 1e-12, "{sizes:?}");
    assert_eq!(sizes[4..9], [N, N, 1.0 / 27.0, 1.0 / 27.0, 1.0 / 27.0]);
    let free = Space::reals(&[f64::NEG_INFINITY; 2], &[f64::INFINITY; 2]).unwrap();
    assert_eq!(Adaptive::new(vec![0.0, -50.0], &free).unwrap().step_sizes(), [0.1, 5.0]);
}

#[test]
fn step_sizes_change_by_one_shared_and_one_own_normal() {
    let all = mutants();
    let tau = |m: f64| 1.0 / (2.0 * m).sqrt();
    for (i, m) in [(0, 4.0), (3, 4.0), (4, 2.0), (6, 3.0), (8, 3.0)] {
        let deviation = tau(m).hypot(tau(m.sqrt()));
        assert_normal(all.iter().map(|child| log_factor(child, i) / deviation));
    }
    for (i, j, expected) in [(0, 1, 0.125), (4, 5, 0.25), (3, 4, tau(4.0) * tau(2.0))] {
        let covariance = mean(all.iter().map(|child| log_factor(child, i) * log_factor(child, j)));
        assert!((covariance - expected).abs() < 0.02, "{i} and {j}: {covariance}");
    }
    assert!(all.iter().all(|child| child.epochs == 3 && child.step_sizes()[9] == 7.0));
}

#[test]
fn components_move_by_their_new_step_sizes() {
    let all = mutants();
    assert_normal(all.iter().map(|child| child.reals[2] / child.step_sizes()[2]));
    assert_normal(all.iter().map(|child| child.rate.ln() / child.step_sizes()[3]));
    let ratio = mean(all.iter().map(|c| f64::from(c.ints[1].abs()) / (c.step_sizes()[5] / N)));
    assert!((ratio - 1.0).abs() < 0.03, "{ratio}");

    // Had the old probability been used, the two halves would change equally often.
    for high in [false, true] {
        let half: Vec<_> = all.iter().filter(|c| (c.step_sizes()[8] > SIZES[8]) == high).collect();
        let p = mean(half.iter().map(|child| child.step_sizes()[8]));
        assert_shares(half.iter().map(|child| child.solver as usize), &[p / 2.0, 1.0 - p, p / 2.0]);
    }
}

#[test]
fn numbers_reflect_at_their_bounds() {
    let space = Mixed::space().with_range("reals", 0.0..=1e6).unwrap().adaptive();
    let mut vary = pipeline!(self_adaptive).prime(&space).unwrap();
    let all = vary.operate(&vec![parent(SIZES); 10_000], &mut Stream::new(2)).unwrap();
    let signs = [1.0, -1.0].into_iter().cycle();
    assert_normal(all.iter().zip(signs).map(|(c, sign)| sign * c.reals[0] / c.step_sizes()[0]));
}

#[test]
fn without_selection_all_stays_inside_the_space_and_its_limits() {
    let space = (Space::builder().real("huge", -f64::MAX..=f64::MAX).real("fixed", 2.5..=2.5))
        .real("rate", 1e-300..=1e300)
        .log()
        .real("grid", 0.0..=1.0)
        .step(0.1)
        .int("wide", i64::MIN..=i64::MAX)
        .int("count", 1..=1000)
        .log()
        .cat("only", ["one"])
        .bool("on");
    let space = space.build().unwrap().adaptive();
    let (mut all, mut rng) = (samples(&space, 10), Stream::new(3));
    let mut vary = pipeline!(maybe(xounif, p = 0.01) >> self_adaptive).prime(&space).unwrap();
    for _ in 0..2000 {
        for child in vary.apply(&mut all, &mut rng).unwrap().iter() {
            space.check(child).unwrap();
            let sizes = child.step_sizes();
            assert!(sizes[0] > 0.0 && sizes[3..6].iter().all(|&s| s >= 1.0), "{sizes:?}");
            assert!((1.0 / 24.0..=0.5).contains(&sizes[7]), "{sizes:?}");
        }
    }
}

#[test]
fn an_unbounded_number_stays_finite() {
    let space = Space::reals(&[f64::NEG_INFINITY, 0.0], &[f64::INFINITY; 2]).unwrap();
    let mut individual = Adaptive::new(vec![0.0; 2], &space).unwrap();
    individual.step_sizes_mut().fill(f64::MAX);
    let (space, mut rng) = (space.adaptive(), Stream::new(4));
    let mut vary = pipeline!(self_adaptive).prime(&space).unwrap();
    for _ in 0..200 {
        vary.mutate(&mut individual, &mut rng).unwrap();
        space.check(&individual).unwrap();
    }
}

#[test]
fn selection_tunes_the_step_sizes() {
    let space = Space::reals(&[-5.0; 5], &[5.0; 5]).unwrap().adaptive();
    let (mut parents, mut rng) = (samples(&space, 4), Stream::new(5));
    let mut vary = pipeline!(xounif >> self_adaptive).prime(&space).unwrap();
    let norm = |x: &Adaptive<Vec<f64>>| x.iter().map(|x| x * x).sum::<f64>().sqrt();
    for _ in 0..150 {
        let mates: Vec<_> = (0..30).map(|_| parents[rng.below(4)].clone()).collect();
        parents = vary.operate(&mates, &mut rng).unwrap();
        parents.sort_by(|a, b| norm(a).total_cmp(&norm(b)));
    }
    assert!(norm(&parents[0]) < 1e-8, "{:?}", parents[0]);
}

/// The children of many pairs whose step sizes are all 1 and all 3.
macro_rules! crossed {
    ($($pipeline:tt)+) => {{
        let pairs: Vec<_> = (0..2400).map(|i| parent([[1.0, 3.0][i % 2]; 10])).collect();
        let mut vary = pipeline!($($pipeline)+).prime(&Mixed::space().adaptive()).unwrap();
        vary.operate(&pairs, &mut Stream::new(6)).unwrap()
    }};
}

/// Which of the first nine step sizes are the mean of 1 and 3.
fn averaged(child: &Adaptive<Mixed>) -> [bool; 9] {
    std::array::from_fn(|i| child.step_sizes()[i] == 2.0)
}

#[test]
fn recombinators_average_step_sizes_and_other_mutators_keep_them() {
    for all in [
        crossed!(xounif),
        crossed!(xopoint),
        crossed!(combine { real | int => de, _ => xonary(n_indivs_in = 4) }),
        crossed!(swap(keep_complement = false)),
        crossed!(xonary(n_indivs_in = 4)),
    ] {
        assert!(
            all.iter().all(|child| averaged(child) == [true; 9] && child.step_sizes()[9] != 2.0)
        );
    }
    let kept = crossed!(erase >> cmpmaybe(erase, erase, p = 0.5));
    assert!(
        kept.chunks(2)
            .all(|two| two[0].step_sizes() == [1.0; 10] && two[1].step_sizes() == [3.0; 10])
    );
}

#[test]
fn wrappers_average_only_where_the_recombinator_runs() {
    let groups = crossed!(maybe(xounif, p = 0.25));
    let count = |child: &Adaptive<Mixed>| averaged(child).iter().filter(|&&is| is).count();
    assert_shares(
        groups.iter().step_by(2).map(count),
        &[0.75, 0., 0., 0., 0., 0., 0., 0., 0., 0.25],
    );

    let cells = crossed!(cmpmaybe(xounif, p = 0.25));
    assert_shares(cells.iter().step_by(2).flat_map(averaged).map(usize::from), &[0.75, 0.25]);
    assert!(cells.chunks(2).all(|two| averaged(&two[0]) == averaged(&two[1])));

    let fields = crossed!(combine { .rate | cat => swap, _ => erase });
    assert!(
        fields.iter().all(|child| averaged(child) == std::array::from_fn(|i| i == 3 || i == 8))
    );
}

#[test]
fn under_wrappers_a_step_size_changes_only_with_its_component() {
    let cells = crossed!(cmpmaybe(self_adaptive, p = 0.25));
    let changed = |child: &Adaptive<Mixed>, i: usize| ![1.0, 3.0].contains(&child.step_sizes()[i]);
    assert_shares(cells.iter().map(|child| usize::from(changed(child, 1))), &[0.75, 0.25]);
    assert!(cells.iter().all(|child| changed(child, 1) == (child.reals[1] != 0.0)));

    let fields = crossed!(combine { real => self_adaptive, _ => null });
    assert!(fields.iter().all(|child| (0..10).all(|i| changed(child, i) == (i < 4))));
}

#[test]
fn a_closure_over_the_genome_works_on_its_adaptive_form() {
    let all = crossed!(for Mixed: combine { .reals => gauss(sdev = |m| 1e-6 * f64::from(m.epochs)), _ => self_adaptive });
    assert_normal(all.iter().map(|child| child.reals[0] / 6.0));
}

#[test]
fn step_sizes_that_do_not_fit_are_refused() {
    let space = Mixed::space().adaptive();
    refused(space.check(&parent([f64::NAN; 10])), &["step size of `reals[0]` is NaN"]);
    let line = Space::reals(&[0.0], &[1.0]).unwrap();
    refused(Adaptive::new(vec![2.0], &line), &["`x[0]` is 2.0"]);

    let mut grown = samples(&line.adaptive(), 1).remove(0);
    grown.push(0.5);
    let plane = Space::reals(&[0.0; 2], &[1.0; 2]).unwrap().adaptive();
    let mut vary = pipeline!(self_adaptive).prime(&plane).unwrap();
    refused(vary.mutate(&mut grown, &mut Stream::new(1)), &["1 step sizes", "2 components"]);
}
