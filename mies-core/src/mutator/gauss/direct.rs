//! The usual cases, which are so cheap that a tile's copying would show. They give a tile's bits.

use alloc::vec::Vec;

use crate::{
    Classes, RandomSource,
    math::exp,
    simd::dispatch,
    space::{Gene, clamp},
    vary::{Cast, LONG, Rows, Ruler, Site},
};

/// How many components are moved at a time.
const STRIP: usize = 32;
/// The longest field that is worth three more numbers for each component.
const MAX_SEPARATE: usize = 1 << 16;

/// How a field is moved where it lies.
#[derive(Clone, Debug)]
#[repr(u8)]
pub(super) enum Direct {
    Shared(Shared),
    Separate(Separate),
    None,
}

impl Direct {
    pub fn new(
        ruler: &Ruler,
        len: usize,
        sdev: impl Fn(usize) -> f64,
        one_sdev: bool,
        relative: bool,
    ) -> Self {
        let &Ruler { cast, log, ref bounds } = ruler;
        // A σ of 0 must keep the bits, and an infinite one can give NaN. A tile sees to both.
        let numbers = |k: usize| {
            let own = bounds[k.min(bounds.len() - 1)];
            let sigma = sdev(k) * if relative { own.ceiling - own.floor } else { 1.0 };
            (sigma > 0.0 && sigma.is_finite()).then_some([sigma, own.lower, own.upper])
        };
        if one_sdev && bounds.len() == 1 && !log {
            return numbers(0).map_or(Self::None, |[sigma, lower, upper]| {
                Self::Shared(Shared { cast, sigma, lower, upper })
            });
        }
        if !(LONG..=MAX_SEPARATE).contains(&len) {
            return Self::None;
        }
        let mut strips = alloc::vec![Strip::default(); len.div_ceil(STRIP)];
        for k in 0..len {
            let (strip, i) = (&mut strips[k / STRIP], k % STRIP);
            let Some(numbers) = numbers(k) else { return Self::None };
            [strip.sigma[i], strip.lower[i], strip.upper[i]] = numbers;
        }
        Self::Separate(Separate { cast, log, strips })
    }
}

/// A linear field whose components have the same σ and bounds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shared {
    cast: Cast,
    sigma: f64,
    lower: f64,
    upper: f64,
}

impl Shared {
    #[inline(always)]
    pub fn run<T: Gene, S: RandomSource>(self, site: impl Site<T>, rows: impl Rows, rng: &mut S) {
        // Wide registers would have to be saved around each call of a rand generator.
        if S::BUFFERED {
            site.vectorised(
                #[inline(always)]
                move |site| self.each_row(site, rows, rng),
            );
        } else {
            self.each_row(site, rows, rng);
        }
    }

    #[inline(always)]
    fn each_row<T: Gene>(
        self,
        mut site: impl Site<T>,
        rows: impl Rows,
        rng: &mut impl RandomSource,
    ) {
        for row in rows.starts() {
            rng.zip_normal(site.slice(row), |x, noise| {
                let moved = self.cast.position(*x) + self.sigma * noise;
                *x = self.cast.value(clamp(moved, self.lower, self.upper));
            });
        }
    }
}

/// A long field with a σ and bounds for each component.
#[derive(Clone, Debug)]
pub(super) struct Separate {
    cast: Cast,
    log: bool,
    strips: Vec<Strip>,
}

#[derive(Clone, Debug, Default)]
#[repr(align(64))]
struct Strip {
    sigma: [f64; STRIP],
    lower: [f64; STRIP],
    upper: [f64; STRIP],
}

impl Separate {
    #[inline(never)]
    pub fn run<T: Gene>(&self, values: &mut [T], rng: &mut impl RandomSource) {
        dispatch(
            #[inline(always)]
            || {
                let mut noise = [0.0; STRIP];
                let (whole, rest) = values.as_chunks_mut::<STRIP>();
                for (values, strip) in whole.iter_mut().zip(&self.strips) {
                    rng.fill_normal(&mut noise);
                    self.shift(values, &noise, strip);
                }
                if !rest.is_empty() {
                    rng.fill_normal(&mut noise[..rest.len()]);
                    self.shift(rest, &noise, &self.strips[whole.len()]);
                }
            },
        );
    }

    #[inline(always)]
    fn shift<T: Gene>(&self, values: &mut [T], noise: &[f64; STRIP], strip: &Strip) {
        if const { T::CLASSES.intersects(Classes::REAL) } && self.log {
            self.shift_by(
                values,
                noise,
                strip,
                #[inline(always)]
                |from, by| from * exp(by),
            );
        } else {
            self.shift_by(values, noise, strip, |from, by| from + by);
        }
    }

    #[inline(always)]
    fn shift_by<T: Gene>(
        &self,
        values: &mut [T],
        noise: &[f64; STRIP],
        strip: &Strip,
        moved: impl Fn(f64, f64) -> f64,
    ) {
        for (i, x) in (0..STRIP).zip(values) {
            let to = moved(self.cast.position(*x), strip.sigma[i] * noise[i]);
            *x = self.cast.value(clamp(to, strip.lower[i], strip.upper[i]));
        }
    }
}
