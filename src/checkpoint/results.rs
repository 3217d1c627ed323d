//! The results in a checkpoint, without its run.

use std::collections::BTreeMap;
use std::{fs::File, path::Path};

use mies_core::{Result, Space};

use super::{Frames, Record, Setup, Survey, Unpacker, about, require_storable};
use crate::archive::Archive;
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
        read(space, path.as_ref()).map_err(|error| about(path.as_ref(), error))
    }
}

fn empty_archive<G>(space: &Space<G>, setup: &Setup) -> Archive<G> {
    let direction = |word| if word == "max" { Direction::Max } else { Direction::Min };
    let words = setup.setting("directions").unwrap_or_default().split(", ");
    let directions: Vec<_> = words.map(direction).collect();
    let common = (directions.len() == 1).then(|| directions[0]);
    let is_set = |name| setup.setting(name).is_some();
    Archive::new(space.clone(), directions, common)
        .with_modes(is_set("noisy"), !is_set("constant_memory"))
}

fn read<G>(space: &Space<G>, path: &Path) -> Result<Found<G>> {
    require_storable(space)?;
    let file = File::open(path)?;
    let len = file.metadata()?.len();
    let Some(survey) = Survey::of(Frames::new(&file, len)?)? else {
        return Ok(Found::new(Archive::new(space.clone(), Vec::new(), Some(Direction::Min))));
    };
    let mut found = Found::new(empty_archive(space, &survey.setup));
    let (mut unpacker, mut held) = (Unpacker::new(space), BTreeMap::new());
    survey.read(Frames::new(&file, len)?, |_, record| {
        let archive = &mut found.archive;
        match record {
            Record::Setup(setup) => unpacker.follow(setup)?,
            Record::State(_) => {}
            Record::Imported { batch, answer } => {
                let (individual, origin) = unpacker.imported(batch, archive.next_id())?;
                let id = archive.push(individual, origin);
                archive.tell(id, answer, 0.0)?;
            }
            Record::Proposed { batch, .. } => {
                unpacker.proposed(batch, archive.next_id(), |individual, origin| {
                    archive.push(individual, origin);
                    Ok(())
                })?;
            }
            Record::Told { id, is_held: true, seconds, answer } => {
                held.insert(id, (answer.owned(), seconds));
            }
            Record::Told { id, seconds, answer, .. } => {
                held.remove(&id);
                archive.tell(id, answer, seconds)?;
            }
            Record::Closed { population, .. } => archive.close_generation(population),
            Record::Elapsed(time) => found.elapsed = time,
        }
        Ok(())
    })?;
    for (id, (answer, seconds)) in held {
        if found.archive.accepts(id, &answer) {
            found.archive.tell(id, &answer, seconds)?;
        }
    }
    found.archive.prune_for_good();
    Ok(found)
}
