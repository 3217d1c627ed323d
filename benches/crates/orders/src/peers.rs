//! The peers' operators, called on their chromosomes with no engine around them.

use std::{hint::black_box, sync::Arc};

use harness::time;
use radiate::prelude::*;
use rand::{SeedableRng, rngs::SmallRng, seq::SliceRandom};

use crate::{Round, population_size};

type Order = PermutationChromosome<u32>;

fn radiate(
    rate: f32,
    len: usize,
    mut vary: impl FnMut(&mut [Order], &mut AlterContext) + 'static,
) -> Round {
    let (alleles, mut rng) = (Arc::from_iter(0..len as u32), SmallRng::seed_from_u64(1));
    let sample = |_| {
        let mut genes =
            Vec::from_iter((0..len).map(|k| PermutationGene::new(k, Arc::clone(&alleles))));
        genes.shuffle(&mut rng);
        Order::new(genes, Arc::clone(&alleles))
    };
    let (start, mut counts) =
        (Vec::from_iter((0..population_size(len)).map(sample)), Default::default());
    Box::new(move || {
        let (mut herd, mut context) = (start.clone(), AlterContext::new(&mut counts, 0, rate, &[]));
        time(|| vary(black_box(&mut herd), &mut context)) / herd.len() as f64
    })
}

pub fn mutated(mut mutator: impl Mutate<Order> + 'static, rate: f32, len: usize) -> Round {
    radiate(rate, len, move |herd, context| {
        herd.iter_mut().for_each(|order| _ = mutator.mutate_chromosome(order, context));
    })
}

/// A pair gives `n_children`.
pub fn crossed(crossover: impl Crossover<Order> + 'static, n_children: u8, len: usize) -> Round {
    let mut round = radiate(1.0, len, move |herd, context| {
        for [a, b] in herd.as_chunks_mut().0 {
            crossover.cross_chromosomes(a, b, context);
        }
    });
    Box::new(move || round() * 2.0 / f64::from(n_children))
}

pub fn swapped(len: usize) -> Round {
    use genetic_algorithm::chromosome::Chromosome;
    use genetic_algorithm::genotype::{Genotype, UniqueGenotype};

    let builder = UniqueGenotype::builder().with_allele_list((0..len as u32).collect());
    let (genotype, mut rng) =
        (builder.with_genes_hashing(false).build().unwrap(), SmallRng::seed_from_u64(1));
    let sample = |_| Chromosome::new(genotype.random_genes_factory(&mut rng));
    let mut herd = Vec::from_iter((0..population_size(len)).map(sample));
    Box::new(move || {
        let swap = |order| genotype.mutate_chromosome_genes(1, true, order, &mut rng);
        time(|| black_box(&mut herd).iter_mut().for_each(swap)) / population_size(len) as f64
    })
}
