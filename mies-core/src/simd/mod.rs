//! Compiles a kernel once per instruction set and runs the best copy that the processor has.
//!
//! Kernels are plain Rust that the compiler vectorises. Rust neither fuses nor reorders
//! floating-point operations, so every copy gives the same bits.

mod portable;
// Kernel-mode targets have no SSE2 and must leave vector registers alone. SGX and Miri lack CPUID.
#[cfg_attr(
    all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx"), not(miri)),
    path = "x86.rs"
)]
mod target;

pub(crate) use portable::{BLOCK, LANES, LAYERS, Lanes, Layers, unit};
pub use target::dispatch;
pub(crate) use target::{fill_words, first_pass};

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
