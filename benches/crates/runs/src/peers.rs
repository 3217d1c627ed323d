//! The run in the Rust peers. Each returns its best value.

use crate::{BOUND, DIMENSION, GENERATIONS, POPULATION, STEP, rastrigin};

/// It has uniform steps in place of Gaussian ones, and whole numbers as scores.
pub fn genetic_algorithm(n_mutated: usize) -> f64 {
    use genetic_algorithm::strategy::evolve::prelude::*;

    const UNIT: f64 = 1e-6;

    #[derive(Clone, Debug)]
    struct Rastrigin;

    impl Fitness for Rastrigin {
        type Genotype = RangeGenotype<f64>;

        fn calculate_for_chromosome(
            &mut self,
            chromosome: &FitnessChromosome<Self>,
            _: &FitnessGenotype<Self>,
        ) -> Option<FitnessValue> {
            Some((rastrigin(&chromosome.genes) / UNIT) as FitnessValue)
        }
    }

    let genotype = RangeGenotype::builder()
        .with_genes_size(DIMENSION)
        .with_allele_range(-BOUND..=BOUND)
        // Of the same variance.
        .with_mutation_type(MutationType::Range(3f64.sqrt() * STEP * 2.0 * BOUND))
        .with_genes_hashing(false);
    let evolve = Evolve::builder()
        .with_genotype(genotype.build().unwrap())
        .with_target_population_size(POPULATION)
        .with_max_generations(GENERATIONS)
        .with_fitness(Rastrigin)
        .with_fitness_ordering(FitnessOrdering::Minimize)
        .with_select(SelectTournament::new(0.5, 0.02, 3))
        .with_crossover(CrossoverUniform::new(1.0, 1.0))
        .with_mutate(MutateMultiGene::new(n_mutated, 1.0))
        .with_rng_seed_from_u64(1)
        .call();
    evolve.unwrap().best_fitness_score().unwrap() as f64 * UNIT
}

/// Its Gaussian steps are always a quarter of the range.
pub fn radiate(n_mutated: usize) -> f64 {
    use radiate::prelude::*;

    random_provider::seed(1);
    let rate = n_mutated as f32 / DIMENSION as f32;
    let engine = GeneticEngine::builder()
        .codec(FloatCodec::vector(DIMENSION, -BOUND..BOUND))
        .minimizing()
        .population_size(POPULATION)
        .offspring_fraction(0.99)
        .offspring_selector(TournamentSelector::new(3))
        .survivor_selector(EliteSelector::new())
        .crossover(UniformCrossover::new(0.5))
        .mutator(GaussianMutator::new(rate))
        .fitness_fn(|xs: Vec<f64>| rastrigin(&xs))
        .build();
    engine.iter().take(GENERATIONS).last().unwrap().score().as_f32().into()
}
