//! What the cases share.
#![allow(dead_code, unused_imports)]

pub use mies::prelude::*;

#[derive(Levels, Clone, Copy)]
pub enum Solver {
    Euler,
    Heun,
}

#[derive(Genome, Clone)]
pub struct Point {
    #[mies(range = -5.0..=5.0)]
    pub x: f64,
    #[mies(range = -5.0..=5.0)]
    pub y: f64,
}

#[derive(Genome, Clone)]
pub struct Params {
    #[mies(range = 0.0..=1.0)]
    pub rate: f64,
    #[mies(range = 1..=64)]
    pub steps: u32,
    pub solver: Solver,
}

#[derive(Genome, Clone)]
pub struct Robot {
    pub joints: [Point; 3],
    pub params: Params,
    #[mies(range = 0.0..=1.0, step = 0.25)]
    pub gauge: f64,
    #[mies(range = 1..=9, budget)]
    pub epochs: u8,
    #[mies(skip)]
    pub label: String,
}
