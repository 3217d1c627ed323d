//! The checkpoint file: a log of checksummed frames, which hold a record of each event.
//! See `docs/formats.md`.

mod appender;
mod event;
mod file;
mod frames;
mod packing;
mod rescue;
mod results;
mod setup;
mod survey;

use std::path::Path;

pub(crate) use appender::Appender;
pub(crate) use event::Event;
pub(crate) use file::{Location, OwnFile};
use mies_core::Error;
pub(crate) use packing::{Packer, Unpacker};
pub(crate) use rescue::{import_since, rescue};
pub(crate) use results::read_any;
#[cfg(all(feature = "report", not(target_family = "wasm")))]
pub use setup::REMEDY;
pub(crate) use setup::Setup;
pub(crate) use survey::{Held, Survey, require_storable};

/// Says which file an error is about.
pub(crate) fn about(path: &Path, error: impl Into<Error>) -> Error {
    let error = error.into();
    Error::new(error.kind(), format_args!("checkpoint `{}`: {error}", path.display()))
}
