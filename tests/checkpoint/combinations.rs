//! The optimiser's promises, under random combinations of its settings.

use std::collections::HashSet;

use mies::{Outcome, Record, TrialInfo, prelude::*};

use crate::{file::Scratch, support::assert_same};

#[derive(Debug)]
struct Case {
    seed: u64,
    /// Whether the space is small enough to be used up.
    is_small: bool,
    strategy: Strategy,
    n_objectives: usize,
    /// The index of the fidelity's schedule: none, rising, or going round.
    schedule: usize,
    n_imported: usize,
    mu: Option<usize>,
    is_noisy: bool,
    is_steady: bool,
    forgets: bool,
}

impl Case {
    fn new(seed: u64) -> Self {
        use Strategy::{Auto, Cma, Differential, Genetic, SelfAdaptive};
        let rng = &mut Stream::new(seed);
        let n_objectives = 1 + rng.below(2);
        let n_strategies = if n_objectives == 1 { 5 } else { 3 };
        Self {
            seed,
            is_small: rng.coin(0.3),
            strategy: [Auto, Genetic, SelfAdaptive, Cma, Differential][rng.below(n_strategies)],
            n_objectives,
            schedule: rng.below(3),
            n_imported: [0, 20][rng.below(2)],
            mu: [None, Some(1), Some(5)][rng.below(3)],
            is_noisy: rng.coin(0.4),
            is_steady: rng.coin(0.4),
            forgets: rng.coin(0.4),
        }
    }

    /// It fails or is infinite now and then, and higher fidelities are less often feasible.
    fn objective(&self, r: &Record, seed: u64) -> impl Outcome + use<> {
        let (x, steps, rng) = (r.real("x"), r.int("steps") as f64, &mut Stream::new(seed));
        let first = if rng.coin(0.05) { f64::INFINITY } else { x * x + steps + rng.normal() };
        let values = [first, x][..self.n_objectives].to_vec();
        if rng.coin(0.2) {
            Err("lost")
        } else {
            Ok(constrained(values, steps * rng.uniform() - 1.0))
        }
    }

    fn optimizer(&self, evals: usize) -> mies::Result<Optimizer<'static, Record>> {
        let space = Space::builder().real("x", -2.0..=2.0);
        let space = if self.is_small { space.step(0.5) } else { space };
        let space = space.bool("on").int("steps", 1..=4).budget().build()?;
        let earlier = Optimizer::new(space.clone()).stop(stop::evals(self.n_imported));
        let earlier = earlier.mu(4).fidelity(|g| 1 + g as u32).minimize(|r| r.real("x"))?;
        let runs = earlier.evaluations().map(|e| (e.individual(), e.id()));
        let mut optimizer = Optimizer::new(space)
            .seed(self.seed)
            .strategy(self.strategy)
            .directions([Min, Max].into_iter().take(self.n_objectives))
            .evaluated(runs.map(|(r, id)| (r.clone(), self.objective(r, id))))
            .stop(stop::evals(evals));
        optimizer = match self.schedule {
            0 => optimizer,
            1 => optimizer.fidelity(|g| 1 + g as u32 / 2),
            _ => optimizer.fidelity(|g| 1 + g as u32 % 4),
        };
        optimizer = self.mu.into_iter().fold(optimizer, Optimizer::mu);
        optimizer = if self.is_noisy { optimizer.noisy() } else { optimizer };
        optimizer = if self.is_steady { optimizer.steady_state() } else { optimizer };
        Ok(if self.forgets { optimizer.constant_memory() } else { optimizer })
    }
}

#[test]
fn results_are_feasible_and_new_and_resume_under_any_combination() -> mies::Result<()> {
    const EVALS: usize = 90;
    for case in (0..60).map(Case::new) {
        println!("{case:?}");
        let objective = |r: &Record, trial: TrialInfo| case.objective(r, trial.seed());
        let file = Scratch::new();
        let resume =
            |evals| case.optimizer(evals)?.checkpoint(file.path()).optimize_with(objective);
        let parts =
            [resume(case.seed as usize % 7)?, resume(7 + case.seed as usize)?, resume(EVALS)?];
        assert_same(&parts[2], &case.optimizer(EVALS)?.optimize_with(objective)?);
        assert!(parts[2].n_evals() == EVALS || case.is_small && !case.is_noisy);
        for found in parts {
            assert!(found.best().into_iter().chain(found.front()).all(|e| e.is_feasible()));
            assert_eq!(found.best().is_some(), found.front().next().is_some());
            let mut seen = HashSet::new();
            let mut texts = found.evaluations().map(|e| format!("{:?}", e.individual()));
            assert!(case.is_noisy || texts.all(|text| seen.insert(text)));
        }
    }
    Ok(())
}

#[test]
#[cfg(unix)]
fn an_emptied_file_is_made_again_from_memory_under_any_combination() -> mies::Result<()> {
    let lines = |found: &Found<Record>| -> Vec<_> {
        let line = |e: mies::Evaluation<Record>| format!("{e:?} {}", e.is_imported());
        found.evaluations().chain(found.best()).map(line).collect()
    };
    for case in (0..60).map(Case::new) {
        println!("{case:?}");
        let objective = |r: &Record, trial: TrialInfo| case.objective(r, trial.seed());
        let (file, rng) = (Scratch::new(), &mut Stream::new(case.seed));
        let mut study = case.optimizer(90)?.checkpoint(file.path()).start()?;
        // Results come out of order, and some trials stay out.
        let mut out = Vec::new();
        for _ in 0..rng.below(60) {
            out.extend(std::iter::from_fn(|| study.ask()).take(4 - out.len()));
            if !out.is_empty() {
                let trial = out.swap_remove(rng.below(out.len()));
                study.tell(trial.id(), objective(trial.individual(), trial.info()))?;
            }
        }
        let found = study.found().clone();
        std::fs::write(file.path(), "")?;
        let rescued = Scratch::named_in(&study.finish().unwrap_err());

        let saved = Found::from_checkpoint(found.space(), rescued.path())?;
        if !case.forgets {
            assert_eq!(lines(&saved), lines(&found));
            // No file says which known result has replaced a survivor at a higher fidelity.
            let ids = |found: &Found<Record>| Vec::from_iter(found.population().map(|e| e.id()));
            assert!(case.schedule > 0 || ids(&saved) == ids(&found));
        } else if !case.is_noisy {
            assert_eq!(saved.best().map(|e| e.values()), found.best().map(|e| e.values()));
        }
        let resumed = case.optimizer(90)?.checkpoint(rescued.path()).optimize_with(objective)?;
        assert!(resumed.n_evals() == 90 || case.is_small && !case.is_noisy);
    }
    Ok(())
}
