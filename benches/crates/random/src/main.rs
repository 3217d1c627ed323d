//! `Stream` against `SmallRng`, and the vector maths against std's, on each instruction set.

use harness::{Table, race, time, wanted};
use mies::__private::{math, simd};
use mies::{RandomSource, Stream};
use rand::{SeedableRng, rngs::SmallRng};
use std::hint::black_box;

const LEN: usize = 2048;
const ROUNDS: usize = 2000;

fn main() {
    for level in simd::Level::available() {
        level.force();
        let table = Table::new(&format!("Randomness and maths, {level:?}"), "ns per number");
        draws(&table, "bits", SmallRng::bits, Stream::bits, Stream::fill_bits);
        draws(&table, "uniform", SmallRng::uniform, Stream::uniform, Stream::fill_uniform);
        draws(&table, "normal", SmallRng::normal, Stream::normal, Stream::fill_normal);
        function(&table, "exp", f64::exp, math::exp);
        function(&table, "ln", f64::ln, math::ln);
        let power = black_box(1.0 / 21.0);
        function(
            &table,
            "pow",
            move |x| x.powf(power),
            #[inline(always)]
            move |x| math::pow(x, power),
        );
    }
}

/// Times `work` on a buffer of its own, in nanoseconds per slot.
fn filling<T: Copy + Default>(mut work: impl FnMut(&mut [T])) -> impl FnMut() -> f64 {
    let mut out = vec![T::default(); LEN];
    move || time(|| work(black_box(&mut out))) * 1e9 / LEN as f64
}

fn draws<T: Copy + Default>(
    table: &Table,
    name: &str,
    theirs: impl Fn(&mut SmallRng) -> T,
    single: impl Fn(&mut Stream) -> T,
    run: impl Fn(&mut Stream, &mut [T]),
) {
    if !wanted(name) {
        return;
    }
    let (mut small, mut one, mut many) =
        (SmallRng::seed_from_u64(1), Stream::new(1), Stream::new(1));
    let [theirs, single, run] = race(
        ROUNDS,
        [
            &mut filling(|out| out.fill_with(|| theirs(&mut small))),
            &mut filling(|out| out.fill_with(|| single(&mut one))),
            &mut filling(|out| simd::dispatch(|| run(&mut many, out))),
        ],
    );
    table.row(&format!("{name}, one at a time"), "`SmallRng`", theirs, single, None);
    table.row(&format!("{name}, in runs"), "`SmallRng`", theirs, run, None);
}

fn function(table: &Table, name: &str, theirs: impl Fn(f64) -> f64, ours: impl Fn(f64) -> f64) {
    if !wanted(name) {
        return;
    }
    let mut stream = Stream::new(1);
    let inputs: Vec<f64> = (0..LEN).map(|_| 4.0 * stream.uniform()).collect();
    assert!(inputs.iter().all(|&x| (ours(x) / theirs(x) - 1.0).abs() < 1e-14));
    let [theirs, ours] = race(
        ROUNDS,
        [
            &mut filling(|out| map(out, &inputs, &theirs)),
            &mut filling(|out| {
                simd::dispatch(
                    #[inline(always)]
                    || map(out, &inputs, &ours),
                )
            }),
        ],
    );
    table.row(name, "std", theirs, ours, None);
}

#[inline(always)]
fn map(out: &mut [f64], inputs: &[f64], function: &impl Fn(f64) -> f64) {
    for (slot, &x) in out.iter_mut().zip(inputs) {
        *slot = function(x);
    }
}
