//! `distance` is the mean difference of the features, whichever way it takes.

use mies::prelude::*;

#[derive(Levels, Clone, Copy, Debug)]
enum Diet {
    Grass,
    Meat,
    Both,
}

/// Every kind of component, in fields of `N`.
#[derive(Genome, Clone, Debug)]
struct Kinds<const N: usize> {
    #[mies(range = -5.0..=44.0)]
    real: [f64; N],
    #[mies(range = -1.0..=2.0)]
    narrow: [[f32; N]; 2],
    #[mies(range = 1e-4..=1.0, log)]
    rate: [f64; N],
    #[mies(range = 0.1..=2.0, step = 0.1)]
    grid: [f32; N],
    #[mies(range = -7..=9)]
    int: [i8; N],
    #[mies(range = 1..=1_000_000, log)]
    count: [u32; N],
    #[mies(range = 1 << 60..=(1 << 60) + 99)]
    far: [u64; N],
    #[mies(range = 0..=u64::MAX)]
    seed: [u64; N],
    #[mies(range = f64::MIN..=f64::MAX)]
    wide: [f64; N],
    #[mies(range = 0.0..=1e-310)]
    tiny: [f64; N],
    #[mies(range = 3.0..=3.0)]
    fixed: [f64; N],
    on: [bool; N],
    diet: [Diet; N],
    #[mies(range = 0.0..=1.0, strategy)]
    sigma: [f64; N],
    #[mies(range = 1..=9, budget)]
    fidelity: u8,
}

#[derive(Genome, Clone, Debug)]
struct Switched<const N: usize> {
    on: bool,
    #[mies(when = |it| it.on)]
    kinds: Kinds<N>,
}

fn by_features<G>(space: &Space<G>, a: &G, b: &G) -> f64 {
    let pairs = space.features(a).into_iter().zip(space.features(b));
    let gaps: Vec<_> = pairs.map(|(a, b)| (a - b).abs()).filter(|gap| !gap.is_nan()).collect();
    gaps.iter().map(|gap| gap.min(1.0)).sum::<f64>() / gaps.len() as f64
}

#[track_caller]
fn assert_defined<G>(space: &Space<G>, a: &G, b: &G) {
    let (got, want) = (space.distance(a, b), by_features(space, a, b));
    assert!((got - want).abs() < 1e-14, "{got} is not {want}");
    assert_eq!(got.to_bits(), space.distance(b, a).to_bits());
}

#[track_caller]
fn assert_defined_without_allocation<G>(space: &Space<G>) {
    let rng = &mut Stream::new(1);
    for _ in 0..30 {
        let [a, b] = &[(); 2].map(|()| space.sample(rng).unwrap());
        assert_defined(space, a, b);
        let counted = allocation_counter::measure(|| assert_eq!(space.distance(a, a).to_bits(), 0));
        assert_eq!(counted.count_total, 0);
    }
}

#[test]
fn every_kind_of_component_counts_as_its_feature() {
    assert_defined_without_allocation(&Kinds::<1>::space());
    assert_defined_without_allocation(&Kinds::<5>::space());
    assert_defined_without_allocation(&Kinds::<27>::space());
    assert_defined_without_allocation(&Kinds::<3>::space().adaptive());
    assert_defined_without_allocation(&Switched::<1>::space());
    assert_defined_without_allocation(&Switched::<9>::space());
    let records = Space::builder().real("x", 1.0..=9.0).log().int("n", -3..=3).cat("c", ["u", "v"]);
    assert_defined_without_allocation(&records.build().unwrap());

    let (large, rng) = (Switched::<27>::space(), &mut Stream::new(1));
    let [a, b] = &[(); 2].map(|()| Switched { on: true, ..large.sample(rng).unwrap() });
    assert_defined(&large, a, b);
}

#[test]
fn changed_ranges_count() {
    let space = Kinds::<11>::space().with_range("real[9]", 0.0..=0.5).unwrap();
    let space = space.with_range("int[2]", 0..=1).unwrap().with_range("narrow", 0.0..=8.0).unwrap();
    assert_defined_without_allocation(&space.with_range("rate[0]", 1.0..=2.0).unwrap());
}

#[test]
fn values_outside_the_space_count_as_their_features() {
    fn check<const N: usize>() {
        let (space, rng) = (Kinds::<N>::space(), &mut Stream::new(1));
        for odd in [99.0, -99.0, 0.0, f64::MAX, f64::INFINITY, f64::NAN] {
            let [mut a, mut b] = [(); 2].map(|()| space.sample(rng).unwrap());
            (a.real[0], a.narrow[1][0], a.int[0]) = (odd, odd as f32, odd as i8);
            assert_defined(&space, &a, &b);
            (a.rate[0], a.fixed[0], a.sigma[0]) = (odd, odd, odd);
            assert_defined(&space, &a, &b);
            (a.grid[0], a.count[0]) = (odd as f32, odd as u32);
            assert_defined(&space, &a, &b);
            (b.real[0], b.rate[0], b.count[0]) = (odd, 2.0 * odd, 0);
            assert_defined(&space, &a, &b);
        }
    }
    check::<1>();
    check::<3>();
    check::<20>();
}

#[test]
fn opposite_corners_are_exactly_one_apart() {
    for range in (1..200).map(f64::from) {
        let space = Space::reals(&[0.0; 3], &[range; 3]).unwrap();
        assert_eq!(space.distance(&vec![0.0; 3], &vec![range; 3]), 1.0);
    }
}

#[test]
fn unbounded_numbers_saturate() {
    #[derive(Genome, Clone)]
    struct Free(f32, [f64; 10], i64, #[mies(range = 1.0.., log)] f64);

    let (a, b) = (Free(0.0, [1.0; 10], -4, 1.0), Free(1.0, [4.0; 10], 5, 3f64.exp()));
    let want = (0.5 + 10.0 * 0.75 + 0.9 + 0.75) / 13.0;
    assert!((Free::space().distance(&a, &b) - want).abs() < 1e-15);
}

#[test]
fn an_individual_of_another_shape_is_at_no_distance() {
    #[derive(Genome, Clone)]
    struct Rows(#[mies(range = 0..=1)] Vec<Vec<u8>>);

    let full = &Rows(vec![vec![1; 2]; 2]);
    assert_eq!(Rows::space().distance(full, &Rows(vec![])), 0.0);
    let space = Rows::space().with_len("0", 2).unwrap().with_len("0[]", 2).unwrap();
    assert_eq!(space.distance(full, &Rows(vec![vec![0; 2]; 2])), 1.0);
    for misfit in [vec![], vec![vec![0; 2]], vec![vec![0; 2], vec![0; 3]]].map(Rows) {
        assert_eq!([space.distance(full, &misfit), space.distance(&misfit, full)], [0.0; 2]);
    }
    assert_eq!(Space::opaque().distance(&1, &2), 0.0);
}
