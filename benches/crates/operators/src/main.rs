//! Pipelines against the same loops written by hand.

mod births;
mod by_hand;
mod contest;
mod genomes;

use bench_operators::{LOWER, SDEV, UPPER, gauss_alone};
use by_hand::{POLYNOMIAL_INDEX, SBX_INDEX, each_pair};
use contest::Contest;
use genomes::{Counts, Mixed, Point, Rates, Reals, Singles};
use harness::Table;
use mies::Result;
use mies::prelude::*;
use rand::{SeedableRng, rngs::SmallRng};
use std::slice::from_mut;

const BY_HAND: &str = "by hand";

/// Races `apply` against a hand-written step for one individual or one pair.
macro_rules! row {
    ($contest:ident, $row:expr, $source:expr, $pipeline:expr, |$one:ident, $rng:ident| $step:expr) => {
        row!(@ $contest, $row, $source, $pipeline, |all, $rng| all.iter_mut().for_each(|$one| $step))
    };
    ($contest:ident, $row:expr, $source:expr, $pipeline:expr, |$a:ident, $b:ident, $rng:ident| $step:expr) => {
        row!(@ $contest, $row, $source, $pipeline, |all, $rng| each_pair(all, |$a, $b| $step))
    };
    (@ $contest:ident, $row:expr, $source:expr, $pipeline:expr, $theirs:expr) => {{
        let (mut vary, mut rng) = ($pipeline.prime(&$contest.space)?, $source);
        $contest.run($row, $theirs, &mut |all| _ = vary.apply(all, &mut rng).unwrap());
    }};
}

/// The five operators that have targets, on a genome whose reals are at `$xs`.
macro_rules! real_rows {
    ($contest:expr, $($xs:tt)+) => {{
        let contest = $contest;
        const P: f64 = 1.0 / 32.0;
        row!(contest, ("`gauss`", BY_HAND, Some(3.5)), stream(), pipeline!(gauss(sdev = SDEV)),
            |g, rng| by_hand::gauss(&mut g$($xs)+, rng));
        row!(contest, ("`cmpmaybe(gauss, p = 1/32)`", BY_HAND, Some(3.0)), stream(),
            pipeline!(cmpmaybe(gauss(sdev = SDEV), p = P)),
            |g, rng| by_hand::sparse_gauss(&mut g$($xs)+, P, rng));
        row!(contest, ("`xounif`", BY_HAND, Some(4.0)), stream(), pipeline!(xounif),
            |a, b, rng| by_hand::xounif(&mut a$($xs)+, &mut b$($xs)+, rng));
        row!(contest, ("`sbx`", BY_HAND, Some(4.0)), stream(), pipeline!(sbx(n = SBX_INDEX)),
            |a, b, rng| by_hand::sbx(&mut a$($xs)+, &mut b$($xs)+, rng));
        row!(contest, ("`polynomial`", BY_HAND, Some(4.0)), stream(),
            pipeline!(polynomial(eta = POLYNOMIAL_INDEX)),
            |g, rng| by_hand::polynomial(&mut g$($xs)+, rng));
    }};
}

fn stream() -> Stream {
    Stream::new(2)
}

fn small() -> SmallRng {
    SmallRng::seed_from_u64(2)
}

fn table(title: &str) -> Table {
    Table::with_columns(title, "ns per component", &["without AVX-512"])
}

fn reals<const N: usize>(table: &Table) -> Contest<'_, Reals<N>> {
    Contest::new(table, format!("`[f64; {N}]`"), Reals::space())
}

fn main() -> Result<()> {
    same_generator(&table("With `SmallRng` on both sides"))?;
    with_stream(&table("With `Stream`, against `SmallRng`"))?;
    births::race(&table("One birth at a time, with `SmallRng` on both sides"), small, 0.95)?;
    births::race(&table("One birth at a time, with `Stream`"), stream, 1.5)?;
    other_genomes(&table("Other lengths and types, with `Stream`"))
}

pipeline! {
    struct Headline = maybe(gauss(sdev = 5), p = 0.5) >> sequential[cvxpair(lambda = 0.7), swap];
}

fn same_generator(table: &Table) -> Result<()> {
    let contest = reals::<32>(table);
    let row = ("`gauss`, same generator,", BY_HAND, Some(0.95));
    row!(contest, row, small(), pipeline!(gauss(sdev = SDEV)), |g, rng| by_hand::gauss(
        &mut g.xs, rng
    ));
    let contest = Contest::new(table, "two fields", Point::space());
    let row = ("the headline pipeline, same generator,", BY_HAND, Some(0.95));
    row!(contest, row, small(), Headline::new(), |a, b, rng| by_hand::headline(a, b, rng));
    Ok(())
}

fn with_stream(table: &Table) -> Result<()> {
    real_rows!(reals::<32>(table), .xs);

    let contest = reals::<32>(table);
    let row = ("`gauss`", "by hand, sampler inlined", Some(3.5));
    row!(contest, row, stream(), pipeline!(gauss(sdev = SDEV)), |g, rng| gauss_alone(
        &mut g.xs, rng
    ));
    let row = ("`xounif`", "by hand, with a bit mask", None);
    row!(contest, row, stream(), pipeline!(xounif), |a, b, rng| by_hand::xounif_masked(
        &mut a.xs, &mut b.xs, rng
    ));

    let contest = Contest::new(table, "two fields", Point::space());
    let row = ("the headline pipeline", BY_HAND, Some(2.0));
    row!(contest, row, stream(), Headline::new(), |a, b, rng| by_hand::headline(a, b, rng));

    let contest = Contest::new(table, "four classes", Mixed::space());
    let combine = pipeline!(combine { real | int => gauss(sdev = SDEV), bool | cat => unif });
    row!(contest, ("`combine`", BY_HAND, Some(2.0)), stream(), combine, |g, rng| by_hand::mixed(
        g, rng
    ));
    Ok(())
}

fn other_genomes(table: &Table) -> Result<()> {
    let contest = Contest::new(table, "two fields", Point::space());
    row!(contest, ("`xounif`", BY_HAND, Some(4.0)), stream(), pipeline!(xounif), |a, b, rng| {
        by_hand::xounif(from_mut(&mut a.x), from_mut(&mut b.x), rng);
        by_hand::xounif(from_mut(&mut a.y), from_mut(&mut b.y), rng);
    });
    real_rows!(reals::<3>(table), .xs);
    real_rows!(reals::<20>(table), .xs);
    real_rows!(reals::<1000>(table), .xs);
    for len in [3, 32] {
        let space = Space::reals(&vec![LOWER; len], &vec![UPPER; len])?;
        real_rows!(Contest::new(table, format!("`Vec<f64>` of {len}"), space), [..]);
    }
    let uppers: Vec<f64> = (1..=32).map(f64::from).collect();
    let contest =
        Contest::new(table, "`Vec<f64>` of 32 ranges", Space::reals(&[0.0; 32], &uppers)?);
    let gauss = pipeline!(gauss(sdev = SDEV));
    row!(contest, ("`gauss`", BY_HAND, Some(3.5)), stream(), gauss, |g, rng| {
        by_hand::gauss_within(g, &[0.0; 32], &uppers, rng)
    });

    macro_rules! rows {
        ($name:literal, $genome:ident, $gauss:path) => {{
            let contest = Contest::new(table, $name, $genome::<32>::space());
            row!(
                contest,
                ("`gauss`", BY_HAND, Some(3.5)),
                stream(),
                pipeline!(gauss(sdev = SDEV)),
                |g, rng| $gauss(&mut g.xs, rng)
            );
            row!(
                contest,
                ("`xounif`", BY_HAND, Some(4.0)),
                stream(),
                pipeline!(xounif),
                |a, b, rng| by_hand::xounif(&mut a.xs, &mut b.xs, rng)
            );
        }};
    }
    rows!("`[f32; 32]`", Singles, by_hand::gauss_singles);
    rows!("`[i32; 32]`", Counts, by_hand::gauss_counts);
    rows!("`[f64; 32]`, log scale", Rates, by_hand::gauss_rates);
    Ok(())
}
