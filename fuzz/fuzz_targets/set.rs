//! `set` with any names and values: a refusal changes nothing, and whatever is accepted runs and
//! keeps the children inside the space.
#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use mies::{ParamValue, prelude::*};

#[derive(Genome, Clone, Debug)]
struct Mixed {
    #[mies(range = 1e-9..=1e9, log)]
    rate: f64,
    #[mies(range = -1.0..=1.0)]
    weights: [f32; 2],
    #[mies(range = i64::MIN..=i64::MAX)]
    wide: i64,
    on: bool,
}

pipeline! {
    struct Noise(sdev: f64) = maybe(gauss(sdev = sdev), polynomial, p = sdev);
    struct Everything(share: f64) for Mixed =
        sequential[tournament(aggregate[nondom, domcount, power_rank(one, factor = 2)], k = 2), maybe(roulette(rank(one)), best(one), p_in = share)]
        >> sequential[xounif(p = share), xopoint]
        >> combine { real => cvxpair >> blend, int => sbx >> geometric, _ => unif }
        >> combine { real => convex, _ => xonary }
        >> combine { real | int => de, _ => xonary(n_indivs_in = 4) }
        >> combine { real | int => cmpmaybe(Noise::new(share), p = 0.5), _ => erase };
}

fn real(input: &mut Unstructured) -> Result<f64> {
    const EDGES: [f64; 9] = [0.0, -0.0, 0.5, 1.0, 2.0, 5e-324, 1e300, f64::MAX, f64::INFINITY];
    if input.arbitrary()? { input.choose(&EDGES).copied() } else { input.arbitrary() }
}

fn list(input: &mut Unstructured) -> Result<Vec<f64>> {
    (0..input.int_in_range(0..=5)?).map(|_| real(input)).collect()
}

fn value(input: &mut Unstructured) -> Result<ParamValue> {
    const CHOICES: [&str; 10] = [
        "global",
        "no",
        "tournament",
        "rank",
        "tiebreak",
        "hvcontrib",
        "domcount",
        "none",
        "random",
        "",
    ];
    Ok(match input.int_in_range(0..=7)? {
        0 => ParamValue::Real(real(input)?),
        1 => ParamValue::Int(input.arbitrary::<i128>()? >> input.int_in_range(0..=127)?),
        2 => ParamValue::Bool(input.arbitrary()?),
        3 => (*input.choose(&CHOICES)?).into(),
        4 => ParamValue::List(list(input)?),
        5 => ParamValue::Rows(
            (0..input.int_in_range(0..=4)?).map(|_| list(input)).collect::<Result<_>>()?,
        ),
        6 => ParamValue::Unset,
        _ => ParamValue::Opaque,
    })
}

fn run(mut input: Unstructured) -> Result<()> {
    let (space, rng) = (Mixed::space(), &mut Stream::new(1));
    let mut breed = Everything::new(0.5).prime(&space).unwrap();
    let mut names: Vec<String> = breed.params().iter().map(|param| param.name().into()).collect();
    names.push("share".into());
    while !input.is_empty() {
        let name: String =
            if input.ratio(1, 16)? { input.arbitrary()? } else { input.choose(&names)?.clone() };
        let before = breed.params().to_vec();
        if breed.set(&name, value(&mut input)?).is_err() {
            assert_eq!(breed.params(), before);
        }
    }
    // A tournament takes time in proportion to its entrants, of whom there may be 2^30.
    if matches!(breed.get("stage_1.selector_1.k").unwrap(), ParamValue::Int(100_000..)) {
        return Ok(());
    }
    let parents: Vec<_> = (0..6).map(|_| space.sample(rng).unwrap()).collect();
    let fitness: Vec<_> = parents.iter().map(|parent| parent.weights.map(f64::from)).collect();
    // A parameter may not suit this fitness, which is an error too.
    for child in breed.breed(&parents, &fitness, 3, rng).unwrap_or_default() {
        space.check(&child).unwrap();
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = run(Unstructured::new(bytes));
});
