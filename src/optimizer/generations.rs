//! The strategy, led from one generation to the next: it *proposes* individuals, and *absorbs*
//! their results.

use mies_core::{Result, Stream, bail};

use super::{TrialInfo, room::Room};
use crate::archive::{Answer, AnyFound, Archive, Id, Measured, Origin, Results, Timing};
use crate::checkpoint::{Packer, Unpacker};
use crate::codec::{Reader, Writer};
use crate::search::{Gate, Proposal, Search, Starter};
use crate::store::LiveStore;

/// The user's fidelity for each generation.
pub(super) type Schedule<'a> = Box<dyn Fn(usize) -> f64 + Send + 'a>;

/// The failure of an imported result.
pub(super) const REFUSED: &str = "`feasible` refuses it";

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

/// Puts every individual into the archive, and shows the strategy their results.
pub(super) struct Generations<'a> {
    search: Box<dyn Search + 'a>,
    gate: Gate<'a>,
    starter: Starter<'a>,
    /// Holds individuals on their way into the archive.
    spare: Box<dyn LiveStore>,
    schedule: Option<Schedule<'a>>,
    room: Room,
    seed: u64,
    n_proposals: u64,
    /// The generation of the last proposal, if that found nothing new.
    dry_in: Option<u64>,
    /// Whether the strategy has had results.
    is_searching: bool,
    ids: Vec<Id>,
}

impl<'a> Generations<'a> {
    pub fn new(
        search: Box<dyn Search + 'a>,
        gate: Gate<'a>,
        starter: Starter<'a>,
        spare: Box<dyn LiveStore>,
        schedule: Option<Schedule<'a>>,
        room: Room,
        seed: u64,
    ) -> Self {
        let (n_proposals, dry_in, is_searching, ids) = (0, None, false, Vec::new());
        Self {
            search,
            gate,
            starter,
            spare,
            schedule,
            room,
            seed,
            n_proposals,
            dry_in,
            is_searching,
            ids,
        }
    }

    fn stream(&self, purpose: Purpose, count: u64) -> Stream {
        Stream::keyed(self.seed, &[purpose as u64, count])
    }

    #[inline]
    pub fn trial_info(&self, id: Id) -> TrialInfo {
        TrialInfo::new(self.seed, id)
    }

    #[inline]
    pub fn n_proposals(&self) -> u64 {
        self.n_proposals
    }

    /// Whether a proposal has found nothing new, and no generation has ended since.
    pub fn is_dry(&self, archive: &Archive) -> bool {
        self.dry_in == Some(archive.n_generations())
    }

    pub fn has_results_to_absorb(&self, archive: &Archive) -> bool {
        self.n_proposals > 0 && !archive.recent().is_empty()
    }

    /// Refuses a strategy that cannot work with this many objectives.
    pub fn check(&mut self, n_objectives: usize) -> Result<()> {
        self.search.check(n_objectives)
    }

    pub fn fidelity_will_rise(&self, now: usize) -> Result<bool> {
        let Some(schedule) = &self.schedule else { return Ok(false) };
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

    /// Gives the first individual without a row the result that it came with, which is a failure if
    /// `feasible` refuses it.
    pub fn import(&mut self, found: &mut dyn AnyFound, answer: &mut Answer<'_>) -> Result<()> {
        let (archive, store) = found.parts_mut();
        let at = archive.n_kept();
        if !self.gate.is_feasible(store, at) {
            answer.measured = Measured::Failure(REFUSED.into());
        }
        let (key, earlier) = self.gate.look_up(store, at);
        let origin = Origin::Imported(earlier.filter(|_| archive.is_noisy()));
        let id = self.gate.admit(archive, store, origin, key);
        archive.tell(id, answer, Timing::NONE)
    }

    /// Adds the next generation to the archive.
    pub fn propose(&mut self, found: &mut dyn AnyFound, remaining: Option<usize>) -> Result<()> {
        let (archive, store) = found.parts_mut();
        self.room.require(self.search.appetite(), archive.n_kept())?;
        let first_id = archive.next_id();
        let outdated = self.raise_fidelity(archive, store)?;
        let rng = &mut self.stream(Purpose::Propose, self.n_proposals);
        for (at, id) in outdated.into_iter().enumerate() {
            let (key, twin) = self.gate.look_up(&*self.spare, at);
            if twin.is_none_or(|twin| twin < first_id) {
                store.push_copy(&*self.spare, at);
                self.gate.admit(archive, store, Origin::Renewal(id), key);
            }
        }
        let n_renewed = (archive.next_id() - first_id) as usize;
        let remaining = remaining.map(|n| n.saturating_sub(n_renewed));
        let mut proposal = Proposal::new(
            (archive, store),
            &mut *self.spare,
            &mut self.gate,
            &mut self.starter,
            remaining,
        );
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
            self.recheck_leaders(archive, store, n_rechecks);
        }
        self.count_proposal(archive, first_id);
        Ok(())
    }

    /// Counts the individuals from this id on as a generation.
    fn count_proposal(&mut self, archive: &Archive, first_id: Id) {
        self.n_proposals += 1;
        self.dry_in = (archive.next_id() == first_id).then(|| archive.n_generations());
    }

    /// Sets this generation's fidelity. A survivor who had a lower one takes its result at this one
    /// if there is any, and is otherwise given back, with a copy in `spare` to be evaluated again.
    fn raise_fidelity(&mut self, archive: &mut Archive, store: &dyn LiveStore) -> Result<Vec<Id>> {
        let mut outdated = Vec::new();
        if let Some(schedule) = &self.schedule {
            let fidelity =
                self.gate.nearest_fidelity(schedule(archive.n_generations() as usize))?;
            self.gate.set_fidelity(fidelity);
        } else if self.gate.fidelity().is_none() {
            return Ok(outdated);
        }
        let best = archive.best().map(|best| best.id());
        for id in best.into_iter().chain(archive.population().to_vec()) {
            let Some(survivor) = archive.get(id).filter(|e| !e.is_failure()) else { continue };
            let (id, budget) = (survivor.id(), survivor.budget());
            let (spare, at) = (&mut *self.spare, outdated.len());
            spare.copy(at, store, &[survivor.place()]);
            self.gate.apply_fidelity(spare, at);
            if archive.budget_of(spare, at) > budget {
                match self.gate.look_up(spare, at).1 {
                    Some(twin) if archive.is_pending(twin) => {}
                    Some(twin) if archive.draw(twin).is_some() => archive.supersede(id, twin),
                    _ => outdated.push(id),
                }
            }
        }
        Ok(outdated)
    }

    fn recheck_leaders(&mut self, archive: &mut Archive, store: &mut dyn LiveStore, n: usize) {
        let leaders = archive.worth_repeating().take(n.max(2) * usize::from(n > 0));
        let (origins, places): (Vec<_>, Vec<_>) =
            leaders.map(|e| (Origin::Recheck(e.id()), e.place())).unzip();
        self.spare.truncate(0);
        self.spare.copy(0, store, &places);
        store.append(&mut *self.spare);
        archive.extend(store, &origins);
    }

    /// Shows the strategy the new results, bar those that only refine what it knows, and gives its
    /// population.
    pub fn absorb(&mut self, archive: Results<'_>) -> Result<&[Id]> {
        if archive.n_objectives() == 0 {
            return Ok(&[]);
        }
        let is_new = |id: &&Id| {
            !matches!(archive.origin(**id), Some(Origin::Recheck(_) | Origin::Renewal(_)))
        };
        self.ids.clear();
        self.ids.extend(archive.recent().iter().filter(is_new));
        self.show(archive, Purpose::Absorb)?;
        self.ids.clear();
        self.search.population(&mut self.ids);
        Ok(&self.ids)
    }

    /// Shows the strategy the results in `ids`.
    fn show(&mut self, archive: Results<'_>, purpose: Purpose) -> Result<()> {
        self.ids.sort_unstable();
        self.is_searching = true;
        let rng = &mut self.stream(purpose, archive.n_generations());
        self.search.absorb(archive, &self.ids, rng)
    }
}

/// What only a checkpoint needs.
impl Generations<'_> {
    pub fn describe(&self) -> String {
        self.search.describe()
    }

    /// Writes the strategy's state, and says whether it has one.
    pub fn save(&self, state: &mut Writer<'_>) -> bool {
        self.is_searching && self.search.save(state)
    }

    /// Says whether the strategy could read the state.
    pub fn load(&mut self, archive: Results<'_>, state: &[u8]) -> bool {
        let input = &mut Reader(state);
        self.search.reset();
        self.is_searching = archive.n_objectives() > 0
            && self.search.load(archive, input).is_ok()
            && input.is_empty();
        self.is_searching
    }

    /// Starts the strategy afresh, from the population that another left.
    pub fn take_over(&mut self, archive: Results<'_>) -> Result<()> {
        self.search.reset();
        (self.ids, self.is_searching) = (archive.population().to_vec(), false);
        if !self.ids.is_empty() && archive.n_objectives() > 0 {
            self.show(archive, Purpose::TakeOver)?;
        }
        Ok(())
    }

    /// Makes the next generation if it is the saved one, and otherwise none.
    pub fn proposes_again(
        &mut self,
        found: &mut dyn AnyFound,
        remaining: Option<usize>,
        saved: &[u8],
    ) -> Result<bool> {
        let first_id = found.archive().next_id();
        self.propose(found, remaining)?;
        let (archive, store) = found.parts_mut();
        let is_same = Packer::default().pack(store, archive.since(first_id)) == saved;
        if !is_same {
            archive.withdraw(store, first_id);
            self.gate.withdraw(first_id);
            self.starter.list_anew();
            self.n_proposals -= 1;
        }
        Ok(is_same)
    }

    /// Adds a saved generation that this run has not made itself.
    pub fn restore(
        &mut self,
        found: &mut dyn AnyFound,
        unpacker: &mut Unpacker,
        saved: &[u8],
    ) -> Result<()> {
        let (archive, store) = found.parts_mut();
        let first_id = archive.next_id();
        self.raise_fidelity(archive, store)?;
        unpacker.proposed(saved, archive, store)?;
        self.count_proposal(archive, first_id);
        self.recall(found.results(), first_id)
    }

    /// Tells the gate of the saved individuals from this id on.
    pub fn recall(&mut self, archive: Results<'_>, first_id: Id) -> Result<()> {
        for (id, (at, origin)) in (first_id..).zip(archive.since(first_id)) {
            if origin == Origin::Fresh && !self.gate.tolerates(archive.store, at) {
                bail!(
                    Checkpoint,
                    "it is from another set-up: `feasible` refuses its individual {id}. To keep the \
                     evaluations, give the file to `continue_from` in a new run"
                );
            }
            let key = self.gate.key(archive.store, at);
            self.gate.remember(key, origin, id);
        }
        Ok(())
    }
}
