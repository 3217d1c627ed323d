//! Seeded work through the public API, reported as one digest per line.
#![no_std]

extern crate alloc;
#[cfg(feature = "optimizer")]
extern crate std;

mod operators;
#[cfg(feature = "optimizer")]
mod optimizer;
#[cfg(target_family = "wasm")]
mod wasm;

use alloc::{format, string::String, vec::Vec};
use core::fmt::Debug;
use mies::prelude::*;

#[derive(Levels, Clone, Copy, Debug)]
enum Solver {
    Euler,
    Heun,
    Rk4,
}

/// Every class and scale.
#[derive(Genome, Clone, Debug)]
struct Model {
    #[mies(range = -5.0..=5.0)]
    weights: [f64; 11],
    #[mies(range = 0.0..=1.0)]
    share: f32,
    #[mies(range = 1e-4..=1.0, log)]
    rate: f64,
    #[mies(range = 0.0..=2.0, step = 0.125)]
    thickness: f64,
    #[mies(range = 1..=64)]
    steps: usize,
    #[mies(range = 1..=1_000_000_000_000, log)]
    particles: u64,
    adaptive: bool,
    solver: Solver,
}

impl Model {
    /// Two objectives in IEEE arithmetic, which is the same everywhere.
    fn costs(&self) -> [f64; 2] {
        let distance = |to: f64| self.weights.iter().map(|w| (w - to) * (w - to)).sum::<f64>();
        let reals = f64::from(self.share) + self.rate + self.thickness;
        let counts = self.steps as f64 + 1.0 / self.particles as f64;
        let levels = f64::from(u8::from(self.adaptive) + self.solver as u8);
        [distance(1.0) + reals + counts + levels, distance(-1.0) - reals]
    }
}

/// `Debug` prints a float with all its digits, so equal text means equal bits.
fn line(name: &str, result: impl Debug) -> String {
    let digest = format!("{result:?}").bytes().fold(0xcbf2_9ce4_8422_2325, |sum: u64, byte| {
        (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    format!("{name} {digest:016x}\n")
}

pub fn report() -> mies::Result<String> {
    let mut rng = Stream::keyed(1, &[2, 3]);
    let draw = |_| (rng.uniform(), rng.normal(), rng.exponential(), rng.below(1000));
    let mut report = line("stream", (0..50_000).map(draw).collect::<Vec<_>>());
    report += &operators::report()?;
    #[cfg(feature = "optimizer")]
    report.push_str(&optimizer::report()?);
    Ok(report)
}
