//! The artificial bee colony algorithm (Karaboga 2005) on Rastrigin's function.
//!
//! The argument picks the scaling by which onlookers choose a food source:
//! `cargo run --example bee_colony -- power_rank`.

use mies::{Error, ErrorKind, prelude::*};
use std::f64::consts::TAU;

const SOURCES: usize = 25;
const CYCLES: usize = 1000;
const DIMENSIONS: usize = 10;
/// The failed visits after which a source is given up.
const LIMIT: usize = SOURCES * DIMENSIONS;

#[derive(Genome, Clone)]
struct Place {
    #[mies(range = -5.12..=5.12)]
    x: [f64; DIMENSIONS],
}

fn cost(place: &Place) -> f64 {
    place.x.iter().map(|x| 10.0 + x * x - 10.0 * (TAU * x).cos()).sum()
}

#[derive(Clone)]
struct Source {
    place: Place,
    cost: f64,
    failures: usize,
}

impl Source {
    fn at(place: Place) -> Self {
        Self { cost: cost(&place), place, failures: 0 }
    }

    fn nectar(&self) -> f64 {
        1.0 / (1.0 + self.cost)
    }
}

/// A bee moves one coordinate of a source towards or away from another source, and keeps a gain.
fn visit(sources: &mut [Source], index: usize, rng: &mut Stream) {
    let other = (index + 1 + rng.below(sources.len() - 1)) % sources.len();
    let (mut place, axis) = (sources[index].place.clone(), rng.below(DIMENSIONS));
    let step = (2.0 * rng.uniform() - 1.0) * (place.x[axis] - sources[other].place.x[axis]);
    place.x[axis] = (place.x[axis] + step).clamp(-5.12, 5.12);
    let trial = Source::at(place);
    if trial.cost < sources[index].cost {
        sources[index] = trial;
    } else {
        sources[index].failures += 1;
    }
}

fn scaling(name: &str) -> mies::Result<Boxed<Source, kind::Scalor>> {
    Ok(match name {
        "proportionate" => Boxed::scalor(pipeline!(proportionate)),
        "power" => Boxed::scalor(pipeline!(power(factor = 2))),
        "rank" => Boxed::scalor(pipeline!(rank)),
        "power_rank" => Boxed::scalor(pipeline!(power_rank(factor = 2))),
        _ => {
            let message = format!("`{name}` is not proportionate, power, rank or power_rank");
            return Err(Error::new(ErrorKind::Parameter, message));
        }
    })
}

fn main() -> mies::Result<()> {
    let name = std::env::args().nth(1).unwrap_or_else(|| "proportionate".into());
    let scaling = scaling(&name)?;
    let mut dance = pipeline!(roulette(proxy(operation = scaling))).prime(&Space::opaque())?;
    let (space, rng) = (Place::space(), &mut Stream::new(1));
    let mut sources: Vec<Source> =
        (0..SOURCES).map(|_| space.sample(rng).map(Source::at)).collect::<mies::Result<_>>()?;
    let (mut lowest, mut n_scouts) = (f64::INFINITY, 0);

    println!("cycle  lowest cost  scouts");
    for cycle in 1..=CYCLES {
        // Each employed bee visits its own source, and the onlookers go where the nectar is.
        for employed in 0..SOURCES {
            visit(&mut sources, employed, rng);
        }
        for onlooker in dance.select_by(&sources, Source::nectar, SOURCES, 1, rng)? {
            visit(&mut sources, onlooker, rng);
        }
        lowest = sources.iter().map(|source| source.cost).fold(lowest, f64::min);

        // A scout replaces the most exhausted source by a random one.
        let exhausted = sources.iter_mut().filter(|source| source.failures >= LIMIT);
        if let Some(source) = exhausted.max_by_key(|source| source.failures) {
            *source = Source::at(space.sample(rng)?);
            n_scouts += 1;
        }
        if cycle % 100 == 0 {
            println!("{cycle:5}  {lowest:11.2e}  {n_scouts:6}");
        }
    }
    println!("with `{name}`, the lowest cost is {lowest:.2e}; the minimum is 0");
    Ok(())
}
