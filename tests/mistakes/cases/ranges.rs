use mies::prelude::*;

const LEAST: f64 = 2.0;

#[derive(Genome, Clone)]
struct Ranges {
    #[mies(range = 5.0..=-5.0)] //~ `depth`; `range`; lower
    depth: f64,
    #[mies(range = 9..=1)] //~ `count`; `range`; lower
    count: u8,
    #[mies(range = LEAST..=1.0)] //~ `widths`; `range`; lower
    widths: [f32; 3],
    #[mies(range = 1e39..=1e40)] //~ `narrow`; empty
    narrow: f32,
    #[mies(range = 0.0..=f64::NAN)] //~ `unknown`; NaN
    unknown: f64,
    #[mies(range = 0.0..=1.0, log)] //~ `rate`; `log`; above 0
    rate: f64,
    #[mies(range = 0..=9, log)] //~ `size`; `log`; above 0
    size: u32,
    #[mies(log)] //~ `open`; `log`; above 0
    open: f64,
    #[mies(range = 0..=256)] //~ `byte`; beyond
    byte: u8,
    #[mies(range = 0.5..=9.0)] //~ `whole`; whole numbers
    whole: i32,
    #[mies(range = 0.0..=1.0, step = 0.0)] //~ `grid`; `step`; above 0
    grid: f64,
    #[mies(step = 0.5)] //~ `endless`; `step` needs a `range`
    endless: f64,
    #[mies(range = 0..=8, step = 2.5)] //~ `even`; `step`; whole
    even: u8,
    #[mies(range = 0..=1)] //~ `on`; for numbers
    on: bool,
    #[mies(budget)] //~ `epochs`; single real or integer
    epochs: [u8; 2],
    #[mies(range = 1.0..=1.0)]
    fixed: f64,
}

#[derive(Genome, Clone)]
struct Reversed {
    #[mies(range = 1.0..=0.0)] //~ `x`; `range`
    x: f64,
}

#[derive(Genome, Clone)]
struct Largest([bool; 1 << 24]);

#[derive(Genome, Clone)]
struct TooLarge([bool; (1 << 24) + 1]); //~ components; 2^24

fn main() {
    let _ = pipeline!(for Reversed: gauss(sdev = 0.1)).prime(&Reversed::space());
    let _ = pipeline!(sbx).prime(&Reversed::space());
}
