//! The operators that miesmuschel lacks, and the scales, against their definitions.

use mies::prelude::*;
use rand::{RngExt, SeedableRng, rngs::SmallRng};

use crate::support::{assert_follows, assert_share, cube, groups, share};

const N: usize = 20_000;

macro_rules! children {
    ($space:expr, $parents:expr, $($dsl:tt)+) => {
        pipeline!($($dsl)+).prime(&$space).unwrap().operate(&$parents, &mut Stream::new(line!().into())).unwrap()
    };
}

#[test]
fn polynomial_has_debs_distribution() {
    for (x, eta) in [(5.0f64, 20.0), (0.5, 1.0), (9.0, 0.0), (3.0, 4.5)] {
        let children = children!(cube(2, 0.0, 10.0), groups(&[x], 2, N), polynomial(eta = eta));
        let tail = |moved: f64, room: f64| {
            let (reach, floor) =
                ((1.0 - moved / 10.0).powf(eta + 1.0), (1.0 - room / 10.0).powf(eta + 1.0));
            0.5 * (reach - floor) / (1.0 - floor)
        };
        assert_follows(children.concat(), |y| {
            if y < x { tail(x - y, x) } else { 1.0 - tail(y - x, 10.0 - x) }
        });
    }
}

#[test]
fn sbx_spreads_both_children_alike_and_leaves_equal_parents() {
    let free = cube(1, f64::NEG_INFINITY, f64::INFINITY);
    let children = children!(free, groups(&[1.0, 3.0], 1, N), sbx(n = 2)).concat();
    assert!(children.chunks(2).all(|pair| (pair[0] + pair[1] - 4.0).abs() < 1e-9));
    let spreads = children.chunks(2).map(|pair| (pair[0] - pair[1]).abs() / 2.0);
    assert_follows(spreads, |beta| {
        if beta < 1.0 { beta.powi(3) / 2.0 } else { 1.0 - beta.powi(-3) / 2.0 }
    });
    let equal = groups(&[0.3, 0.3, 0.0, 0.0], 3, 50);
    assert_eq!(children!(cube(3, 0.0, 1.0), equal, sbx), equal);
}

#[derive(Genome, Clone, Debug, PartialEq)]
struct Count(#[mies(range = -1000..=1000)] i32);

#[test]
fn geometric_has_rudolphs_distribution() {
    for mean in [0.3f64, 1.0, 6.0] {
        let children = children!(Count::space(), vec![Count(0); N], geometric(mean = mean));
        let q = mean / (1.0 + mean.hypot(1.0));
        for k in -4..=4i32 {
            assert_share(
                share(&children, |n| n.0 == k),
                (1.0 - q) / (1.0 + q) * q.powi(k.abs()),
                N,
                (mean, k),
            );
        }
        let size = children.iter().map(|n| f64::from(n.0.abs())).sum::<f64>() / N as f64;
        assert!((size / mean - 1.0).abs() < 0.06, "{size}");
    }
}

#[test]
fn geometric_reflects_so_that_a_uniform_population_stays_uniform() {
    let space = Count::space().with_range("0", 0..=3).unwrap();
    let parents: Vec<_> = (0..N as i32).map(|i| Count(i % 4)).collect();
    for mean in [1.0, 1e6] {
        let children = children!(space, parents, geometric(mean = mean));
        (0..4).for_each(|k| assert_share(share(&children, |n| n.0 == k), 0.25, N, (mean, k)));
    }
}

#[test]
fn blend_is_uniform_over_the_widened_interval_and_clamps() {
    let children = children!(cube(1, 0.0, 10.0), groups(&[4.0, 6.0], 1, N), blend(alpha = 0.25));
    assert_follows(children.concat(), |x| (x - 3.5) / 3.0);
    let children =
        children!(cube(1, 0.0, 10.0), groups(&[0.0, 2.0], 1, N), blend(keep_complement = false));
    assert_share(share(&children, |x| x[0] == 0.0), 0.25, N, "clamped");
}

#[test]
fn de_takes_the_mutant_at_its_rate_and_at_least_once() {
    let parents = groups(&[0.0, 3.0, 6.0, 2.0], 4, N);
    for cr in [0.0, 0.4, 1.0] {
        let children = children!(cube(4, 0.0, 9.0), parents, de(f = 0.25, cr = cr));
        assert!(
            children.iter().all(|x| x.contains(&4.0) && x.iter().all(|&x| x == 0.0 || x == 4.0))
        );
        (0..4).for_each(|k| {
            assert_share(share(&children, |x| x[k] == 4.0), cr + (1.0 - cr) / 4.0, N, cr)
        });
    }
    assert_eq!(children!(cube(4, 0.0, 9.0), parents[..4], de(f = 9, cr = 1)), [[9.0; 4]]);
}

#[derive(Genome, Clone, Debug, PartialEq)]
struct Split {
    head: [u8; 2],
    middle: u8,
    tail: [u8; 2],
}

#[test]
fn xopoint_cuts_uniformly_across_fields() {
    let of = |x| Split { head: [x; 2], middle: x, tail: [x; 2] };
    let parents: Vec<_> = (0..2 * N).map(|i| of(i as u8 % 2)).collect();
    for (n_points, n_cuts, n_ways) in [(1, 1, 4.0), (2, 2, 6.0), (4, 4, 1.0), (99, 4, 1.0)] {
        let children = children!(Split::space(), parents, xopoint(n_points = n_points));
        let bits = |s: &Split| {
            s.head[0] | s.head[1] << 1 | s.middle << 2 | s.tail[0] << 3 | s.tail[1] << 4
        };
        assert!(
            children
                .chunks(2)
                .all(|pair| bits(&pair[0]) & 1 == 0 && bits(&pair[0]) ^ bits(&pair[1]) == 31)
        );
        let cuts: Vec<u8> =
            children.iter().step_by(2).map(|s| (bits(s) ^ bits(s) >> 1) & 15).collect();
        for way in 0..16u8 {
            let want = if way.count_ones() == n_cuts { 1.0 / n_ways } else { 0.0 };
            assert_share(share(&cuts, |&cut| cut == way), want, N, (n_points, way));
        }
    }
}

#[test]
fn erase_samples_uniformly_or_from_the_initializer() {
    let (space, parents) = (cube(2, 2.0, 4.0), groups(&[3.0], 2, N));
    assert_follows(children!(space, parents, erase).concat(), |x| (x - 2.0) / 2.0);
    let children = children!(
        space,
        parents,
        erase(initializer = |rng| vec![rng.random_range(2.0..2.5), 99.0])
    );
    assert_follows(children.iter().map(|x| x[0]), |x| (x - 2.0) * 2.0);
    assert!(children.iter().all(|x| x[1] == 3.0), "a value outside the space is passed over");
}

#[derive(Genome, Clone, Debug, PartialEq)]
struct Scales {
    #[mies(range = 1e-4..=1.0, log)]
    rate: f64,
    #[mies(range = 1..=8, log)]
    size: u16,
    #[mies(range = 1.0..=2.0, step = 0.25)]
    thickness: f32,
    #[mies(range = 1 << 60..=(1 << 60) + 100)]
    far: u64,
}

const SCALES: Scales = Scales { rate: 1e-2, size: 2, thickness: 1.5, far: (1 << 60) + 50 };

#[test]
fn a_flat_mutation_is_uniform_on_each_scale() {
    let children =
        children!(Scales::space(), vec![SCALES; N], gauss(sdev = 1000, truncated_normal = true));
    assert_follows(children.iter().map(|s| s.rate), |rate| 1.0 + rate.log10() / 4.0);
    for size in 1..=8 {
        let want = ((f64::from(size) + 0.5) / (f64::from(size) - 0.5)).ln() / 17f64.ln();
        assert_share(share(&children, |s| s.size == size), want, N, size);
    }
    for thickness in [1.0, 1.25, 1.5, 1.75, 2.0] {
        assert_share(share(&children, |s| s.thickness == thickness), 0.2, N, thickness);
    }
    for offset in 0..=100 {
        assert_share(share(&children, |s| s.far == (1 << 60) + offset), 1.0 / 101.0, N, offset);
    }
}

#[test]
fn an_absolute_sdev_is_in_the_values_own_units() {
    let children = children!(
        Scales::space(),
        vec![SCALES; N],
        gauss(sdev = [0.5, 0.0, 0.125, 0.5], sdev_is_relative = false)
    );
    // Each is the share of a normal within one standard deviation.
    assert_share(share(&children, |s| (s.rate / 1e-2).ln().abs() < 0.5), 0.682_689, N, "log");
    assert_share(share(&children, |s| s.thickness == 1.5), 0.682_689, N, "grid");
    assert_share(share(&children, |s| s.far == SCALES.far), 0.682_689, N, "int");
    assert!(children.iter().all(|s| s.size == 2));
}

#[derive(Genome, Clone, Debug, PartialEq)]
struct Rate(#[mies(range = 1e-6..=1.0, log)] f64);

#[test]
fn means_on_a_log_scale_are_geometric() {
    let parents = [Rate(1e-6), Rate(1e-2)];
    let pair = children!(Rate::space(), parents, cvxpair(lambda = 0.75));
    let mean = children!(Rate::space(), parents, convex);
    for (got, want) in [(pair[0].0, 1e-5), (pair[1].0, 1e-3), (mean[0].0, 1e-4)] {
        assert!((got / want - 1.0).abs() < 1e-12, "{got}");
    }
}

#[test]
fn what_is_not_changed_keeps_its_bits() {
    let mut rng = SmallRng::seed_from_u64(1);
    let twins: Vec<_> =
        (0..200).flat_map(|_| vec![Rate::space().sample(&mut rng).unwrap(); 2]).collect();
    assert_eq!(
        children!(Rate::space(), twins, gauss(sdev = 0) >> cvxpair(lambda = 0.3) >> sbx >> blend),
        twins
    );
    let twins: Vec<_> = twins.iter().map(|rate| vec![rate.0, -0.0]).collect();
    let children = children!(
        cube(2, -1.0, 1.0),
        twins,
        gauss(sdev = 0) >> cvxpair(lambda = 0.3) >> sbx >> blend
    );
    assert!(
        children
            .concat()
            .iter()
            .map(|x| x.to_bits())
            .eq(twins.concat().iter().map(|x| x.to_bits()))
    );
}

#[test]
fn a_rand_generator_gives_the_same_law() {
    let mut vary =
        pipeline!(cmpmaybe(gauss(sdev = 0.01), p = 0.3)).prime(&cube(4, -50.0, 50.0)).unwrap();
    let moves =
        vary.operate(&groups(&[0.0], 4, N), &mut SmallRng::seed_from_u64(2)).unwrap().concat();
    assert_share(share(&moves, |&x| x != 0.0), 0.3, 4 * N, "chosen");
    assert_share(share(&moves, |&x| x > 1.0), 0.3 * 0.158_655, 4 * N, "beyond one sigma");
}
