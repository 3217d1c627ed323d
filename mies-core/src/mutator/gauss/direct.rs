//! The usual cases, which are so cheap that a tile's copying would show. They give a tile's bits.

use alloc::vec::Vec;

use crate::{
    Classes, RandomSource,
    math::{exp, single},
    numeric::{Param, Source},
    simd::dispatch,
    space::{Gene, Raw, clamp},
    stage::Binder,
    vary::{Cast, LONG, Rows, Ruler, Site, View},
};

/// How many components are moved at a time.
const STRIP: usize = 32;
/// The longest field that is worth three more numbers for each component.
const MAX_SEPARATE: usize = 1 << 16;

/// How a field is moved where it lies.
#[derive(Clone, Debug, Default)]
#[repr(u8)]
pub(super) enum Direct {
    Shared(Shared),
    /// The same on a log scale, for short fields.
    Log(Shared),
    Separate(Separate),
    None,
    #[default]
    Unseen,
}

/// The view for these values of `sdev`: one, one per component, or none if a closure gives them.
pub(super) fn view(
    binder: &mut Binder,
    sdevs: Option<&[f64]>,
    relative: bool,
    truncated: bool,
) -> View<Direct> {
    View::new(binder).prepared(binder.layout(), &|field, seen| {
        let Some(ruler) = seen.ruler.as_ref().filter(|_| !truncated) else { return Direct::None };
        match sdevs {
            None => Direct::new(ruler, 1, &[1.0], relative),
            Some(one @ [_]) => Direct::new(ruler, field.len, one, relative),
            Some(each) => Direct::new(ruler, field.len, &each[seen.first..][..field.len], relative),
        }
    })
}

/// A σ of 0 must keep the bits, and an infinite one can give NaN. The general way sees to both.
#[inline(always)]
fn is_usual(sigma: f64) -> bool {
    sigma > 0.0 && sigma < f64::INFINITY
}

impl Direct {
    fn new(ruler: &Ruler, len: usize, sdevs: &[f64], relative: bool) -> Self {
        let &Ruler { cast, log, ref bounds } = ruler;
        let numbers = |k: usize| {
            let (own, sdev) = (bounds[k.min(bounds.len() - 1)], sdevs[k.min(sdevs.len() - 1)]);
            let sigma = sdev * if relative { own.ceiling - own.floor } else { 1.0 };
            is_usual(sigma).then_some([sigma, own.lower, own.upper])
        };
        if sdevs.len() == 1 && bounds.len() == 1 && !(log && len >= LONG) {
            return numbers(0).map_or(Self::None, |[sigma, lower, upper]| {
                (if log { Self::Log } else { Self::Shared })(Shared { cast, sigma, lower, upper })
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

/// A field whose components have the same σ and bounds. Where a closure gives `sdev`, σ is
/// that for an `sdev` of 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shared {
    cast: Cast,
    sigma: f64,
    lower: f64,
    upper: f64,
}

impl Shared {
    /// What σ is to be multiplied by in one cell, unless its closure gave an unusual value.
    #[inline(always)]
    pub fn factor<F: Source>(&self, sdev: &Param<F>, row: usize, component: usize) -> Option<f64> {
        if F::WIDTH == 0 {
            return Some(1.0);
        }
        Some(sdev.at(row, component)).filter(|sdev| is_usual(sdev * self.sigma))
    }

    #[inline(always)]
    pub fn moved<T: Gene>(&self, x: T, noise: f64) -> T {
        self.cast.value(clamp(self.cast.position(x) + self.sigma * noise, self.lower, self.upper))
    }

    /// The same on a log scale.
    #[inline(always)]
    pub fn scaled<T: Gene>(&self, x: T, noise: f64) -> T {
        let moved = x.to_raw().real() * single::exp(self.sigma * noise);
        T::from_raw(Raw::from_real(clamp(moved, self.lower, self.upper)))
    }

    #[inline(always)]
    pub fn run<T: Gene, S: RandomSource>(
        self,
        site: impl Site<T, Direct>,
        rows: impl Rows,
        rng: &mut S,
    ) {
        // Wide registers would have to be saved around each call of a rand generator.
        if S::BUFFERED {
            site.vectorised(
                LONG,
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
        mut site: impl Site<T, Direct>,
        rows: impl Rows,
        rng: &mut impl RandomSource,
    ) {
        for row in rows.starts() {
            rng.zip_normal(site.slice(row), |x, noise| *x = self.moved(*x, noise));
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
