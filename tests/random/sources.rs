//! What all sources have in common.

use crate::draws;
use mies::__private::Erased;
use mies::{RandomSource, Stream};
use rand::{Rng, RngExt, SeedableRng, rngs::SmallRng, seq::SliceRandom};
use std::collections::HashSet;

/// Takes every kind of draw, in runs of lengths that straddle the blocks.
fn sample(source: &mut impl RandomSource, in_runs: bool) -> Vec<u64> {
    let mut all = Vec::new();
    for len in [0, 1, 255, 256, 3, 700, 32] {
        let (mut words, mut reals) = (vec![0; len], vec![vec![0.0; len]; 4]);
        if in_runs {
            source.fill_bits(&mut words);
            source.fill_normal(&mut reals[0]);
            source.fill_uniform(&mut reals[1]);
            source.zip_normal(&mut reals[2], |slot, draw| *slot = draw);
        } else {
            words.fill_with(|| source.bits());
            reals[0].fill_with(|| source.normal());
            reals[1].fill_with(|| source.uniform());
            reals[2].fill_with(|| source.normal());
        }
        reals[3].fill_with(|| source.exponential());
        let mut bytes = [0; 11];
        source.rng().fill_bytes(&mut bytes);
        all.extend(words.into_iter().chain(reals.concat().into_iter().map(f64::to_bits)));
        all.extend(bytes.map(u64::from));
        all.extend([source.below(10) as u64, source.rng().next_u32().into()]);
    }
    all
}

fn assert_one_sequence(source: impl RandomSource + Clone) {
    let singly = sample(&mut source.clone(), false);
    assert_eq!(singly, sample(&mut source.clone(), true));
    for in_runs in [false, true] {
        assert_eq!(singly, sample(&mut Erased::new(&mut source.clone()), in_runs));
    }
}

#[test]
fn runs_and_erasure_leave_the_numbers_alone() {
    assert_one_sequence(Stream::new(1));
    assert_one_sequence(SmallRng::seed_from_u64(1));
}

#[test]
fn a_clone_goes_on_like_the_original() {
    let mut stream = Stream::new(2);
    sample(&mut stream, true);
    let mut clone = stream.clone();
    assert_eq!(sample(&mut stream, false), sample(&mut clone, true));
    assert_eq!(stream, clone);
    clone.normal();
    assert_ne!(stream, clone);
}

#[test]
fn the_order_and_number_of_keys_matter() {
    let keys: [&[u64]; 7] = [&[], &[0], &[1], &[0, 0], &[0, 1], &[1, 0], &[0, 0, 0]];
    let mut seen = HashSet::new();
    for (seed, keys) in (0..3).flat_map(|seed| keys.map(|keys| (seed, keys))) {
        let mut stream = Stream::keyed(seed, keys);
        assert!(draws(64, || stream.bits()).into_iter().all(|word| seen.insert(word)));
    }
    assert_eq!(Stream::new(4), Stream::keyed(4, &[]));
}

#[test]
fn any_source_lends_a_rand_generator_that_advances_it() {
    fn check(source: &mut impl RandomSource) {
        let dice: HashSet<u8> = (0..200).map(|_| source.rng().random_range(1..=6)).collect();
        assert_eq!(dice, (1..=6).collect());
        let mut items: Vec<u8> = (0..50).collect();
        items.shuffle(source.rng());
        assert!(!items.is_sorted());
    }
    check(&mut Stream::new(3));
    check(&mut (&mut SmallRng::seed_from_u64(3) as &mut dyn Rng));
}
