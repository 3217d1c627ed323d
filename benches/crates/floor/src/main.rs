//! Each operator on each kind of genome, beside a loop that only reads and writes as many bytes.

use harness::{race, time, wanted};
use mies::__private::simd;
use mies::{Result, prelude::*};
use std::hint::black_box;

const COMPONENTS: usize = 8192;
const ROUNDS: usize = 300;

macro_rules! genomes {
    ($($name:ident: $ty:ty, ($($attribute:tt)*);)+) => {$(
        #[derive(Genome, Clone, PartialEq)]
        struct $name {
            #[mies($($attribute)*)]
            xs: [$ty; 32],
        }
    )+};
}

genomes! {
    Reals: f64, (range = -5.0..=5.0);
    Singles: f32, (range = -5.0..=5.0);
    Rates: f64, (range = 1e-4..=1.0, log);
    Counts: i32, (range = 0..=99);
    Switches: bool, ();
}

#[derive(Genome, Clone, PartialEq)]
struct Point {
    #[mies(range = -5.0..=5.0)]
    x: f64,
    #[mies(range = 0.0..=1.0)]
    y: f64,
}

/// A population of [`COMPONENTS`] components.
struct Column<G> {
    space: Space<G>,
    start: Vec<G>,
    component_bytes: usize,
}

impl<G: Clone + PartialEq> Column<G> {
    fn new(space: Space<G>, n_components: usize, component_bytes: usize) -> Result<Self> {
        let mut rng = Stream::new(0);
        let start = (0..COMPONENTS / n_components).map(|_| space.sample(&mut rng));
        Ok(Self { start: start.collect::<Result<_>>()?, space, component_bytes })
    }

    /// Nanoseconds per component of the parents, and how many times the floor that is.
    fn cell(&self, vary: &mut dyn FnMut(&mut [G])) -> Result<String> {
        let mut population = self.start.clone();
        vary(&mut population);
        assert!(population != self.start, "the operator changed nothing");
        population.iter().try_for_each(|individual| self.space.check(individual))?;

        let mut ours = || {
            population.clone_from(&self.start);
            time(|| vary(black_box(&mut population)))
        };
        let mut words = vec![0u64; COMPONENTS * self.component_bytes / 8];
        let mut floor = || {
            words.fill(black_box(1));
            let words = black_box(&mut words[..]);
            time(|| simd::dispatch(|| words.iter_mut().for_each(|word| *word += 1)))
        };
        let [ours, floor] = race(ROUNDS, [&mut ours, &mut floor]);
        Ok(format!("{:.2} ({:.0}×)", ours * 1e9 / COMPONENTS as f64, ours / floor))
    }
}

/// Prints an operator's row. `_` stands for a column that it does not support.
macro_rules! row {
    ([$($column:tt)+] $name:literal, $pipeline:expr) => {
        if wanted($name) {
            println!("| {} | {} |", $name, [$(row!(@ $column, $pipeline)),+].join(" | "));
        }
    };
    (@ _, $pipeline:expr) => { String::new() };
    (@ $column:ident, $pipeline:expr) => {{
        let (mut vary, mut rng) = ($pipeline.prime(&$column.space)?, Stream::new(1));
        $column.cell(&mut |all| _ = vary.apply(all, &mut rng).unwrap())?
    }};
}

fn main() -> Result<()> {
    let uppers: Vec<f64> = (1..=32).map(f64::from).collect();
    let reals = Column::new(Reals::space(), 32, 8)?;
    let point = Column::new(Point::space(), 2, 8)?;
    let list = Column::new(Space::reals(&[0.0; 32], &uppers)?, 32, 8)?;
    let singles = Column::new(Singles::space(), 32, 4)?;
    let rates = Column::new(Rates::space(), 32, 8)?;
    let counts = Column::new(Counts::space(), 32, 4)?;
    let switches = Column::new(Switches::space(), 32, 1)?;
    let adaptive = Column::new(Reals::space().adaptive(), 32, 16)?;

    println!("\n### Distance from the floor (ns per component, and times the floor)\n");
    println!(
        "| operator | `[f64; 32]` | two fields | `Vec<f64>`, 32 ranges | `[f32; 32]` | log scale \
         | `[i32; 32]` | `[bool; 32]` |\n|---|{}",
        "--:|".repeat(7)
    );
    macro_rules! rows {
        ($columns:tt $($name:literal, $pipeline:expr;)+) => { $(row!($columns $name, $pipeline);)+ };
    }
    rows! {
        [reals point list singles rates counts _]
        "`gauss`", pipeline!(gauss(sdev = 0.1));
        "`gauss`, truncated", pipeline!(gauss(sdev = 0.1, truncated_normal = true));
        "`cmpmaybe(gauss, p = 0.5)`", pipeline!(cmpmaybe(gauss(sdev = 0.1), p = 0.5));
        "`polynomial`", pipeline!(polynomial);
        "`sbx`", pipeline!(sbx(n = 15));
        "`blend`", pipeline!(blend);
        "`de`", pipeline!(de);
    }
    rows! {
        [reals point list singles rates _ _]
        "`cvxpair`", pipeline!(cvxpair);
        "`convex`", pipeline!(convex);
    }
    rows! {
        [reals point list singles rates counts switches]
        "`erase`", pipeline!(erase);
        "`swap`", pipeline!(swap);
        "`xounif`", pipeline!(xounif);
        "`xounif(p = 0.3)`", pipeline!(xounif(p = 0.3));
        "`xopoint`", pipeline!(xopoint);
        "`xonary`", pipeline!(xonary);
    }
    row!([_ _ _ _ _ counts _] "`geometric`", pipeline!(geometric));
    row!([_ _ _ _ _ _ switches] "`unif`", pipeline!(unif));
    row!([adaptive _ _ _ _ _ _] "`self_adaptive`", pipeline!(self_adaptive));
    Ok(())
}
