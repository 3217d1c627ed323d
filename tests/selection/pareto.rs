use crate::support::*;
use mies::pareto::{contributions, crowding_distance, hypervolume, improvement, rank};

/// Cuts space at every coordinate, and sums the cells above 0 whose covering points pass `counts`.
fn cells(points: &Table, counts: impl Fn(&[usize]) -> bool) -> f64 {
    fn cut(
        points: &Table,
        inside: &[usize],
        axis: usize,
        counts: &dyn Fn(&[usize]) -> bool,
    ) -> f64 {
        if inside.is_empty() || axis == points[0].len() {
            return f64::from(!inside.is_empty() && counts(inside));
        }
        let mut edges: Vec<f64> = inside.iter().map(|&i| points[i][axis].max(0.0)).collect();
        edges.push(0.0);
        edges.sort_by(f64::total_cmp);
        edges.dedup();
        let slab = |edge: &[f64]| {
            let reach: Vec<_> =
                inside.iter().copied().filter(|&i| points[i][axis] >= edge[1]).collect();
            let base = cut(points, &reach, axis + 1, counts);
            if base == 0.0 { 0.0 } else { base * (edge[1] - edge[0]) }
        };
        edges.windows(2).map(slab).sum()
    }
    cut(points, &(0..points.len()).collect::<Vec<_>>(), 0, &counts)
}

fn small_sets() -> impl Iterator<Item = Table> {
    (0..420).map(|seed| {
        let width = 1 + seed as usize % 7;
        let most = [6, 25, 25, 18, 12, 9, 7][width - 1];
        awkward(seed, 1 + (seed as usize / 7) % most, width, [3, 5, 8, 40, 4][seed as usize % 5])
    })
}

#[test]
fn agrees_with_moocore() {
    for case in cases("pareto") {
        let (points, nadir) = (table(&case["fitness"]), numbers(&case["nadir"]));
        assert_eq!(rank(&points).unwrap(), indices(&case["rank"]));
        let volume = hypervolume(&points, &nadir).unwrap();
        assert_close(&[volume], &numbers(&case["hypervolume"]), &case);
        let front: Table = indices(&case["front"]).iter().map(|&i| points[i].clone()).collect();
        let shares = contributions(&front, &nadir).unwrap();
        // moocore takes differences of whole volumes, so its rounding is relative to those.
        let relative =
            |shares: Vec<f64>| -> Vec<_> { shares.iter().map(|s| s / (1.0 + volume)).collect() };
        assert_close(&relative(shares), &relative(numbers(&case["contributions"])), &case);
    }
}

#[test]
fn a_contribution_is_exact_where_moocore_rounds() {
    let case = &cases("pareto")[79];
    let points = table(&case["fitness"]);
    let front: Table = indices(&case["front"]).iter().map(|&i| points[i].clone()).collect();
    let shares = contributions(&front, &numbers(&case["nadir"])).unwrap();
    // In rational arithmetic. moocore gives 2608.5542169849214.
    assert!(
        shares.iter().any(|share| (share - 2_608.554_216_992_152_8).abs() < 1e-11),
        "{shares:?}"
    );
}

#[test]
fn ranks_match_peeling() {
    let large = (0..20)
        .map(|seed| awkward(seed, 700, 2 + seed as usize % 5, [4, 30, 999][seed as usize / 7]));
    for points in small_sets().chain(large) {
        assert_eq!(rank(&points).unwrap(), peeled_ranks(&points, 0.0), "{points:?}");
    }
}

#[test]
fn a_long_chain_and_a_wide_front_are_ranked() {
    let chain: Vec<[f64; 3]> = (0..20_000).map(|i| [-f64::from(i); 3]).collect();
    assert!(rank(&chain).unwrap().into_iter().eq(0..20_000));
    let front: Vec<[f64; 3]> = chain.iter().map(|&[x, ..]| [x, -x, x]).collect();
    assert_eq!(rank(&front).unwrap(), [0; 20_000]);
}

#[test]
fn values_one_bit_apart_are_told_apart() {
    let points: Vec<_> =
        (0..100).map(|i| [f64::from_bits(1f64.to_bits() + i * 37 % 100)]).collect();
    assert!(rank(&points).unwrap().into_iter().eq((0..100).map(|i| 99 - i * 37 % 100)));
}

#[test]
fn volumes_match_counting_cells() {
    for points in small_sets() {
        assert_close(
            &[hypervolume(&points, &[0.0]).unwrap()],
            &[cells(&points, |_| true)],
            &points,
        );
        let alone: Vec<_> = (0..points.len()).map(|i| cells(&points, |by| by == [i])).collect();
        assert_close(&contributions(&points, &[0.0]).unwrap(), &alone, &points);
        let half = points.len() / 2;
        let gain = |i| cells(&points, |by| by[0] >= half && by.contains(&i));
        let gains: Vec<_> = (half..points.len()).map(gain).collect();
        assert_close(
            &improvement(&points[half..], &points[..half], &[0.0]).unwrap(),
            &gains,
            &points,
        );
    }
}

#[test]
fn large_sweeps_agree_with_slicing() {
    let points = awkward(6, 4200, 3, 25);
    let lifted: Table = points.iter().map(|p| vec![p[0], p[1], p[2], 1.0]).collect();
    assert_eq!(hypervolume(&points, &[0.0]), hypervolume(&lifted, &[0.0]));
    let points = awkward(12, 4200, 3, 5000);
    let shares = contributions(&points, &[0.0]).unwrap();
    for i in (0..points.len()).step_by(150) {
        let mut others = points.clone();
        let point = others.remove(i);
        assert_eq!(improvement(&[point], &others, &[0.0]).unwrap(), [shares[i]]);
    }
}

#[test]
fn a_distant_nadir_costs_inner_points_no_precision() {
    let shares = contributions(&[[1.0, 3.0], [1.5, 2.0], [3.0, 1.0]], &[-1e300]).unwrap();
    assert_eq!(shares[1], 0.5);
}

#[test]
fn overflow_gives_infinity() {
    for width in 1..=6 {
        let mut points = vec![vec![f64::MAX; width], vec![1e308; width]];
        points[0][0] = 1e307;
        assert_eq!(hypervolume(&points, &[-f64::MAX]), Ok(INF));
        assert!(contributions(&points, &[-f64::MAX]).unwrap().iter().all(|&share| share >= 0.0));
    }
}

#[test]
fn crowding_matches_its_definition() {
    for points in small_sets().filter(|points| points.len() > 2) {
        let distance = |i: usize, axis: usize| {
            let (own, values) = (points[i][axis], || points.iter().map(|p| p[axis]).enumerate());
            let before = values().filter(|&(j, v)| v > own || (v == own && j < i));
            let after = values().filter(|&(j, v)| v < own || (v == own && j > i));
            let finite = || values().map(|(_, v)| v).filter(|v| v.is_finite());
            let range = finite().fold(-INF, f64::max) - finite().fold(INF, f64::min);
            match (before.map(|b| b.1).reduce(f64::min), after.map(|a| a.1).reduce(f64::max)) {
                _ if values().all(|(_, v)| v == own) => 0.0,
                (Some(high), Some(low)) if high == low => 0.0,
                (Some(high), Some(low)) => (high - low) / range.max(0.0),
                _ => INF,
            }
        };
        let sum = |i| (0..points[0].len()).map(|axis| distance(i, axis)).sum();
        let want: Vec<f64> = (0..points.len()).map(sum).collect();
        assert_close(&crowding_distance(&points).unwrap(), &want, &points);
    }
    assert_eq!(crowding_distance(&[[1.0], [1.0]]).unwrap(), [INF, INF]);
    assert_eq!(crowding_distance(&[[f64::MAX], [0.0], [f64::MIN]]).unwrap(), [INF, 1.0, INF]);
}

#[test]
fn no_points_give_nothing() {
    let none: [[f64; 2]; 0] = [];
    assert_eq!(rank(&none), Ok(vec![]));
    assert_eq!(crowding_distance(&none), Ok(vec![]));
    assert_eq!(hypervolume(&none, &[0.0, 0.0]), Ok(0.0));
    assert_eq!(contributions(&none, &[0.0, 0.0]), Ok(vec![]));
    assert_eq!(improvement(&none, &[[1.0, 1.0]], &[0.0, 0.0]), Ok(vec![]));
}

#[test]
fn bad_points_are_named() {
    refused(rank(&[[1.0, 2.0], [3.0, f64::NAN]]), &["objective 2", "1", "NaN"]);
    refused(rank(&[vec![1.0, 2.0], vec![3.0]]), &["1 objectives", "2"]);
    refused(rank(&[[0.0; 0]]), &["no objectives"]);
    refused(rank(&[[0.0; 65]]), &["65", "64"]);
    refused(hypervolume(&[[1.0; 3]], &[0.0, 0.0]), &["nadir", "2", "3"]);
    refused(contributions(&[[1.0]], &[-INF]), &["nadir", "finite"]);
    refused(improvement(&[vec![1.0]], &[vec![1.0, 2.0]], &[0.0]), &["baseline"]);
}
