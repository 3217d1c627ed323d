//! A pipeline from a TOML file: hares that adapt to the snow.
//!
//! It reads `examples/config.toml`, or the file that its first argument names.

use std::{collections::BTreeMap, error::Error};

use mies::{ParamValue, Parsed, prelude::*};

#[derive(Genome, Clone)]
struct Hare {
    /// In centimetres.
    #[mies(range = 5.0..=15.0)]
    ears: f64,
    #[mies(range = 1..=9)]
    litter: u8,
    is_white: bool,
}

#[derive(serde::Deserialize)]
struct Config {
    generations: usize,
    breed: Parsed<Hare>,
    #[serde(default)]
    later: BTreeMap<String, ParamValue>,
}

fn fitness(hare: &Hare) -> f64 {
    f64::from(hare.is_white) - (hare.ears - 7.0).abs() - f64::from(hare.litter.abs_diff(4))
}

fn run(path: &str) -> Result<(), Box<dyn Error>> {
    let config: Config = toml::from_str(&std::fs::read_to_string(path)?)?;
    let (space, rng) = (Hare::space(), &mut Stream::new(1));
    let mut breed = config.breed.prime(&space)?;
    let mut hares = (0..200).map(|_| space.sample(rng)).collect::<mies::Result<Vec<_>>>()?;
    for generation in 0..config.generations {
        if generation == config.generations / 2 {
            config.later.iter().try_for_each(|(name, value)| breed.set(name, value))?;
        }
        let values: Vec<_> = hares.iter().map(fitness).collect();
        hares = breed.breed(&hares, &values, hares.len(), rng)?;
    }
    let ears = hares.iter().map(|hare| hare.ears).sum::<f64>() / 200.0;
    let white = hares.iter().filter(|hare| hare.is_white).count();
    println!("{breed}\nears of {ears:.1} cm; {white} of 200 are white");
    Ok(())
}

fn main() {
    let path = std::env::args()
        .nth(1)
        .unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/config.toml").into());
    if let Err(error) = run(&path) {
        eprintln!("{path}: {error}");
        std::process::exit(1);
    }
}
