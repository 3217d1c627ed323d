//! `parse` on any text: it never panics. What primes also runs, keeps its children inside the space,
//! and is read back from what it prints.
#![no_main]

use mies::prelude::*;

#[derive(Genome, Clone)]
struct Sample {
    #[mies(range = 0.0..=1.0)]
    x: [f64; 2],
    #[mies(range = 0..=9, len = 0..=3)]
    list: Vec<u8>,
}

fn try_out<G: Genome + 'static>(text: &str, space: &Space<G>) {
    let Ok(mut primed) = mies::parse::<G>(text).and_then(|parsed| parsed.prime(space)) else {
        return;
    };
    let printed = primed.to_string();
    let again = mies::parse::<G>(&printed).and_then(|parsed| parsed.prime(space)).expect(&printed);
    assert_eq!(again.to_string(), printed);

    let rng = &mut Stream::new(1);
    let all: Vec<_> = (0..2 * primed.n_indivs_in()).map(|_| space.sample(rng).unwrap()).collect();
    let fitness: Vec<_> = all.iter().map(|_| rng.uniform()).collect();
    _ = (primed.scale(&all, &fitness, rng), primed.select(&all, &fitness, 2, 1, rng));
    let first = primed.child(&Vec::from_iter(&all[..all.len() / 2]), rng).map(|child| vec![child]);
    for child in [first, primed.operate(&all, rng), primed.breed(&all, &fitness, 3, rng)]
        .iter()
        .flatten()
        .flatten()
    {
        space.check(child).expect(&printed);
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    try_out(text, &Space::reals(&[0.0; 2], &[1.0; 2]).unwrap());
    try_out(text, &Sample::space());
});
