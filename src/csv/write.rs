//! A run's evaluations as a CSV file.

use super::text::{cell, folded, level_cell};
use crate::__private::space::{Field, Scalar};
use crate::archive::Archive;
use crate::store::{AnyStore, Shown, shown};
use crate::{Found, Result};
use mies_core::bail;
use std::collections::HashSet;
use std::io::{self, BufWriter, Write};

impl<G> Found<G> {
    /// Writes one row per evaluation, which pandas, R and spreadsheets read as it is, and
    /// [`read_csv`](crate::ReadCsv::read_csv) reads back exactly.
    ///
    /// The columns are the components (empty where inactive, and with a list such as `[2, 0, 1]` for
    /// a permutation or a subset's members), the objectives, the constraints, `generation`, `seconds`,
    /// `error`, `on_front`, `id`, `seed` and the outputs. In a noisy run a row is one draw, and further
    /// columns hold the mean of its individual. A column whose name is taken gets a `_` at its end.
    /// Text that would be taken for a formula, a number or a missing value gets an apostrophe in front.
    ///
    /// # Errors
    /// If writing fails, or an opaque field has no text.
    pub fn write_csv(&self, mut writer: impl Write) -> Result<()> {
        write(&self.archive, &self.store, &mut writer, None)
    }

    /// Like [`write_csv`](Self::write_csv), with your own names for the objectives.
    ///
    /// # Errors
    /// If there is not one name per objective, a name is taken, or writing fails.
    pub fn write_csv_named(&self, mut writer: impl Write, objectives: &[&str]) -> Result<()> {
        write(&self.archive, &self.store, &mut writer, Some(objectives))
    }
}

/// The user's names for the objectives, or else ours.
fn objective_names(archive: &Archive, given: Option<&[&str]>) -> Result<Vec<String>> {
    let n = archive.n_objectives();
    let Some(objectives) = given else {
        let [names, _] = archive.labels('_');
        return Ok(names);
    };
    if n > 0 && objectives.len() != n {
        bail!(Input, "{} names for {n} objectives", objectives.len());
    }
    let mut taken: HashSet<_> = archive.space().names().map(|name| folded(&name)).collect();
    if let Some(name) = objectives.iter().find(|name| !taken.insert(folded(name))) {
        bail!(Input, "`{name}` is already the name of a component or of another objective");
    }
    Ok(objectives.iter().map(|&name| name.into()).collect())
}

fn write(
    archive: &Archive,
    store: &dyn AnyStore,
    out: &mut dyn Write,
    objectives: Option<&[&str]>,
) -> Result<()> {
    let objectives = &objective_names(archive, objectives)?;
    archive.require_space()?;
    archive.space().layout().require_texts("`write_csv`")?;
    let (space, out) = (archive.space(), &mut BufWriter::new(out));
    let [_, constraints] = archive.labels('_');
    let names = header(archive, objectives, &constraints);

    // Excel takes a file for UTF-8 only by this mark, which a file in ASCII does not need.
    let levels = space.layout().fields.iter().flat_map(|field| &field.levels);
    let errors = archive.draws().filter_map(|evaluation| evaluation.error());
    let mut texts = archive.draws().flat_map(|evaluation| store.texts(evaluation.place()));
    if !names.iter().chain(levels).map(String::as_str).chain(errors).all(str::is_ascii)
        || texts.any(|(_, text)| !text.is_ascii())
    {
        out.write_all("\u{feff}".as_bytes())?;
    }
    writeln!(out, "{}", names.iter().map(|name| cell(name)).collect::<Vec<_>>().join(","))?;

    let front: HashSet<u64> = archive.front().iter().map(|evaluation| evaluation.id()).collect();
    for evaluation in archive.draws() {
        let values = shown(store, evaluation.place());
        for ((field, _), value) in space.layout().components().zip(values) {
            component(out, field, value)?;
            out.write_all(b",")?;
        }
        // Each later cell brings the comma before it.
        let first = evaluation.values().first().filter(|value| !value.is_nan());
        first.map_or(Ok(()), |value| write!(out, "{value:?}"))?;
        numbers(
            out,
            evaluation.values().get(1..).unwrap_or_default(),
            objectives.len().saturating_sub(1),
        )?;
        numbers(out, evaluation.constraints(), constraints.len())?;
        let (generation, seconds) = (evaluation.generation(), evaluation.seconds() as f32);
        let error = evaluation.error().map(cell).unwrap_or_default();
        let on_front = truth(front.contains(&evaluation.id()));
        write!(out, ",{generation},{seconds:?},{error},{on_front},{},", evaluation.id())?;
        evaluation.seed().map_or(Ok(()), |seed| write!(out, "{seed}"))?;
        evaluation.output_values().try_for_each(|value| number(out, value))?;
        if let Some(mean) = archive.mean(evaluation.id()).filter(|_| archive.is_noisy()) {
            write!(out, ",{}", if mean.is_failure() { 0 } else { mean.n_samples() })?;
            for j in 0..objectives.len() {
                number(out, mean.values().get(j).copied().unwrap_or(f64::NAN))?;
                number(out, mean.standard_error(j).unwrap_or(f64::NAN))?;
            }
        }
        writeln!(out)?;
    }
    Ok(out.flush()?)
}

fn header(archive: &Archive, objectives: &[String], constraints: &[String]) -> Vec<String> {
    let mut names: Vec<_> = archive.space().names().collect();
    let mut taken: HashSet<_> = names.iter().map(|name| folded(name)).collect();
    let fixed = ["generation", "seconds", "error", "on_front", "id", "seed"].map(String::from);
    let mut others = [objectives, constraints, &fixed, archive.output_names()].concat();
    if archive.is_noisy() {
        others.push("n_samples".into());
        others.extend(
            objectives.iter().flat_map(|name| [format!("{name}_mean"), format!("{name}_se")]),
        );
    }
    for mut name in others {
        while !taken.insert(folded(&name)) {
            name.push('_');
        }
        names.push(name);
    }
    names
}

fn component(out: &mut dyn Write, field: &Field, value: Shown) -> io::Result<()> {
    match (value, field.scalar) {
        (Shown::Inactive, _) => Ok(()),
        (Shown::Text(text), _) => out.write_all(level_cell(&text).as_bytes()),
        (Shown::Scalar(raw), Scalar::Bool) => out.write_all(truth(raw.0 != 0).as_bytes()),
        (Shown::Scalar(raw), Scalar::Cat(_)) => {
            out.write_all(level_cell(&field.show(raw).to_string()).as_bytes())
        }
        (Shown::Scalar(raw), _) => write!(out, "{}", field.show(raw)),
    }
}

/// Writes `len` more cells, which are empty for a failure.
fn numbers(out: &mut dyn Write, values: &[f64], len: usize) -> io::Result<()> {
    (0..len).try_for_each(|i| number(out, values.get(i).copied().unwrap_or(f64::NAN)))
}

/// Writes one more cell, which is empty for NaN.
fn number(out: &mut dyn Write, value: f64) -> io::Result<()> {
    if value.is_nan() { out.write_all(b",") } else { write!(out, ",{value:?}") }
}

/// The one spelling that pandas, R and spreadsheets all read as a truth value.
fn truth(value: bool) -> &'static str {
    if value { "TRUE" } else { "FALSE" }
}
