//! NSGA-II (Deb et al. 2002) from three pipelines, on the test problem ZDT1.

use mies::{pareto, prelude::*};

const SIZE: usize = 100;
const GENERATIONS: usize = 250;

#[derive(Genome, Clone)]
struct Design {
    #[mies(range = 0.0..=1.0)]
    x: [f64; 30],
}

/// ZDT1's two costs, negated because operators maximise.
fn evaluate(Design { x }: &Design) -> [f64; 2] {
    let g = 1.0 + 9.0 * x[1..].iter().sum::<f64>() / 29.0;
    [-x[0], -g * (1.0 - (x[0] / g).sqrt())]
}

fn keep<T: Clone>(items: &[T], kept: &[usize]) -> Vec<T> {
    kept.iter().map(|&index| items[index].clone()).collect()
}

/// Gives the last population's fitness.
fn nsga2(seed: u64) -> mies::Result<Vec<[f64; 2]>> {
    let (space, rng) = (Design::space(), &mut Stream::new(seed));
    // One sorting into fronts serves both survival and the next generation's tournaments.
    let mut score = pipeline!(nondom).prime(&space)?;
    let mut survive = pipeline!(best).prime(&space)?;
    let mut breed = pipeline!(
        tournament(k = 2)
            >> maybe(cmpmaybe(sbx(n = 15), p = 0.5), p = 0.9)
            >> cmpmaybe(polynomial(eta = 20), p = 1.0 / 30.0)
    )
    .prime(&space)?;

    let mut population = (0..SIZE).map(|_| space.sample(rng)).collect::<mies::Result<Vec<_>>>()?;
    let mut fitness: Vec<_> = population.iter().map(evaluate).collect();
    let mut scores = score.scale(&population, &fitness, rng)?;
    for _ in 0..GENERATIONS {
        let children = breed.breed(&population, &scores, SIZE, rng)?;
        fitness.extend(children.iter().map(evaluate));
        population.extend(children);
        scores = score.scale(&population, &fitness, rng)?;
        let kept = survive.select(&population, &scores, SIZE, SIZE, rng)?;
        (population, fitness, scores) =
            (keep(&population, &kept), keep(&fitness, &kept), keep(&scores, &kept));
    }
    Ok(fitness)
}

fn main() -> mies::Result<()> {
    println!("seed  hypervolume");
    let mut volumes = Vec::new();
    for seed in 1..=5 {
        let volume = pareto::hypervolume(&nsga2(seed)?, &[-1.1])?;
        println!("{seed:4}  {volume:11.4}");
        volumes.push(volume);
    }
    volumes.sort_by(f64::total_cmp);
    // The true front, cost 2 = 1 − √(cost 1), has 1.1² − 1/3 = 0.8767.
    println!("median hypervolume {:.4}", volumes[2]);
    Ok(())
}
