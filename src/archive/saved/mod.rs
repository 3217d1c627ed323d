//! The stored form of [`Found`].

mod additions;
mod number;
mod versions;

use std::{borrow::Cow, time::Duration};

use additions::Additions;
use mies_core::{__private::Version, Result, Space, bail};
use number::{SavedNumber, plain, wrapped};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use super::{
    Answer, Archive, ArchiveRow, Direction, Found, Id, Measured, NEVER, Origin, Samples,
    StopReason, Timing,
};
use crate::store::{AnyStore, Store};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Found")]
struct SavedFound<'a, Rows> {
    version: Version<2>,
    space: String,
    directions: Cow<'a, [Direction]>,
    noisy: bool,
    constant_memory: bool,
    reason: Option<StopReason>,
    elapsed: Duration,
    /// With imported ones, and those that are not kept.
    n_results: u64,
    n_evals: usize,
    n_failures: usize,
    n_generations: u64,
    budget_spent: SavedNumber,
    population: Cow<'a, [Id]>,
    last_generation: Cow<'a, [Id]>,
    open_generation: Cow<'a, [Id]>,
    leaders: Cow<'a, [Id]>,
    evaluations: Rows,
    /// What makes it version 2.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    additions: Option<Box<Additions>>,
}

#[derive(Serialize, Deserialize)]
struct SavedRow<'a, G> {
    id: Id,
    individual: G,
    result: SavedResult<'a>,
    #[serde(with = "SavedOrigin")]
    origin: Origin,
    born: u64,
    left: Option<u64>,
    order: u64,
    seconds: f32,
    budget: Option<f64>,
    renewed_as: Option<Id>,
    mean: Option<SavedMean>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum SavedResult<'a> {
    Pending,
    Success { values: Vec<SavedNumber>, constraints: Vec<SavedNumber> },
    Failure(Cow<'a, str>),
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Origin", rename_all = "lowercase")]
enum SavedOrigin {
    Fresh,
    Imported(Option<Id>),
    Repeat(Id),
    Recheck(Id),
    Renewal(Id),
}

#[derive(Serialize, Deserialize)]
struct SavedMean {
    n_samples: usize,
    numbers: Vec<SavedNumber>,
    squares: SavedNumber,
}

impl<G: Serialize> Serialize for Found<G> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut rows = Vec::with_capacity(self.archive.n_kept());
        for at in 0..self.archive.n_kept() {
            rows.push(self.archive.save_row(at).exchange(&self.store.individuals[at]).0);
        }
        self.archive.save().exchange(rows).0.serialize(serializer)
    }
}

impl<'de, G: Deserialize<'de>> Deserialize<'de> for Found<G> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let ill_formed = |error| D::Error::custom(format!("the results are ill-formed: {error}"));
        let saved = versions::deserialize::<D, Vec<SavedRow<G>>>(deserializer)?;
        let (saved, rows) = saved.exchange(());
        let mut store = Store::new(&Space::opaque());
        store.individuals.reserve_exact(rows.len());
        let rows = &mut rows.into_iter().map(|row| {
            let (row, individual) = row.exchange(());
            store.individuals.push(individual);
            row
        });
        let archive = saved.load(rows).map_err(ill_formed)?;
        Ok(Self { archive, store })
    }
}

impl<'a, G> SavedRow<'a, G> {
    /// Puts another individual in, and gives the one that was there.
    fn exchange<H>(self, individual: H) -> (SavedRow<'a, H>, G) {
        let Self {
            id, result, origin, born, left, order, seconds, budget, renewed_as, mean, ..
        } = self;
        let row = SavedRow {
            id,
            individual,
            result,
            origin,
            born,
            left,
            order,
            seconds,
            budget,
            renewed_as,
            mean,
        };
        (row, self.individual)
    }
}

impl<'a, Rows> SavedFound<'a, Rows> {
    /// Puts other rows in, and gives those that were there.
    fn exchange<Others>(self, evaluations: Others) -> (SavedFound<'a, Others>, Rows) {
        let saved = SavedFound {
            version: self.version,
            space: self.space,
            directions: self.directions,
            noisy: self.noisy,
            constant_memory: self.constant_memory,
            reason: self.reason,
            elapsed: self.elapsed,
            n_results: self.n_results,
            n_evals: self.n_evals,
            n_failures: self.n_failures,
            n_generations: self.n_generations,
            budget_spent: self.budget_spent,
            population: self.population,
            last_generation: self.last_generation,
            open_generation: self.open_generation,
            leaders: self.leaders,
            evaluations,
            additions: self.additions,
        };
        (saved, self.evaluations)
    }
}

impl SavedFound<'_, ()> {
    fn load(self, rows: &mut dyn Iterator<Item = SavedRow<'_, ()>>) -> Result<Archive> {
        let common = self.directions.is_empty().then_some(Direction::Min);
        let mut archive = Archive::new(Space::opaque(), self.directions.into(), common);
        archive.keeps_all = !self.constant_memory;
        archive.missing_space = Some(self.space).filter(|fields| !fields.is_empty());
        archive.n_generations = self.n_generations;
        let mut means = Vec::new();
        for mut row in rows {
            means.extend(row.mean.take().map(|mean| (row.id, mean)));
            archive.load_row(row, self.n_results)?;
        }
        for (id, SavedMean { n_samples: len, numbers, squares }) in means {
            if len == 0 || numbers.is_empty() || numbers.len() != archive.stride() {
                bail!(Input, "the mean of evaluation {id} does not fit the others");
            }
            archive.noise.pools.insert(
                id,
                Samples {
                    len,
                    means: plain(&numbers),
                    squares: vec![squares.0],
                    outputs: Vec::new(),
                },
            );
        }
        for (&lower, &higher) in &archive.renewed {
            let budget = |id| archive.draw(id).map(|e| e.budget());
            if budget(higher).partial_cmp(&budget(lower)).is_none_or(|order| order.is_le()) {
                bail!(Input, "the fidelities of evaluations {lower} and {higher} are out of order");
            }
        }
        if self.n_failures > self.n_evals || self.n_evals as u64 > self.n_results {
            bail!(Input, "the counts of results, evaluations and failures do not agree");
        }
        match (self.version.0, self.additions) {
            (1, None) => {}
            (2, Some(additions)) => additions.load(&mut archive)?,
            (version, _) => bail!(Input, "their fields are not those of version {version}"),
        }
        archive.noise.leaders = self.leaders.into();
        Ok(Archive {
            is_noisy: self.noisy,
            n_told: self.n_results,
            n_evals: self.n_evals,
            n_failures: self.n_failures,
            budget_spent: self.budget_spent.0,
            population: self.population.into(),
            last_generation: self.last_generation.into(),
            recent: self.open_generation.into(),
            reason: self.reason,
            elapsed: self.elapsed,
            ..archive
        })
    }
}

impl Archive {
    fn save(&self) -> SavedFound<'_, ()> {
        // The earliest version that can hold it, so that earlier releases read all that they can.
        let additions = Some(Additions::of(self)).filter(|it| *it != Additions::default());
        SavedFound {
            version: Version(1 + u32::from(additions.is_some())),
            additions: additions.map(Box::new),
            space: self.fingerprint(),
            directions: self.directions().into(),
            noisy: self.is_noisy,
            constant_memory: !self.keeps_all,
            reason: self.reason,
            elapsed: self.elapsed,
            n_results: self.n_told,
            n_evals: self.n_evals,
            n_failures: self.n_failures,
            n_generations: self.n_generations,
            budget_spent: SavedNumber(self.budget_spent),
            population: (&self.population).into(),
            last_generation: (&self.last_generation).into(),
            open_generation: (&self.recent).into(),
            leaders: (&self.noise.leaders).into(),
            evaluations: (),
        }
    }

    fn fingerprint(&self) -> String {
        self.missing_space.clone().unwrap_or_else(|| self.space.fingerprint())
    }

    /// Takes the space of the run, which the store has been given.
    fn regain(&mut self, space: Space<()>, store: &dyn AnyStore) -> Result<()> {
        let (saved, given) = (self.fingerprint(), space.fingerprint());
        let [saved, given] = [&saved, &given].map(|text| text.lines().chain(["nothing"]));
        if let Some((saved, given)) = saved.zip(given).find(|(a, b)| a != b) {
            bail!(Space, "the results are from another space, which has `{saved}` for `{given}`");
        }
        for (at, row) in self.rows.iter().enumerate() {
            if let Err(error) = store.check(at) {
                bail!(Input, "evaluation {}: {error}", row.id);
            }
        }
        (self.space, self.missing_space) = (space, None);
        self.warnings.take();
        Ok(())
    }

    fn save_row(&self, at: usize) -> SavedRow<'_, ()> {
        let row = &self.rows[at];
        let result = match self.told_at(at).map(|told| told.answer().measured) {
            None => SavedResult::Pending,
            Some(Measured::Failure(message)) => SavedResult::Failure(message),
            Some(Measured::Success { values, constraints }) => SavedResult::Success {
                values: wrapped(&values),
                constraints: wrapped(&constraints),
            },
        };
        SavedRow {
            id: row.id,
            individual: (),
            result,
            origin: row.origin,
            born: row.born,
            left: Some(row.left).filter(|&left| left != NEVER),
            order: row.order,
            seconds: row.timing.seconds,
            budget: self.budgets.get(at).copied(),
            renewed_as: self.renewed.get(&row.id).copied(),
            mean: self.noise.pool(row.id).map(|pool| SavedMean {
                n_samples: pool.len,
                numbers: wrapped(&pool.means),
                squares: SavedNumber(pool.squares[0]),
            }),
        }
    }

    fn load_row(&mut self, saved: SavedRow<'_, ()>, n_results: u64) -> Result<()> {
        let (id, at) = (saved.id, self.rows.len());
        let last_id = if self.keeps_all { self.next_id } else { Id::MAX - 1 };
        if !(self.next_id..=last_id).contains(&id)
            || saved.born > self.n_generations
            || saved.order > n_results
            || !(0.0..=f32::MAX).contains(&saved.seconds)
        {
            bail!(Input, "evaluation {id} is out of order");
        } else if self.budgets.len() != if saved.budget.is_some() { at } else { 0 } {
            bail!(Input, "evaluation {id} has a budget where others have none, or the reverse");
        }
        saved.origin.check(id)?;
        self.next_id = id + 1;
        self.rows.push(ArchiveRow::pending(id, saved.origin, saved.born));
        self.budgets.extend(saved.budget);
        let timing = Timing { seconds: saved.seconds, ..Timing::NONE };
        match saved.result {
            SavedResult::Pending => {}
            SavedResult::Failure(text) => self.tell(id, &Answer::failure(text), timing)?,
            SavedResult::Success { values, constraints } => {
                self.tell(id, &Answer::of(plain(&values), plain(&constraints)), timing)?;
            }
        }
        self.renewed.extend(saved.renewed_as.map(|later| (id, later)));
        let row = &mut self.rows[at];
        (row.left, row.order) = (saved.left.unwrap_or(NEVER), saved.order);
        Ok(())
    }
}

impl<G> Found<G> {
    /// Gives loaded results their space back.
    ///
    /// A space holds code, which serde cannot store, so loaded results have an
    /// [opaque](Space::opaque) one. Only the CSV file, the report and metrics need the real one.
    ///
    /// ```
    /// use mies::prelude::*;
    ///
    /// let space = Space::reals(&[-1.0], &[1.0])?;
    /// let found = Optimizer::new(space.clone()).stop(stop::evals(50)).minimize(|x| x[0].abs())?;
    /// let loaded: Found<Vec<f64>> = serde_json::from_str(&serde_json::to_string(&found)?)?;
    /// assert_eq!(loaded.n_evals(), 50);
    /// assert_eq!(loaded.with_space(&space)?.space().n_components(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If it is not the space of the run, or an individual is outside it.
    pub fn with_space(mut self, space: &Space<G>) -> Result<Self> {
        self.store.space = space.clone();
        self.archive.regain(space.untyped(), &self.store)?;
        Ok(self)
    }
}
