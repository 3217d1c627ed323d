//! The test problems, minimised over the unit cube.

use std::f64::consts::FRAC_PI_2;

/// Zitzler, Deb and Thiele (2000).
pub fn zdt1(x: &[f64]) -> [f64; 2] {
    let g = 1.0 + 9.0 * x[1..].iter().sum::<f64>() / (x.len() - 1) as f64;
    [x[0], g * (1.0 - (x[0] / g).sqrt())]
}

/// Deb, Thiele, Laumanns and Zitzler (2002).
pub fn dtlz2(x: &[f64]) -> [f64; 3] {
    let radius = 1.0 + x[2..].iter().map(|x| (x - 0.5) * (x - 0.5)).sum::<f64>();
    let ((sin_a, cos_a), (sin_b, cos_b)) =
        ((x[0] * FRAC_PI_2).sin_cos(), (x[1] * FRAC_PI_2).sin_cos());
    [radius * cos_a * cos_b, radius * cos_a * sin_b, radius * sin_a]
}
