use mies::prelude::*;

pub const NAMED: [Strategy; 5] = [
    Strategy::Auto,
    Strategy::Cma,
    Strategy::Differential,
    Strategy::Genetic,
    Strategy::SelfAdaptive,
];

#[derive(Levels, Clone, Copy, Debug, PartialEq)]
pub enum Alloy {
    Iron,
    Brass,
    Steel,
    Bronze,
}

/// One component of every scale.
#[derive(Genome, Clone, Debug, PartialEq)]
pub struct Part {
    #[mies(range = -4.0..=6.0)]
    pub offsets: [f64; 2],
    #[mies(range = 1e-6..=10.0, log)]
    pub rate: f64,
    #[mies(range = -10..=30)]
    pub holes: i32,
    #[mies(range = 1..=100_000, log)]
    pub batch: u32,
    #[mies(range = 0.5..=4.0, step = 0.25)]
    pub gauge: f64,
    pub coated: bool,
    pub alloy: Alloy,
}

/// 0 at offsets (1, 2), rate 0.001, 17 holes, batch 12, gauge 1.75, coated steel.
pub fn cost(part: &Part) -> f64 {
    let misses = [
        part.offsets[0] - 1.0,
        part.offsets[1] - 2.0,
        libm::log10(part.rate) + 3.0,
        f64::from(part.holes - 17) / 4.0,
        libm::log(f64::from(part.batch) / 12.0),
        part.gauge - 1.75,
        f64::from(!part.coated),
        f64::from(part.alloy != Alloy::Steel),
    ];
    misses.iter().map(|miss| miss * miss).sum()
}

pub fn cube(n: usize) -> Space<Vec<f64>> {
    Space::reals(&vec![-5.0; n], &vec![5.0; n]).unwrap()
}

pub fn sphere(x: &[f64]) -> f64 {
    x.iter().map(|x| (x - 1.0).powi(2)).sum()
}

/// The middle one of five seeds' results.
pub fn median(run: impl Fn(u64) -> f64) -> f64 {
    let mut results = [1, 2, 3, 4, 5].map(run);
    results.sort_by(f64::total_cmp);
    results[2]
}

pub fn history<G: Clone>(found: &Found<G>) -> Vec<G> {
    found.evaluations().map(|evaluation| evaluation.individual().clone()).collect()
}
