//! Earlier runs from a CSV file.

use super::cell::Meaning;
use super::columns::Wanted;
use super::header::Header;
use super::level::LevelIndex;
use super::runs::RunReader;
use super::sheet::Sheet;
use super::source::read_text;
use crate::__private::reserve;
use crate::__private::space::{Field, Layout, Role, Scalar};
use crate::store::{AnyStore, Store};
use crate::{Result, Space};
use mies_core::bail;
use std::collections::HashSet;
use std::io::Read;

mod sealed {
    pub trait Sealed {}
    impl<G> Sealed for crate::Space<G> {}
}

/// Gives a [`Space`] the method `read_csv`. It is in the prelude.
pub trait ReadCsv<G>: sealed::Sealed {
    /// Reads individuals and their objective values, as `Optimizer::evaluated` takes them.
    ///
    /// The file needs a column for each component and each of `objectives`, in any order and among
    /// any others. It may be saved by this crate, a spreadsheet, pandas, R, numpy or a tuning tool:
    /// the delimiter, decimal mark, encoding and header row are found. An objective is NaN, which
    /// is a failure, where it is missing. An inactive component may
    /// be missing, and `skip` fields are their `Default`. To read constraints, name their columns
    /// too, and split each row with [`constrained`](crate::constrained).
    ///
    /// ```
    /// use mies::prelude::*;
    ///
    /// let space = Space::builder().real("rate", 0.0..=1.0).int("steps", 1..=64).build()?;
    /// let file = "Runs in March\nSteps;Rate;Loss\n8;0,25;1,5\n16;0,5;NA\n";
    /// let runs = space.read_csv(file.as_bytes(), &["loss"])?;
    /// assert_eq!((runs[0].0.real("rate"), runs[0].1[0]), (0.25, 1.5));
    /// assert!(runs[1].1[0].is_nan());
    /// # Ok::<(), mies::Error>(())
    /// ```
    ///
    /// # Errors
    /// Names the row, the column and the cause for a cell that is ambiguous or outside the space,
    /// and for a row that sums up others or is marked as unfinished. A file may have 1 GiB, and a
    /// line 16 MiB.
    fn read_csv(&self, reader: impl Read, objectives: &[&str]) -> Result<Vec<(G, Vec<f64>)>>;
}

impl<G> ReadCsv<G> for Space<G> {
    fn read_csv(&self, mut reader: impl Read, objectives: &[&str]) -> Result<Vec<(G, Vec<f64>)>> {
        let mut store = Store::new(self);
        let values = read(self.layout(), &mut store, &mut reader, objectives)?;
        let mut runs = Vec::new();
        reserve(&mut runs, values.len())?;
        runs.extend(store.individuals.into_iter().zip(values));
        Ok(runs)
    }
}

/// Fills the store, and gives each individual's objective values.
fn read(
    layout: &Layout,
    store: &mut dyn AnyStore,
    reader: &mut dyn Read,
    objectives: &[&str],
) -> Result<Vec<Vec<f64>>> {
    if layout.is_opaque {
        bail!(Space, "an opaque space has no components to read from a file");
    }
    layout.require_texts("`read_csv`")?;
    layout.require_lengths()?;
    let fields = &layout.fields;
    let wanted = wanted(layout.components(), objectives)?;
    let text = read_text(reader)?;
    let levels: Vec<_> = fields.iter().map(level_index).collect();
    let sheet = Sheet::new(Header::find(&text, &wanted)?, meanings(fields, &levels))?;
    let reader = RunReader::survey(&sheet, layout)?;

    let mut runs = Vec::new();
    reserve(&mut runs, reader.n_runs)?;
    store.reserve(reader.n_runs)?;
    sheet.each_run(|row| reader.read(store, row).map(|run| runs.push(run)))?;
    Ok(runs)
}

fn wanted<'a>(
    components: impl Iterator<Item = (&'a Field, usize)>,
    objectives: &[&str],
) -> Result<Vec<Wanted>> {
    let component = |(field, k): (&Field, usize)| Wanted {
        name: field.component_name(k),
        required: field.role != Role::Strategy,
        is_component: true,
    };
    let mut wanted: Vec<_> = components.map(component).collect();
    let mut taken: HashSet<_> = wanted.iter().map(|one| &*one.name).collect();
    if let Some(name) = objectives.iter().find(|name| !taken.insert(name)) {
        bail!(Input, "`{name}` is already the name of a component or of another objective");
    }
    let objective =
        |&name: &&str| Wanted { name: name.into(), required: true, is_component: false };
    wanted.extend(objectives.iter().map(objective));
    Ok(wanted)
}

fn level_index(field: &Field) -> Option<Box<LevelIndex<'_>>> {
    matches!(field.scalar, Scalar::Cat(_)).then(|| LevelIndex::new(&field.levels).into())
}

/// The meaning of each component, and then of any number of objectives.
fn meanings<'a>(
    fields: &'a [Field],
    levels: &'a [Option<Box<LevelIndex>>],
) -> impl Iterator<Item = Meaning<'a>> {
    let components = fields.iter().zip(levels).flat_map(|(field, levels)| {
        (0..field.n_components()).map(move |k| match levels {
            Some(levels) => Meaning::Level(levels),
            None if field.bundle.is_some() => Meaning::Bundle(field),
            None => Meaning::Component(field, k),
        })
    });
    components.chain(std::iter::repeat(Meaning::Objective))
}
