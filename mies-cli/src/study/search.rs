//! The keys that set up the optimiser.

use std::{fs::File, path::Path};

use mies::{
    Adaptive, Genome, Optimizer, Parsed, ReadCsv, Record, Space, Stop, Strategy, constrained, stop,
};

use super::{
    item::{Item, Table},
    space::Parameters,
};
use crate::failure::Result;
use crate::program::Wanted;

pub type Search = Optimizer<'static, Record>;

const STRATEGIES: [(&str, Strategy); 6] = [
    ("auto", Strategy::Auto),
    ("cma", Strategy::Cma),
    ("differential", Strategy::Differential),
    ("genetic", Strategy::Genetic),
    ("self_adaptive", Strategy::SelfAdaptive),
    ("bayesian", Strategy::Bayesian),
];

pub fn read(
    study: &Table,
    parameters: &Parameters,
    wanted: &Wanted,
    folder: &Path,
) -> Result<Search> {
    let space = &parameters.space;
    let mut search = Optimizer::new(space.clone())
        .stop(rule(study.required("stop", "stop = { evals = 300 }")?)?);
    // Programs take uneven times, so by default no worker waits for a generation.
    if study.optional("steady_state", Item::flag)?.unwrap_or(study.get("comma").is_none()) {
        search = search.steady_state();
    }
    for item in study.entries() {
        search = match item.key {
            "seed" => search.seed(item.count(0)? as u64),
            "strategy" => search.strategy(item.choice(&STRATEGIES)?),
            "mu" => search.mu(item.count(1)?),
            "lambda" => search.lambda(item.count(1)?),
            "comma" => search.comma(item.count(0)?),
            "step_size" => search.step_size(item.real()?),
            "noisy" if item.flag()? => search.noisy(),
            "latin_hypercube" if item.flag()? => search.latin_hypercube(),
            "constant_memory" if item.flag()? => search.constant_memory(),
            "offspring" => match pipeline(item, space) {
                Err(failure) if failure.message.contains("Adaptive") => {
                    search.offspring(pipeline::<Adaptive<_>>(item, &space.adaptive())?)
                }
                plain => search.offspring(plain?),
            },
            "survival" => search.survival(pipeline(item, space)?),
            "fidelity" => {
                let levels = item.each(Item::real)?;
                let last = *levels
                    .last()
                    .ok_or_else(|| item.must_be("a list with a value for each generation"))?;
                search.fidelity(move |generation| levels.get(generation).copied().unwrap_or(last))
            }
            "start" => search.start_from(item.each(|it| parameters.record(it))?),
            "earlier" => {
                let rows =
                    item.each(|file| earlier(file, space, wanted, folder))?.into_iter().flatten();
                let n = wanted.objectives.len();
                search.evaluated(
                    rows.map(|(x, y)| (x, constrained(y[..n].to_vec(), y[n..].to_vec()))),
                )
            }
            "assume" => {
                parameters.fold(item, search, |all, name, value| all.assume(name, value))?
            }
            _ => search,
        };
    }
    Ok(search)
}

/// It is primed here too, so that an error names the study's line.
fn pipeline<G: Genome + 'static>(item: &Item, space: &Space<G>) -> Result<Parsed<G>> {
    let checked =
        mies::parse(item.text()?).and_then(|parsed| parsed.clone().prime(space).map(|_| parsed));
    checked.map_err(|error| item.wrong_key(format_args!("in `{}`, at its {error}\nin", item.key)))
}

fn earlier(
    file: &Item,
    space: &Space<Record>,
    wanted: &Wanted,
    folder: &Path,
) -> Result<Vec<(Record, Vec<f64>)>> {
    let (name, columns) = (file.text()?, Vec::from_iter(wanted.names()));
    let rows = File::open(folder.join(name))
        .map_err(Into::into)
        .and_then(|file| space.read_csv(file, &columns));
    rows.map_err(|error| file.mistake(format_args!("`{name}`: {error}")))
}

fn rule(item: &Item) -> Result<Stop> {
    let rules =
        ["evals", "time", "target", "stagnation", "generations", "budget", "failures_in_a_row"];
    let table = item.table(&[&rules[..], &["tolerance", "hypervolume", "all"]].concat())?;
    let reference = table.optional("hypervolume", |it| it.each(Item::real))?;
    let measured = |rule: Stop| reference.iter().fold(rule, Stop::hypervolume);
    let mut given = Vec::new();
    for entry in table.entries() {
        given.push(match entry.key {
            "evals" => stop::evals(entry.count(1)?),
            "time" => stop::time(entry.duration()?),
            "target" => measured(stop::target(entry.real()?)),
            "stagnation" => {
                let tolerance = table.optional("tolerance", Item::real)?;
                measured(
                    tolerance.into_iter().fold(stop::stagnation(entry.count(1)?), Stop::tolerance),
                )
            }
            "generations" => stop::generations(entry.count(1)?),
            "budget" => stop::budget(entry.real()?),
            "failures_in_a_row" => stop::failures_in_a_row(entry.count(1)?),
            "tolerance" if table.get("stagnation").is_none() => {
                return Err(entry.wrong_key("`tolerance` goes with `stagnation`"));
            }
            "hypervolume" if table.get("stagnation").or(table.get("target")).is_none() => {
                return Err(entry.wrong_key("`hypervolume` goes with `target` or `stagnation`"));
            }
            _ => continue,
        });
    }
    let join = if table.is_on("all")? { Stop::and } else { Stop::or };
    given
        .into_iter()
        .reduce(join)
        .ok_or_else(|| item.must_be("at least one rule, as in `{ evals = 300 }`"))
}
