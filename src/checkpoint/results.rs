//! The results in a checkpoint, without its run.

use std::{fs::File, path::Path};

use mies_core::{Result, Space};

use super::{Event, Setup, Survey, Unpacker, about, require_storable};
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
    let Some(survey) = Survey::of(&file)? else {
        return Ok(Found::new(Archive::new(space.clone(), Vec::new(), Some(Direction::Min))));
    };
    let mut found = Found::new(empty_archive(space, &survey.setup));
    let mut unpacker = Unpacker::new(space);
    let held = survey.read(&file, |_, event| {
        let archive = &mut found.archive;
        match event {
            Event::Setup(setup) => unpacker.follow(setup)?,
            Event::State(_) => {}
            Event::Imported { packed, answer } => unpacker.imported(packed, answer, archive)?,
            Event::Proposed { packed, .. } => unpacker.proposed(packed, archive)?,
            Event::Told { id, seconds, answer, .. } => archive.tell(id, answer, seconds)?,
            Event::Closed { population, .. } => archive.close_generation(population),
            Event::Elapsed(time) => found.elapsed = time,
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
