//! The beginning and the end of a generation, where the strategy has its say.

use std::time::Duration;

use mies_core::{Result, Stream, bail};

use super::{Study, study::Snapshots};
use crate::archive::{Id, Origin};
use crate::checkpoint::Record;
use crate::codec::Writer;
use crate::search::Proposal;
use crate::stop::StopReason;

/// How often a strategy that offers nothing new is asked, before the study draws at random.
const ATTEMPTS: usize = 8;

/// How many generations ahead a higher fidelity is looked for, when a space is used up.
const LOOK_AHEAD: usize = 10_000;

/// A noisy run draws again for one in this many candidates.
const RECHECK_ONE_IN: usize = 5;

/// Each call of the strategy has a stream of its own, so a checkpoint needs to hold none.
#[derive(Clone, Copy)]
enum Purpose {
    Propose,
    Absorb,
    TakeOver,
}

impl<G: Clone> Study<'_, G> {
    fn stream(&self, purpose: Purpose, count: u64) -> Stream {
        Stream::keyed(self.seed, &[purpose as u64, count])
    }

    pub(super) fn has_results_to_absorb(&self) -> bool {
        self.n_proposals > 0 && !self.found.archive.recent().is_empty()
    }

    /// Takes one step towards new trials, or says that it must wait for results.
    pub(super) fn advance(&mut self) -> Result<bool> {
        if self.has_results_to_absorb() {
            self.close_generation()?;
        } else if !self.is_dry {
            self.open_generation()?;
        } else if self.n_pending > 0 {
            return Ok(false);
        } else if self.found.archive.next_id() == 0 {
            bail!(
                Setup,
                "`feasible` refuses every individual that was tried; loosen it, add a `repair`, or \
                 give a feasible individual to `start_from`"
            );
        } else if self.fidelity_will_rise()? {
            self.close_generation()?;
        } else {
            self.found.reason = Some(StopReason::Exhausted);
        }
        self.judge();
        Ok(true)
    }

    fn fidelity_will_rise(&self) -> Result<bool> {
        let Some(schedule) = &self.schedule else { return Ok(false) };
        let now = self.found.n_generations();
        let wanted = schedule(now);
        let present = self.gate.nearest_fidelity(wanted)?;
        // A schedule such as `1 << generation` must not be asked further ahead than is needed.
        if present != self.gate.nearest_fidelity(f64::INFINITY)? {
            for later in (now..now + LOOK_AHEAD).map(schedule).filter(|&later| later > wanted) {
                if self.gate.nearest_fidelity(later)? != present {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn open_generation(&mut self) -> Result<()> {
        let spoken_for = self.found.n_evals() + self.n_pending;
        let remaining = self.stop.max_evals().map(|max| max.saturating_sub(spoken_for));
        let first_id = self.found.archive.next_id();
        self.propose(remaining)?;
        self.count_proposal(first_id);
        if let (Some(journal), Some(batch)) = (&mut self.journal, &mut self.gate.batch) {
            journal.append(&Record::Proposed { remaining, batch: &batch.0 })?;
            batch.0.clear();
        }
        self.found.elapsed = self.clock.now();
        Ok(())
    }

    /// Adds the next generation to the archive.
    pub(super) fn propose(&mut self, remaining: Option<usize>) -> Result<()> {
        let first_id = self.found.archive.next_id();
        let outdated = self.raise_fidelity()?;
        let rng = &mut self.stream(Purpose::Propose, self.n_proposals);
        let archive = &mut self.found.archive;
        for (id, individual) in outdated {
            let (key, twin) = self.gate.look_up(&individual);
            if twin.is_none_or(|twin| twin < first_id) {
                self.gate.admit(archive, individual, Origin::Renewal(id), key);
            }
        }
        let n_renewed = (archive.next_id() - first_id) as usize;
        let remaining = remaining.map(|n| n.saturating_sub(n_renewed));
        let mut proposal = Proposal::new(archive, &mut self.gate, &mut self.starter, remaining);
        let size = self.search.initial_size();
        if self.n_proposals == 0 {
            let n_imported = proposal.archive().draws().filter(|e| !e.is_failure()).count();
            proposal.start(size.saturating_sub(n_imported), rng)?;
        } else {
            for _ in 0..ATTEMPTS {
                if self.is_searching && proposal.n_accepted() == 0 {
                    self.search.propose(&mut proposal, rng)?;
                }
            }
            if proposal.n_accepted() + n_renewed == 0 {
                proposal.last_resort(size, rng)?;
            }
        }
        // Once the fidelity has risen, the leaders' means no longer count.
        if n_renewed == 0 {
            let n_rechecks = proposal.n_accepted().div_ceil(RECHECK_ONE_IN);
            self.recheck_leaders(n_rechecks);
        }
        Ok(())
    }

    /// Counts the individuals from this id on as a generation.
    pub(super) fn count_proposal(&mut self, first_id: Id) {
        let n_new = (self.found.archive.next_id() - first_id) as usize;
        self.n_pending += n_new;
        self.n_proposals += 1;
        self.is_dry = n_new == 0;
    }

    /// Sets this generation's fidelity. A survivor who had a lower one takes its result at this one
    /// if there is any, and is otherwise given back, to be evaluated again.
    pub(super) fn raise_fidelity(&mut self) -> Result<Vec<(Id, G)>> {
        let mut outdated = Vec::new();
        if let Some(schedule) = &self.schedule {
            let fidelity = self.gate.nearest_fidelity(schedule(self.found.n_generations()))?;
            self.gate.set_fidelity(fidelity);
        } else if self.gate.fidelity().is_none() {
            return Ok(outdated);
        }
        let archive = &mut self.found.archive;
        let best = archive.best().map(|best| best.id());
        for id in best.into_iter().chain(archive.population().to_vec()) {
            let Some(survivor) = archive.get(id).filter(|e| !e.is_failure()) else { continue };
            let (id, budget) = (survivor.id(), survivor.budget());
            let mut individual = survivor.individual().clone();
            self.gate.apply_fidelity(&mut individual);
            if archive.budget_of(&individual) > budget {
                match self.gate.look_up(&individual).1 {
                    Some(twin) if archive.is_pending(twin) => {}
                    Some(twin) if archive.draw(twin).is_some() => archive.supersede(id, twin),
                    _ => outdated.push((id, individual)),
                }
            }
        }
        Ok(outdated)
    }

    fn recheck_leaders(&mut self, n: usize) {
        let archive = &mut self.found.archive;
        let leaders = archive.worth_repeating().take(n.max(2) * usize::from(n > 0));
        for (id, individual) in
            leaders.map(|e| (e.id(), e.individual().clone())).collect::<Vec<_>>()
        {
            self.gate.enter(archive, individual, Origin::Recheck(id));
        }
    }

    pub(super) fn close_generation(&mut self) -> Result<()> {
        self.absorb()?;
        let population = std::mem::take(&mut self.ids);
        self.end_generation(&population)?;
        self.found.elapsed = self.clock.now();

        let mut notes = Vec::new();
        for observer in &mut self.observers {
            if observer.on_generation(&self.found).is_break() {
                self.found.reason.get_or_insert(StopReason::Observer);
            }
            if let (Some(name), Some(_)) = (observer.notes_name(), &self.journal) {
                let (mut note, mut out) = (Vec::new(), Writer(&mut notes));
                observer.save(&mut note);
                out.str(name);
                out.bytes(&note);
            }
        }
        if let Some(journal) = &mut self.journal {
            journal.append(&Record::Closed { population: &population, notes: &notes })?;
            journal.append(&Record::Elapsed(self.found.elapsed))?;
            let Snapshots { time, position, len } = self.snapshots;
            let is_due = self.found.elapsed > time + Duration::from_secs(1);
            // States take at most a fifth of the file.
            if is_due && journal.n_bytes() > position + 4 * len {
                self.save_state()?;
            }
        }
        self.ids = population;
        Ok(())
    }

    /// Shows the strategy the new results, bar those that only refine what it knows, and leaves its
    /// population in `ids`.
    pub(super) fn absorb(&mut self) -> Result<()> {
        let archive = &self.found.archive;
        self.ids.clear();
        if archive.n_objectives() == 0 {
            return Ok(());
        }
        let is_new = |id: &&Id| {
            !matches!(archive.origin(**id), Some(Origin::Recheck(_) | Origin::Renewal(_)))
        };
        self.ids.extend(archive.recent().iter().filter(is_new));
        self.ids.sort_unstable();
        let rng = &mut self.stream(Purpose::Absorb, archive.n_generations());
        self.is_searching = true;
        self.search.absorb(archive, &self.ids, rng)?;
        self.ids.clear();
        self.search.population(&mut self.ids);
        Ok(())
    }

    /// The part of `close_generation` that a resume repeats even without the strategy.
    pub(super) fn end_generation(&mut self, population: &[Id]) -> Result<()> {
        self.found.archive.close_generation(population);
        self.is_dry = false;
        self.stop.on_generation(&self.found)?;
        self.found.progress = self.stop.progress(&self.found);
        Ok(())
    }

    /// Starts the strategy afresh, from the population that another left.
    pub(super) fn take_over(&mut self) -> Result<()> {
        self.search.reset();
        let archive = &self.found.archive;
        let mut ids = archive.population().to_vec();
        ids.sort_unstable();
        self.is_searching = !ids.is_empty() && archive.n_objectives() > 0;
        if self.is_searching {
            let rng = &mut self.stream(Purpose::TakeOver, archive.n_generations());
            self.search.absorb(archive, &ids, rng)?;
        }
        Ok(())
    }

    pub(super) fn save_state(&mut self) -> Result<()> {
        let Some(journal) = &mut self.journal else { return Ok(()) };
        let mut state = Vec::new();
        if self.is_searching && self.search.save(&mut Writer(&mut state)) {
            journal.append(&Record::State(&state))?;
        }
        let (time, len) = (self.found.elapsed, state.len() as u64);
        self.snapshots = Snapshots { time, position: journal.n_bytes(), len };
        Ok(())
    }

    /// Leaves the checkpoint with the strategy's state at its end, so that a resume is quick.
    pub(super) fn save_the_end(&mut self) -> Result<()> {
        let Some(journal) = &mut self.journal else { return Ok(()) };
        if journal.n_bytes() > 0 {
            journal.append(&Record::Elapsed(self.found.elapsed))?;
            if self.error.is_none() {
                self.save_state()?;
            }
        }
        self.journal.take().map_or(Ok(()), |mut journal| journal.sync())
    }
}
