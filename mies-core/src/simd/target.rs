//! Targets with one level, whose vectors (NEON, say) the compiler uses without being asked.

pub use super::portable::{fill_words, first_pass};

/// Runs `kernel`.
#[inline(always)]
pub fn dispatch<T>(kernel: impl FnOnce() -> T) -> T {
    kernel()
}

pub fn detect() -> super::Level {
    super::Level::Baseline
}
