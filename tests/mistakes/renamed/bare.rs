//! Nothing is in scope, not even the standard prelude, and `mies` goes by another name.
#![no_implicit_prelude]
#![deny(warnings)]

use ::evolve::{Genome, Levels, pipeline};

#[derive(Genome, ::core::clone::Clone)]
#[mies(crate = ::evolve)]
struct Point {
    #[mies(range = -5.0..=5.0)]
    x: f64,
    side: Side,
}

#[derive(Levels, ::core::clone::Clone, ::core::marker::Copy)]
#[mies(crate = ::evolve)]
enum Side {
    Left,
    Right,
}

pipeline! {
    struct Drift(scale: f64) for Point = combine { .x => gauss(sdev = |p| p.x.abs() * scale), _ => unif };
    struct Mate = xounif;
}

fn main() {
    let breed = pipeline!(for Point: tournament(k = 2, sample_unique = "no") >> Mate >> maybe(Drift::new(0.1), p = 1));
    breed.prime(&Point::space()).unwrap();
}
