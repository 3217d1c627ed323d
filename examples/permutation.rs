//! Your own operators, on a type that mies knows nothing about: a round trip through 30 towns.

use std::f64::consts::PI;

use mies::prelude::*;

const TOWNS: usize = 30;

type Tour = [usize; TOWNS];

/// A random stretch of a tour.
fn stretch(rng: &mut impl RandomSource) -> std::ops::Range<usize> {
    let (a, b) = (rng.below(TOWNS), rng.below(TOWNS));
    a.min(b)..a.max(b) + 1
}

/// Travels a stretch of the tour the other way round.
struct Reverse;

impl Operator for Reverse {
    type Kind = kind::Mutator;
    const NAME: &str = "Reverse";
}

impl Mutator<Tour> for Reverse {
    fn mutate(&mut self, tour: &mut Tour, rng: &mut impl RandomSource) {
        tour[stretch(rng)].reverse();
    }
}

/// Each child visits the towns of a stretch in the order that the other parent does.
struct Reorder;

impl Operator for Reorder {
    type Kind = kind::PairRecombinator;
    const NAME: &str = "Reorder";
}

impl PairRecombinator<Tour> for Reorder {
    fn recombine(&mut self, a: &mut Tour, b: &mut Tour, rng: &mut impl RandomSource) {
        let (stretch, parents) = (stretch(rng), [*b, *a]);
        for (child, other) in [a, b].into_iter().zip(parents) {
            child[stretch.clone()].sort_by_key(|town| other.iter().position(|t| t == town));
        }
    }
}

/// The towns stand on a circle, so the shortest tour is known.
fn length(tour: &Tour) -> f64 {
    let chord = |a: usize, b: usize| 2.0 * (PI * a.abs_diff(b) as f64 / TOWNS as f64).sin();
    (0..TOWNS).map(|i| chord(tour[i], tour[(i + 1) % TOWNS])).sum()
}

fn main() -> mies::Result<()> {
    let mut rng = Stream::new(1);
    let mut breed =
        pipeline!(tournament(k = 4) >> maybe(Reorder, p = 0.5) >> maybe(Reverse, p = 0.5))
            .prime(&Space::opaque())?;

    let mut tours: Vec<Tour> = vec![std::array::from_fn(|town| town); 100];
    tours.iter_mut().for_each(|tour| rng.shuffle(tour));
    for generation in 0..=150 {
        let fitness: Vec<f64> = tours.iter().map(|tour| -length(tour)).collect();
        if generation % 30 == 0 {
            println!(
                "generation {generation:3}: {:.3}",
                tours.iter().map(length).fold(f64::MAX, f64::min)
            );
        }
        tours = breed.breed(&tours, &fitness, 100, &mut rng)?;
    }
    println!("the shortest:   {:.3}", length(&std::array::from_fn(|town| town)));
    Ok(())
}
