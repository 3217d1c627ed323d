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

fn main() -> mies::Result<()> {
    let (space, rng) = (Design::space(), &mut Stream::new(1));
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

    fitness.sort_by(|a, b| b[0].total_cmp(&a[0]));
    println!("cost 1  cost 2  true front");
    for [first, second] in fitness.iter().step_by(11).map(|row| row.map(f64::abs)) {
        println!("{first:6.3}  {second:6.3}  {:10.3}", 1.0 - first.sqrt());
    }
    println!("hypervolume {:.4}", pareto::hypervolume(&fitness, &[-1.1])?);
    Ok(())
}
