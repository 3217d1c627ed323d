//! Parsed pipelines against the macro's.

use std::hint::black_box;

use harness::{Table, race, time, wanted};
use mies::{Result, Run, prelude::*};

#[derive(Genome, Clone)]
struct Weights(#[mies(range = -5.0..=5.0)] [f64; 32]);

#[derive(Genome, Clone)]
struct Animal {
    #[mies(range = 0.1..=10.0)]
    size: f32,
    #[mies(range = 0.0..=1.0)]
    temper: f64,
    #[mies(range = 1..=8)]
    clutch: u8,
    nocturnal: bool,
}

const N: usize = 1200;

/// Nanoseconds per individual, of a whole population or of one birth after the other.
fn nanoseconds<G: Clone>(op: &mut Primed<impl Run<G>, G>, all: &[G], one_by_one: bool) -> f64 {
    let (mut copies, rng) = (all.to_vec(), &mut Stream::new(2));
    let (fitness, parents): (Vec<_>, Vec<_>) = all.iter().map(|it| (rng.uniform(), it)).unzip();
    let seconds = time(|| match op.family() {
        mies::Family::Breeder => op.breed_into(all, &fitness, N, &mut copies, rng).unwrap(),
        _ if one_by_one => {
            parents.chunks(op.n_indivs_in()).for_each(|group| _ = black_box(op.child(group, rng)))
        }
        _ => _ = op.apply(black_box(&mut copies), rng).unwrap(),
    });
    seconds * 1e9 / N as f64
}

fn row<G: Genome + 'static>(
    table: &Table,
    built: impl Run<G>,
    [genome, text]: [&str; 2],
    one_by_one: bool,
) -> Result<()> {
    let (space, rng) = (G::space(), &mut Stream::new(1));
    let (mut built, mut parsed) = (built.prime(&space)?, mies::parse(text)?.prime(&space)?);
    let work = format!(
        "`{}` on `{genome}`",
        text.split_whitespace().collect::<Vec<_>>().join(" ").replace('|', "\\|")
    );
    let all = (0..N).map(|_| space.sample(rng)).collect::<Result<Vec<_>>>()?;
    if wanted(&work) {
        let [theirs, ours] = race(
            300,
            [&mut || nanoseconds(&mut built, &all, one_by_one), &mut || {
                nanoseconds(&mut parsed, &all, one_by_one)
            }],
        );
        table.row(&work, "the macro", theirs, ours, (!one_by_one).then_some(0.5));
    }
    Ok(())
}

macro_rules! rows {
    ($table:expr, $genome:ty, $one_by_one:literal; $([$($pipeline:tt)+])+) => {
        $(row::<$genome>($table, pipeline!($($pipeline)+), [stringify!($genome), stringify!($($pipeline)+)], $one_by_one)?;)+
    };
}

fn main() -> Result<()> {
    let table = &Table::new("Whole populations", "ns per individual");
    rows! { table, Weights, false;
        [gauss(sdev = 0.1)]
        [xounif]
        [sbx >> cmpmaybe(polynomial, p = 0.03)]
        [cmpmaybe(gauss(sdev = 0.1), p = 0.03)]
        [erase]
        [de]
        [convex]
        [convex(n_indivs_in = 6)]
        [maybe(gauss(sdev = 5), p = 0.5) >> sequential[cvxpair(lambda = 0.7), swap]]
        [tournament(k = 3) >> blend >> gauss(sdev = 0.1)]
    }
    rows! { table, Animal, false;
        [xounif]
        [xonary(n_indivs_in = 3)]
        [xounif >> cmpmaybe(combine { real | int => gauss(sdev = 0.1), _ => unif }, p = 0.1)]
        [tournament(k = 3) >> xounif >> combine { real | int => gauss(sdev = 0.05), _ => maybe(unif, p = 0.1) }]
    }
    rows! { &Table::new("One birth at a time", "ns per parent"), Animal, true;
        [xounif >> cmpmaybe(combine { real | int => gauss(sdev = 0.1), _ => unif }, p = 0.1)]
    }
    Ok(())
}
