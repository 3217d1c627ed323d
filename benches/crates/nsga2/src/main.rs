//! NSGA-II from pipelines against moors and pygmo. Each run gives its last population's objectives.

mod problems;

use harness::{Peer, Table, cpu_time, wanted};
use mies::{pareto, prelude::*};
use ndarray::Array2;

const SIZE: usize = 100;
const GENERATIONS: usize = 250;
const SEEDS: u64 = 31;
/// Every objective's part of the point below which hypervolume counts.
const REFERENCE: f64 = 1.1;
/// moors has no polynomial mutation, so it takes Gaussian steps of about the same size.
const SDEV: f64 = 0.06;

#[derive(Genome, Clone)]
struct Design<const N: usize> {
    #[mies(range = 0.0..=1.0)]
    x: [f64; N],
}

fn ours<const N: usize, const M: usize>(
    problem: impl Fn(&[f64]) -> [f64; M],
    mutation: Boxed<Design<N>, kind::Mutator>,
    seed: u64,
) -> mies::Result<Vec<f64>> {
    let (space, rng) = (Design::<N>::space(), &mut Stream::new(seed));
    let evaluate = |design: &Design<N>| problem(&design.x).map(|cost| -cost);
    let mut score = pipeline!(nondom).prime(&space)?;
    let mut survive = pipeline!(best).prime(&space)?;
    let mut breed = pipeline!(
        tournament(k = 2)
            >> maybe(cmpmaybe(sbx(n = 15), p = 0.5), p = 0.9)
            >> proxy(operation = mutation)
    )
    .prime_late(&space)?;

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
    Ok(fitness.as_flattened().iter().map(|value| -value).collect())
}

fn keep<T: Clone>(items: &[T], kept: &[usize]) -> Vec<T> {
    kept.iter().map(|&index| items[index].clone()).collect()
}

#[derive(Debug)]
struct Clamp;

impl moors::operators::RepairOperator for Clamp {
    fn repair(&self, mut x: ndarray::ArrayViewMut1<f64>) {
        x.mapv_inplace(|x| x.clamp(0.0, 1.0));
    }
}

fn moors<const N: usize, const M: usize>(
    problem: impl Fn(&[f64]) -> [f64; M],
    seed: u64,
) -> Vec<f64> {
    let evaluate = |genes: &Array2<f64>| {
        let rows = genes.as_standard_layout();
        Array2::from(rows.as_slice().unwrap().chunks(N).map(&problem).collect::<Vec<_>>())
    };
    let mut algorithm = moors::Nsga2Builder::default()
        .sampler(moors::RandomSamplingFloat::new(0.0, 1.0))
        .crossover(moors::SimulatedBinaryCrossover::new(15.0))
        .crossover_rate(0.9)
        .mutation(moors::GaussianMutation::new(1.0 / N as f64, SDEV))
        .mutation_rate(1.0)
        .repair(Clamp)
        .fitness_fn(evaluate)
        .constraints_fn(moors::NoConstraints)
        .num_vars(N)
        .population_size(SIZE)
        .num_offsprings(SIZE)
        .num_iterations(GENERATIONS)
        .seed(seed)
        .build()
        .unwrap();
    algorithm.run().unwrap();
    algorithm.population.unwrap().fitness.iter().copied().collect()
}

/// One contender's times and hypervolumes.
#[derive(Default)]
struct Runs {
    seconds: Vec<f64>,
    volumes: Vec<f64>,
}

impl Runs {
    fn add<const M: usize>(&mut self, seconds: f64, costs: &[f64]) {
        assert_eq!(costs.len(), SIZE * M);
        let points: Vec<_> = costs.as_chunks::<M>().0.iter().map(|row| row.map(|c| -c)).collect();
        self.seconds.push(seconds);
        self.volumes.push(pareto::hypervolume(&points, &[-REFERENCE]).unwrap());
    }

    fn time<const M: usize>(&mut self, run: impl FnOnce() -> Vec<f64>) {
        let mut costs = Vec::new();
        let seconds = cpu_time(|| costs = run());
        self.add::<M>(seconds, &costs);
    }

    fn best_ms(&self) -> f64 {
        1e3 * self.seconds.iter().copied().fold(f64::INFINITY, f64::min)
    }

    /// The median and the quartiles.
    fn volume(&mut self) -> String {
        self.volumes.sort_by(f64::total_cmp);
        let [low, median, high] = [1, 2, 3].map(|q| self.volumes[q * (self.volumes.len() - 1) / 4]);
        format!("{median:.4} ({low:.4} to {high:.4})")
    }
}

/// Prints the times, and gives the row of hypervolumes.
fn compare<const N: usize, const M: usize>(
    name: &str,
    problem: impl Fn(&[f64]) -> [f64; M] + Copy,
    table: &Table,
) -> String {
    if !wanted(name) {
        return String::new();
    }
    let mut pygmo = Peer::start("nsga2_pygmo.py");
    let mut runs: [Runs; 4] = Default::default();
    for seed in 1..=SEEDS {
        let polynomial =
            Boxed::mutator(pipeline!(cmpmaybe(polynomial(eta = 20), p = 1.0 / N as f64)));
        let gauss = Boxed::mutator(pipeline!(cmpmaybe(gauss(sdev = SDEV), p = 1.0 / N as f64)));
        runs[0].time::<M>(|| ours::<N, M>(problem, polynomial, seed).unwrap());
        runs[1].time::<M>(|| ours::<N, M>(problem, gauss, seed).unwrap());
        runs[2].time::<M>(|| moors::<N, M>(problem, seed));
        let answer = pygmo.ask(&format!("{name} {SIZE} {GENERATIONS} {seed}"));
        let numbers: Vec<f64> = answer.split(' ').map(|word| word.parse().unwrap()).collect();
        runs[3].add::<M>(numbers[0], &numbers[1..]);
    }
    let [polynomial, gauss, moors, pygmo] = runs.each_ref().map(Runs::best_ms);
    table.row(&format!("{name}, `polynomial`"), "pygmo", pygmo, polynomial, Some(5.0));
    table.row(&format!("{name}, `polynomial`"), "moors", moors, polynomial, Some(5.0));
    table.row(&format!("{name}, `gauss`"), "moors", moors, gauss, Some(5.0));
    format!("| {name} | {} |\n", runs.map(|mut runs| runs.volume()).join(" | "))
}

fn main() {
    let table = Table::new("NSGA-II", "ms of processor time per run");
    let zdt1 = compare::<30, 2>("ZDT1", problems::zdt1, &table);
    let dtlz2 = compare::<12, 3>("DTLZ2", problems::dtlz2, &table);
    println!("\n### NSGA-II (hypervolume: median and quartiles of {SEEDS} seeds)\n");
    print!(
        "| problem | ours, `polynomial` | ours, `gauss` | moors | pygmo |\n|---|--:|--:|--:|--:|\n{zdt1}{dtlz2}"
    );
}
