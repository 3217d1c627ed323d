//! Going on from a checkpoint.
//!
//! The records alone give the archive and the stop rule's memory. The strategy starts from the last
//! *anchor* that it can use, a saved state or the set-up, and is led through the records after it.
//! So it also recovers state that only a user's operator knows.

use std::collections::BTreeMap;
use std::{fs::File, path::Path};

use mies_core::space::Raw;
use mies_core::{Result, Space, bail};

use super::Study;
use crate::archive::{Archive, Origin};
use crate::checkpoint::{
    Anchor, Batch, Frames, Lists, Locked, Reader, Record, Setup, Unpacker, about,
};
use crate::{Direction, Found};

/// What a first pass over the file tells.
struct Survey {
    /// The last one.
    setup: Setup,
    /// The last anchor, and the number of its frame.
    anchor: (Anchor, u64),
    n_frames: u64,
    len: u64,
}

impl Survey {
    /// `None` if the file has no whole frame.
    fn of(mut frames: Frames<&File>) -> Result<Option<Self>> {
        let (mut setup, mut anchor, mut n_frames) = (None, (Anchor::Setup, 0), 0);
        while let Some(frame) = frames.next()? {
            if let Some(kind) = Anchor::of(frame) {
                anchor = (kind, n_frames);
                if let Record::Setup(bytes) =
                    Record::read(&mut Reader(frame), &mut Lists::default())?
                {
                    setup = Some(Setup::from_bytes(bytes)?);
                }
            }
            if setup.is_none() {
                bail!(Checkpoint, "it is damaged: it does not start with a set-up");
            }
            n_frames += 1;
        }
        Ok(setup.map(|setup| Self { setup, anchor, n_frames, len: frames.position() }))
    }

    /// Hands each record to `apply`, with the number of its frame.
    fn read(
        &self,
        mut frames: Frames<&File>,
        mut apply: impl FnMut(u64, Record<'_>) -> Result<()>,
    ) -> Result<()> {
        let mut lists = Lists::default();
        for number in 0..self.n_frames {
            let mut input = Reader(frames.next()?.unwrap_or_default());
            while !input.is_empty() {
                apply(number, Record::read(&mut input, &mut lists)?)?;
            }
        }
        Ok(())
    }
}

/// Hands each individual of a batch to `enter`.
fn unpack<G>(
    archive: &mut Archive<G>,
    unpacker: &mut Unpacker,
    batch: &[u8],
    is_import: bool,
    mut enter: impl FnMut(&mut Archive<G>, G, Origin) -> u64,
) -> Result<()> {
    let (mut input, first_id) = (Reader(batch), archive.next_id());
    while !input.is_empty() {
        let (origin, values) = unpacker.next(archive.space().layout(), &mut input)?;
        let earlier = if let Origin::Renewal(id) = origin { Some(id) } else { origin.first_draw() };
        if earlier.is_some_and(|id| id >= archive.next_id())
            || matches!(origin, Origin::Imported(_)) != is_import
        {
            bail!(Checkpoint, "it is damaged: individual {} has no origin", archive.next_id());
        }
        let individual = archive.space().decode(values)?;
        enter(archive, individual, origin);
    }
    if is_import && archive.next_id() != first_id + 1 {
        bail!(Checkpoint, "it is damaged: an imported result is not of one individual");
    }
    Ok(())
}

fn require_storable<G>(space: &Space<G>) -> Result<()> {
    if space.is_opaque() {
        bail!(Setup, "an opaque space has no components to save; derive `Genome` for the type");
    }
    space.decode(&vec![Raw::default(); space.n_components()]).map(drop)
}

impl<G: Clone> Study<'_, G> {
    /// Reads the file if it holds a run, and makes the study append to it. Until all is accepted,
    /// nothing is written.
    pub(super) fn resume(
        &mut self,
        path: &Path,
        setup: &Setup,
        counts: [Option<usize>; 2],
    ) -> Result<()> {
        require_storable(self.found.space())?;
        let file = Locked::open(path)?;
        let survey = Survey::of(file.frames()?)?;
        let mut is_attached = false;
        if let Some(survey) = &survey {
            survey.setup.check(setup)?;
            is_attached = self.replay(survey, file.frames()?)?;
            self.found.archive.check_counts(counts)?;
            self.check_objectives(None)?;
        }
        if !is_attached {
            self.take_over()?;
        }
        let archive = &self.found.archive;
        self.unclaimed = archive.pending().collect();
        self.held.retain(|&id, _| archive.is_pending(id));
        (self.next_claim, self.n_restored) = (archive.next_id(), archive.next_id());
        self.oldest_pending = self.unclaimed.first().copied().unwrap_or(self.next_claim);
        self.gate.batch = Some(Batch::default());

        let journal = self.journal.insert(file.append_after(survey.as_ref().map_or(0, |s| s.len))?);
        if !is_attached || survey.is_some_and(|survey| !survey.setup.is_current()) {
            journal.append(&Record::Setup(&setup.to_bytes()))?;
            journal.write()?;
            if is_attached {
                self.save_state()?;
            }
        }
        Ok(())
    }

    /// Says whether the strategy has caught up with the run; if not, it is still fresh.
    fn replay(&mut self, survey: &Survey, frames: Frames<&File>) -> Result<bool> {
        let (kind, anchor) = survey.anchor;
        let is_last_state = kind == Anchor::State && anchor + 1 == survey.n_frames;
        // Another release would make other choices from the anchor on.
        let anchor = (survey.setup.is_current() || is_last_state).then_some(anchor);
        let layout = self.found.space().layout();
        let mut unpacker = Unpacker::new(layout, (0..layout.fields.len()).collect());
        let mut is_attached = false;
        survey.read(frames, |frame, record| {
            let (archive, gate) = (&mut self.found.archive, &mut self.gate);
            let (first_id, may_attach) = (archive.next_id(), Some(frame) == anchor && !is_attached);
            let enter =
                |archive: &mut _, individual, origin| gate.enter(archive, individual, origin);
            match record {
                Record::Setup(_) if may_attach => {
                    self.check_objectives(None)?;
                    self.take_over()?;
                    is_attached = true;
                }
                Record::State(state) if may_attach && archive.n_objectives() > 0 => {
                    self.search.check(archive.n_objectives())?;
                    is_attached = self.search.load(archive, &mut Reader(state)).is_ok();
                    self.is_searching = is_attached;
                }
                Record::Setup(_) | Record::State(_) => {}
                Record::Imported { batch, report } => {
                    unpack(archive, &mut unpacker, batch, true, enter)?;
                    archive.tell(first_id, report, 0.0)?;
                }
                Record::Proposed { remaining, batch } if is_attached => {
                    self.propose_again(remaining, batch)?;
                }
                Record::Proposed { batch, .. } => {
                    unpack(archive, &mut unpacker, batch, false, enter)?;
                    self.count_proposal(first_id);
                }
                Record::Told { id, is_held: true, seconds, report } => {
                    self.held.insert(id, (report.owned(), seconds));
                }
                Record::Told { id, seconds, report, .. } => {
                    self.held.remove(&id);
                    self.record(id, report, seconds)?;
                }
                Record::Closed { population, notes } => {
                    self.check_objectives(None)?;
                    if is_attached {
                        self.absorb()?;
                    }
                    self.end_generation(population)?;
                    self.restore_notes(notes)?;
                }
                Record::Elapsed(time) => self.found.elapsed = time,
            }
            Ok(())
        })?;
        Ok(is_attached)
    }

    fn propose_again(&mut self, remaining: Option<usize>, saved: &[u8]) -> Result<()> {
        self.gate.batch = Some(Batch::default());
        self.propose(remaining)?;
        if self.gate.batch.take().is_none_or(|batch| batch.0 != saved) {
            bail!(
                Checkpoint,
                "it is from another set-up: this run would make generation {} differently. An \
                 operator or closure has changed, or has randomness of its own. To keep the \
                 evaluations, read them with `Found::from_checkpoint` and give them to `evaluated`",
                self.found.n_generations()
            );
        }
        Ok(())
    }

    /// Gives each note to the first observer of its name that has not had one.
    fn restore_notes(&mut self, notes: &[u8]) -> Result<()> {
        let (mut input, mut counts) = (Reader(notes), BTreeMap::new());
        while !input.is_empty() {
            let (name, note) = (input.str()?, input.bytes()?);
            let count = counts.entry(name).and_modify(|count| *count += 1).or_insert(0);
            let mut namesakes = self.observers.iter_mut().filter(|o| o.notes_name() == Some(name));
            if let Some(observer) = namesakes.nth(*count).filter(|_| !note.is_empty()) {
                observer.restore(note)?;
            }
        }
        Ok(())
    }
}

impl<G> Found<G> {
    /// Reads the results in a checkpoint, whatever its seed, set-up and release. The run may still
    /// be going on, and the file is not changed.
    ///
    /// Fields are matched by name, and `skip` fields are their `Default`.
    ///
    /// # Errors
    /// A file that cannot be read, is damaged or newer, or is from another space.
    pub fn from_checkpoint(space: &Space<G>, path: impl AsRef<Path>) -> Result<Self> {
        read_results(space, path.as_ref()).map_err(|error| about(path.as_ref(), error))
    }
}

fn read_results<G>(space: &Space<G>, path: &Path) -> Result<Found<G>> {
    require_storable(space)?;
    let file = File::open(path)?;
    let len = file.metadata()?.len();
    let Some(survey) = Survey::of(Frames::new(&file, len)?)? else {
        return Ok(Found::new(Archive::new(space.clone(), Vec::new(), Some(Direction::Min))));
    };
    let setup = &survey.setup;
    let mut unpacker = Unpacker::new(space.layout(), setup.field_order(&space.fingerprint())?);
    let direction = |word| if word == "max" { Direction::Max } else { Direction::Min };
    let words = setup.setting("directions").unwrap_or_default().split(", ");
    let directions: Vec<_> = words.map(direction).collect();
    let common = (directions.len() == 1).then(|| directions[0]);
    let [is_noisy, is_lean] =
        ["noisy", "constant_memory"].map(|name| setup.setting(name).is_some());
    let archive = Archive::new(space.clone(), directions, common).with_modes(is_noisy, !is_lean);
    let mut found = Found::new(archive);
    let mut held = BTreeMap::new();
    survey.read(Frames::new(&file, len)?, |_, record| {
        let archive = &mut found.archive;
        match record {
            Record::Setup(_) | Record::State(_) => {}
            Record::Imported { batch, report } => {
                unpack(archive, &mut unpacker, batch, true, Archive::push)?;
                archive.tell(archive.next_id() - 1, report, 0.0)?;
            }
            Record::Proposed { batch, .. } => {
                unpack(archive, &mut unpacker, batch, false, Archive::push)?;
            }
            Record::Told { id, is_held: true, seconds, report } => {
                held.insert(id, (report.owned(), seconds));
            }
            Record::Told { id, seconds, report, .. } => {
                held.remove(&id);
                archive.tell(id, report, seconds)?;
            }
            Record::Closed { population, .. } => archive.close_generation(population),
            Record::Elapsed(time) => found.elapsed = time,
        }
        Ok(())
    })?;
    for (id, (report, seconds)) in held {
        // One with another number of objectives ended its run.
        if found.archive.check(report.borrowed()).is_ok() {
            found.archive.tell(id, report.borrowed(), seconds)?;
        }
    }
    found.archive.prune_for_good();
    Ok(found)
}
