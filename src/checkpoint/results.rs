//! The results in a checkpoint, without its run.

use std::{fs::File, path::Path};

use mies_core::space::Stored;
use mies_core::{Error, ErrorKind, Result, Space, bail};

use super::frames::Frames;
use super::{Event, Location, OwnFile, Setup, Survey, Unpacker, about, require_storable};
use crate::archive::Archive;
use crate::store::{AnyStore, Store};
use crate::{Direction, Found};

impl<G> Found<G> {
    /// Reads the results in a checkpoint, whatever its seed, set-up and release. The run may still
    /// be going on, and the file is not changed.
    ///
    /// Fields are matched by name, and `skip` fields are their `Default`.
    ///
    /// # Errors
    /// A file that cannot be read, is damaged or newer, or is from another space.
    pub fn from_checkpoint(space: &Space<G>, path: impl AsRef<Path>) -> Result<Self> {
        let mut store = Store::new(space);
        Ok(Self { archive: open(&space.untyped(), &mut store, path.as_ref())?, store })
    }

    /// Copies all that a checkpoint holds before its first damage into a new file, from which the
    /// run can go on, and gives those results. The damaged file is not changed.
    ///
    /// # Errors
    /// A file that is damaged from its start, is newer or is from another space; a `new` file that
    /// is there already, or cannot be written.
    pub fn salvage_checkpoint(
        space: &Space<G>,
        damaged: impl AsRef<Path>,
        new: impl AsRef<Path>,
    ) -> Result<Self> {
        let mut store = Store::new(space);
        let archive = salvage(&space.untyped(), &mut store, damaged.as_ref(), new.as_ref())?;
        Ok(Self { archive, store })
    }
}

/// Every result in a checkpoint, in the space that the file describes, and the most evaluations
/// that its stop rule allowed.
pub(crate) fn read_any(path: &Path) -> Result<(Found<Stored>, Option<usize>)> {
    let whole = |file: File| {
        let survey = Survey::of(&file, file.metadata()?.len())?;
        let fingerprint = survey.as_ref().map(|survey| survey.setup.fingerprint());
        let space = Space::from_fingerprint(&fingerprint.unwrap_or_default())?;
        let mut store = Store::new(&space);
        let (archive, max_evals) = replay(&space.untyped(), &mut store, &file, survey, true)?;
        Stored::infer_widths(space.layout(), &mut store.individuals);
        Ok((Found { archive, store }, max_evals))
    };
    with_file(path, whole)
}

fn with_file<T>(path: &Path, read: impl FnOnce(File) -> Result<T>) -> Result<T> {
    File::open(path).map_err(Error::from).and_then(read).map_err(|error| about(path, error))
}

fn open(space: &Space<()>, store: &mut dyn AnyStore, path: &Path) -> Result<Archive> {
    let whole = |file: File| read(space, store, &file, file.metadata()?.len());
    with_file(path, whole)
}

fn salvage(
    space: &Space<()>,
    store: &mut dyn AnyStore,
    damaged: &Path,
    new: &Path,
) -> Result<Archive> {
    let file = File::open(damaged).map_err(|error| about(damaged, error))?;
    let (archive, len) =
        read_sound_part(space, store, &file).map_err(|error| about(damaged, error))?;
    let copy = |mut own: OwnFile| Ok(own.copy(&file, len)?);
    let location = Location { path: new.into(), takes_lock: false };
    OwnFile::create(&location).and_then(copy).map_err(|error| about(new, error))?;
    Ok(archive)
}

/// The results in the longest run of frames that can be read, and where that ends.
fn read_sound_part(
    space: &Space<()>,
    store: &mut dyn AnyStore,
    file: &File,
) -> Result<(Archive, u64)> {
    let (mut frames, mut ends) = (Frames::new(file, file.metadata()?.len())?, Vec::new());
    loop {
        match frames.next() {
            Ok(Some(_)) => ends.push(frames.position()),
            Err(error) if error.kind() == ErrorKind::Io => return Err(error),
            _ => break,
        }
    }
    let Some(&last) = ends.last() else {
        bail!(Checkpoint, "its first frame is not whole, so nothing can be salvaged");
    };
    read(space, store, file, last).map(|archive| (archive, last)).or_else(|_| {
        // A frame holds nonsense under a right checksum.
        let n_sound = ends.partition_point(|&end| read(space, store, file, end).is_ok());
        let len = ends[n_sound.saturating_sub(1)];
        Ok((read(space, store, file, len)?, len))
    })
}

fn empty_archive(space: &Space<()>, setup: &Setup, keeps_all: bool) -> Archive {
    let direction = |word| if word == "max" { Direction::Max } else { Direction::Min };
    let words = setup.setting("directions").unwrap_or_default().split(", ");
    let directions: Vec<_> = words.map(direction).collect();
    let common = (directions.len() == 1).then(|| directions[0]);
    let is_set = |name| setup.setting(name).is_some();
    let mut archive = Archive::new(space.clone(), directions, common);
    archive.seed = setup.setting("seed").and_then(|seed| seed.parse().ok());
    archive.with_modes(is_set("noisy"), keeps_all || !is_set("constant_memory"))
}

/// Replaces what is in the store.
fn read(space: &Space<()>, store: &mut dyn AnyStore, file: &File, len: u64) -> Result<Archive> {
    store.truncate(0);
    require_storable(store.layout())?;
    Ok(replay(space, store, file, Survey::of(file, len)?, false)?.0)
}

/// With `keeps_all`, it also keeps what a run in constant memory has dropped.
fn replay(
    space: &Space<()>,
    store: &mut dyn AnyStore,
    file: &File,
    survey: Option<Survey>,
    keeps_all: bool,
) -> Result<(Archive, Option<usize>)> {
    let Some(survey) = survey else {
        return Ok((Archive::new(space.clone(), Vec::new(), Some(Direction::Min)), None));
    };
    let mut archive = empty_archive(space, &survey.setup, keeps_all);
    let (mut unpacker, mut max_evals) = (Unpacker::new(space), None);
    let held = survey.read(file, |_, event| {
        archive.reason = archive.reason.filter(|_| matches!(event, Event::State(_)));
        match event {
            Event::Setup(setup) => {
                unpacker.follow(setup)?;
                archive.warn_of_fresh_strategy();
            }
            Event::Names(names) => archive.set_names(names.clone())?,
            Event::Warning(note) => archive.warn(note),
            Event::State(_) => {}
            Event::Stopped(reason) => archive.reason = Some(reason),
            Event::Imported { packed, answer } => {
                unpacker.imported(packed, answer, &mut archive, store)?
            }
            Event::Proposed { packed, remaining } => {
                let spoken_for = archive.n_evals() + archive.n_pending();
                max_evals = remaining.map(|remaining| remaining.saturating_add(spoken_for));
                unpacker.proposed(packed, &mut archive, store)?
            }
            Event::Told { id, timing, answer, .. } => archive.tell(id, answer, timing)?,
            Event::Closed { population, .. } => archive.close_generation(store, population),
            Event::Elapsed(time) => archive.elapsed = time,
        }
        Ok(())
    })?;
    for (id, (answer, timing)) in held {
        if archive.accepts(id, &answer) {
            archive.tell(id, &answer, timing)?;
        }
    }
    archive.prune_for_good(store);
    Ok((archive, max_evals))
}
