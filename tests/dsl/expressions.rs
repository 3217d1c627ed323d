//! The grammar of the expression form.

use mies::{ops, prelude::*};

use crate::support::{Point, Shift, Trade, children, point, text};

const PAIR: [Point; 2] = [point(0.0, 0.0), point(4.0, 8.0)];

#[test]
fn the_expansion_is_what_one_would_write_by_hand() {
    let mutate = ops::Maybe::new(ops::Gauss::new(0.1), ops::Omitted::new()).p(0.5);
    let cross = ops::Cvxpair::new().lambda(0.7).keep_complement::<false>();
    let by_hand = ops::Chain::new(ops::Both(ops::Item::new(mutate), ops::Item::new(cross)));
    let by_macro =
        pipeline!(< maybe(gauss(sdev=0.1), p=0.5) >> cvxpair(keep_complement=false, lambda=0.7) >);
    assert_eq!(std::any::type_name_of_val(&*by_macro), std::any::type_name_of_val(&by_hand));
    assert_eq!(children!(by_macro, PAIR), children!(by_hand, PAIR));
}

#[test]
fn a_parameter_is_any_expression_of_its_type() {
    const THREE: usize = 3;
    let (half, list, on) = (0.5, vec![0.25, 1.0], true);
    let expected = [point(3.0, 0.0), point(1.0, 8.0)];
    assert_eq!(children!(pipeline!(cvxpair(lambda = [0.25, 1])), PAIR), expected);
    assert_eq!(children!(pipeline!(cvxpair(lambda = &[half / 2.0, (1)],)), PAIR), expected);
    assert_eq!(children!(pipeline!(cvxpair(lambda = &list[..])), PAIR), expected);
    assert_eq!(
        children!(pipeline!(cvxpair(lambda = if on { list } else { vec![] })), PAIR),
        expected
    );
    assert_eq!(
        text!(pipeline!(xopoint(n_points = THREE >> 1) >> null)),
        text!(pipeline!(xopoint >> null))
    );
    assert_eq!(
        text!(pipeline!(convex(n_indivs_in = THREE + 1))),
        text!(pipeline!(convex(n_indivs_in = 4, lambda = [1; 4])))
    );
}

#[test]
fn parts_can_come_from_another_macro() {
    macro_rules! mix {
        ($genome:ty, $operator:ident, $lambda:expr, $keep:expr, $own:path, $value:expr) => {
            pipeline!(for $genome: $operator(lambda = $lambda, keep_complement = $keep) >> $own { by: 1.0 } >> { $value })
        };
    }
    assert_eq!(
        children!(mix!(Point, cvxpair, 0, false, Shift, Shift::new(2.0)), PAIR),
        [point(7.0, 8.0)]
    );
}

#[test]
fn children_can_be_named_as_in_r() {
    let plain = text!(pipeline!(maybe(erase, null >> erase, p = 1)));
    assert_eq!(text!(pipeline!(maybe(mutator = erase, mutator_not = null >> erase, p = 1))), plain);
    assert_eq!(
        text!(pipeline!(maybe(p = 1, recombinator_not = null >> erase, recombinator = erase))),
        plain
    );
}

#[test]
fn brackets_make_one_stage() {
    let flat = pipeline!(swap >> null >> null(n_indivs_in = 3)).prime(&Point::space()).unwrap();
    assert_eq!(flat.n_indivs_in(), 6);
    let nested = pipeline!(null >> (swap >> (gauss(sdev = 1)))).prime(&Point::space()).unwrap();
    assert_eq!(nested.get("stage_2.stage_2.sdev").unwrap(), 1.0);
}

#[test]
fn a_closure_reads_the_individual_and_captures_variables() {
    let scale = 0.25;
    let mix = pipeline!(for Point: cvxpair(lambda = |p| p.x * scale));
    assert_eq!(children!(mix, [point(1.0, 0.0), point(5.0, 8.0)])[0], point(4.0, 6.0));
    let each = pipeline!(for Point: cvxpair(lambda = move |p| [scale, p.x]));
    assert_eq!(children!(each, [point(1.0, 0.0), point(5.0, 8.0)])[0], point(4.0, 0.0));
}

#[test]
fn the_users_types_are_stages() {
    let held = Shift::new(0.5);
    let shifts = pipeline!(
        Shift { by: 1.0 } >> crate::support::Shift::new(2.0) >> { held.clone() } >> { held }
            as Shift
    );
    assert_eq!(children!(shifts, PAIR)[0], point(4.0, 0.0));
    assert_eq!(children!(pipeline!(Trade), PAIR), [point(4.0, 0.0), point(0.0, 8.0)]);
    assert_eq!(children!(pipeline!(Trade(keep_complement = false)), PAIR), [point(4.0, 0.0)]);
    let inner = pipeline!(Trade >> Shift::new(1.0));
    assert_eq!(children!(pipeline!(maybe({ inner }, p = 1)), PAIR)[0], point(5.0, 0.0));
}

#[test]
fn the_users_type_may_borrow() {
    struct Copies<'a>(&'a Point);
    impl Operator for Copies<'_> {
        type Kind = kind::Mutator;
        const NAME: &'static str = "Copies";
    }
    impl Mutator<Point> for Copies<'_> {
        fn mutate(&mut self, point: &mut Point, _: &mut impl RandomSource) {
            point.clone_from(self.0);
        }
    }
    let model = point(1.0, 2.0);
    assert_eq!(children!(pipeline!(null >> Copies(&model)), PAIR)[0], model);
}

#[test]
fn a_type_without_components_can_follow_for() {
    let mut swap =
        pipeline!(for String: maybe(null(n_indivs_in = 2, n_indivs_out = 1), p = |s| s.len() + 1))
            .prime(&Space::<String>::opaque())
            .unwrap();
    assert_eq!(swap.operate(&["a".into(), "b".into()], &mut Stream::new(1)).unwrap(), ["a"]);
}

#[test]
fn keys_reach_into_nested_genomes_and_tuple_structs() {
    #[derive(Genome, Clone, Debug, PartialEq)]
    struct Wrapped(Point, bool);
    #[derive(Genome, Clone, Debug, PartialEq)]
    struct Outer {
        points: [Point; 2],
        r#type: Wrapped,
    }
    let outer =
        |x, y| Outer { points: [point(x, y), point(x, y)], r#type: Wrapped(point(x, y), false) };
    let mut cross = pipeline!(for Outer: combine { .points.x | .r#type.0.y => swap, _ => null })
        .prime(&Outer::space())
        .unwrap();
    let child = cross.child(&[&outer(0.0, 0.0), &outer(1.0, 1.0)], &mut Stream::new(1)).unwrap();
    assert_eq!(
        child,
        Outer {
            points: [point(1.0, 0.0), point(1.0, 0.0)],
            r#type: Wrapped(point(0.0, 1.0), false)
        }
    );
}
