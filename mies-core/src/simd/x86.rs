//! x86-64: the choice of level, and the two kernels that the compiler does not vectorise well by
//! itself. This is the only file with `unsafe` code.
#![allow(unsafe_code)]

use super::portable::{self, BLOCK, LANES, LAYERS, Lanes, Layers};
use super::{LEVEL, Level, Relaxed};
use core::arch::x86_64::*;
use core::mem::transmute;

const AVX2: u8 = Level::Avx2 as u8;
const AVX512: u8 = Level::Avx512 as u8;

/// Runs `kernel`, compiled for the level in use.
///
/// Only what is inlined into it gets the wider instructions, so mark the closure and whatever it
/// calls `#[inline(always)]`.
#[inline(always)]
pub fn dispatch<T>(kernel: impl FnOnce() -> T) -> T {
    match level() {
        // SAFETY: the level is at most what `detect` found, and that saw all these features.
        AVX2 => unsafe { avx2(kernel) },
        // SAFETY: as above.
        AVX512 => unsafe { avx512(kernel) },
        _ => baseline(kernel),
    }
}

#[inline(always)]
fn level() -> u8 {
    let known = LEVEL.load(Relaxed);
    if known == 0 { choose() } else { known }
}

#[cold]
fn choose() -> u8 {
    let best = detect() as u8;
    LEVEL.compare_exchange(0, best, Relaxed, Relaxed).err().unwrap_or(best)
}

#[inline(never)]
fn baseline<T>(kernel: impl FnOnce() -> T) -> T {
    kernel()
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn avx2<T>(kernel: impl FnOnce() -> T) -> T {
    kernel()
}

#[target_feature(enable = "avx512f,avx512dq,avx512bw,avx512vl,bmi1,bmi2,popcnt")]
fn avx512<T>(kernel: impl FnOnce() -> T) -> T {
    kernel()
}

/// Asks CPUID, since `is_x86_feature_detected!` would leave `no_std` users without vectors.
pub fn detect() -> Level {
    let has = |register: u32, bits: &[u32]| bits.iter().all(|bit| register >> bit & 1 == 1);
    #[allow(unused_unsafe, reason = "older compilers declare CPUID unsafe")]
    // SAFETY: every x86-64 processor has CPUID, and answers for any leaf.
    let [top, basic, extended] = [0, 1, 7].map(|leaf| unsafe { __cpuid_count(leaf, 0) });
    // POPCNT, XSAVE, OSXSAVE and AVX; BMI1, AVX2 and BMI2.
    if top.eax < 7 || !has(basic.ecx, &[23, 26, 27, 28]) || !has(extended.ebx, &[3, 5, 8]) {
        return Level::Baseline;
    }
    // SAFETY: OSXSAVE says that the operating system has enabled XGETBV.
    let saved_registers = unsafe { _xgetbv(0) } as u32;
    // F, DQ, BW and VL; FMA and F16C, which the compiler takes F to imply.
    let avx512 = has(extended.ebx, &[16, 17, 30, 31]) && has(basic.ecx, &[12, 29]);
    if avx512 && has(saved_registers, &[1, 2, 5, 6, 7]) {
        Level::Avx512
    } else if has(saved_registers, &[1, 2]) {
        Level::Avx2
    } else {
        Level::Baseline
    }
}

/// See [`portable::fill_words`].
pub fn fill_words(lanes: &mut Lanes, out: &mut [u64; BLOCK]) {
    if level() < AVX2 {
        return portable::fill_words(lanes, out);
    }
    // SAFETY: the level is at most what `detect` found.
    unsafe { fill_words_avx2(lanes, out) }
}

/// See [`portable::first_pass`].
pub fn first_pass(
    lanes: &mut Lanes,
    layers: &Layers,
    words: &mut [u64; BLOCK],
    out: &mut [f64; BLOCK],
) -> [u64; 4] {
    match level() {
        // SAFETY: the level is at most what `detect` found.
        AVX2 => unsafe {
            fill_words_avx2(lanes, words);
            first_pass_avx2(layers, words, out)
        },
        // SAFETY: as above.
        AVX512 => unsafe { first_pass_avx512(lanes, layers, words, out) },
        _ => portable::first_pass(lanes, layers, words, out),
    }
}

#[target_feature(enable = "avx2")]
fn fill_words_avx2(lanes: &mut Lanes, out: &mut [u64; BLOCK]) {
    // SAFETY: the types have the same size, and any bits are valid in both.
    let to_vectors = |row| unsafe { transmute::<[u64; LANES], [__m256i; 2]>(row) };
    // SAFETY: as above.
    let to_row = |vectors| unsafe { transmute::<[__m256i; 2], [u64; LANES]>(vectors) };
    // Rotating by 24 bits moves whole bytes, which one shuffle does.
    let (low, high) = (0x0403_0201_0007_0605, 0x0c0b_0a09_080f_0e0d);
    let rotate = _mm256_setr_epi64x(low, high, low, high);

    let (mut a, mut b, mut c) = (to_vectors(lanes.a), to_vectors(lanes.b), to_vectors(lanes.c));
    let mut counter = _mm256_set1_epi64x(lanes.counter as i64);
    for row in out.as_chunks_mut().0 {
        let mut words = [counter; 2];
        for (half, word) in words.iter_mut().enumerate() {
            *word = _mm256_add_epi64(_mm256_add_epi64(a[half], counter), b[half]);
            a[half] = _mm256_xor_si256(b[half], _mm256_srli_epi64::<11>(b[half]));
            b[half] = _mm256_add_epi64(c[half], _mm256_slli_epi64::<3>(c[half]));
            c[half] = _mm256_add_epi64(_mm256_shuffle_epi8(c[half], rotate), *word);
        }
        *row = to_row(words);
        counter = _mm256_add_epi64(counter, _mm256_set1_epi64x(1));
    }
    let counter = lanes.counter.wrapping_add((BLOCK / LANES) as u64);
    *lanes = Lanes { a: to_row(a), b: to_row(b), c: to_row(c), counter };
}

/// The widths of two words' layers, each with the next layer's. They lie side by side, so one load
/// fetches both. That beats the gather instructions, which are slow on many processors.
#[inline]
#[target_feature(enable = "avx2")]
fn widths(layers: &Layers, words: [&u64; 2]) -> __m256d {
    let [low, high] = words.map(|word| {
        // SAFETY: it is a reference. Reading it again is cheaper than taking it out of a vector.
        let word = unsafe { core::ptr::read_volatile(word) };
        layers.widths[word as usize % LAYERS..][..2].as_ptr()
    });
    // SAFETY: each points to the two numbers that are read.
    unsafe { _mm256_loadu2_m128d(high, low) }
}

#[target_feature(enable = "avx2")]
fn first_pass_avx2(layers: &Layers, words: &[u64; BLOCK], out: &mut [f64; BLOCK]) -> [u64; 4] {
    let exponent = _mm256_set1_epi64x(layers.span.to_bits() as i64);
    let offset = _mm256_set1_pd(layers.offset);
    let four = |words: &[u64; 4], out: &mut [f64; 4]| {
        let even = widths(layers, [&words[0], &words[2]]);
        let odd = widths(layers, [&words[1], &words[3]]);
        // SAFETY: `words` holds the four numbers that are read.
        let words = unsafe { _mm256_loadu_si256(words.as_ptr().cast()) };
        let bits = _mm256_or_si256(_mm256_srli_epi64::<12>(words), exponent);
        let along = _mm256_sub_pd(_mm256_castsi256_pd(bits), offset);
        let x = _mm256_mul_pd(along, _mm256_unpacklo_pd(even, odd));
        // SAFETY: `out` has room for the four numbers that are written.
        unsafe { _mm256_storeu_pd(out.as_mut_ptr(), x) };
        let size = _mm256_andnot_pd(_mm256_set1_pd(-0.0), x);
        _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_GE_OQ>(size, _mm256_unpackhi_pd(even, odd))) as u8
    };
    let mut unsettled = [[0; 8]; 4];
    let (words, out) = (words.as_chunks().0.as_chunks().0, out.as_chunks_mut().0.as_chunks_mut().0);
    for ((byte, [first, second]), [low, high]) in
        unsettled.as_flattened_mut().iter_mut().zip(words).zip(out)
    {
        *byte = four(first, low) | four(second, high) << 4;
    }
    unsettled.map(u64::from_le_bytes)
}

/// Making the words is a chain of dependent steps, which here overlaps with the work on them. With
/// the 16 registers of AVX2, one loop is slower than two.
#[target_feature(enable = "avx512f,avx512dq")]
fn first_pass_avx512(
    lanes: &mut Lanes,
    layers: &Layers,
    words: &mut [u64; BLOCK],
    out: &mut [f64; BLOCK],
) -> [u64; 4] {
    // SAFETY: the types have the same size, and any bits are valid in both.
    let to_vector = |row| unsafe { transmute::<[u64; LANES], __m512i>(row) };
    // SAFETY: as above.
    let to_row = |vector| unsafe { transmute::<__m512i, [u64; LANES]>(vector) };
    let exponent = _mm512_set1_epi64(layers.span.to_bits() as i64);
    let offset = _mm512_set1_pd(layers.offset);

    let (mut a, mut b, mut c) = (to_vector(lanes.a), to_vector(lanes.b), to_vector(lanes.c));
    let mut counter = _mm512_set1_epi64(lanes.counter as i64);
    let mut unsettled = [[0; 8]; 4];
    let rows = words.as_chunks_mut().0.iter_mut().zip(out.as_chunks_mut::<LANES>().0);
    for ((row, out), unsettled) in rows.zip(unsettled.as_flattened_mut()) {
        let words = _mm512_add_epi64(_mm512_add_epi64(a, counter), b);
        a = _mm512_xor_si512(b, _mm512_srli_epi64::<11>(b));
        b = _mm512_add_epi64(c, _mm512_slli_epi64::<3>(c));
        c = _mm512_add_epi64(_mm512_rol_epi64::<24>(c), words);
        counter = _mm512_add_epi64(counter, _mm512_set1_epi64(1));
        *row = to_row(words);

        let every_other = |first: usize| {
            let low = _mm512_castpd256_pd512(widths(layers, [&row[first], &row[first + 2]]));
            _mm512_insertf64x4::<1>(low, widths(layers, [&row[first + 4], &row[first + 6]]))
        };
        let (even, odd) = (every_other(0), every_other(1));
        let bits = _mm512_or_si512(_mm512_srli_epi64::<12>(words), exponent);
        let along = _mm512_sub_pd(_mm512_castsi512_pd(bits), offset);
        let x = _mm512_mul_pd(along, _mm512_unpacklo_pd(even, odd));
        // SAFETY: `out` has room for the eight numbers that are written.
        unsafe { _mm512_storeu_pd(out.as_mut_ptr(), x) };
        *unsettled =
            _mm512_cmp_pd_mask::<_CMP_GE_OQ>(_mm512_abs_pd(x), _mm512_unpackhi_pd(even, odd));
    }
    let counter = lanes.counter.wrapping_add((BLOCK / LANES) as u64);
    *lanes = Lanes { a: to_row(a), b: to_row(b), c: to_row(c), counter };
    unsettled.map(u64::from_le_bytes)
}
