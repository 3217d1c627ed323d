//! A new checkpoint for a run that has lost its own, from what the run has in memory.
//!
//! It lacks the strategy's state and the observers' notes.

use std::{env, fs};

use mies_core::Result;

use super::{Appender, Event, Held, Location, OwnFile, Packer};
use crate::archive::{Answer, Finding, Id, Origin, Results};
use crate::sort;

/// Saves a run beside the file that it has lost, or else in the folder for temporary files.
pub(crate) fn rescue(
    lost: &Location,
    setup: &[u8],
    archive: Results<'_>,
    held: &Held,
) -> Result<Appender> {
    let save_as = |path| {
        let mut file =
            Appender::after(OwnFile::create(&unused(Location { path, ..*lost }))?, None)?;
        file.append(&Event::Setup(setup))?;
        file.append(&Event::Names(archive.names()))?;
        archive.notes().iter().try_for_each(|note| file.append(&Event::Warning(note)))?;
        if archive.keeps_all() {
            write_history(archive, &mut file)?;
            for (&id, (answer, timing)) in held {
                if archive.accepts(id, answer) {
                    file.append(&Event::Told { id, is_held: true, timing: *timing, answer })?;
                }
            }
        } else {
            import_since(0, archive, &Held::new(), &mut file)?;
        }
        file.append(&Event::Elapsed(archive.elapsed))?;
        file.sync().map(|()| file)
    };
    let _ = lost.path.parent().map(fs::create_dir_all);
    save_as(lost.path.clone())
        .or_else(|_| save_as(env::temp_dir().join(lost.path.file_name().unwrap_or_default())))
}

/// `run.mies` becomes `run.rescued-1.mies`, or has the next number that is free.
fn unused(location: Location) -> Location {
    let mut names = (1..).map(|n| location.path.with_extension(format!("rescued-{n}.mies")));
    Location { path: names.find(|path| !path.exists()).unwrap_or_default(), ..location }
}

/// Writes the results from the `first` that was told, and the held ones, as imported. That is for a
/// run in constant memory, whose ids have gaps that the format cannot hold.
pub(crate) fn import_since(
    first: u64,
    archive: Results<'_>,
    held: &Held,
    file: &mut Appender,
) -> Result<()> {
    let told = archive.draws().filter(|e| e.order() >= first).map(|e| (e.place(), e.answer()));
    let held = held.iter().filter(|(id, (answer, _))| archive.accepts(**id, answer));
    let held = held.filter_map(|(&id, (answer, _))| Some((archive.row_of(id)?, answer.clone())));
    told.chain(held).try_for_each(|(individual, answer)| {
        write_import(archive, (individual, Origin::Imported(None)), &answer, file)
    })
}

fn write_import(
    archive: Results<'_>,
    individual: (usize, Origin),
    answer: &Answer<'_>,
    file: &mut Appender,
) -> Result<()> {
    let mut packer = Packer::default();
    let packed = packer.pack(archive.store, [individual]);
    file.append(&Event::Imported { packed, answer })
}

/// Writes events that lead to this archive.
fn write_history(archive: Results<'_>, file: &mut Appender) -> Result<()> {
    let mut results: Vec<_> = archive.draws().collect();
    sort::by_key(&mut results, |result| result.order().into());
    let n_closed = (results.len() - archive.recent().len()) as u64;
    let mut results = results.into_iter().peekable();
    let (mut packer, mut members, mut next_id) = (Packer::default(), Vec::new(), 0);
    for individual in archive.since(0) {
        let Some(result) = results.next_if(Finding::is_imported) else { break };
        write_import(archive, individual, &result.answer(), file)?;
        members.push(result);
        next_id += 1;
    }
    for generation in 0..=archive.n_generations() {
        let is_open = generation == archive.n_generations();
        let n_born = archive.n_born_by(generation, next_id);
        if n_born > 0 || !is_open {
            let packed = packer.pack(archive.store, archive.since(next_id).take(n_born));
            file.append(&Event::Proposed { remaining: None, packed })?;
            next_id += n_born as Id;
        }
        let is_due = |e: &Finding| is_open || e.id() < next_id && e.order() < n_closed;
        while let Some(e) = results.next_if(is_due) {
            let (id, timing, answer) = (e.id(), e.timing(), &Answer { seed: None, ..e.answer() });
            file.append(&Event::Told { id, is_held: false, timing, answer })?;
            members.push(e);
        }
        if !is_open {
            members.retain(|e| e.left().is_none_or(|left| left as u64 > generation));
            let survivors: Vec<Id> = members.iter().map(Finding::id).collect();
            let is_last = generation + 1 == archive.n_generations();
            let population = if is_last { archive.population() } else { &survivors };
            file.append(&Event::Closed { population, notes: &[] })?;
        }
    }
    Ok(())
}
