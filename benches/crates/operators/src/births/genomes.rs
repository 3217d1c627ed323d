//! Individuals as a simulation has them.

use crate::genomes::{Point, Reals, Solver, Subject};
use bench_operators::{LOWER, UPPER};
use mies::prelude::*;

#[derive(Genome, Clone, Copy)]
pub struct Animal {
    #[mies(range = 0.1..=10.0)]
    pub size: f32,
    #[mies(range = 0.0..=5.0)]
    pub speed: f32,
    #[mies(range = 0.0..=50.0)]
    pub sight: f32,
    #[mies(range = 0.0..=1.0)]
    pub temper: f64,
    #[mies(range = 0.0..=2.0)]
    pub hunger: f64,
    #[mies(range = 1..=8)]
    pub clutch: u8,
    pub nocturnal: bool,
    pub gait: Solver,
}

impl Subject for Animal {
    fn numbers(&self) -> Vec<f64> {
        let Self { size, speed, sight, temper, hunger, clutch, nocturnal, gait } = *self;
        let whole = [clutch, nocturnal.into(), gait as u8].map(f64::from);
        [&[size, speed, sight].map(f64::from)[..], &[temper, hunger], &whole].concat()
    }
}

#[derive(Genome, Clone, Copy)]
pub struct Net {
    #[mies(range = -5.0..=5.0)]
    pub hidden: [[f32; 6]; 8],
    #[mies(range = -5.0..=5.0)]
    pub output: [[f32; 8]; 2],
}

impl Subject for Net {
    fn numbers(&self) -> Vec<f64> {
        let weights = self.hidden.as_flattened().iter().chain(self.output.as_flattened());
        weights.map(|&weight| weight.into()).collect()
    }
}

#[derive(Genome, Clone, Copy)]
pub struct Leg {
    #[mies(range = 0.1..=1.0)]
    pub length: f64,
    #[mies(range = 1..=8)]
    pub joints: u8,
    pub driven: bool,
}

#[derive(Genome, Clone)]
pub struct Robot {
    pub balance: Point,
    pub legs: [Leg; 4],
    pub target: Point,
}

impl Subject for Robot {
    fn numbers(&self) -> Vec<f64> {
        let legs = self.legs.map(|leg| [leg.length, leg.joints.into(), leg.driven.into()]);
        [&self.balance.numbers(), legs.as_flattened(), &self.target.numbers()].concat()
    }
}

/// Nothing but `f64`s with one range, so that one function by hand serves all such genomes.
pub trait Plain: Clone {
    fn reals(&self) -> impl Iterator<Item = f64>;
    fn reals_mut(&mut self) -> impl Iterator<Item = &mut f64>;
}

macro_rules! plain {
    ($ty:ty: $($field:ident)+) => {
        plain!($ty, |it| [$(it.$field),+].into_iter(), [$(&mut it.$field),+].into_iter());
    };
    ($ty:ty, |$it:ident| $reals:expr, $reals_mut:expr) => {
        impl Plain for $ty {
            #[inline(always)]
            fn reals(&self) -> impl Iterator<Item = f64> {
                let $it = self;
                $reals
            }

            #[inline(always)]
            fn reals_mut(&mut self) -> impl Iterator<Item = &mut f64> {
                let $it = self;
                $reals_mut
            }
        }
    };
}

macro_rules! fields {
    ($name:ident $attribute:tt: $($field:ident)+) => {
        #[derive(Genome, Clone, Copy)]
        pub struct $name {
            $(#[mies $attribute] pub $field: f64,)+
        }

        plain!($name: $($field)+);

        impl Subject for $name {
            fn numbers(&self) -> Vec<f64> {
                self.reals().collect()
            }
        }
    };
}

fields!(Cell(range = 1e-4..=1.0, log): uptake growth repair decay);
fields!(Traits(range = LOWER..=UPPER): a b c d e f);
plain!(Point: x y);
plain!(Reals<32>, |it| it.xs.iter().copied(), it.xs.iter_mut());
plain!(Vec<f64>, |it| it.iter().copied(), it.iter_mut());
