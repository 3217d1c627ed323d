//! The `struct` form.

use mies::prelude::*;
use static_assertions::{assert_impl_all, assert_not_impl_any, const_assert_eq};

use crate::support::{Point, Shift, Trade, children, point, text};

const PAIR: [Point; 2] = [point(1.0, 0.0), point(5.0, 8.0)];

pipeline! {
    /// Documented.
    struct Mix(share: f64) = cvxpair(lambda = share);
    #[derive(Clone, Debug)]
    struct Funnel = convex(n_indivs_in = 3) >> swap;
    struct Twice(rate: f64, share: f64) = Mix::new(share) >> maybe(Mix::new(share), p = rate) >> xounif(p = rate / 2.0);
    struct Own = Trade >> { Shift::new(1.0) } as Shift;
    #[cfg(any())]
    struct Absent = combine { _ => Missing::new() };
}

const_assert_eq!(Funnel::N_INDIVS_IN, 6);
const_assert_eq!(Funnel::N_INDIVS_OUT, 2);
assert_impl_all!(Primed<Twice, Point>: Clone, Send, Sync, std::fmt::Debug);
assert_impl_all!(Own: Default);
assert_not_impl_any!(Own: Clone);

#[test]
fn a_named_pipeline_is_a_stage_of_others() {
    assert_eq!(children!(Mix::new(0.25), PAIR)[0], point(4.0, 6.0));
    assert_eq!(children!(pipeline!(Own >> Own::new() >> Mix::new(1.0)), PAIR)[0], point(3.0, 0.0));
    assert_eq!(text!(pipeline!(Funnel)), text!(pipeline!(convex(n_indivs_in = 3) >> swap)));
}

#[test]
fn an_argument_that_is_passed_straight_is_set_by_its_own_name() {
    let mut twice = Twice::new(0.5, 0.25).prime(&Point::space()).unwrap();
    twice.set("share", 0.75).unwrap();
    twice.set("rate", 1).unwrap();
    for (name, value) in [
        ("stage_1.lambda", 0.75),
        ("stage_2.maybe.lambda", 0.75),
        ("stage_2.p", 1.0),
        ("stage_3.p", 0.25),
    ] {
        assert_eq!(twice.get(name).unwrap(), value, "{name}");
    }
    assert!(twice.set("share", 2).is_err());
    assert_eq!(twice.get("share").unwrap(), 0.75);
}

#[test]
fn closures_see_the_arguments() {
    pipeline! {
        struct Scaled(scale: f64, on: bool) for Point = cvxpair(lambda = |p| if on { p.x * scale } else { 1.0 });
        struct Narrow for Point = cvxpair(lambda = |p| p.y);
        struct Listed(shares: Vec<f64>) for Point = cvxpair(lambda = |p| -> [f64; 2] { [shares[0], p.x] });
    }
    assert_eq!(children!(Scaled::new(0.25, true), PAIR)[0], point(4.0, 6.0));
    assert_eq!(children!(Scaled::new(0.25, false), PAIR)[0], PAIR[0]);
    assert_eq!(children!(Narrow::new(), PAIR)[0], PAIR[1]);
    assert_eq!(children!(Listed::new(vec![0.25]), PAIR)[0], point(4.0, 0.0));
}

#[test]
fn functions_and_operators_can_be_parameters() {
    pipeline! {
        struct Reset for Point = erase(initializer = |_| point(2.0, 3.0));
        struct Open(inner: Boxed<Point, kind::Recombinator>) = proxy(operation = inner, n_indivs_in = 2) >> null;
    }
    assert_eq!(children!(Reset::new(), PAIR), [point(2.0, 3.0), point(2.0, 3.0)]);
    let mut open = Open::new(Boxed::recombinator(Mix::new(1.0))).prime(&Point::space()).unwrap();
    open.set("inner", Boxed::recombinator(pipeline!(swap))).unwrap();
    assert_eq!(open.child(&[&PAIR[0], &PAIR[1]], &mut Stream::new(1)).unwrap(), PAIR[1]);
}

mod library {
    use mies::prelude::*;

    use crate::support::{Point, Shift};

    const PARENTS: usize = 3;

    // Names that the expansion might use for its own generic parameters.
    type G = Point;
    struct T;

    impl Operator for T {
        type Kind = kind::Mutator;
        const NAME: &str = "T";
    }

    impl Mutator<Point> for T {
        fn mutate(&mut self, point: &mut Point, _: &mut impl RandomSource) {
            point.y = 1.0;
        }
    }

    pipeline! {
        struct Hidden = Shift::new(1.0);
        pub struct Public for G = convex(n_indivs_in = PARENTS) >> Hidden >> T >> combine { .x => gauss(sdev = |_| 0.0), _ => null };
    }
}

#[test]
fn a_public_pipeline_may_hold_private_types() {
    assert_eq!(
        children!(library::Public::new(), [const { point(0.0, 0.0) }; 3]),
        [point(1.0, 1.0)]
    );
}

#[test]
fn a_list_of_one_reads_the_same_after_a_refusal() {
    let mut mix = Mix::new(0.25).prime(&Point::space()).unwrap();
    mix.set("share", [0.5]).unwrap();
    assert_eq!(mix.get("share").unwrap(), 0.5);
    let before = mix.params().to_vec();
    assert!(mix.set("share", 2).is_err());
    assert_eq!(mix.params(), before);
}
