use mies::prelude::*;

pub use crate::common::refused;

#[derive(Levels, Clone, Copy, Debug, PartialEq)]
pub enum Solver {
    Euler,
    Größe,
}

#[derive(Genome, Clone, Debug, PartialEq)]
pub struct Run {
    #[mies(range = 0.0..=1.0)]
    pub rate: f64,
    #[mies(range = 1..=64)]
    pub steps: u32,
    pub fast: bool,
    pub solver: Solver,
}

pub const HEADER: &str = "rate,steps,fast,solver,loss\n";

pub fn read(file: impl AsRef<[u8]>) -> mies::Result<Vec<(Run, Vec<f64>)>> {
    Run::space().read_csv(file.as_ref(), &["loss"])
}

/// The values of `x` and `y` in each run of a file.
pub fn points(file: &str) -> mies::Result<Vec<[f64; 2]>> {
    let space = Space::builder().real("x", 0.0..=10.0).build()?;
    let runs = space.read_csv(file.as_bytes(), &["y"])?;
    Ok(runs.iter().map(|(record, y)| [record.real("x"), y[0]]).collect())
}
