//! What a seed gives, which is the same on every platform and in every patch release.
//!
//! A change that moves a digest needs a new minor version. Then take the rows from the failure.

use std::{collections::VecDeque, fmt::Debug};

use mies::prelude::*;

use crate::file::{STATE, Scratch, rewritten};
use crate::support::*;

#[derive(Genome, Clone, Debug)]
struct Rig {
    part: Part,
    #[mies(range = 0.0..=2.0, when = |rig| rig.part.coated)]
    coat: f32,
}

#[derive(Genome, Clone, Debug)]
struct Mesh {
    part: Part,
    #[mies(range = 1..=4, budget)]
    level: u8,
}

#[derive(Genome, Clone, Debug)]
struct Plate {
    #[mies(range = 0..=199)]
    holes: u8,
    alloy: Alloy,
}

fn one(rig: &Rig) -> f64 {
    cost(&rig.part) + if rig.part.coated { f64::from(rig.coat) } else { 0.0 }
}

fn two(rig: &Rig) -> [f64; 2] {
    [one(rig), rig.part.offsets[0] * rig.part.gauge]
}

fn four(rig: &Rig) -> [f64; 4] {
    [one(rig), rig.part.offsets[0], rig.part.offsets[1], -rig.part.gauge]
}

/// It has failures too.
fn limited<Y: mies::Numbers>(rig: &Rig, values: Y) -> Result<Constrained<Y, f64>, &'static str> {
    let [x, y] = rig.part.offsets;
    if rig.part.holes % 7 == 0 { Err("it cracked") } else { Ok(constrained(values, x + y - 1.0)) }
}

fn halves(bits: u64) -> [f64; 2] {
    [bits >> 32, bits].map(|half| f64::from(half as u32))
}

/// The debug form of a number tells all its bits.
fn digest<G: Debug>(found: mies::Result<Found<G>>) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    for e in found.unwrap().evaluations() {
        let row = (e.individual(), e.values(), e.constraints(), e.generation(), e.left());
        hasher.update(format!("{row:?}").as_bytes());
    }
    hasher.finalize()
}

fn on<G: Clone + Send + 'static>(space: Space<G>, evals: usize) -> Optimizer<'static, G> {
    Optimizer::new(space).seed(5).stop(stop::evals(evals))
}

fn rigs(strategy: Strategy) -> Optimizer<'static, Rig> {
    on(Rig::space(), 500).strategy(strategy)
}

fn usual() -> Optimizer<'static, Rig> {
    rigs(Strategy::Auto)
}

/// On terraces each run soon settles, so that the search passes through every kind.
fn restarts(strategy: Strategy) -> u32 {
    let plain = on(Part::space(), 2_500).strategy(strategy);
    let branching = rigs(strategy).stop(stop::evals(4_000));
    digest(plain.minimize(|part| libm::floor(cost(part) / 8.0)))
        ^ digest(branching.minimize(|rig| libm::floor(one(rig) / 8.0)))
}

/// The same for the runs that are held to a shape.
fn shapes(strategy: Strategy) -> u32 {
    #[derive(Genome, Clone, Debug)]
    struct Kit(#[mies(len = 0..=2)] Vec<Option<Part>>);

    let total = |kit: &Kit| kit.0.iter().map(|part| part.as_ref().map_or(1.0, cost) - 9.0).sum();
    digest(on(Kit::space(), 4_000).strategy(strategy).minimize(|kit| libm::floor(total(kit))))
}

fn orders(strategy: Strategy) -> u32 {
    #[derive(Genome, Clone, Debug)]
    struct Line(#[mies(permutation)] [u8; 7], #[mies(choose = 2..=4)] [bool; 7], Part);

    let waiting = |line: &Line| -> u8 {
        (0..).zip(line.0).filter(|it| !line.1[it.0]).map(|(k, job)| k as u8 * job).sum()
    };
    digest(
        on(Line::space(), 900)
            .strategy(strategy)
            .minimize(|line| cost(&line.2) + f64::from(waiting(line))),
    )
}

fn noisy(strategy: Strategy) -> u32 {
    digest(rigs(strategy).noisy().minimize_with(|rig, t| one(rig) + halves(t.seed())[0] / 1e9))
}

fn fidelity(strategy: Strategy) -> u32 {
    let meshes = on(Mesh::space(), 300).strategy(strategy).fidelity(|g| g as u32 / 3 + 1);
    digest(meshes.minimize(|mesh| cost(&mesh.part) - 1.0 / f64::from(mesh.level)))
}

/// Steady state, with each result told five trials late.
fn overlapping<Y: mies::Outcome>(strategy: Strategy, objective: fn(&Rig) -> Y) -> u32 {
    let mut study = rigs(strategy).steady_state().start().unwrap();
    let mut out: VecDeque<_> = std::iter::from_fn(|| study.ask()).take(5).collect();
    while let Some(trial) = out.pop_front() {
        study.tell(trial.id(), objective(trial.individual())).unwrap();
        out.extend(study.ask());
    }
    digest(study.finish())
}

/// Neither the strategy nor a random draw finds a feasible individual; only a neighbour is one.
fn last_resort() -> u32 {
    let start = Rig::space().sample(&mut Stream::new(1)).unwrap();
    let centre = start.part.offsets;
    let is_near = move |rig: &Rig| (0..2).all(|k| (rig.part.offsets[k] - centre[k]).abs() < 1e-3);
    let erasing = on(Rig::space(), 12).offspring(pipeline!(random >> erase)).mu(1).lambda(4);
    digest(erasing.start_from([start]).feasible(is_near).minimize(one))
}

/// Random draws miss the last few individuals.
fn listed() -> u32 {
    let plates = on(Plate::space(), 999).offspring(pipeline!(best >> null));
    digest(plates.minimize(|plate| f64::from(plate.holes)))
}

fn taken_over(strategy: Strategy) -> u32 {
    let file = Scratch::new();
    rigs(strategy).stop(stop::evals(100)).checkpoint(file.path()).minimize(one).unwrap();
    let file = Scratch::holding(&rewritten(&file.bytes(), |payload| {
        if payload[0] == STATE {
            *payload = vec![STATE, 0];
        }
    }));
    digest(rigs(strategy).checkpoint(file.path()).minimize(one))
}

macro_rules! pinned {
    ($($digest:literal: $run:expr;)*) => {
        let rows = [$(($digest, $run, stringify!($run).replace('\n', " "))),*];
        let moved = rows.iter().filter(|(pinned, digest, _)| pinned != digest);
        let moved: String = moved.map(|(_, new, run)| format!("{new:#010x}: {run};\n")).collect();
        assert!(moved.is_empty(), "these rows have new digests:\n{moved}");
    };
}

#[test]
fn strategies() {
    use Strategy::*;
    pinned! {
        0x0aba878c: digest(rigs(Auto).minimize(one));
        0x27f473e9: digest(rigs(Cma).minimize(one));
        0xad97d61c: digest(rigs(Differential).minimize(one));
        0x26f68076: digest(rigs(Genetic).minimize(one));
        0x4d28b6a4: digest(rigs(SelfAdaptive).minimize(one));
        0x1ec62430: digest(rigs(Auto).minimize(two));
        0x87754b70: digest(rigs(Genetic).mu(20).maximize(four));
        0x15dcce60: digest(rigs(SelfAdaptive).minimize(two));
        0x3fb2aafd: digest(rigs(Cma).mu(3).lambda(9).maximize(one));
        0xa5e59172: restarts(Auto);
        0xdd1e0cd9: restarts(Cma);
        0xe56520be: restarts(Differential);
        0xa2f01bd7: shapes(Auto);
        0x0074d338: shapes(Genetic);
        0x4545810d: shapes(SelfAdaptive);
        0xc2b514d9: orders(Auto);
        0xeb4f5c48: orders(Genetic);
        0x8af4a0d7: orders(SelfAdaptive);
    }
}

#[test]
fn modes() {
    use Strategy::*;
    pinned! {
        0xe438fa18: digest(usual().latin_hypercube().minimize(one));
        0x7423e722: digest(usual().minimize_with(|_, trial| halves(trial.seed())));
        0x01272916: noisy(Auto);
        0xee8f04c2: noisy(Differential);
        0xcc9b7ad6: noisy(Genetic);
        0xc082dce5: noisy(SelfAdaptive);
        0x56255f52: fidelity(Auto);
        0xc3503a1e: fidelity(Genetic);
        0x4682fd49: fidelity(SelfAdaptive);
        0xf4f3c624: overlapping(Cma, one);
        0xaa9e84ff: overlapping(Differential, one);
        0xa7becad2: overlapping(Genetic, two);
        0x0aba878c: digest(usual().steady_state().minimize(one));
        0xd1b43551: overlapping(SelfAdaptive, one);
        0x1fbb594b: digest(rigs(Cma).minimize(|rig| limited(rig, one(rig))));
        0x4eff9908: digest(rigs(Differential).minimize(|rig| limited(rig, one(rig))));
        0x77bb3204: digest(rigs(Genetic).minimize(|rig| limited(rig, two(rig))));
        0x3049bf1d: digest(rigs(SelfAdaptive).minimize(|rig| limited(rig, one(rig))));
        0x7dfadb12: digest(rigs(Cma).feasible(|rig| rig.part.holes % 3 == 0).minimize(one));
        0xbf4a90b5: digest(rigs(Differential).repair(|rig| rig.part.holes &= !1).minimize(one));
        0x9e861efa: digest(usual().step_size(0.01).minimize(one));
        0xf7c406c4: last_resort();
        0xca4f558b: listed();
        0x00b7b5cc: taken_over(Cma);
        0xe4b148c7: taken_over(Differential);
        0xb132bcbb: taken_over(Genetic);
    }
}

#[test]
fn pipelines() {
    let erasing = pipeline!(random >> maybe(erase, p = 0.5));
    let adaptive = || usual().offspring(pipeline!(tournament(k = 2) >> xounif >> self_adaptive));
    pinned! {
        0x3b321465: digest(usual().offspring(erasing).minimize(one));
        0xb5d8b287: digest(adaptive().minimize(one));
        0x286266aa: digest(adaptive().comma(2).minimize(one));
        0x1946a7c8: digest(usual().comma(0).mu(5).minimize(two));
        0x9c003d41: digest(usual().survival(pipeline!(tournament(k = 3))).minimize(one));
        0x399ea41e: digest(usual().survival(pipeline!(best(nondom))).mu(10).minimize(two));
    }
}

#[cfg(feature = "surrogate")]
#[test]
fn surrogates() {
    use mies::batch::{Acquisition::*, Diversity, LocalPenalization};
    use mies::surrogate::{GaussianProcess, RandomForest};

    fn batches<S: Surrogate<Rig> + Clone>(model: S) -> BatchProposer<'static, Rig, S> {
        BatchProposer::new(model).n_candidates(3).stop(stop::evals(250))
    }
    let short = || on(Rig::space(), 16).mu(8);
    let forest = || RandomForest::new().n_trees(8);
    let by = |proposer: BatchProposer<'static, Rig, RandomForest>| short().batches(proposer);
    let progressive = pipeline!(random >> erase >> surprog(surrogate = forest(), pool_factor = 5));
    let tournaments =
        pipeline!(random >> self_adaptive >> surtour(surrogate = forest(), tournament_size = 3));
    pinned! {
        0x320daf37: digest(short().strategy(Strategy::Bayesian).stop(stop::evals(10)).minimize(one));
        0xfde47a9a: digest(short().strategy(Strategy::Bayesian).stop(stop::evals(10)).minimize(two));
        0x8f783bce: digest(short().lambda(4).offspring(progressive).minimize(one));
        0xbb827028: digest(short().lambda(4).offspring(tournaments).minimize(one));
        0x05a441a2: digest(short().batches(batches(GaussianProcess::new())).minimize(one));
        0x5225cf15: digest(by(batches(forest())).minimize(two));
        0x82684022: digest(by(batches(forest())).minimize(|rig| limited(rig, one(rig))));
        0x7a60f427: digest(by(batches(forest()).acquisition(ConfidenceBound(2.0))).minimize(one));
        0xd3f8e400: digest(by(batches(forest()).acquisition(Mean).warmstart(true)).minimize(one));
        0x47f4b793: digest(by(batches(forest()).acquisition(StandardError)).minimize(one));
        0xd85d390b: digest(by(batches(forest()).strategy(Diversity::new())).minimize(one));
        0x546bc7c5: digest(by(batches(forest()).strategy(LocalPenalization::new())).minimize(one));
    }
}
