//! Wrappers take many short cuts, and the parsed ones must draw as they do.

use std::fmt::Debug;

use mies::{Run, prelude::*};
use rand::{SeedableRng, rngs::SmallRng};

use super::plane;
use crate::pinned::{Model, Roster, Schedule, children};

#[derive(Genome, Clone, Debug)]
struct Scalars {
    #[mies(range = 0.0..=1.0)]
    x: f64,
    #[mies(range = 0..=99)]
    n: u8,
}

fn compare<G: Genome + Debug + 'static>(op: impl Run<G> + Clone, text: &str, space: &Space<G>) {
    let (built, parsed) =
        (op.prime(space).unwrap(), mies::parse(text).unwrap().prime(space).unwrap());
    assert_eq!(parsed.to_string(), built.to_string());
    let (stream, small) = (|| Stream::new(3), || SmallRng::seed_from_u64(3));
    assert_eq!(
        children(parsed.clone(), &mut stream()),
        children(built.clone(), &mut stream()),
        "{text}"
    );
    assert_eq!(
        children(parsed, &mut small()),
        children(built, &mut small()),
        "{text}, with rand's generator"
    );
}

macro_rules! same {
    ($space:expr; $([$($pipeline:tt)+])+) => {
        $(compare(pipeline!($($pipeline)+), stringify!($($pipeline)+), &$space);)+
    };
}

#[test]
fn on_scalars() {
    same! { Scalars::space();
        [maybe(gauss(sdev = 0.1), p = 0.5)]
        [maybe(swap, p = 0.9) >> maybe(gauss(sdev = 0.1), null, p = 0.7)]
        [maybe(xounif, sbx, p = 0.3) >> cmpmaybe(maybe(polynomial, erase, p = 0.5), p = [0.2, 0.9])]
        [blend(keep_complement = false) >> xounif(p = 0.3)]
        [blend >> combine { .x => cvxpair(lambda = 0.2), _ => geometric }]
        [cmpmaybe(combine { real => sbx, int => gauss(sdev = 0.2) }, p = 0.5)]
        [xonary(n_indivs_in = 5, p = [1, 0, 2, 3, 4])]
    }
}

#[test]
fn in_packed_sequences() {
    same! { plane();
        [convex(n_indivs_in = 1) >> convex(n_indivs_in = 6, lambda = [[1, 2]; 6])]
        [gauss(sdev = 0.1) >> convex(n_indivs_in = 3) >> sbx >> polynomial]
        [sequential[blend, convex(n_indivs_in = 3), sbx](allow_lcm_packing = true)]
        [maybe(sequential[sbx, de], p = 0.5) >> (erase >> null(n_indivs_in = 2, n_indivs_out = 1))]
        [cmpmaybe(sbx >> gauss(sdev = 0.1), swap, p = 0.5)]
    }
}

#[test]
fn on_other_shapes() {
    same! { Schedule::space();
        [xopoint(keep_complement = false) >> cmpmaybe(erase, p = 0.3)]
        [combine { len => splice(keep_complement = false), _ => xonary }]
        [combine { len => insert, real => blend, _ => xounif }]
        [cmpmaybe(combine { len => duplicate, _ => null }, erase, p = 0.5) >> xonary(n_indivs_in = 3)]
    }
    same! { Roster::space();
        [combine { perm => pmx(keep_complement = false), set => xoset(keep_complement = false) }]
        [cmpmaybe(combine { perm => ox, set => swap }, p = 0.5) >> xonary(n_indivs_in = 6)]
    }
    same! { Model::space().adaptive();
        [self_adaptive >> xonary(n_indivs_in = 3) >> cmpmaybe(self_adaptive, p = 0.5)]
        [cmpmaybe(xounif(keep_complement = false), p = 0.5)]
    }
}
