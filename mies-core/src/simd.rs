//! Compiles a kernel once per instruction set and runs the best copy that the processor has.
//!
//! Kernels are plain Rust that the compiler vectorises. Rust neither fuses nor reorders
//! floating-point operations, so every copy gives the same bits. This is the only module with
//! `unsafe` code.
#![allow(unsafe_code)]

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// An instruction set that kernels are compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Level {
    /// What the target always has: NEON on aarch64, SSE2 on x86-64, else perhaps no vectors.
    Baseline = 1,
    /// AVX2, with BMI1, BMI2 and POPCNT.
    Avx2,
    /// AVX-512 F, DQ, BW and VL.
    Avx512,
}

/// The level in use, or 0 before the first kernel. Never above `Level::best()`.
static LEVEL: AtomicU8 = AtomicU8::new(0);

impl Level {
    /// The best level of this processor.
    pub fn best() -> Self {
        target::detect()
    }

    /// Every level that this processor can run, from the baseline up.
    pub fn available() -> impl Iterator<Item = Self> {
        let best = Self::best();
        [Self::Baseline, Self::Avx2, Self::Avx512].into_iter().filter(move |&level| level <= best)
    }

    /// Makes all threads use this level, or the best one if that is lower.
    pub fn force(self) {
        LEVEL.store(self.min(Self::best()) as u8, Relaxed);
    }
}

/// Runs `test` once on each available level. Calls from several threads take turns.
#[cfg(any(feature = "std", test))]
pub fn on_each_level(mut test: impl FnMut(Level)) {
    static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _turn = TURN.lock();
    for level in Level::available() {
        level.force();
        test(level);
    }
}

/// Runs `kernel`, compiled for the level in use.
///
/// Only what is inlined into it gets the wider instructions, so mark the closure and whatever it
/// calls `#[inline(always)]`.
#[inline(always)]
pub fn dispatch<T>(kernel: impl FnOnce() -> T) -> T {
    target::dispatch(kernel)
}

// Kernel-mode targets have no SSE2 and must leave vector registers alone. SGX and Miri lack CPUID.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx"), not(miri)))]
mod target {
    use super::{LEVEL, Level, Relaxed};
    use core::arch::x86_64::{__cpuid_count, _xgetbv};

    #[inline(always)]
    pub fn dispatch<T>(kernel: impl FnOnce() -> T) -> T {
        const AVX2: u8 = Level::Avx2 as u8;
        const AVX512: u8 = Level::Avx512 as u8;
        let known = LEVEL.load(Relaxed);
        match if known == 0 { choose() } else { known } {
            // SAFETY: the level is at most what `detect` found, and that saw all these features.
            AVX2 => unsafe { avx2(kernel) },
            // SAFETY: as above.
            AVX512 => unsafe { avx512(kernel) },
            _ => baseline(kernel),
        }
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
}

#[cfg(not(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    not(target_env = "sgx"),
    not(miri)
)))]
mod target {
    #[inline(always)]
    pub fn dispatch<T>(kernel: impl FnOnce() -> T) -> T {
        kernel()
    }

    pub fn detect() -> super::Level {
        super::Level::Baseline
    }
}
