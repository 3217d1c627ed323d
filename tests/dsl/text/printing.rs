//! Printing and parsing undo each other.

use mies::prelude::*;

use super::{Reals, plane};

fn pick<'a>(among: &[&'a str], rng: &mut Stream) -> &'a str {
    among[rng.below(among.len())]
}

/// A share, with any number of digits.
fn share(rng: &mut Stream) -> f64 {
    [0.0, 1.0, 0.5, 1e-300, rng.uniform(), rng.uniform().powi(40)][rng.below(6)]
}

fn variation(depth: usize, rng: &mut Stream) -> String {
    let (p, q, flag) = (share(rng), share(rng), rng.coin(0.5));
    let kind = rng.below(if depth == 0 { 7 } else { 15 });
    let mut inner = || variation(depth - 1, rng);
    match kind {
        0 => format!("gauss(sdev = [{p:?}, {q:e}], truncated_normal = {flag})"),
        1 => format!("xounif(p = {p}, keep_complement = {flag})"),
        2 => format!("convex(n_indivs_in = 2, lambda = [[{p}, 1], [1, {q}]])"),
        3 => format!("de(cr = {p})"),
        4..=6 => pick(
            &["erase", "polynomial", "swap", "sbx", "blend", "xopoint", "null", "cvxpair"],
            rng,
        )
        .into(),
        7 | 8 => format!("({} >>\n {})", inner(), inner()),
        9 => format!("maybe({}, p = {p})", inner()),
        10 => format!("maybe({}, {}, p = {p},)", inner(), inner()),
        11 => format!("cmpmaybe({}, p = {p})", inner()),
        12 => format!("sequential[{}, {}](shuffle_between = {flag})", inner(), inner()),
        13 => format!("proxy(operation = {}, n_indivs_in = {})", inner(), 1 + usize::from(flag)),
        _ => format!("combine {{ int | .x => {}, _ => null }}", inner()),
    }
}

fn scalor(depth: usize, rng: &mut Stream) -> String {
    let p = share(rng);
    match rng.below(if depth == 0 { 3 } else { 5 }) {
        0 => pick(&["single", "one", "nondom", "domcount(jitter = false)", "novelty(k = 2)"], rng)
            .into(),
        1 => format!("hypervolume(nadir = -{p}, baseline = [[f64::NEG_INFINITY]])"),
        2 => format!("fixedprojection(weights = [[{p}]; 2], scalarization = \"chebyshev\")"),
        3 => format!("power_rank({}, factor = {p})", scalor(depth - 1, rng)),
        _ => format!(
            "aggregate[{}, {}](weights = [{p}, 2])",
            scalor(depth - 1, rng),
            scalor(depth - 1, rng)
        ),
    }
}

fn selector(depth: usize, rng: &mut Stream) -> String {
    match rng.below(if depth == 0 { 3 } else { 5 }) {
        0 => pick(&["random", "roulette", "lexicase", "best"], rng).into(),
        1 => format!("tournament({}, k = {})", scalor(2, rng), 1 + rng.below(4)),
        2 => format!("best(scalor = {})", scalor(2, rng)),
        3 => format!("maybe({}, p_in = {})", selector(depth - 1, rng), share(rng)),
        _ => format!(
            "sequential[{}, {}](reduction_2 = 3)",
            selector(depth - 1, rng),
            selector(depth - 1, rng)
        ),
    }
}

#[test]
fn a_random_pipeline_is_the_same_after_printing_and_parsing() {
    let (space, rng) = (plane(), &mut Stream::new(1));
    let parents: Vec<_> = (0..24).map(|_| space.sample(rng).unwrap()).collect();
    let fitness: Vec<_> = parents.iter().map(|x| x[0]).collect();
    let mut n_valid = 0;
    for _ in 0..1000 {
        let text = format!("{} >> {}", selector(2, rng), variation(3, rng));
        let Ok(mut first) = mies::parse::<Reals>(&text).and_then(|it| it.prime(&space)) else {
            continue;
        };
        let mut second = mies::parse::<Reals>(&first.to_string()).unwrap().prime(&space).unwrap();
        assert_eq!(
            (first.to_string(), first.params()),
            (second.to_string(), second.params()),
            "{text}"
        );
        let [a, b] = [&mut first, &mut second]
            .map(|it| it.breed(&parents, &fitness, 9, &mut Stream::new(2)));
        assert_eq!(a, b, "{text}");
        n_valid += usize::from(a.is_ok());
    }
    assert!(n_valid > 400, "{n_valid}");
}
