//! The individuals that operators are timed on.

use bench_operators::{LOWER, UPPER};
use mies::prelude::*;

pub trait Subject: Clone {
    /// The components as numbers, to compare results.
    fn numbers(&self) -> Vec<f64>;
}

macro_rules! arrays {
    ($($name:ident: $ty:ty, ($($attribute:tt)+);)+) => {$(
        #[derive(Genome, Clone)]
        pub struct $name<const N: usize> {
            #[mies($($attribute)+)]
            pub xs: [$ty; N],
        }

        impl<const N: usize> Subject for $name<N> {
            fn numbers(&self) -> Vec<f64> {
                self.xs.map(f64::from).into()
            }
        }
    )+};
}

arrays! {
    Reals: f64, (range = LOWER..=UPPER);
    Singles: f32, (range = -5.0..=5.0);
    Counts: i32, (range = 0..=99);
    Rates: f64, (range = 1e-4..=1.0, log);
}

impl Subject for Vec<f64> {
    fn numbers(&self) -> Vec<f64> {
        self.clone()
    }
}

#[derive(Genome, Clone)]
pub struct Point {
    #[mies(range = LOWER..=UPPER)]
    pub x: f64,
    #[mies(range = LOWER..=UPPER)]
    pub y: f64,
}

impl Subject for Point {
    fn numbers(&self) -> Vec<f64> {
        vec![self.x, self.y]
    }
}

#[derive(Levels, Clone, Copy)]
pub enum Solver {
    Euler,
    Heun,
    Rk4,
}

/// One field of each class.
#[derive(Genome, Clone)]
pub struct Mixed {
    #[mies(range = LOWER..=UPPER)]
    pub gain: f64,
    #[mies(range = 0..=99)]
    pub steps: i32,
    pub adaptive: bool,
    pub solver: Solver,
}

impl Subject for Mixed {
    fn numbers(&self) -> Vec<f64> {
        vec![self.gain, self.steps.into(), self.adaptive.into(), (self.solver as u8).into()]
    }
}
