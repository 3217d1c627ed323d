//! From settings to a study: everything that can be refused before the first evaluation.

use std::time::Duration;

use mies_core::{Result, Space, bail};

use super::{Optimizer, Outcome, Study, clock::Clock, engine::Engine, settings::Settings};
use super::{
    generations::{Generations, REFUSED},
    journal::Journal,
    ledger::Ledger,
    room::Room,
};
use crate::archive::{Answer, AnyFound, Direction, Found};
use crate::checkpoint::{Held, Setup, about};
use crate::readable::counted;
use crate::search::{Gate, Starter};
use crate::store::{LiveStore, Store};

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
        self,
        direction: Option<Direction>,
        counts: [Option<usize>; 2],
    ) -> Result<Study<'a, G>> {
        let archive = self.settings.archive(direction)?;
        let found = Found { archive, store: Store::new(&self.space) };
        self.settings.launch(Box::new(found), counts).map(Study::new)
    }
}

impl<'a> Settings<'a> {
    /// `found` is empty.
    fn launch(
        mut self: Box<Self>,
        mut found: Box<dyn AnyFound>,
        counts: [Option<usize>; 2],
    ) -> Result<Box<Engine<'a>>> {
        let Some(stop) = self.stop.take() else {
            bail!(Setup, "the run has no stop rule; add one, such as `.stop(stop::evals(1000))`");
        };
        if self.max_initial_failures == 0 {
            bail!(Setup, "`max_initial_failures` must be at least 1");
        }
        self.space.layout().require_lengths()?;
        let (archive, store) = found.parts_mut();
        archive.reserve(store, stop.0.max_evals().unwrap_or(0));
        archive.seed = Some(self.seed);
        archive.check_counts(counts)?;
        self.check_imports(archive, counts)?;
        let notes = self.take_over_results(archive, counts)?;
        let settings = self.checkpoint.as_ref().map(|_| self.describe(archive));

        let (has_imports, own_operators) =
            (!self.answers.is_empty(), self.choice.pipelines.has_offspring());
        let sees_skips = self.choice.pipelines.sees_skips();
        self.plan.n_given = self.imports.len() + self.known.len();
        let search = self.choice.build(&self.space, store, &self.plan)?;
        let mut room = Room::new(store, &*search, self.checkpoint.is_some());
        room.require(search.appetite(), 0)?;
        let gate = Gate::new(&self.space, self.feasible, self.repair, self.keeps_all);
        gate.check_schedule(self.schedule.as_ref().map(|schedule| schedule(0)))?;
        let starter = Starter::new(self.design, self.known, has_imports, own_operators)?;
        let generations =
            Generations::new(search, gate, starter, store.empty(), self.schedule, room, self.seed);
        let mut engine = Box::new(Engine {
            found,
            generations,
            ledger: Ledger::default(),
            journal: Journal::default(),
            audience: self.audience,
            stop: stop.0,
            clock: Clock::after(Duration::ZERO),
            is_steady: self.plan.is_steady,
            max_initial_failures: self.max_initial_failures,
            error: None,
        });
        let imported = self.answers.iter().find_map(|answer| Some(answer.counts()?[0]));
        engine.check_objectives(counts[0].or(imported).or(self.directions.map(|all| all.len())))?;

        let mut held = Held::new();
        if let Some((location, settings)) = self.checkpoint.zip(settings) {
            let setup =
                Setup::new(&self.space.fingerprint(), engine.generations.describe(), settings);
            held = engine
                .resume(&location, &setup, counts, sees_skips)
                .map_err(|error| about(&location.path, error))?;
        }
        engine.import(self.imports, self.answers)?;
        notes.iter().for_each(|note| engine.found.archive_mut().warn(note));
        engine.journal.warnings(engine.found.archive())?;
        engine.begin(held)?;
        Ok(engine)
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
        let mut settings =
            Optimizer::new(space.clone()).directions(directions).evaluated(runs).settings;
        let archive = settings.archive_of_imports(Y::COUNTS)?;
        let store = std::mem::replace(settings.imports.typed_mut(), Store::new(space));
        Ok(Self { archive, store })
    }
}

impl Engine<'_> {
    /// Adds the results of `evaluated` that the checkpoint does not hold.
    fn import(&mut self, mut imports: Box<dyn LiveStore>, answers: Vec<Answer<'_>>) -> Result<()> {
        let n_saved = usize::try_from(self.archive().next_id()).unwrap_or(usize::MAX);
        imports.retain(&Vec::from_iter((0..answers.len()).map(|i| i >= n_saved)));
        self.found.parts_mut().1.append(&mut *imports);
        let has_new = answers.len() > n_saved;
        for mut answer in answers.into_iter().skip(n_saved) {
            self.generations.import(&mut *self.found, &mut answer)?;
            self.journal.imported(self.found.results(), &answer)?;
        }
        let refused =
            self.archive().draws().take_while(|_| has_new).filter(|e| e.error() == Some(REFUSED));
        if let n @ 1.. = refused.count() {
            let results = counted(n as u64, "imported result");
            self.found
                .archive_mut()
                .warn(&format!("`feasible` refuses {results}, counted as failed"));
        }
        Ok(())
    }

    /// Does what a kill may have left undone, and sees whether the run is over already.
    fn begin(&mut self, held: Held) -> Result<()> {
        self.ledger = Ledger::after(self.found.archive(), held);
        self.clock = Clock::after(self.archive().elapsed);
        self.check_failures()?;
        self.found.archive_mut().progress = self.stop.progress(self.found.archive());
        self.audience.on_start(&*self.found);
        let archive = self.found.archive();
        if archive.n_pending() == 0 && self.generations.has_results_to_absorb(archive) {
            self.close_generation()?;
        }
        self.judge();
        Ok(())
    }
}
