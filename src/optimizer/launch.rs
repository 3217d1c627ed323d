//! From settings to a study: everything that can be refused before the first evaluation.

use std::time::Duration;

use mies_core::{Result, Space, bail};

use super::{Optimizer, Outcome, Study, audience::Audience, clock::Clock};
use super::{generations::Generations, journal::Journal, ledger::Ledger, room::Room};
use crate::archive::{Answer, Archive, Direction, Found, Origin};
use crate::checkpoint::{Held, Packer, Setup, about};
use crate::codec::Writer;
use crate::readable::counted;
use crate::search::{Design, Gate, Starter, Strategy};

impl<'a, G: Clone + Send + 'static> Optimizer<'a, G> {
    /// Starts or resumes a run whose evaluations you make yourself.
    ///
    /// # Errors
    /// A set-up that cannot work, or a checkpoint that cannot be used.
    pub fn start(self) -> Result<Study<'a, G>> {
        self.launch(None, [None; 2])
    }

    /// Starts a run with all objectives in one direction, or as `directions` says. `counts` holds
    /// the numbers of objectives and constraints, where the objective's type tells them.
    pub(crate) fn launch(
        mut self,
        direction: Option<Direction>,
        counts: [Option<usize>; 2],
    ) -> Result<Study<'a, G>> {
        let Some(stop) = self.stop.take() else {
            bail!(Setup, "the run has no stop rule; add one, such as `.stop(stop::evals(1000))`");
        };
        if self.max_initial_failures == 0 {
            bail!(Setup, "`max_initial_failures` must be at least 1");
        }
        self.space.layout().require_lengths()?;
        let mut archive = self.archive(direction)?;
        archive.reserve(stop.0.max_evals().unwrap_or(0));
        archive.check_counts(counts)?;
        self.check_imports(&archive, counts)?;
        let settings = self.checkpoint.as_ref().map(|_| self.settings(&archive));

        let (has_imports, own_operators) =
            (!self.imports.is_empty(), self.choice.pipelines.has_offspring());
        self.plan.n_given = self.imports.len() + self.known.len();
        let search = self.choice.build(&self.space, &self.plan)?;
        let mut room = Room::new(&self.space, &*search, self.checkpoint.is_some());
        room.require(&self.space, search.appetite(), 0)?;
        let gate = Gate::new(&self.space, self.feasible, self.repair, self.keeps_all);
        gate.check_schedule(self.schedule.as_ref().map(|schedule| schedule(0)))?;
        let starter =
            Starter::new(&self.space, self.design, self.known, has_imports, own_operators)?;
        let mut study = Study {
            found: Found::new(archive),
            generations: Generations::new(search, gate, starter, self.schedule, room, self.seed),
            ledger: Ledger::default(),
            journal: Journal::default(),
            audience: Audience::new(self.observers),
            stop: stop.0,
            clock: Clock::after(Duration::ZERO),
            is_steady: self.plan.is_steady,
            max_initial_failures: self.max_initial_failures,
            error: None,
        };
        let imported = self.imports.iter().find_map(|(_, answer)| Some(answer.counts()?[0]));
        study.check_objectives(counts[0].or(imported).or(self.directions.map(|all| all.len())))?;

        let mut held = Held::new();
        if let Some((location, settings)) = self.checkpoint.zip(settings) {
            let setup =
                Setup::new(&self.space.fingerprint(), study.generations.describe(), settings);
            held = study
                .resume(&location, &setup, counts)
                .map_err(|error| about(&location.path, error))?;
        }
        let n_saved = usize::try_from(study.found.archive.next_id()).unwrap_or(usize::MAX);
        for (individual, mut answer) in self.imports.into_iter().skip(n_saved) {
            study.generations.import(&mut study.found.archive, individual, &mut answer)?;
            study.journal.imported(&study.found.archive, &answer)?;
        }
        study.begin(held)?;
        Ok(study)
    }

    fn archive(&self, direction: Option<Direction>) -> Result<Archive<G>> {
        let directions = self.directions.clone().unwrap_or_default();
        if self.directions.is_some() && directions.is_empty() {
            bail!(Setup, "`directions` is empty; give one for each objective");
        } else if direction.is_some_and(|all| directions.iter().any(|&one| one != all)) {
            bail!(Setup, "`directions` is {directions:?}; to follow it, call `optimize`");
        }
        let common = directions.is_empty().then(|| direction.unwrap_or(Direction::Min));
        let archive = Archive::new(self.space.clone(), directions, common);
        Ok(archive.with_modes(self.plan.is_noisy, self.keeps_all))
    }

    fn check_imports(&self, archive: &Archive<G>, mut counts: [Option<usize>; 2]) -> Result<()> {
        for (i, (individual, answer)) in self.imports.iter().enumerate() {
            if let Err(error) = self.space.check(individual) {
                bail!(Input, "run {i} of `evaluated`: {error}");
            }
            let Some(lens) = answer.counts() else { continue };
            archive.check_counts([Some(lens[0]), None])?;
            for ((what, len), count) in
                ["objective", "constraint"].iter().zip(lens).zip(&mut counts)
            {
                let count = *count.get_or_insert(len);
                if len != count {
                    let has = counted(len as u64, what);
                    bail!(
                        Setup,
                        "run {i} of `evaluated` has {has}, but there must be {count}; give each \
                         run what the objective would return, with constraints as `constrained(y, g)`"
                    );
                }
            }
        }
        Ok(())
    }

    /// What a checkpoint must agree with, bar the space and the strategy's own words.
    fn settings(&self, archive: &Archive<G>) -> Vec<(String, String)> {
        let flag = |is_set: bool| is_set.then(|| "set".to_owned());
        let count = |count: Option<usize>| count.map(|n| n.to_string());
        let known = self.known.iter().map(|individual| (individual, None));
        let imports = self.imports.iter().map(|(individual, y)| (individual, Some(y)));
        let strategy = self.plan.strategy;
        let settings = [
            ("seed", Some(self.seed.to_string())),
            ("directions", Some(archive.directions_text())),
            ("strategy", (strategy != Strategy::Auto).then(|| format!("{strategy:?}"))),
            ("mu", count(self.plan.mu)),
            ("lambda", count(self.plan.lambda)),
            ("comma", count(self.plan.n_elite)),
            ("noisy", flag(self.plan.is_noisy)),
            ("steady_state", flag(self.plan.is_steady)),
            ("constant_memory", flag(!self.keeps_all)),
            ("latin_hypercube", flag(matches!(self.design, Design::LatinHypercube))),
            ("start_with", flag(matches!(self.design, Design::Custom(_)))),
            ("start_from", digest(&self.space, known)),
            ("evaluated", digest(&self.space, imports)),
            ("feasible", flag(!self.feasible.is_empty())),
            ("repair", flag(!self.repair.is_empty())),
            ("fidelity", flag(self.schedule.is_some())),
        ];
        settings.into_iter().filter_map(|(name, value)| Some((name.into(), value?))).collect()
    }
}

impl<G: Clone + Send + 'static> Found<G> {
    /// An archive of results that you have, with a direction for each objective: for a
    /// [`BatchProposer`](crate::batch::BatchProposer), metrics or a report.
    ///
    /// # Errors
    /// An individual outside the space, or a result with another number of values than the others.
    pub fn from_runs<Y: Outcome>(
        space: &Space<G>,
        directions: impl IntoIterator<Item = Direction>,
        runs: impl IntoIterator<Item = (G, Y)>,
    ) -> Result<Self> {
        let optimizer = Optimizer::new(space.clone()).directions(directions).evaluated(runs);
        let mut archive = optimizer.archive(None)?;
        optimizer.check_imports(&archive, Y::COUNTS)?;
        for (individual, answer) in optimizer.imports {
            let id = archive.push(individual, Origin::Imported(None));
            archive.tell(id, &answer, 0.0)?;
        }
        Ok(Self::new(archive))
    }
}

/// A short text that tells one list of individuals, or of results, from another.
fn digest<'r, G: 'r>(
    space: &Space<G>,
    runs: impl ExactSizeIterator<Item = (&'r G, Option<&'r Answer<'r>>)>,
) -> Option<String> {
    let (len, mut checksum) = (runs.len(), crc32fast::Hasher::new());
    let mut packer = Packer::default();
    for (individual, answer) in runs.filter(|(individual, _)| space.fits(individual).is_ok()) {
        let mut bytes = packer.pack(space, [(individual, Origin::Fresh)]).to_vec();
        if let Some(answer @ Answer::Success { .. }) = answer {
            answer.write(&mut Writer(&mut bytes));
        }
        checksum.update(&bytes);
    }
    (len > 0).then(|| format!("a list of {len} with the checksum {:08x}", checksum.finalize()))
}

impl<G: Clone> Study<'_, G> {
    /// Does what a kill may have left undone, and sees whether the run is over already.
    fn begin(&mut self, held: Held) -> Result<()> {
        self.ledger = Ledger::after(&self.found.archive, held);
        self.clock = Clock::after(self.found.elapsed);
        self.check_failures()?;
        self.found.progress = self.stop.progress(&self.found);
        self.audience.on_start(&self.found);
        let archive = &self.found.archive;
        if archive.n_pending() == 0 && self.generations.has_results_to_absorb(archive) {
            self.close_generation()?;
        }
        self.judge();
        Ok(())
    }
}
