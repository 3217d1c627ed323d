//! `lexicase`, `sharing` and `novelty` against their definitions, written out.

use harness::{Table, cpu_time, race, wanted};
use mies::prelude::*;
use std::hint::black_box;

const LEN: usize = 500;

fn lexicase(fitness: &[Vec<f64>], rng: &mut Stream) -> Vec<usize> {
    let (mut cases, mut left): (Vec<_>, _) = ((0..fitness[0].len()).collect(), Vec::new());
    let pick = |_| {
        left.clear();
        left.extend(0..LEN);
        for next in 0..cases.len() {
            let drawn = next + rng.below(cases.len() - next);
            cases.swap(next, drawn);
            let value = |i: usize| fitness[i][cases[next]];
            let best = left.iter().map(|&i| value(i)).fold(f64::MIN, f64::max);
            left.retain(|&i| value(i) == best);
            if left.len() == 1 {
                break;
            }
        }
        left[rng.below(left.len())]
    };
    (0..LEN).map(pick).collect()
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum::<f64>() / a.len() as f64
}

fn sharing(population: &[Vec<f64>]) -> Vec<f64> {
    let share = |a: &[f64], b: &[f64]| (1.0 - distance(a, b) / 0.3).max(0.0);
    population.iter().map(|a| 1.0 / population.iter().map(|b| share(a, b)).sum::<f64>()).collect()
}

fn novelty(population: &[Vec<f64>]) -> Vec<f64> {
    let score = |a: &Vec<f64>| {
        let mut distances: Vec<_> = population.iter().map(|b| distance(a, b)).collect();
        distances.select_nth_unstable_by(16, f64::total_cmp).0.iter().sum::<f64>() / 15.0
    };
    population.iter().map(score).collect()
}

fn row<T>(table: &Table, name: &str, mut theirs: impl FnMut() -> T, mut ours: impl FnMut() -> T) {
    let seconds = |work: &mut dyn FnMut() -> T| cpu_time(|| drop(black_box(work())));
    let [theirs, ours] = race(30, [&mut || seconds(&mut theirs), &mut || seconds(&mut ours)]);
    table.row(name, "by hand", theirs * 1e3, ours * 1e3, None);
}

pub fn compare() {
    if !wanted("diversity") {
        return;
    }
    let table = &Table::new("Diversity among 500", "ms per call");
    let (rng, other_rng) = (&mut Stream::new(1), &mut Stream::new(2));
    let mut select = pipeline!(lexicase).prime(&Space::opaque()).unwrap();
    for n_distinct in [LEN, 50] {
        let passes = |_| (0..2000).map(|_| rng.below(2) as f64).collect();
        let distinct: Vec<Vec<f64>> = (0..n_distinct).map(passes).collect();
        let fitness: Vec<_> = distinct.into_iter().cycle().take(LEN).collect();
        let name = format!("`lexicase`, 2,000 cases of 0 or 1, {n_distinct} distinct rows");
        let ours = || select.select(&[(); LEN], &fitness, LEN, 1, rng).unwrap();
        row(table, &name, || lexicase(&fitness, other_rng), ours);
    }

    let space = Space::reals(&[0.0; 64], &[1.0; 64]).unwrap();
    let population: Vec<_> = (0..LEN).map(|_| space.sample(rng).unwrap()).collect();
    let mut shared = pipeline!(sharing(radius = 0.3)).prime(&space).unwrap();
    let ours = || shared.scale(&population, &[1.0; LEN], rng).unwrap();
    row(table, "`sharing`, 64 reals", || sharing(&population), ours);
    let mut novel = pipeline!(novelty).prime(&space).unwrap();
    let ours = || novel.scale(&population, &[1.0; LEN], rng).unwrap();
    row(table, "`novelty`, 64 reals", || novelty(&population), ours);
}
