use mies::{ErrorKind, Result, prelude::*};

#[derive(Genome, Clone, Debug, PartialEq)]
pub struct Point {
    #[mies(range = -8.0..=8.0)]
    pub x: f64,
    #[mies(range = -8.0..=8.0)]
    pub y: f32,
}

pub const fn point(x: f64, y: f32) -> Point {
    Point { x, y }
}

/// Adds to `x`.
#[derive(Clone)]
pub struct Shift {
    pub by: f64,
}

impl Shift {
    pub fn new(by: f64) -> Self {
        Self { by }
    }
}

impl Operator for Shift {
    type Kind = kind::Mutator;
    const NAME: &str = "Shift";
}

impl Mutator<Point> for Shift {
    fn mutate(&mut self, point: &mut Point, _: &mut impl RandomSource) {
        point.x += self.by;
    }
}

/// Exchanges `x`.
pub struct Trade;

impl Operator for Trade {
    type Kind = kind::PairRecombinator;
    const NAME: &str = "Trade";
}

impl PairRecombinator<Point> for Trade {
    fn recombine(&mut self, a: &mut Point, b: &mut Point, _: &mut impl RandomSource) {
        std::mem::swap(&mut a.x, &mut b.x);
    }
}

/// Predicts 0 everywhere.
#[derive(Clone)]
pub struct Level;

impl Surrogate<Point> for Level {
    fn fit(&mut self, _: &Space<Point>, _: &[Point], _: &[f64]) -> mies::Result<()> {
        Ok(())
    }

    fn predict(&self, _: &Space<Point>, _: &Point) -> Prediction {
        Prediction::new(0.0, 0.0)
    }
}

#[track_caller]
pub fn assert_refused<T>(result: Result<T>, kind: ErrorKind, words: &[&str]) {
    let error = result.err().expect("a refusal");
    assert_eq!(error.kind(), kind, "{error}");
    assert!(words.iter().all(|word| error.to_string().contains(word)), "{error}");
}

/// The children of `parents` under an operator that is primed on `Point`.
macro_rules! children {
    ($operator:expr, $parents:expr) => {
        $operator.prime(&Point::space()).unwrap().operate(&$parents, &mut Stream::new(1)).unwrap()
    };
}

/// The text of an operator that is primed on `Point`.
macro_rules! text {
    ($operator:expr) => {
        $operator.prime(&Point::space()).unwrap().to_string()
    };
}

pub(crate) use {children, text};
