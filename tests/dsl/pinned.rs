//! What each operator makes of one seed. The values hold on every platform and in every patch
//! release, so renew one only on purpose, in a minor release. Each row's text must give them too.

use std::fmt::Debug;

use mies::{Dictionary, Parsed, Run, prelude::*};
use mies_syntax::OPERATORS;

#[derive(Levels, Clone, Copy, Debug)]
pub enum Solver {
    Euler,
    Heun,
    Rk4,
}

/// Every class and scale, in short fields and long ones.
#[derive(Genome, Clone, Debug)]
pub struct Model {
    #[mies(range = -5.0..=5.0)]
    weights: [f64; 11],
    #[mies(range = 0.0..=1.0)]
    share: f32,
    #[mies(range = 1e-4..=1.0, log)]
    rates: [f64; 8],
    #[mies(range = 0.1..=2.0, step = 0.1)]
    thickness: f64,
    #[mies(range = -64..=64)]
    offset: i32,
    #[mies(range = 1..=1_000_000_000_000, log)]
    particles: u64,
    #[mies(range = 1 << 60..=(1 << 60) + 99)]
    far: u64,
    adaptive: bool,
    #[mies(when = |model| model.adaptive)]
    solver: Solver,
}

/// Without a `when`, distances take their shortcuts.
#[derive(Genome, Clone)]
struct Plain {
    #[mies(range = -5.0..=5.0)]
    long: [f64; 21],
    #[mies(range = 0.0..=3.0)]
    short: [f32; 5],
    #[mies(range = 1e-4..=1.0, log)]
    rate: f64,
    #[mies(range = -64..=64)]
    offset: i32,
    solver: Solver,
}

#[derive(Genome, Clone, Debug)]
pub struct Schedule(#[mies(range = 0.0..=1.0, len = 0..=5)] Vec<Option<(f32, Solver)>>);

#[derive(Genome, Clone, Debug)]
pub struct Roster(#[mies(permutation)] [u8; 9], #[mies(choose = 2..=5)] [bool; 40]);

/// Moves each number by a share of the bounds that it is shown.
#[derive(Clone)]
struct Nudge;

impl Operator for Nudge {
    type Kind = kind::NumericMutator;
    const NAME: &str = "Nudge";
}

impl NumericMutator for Nudge {
    fn mutate(&mut self, xs: &mut [f64], low: &[f64], high: &[f64], rng: &mut impl RandomSource) {
        for (i, x) in xs.iter_mut().enumerate() {
            *x += (high[i] - low[i]) * 0.1 * rng.normal();
        }
    }
}

#[derive(Clone)]
struct ByShare;

impl Surrogate<Model> for ByShare {
    fn fit(&mut self, _: &Space<Model>, _: &[Model], _: &[f64]) -> mies::Result<()> {
        Ok(())
    }

    fn predict(&self, _: &Space<Model>, model: &Model) -> Prediction {
        Prediction::new(model.share.into(), 0.0)
    }
}

/// FNV-1a. `Debug` prints a float with all its digits, so equal text means equal bits.
fn digest(value: impl Debug) -> u64 {
    let step = |sum: u64, byte| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{value:?}").bytes().fold(0xcbf2_9ce4_8422_2325, step)
}

/// Several chunks, whatever the number of components.
pub fn population<G>(space: &Space<G>) -> Vec<G> {
    let rng = &mut Stream::new(1);
    (0..600).map(|_| space.sample(rng).unwrap()).collect()
}

fn distances<G>(space: &Space<G>) -> u64 {
    let all = population(space);
    digest(all.windows(2).map(|pair| space.distance(&pair[0], &pair[1])).collect::<Vec<_>>())
}

/// A whole population, and then single births.
pub fn children<G: Clone + Debug>(
    mut vary: Primed<impl Run<G>, G>,
    rng: &mut impl RandomSource,
) -> u64 {
    let (parents, n_in) = (population(vary.space()), vary.n_indivs_in());
    let mut children = vary.operate(&parents[..parents.len() / n_in * n_in], rng).unwrap();
    for group in parents.chunks_exact(n_in).take(20) {
        children.push(vary.child(&group.iter().collect::<Vec<_>>(), rng).unwrap());
    }
    digest(children)
}

/// What is read back from a pipeline's text, unless that has a closure.
fn reread<G: Genome + 'static>(
    built: &Primed<impl Run<G>, G>,
    names: &Dictionary<G>,
) -> Option<Primed<Parsed<G>, G>> {
    let text = built.to_string().replace("surrogate = ..", "surrogate = by_share");
    (!text.contains("= ..")).then(|| {
        let parsed = names.parse(&text).unwrap().prime(built.space()).unwrap();
        assert_eq!((parsed.to_string(), parsed.params()), (text, built.params()));
        assert_eq!((parsed.family(), parsed.classes()), (built.family(), built.classes()));
        parsed
    })
}

fn varied<G: Genome + Debug + 'static>(op: impl Run<G>, space: &Space<G>) -> u64 {
    let built = op.prime(space).unwrap();
    let parsed = reread(&built, &Dictionary::new().operator("Nudge", Nudge).unwrap());
    let (text, values) = (built.to_string(), children(built, &mut Stream::new(2)));
    assert!(parsed.is_none_or(|parsed| children(parsed, &mut Stream::new(2)) == values), "{text}");
    values
}

fn chosen(op: impl Run<Model>, n_objectives: usize) -> u64 {
    let built = op.prime(&Model::space()).unwrap();
    let parsed = reread(&built, &Dictionary::new().surrogate("by_share", ByShare).unwrap());
    let (text, values) = (built.to_string(), answers(built, n_objectives));
    assert!(parsed.is_none_or(|parsed| answers(parsed, n_objectives) == values), "{text}");
    values
}

/// The result of the operator's own call, on fitness values with ties.
fn answers(mut op: Primed<impl Run<Model>, Model>, n_objectives: usize) -> u64 {
    let rng = &mut Stream::new(2);
    let all = population(op.space());
    let (known, candidates) = all.split_at(60);
    let row = |_| (0..n_objectives).map(|_| (rng.uniform() * 20.0).floor() / 7.0).collect();
    let fitness: Vec<Vec<f64>> = known.iter().map(row).collect();
    match op.family() {
        mies::Family::Scalor => digest(op.scale(known, &fitness, rng).unwrap()),
        mies::Family::Selector => digest(op.select(known, &fitness, 40, 2, rng).unwrap()),
        mies::Family::Filtor => digest(op.filter(candidates, known, &fitness, 20, rng).unwrap()),
        _ => digest(op.breed(known, &fitness, 150, rng).unwrap()),
    }
}

/// A row is the pinned digest, the function that makes it with its last argument, and a pipeline.
macro_rules! rows {
    ($($pinned:literal $run:ident($last:expr) [$($pipeline:tt)+])+) => {
        vec![$((stringify!($($pipeline)+), $pinned, $run(pipeline!($($pipeline)+), $last))),+]
    };
}

#[rustfmt::skip]
#[allow(clippy::unreadable_literal, reason = "nobody reads a digest")]
fn rows() -> Vec<(&'static str, u64, u64)> {
    let (model, adaptive) = (&Model::space(), &Model::space().adaptive());
    let plane = &Space::reals(&[0.0, -1.0], &[1.0, 9.0]).unwrap();
    let (schedule, roster) = (&Schedule::space(), &Roster::space());
    let mut rows = rows! {
        0x52796fcc568ac1bb varied(model) [combine { real | int => gauss(sdev = 0.1), _ => null }]
        0xfc25a465bae1d552 varied(model) [combine { real | int => gauss(sdev = 0.3, truncated_normal = true), _ => null }]
        0x8895c6cabf161615 varied(model) [for Model: combine { real | int => gauss(sdev = |m| m.share, sdev_is_relative = false), _ => null }]
        0x861b989a5681d347 varied(model) [combine { bool | cat => unif, _ => null }]
        0xd69396d9f8a46401 varied(model) [combine { bool | cat => unif(can_mutate_to_same = false), _ => null }]
        0x4698a42fb8ad6534 varied(model) [erase]
        0x787b8290a3c32d5e varied(model) [combine { real | int => polynomial, _ => null }]
        0xbcece0c6abab291e varied(plane) [polynomial(eta = 2.5)]
        0xcf459c31c2319182 varied(model) [combine { int => geometric(mean = 3), _ => null }]
        0x4e7114ad2eb02b3c varied(adaptive) [xounif >> self_adaptive]
        0x6bec4476ecf83af0 varied(model) [combine { real | int => Nudge, _ => null }]

        0x7125ac42136f313f varied(model) [swap]
        0x5cdcea5694375ba0 varied(model) [xounif]
        0x55b60e3022554f56 varied(model) [xounif(p = 0.2, keep_complement = false)]
        0x7bd3cb3b71f8c840 varied(model) [combine { real => cvxpair(lambda = 0.7), _ => null }]
        0x1deec0bd72a8039c varied(model) [combine { real => convex(n_indivs_in = 3, lambda = [1, 2, 3]), _ => null(n_indivs_in = 3, n_indivs_out = 1) }]
        0x85263e877fe06212 varied(model) [xonary(n_indivs_in = 3)]
        0x627d65427df9575e varied(model) [combine { real | int => sbx(n = 15), _ => null }]
        0xc3838324bdd3a05a varied(model) [xopoint(n_points = 2)]
        0x59e55c567dbbd1fc varied(model) [combine { real | int => blend, _ => null }]
        0x661ff912bfcdd32c varied(model) [combine { real | int => de, _ => null(n_indivs_in = 4, n_indivs_out = 1) }]

        0xc363f57d3d932160 varied(plane) [maybe(gauss(sdev = 5), p = 0.5) >> sequential[cvxpair(lambda = 0.7), swap]]
        0xdbc2b85a7084900d varied(plane) [sequential[xounif, xonary(n_indivs_in = 4)]]
        0x75dce08e82b8d721 varied(model) [cmpmaybe(combine { real | int => gauss(sdev = 0.1), _ => unif }, p = 0.1)]
        0xfec9396f713fbfb0 varied(model) [cmpmaybe(xopoint, xounif, p = 0.3)]
        0x81b993376ba3b68b varied(plane) [proxy(operation = Boxed::mutator(pipeline!(gauss(sdev = 0.1))))]

        0x0f79696aad0515f0 varied(schedule) [combine { len => insert, _ => null }]
        0xba202c9b39a19925 varied(schedule) [combine { len => duplicate, _ => null }]
        0x310661d94d9b5fb8 varied(schedule) [combine { len => remove, _ => erase }]
        0xa1a8ce6396c54d69 varied(schedule) [combine { len => splice, _ => xounif }]

        0x321e8284bb88716f varied(roster) [combine { perm => inversion, set => trade }]
        0x55260695fb00f46a varied(roster) [combine { perm => shift, set => erase }]
        0x0d488f778871ea47 varied(roster) [combine { perm => transpose, set => null }]
        0xd18dcb42167b55e1 varied(roster) [combine { perm => scramble, set => null }]
        0xffdbce9b23ffbe90 varied(roster) [combine { perm => ox, set => xoset }]
        0x6a08786a2294dd5a varied(roster) [combine { perm => pmx, set => xounif }]
        0xfe2a32ab8cb33ed4 varied(roster) [combine { perm => cx, set => null }]
        0x847191baae01466c varied(roster) [combine { perm => erx, set => null }]

        0x379ca73a28c4e03f chosen(1) [single]
        0xc6fb9f801e99dc63 chosen(3) [one(objective = 2)]
        0xbe455817d5ed8f93 chosen(2) [aggregate[one, domcount](weight_2 = 3, scaling = "rank")]
        0x1e0b12299c3711c9 chosen(2) [domcount(epsilon = 0.2)]
        0x46b907f416263f98 chosen(2) [nondom]
        0x4183034d8107d2f2 chosen(3) [nondom(tiebreak = "hvcontrib", nadir = -1)]
        0xff1e3af9276d0baa chosen(3) [hypervolume(nadir = -1, baseline = [[1, 2, 1]])]
        0x3650bb1ecefe37d0 chosen(2) [fixedprojection(weights = [[1, 2], [3, 1]], scalarization = "chebyshev")]
        0x2aa57c3165fb5fb9 chosen(1) [proportionate(power(factor = 1.5))]
        0x3467b9885257299a chosen(1) [power_rank(factor = 0.7)]
        0xb2b465b8266ac13f chosen(1) [scale_with(rank, f = <[f64]>::reverse)]
        0xe2d653ba9f42df9a chosen(1) [sharing(radius = 0.35, alpha = 1.5)]
        0x770220f25e1cf9ef chosen(2) [novelty(k = 5)]

        0xc5456b7ebcfb12b0 chosen(1) [best]
        0xd27de1fa3ef437e2 chosen(1) [best(shuffle_selection = false)]
        0x9de23a9acd9f5261 chosen(1) [tournament(k = 3)]
        0xecf6e354aa56fae5 chosen(2) [tournament(nondom, k = 5, choose_per_tournament = 2, sample_unique = "global")]
        0x23a020eb7bbbbd90 chosen(1) [roulette]
        0xfcae166012f91a7b chosen(1) [random]
        0x8fe6ebe8b7fb359a chosen(5) [lexicase]
        0xac3574e1b0003bbc chosen(100) [lexicase(epsilon = 0.1, auto_epsilon = true)]
        0x817ad3764bf964c3 chosen(1) [maybe(best, p_in = 0.4, proportion_out = "random")]
        0xee3d63f2bc4d7679 chosen(1) [sequential[random, best]]

        0xe4880cc32fa4559f chosen(1) [surprog(tournament(k = 2), surrogate = ByShare, pool_factor = 3)]
        0xcc3bc71be186c650 chosen(1) [surtour(surrogate = ByShare, tournament_size = 2, tournament_size_last = 9)]
        0xcab52c9dfa61923e chosen(1) [maybe(surtour(surrogate = ByShare, tournament_size = 3), p = 0.5, random_choice = true)]
        0x9c101fba1ba7b8c2 chosen(1) [tournament(k = 2) >> xounif >> surprog(surrogate = ByShare, pool_factor = 2)]
    };
    let all = population(model);
    let measures = all.windows(2).map(|pair| (model.features(&pair[0]), model.distance(&pair[0], &pair[1])));
    rows.push(("sample", 0xc4fc1c85d9749ada, digest((&all, population(adaptive)))));
    rows.push(("features and distance", 0x4d3d2424f8885b59, digest(measures.collect::<Vec<_>>())));
    rows.push(("distance without a `when`", 0x025e6742d61daeaa, distances(&Plain::space())));
    rows
}

#[test]
fn every_operator_gives_its_pinned_values() {
    let rows = rows();
    for operator in OPERATORS {
        let mut words = rows.iter().flat_map(|row| row.0.split(|c| !matches!(c, 'a'..='z' | '_')));
        assert!(words.any(|word| word == operator.name), "`{}` has no row", operator.name);
    }
    let changed = rows.iter().filter(|(_, pinned, now)| pinned != now);
    let changed: Vec<_> = changed.map(|(what, _, now)| format!("{now:#018x} {what}")).collect();
    assert!(changed.is_empty(), "these have changed, to:\n{}", changed.join("\n"));
}
