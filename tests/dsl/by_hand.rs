//! Pipelines that are built from `ops`, or known only by a bound.

use mies::ops::{
    Aggregate, Arm, Best, Both, Chain, Combine, Gauss, Item, Key, Keys, Maybe, Nondom, Null,
    Omitted, One, Random, SelfAdaptive, Sequential, Single, Xounif,
};
use mies::{ErrorKind, Run, Stage, Takes, prelude::*};

use crate::support::{Point, assert_refused, point};

struct Rest;

impl Keys for Rest {
    const KEYS: &'static [Key] = &[Key::Rest];
}

fn gauss() -> Gauss {
    Gauss::new(0.1)
}

fn best() -> Best {
    Best::new(Single::new())
}

fn arm<S>(stage: S) -> Arm<Rest, S> {
    Arm::new(stage)
}

#[track_caller]
fn refused(operator: impl Stage, kind: ErrorKind, words: &[&str]) {
    assert_refused(operator.prime_late(&Point::space()), kind, words);
}

#[test]
fn a_part_of_a_list_is_no_operator() {
    let (kind, words) = (ErrorKind::Pipeline, &["`Item`", "where an operator belongs"]);
    refused(Item::new(gauss()), kind, words);
    refused(arm(gauss()), kind, words);
    refused(Both(gauss(), Xounif::new()), kind, words);
    refused(Both(Item::new(gauss()), Item::new(gauss())), kind, words);
    refused(Chain::new(Item::new(Item::new(gauss()))), kind, words);
    refused(Chain::new(Item::new(Both(gauss(), gauss()))), kind, words);
    refused(Sequential::new(Item::new(arm(gauss()))), kind, words);
    refused(Combine::new(arm(Item::new(gauss()))), kind, words);
    refused(Maybe::new(Both(gauss(), gauss()), Omitted::new()).p(0.5), kind, words);
    refused(Best::new(Item::new(Single::new())), kind, words);
    refused(Aggregate::new(Item::new(Both(One::new(), One::new()))), kind, words);
    refused(pipeline!(swap >> { Item::new(gauss()) }), kind, words);
    let boxed = Boxed::<Point, _>::mutator(Both(gauss(), gauss()));
    refused(pipeline!(proxy(operation = boxed)), kind, words);

    refused(Combine::new(Both(gauss(), arm(gauss()))), kind, &["only `Arm`s"]);
    refused(Combine::new(Item::new(arm(gauss()))), kind, &["only `Arm`s"]);
}

#[test]
fn a_parameter_of_another_family_is_refused() {
    let kind = ErrorKind::Parameter;
    let varies = || Maybe::new(gauss(), Omitted::new()).p(0.5);
    refused(varies().p_in(0.2), kind, &["`p_in`", "only for selectors", "mutator"]);
    refused(varies().p_out(0.2), kind, &["`p_out`"]);
    refused(varies().shuffle_input(false), kind, &["`shuffle_input`"]);
    refused(varies().proportion_in("random"), kind, &["`proportion_in`"]);
    refused(varies().proportion_out("random"), kind, &["`proportion_out`"]);
    refused(varies().odds_correction(true), kind, &["`odds_correction`"]);
    refused(varies().try_unique(false), kind, &["`try_unique`"]);
    refused(varies().random_choice(true), kind, &["`random_choice`", "only for filtors"]);
    refused(pipeline!(maybe({ gauss() }, p_in = 0.5)), kind, &["`p_in`"]);

    let selects = Maybe::new(best(), Omitted::new()).p_in(0.2);
    refused(selects.p(0.5), kind, &["`p` of `maybe`", "not for selectors"]);
    let either = || Maybe::new(Null::new(), Null::new()).p_in(0.2);
    refused(either().p(0.5), kind, &["`p` of `maybe`"]);
    refused(either().random_choice(true), kind, &["`random_choice`"]);
    let without_p_in = Maybe::new(Null::new(), Null::new()).p(0.5).shuffle_input(false);
    refused(without_p_in, kind, &["`shuffle_input`", "only for selectors"]);

    let mutators = || Sequential::new(Item::new(gauss()));
    refused(mutators().reduction(1, 2.0), kind, &["`reduction`", "only for selectors"]);
    refused(mutators().reduction_by_factor(false), kind, &["`reduction_by_factor`"]);
}

/// Such a program asks for nothing that it does not get.
#[test]
fn a_parameter_of_another_family_may_say_what_happens_anyway() {
    fn text(operator: impl Stage) -> String {
        operator.prime_late(&Point::space()).unwrap().to_string()
    }
    let varies = || Maybe::new(gauss(), Omitted::new()).p(0.5);
    assert_eq!(text(varies().random_choice(false).shuffle_input(true)), text(varies()));
    let mutators = || Sequential::new(Item::new(gauss()));
    assert_eq!(text(mutators().reduction(1, 1.0).reduction_by_factor(true)), text(mutators()));
    let selectors = || Sequential::new(Item::new(best()));
    assert_eq!(text(selectors().shuffle_between(false)), text(selectors()));
}

#[test]
fn an_operator_without_marks_selects_on_arrays() {
    fn winner(
        mut pick: Primed<impl Run<Point> + Takes<[f64; 2]>, Point>,
    ) -> mies::Result<Vec<usize>> {
        let points = [point(0.0, 0.0), point(1.0, 1.0)];
        pick.select(&points, &[[1.0, 1.0], [2.0, 2.0]], 1, 1, &mut Stream::new(1))
    }
    fn bounded() -> impl Run<Point> + Takes<[f64; 2]> {
        pipeline!(best(nondom))
    }
    fn unbounded() -> impl Run<Point> {
        Best::new(Nondom::new())
    }
    let space = &Point::space();
    assert_eq!(winner(bounded().prime(space).unwrap()), Ok(vec![1]));
    assert_eq!(winner(pipeline!({ unbounded() }).prime(space).unwrap()), Ok(vec![1]));
    let for_one = pipeline!({ best() }).prime(space).unwrap();
    assert_refused(winner(for_one), ErrorKind::Input, &["`single`", "one objective"]);
}

#[cfg(feature = "optimizer")]
#[test]
fn any_breeder_serves_as_offspring() {
    fn history(optimizer: Optimizer<Point>) -> Vec<Point> {
        let found = optimizer.stop(stop::evals(300)).minimize(|p: &Point| p.x.abs()).unwrap();
        found.evaluations().map(|each| each.individual().clone()).collect()
    }
    fn opaque() -> impl Run<Point> + Send {
        pipeline!(random >> gauss(sdev = 0.1))
    }
    fn generic<G: Genome + Send>(space: Space<G>) -> Optimizer<'static, G> {
        Optimizer::new(space).offspring_late(pipeline!(random >> gauss(sdev = 0.1)))
    }
    fn after_random<S>(stage: S) -> Chain<Both<Item<Random>, Item<S>>> {
        Chain::new(Both(Item::new(Random::new()), Item::new(stage)))
    }
    let new = || Optimizer::new(Point::space());

    let written = history(new().offspring(pipeline!(random >> gauss(sdev = 0.1))));
    assert_eq!(history(new().offspring(after_random(gauss()))), written);
    assert_eq!(history(new().offspring_late(opaque())), written);
    assert_eq!(history(generic(Point::space())), written);
    assert_eq!(
        history(new().adaptive_offspring_late(after_random(SelfAdaptive::new()))),
        history(new().offspring(pipeline!(random >> self_adaptive)))
    );

    let switch = generic(Space::builder().bool("on").build().unwrap()).stop(stop::evals(9));
    assert_refused(switch.start(), ErrorKind::Pipeline, &["`gauss`", "`on`", "bool"]);
}

/// The name does not make it the built-in operator, whose step sizes it would lack.
#[cfg(feature = "optimizer")]
#[test]
fn an_operator_of_ones_own_may_have_any_name() {
    struct Halve;

    impl Operator for Halve {
        type Kind = kind::Mutator;
        const NAME: &str = "self_adaptive";
    }

    impl Mutator<Point> for Halve {
        fn mutate(&mut self, point: &mut Point, _: &mut impl RandomSource) {
            point.x /= 2.0;
        }
    }

    let optimizer = Optimizer::new(Point::space()).offspring(pipeline!(best >> Halve));
    let found = optimizer.stop(stop::evals(2_000)).minimize(|p: &Point| p.x.abs()).unwrap();
    assert!(found.best().unwrap().value() < 1e-3);
}
