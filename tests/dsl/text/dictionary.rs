//! Operators and models by name.

use mies::{Allowed, Dictionary, Family, ParamValue, Result, prelude::*};
use mies_syntax::OPERATORS;

use crate::support::{Level, Point, point};

#[derive(Clone)]
struct Push(f64);

impl Operator for Push {
    type Kind = kind::PairRecombinator;
    const NAME: &str = "Push";

    fn declare(&mut self, params: &mut Declare) -> Result<()> {
        params.real("distance", &mut self.0, 0.0..=4.0)
    }
}

impl PairRecombinator<Point> for Push {
    fn recombine(&mut self, a: &mut Point, b: &mut Point, _: &mut impl RandomSource) {
        (a.x, b.x) = (a.x + self.0, b.x - self.0);
    }
}

pipeline! {
    struct Follow(rate: f64) for Point = maybe(gauss(sdev = |it| it.y.abs()), p = rate);
}

fn dictionary() -> Dictionary<Point> {
    let own = Dictionary::new()
        .operator("push", Push(1.0))
        .and_then(|it| it.operator("follow", Follow::new(0.5)));
    own.and_then(|it| it.surrogate("level", Level)).unwrap()
}

#[test]
fn own_operators_take_their_parameters_from_the_text() -> Result<()> {
    let (space, pair) = (Point::space(), [point(0.0, 0.0), point(0.0, 0.01)]);
    let mut push =
        dictionary().parse("push(distance = 3, keep_complement = false)")?.prime(&space)?;
    assert_eq!(push.to_string(), "push(distance = 3, keep_complement = false)");
    assert_eq!(push.operate(&pair, &mut Stream::new(1))?, [point(3.0, 0.0)]);

    let mut parsed = dictionary().parse("push >> follow(rate = 1)")?.prime(&space)?;
    let mut built = pipeline!({ Push(1.0) } >> Follow::new(1.0)).prime(&space)?;
    assert_eq!(
        parsed.operate(&pair, &mut Stream::new(1))?,
        built.operate(&pair, &mut Stream::new(1))?
    );
    parsed.set("stage_2.rate", 0)?;
    assert_eq!(parsed.operate(&pair, &mut Stream::new(1))?, [point(1.0, 0.0), point(-1.0, 0.01)]);
    Ok(())
}

#[test]
fn mistakes_with_own_names_are_explained() {
    for (text, words) in [
        ("psuh", "the nearest known one is `push`"),
        (
            "push(distanse = 1)",
            "column 17: `push` has no parameter `distanse`; the nearest is `distance`",
        ),
        ("push(distance = 5)", "column 17: `distance` of `push` must be a number in 0..=4, not 5"),
        ("push(distance = 1, distance = 2)", "given twice"),
        ("follow(speed = 1)", "`follow` has no parameter `speed`; it has `rate`, `p`"),
        ("cmpmaybe(push, p = 1)", "`push` works on the whole struct"),
        ("surtour(surrogate = levl)", "the nearest known one is `level`"),
    ] {
        let error = dictionary().parse(text).and_then(|it| it.prime(&Point::space())).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
    for name in ["gauss", "", "two words", "1st"] {
        assert!(dictionary().operator(name, Push(1.0)).is_err(), "{name}");
    }
}

#[test]
fn it_lists_every_operator_with_its_defaults_and_classes() -> Result<()> {
    let entries = dictionary().operators()?;
    let names = OPERATORS.iter().map(|row| row.name).chain(["push", "follow"]);
    assert!(entries.iter().map(mies::Entry::name).eq(names));
    let lines: Vec<_> = entries.iter().map(ToString::to_string).collect();
    for line in [
        "gauss(sdev, sdev_is_relative = true, truncated_normal = false): mutator; real, int",
        "convex(n_indivs_in = 2, lambda = [1, 1]): recombinator; real",
        "tournament(k, choose_per_tournament = 1, sample_unique = \"groups\"): selector",
        "self_adaptive: mutator; real, int, bool, cat, len, perm, set",
        "cmpmaybe(p): mutator, recombinator",
        "push(distance = 1): recombinator",
    ] {
        assert!(lines.iter().any(|it| it == line), "{line} is not among {lines:#?}");
    }
    let maybe = entries.iter().find(|it| it.name() == "maybe").unwrap();
    assert_eq!(
        maybe.families(),
        [Family::Mutator, Family::Recombinator, Family::Selector, Family::Filtor]
    );
    assert_eq!(maybe.required(), ["p", "p_in"]);
    let p = &maybe.parameters()[0];
    assert_eq!((p.value(), p.allowed()), (&ParamValue::Unset, &Allowed::Real(0.0..=1.0)));
    Ok(())
}
