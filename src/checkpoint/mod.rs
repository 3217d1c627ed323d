//! The checkpoint file: a log of checksummed frames, which hold records. See `docs/checkpoint.md`.

mod codec;
mod frames;
mod journal;
mod record;
mod setup;

use std::path::Path;

pub(crate) use codec::{Reader, Writer};
pub(crate) use frames::Frames;
pub(crate) use journal::{Journal, Locked};
use mies_core::Error;
pub(crate) use record::{Anchor, Batch, Lists, Record, Unpacker};
pub(crate) use setup::Setup;

/// Says which file an error is about.
pub(crate) fn about(path: &Path, error: impl Into<Error>) -> Error {
    let error = error.into();
    Error::new(error.kind(), format_args!("checkpoint `{}`: {error}", path.display()))
}
