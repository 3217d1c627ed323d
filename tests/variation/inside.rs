//! From values inside a space, every operator gives values inside it.

use mies::prelude::*;

use crate::support::Solver;

#[derive(Genome, Clone, Debug)]
struct Reals {
    #[mies(range = 2.5..=2.5)]
    fixed: f64,
    #[mies(range = -f64::MAX..=f64::MAX)]
    huge: [f64; 2],
    #[mies(range = 1e300..=f64::MAX)]
    high: f64,
    #[mies(range = 0.0..=1e-320)]
    tiny: f64,
    #[mies(range = 1e-310..=1e308, log)]
    decades: f64,
    #[mies(range = 0.1..=0.7)]
    narrow: [f32; 9],
    #[mies(range = 0.001..=0.3, log)]
    rate: f32,
    #[mies(range = -f32::MAX..=f32::MAX)]
    wide: f32,
}

#[derive(Genome, Clone, Debug)]
struct Ints {
    #[mies(range = 3..=3)]
    fixed: u8,
    #[mies(range = i64::MIN..=i64::MAX)]
    signed: i64,
    #[mies(range = 0..=u64::MAX)]
    unsigned: [u64; 2],
    #[mies(range = -128..=127)]
    small: i8,
    #[mies(range = 1..=u64::MAX, log)]
    decades: u64,
    #[mies(range = 1 << 60..=(1 << 60) + 100, log)]
    far: i64,
    #[mies(range = 0.1..=1.0, step = 0.1)]
    grid: f32,
    #[mies(range = -1e308..=1e308, step = 3e307)]
    coarse: f64,
}

#[derive(Levels, Clone, Copy, Debug)]
enum Lone {
    Only,
}

#[derive(Genome, Clone, Debug)]
struct Everything {
    reals: [Reals; 2],
    ints: Ints,
    #[mies(range = -1.0..=1.0)]
    list: Vec<f64>,
    flags: [bool; 3],
    solver: Solver,
    lone: Lone,
}

/// Runs some generations in place, with a single birth beside each.
fn assert_stays_inside<G: Clone, Op: mies::Run<G>>(mut vary: Primed<Op, G>, start: &[G]) {
    let (space, mut rng) = (vary.space().clone(), Stream::new(1));
    let mut population = start.to_vec();
    for generation in 0..12 {
        let parents: Vec<&G> = population.iter().take(vary.n_indivs_in()).collect();
        let child = vary.child(&parents, &mut rng).unwrap();
        vary.apply(&mut population, &mut rng).unwrap();
        for individual in population.iter().chain([&child]) {
            space.check(individual).unwrap_or_else(|outside| panic!("{vary}: {outside}"));
        }
        rng.shuffle(&mut population);
        population[generation] = start[generation].clone();
    }
}

fn sample<G>(space: &Space<G>) -> Vec<G> {
    let mut rng = Stream::new(2);
    (0..60).map(|_| space.sample(&mut rng).unwrap()).collect()
}

/// Tries each pipeline from the same start.
macro_rules! each {
    ($space:expr, $start:expr; $([$($dsl:tt)+])+) => {
        let (space, start) = ($space, $start);
        $(assert_stays_inside(pipeline!($($dsl)+).prime(&space).unwrap(), &start);)+
    };
}

/// A sample of which a third has its numbers on the bounds.
fn with_corners<G: Genome>(space: &Space<G>) -> Vec<G> {
    let mut start = sample(space);
    let mut push = pipeline!(combine { real | int => gauss(sdev = 1e9), _ => null })
        .prime_late(space)
        .unwrap();
    push.apply(&mut start[..20], &mut Stream::new(3)).unwrap();
    start
}

#[derive(Genome, Clone, Debug)]
struct Numbers(Reals, Ints);

#[test]
fn numeric_operators() {
    each!(Numbers::space(), with_corners(&Numbers::space());
        [gauss(sdev = 0.1)] [gauss(sdev = f64::MAX)] [gauss(sdev = 1e300, sdev_is_relative = false)]
        [gauss(sdev = 0.2, truncated_normal = true)] [gauss(sdev = f64::MAX, truncated_normal = true)]
        [gauss(sdev = 5e-324, truncated_normal = true, sdev_is_relative = false)]
        [polynomial(eta = 0)] [polynomial(eta = f64::MAX)] [cmpmaybe(polynomial, p = 0.5)]
        [sbx(n = 0)] [sbx(n = f64::MAX)] [cmpmaybe(sbx(keep_complement = false), p = 0.5)]
        [blend] [blend(alpha = f64::MAX)] [de] [de(f = f64::MAX)]
    );
}

#[test]
fn real_and_int_operators() {
    each!(Reals::space(), with_corners(&Reals::space());
        [cvxpair(lambda = 0.3)] [cvxpair(lambda = 0)] [cmpmaybe(cvxpair, p = 0.5)]
        [convex(n_indivs_in = 3)] [convex(lambda = [f64::MAX, f64::MAX])] [convex(lambda = [0.0, 5e-324])]
    );
    each!(Ints::space(), with_corners(&Ints::space());
        [geometric] [geometric(mean = 0)] [geometric(mean = 1e18)] [geometric(mean = f64::MAX)]
    );
}

#[test]
fn operators_of_every_class() {
    let space = Everything::space().with_len("list", 70).unwrap();
    each!(space.clone(), with_corners(&space);
        [erase] [swap] [xounif] [xounif(p = 0.2)] [xopoint(n_points = 5)] [xonary(n_indivs_in = 3)]
        [combine { real => cvxpair, int => geometric, _ => unif(can_mutate_to_same = false) }]
        [cmpmaybe(combine { real | int => sbx, _ => unif }, xounif >> erase, p = 0.5)]
    );
}

#[derive(Genome, Clone, Debug)]
struct Unbounded {
    real: f64,
    single: f32,
    int: i8,
    big: u64,
}

#[test]
fn unbounded_numbers_saturate() {
    let at = |x: f64| Unbounded {
        real: x,
        single: (x as f32).clamp(f32::MIN, f32::MAX),
        int: x as i8,
        big: x as u64,
    };
    let start: Vec<_> =
        [f64::MIN, f64::MAX, 0.0, 1e3, -1e300].into_iter().cycle().take(60).map(at).collect();
    each!(Unbounded::space(), start;
        [gauss(sdev = f64::MAX, sdev_is_relative = false)]
        [gauss(sdev = f64::MAX, sdev_is_relative = false, truncated_normal = true)]
        [sbx(n = 0)] [blend(alpha = 9)] [de(f = 2)]
        [combine { real => convex, int => xonary }]
        [combine { real => cvxpair(lambda = 0.1), int => geometric(mean = 1e30) }]
    );
}

#[test]
fn records_and_vectors_with_bounds_of_their_own() {
    let space = Space::builder()
        .real("x", -1.0..=1.0)
        .int("n", i64::MIN..=0)
        .bool("b")
        .cat("c", ["u", "v", "w"])
        .build()
        .unwrap();
    each!(space.clone(), with_corners(&space);
        [erase] [xopoint] [combine { real | int => sbx >> polynomial >> gauss(sdev = 1), _ => xounif >> unif }]
    );
    let lower: Vec<f64> = (0..40).map(f64::from).collect();
    let space = Space::reals(&lower, &lower.iter().map(|x| x * 1.5).collect::<Vec<_>>()).unwrap();
    each!(space.clone(), with_corners(&space); [gauss(sdev = 1)] [sbx >> polynomial] [blend >> cvxpair] [erase]);
}
