//! The checkpoint file: a log of checksummed frames, which hold records. See `docs/checkpoint.md`.

mod batch;
mod frames;
mod journal;
mod record;
mod results;
mod setup;
mod survey;

use std::path::Path;

pub(crate) use batch::{Batch, Unpacker};
pub(crate) use frames::Frames;
pub(crate) use journal::{Journal, Locked};
use mies_core::Error;
pub(crate) use record::Record;
pub(crate) use setup::Setup;
pub(crate) use survey::{Survey, require_storable};

/// Says which file an error is about.
pub(crate) fn about(path: &Path, error: impl Into<Error>) -> Error {
    let error = error.into();
    Error::new(error.kind(), format_args!("checkpoint `{}`: {error}", path.display()))
}
