//! Each selector picks half of 10^4, 10^5 and 10^6 individuals, in pairs.
//!
//! Time also grows as a population leaves the caches, whatever the algorithm. So a sort stands
//! beside the selectors, and where valgrind is installed, instructions are counted too.

use harness::{cpu_time, figure, race, wanted};
use mies::prelude::*;
use std::{hint::black_box, process::Command};

const SIZES: [usize; 3] = [10_000, 100_000, 1_000_000];
/// Holds the size, in a copy of this program that valgrind runs.
const COUNTED_SIZE: &str = "COUNTED_SIZE";

type Work<'a> = &'a mut dyn FnMut(&[f64]);

#[inline(never)]
fn counted_work(work: Work, fitness: &[f64]) {
    black_box(work)(fitness);
}

/// The instructions per individual of a row's call, once it is warm.
fn instructions(name: &str, len: usize) -> Option<f64> {
    let run = Command::new("valgrind")
        .args(["--tool=callgrind", "--callgrind-out-file=/dev/null"])
        .arg("--toggle-collect=*counted_work*")
        .arg(std::env::current_exe().ok()?)
        .arg(format!("growth of {name}."))
        .env(COUNTED_SIZE, len.to_string())
        .output();
    let report = String::from_utf8(run.ok()?.stderr).ok()?;
    let count: f64 = report.split("Collected :").nth(1)?.lines().next()?.trim().parse().ok()?;
    Some(count / len as f64)
}

/// Measures `work` on fitness with this many distinct values.
fn row(name: &str, levels: usize, work: Work) {
    if !wanted(&format!("growth of {name}.")) {
        return;
    }
    let mut rng = Stream::new(1);
    let mut draw = |len: usize| (0..len).map(|_| rng.below(levels) as f64).collect::<Vec<_>>();
    if let Ok(len) = std::env::var(COUNTED_SIZE) {
        let fitness = draw(len.parse().unwrap());
        work(&fitness);
        return counted_work(work, &fitness);
    }
    // Fresh values each round, so that the processor cannot learn the branches of a small size.
    let mut round = |len: usize| {
        let fitness = draw(len);
        cpu_time(|| work(&fitness))
    };
    let times =
        SIZES.map(|len| race(9 + 300_000 / len, [&mut || round(len)])[0] * 1e9 / len as f64);
    let counts = [SIZES[0], SIZES[2]].map(|len| instructions(name, len));
    let counts = match counts {
        [Some(small), Some(large)] => {
            let growth = large / small;
            let holds = if growth <= 1.5 { "yes" } else { "**no**" };
            format!("{} | {} | {growth:.2} | {holds}", figure(small), figure(large))
        }
        _ => "| | |".into(),
    };
    println!("| {name} | {} | {counts} |", times.map(figure).join(" | "));
}

fn selector_row(name: &str, levels: usize, operation: Boxed<(), kind::Selector>) {
    let mut selector = pipeline!(proxy(operation = operation)).prime(&Space::opaque()).unwrap();
    let (mut picks, mut rng) = (Vec::new(), Stream::new(2));
    row(name, levels, &mut |fitness| {
        let (population, n) = (vec![(); fitness.len()], fitness.len() / 2);
        selector.select_into(&population, fitness, n, 2, &mut picks, &mut rng).unwrap();
    });
}

pub fn measure() {
    println!("\n### Growth of selectors (per individual; n log n grows 1.5 times)\n");
    println!("| selector | ns, 10^4 | 10^5 | 10^6 | instructions, 10^4 | 10^6 | growth | holds |");
    println!("|---|--:|--:|--:|--:|--:|--:|---|");
    let mut order = Vec::new();
    row("a sort of the indices, for comparison", usize::MAX, &mut |fitness| {
        order.clear();
        order.extend(0..fitness.len());
        order.sort_unstable_by(|&a, &b| fitness[b].total_cmp(&fitness[a]));
    });
    macro_rules! rows {
        ($($note:literal, $levels:expr, [$($pipeline:tt)+];)+) => {$(
            let name = format!("`{}`{}", stringify!($($pipeline)+), $note);
            selector_row(&name, $levels, Boxed::selector(pipeline!($($pipeline)+)));
        )+};
    }
    rows! {
        "", usize::MAX, [null];
        "", usize::MAX, [random];
        "", usize::MAX, [best];
        ", all tied", 1, [best];
        "", usize::MAX, [best(shuffle_selection = false)];
        "", usize::MAX, [tournament(k = 3)];
        "", usize::MAX, [tournament(k = 3, sample_unique = "global")];
        "", usize::MAX, [tournament(k = 8, choose_per_tournament = 2)];
        "", usize::MAX, [roulette];
        "", usize::MAX, [roulette(rank)];
        ", ten values", 10, [roulette(rank)];
        "", usize::MAX, [maybe(best, p_in = 0.5)];
        "", usize::MAX, [sequential[random, best]];
    }
}
