//! The one error type.

use alloc::{boxed::Box, string::ToString, vec::Vec};
use core::fmt;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// Why a call was refused. The message names the cause and what is allowed.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<(ErrorKind, Box<str>)>);

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A space is ill-formed, or lacks what is asked of it.
    Space,
    /// A pipeline's stages do not fit each other or the space.
    Pipeline,
    /// A parameter is unknown, or its value is not allowed.
    Parameter,
    /// Individuals, fitness values or a file's contents are not what the call needs.
    Input,
    /// A size is beyond a stated limit, or cannot be allocated.
    Limit,
    /// An optimiser is set up in a way that cannot run.
    Setup,
    /// The objective failed too often, or changed its shape.
    Objective,
    /// A checkpoint is damaged, in use, or belongs to another run.
    Checkpoint,
    /// Reading or writing failed.
    Io,
}

impl Error {
    /// An error with this message, as your own operator might return it.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self(Box::new((kind, message.to_string().into())))
    }

    /// What the error is about.
    pub fn kind(&self) -> ErrorKind {
        self.0.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.1)
    }
}

// `main` and `unwrap` print `Debug`, so it reads like the message.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())
    }
}

impl core::error::Error for Error {}

#[cfg(feature = "std")]
impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::new(ErrorKind::Io, error)
    }
}

/// Returns an [`Error`] of the given kind with a formatted message.
#[doc(hidden)]
#[macro_export]
macro_rules! bail {
    ($kind:ident, $($message:tt)+) => {
        return Err($crate::Error::new($crate::ErrorKind::$kind, format_args!($($message)+)))
    };
}

/// Makes room for `len` items in all, or says that there is none.
#[inline]
pub fn reserve<T>(items: &mut Vec<T>, len: usize) -> Result<()> {
    if items.try_reserve(len.saturating_sub(items.len())).is_err() {
        bail!(Limit, "cannot allocate {len} items of {} bytes each", size_of::<T>());
    }
    Ok(())
}

/// Replaces the contents by `len` copies of `value`, or says that there is no room.
#[inline]
pub fn refill<T: Clone>(items: &mut Vec<T>, len: usize, value: T) -> Result<()> {
    reserve(items, len)?;
    items.clear();
    items.resize(len, value);
    Ok(())
}
