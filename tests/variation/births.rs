//! One birth at a time: `child` and `mutate` against the operators' definitions.

use std::cell::Cell;

use mies::prelude::*;

use crate::support::{assert_follows, assert_share, share};

const N: usize = 12_800;

#[derive(Genome, Clone, Copy, Debug, PartialEq)]
struct Pad {
    #[mies(range = 0.0..=1.0)]
    x: f64,
    #[mies(range = 0.0..=1.0)]
    y: f32,
}

/// Scalars, nested arrays, and arrays of genomes that are walked with and without a loop.
#[derive(Genome, Clone, Debug, PartialEq)]
struct Body {
    head: Pad,
    #[mies(range = 0.0..=1.0)]
    grid: [[f64; 3]; 2],
    feet: [Pad; 2],
    #[mies(range = 0.0..=1.0)]
    row: [f64; 11],
    scales: [Pad; 33],
}

const LEN: usize = 89;

fn body(x: f32) -> Body {
    let pad = Pad { x: x.into(), y: x };
    Body { head: pad, grid: [[pad.x; 3]; 2], feet: [pad; 2], row: [pad.x; 11], scales: [pad; 33] }
}

/// For each component, one bit for each of `N` first children: whether it is not 0. The first parent
/// is all zeros, and the others are all ones.
fn changes(op: impl mies::Run<Body>) -> Vec<Vec<u64>> {
    let (mut vary, rng) = (op.prime_late(&Body::space()).unwrap(), &mut Stream::new(1));
    let (zeros, ones) = (body(0.0), body(1.0));
    let mut parents = vec![&ones; vary.n_indivs_in()];
    parents[0] = &zeros;
    let mut changes = vec![vec![0; N / 64]; LEN];
    for birth in 0..N {
        let Body { head, grid, feet, row, scales } = vary.child(&parents, rng).unwrap();
        let pads = |pads: &[Pad]| pads.iter().flat_map(|pad| [pad.x, pad.y.into()]).collect();
        let parts: [Vec<f64>; 5] =
            [pads(&[head]), grid.concat(), pads(&feet), row.into(), pads(&scales)];
        for (column, x) in changes.iter_mut().zip(parts.concat()) {
            column[birth / 64] |= u64::from(x != 0.0) << (birth % 64);
        }
    }
    changes
}

/// The share of the births in which both components changed.
fn together(a: &[u64], b: &[u64]) -> f64 {
    f64::from(a.iter().zip(b).map(|(a, b)| (a & b).count_ones()).sum::<u32>()) / N as f64
}

/// Each component changes with its probability, whatever its neighbours and those a word away do.
#[track_caller]
fn assert_coins(op: impl mies::Run<Body>, p: impl Fn(usize) -> f64) {
    let changes = changes(op);
    for i in 0..LEN {
        assert_share(together(&changes[i], &changes[i]), p(i), N, i);
        // The test of a share needs some dozens of cases, or none.
        let others = [1, 8, 64].map(|step| (i + step) % LEN);
        for j in others.into_iter().filter(|&j| !(1e-9..1e-3).contains(&(p(i) * p(j)))) {
            assert_share(together(&changes[i], &changes[j]), p(i) * p(j), N, (i, j));
        }
    }
}

#[test]
fn coins_have_their_probability_and_are_independent() {
    // The second is less than a byte can tell, and the third lies halfway between two bytes.
    for p in [0.0, 0.003, 10.5 / 256.0, 0.1, 0.5, 1.0] {
        assert_coins(pipeline!(xounif(p = p)), |_| p);
        assert_coins(pipeline!(cmpmaybe(erase, p = p)), |_| p);
    }
    assert_coins(pipeline!(cmpmaybe(xounif, p = 0.4)), |_| 0.2);
    assert_coins(pipeline!(cmpmaybe(swap, xounif(p = 0.5), p = 0.4)), |_| 0.7);
    assert_coins(pipeline!(xonary(n_indivs_in = 3, p = [2, 1, 1])), |_| 0.5);
}

#[test]
fn each_component_has_its_own_coin() {
    let each = |i: usize| [0.0, 0.2, 0.2, 1.0, 0.7][i % 5];
    let p: Vec<f64> = (0..LEN).map(each).collect();
    assert_coins(pipeline!(xounif(p = &p)), each);
    assert_coins(pipeline!(cmpmaybe(erase, p = &p)), each);
}

#[test]
fn combine_hides_the_fields_of_its_other_arms() {
    let feet = |i: usize| f64::from((8..12).contains(&i));
    assert_coins(pipeline!(combine { .feet => swap, _ => null }), feet);
    assert_coins(pipeline!(combine { .feet => null, _ => xounif }), |i| 0.5 - 0.5 * feet(i));
    assert_coins(pipeline!(combine { .feet => gauss(sdev = 9), _ => null }), |i| 0.5 * feet(i));
}

#[test]
fn one_cut_is_uniform() {
    let changes = changes(pipeline!(xopoint));
    for i in 0..LEN {
        let from_second = together(&changes[i], &changes[i]);
        assert_share(from_second, i as f64 / (LEN - 1) as f64, N, i);
        assert!(changes[i..].iter().all(|later| together(&changes[i], later) == from_second));
    }
}

#[derive(Genome, Clone, Copy, Debug, PartialEq)]
struct Small {
    #[mies(range = -1.0..=1.0)]
    zero: f64,
    #[mies(range = 1e-6..=1e6, log)]
    rate: f64,
    #[mies(range = 1..=9, budget)]
    steps: u8,
}

const SMALL: Small = Small { zero: -0.0, rate: 1.0, steps: 3 };

/// On so few scalars the operator runs for every birth, and `maybe` keeps the result or not.
#[test]
fn what_maybe_passes_over_keeps_its_bits() -> mies::Result<()> {
    let (space, rng) = (Small::space(), &mut Stream::new(1));
    let other = Small { zero: 0.5, rate: 2.0, steps: 9 };
    let mut noise = pipeline!(maybe(gauss(sdev = 0.1), p = 0.6)).prime(&space)?;
    let mut swap = pipeline!(maybe(swap, p = 0.6)).prime(&space)?;
    let mut mix = pipeline!(maybe(cvxpair, p = 0.6) >> null).prime(&space)?;
    let mut all = [const { Vec::new() }; 3];
    for _ in 0..N {
        all[0].push(noise.child(&[&SMALL], rng)?);
        all[1].push(swap.child(&[&SMALL, &other], rng)?);
        all[2].push(mix.child(&[&SMALL, &other], rng)?);
    }
    for (i, children) in all.iter().enumerate() {
        assert_share(share(children, |child| child.rate != 1.0), 0.6, N, i);
        let is_kept = |child: &Small| child.zero.to_bits() == SMALL.zero.to_bits();
        assert!(children.iter().all(|it| it.steps == 3 && is_kept(it) == (it.rate == 1.0)));
    }
    Ok(())
}

#[test]
fn noise_is_normal_on_both_scales_and_from_both_sources() -> mies::Result<()> {
    fn assert_normal(op: impl mies::Run<Small>, rng: &mut impl RandomSource) -> mies::Result<()> {
        let mut vary = op.prime_late(&Small::space())?;
        let children: Vec<_> = (0..N).map(|_| vary.child(&[&SMALL], rng).unwrap()).collect();
        let cdf = |z: f64| 0.5 * libm::erfc(-z / 2f64.sqrt());
        assert_follows(children.iter().map(|it| it.zero / 0.1), cdf);
        assert_follows(children.iter().map(|it| it.rate.ln() / (0.05 * 1e12f64.ln())), cdf);
        Ok(())
    }
    let plain = &mut <rand::rngs::SmallRng as rand::SeedableRng>::seed_from_u64(1);
    assert_normal(pipeline!(gauss(sdev = 0.05)), &mut Stream::new(1))?;
    assert_normal(pipeline!(gauss(sdev = 0.05)), plain)?;
    assert_normal(pipeline!(for Small: gauss(sdev = |it| 0.05 * it.rate)), plain)
}

#[test]
fn the_rows_of_a_nested_array_keep_their_own_ranges_and_names() -> mies::Result<()> {
    let space =
        Body::space().with_range("grid[1]", 0.0..=0.25)?.with_range("grid[0][2]", 0.0..=0.5)?;
    let mut push = pipeline!(gauss(sdev = 1e9)).prime(&space)?;
    let (mut highest, rng) = ([[0.0f64; 3]; 2], &mut Stream::new(1));
    for _ in 0..50 {
        let grid = push.child(&[&body(0.0)], rng)?.grid;
        let both = highest.as_flattened_mut().iter_mut().zip(grid.as_flattened());
        both.for_each(|(highest, x)| *highest = highest.max(*x));
    }
    assert_eq!(highest, [[1.0, 1.0, 0.5], [0.25; 3]]);

    #[derive(Genome, Clone)]
    struct Open {
        cells: Vec<[[f64; 2]; 2]>,
        none: [[f64; 2]; 0],
        last: f64,
    }
    let space = Open::space().with_len("cells", 2)?.with_range("cells[0]", 0.0..=1.0)?;
    let space = space.with_range("cells[1][0]", 0.0..=1.0)?;
    crate::common::refused(pipeline!(erase).prime(&space), &["`cells[1][1][0]` has no range"]);
    for len in [0, 2] {
        let open = |x| Open { cells: vec![[[x; 2]; 2]; len], none: [], last: x };
        let mut swap = pipeline!(swap).prime(&Open::space().with_len("cells", len)?)?;
        let child = swap.child(&[&open(0.0), &open(1.0)], rng)?;
        assert_eq!((child.cells, child.last), (open(1.0).cells, 1.0));
    }
    Ok(())
}

thread_local!(static CLONES: Cell<usize> = const { Cell::new(0) });

#[derive(Debug, Default)]
struct Counted;

impl Clone for Counted {
    fn clone(&self) -> Self {
        CLONES.set(CLONES.get() + 1);
        Self
    }
}

#[derive(Genome, Clone, Debug)]
struct Heavy {
    #[mies(range = 0.0..=100.0)]
    x: f64,
    #[mies(skip)]
    _memory: Counted,
}

/// Adds 1, and counts its calls.
struct Step<'a>(&'a Cell<usize>);

impl Operator for Step<'_> {
    type Kind = kind::Mutator;
    const NAME: &'static str = "Step";
}

impl Mutator<Heavy> for Step<'_> {
    fn mutate(&mut self, individual: &mut Heavy, _: &mut impl RandomSource) {
        self.0.set(self.0.get() + 1);
        individual.x += 1.0;
    }
}

#[test]
fn a_birth_copies_and_varies_only_what_its_child_needs() {
    let calls = Cell::new(0);
    // The child of parents at 0, 10, 20 and so on, and the copies and steps that it took.
    fn cost(op: impl mies::Run<Heavy>, calls: &Cell<usize>) -> (f64, usize, usize) {
        let mut vary = op.prime_late(&Heavy::space()).unwrap();
        let parents = [0.0, 10.0, 20.0, 30.0].map(|x| Heavy { x, _memory: Counted });
        let child = vary.child(&parents.each_ref()[..vary.n_indivs_in()], &mut Stream::new(1));
        (child.unwrap().x, CLONES.take(), calls.take())
    }
    let step = || Step(&calls);
    assert_eq!(cost(pipeline!(swap >> { step() } >> { step() }), &calls), (12.0, 1, 2));
    assert_eq!(cost(pipeline!(maybe(swap >> { step() }, p = 1)), &calls), (11.0, 1, 1));
    assert_eq!(cost(pipeline!(de(f = 1) >> { step() }), &calls), (1.0, 1, 1));
    assert_eq!(cost(pipeline!({ step() } >> swap >> { step() }), &calls), (12.0, 2, 3));
    assert_eq!(cost(pipeline!(cvxpair(lambda = 0.75) >> swap), &calls), (7.5, 2, 0));
    assert_eq!(cost(pipeline!(convex >> { step() } >> swap), &calls), (26.0, 4, 2));
}

#[test]
fn dealing_from_one_parent_keeps_what_came_before() {
    assert_coins(pipeline!(swap >> xonary(n_indivs_in = 1)), |_| 1.0);
}

#[test]
#[deny(deprecated)]
fn a_pipeline_whose_type_is_inferred_later_gets_no_warning() -> mies::Result<()> {
    let (mut lazy, rng): (Option<Primed<_, Pad>>, _) = (None, &mut Stream::new(1));
    let mut pad = Pad { x: 2.0, y: 2.0 };
    for _ in 0..2 {
        match lazy {
            Some(_) => {
                let mut vary = lazy.take().expect("it is there");
                pad = vary.child(&[&pad], rng)?;
                vary.mutate(&mut pad, rng)?;
            }
            None => lazy = Some(pipeline!(erase).prime(&Pad::space())?),
        }
    }
    Pad::space().check(&pad)
}
