//! Normal numbers by Marsaglia and Tsang's ziggurat, a block at a time.
//!
//! Layers of equal area cover the bell curve. A word picks a layer and a point along it, and for
//! 99.6% of words that point is at once known to lie under the curve. A first pass does this
//! without branches; a second settles the rest one by one.

use super::stream::{Words, unit};
use crate::math::{exp, ln};
use crate::simd;

const LAYERS: usize = 1024;

/// Where the tail starts, and the area of a layer: the pair for which the top layer closes at 0.
const TAIL: f64 = 4.038_849_846_109_504;
const AREA: f64 = 0.001_226_324_646_353_088;

/// The half-width of each layer from the bottom up, then 0. The lowest layer is widened to stand
/// for the tail as well.
static WIDTHS: [f64; LAYERS + 1] = {
    let mut widths = [0.0; LAYERS + 1];
    let mut height = density(TAIL);
    (widths[0], widths[1]) = (AREA / height, TAIL);
    let mut layer = 1;
    while layer + 1 < LAYERS {
        height += AREA / widths[layer];
        layer += 1;
        widths[layer] = exp(0.5 * ln(-2.0 * ln(height)));
    }
    widths
};

#[inline(always)]
const fn density(x: f64) -> f64 {
    exp(-0.5 * x * x)
}

/// The low bits choose the layer, and the top 52 the point.
#[inline(always)]
fn point(word: u64) -> (usize, f64) {
    let layer = word as usize % LAYERS;
    (layer, (f64::from_bits(2f64.to_bits() | word >> 12) - 3.0) * WIDTHS[layer])
}

pub fn fill(block: &mut [f64; 256], source: &mut Words) {
    simd::dispatch(
        #[inline(always)]
        || {
            let mut words = [0; 256];
            source.lanes.fill(&mut words);
            for (slot, &word) in block.iter_mut().zip(&words) {
                let (layer, x) = point(word);
                *slot = if x.abs() < WIDTHS[layer + 1] { x } else { settle(word, source) };
            }
        },
    );
}

/// The whole algorithm for one number, starting from `word`.
#[cold]
fn settle(mut word: u64, source: &mut Words) -> f64 {
    loop {
        let (layer, x) = point(word);
        if x.abs() < WIDTHS[layer + 1] {
            return x;
        }
        if layer == 0 {
            return tail(source).copysign(x);
        }
        let height = density(WIDTHS[layer]) + unit(source.next()) * (AREA / WIDTHS[layer]);
        if height < density(x) {
            return x;
        }
        word = source.next();
    }
}

/// Marsaglia's rejection method for the part beyond [`TAIL`].
fn tail(source: &mut Words) -> f64 {
    let mut exponential = || -ln(1.0 - unit(source.next()));
    loop {
        let beyond = exponential() / TAIL;
        if 2.0 * exponential() > beyond * beyond {
            return TAIL + beyond;
        }
    }
}
