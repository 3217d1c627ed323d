//! `Space::distance` against the loop that a simulation would write for its own genome.

use harness::{Table, race, time, wanted};
use mies::prelude::*;
use std::hint::black_box;

#[derive(Genome, Clone)]
struct Flat(#[mies(range = -4.0..=4.0)] [f32; 64]);

#[derive(Genome, Clone)]
struct Brain {
    #[mies(range = -4.0..=4.0)]
    hidden: [[f32; 6]; 8],
    #[mies(range = -1.5..=1.5)]
    output: [[f32; 8]; 2],
}

#[derive(Genome, Clone)]
struct Bits([bool; 256]);

#[derive(Levels, Clone, Copy, PartialEq)]
enum Diet {
    Grass,
    Meat,
    Both,
}

#[derive(Genome, Clone)]
struct Animal {
    #[mies(range = 0.0..=3.0)]
    speed: f64,
    #[mies(range = 0.5..=2.0)]
    size: f32,
    #[mies(range = 1..=12)]
    litter: u32,
    nocturnal: bool,
    diet: Diet,
}

#[derive(Genome, Clone)]
struct Learner {
    animal: Animal,
    #[mies(range = 1e-4..=1.0, log)]
    rate: f64,
}

#[derive(Genome, Clone)]
struct Grazer {
    animal: Animal,
    #[mies(range = 0.0..=2.0, step = 0.1)]
    bite: f64,
}

#[derive(Genome, Clone)]
struct Hunter {
    animal: Animal,
    #[mies(range = 0.0..=9.0, when = |it| it.animal.diet != Diet::Grass)]
    reach: f64,
}

fn gaps(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum()
}

fn animal_gaps(a: &Animal, b: &Animal) -> f64 {
    (a.speed - b.speed).abs() / 3.0
        + f64::from((a.size - b.size).abs()) / 1.5
        + f64::from(a.litter.abs_diff(b.litter)) / 11.0
        + f64::from(u8::from(a.nocturnal != b.nocturnal))
        + f64::from(u8::from(a.diet != b.diet))
}

/// The seconds per pair of the population.
fn all_pairs<G>(population: &[G], distance: impl Fn(&G, &G) -> f64) -> f64 {
    let seconds = time(|| {
        for a in population {
            for b in population {
                black_box(distance(black_box(a), black_box(b)));
            }
        }
    });
    seconds / population.len().pow(2) as f64
}

fn row<G>(table: &Table, name: &str, space: &Space<G>, by_hand: impl Fn(&G, &G) -> f64) {
    let rng = &mut Stream::new(1);
    let population: Vec<G> = (0..48).map(|_| space.sample(rng).unwrap()).collect();
    for pair in population.windows(2) {
        assert!((space.distance(&pair[0], &pair[1]) - by_hand(&pair[0], &pair[1])).abs() < 1e-6);
    }
    let [theirs, ours] = race(
        2000,
        [&mut || all_pairs(&population, &by_hand), &mut || {
            all_pairs(&population, |a, b| space.distance(a, b))
        }],
    );
    table.row(name, "by hand", theirs * 1e9, ours * 1e9, Some(0.5));
}

pub fn compare() {
    if !wanted("distance") {
        return;
    }
    let table = &Table::new("Distance", "ns per pair");
    row(table, "`[f32; 64]`", &Flat::space(), |a, b| f64::from(gaps(&a.0, &b.0)) / (8.0 * 64.0));
    row(table, "`[[f32; 6]; 8]` and `[[f32; 8]; 2]`", &Brain::space(), |a, b| {
        let hidden = gaps(a.hidden.as_flattened(), b.hidden.as_flattened());
        let output = gaps(a.output.as_flattened(), b.output.as_flattened());
        f64::from(hidden / 8.0 + output / 3.0) / 64.0
    });
    let upper: Vec<f64> = (1..=30).map(f64::from).collect();
    let reals = Space::reals(&[0.0; 30], &upper).unwrap();
    row(table, "`Vec<f64>` of 30, each with its range", &reals, |a, b| {
        a.iter().zip(b).zip(&upper).map(|((a, b), range)| (a - b).abs() / range).sum::<f64>() / 30.0
    });
    row(table, "`[bool; 256]`", &Bits::space(), |a, b| {
        f64::from(a.0.iter().zip(&b.0).map(|(a, b)| u32::from(a != b)).sum::<u32>()) / 256.0
    });
    row(table, "five mixed fields", &Animal::space(), |a, b| animal_gaps(a, b) / 5.0);
    row(table, "the same and a `log`", &Learner::space(), |a, b| {
        (animal_gaps(&a.animal, &b.animal) + (a.rate / b.rate).ln().abs() / 1e4f64.ln()) / 6.0
    });
    row(table, "the same and a `step`", &Grazer::space(), |a, b| {
        (animal_gaps(&a.animal, &b.animal) + (a.bite - b.bite).abs() / 2.0) / 6.0
    });
    row(table, "the same and a `when`", &Hunter::space(), |a, b| {
        let sum = animal_gaps(&a.animal, &b.animal);
        let both_hunt = a.animal.diet != Diet::Grass && b.animal.diet != Diet::Grass;
        if both_hunt { (sum + (a.reach - b.reach).abs() / 9.0) / 6.0 } else { sum / 5.0 }
    });
}
