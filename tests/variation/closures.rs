//! Parameters that are computed from the individual.

use mies::prelude::*;

use crate::support::{Point, assert_share, point, share};

macro_rules! children {
    ($parents:expr, $($dsl:tt)+) => {
        pipeline!(for Point: $($dsl)+).prime(&Point::space()).unwrap().operate(&$parents, &mut Stream::new(1)).unwrap()
    };
}

#[test]
fn each_individual_has_its_own_value() {
    let parents: Vec<_> = (0..4000).map(|i| point(0.0, f64::from(i % 2))).collect();
    let children = children!(parents, combine { .x => gauss(sdev = |p| p.y, sdev_is_relative = false), _ => null });
    assert!(children.iter().all(|p| (p.x == 0.0) == (p.y == 0.0)));
    assert_share(share(&children, |p| p.x.abs() > 1.0), 0.317_311 / 2.0, 4000, "beyond one sigma");
    let children = children!(parents, maybe(erase, p = |p| p.y));
    assert!(
        children.iter().zip(&parents).all(|(child, parent)| (child == parent) == (parent.y == 0.0))
    );
}

#[test]
fn a_group_has_its_first_parents_value_clamped() {
    let parents = [point(0.0, 0.25), point(4.0, 1.0), point(0.0, 5.0), point(4.0, 0.0)];
    let xs = |children: Vec<Point>| children.iter().map(|child| child.x).collect::<Vec<_>>();
    assert_eq!(xs(children!(parents, cvxpair(lambda = |p| p.y))), [3.0, 1.0, 0.0, 4.0]);
    assert_eq!(xs(children!(parents, convex(lambda = |p| [p.y, 1.0 - p.y]))), [3.0, 0.0]);
    assert_eq!(xs(children!(parents, xounif(p = |p| [p.y.floor(), 0.0]))), [0.0, 4.0, 4.0, 0.0]);
}

#[test]
fn a_later_stage_sees_the_change_but_a_later_arm_does_not() {
    let parents = vec![point(0.0, 0.0); 600];
    let staged = children!(parents, combine { .y => erase, _ => null } >> combine { .x => gauss(sdev = |p| p.y.abs()), _ => null });
    assert!(staged.iter().all(|p| p.x != 0.0));
    let armed =
        children!(parents, combine { .y => erase, .x => null >> gauss(sdev = |p| p.y.abs()) });
    assert!(armed.iter().all(|p| p.x == 0.0 && p.y != 0.0));
}

#[test]
fn a_nan_leaves_the_component_alone() {
    let parents = [point(1.0, -1.0), point(2.0, -2.0), point(3.0, -3.0), point(4.0, -4.0)];
    let nan = |p: &Point| p.y.sqrt();
    let pairs = children!(
        parents,
        gauss(sdev = |p| nan(p))
            >> gauss(sdev = |p| nan(p), truncated_normal = true)
            >> polynomial(eta = |p| nan(p))
            >> maybe(erase, erase, p = |p| nan(p))
            >> cmpmaybe(erase, erase, p = |p| nan(p))
            >> xounif(p = |p| nan(p))
            >> xopoint(n_points = |p| nan(p))
            >> cvxpair(lambda = |p| nan(p))
            >> sbx(n = |p| nan(p))
            >> blend(alpha = |p| nan(p))
    );
    assert_eq!(pairs, parents);
    assert_eq!(children!(parents, de(f = |p| nan(p))), parents[..1]);
    assert_eq!(
        children!(parents, convex(lambda = |p| [nan(p), 1.0]) >> xonary(p = |p| [nan(p), 1.0])),
        parents[..1]
    );
}
