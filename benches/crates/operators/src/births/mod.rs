//! `child` and `mutate`, against code that makes just the one child.

mod by_hand;
mod creature;
mod genomes;

use crate::by_hand::{POLYNOMIAL_INDEX, SBX_INDEX, each_pair};
use crate::genomes::{Point, Reals};
use crate::{BY_HAND, Headline, contest::Contest};
use bench_operators::{LOWER, SDEV, UPPER};
use creature::{Creature, DenseBirth, SparseBirth};
use genomes::{Animal, Cell, Net, Robot, Traits};
use harness::Table;
use mies::{Result, prelude::*};

pub fn race<S: RandomSource>(table: &Table, source: fn() -> S, target: f64) -> Result<()> {
    /// Replaces each individual, or the first of each pair.
    macro_rules! row {
        ($contest:ident, $name:literal, $pipeline:expr, $theirs:expr, |$vary:ident, $all:ident, $rng:ident| $ours:expr $(, $own:expr)?) => {{
            let (mut $vary, $rng) = ($pipeline.prime(&$contest.space)?, &mut source());
            $contest.run(($name, BY_HAND, Some(target$(.min($own))?)), $theirs, &mut |$all| $ours);
        }};
        (child $contest:ident, $name:literal, $pipeline:expr, $by_hand:expr $(, $own:expr)?) => {
            row!(
                $contest,
                $name,
                $pipeline,
                |all, rng| each_pair(all, |a, b| *a = $by_hand(a, b, rng)),
                |vary, all, rng| each_pair(all, |a, b| *a = vary.child(&[a, b], rng).unwrap())
                $(, $own)?
            )
        };
        (bud $contest:ident, $name:literal, $pipeline:expr, $by_hand:expr) => {
            row!(
                $contest,
                $name,
                $pipeline,
                |all, rng| each_pair(all, |a, b| {
                    *a = b.clone();
                    $by_hand(a, rng)
                }),
                |vary, all, rng| each_pair(all, |a, b| *a = vary.child(&[b], rng).unwrap())
            )
        };
        (mutate $contest:ident, $name:literal, $pipeline:expr, $by_hand:expr) => {
            row!(
                $contest,
                $name,
                $pipeline,
                |all, rng| all.iter_mut().for_each(|one| $by_hand(one, rng)),
                |vary, all, rng| all.iter_mut().for_each(|one| vary.mutate(one, rng).unwrap())
            )
        };
    }

    let on = Contest::new(table, "8 mixed fields", Animal::space());
    row!(child on, "`xounif`, one in ten mutated,", Sparse::new(), by_hand::animal::<false>);
    row!(child on, "`xounif`, every number mutated,", Dense::new(), by_hand::animal::<true>);
    row!(bud on, "one parent, one in ten mutated,", Rarely::new(), by_hand::mutate_animal::<false>);
    row!(bud on, "one parent, every number mutated,", Always::new(), by_hand::mutate_animal::<true>);

    let on = Contest::new(table, "64 `f32` in nested arrays", Net::space());
    let sparse = pipeline!(xounif >> cmpmaybe(gauss(sdev = SDEV), p = 0.1));
    row!(child on, "`xounif`, one in ten mutated,", sparse, by_hand::net);

    let on = Contest::new(table, "16 fields in nested genomes", Robot::space());
    row!(child on, "`xounif`, one in ten mutated,", Sparse::new(), by_hand::robot::<false>);
    row!(child on, "`xounif`, every number mutated,", Dense::new(), by_hand::robot::<true>);

    let on = Contest::new(table, "4 log scales", Cell::space());
    row!(mutate on, "`mutate` with `gauss`", pipeline!(gauss(sdev = SDEV)), by_hand::cell);

    let on = Contest::new(table, "6 fields", Traits::space());
    let maybe = pipeline!(maybe(xounif, p = 0.7) >> maybe(gauss(sdev = SDEV), p = 0.3));
    row!(child on, "`maybe(xounif) >> maybe(gauss)`", maybe, by_hand::maybe);
    row!(child on, "`sbx >> polynomial`", Deb::new(), by_hand::deb);
    row!(child on, "`blend >> gauss`", pipeline!(blend >> gauss(sdev = SDEV)), by_hand::blend);
    let own = pipeline!(for Traits: gauss(sdev = |g| 0.02 * g.a.abs()));
    row!(mutate on, "`mutate` with `gauss(sdev = closure)`", own, by_hand::own_sdev);

    let on = Contest::new(table, "two fields", Point::space());
    row!(child on, "the headline pipeline", Headline::new(), by_hand::headline);
    row!(mutate on, "`mutate` with `gauss`", pipeline!(gauss(sdev = SDEV)), by_hand::gauss);
    let polynomial = pipeline!(polynomial(eta = POLYNOMIAL_INDEX));
    row!(mutate on, "`mutate` with `polynomial`", polynomial, by_hand::polynomial);

    let on = Contest::new(table, "`[f64; 32]`", Reals::<32>::space());
    row!(mutate on, "`mutate` with `gauss`", pipeline!(gauss(sdev = SDEV)), by_hand::gauss);
    row!(child on, "`xounif >> gauss`", pipeline!(xounif >> gauss(sdev = SDEV)), by_hand::noisy_mix);
    row!(child on, "`sbx >> polynomial`", Deb::new(), by_hand::deb);

    let on = Contest::new(table, "`Vec<f64>` of 10", Space::reals(&[LOWER; 10], &[UPPER; 10])?);
    row!(child on, "`xounif >> gauss`", pipeline!(xounif >> gauss(sdev = SDEV)), by_hand::noisy_mix);

    let (on, target) = (Contest::new(table, "a creature", Creature::space()), 0.9);
    row!(child on, "`xounif`, one in ten mutated,", SparseBirth::new(), creature::birth::<false>, target);
    row!(child on, "`xounif`, every number mutated,", DenseBirth::new(), creature::birth::<true>, target);
    Ok(())
}

pipeline! {
    struct Rarely = cmpmaybe(combine { real | int => gauss(sdev = SDEV), _ => unif }, p = 0.1);
    struct Sparse = xounif >> Rarely;
    struct Always = combine { real | int => gauss(sdev = SDEV), _ => cmpmaybe(unif, p = 0.1) };
    struct Dense = xounif >> Always;
    struct Deb = sbx(n = SBX_INDEX) >> polynomial(eta = POLYNOMIAL_INDEX);
}
