//! The stated error bounds, against libm, which is itself within 1 ulp.

use crate::draws;
use mies::__private::math::{exp, ln, pow, round, single};
use mies::{RandomSource, Stream};

fn ulps(a: f64, b: f64) -> f64 {
    a.to_bits().abs_diff(b.to_bits()) as f64
}

fn uniform(lower: f64, upper: f64) -> Vec<f64> {
    let mut stream = Stream::new(1);
    draws(50_000, || lower + (upper - lower) * stream.uniform())
}

const EDGES: [f64; 9] =
    [0.0, -0.0, 1.0, 5e-324, f64::MAX, f64::MIN, f64::INFINITY, f64::NEG_INFINITY, f64::NAN];

fn assert_near(ours: f64, reference: f64, bound: f64, input: impl std::fmt::Debug) {
    let agree = if reference.is_finite() {
        ulps(ours, reference) <= bound
    } else {
        ours == reference || ours.is_nan() && reference.is_nan()
    };
    assert!(agree, "at {input:?}: {ours:e} against {reference:e}");
}

#[test]
fn exp_is_within_its_bound_through_underflow_and_overflow() {
    let ranges = [uniform(-760.0, 720.0), uniform(-1.0, 1.0), uniform(709.7, 709.9), EDGES.into()];
    for x in ranges.concat() {
        assert_near(exp(x), libm::exp(x), 2.0, x);
        assert_near(single::exp(x), libm::exp(x), 3.0, x);
    }
    assert_eq!([exp(0.0), exp(-746.0), exp(f64::NEG_INFINITY)], [1.0, 0.0, 0.0]);
}

#[test]
fn ln_is_within_its_bound_for_any_bits() {
    let mut stream = Stream::new(2);
    let any = draws(50_000, || f64::from_bits(stream.bits()));
    let near_one = uniform(1.0 - 1e-9, 1.0 + 1e-9);
    for x in [any, uniform(0.5, 2.0), near_one, uniform(0.0, 1e-307), EDGES.into()].concat() {
        assert_near(ln(x), libm::log(x), 1.0, x);
        assert_near(single::ln(x), libm::log(x), 3.0, x);
    }
    assert_eq!([ln(1.0), single::ln(1.0), single::exp(0.0)], [0.0, 0.0, 1.0]);
}

#[test]
fn pow_is_within_its_bound() {
    let mut stream = Stream::new(3);
    for reach in [0.1, 3.0, 100.0] {
        for x in uniform(0.0, 4.0) {
            let y = reach * stream.normal();
            assert_near(pow(x, y), libm::pow(x, y), 2.0 + 3.0 * (y * x.ln()).abs(), (x, y));
        }
    }
}

#[test]
fn pow_has_the_usual_limits() {
    for x in [0.0, 0.5, 1.0, 2.0, f64::INFINITY, f64::NAN] {
        for y in [f64::NEG_INFINITY, -1e300, 0.0, 1e300, f64::INFINITY, f64::NAN] {
            assert_near(pow(x, y), libm::pow(x, y), 0.0, (x, y));
        }
    }
    assert!(pow(-2.0, 2.0).is_nan());
}

#[test]
fn round_takes_halves_to_even() {
    let halves = (-20..20).map(|n| f64::from(n) / 2.0).collect();
    let below_half = vec![0.5f64.next_down()];
    for x in [halves, below_half, uniform(-9.0, 9.0), uniform(-1e16, 1e16), EDGES.into()].concat() {
        assert_near(round(x), x.round_ties_even(), 0.0, x);
    }
}
