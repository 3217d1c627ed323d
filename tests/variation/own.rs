//! Users' own mutators and recombinators.

use mies::prelude::*;

use crate::{
    common::refused,
    support::{MIXED, Mixed, Solver},
};

macro_rules! operator {
    ($name:ident: $kind:ident $(, $fact:item)*) => {
        impl Operator for $name {
            type Kind = kind::$kind;
            const NAME: &str = stringify!($name);
            $($fact)*
        }
    };
}

/// Moves each number to this share of the way between its bounds.
struct Place(f64);

operator!(Place: NumericMutator, fn declare(&mut self, params: &mut Declare) -> mies::Result<()> {
    params.real("share", &mut self.0, -9.0..=9.0)
});

impl NumericMutator for Place {
    fn mutate(
        &mut self,
        values: &mut [f64],
        lowers: &[f64],
        uppers: &[f64],
        _: &mut impl RandomSource,
    ) {
        for (i, x) in values.iter_mut().enumerate() {
            *x = lowers[i] + self.0 * (uppers[i] - lowers[i]);
        }
    }
}

struct Add(f64);

operator!(Add: NumericMutator);

impl NumericMutator for Add {
    fn mutate(&mut self, values: &mut [f64], _: &[f64], _: &[f64], _: &mut impl RandomSource) {
        values.iter_mut().for_each(|x| *x += self.0);
    }
}

#[derive(Genome, Clone, Debug, PartialEq)]
struct Numbers {
    #[mies(range = 0.0..=8.0)]
    real: f32,
    #[mies(range = 1e-4..=1.0, log)]
    rate: f64,
    #[mies(range = 0..=9)]
    digit: u8,
    #[mies(range = 0.0..=4.5, step = 0.5)]
    grid: f64,
    #[mies(range = 1 << 60..=(1 << 60) + 9)]
    far: i64,
}

const NUMBERS: Numbers =
    Numbers { real: 1.0, rate: 0.003, digit: 5, grid: 2.0, far: (1 << 60) + 5 };

#[test]
fn a_numeric_mutator_sees_widened_bounds_and_is_rounded_and_clamped() -> mies::Result<()> {
    let (space, mut rng) = (Numbers::space(), Stream::new(1));
    let mut place = pipeline!(Place(0.375)).prime(&space)?;
    let child = place.child(&[&NUMBERS], &mut rng)?;
    assert!((child.rate.log10() + 2.5).abs() < 1e-12);
    assert_eq!(child, Numbers { real: 3.0, digit: 3, grid: 1.5, far: (1 << 60) + 3, ..child });

    refused(place.set("share", 10), &["share", "Place", "10"]);
    place.set("share", 9)?;
    assert_eq!(place.to_string(), "Place(share = 9)");
    assert_eq!(
        place.child(&[&NUMBERS], &mut rng)?,
        Numbers { real: 8.0, rate: 1.0, digit: 9, grid: 4.5, far: (1 << 60) + 9 }
    );

    let child = pipeline!({ Add(1.0) }).prime(&space)?.child(&[&NUMBERS], &mut rng)?;
    assert_eq!(child, Numbers { real: 2.0, digit: 6, grid: 3.0, far: NUMBERS.far + 1, ..child });
    for nothing in [0.0, f64::NAN] {
        assert_eq!(
            pipeline!({ Add(nothing) }).prime(&space)?.child(&[&NUMBERS], &mut rng)?,
            NUMBERS
        );
    }
    Ok(())
}

struct Next;

operator!(Next: DiscreteMutator);

impl DiscreteMutator for Next {
    fn mutate(&mut self, levels: &mut [usize], n_levels: &[usize], _: &mut impl RandomSource) {
        assert_eq!(n_levels, [2, 3]);
        levels.iter_mut().for_each(|level| *level += 1);
    }
}

#[test]
fn componentwise_mutators_go_under_combine_and_cmpmaybe() -> mies::Result<()> {
    let vary = pipeline!(combine { bool | cat => Next, .weights => cmpmaybe({ Add(1.0) }, p = [1, 0, 1]), _ => null });
    let (mut vary, mut mixed) = (vary.prime(&Mixed::space())?, MIXED);
    for weight in [1.0, 2.0] {
        // The second time, both levels would be past the last.
        vary.mutate(&mut mixed, &mut Stream::new(1))?;
        assert_eq!(
            mixed,
            Mixed { adaptive: true, solver: Solver::Rk4, weights: [weight, 0.0, weight], ..MIXED }
        );
    }
    refused(pipeline!(Next).prime_late(&Mixed::space()), &["Next", "rate", "real"]);
    Ok(())
}

struct Shout;
struct Join;
struct Trade;

operator!(Shout: Mutator);
operator!(Join: Recombinator, const ARITY: (usize, usize) = (3, 1););
operator!(Trade: PairRecombinator);

impl Mutator<String> for Shout {
    fn mutate(&mut self, word: &mut String, _: &mut impl RandomSource) {
        word.make_ascii_uppercase();
    }
}

impl Recombinator<String> for Join {
    fn recombine(&mut self, group: &mut [String], _: &mut impl RandomSource) {
        group[0] = group.concat();
    }
}

impl PairRecombinator<String> for Trade {
    fn recombine(&mut self, a: &mut String, b: &mut String, _: &mut impl RandomSource) {
        std::mem::swap(a, b);
    }
}

#[test]
fn operators_on_an_opaque_space_pack_like_built_in_ones() -> mies::Result<()> {
    let (words, mut rng) = (["a", "b", "c", "d", "e", "f"].map(String::from), Stream::new(1));
    let mut vary = pipeline!(Join >> Trade >> maybe(Shout, p = 1)).prime(&Space::opaque())?;
    assert_eq!(vary.operate(&words, &mut rng)?, ["DEF", "ABC"]);
    let mut first = pipeline!(Trade(keep_complement = false)).prime(&Space::opaque())?;
    assert_eq!(first.operate(&words, &mut rng)?, ["b", "d", "f"]);
    Ok(())
}

#[test]
fn an_operator_on_components_refuses_an_opaque_space() {
    let space = Space::<Vec<f64>>::opaque();
    let refusals = [
        ("`gauss`", pipeline!(gauss(sdev = 0.1)).prime(&space).err()),
        ("`swap`", pipeline!(random >> maybe(swap, p = 0.5)).prime(&space).err()),
        (
            "`erase`",
            pipeline!(proxy(operation = Boxed::mutator(pipeline!(erase)))).prime(&space).err(),
        ),
    ];
    for (name, error) in refusals {
        let message = error.expect(name).to_string();
        assert!(message.contains(name) && message.contains("opaque"), "{message}");
    }
}
