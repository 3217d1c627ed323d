//! A study's file.

mod item;
mod search;
mod space;

use std::path::{Path, PathBuf};

use mies::{Direction, Record, Space};

use crate::failure::{Failure, Result};
use crate::program::{Command, Program, Wanted};
use item::{Item, Source, Table};
pub use search::Search;
use space::Parameters;

#[rustfmt::skip]
const KEYS: &[&str] = &[
    "command", "objectives", "constraints", "space", "stop", "workers", "timeout", "retries",
    "seed", "noisy", "start", "earlier", "continue_from", "assume",
    "strategy", "offspring", "survival", "mu", "lambda", "comma", "step_size", "latin_hypercube", "fidelity",
    "steady_state", "constant_memory", "max_initial_failures", "checkpoint", "checkpoint_without_lock",
];

const MAX_WORKERS: usize = 4096;

pub struct Study {
    pub search: Search,
    pub program: Program,
    pub checkpoint: PathBuf,
    pub workers: usize,
    pub max_initial_failures: Option<usize>,
    pub space: Space<Record>,
    /// The checkpoints whose results it takes over.
    pub continued: Vec<PathBuf>,
}

impl Study {
    pub fn read(path: &Path) -> Result<Self> {
        with_root(path, |root| Self::of(&root.table(KEYS)?, path))
    }

    fn of(study: &Table, path: &Path) -> Result<Self> {
        let parameters = Parameters::read(study.required("space", "[space]")?)?;
        let (wanted, directions) = goals(study, &parameters)?;
        let (folder, checkpoint) = (folder_of(path), checkpoint(study.get("checkpoint"), path)?);
        let continued = study
            .optional("continue_from", |all| all.each(|it| Ok(folder.join(it.text()?))))?
            .unwrap_or_default();
        let search = search::read(study, &parameters, &wanted, folder)?
            .directions(directions)
            .objective_names(&wanted.objectives)
            .constraint_names(&wanted.constraints);
        let search = continued.iter().fold(search, Search::continue_from);
        let search = match study.is_on("checkpoint_without_lock")? {
            true => search.checkpoint_without_lock(&checkpoint),
            false => search.checkpoint(&checkpoint),
        };
        let program = Program {
            command: Command::new(words(study)?, parameters.space.clone(), folder),
            timeout: study.optional("timeout", Item::duration)?,
            retries: study.optional("retries", |it| it.count(0))?.unwrap_or(0),
            wanted,
        };
        let workers = study.optional("workers", |it| match it.count(1)? {
            n @ ..=MAX_WORKERS => Ok(n),
            _ => Err(it.must_be(format_args!("at most {MAX_WORKERS}"))),
        })?;
        Ok(Self {
            search,
            program,
            checkpoint,
            workers: workers.unwrap_or(1),
            max_initial_failures: study.optional("max_initial_failures", |it| it.count(1))?,
            space: parameters.space,
            continued,
        })
    }
}

/// Where a study's checkpoint is, whatever is wrong with its other keys.
pub fn checkpoint_of(path: &Path) -> Result<PathBuf> {
    with_root(path, |root| {
        checkpoint(root.entries()?.iter().find(|it| it.key == "checkpoint"), path)
    })
}

fn with_root<T>(path: &Path, read: impl FnOnce(Item) -> Result<T>) -> Result<T> {
    if path.is_dir()
        || path
            .extension()
            .is_some_and(|it| ["mies", "py", "R", "jl", "m", "sh"].iter().any(|other| it == *other))
    {
        let path = path.display();
        return Err(Failure::mistake(format_args!(
            "`{path}` is no study; that is a TOML file, as `mies init` writes it"
        )));
    }
    let text = std::fs::read_to_string(path).map_err(|error| {
        let advice = if path.exists() {
            "a study is a TOML file in UTF-8"
        } else {
            "`mies init` writes a study"
        };
        Failure::mistake(format_args!("`{}`: {error}; {advice}", path.display()))
    })?;
    let source = Source { path, text: text.trim_start_matches('\u{feff}') };
    read(Item::root(&source, &source.parse()?))
}

fn folder_of(study: &Path) -> &Path {
    study.parent().unwrap_or(Path::new(""))
}

fn checkpoint(given: Option<&Item>, study: &Path) -> Result<PathBuf> {
    given.map_or(Ok(study.with_extension("mies")), |name| Ok(folder_of(study).join(name.text()?)))
}

fn words(study: &Table) -> Result<Vec<String>> {
    let command = study.required("command", r#"command = ["python3", "model.py"]"#)?;
    if command.value.as_array().is_none_or(|words| words.is_empty()) {
        return Err(command
            .must_be(r#"a list of the program and its arguments, as in ["python3", "model.py"]"#));
    }
    command.each(|word| match word.text()? {
        ">" | ">>" | "2>" | "2>&1" | "&&" => {
            Err(word.mistake("no shell reads `command`; put this in a script, and name that"))
        }
        text => Ok(text.into()),
    })
}

fn goals(study: &Table, parameters: &Parameters) -> Result<(Wanted, Vec<Direction>)> {
    let table = study.required("objectives", r#"objectives = { misfit = "min" }"#)?;
    let objectives = table.entries().ok().filter(|all| !all.is_empty());
    let objectives = objectives
        .ok_or_else(|| table.must_be(r#"names with directions, as in `{ misfit = "min" }`"#))?;
    let directions =
        objectives.iter().map(|it| it.choice(&[("min", Direction::Min), ("max", Direction::Max)]));
    let mut taken = parameters.names();
    let mut fresh = |item: &Item, name| {
        if taken.contains(&name) {
            return Err(
                item.wrong_key(format_args!("`{name}` names two things; give each its own name"))
            );
        }
        if name.contains(['<', '>']) {
            return Err(item.mistake("this must name a number that the program prints; a constraint holds where that is at most 0"));
        }
        taken.push(name);
        Ok(String::from(name))
    };
    let wanted = Wanted {
        objectives: objectives.iter().map(|it| fresh(it, it.key)).collect::<Result<_>>()?,
        constraints: study
            .optional("constraints", |all| all.each(|it| fresh(it, it.text()?)))?
            .unwrap_or_default(),
    };
    Ok((wanted, directions.collect::<Result<_>>()?))
}
