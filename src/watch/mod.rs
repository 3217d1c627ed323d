//! Observers that show a run as it goes.

#[cfg(feature = "progress")]
mod progress;
#[cfg(feature = "tracing")]
mod tracing;

#[cfg(feature = "progress")]
pub use self::progress::Progress;
#[cfg(feature = "tracing")]
pub use self::tracing::Tracing;
