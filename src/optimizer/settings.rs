//! What an [`Optimizer`](super::Optimizer) has been told, without the genome's type.

use mies_core::{Result, Space, bail};

use super::{audience::Audience, continuation::Continuation, generations::Schedule};
use crate::archive::{Answer, Archive, Direction, Names, Origin, Timing};
use crate::checkpoint::{Location, Packer};
use crate::codec::Writer;
use crate::readable::counted;
use crate::search::{Design, Feasible, Plan, Repair, Strategy};
use crate::stop::Stop;
use crate::store::{AnyStore, LiveStore};
use crate::strategy::Choice;

pub(crate) struct Settings<'a> {
    pub(super) space: Space<()>,
    pub(super) plan: Plan,
    pub(crate) choice: Choice<'a>,
    pub(super) seed: u64,
    pub(super) stop: Option<Stop>,
    pub(super) directions: Option<Vec<Direction>>,
    pub(super) names: Names,
    pub(super) continuation: Continuation,
    pub(super) design: Design<'a>,
    /// The individuals of `start_from`.
    pub(super) known: Box<dyn LiveStore>,
    /// Those of `evaluated`, and the answer for each.
    pub(super) imports: Box<dyn LiveStore>,
    pub(super) answers: Vec<Answer<'static>>,
    pub(super) feasible: Vec<Feasible<'a>>,
    pub(super) repair: Vec<Repair<'a>>,
    pub(super) schedule: Option<Schedule<'a>>,
    pub(super) max_initial_failures: usize,
    pub(super) keeps_all: bool,
    pub(super) audience: Audience<'a>,
    pub(super) checkpoint: Option<Location>,
}

impl Settings<'_> {
    /// The defaults, for the individuals of an empty store.
    pub(super) fn new(space: Space<()>, empty: Box<dyn LiveStore>) -> Box<Self> {
        Box::new(Self {
            space,
            plan: Plan::default(),
            choice: Choice::default(),
            seed: 0,
            stop: None,
            directions: None,
            names: Names::default(),
            continuation: Continuation::default(),
            design: Design::Uniform,
            known: empty.empty(),
            imports: empty,
            answers: Vec::new(),
            feasible: Vec::new(),
            repair: Vec::new(),
            schedule: None,
            max_initial_failures: 30,
            keeps_all: true,
            audience: Audience::default(),
            checkpoint: None,
        })
    }

    /// An archive with a row for each of the imports, and no others.
    pub(super) fn archive_of_imports(&self, counts: [Option<usize>; 2]) -> Result<Archive> {
        let mut archive = self.archive(None)?;
        self.check_imports(&archive, counts)?;
        for answer in &self.answers {
            let id = archive.push(&*self.imports, Origin::Imported(None));
            archive.tell(id, answer, Timing::NONE)?;
        }
        Ok(archive)
    }

    /// An empty one, with all objectives in one direction, or as `directions` says.
    pub(super) fn archive(&self, direction: Option<Direction>) -> Result<Archive> {
        let directions = self.directions.clone().unwrap_or_default();
        if self.directions.is_some() && directions.is_empty() {
            bail!(Setup, "`directions` is empty; give one for each objective");
        } else if direction.is_some_and(|all| directions.iter().any(|&one| one != all)) {
            bail!(Setup, "`directions` is {directions:?}; to follow it, call `optimize`");
        }
        let common = directions.is_empty().then(|| direction.unwrap_or(Direction::Min));
        let mut archive = Archive::new(self.space.clone(), directions, common);
        self.names.check(&self.space)?;
        archive.set_names(self.names.clone())?;
        archive.names().check_counts([self.directions.as_ref().map(Vec::len), None])?;
        Ok(archive.with_modes(self.plan.is_noisy, self.keeps_all))
    }

    pub(super) fn check_imports(
        &self,
        archive: &Archive,
        mut counts: [Option<usize>; 2],
    ) -> Result<()> {
        for (i, answer) in self.answers.iter().enumerate() {
            if let Err(error) = self.imports.check(i) {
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
    pub(super) fn describe(&self, archive: &Archive) -> Vec<(String, String)> {
        let flag = |is_set: bool| is_set.then(|| "set".to_owned());
        let count = |count: Option<usize>| count.map(|n| n.to_string());
        let strategy = self.plan.strategy;
        let settings = [
            ("seed", Some(self.seed.to_string())),
            ("directions", Some(archive.directions_text())),
            ("strategy", (strategy != Strategy::Auto).then(|| format!("{strategy:?}"))),
            ("mu", count(self.plan.mu)),
            ("lambda", count(self.plan.lambda)),
            ("comma", count(self.plan.n_elite)),
            ("step_size", self.plan.step_size.map(|share| format!("{share:?}"))),
            ("noisy", flag(self.plan.is_noisy)),
            ("steady_state", flag(self.plan.is_steady)),
            ("constant_memory", flag(!self.keeps_all)),
            ("latin_hypercube", flag(matches!(self.design, Design::LatinHypercube))),
            ("start_with", flag(matches!(self.design, Design::Custom(_)))),
            ("start_from", digest(&*self.known, &[])),
            ("evaluated", digest(&*self.imports, &self.answers)),
            ("feasible", flag(!self.feasible.is_empty())),
            ("repair", flag(!self.repair.is_empty())),
            ("fidelity", flag(self.schedule.is_some())),
        ];
        settings.into_iter().filter_map(|(name, value)| Some((name.into(), value?))).collect()
    }
}

/// A short text that tells one list of individuals, with their answers if any, from another.
fn digest(store: &dyn AnyStore, answers: &[Answer<'_>]) -> Option<String> {
    let (len, mut checksum) = (store.len(), crc32fast::Hasher::new());
    let mut packer = Packer::default();
    for at in (0..len).filter(|&at| store.fits(at).is_ok()) {
        let mut bytes = packer.pack(store, [(at, Origin::Fresh)]).to_vec();
        if let Some(answer) = answers.get(at).filter(|answer| answer.counts().is_some()) {
            answer.write(&mut Writer(&mut bytes), false);
        }
        checksum.update(&bytes);
    }
    (len > 0).then(|| format!("a list of {len} with the checksum {:08x}", checksum.finalize()))
}
