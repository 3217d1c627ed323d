//! Observers that show a run as it goes.

#[cfg(all(feature = "progress", not(target_family = "wasm")))]
mod progress;
#[cfg(feature = "tracing")]
mod tracing;

#[cfg(all(feature = "progress", not(target_family = "wasm")))]
pub use self::progress::Progress;
#[cfg(feature = "tracing")]
pub use self::tracing::Tracing;
