//! Normal and exponential numbers by Marsaglia and Tsang's ziggurat.
//!
//! Layers of equal area cover the density. A word picks a layer and a point along it, and for over
//! 99% of words that point is at once known to lie under the curve. For a block, a first pass does
//! this with vectors; a second settles the rest one by one.

use super::stream::Words;
use crate::math::{exp, ln};
use crate::simd::{BLOCK, LAYERS, Layers, first_pass, unit};

type Source<'a> = &'a mut dyn FnMut() -> u64;

pub(super) trait Ziggurat {
    /// Where the tail starts, and the area of a layer: the pair with which the top layer ends
    /// exactly at the density's peak.
    const TAIL: f64;
    const AREA: f64;

    fn layers() -> &'static Layers;

    /// The density, scaled to a peak of 1.
    fn density(x: f64) -> f64;

    /// A draw from beyond `TAIL`.
    fn tail(source: Source) -> f64;

    /// [`settle_any`](Self::settle_any), compiled here and not in each user's crate.
    fn settle(word: u64, source: Source) -> f64;

    /// The same for [`fill_any`](Self::fill_any).
    fn fill(block: &mut [f64; BLOCK], source: &mut Words);

    /// One number.
    #[inline(always)]
    fn draw(mut source: impl FnMut() -> u64) -> f64 {
        let word = source();
        let (layer, x) = Self::layers().point(word);
        if Self::layers().is_inner(layer, x) { x } else { Self::settle(word, &mut { source }) }
    }

    #[inline(always)]
    fn fill_any(block: &mut [f64; BLOCK], source: &mut Words) {
        let mut words = Aligned([0; BLOCK]);
        let unsettled = first_pass(&mut source.lanes, Self::layers(), &mut words.0, block);
        for (part, mut bits) in unsettled.into_iter().enumerate() {
            while bits != 0 {
                let at = 64 * part + bits.trailing_zeros() as usize;
                block[at] = Self::settle_any(words.0[at], || source.next());
                bits &= bits - 1;
            }
        }
    }

    /// The whole algorithm for one number, starting from `word`.
    #[inline(never)]
    fn settle_any(mut word: u64, mut source: impl FnMut() -> u64) -> f64 {
        let layers = Self::layers();
        loop {
            let (layer, x) = layers.point(word);
            if layers.is_inner(layer, x) {
                return x;
            }
            if layer == 0 {
                return Self::tail(&mut source).copysign(x);
            }
            if Self::is_under_curve(layer, x, unit(source())) {
                return x;
            }
            word = source();
        }
    }

    /// Whether the point at `x`, a `share` of the way up its layer, lies under the curve.
    #[inline(always)]
    fn is_under_curve(layer: usize, x: f64, share: f64) -> bool {
        let [width, inner] = [layer, layer + 1].map(|at| Self::layers().widths[at]);
        // The density's second derivative is at most 1 in size, so it stays within wedge² / 8 of
        // its chord. Twice that is a safe margin, beyond which the chord decides.
        let wedge = width - inner;
        let above_chord = share * wedge - (width - x.abs());
        if above_chord.abs() > wedge * wedge * wedge * width * (0.25 / Self::AREA) {
            return above_chord < 0.0;
        }
        Self::density(width) + share * (Self::AREA / width) < Self::density(x)
    }
}

#[repr(align(64))]
struct Aligned([u64; BLOCK]);

/// Stacks the layers of `$shape` at compile time. The lowest is widened to stand for the tail too.
macro_rules! stack {
    ($shape:ty, $density:ident, $inverse:ident) => {{
        let mut widths = [0.0; LAYERS + 1];
        let mut height = $density(<$shape>::TAIL);
        (widths[0], widths[1]) = (<$shape>::AREA / height, <$shape>::TAIL);
        let mut layer = 1;
        while layer + 1 < LAYERS {
            height += <$shape>::AREA / widths[layer];
            layer += 1;
            widths[layer] = $inverse(height);
        }
        widths
    }};
}

/// The methods that are the same for each shape.
macro_rules! compiled_once {
    () => {
        #[cold]
        #[inline(never)]
        fn settle(word: u64, source: Source) -> f64 {
            Self::settle_any(word, source)
        }

        #[cold]
        #[inline(never)]
        fn fill(block: &mut [f64; BLOCK], source: &mut Words) {
            Self::fill_any(block, source);
        }
    };
}

pub(super) struct Normal;

const fn bell(x: f64) -> f64 {
    exp(-0.5 * x * x)
}

const fn bell_inverse(height: f64) -> f64 {
    // A square root, which is not `const`.
    exp(0.5 * ln(-2.0 * ln(height)))
}

impl Ziggurat for Normal {
    const TAIL: f64 = 4.038_849_846_109_504;
    const AREA: f64 = 0.001_226_324_646_353_088;

    compiled_once!();

    #[inline(always)]
    fn layers() -> &'static Layers {
        static TABLE: Layers =
            Layers { widths: stack!(Normal, bell, bell_inverse), span: 2.0, offset: 3.0 };
        &TABLE
    }

    fn density(x: f64) -> f64 {
        bell(x)
    }

    /// Marsaglia's rejection method.
    fn tail(source: Source) -> f64 {
        loop {
            let beyond = Exponential::draw(&mut *source) / Self::TAIL;
            if 2.0 * Exponential::draw(&mut *source) > beyond * beyond {
                return Self::TAIL + beyond;
            }
        }
    }
}

pub(super) struct Exponential;

const fn decay(x: f64) -> f64 {
    exp(-x)
}

const fn decay_inverse(height: f64) -> f64 {
    -ln(height)
}

impl Ziggurat for Exponential {
    const TAIL: f64 = 9.256_164_544_265_543;
    const AREA: f64 = 0.000_979_678_990_662_020_8;

    compiled_once!();

    #[inline(always)]
    fn layers() -> &'static Layers {
        static TABLE: Layers =
            Layers { widths: stack!(Exponential, decay, decay_inverse), span: 1.0, offset: 1.0 };
        &TABLE
    }

    fn density(x: f64) -> f64 {
        decay(x)
    }

    /// The distribution has no memory, so its tail is itself, shifted.
    fn tail(source: Source) -> f64 {
        Self::TAIL + Self::draw(source)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Stream;
    use alloc::vec::Vec;

    fn normal_above(x: f64) -> f64 {
        libm::sqrt(core::f64::consts::FRAC_PI_2) * libm::erfc(x / core::f64::consts::SQRT_2)
    }

    fn assert_equal_areas<Z: Ziggurat>(area_above: fn(f64) -> f64) {
        let widths = &Z::layers().widths;
        let lowest = Z::TAIL * Z::density(Z::TAIL) + area_above(Z::TAIL);
        let others = widths[1..].windows(2).map(|w| w[0] * (Z::density(w[1]) - Z::density(w[0])));
        for area in others.chain([lowest]) {
            assert!((area / Z::AREA - 1.0).abs() < 1e-10, "{area}");
        }
    }

    #[test]
    fn all_layers_have_one_area() {
        assert_equal_areas::<Normal>(normal_above);
        assert_equal_areas::<Exponential>(decay);
    }

    fn assert_chords_decide_as_the_curve<Z: Ziggurat>() {
        let widths = &Z::layers().widths;
        for layer in 1..LAYERS {
            let (width, inner) = (widths[layer], widths[layer + 1]);
            for along in [0.01, 0.25, 0.5, 0.75, 0.99] {
                let x = inner + along * (width - inner);
                let curve = (Z::density(x) - Z::density(width)) * width / Z::AREA;
                assert!(Z::is_under_curve(layer, x, curve - 1e-8), "{layer}, {along}");
                assert!(!Z::is_under_curve(layer, x, curve + 1e-8), "{layer}, {along}");
            }
        }
    }

    #[test]
    fn points_on_either_side_of_the_curve_are_told_apart() {
        assert_chords_decide_as_the_curve::<Normal>();
        assert_chords_decide_as_the_curve::<Exponential>();
    }

    /// Kolmogorov and Smirnov's test, at a level of one in a million.
    fn assert_uniform(shares: impl Iterator<Item = f64>) {
        let mut shares: Vec<f64> = shares.collect();
        shares.sort_by(f64::total_cmp);
        let count = shares.len() as f64;
        let gaps = shares.iter().enumerate().map(|(at, share)| (share - at as f64 / count).abs());
        assert!(gaps.fold(0.0, f64::max) * libm::sqrt(count) < 2.7);
    }

    /// Whole streams reach the tail and the top layer too rarely to show their shapes.
    fn assert_rare_layers<Z: Ziggurat>(area_above: fn(f64) -> f64) {
        let mut words = Stream::new(1).words;
        let source = &mut || words.next();
        let tail = (0..100_000).map(|_| Z::tail(source));
        assert_uniform(tail.map(|x| area_above(x) / area_above(Z::TAIL)));

        let width = Z::layers().widths[LAYERS - 1];
        let cap = |x: f64| area_above(0.0) - area_above(x) - x * Z::density(width);
        let kept = (0..100_000).filter_map(|_| {
            let word = source() | (LAYERS - 1) as u64;
            Some(Z::settle(word, source)).filter(|&x| x == Z::layers().point(word).1)
        });
        assert_uniform(kept.map(|x| cap(x.abs()) / cap(width)));
    }

    #[test]
    fn the_tail_and_the_top_layer_follow_the_curve() {
        assert_rare_layers::<Normal>(normal_above);
        assert_rare_layers::<Exponential>(decay);
    }
}
