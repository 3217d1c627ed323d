//! A structure of your own: finding a formula for measurements, as a tree in an `opaque` field.
//!
//! The tree has its own two operators. Its `Display` and `FromStr` take it through a checkpoint, so
//! the second run below goes on where the first has stopped.

use std::{fmt, str::FromStr};

use mies::prelude::*;

#[derive(Genome, Clone)]
struct Model {
    #[mies(opaque, sample = Tree::random)]
    formula: Tree,
    /// The formula's `c`, which the built-in operators tune.
    #[mies(range = 0.0..=5.0)]
    c: f64,
}

#[derive(Clone)]
enum Tree {
    /// `x` or `c`.
    Leaf(char),
    /// `+`, `-` or `*`.
    Branch(char, Box<[Tree; 2]>),
}

impl Tree {
    fn random(rng: &mut impl RandomSource) -> Self {
        match rng.below(8) {
            sign @ 0..3 => {
                Self::Branch(['+', '-', '*'][sign], [(); 2].map(|()| Self::random(rng)).into())
            }
            3..6 => Self::Leaf('x'),
            _ => Self::Leaf('c'),
        }
    }

    fn value(&self, x: f64, c: f64) -> f64 {
        match self {
            Self::Leaf('x') => x,
            Self::Leaf(_) => c,
            Self::Branch(sign, sides) => {
                match (sign, sides.each_ref().map(|side| side.value(x, c))) {
                    ('+', [a, b]) => a + b,
                    ('-', [a, b]) => a - b,
                    (_, [a, b]) => a * b,
                }
            }
        }
    }

    fn size(&self) -> usize {
        match self {
            Self::Leaf(_) => 1,
            Self::Branch(_, sides) => 1 + sides[0].size() + sides[1].size(),
        }
    }

    fn any_part(&mut self, rng: &mut impl RandomSource) -> &mut Self {
        let lot = rng.below(self.size());
        match (lot, self) {
            (1.., Self::Branch(_, sides)) => {
                sides[usize::from(lot > sides[0].size())].any_part(rng)
            }
            (_, whole) => whole,
        }
    }

    /// Reads one tree from the signs and letters of its text.
    fn read(signs: &mut impl Iterator<Item = char>) -> Option<Self> {
        match signs.next()? {
            letter @ ('x' | 'c') => Some(Self::Leaf(letter)),
            '(' => {
                let (left, sign, right) = (Self::read(signs)?, signs.next()?, Self::read(signs)?);
                (signs.next()? == ')' && "+-*".contains(sign))
                    .then(|| Self::Branch(sign, [left, right].into()))
            }
            _ => None,
        }
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Leaf(letter) => write!(f, "{letter}"),
            Self::Branch(sign, sides) => write!(f, "({} {sign} {})", sides[0], sides[1]),
        }
    }
}

impl FromStr for Tree {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let signs = &mut text.chars().filter(|sign| !sign.is_whitespace());
        Self::read(signs)
            .filter(|_| signs.next().is_none())
            .ok_or("expected a formula such as (x * (x + c))")
    }
}

/// Replaces a part of the tree by a random one.
struct Regrow;

impl Operator for Regrow {
    type Kind = kind::Mutator;
    const NAME: &str = "Regrow";
}

impl Mutator<Tree> for Regrow {
    fn mutate(&mut self, tree: &mut Tree, rng: &mut impl RandomSource) {
        *tree.any_part(rng) = Tree::random(rng);
    }
}

/// Exchanges a part of one tree for a part of the other.
struct Graft;

impl Operator for Graft {
    type Kind = kind::PairRecombinator;
    const NAME: &str = "Graft";
}

impl PairRecombinator<Tree> for Graft {
    fn recombine(&mut self, a: &mut Tree, b: &mut Tree, rng: &mut impl RandomSource) {
        std::mem::swap(a.any_part(rng), b.any_part(rng));
    }
}

/// The mean squared error against x³ − 2.5 x + 2.5, and a little for each node.
fn misfit(model: &Model) -> f64 {
    let error = |x: f64| model.formula.value(x, model.c) - (x * x * x - 2.5 * x + 2.5);
    let squares = (-10..=10).map(|k| error(f64::from(k) / 5.0).powi(2));
    squares.sum::<f64>() / 21.0 + 0.001 * model.formula.size() as f64
}

fn main() -> mies::Result<()> {
    let checkpoint = std::env::temp_dir().join(format!("expression-{}.mies", std::process::id()));
    for evals in [1_000, 40_000] {
        let offspring = pipeline!(for Model: tournament(k = 2)
            >> maybe(combine { .formula => Graft, real => blend }, p = 0.5)
            >> combine { .formula => maybe(Regrow, p = 0.3), real => maybe(gauss(sdev = 0.02), p = 0.3) });
        let found = Optimizer::new(Model::space())
            .offspring(offspring)
            .mu(500)
            .lambda(500)
            .feasible(|model| model.formula.size() <= 25)
            .seed(1)
            .checkpoint(&checkpoint)
            .stop(stop::evals(evals))
            .minimize(misfit)?;
        let best = found.best().expect("no evaluation fails");
        let Model { formula, c } = best.individual();
        println!("after {evals:5}: misfit {:.4} for {formula} with c = {c:.3}", best.value());
    }
    Ok(std::fs::remove_file(checkpoint)?)
}
