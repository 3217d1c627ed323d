//! Earlier runs from a CSV file.

use super::cell::Meaning;
use super::header::{Header, Wanted};
use super::number::{Convention, Numeral};
use super::rows::SheetRow;
use super::source::read_text;
use super::text::{bare, shown, truth};
use crate::__private::reserve;
use crate::__private::space::{Field, Raw, Role};
use crate::{Error, ErrorKind, Result, Space, Stream};
use mies_core::bail;
use std::io::Read;

/// How many ways of filling a row's empty cells are tried, for one under which they are inactive.
const FILL_ATTEMPTS: usize = 64;

mod sealed {
    pub trait Sealed {}
    impl<G> Sealed for crate::Space<G> {}
}

/// Gives a [`Space`] the method `read_csv`. It is in the prelude.
pub trait ReadCsv<G>: sealed::Sealed {
    /// Reads individuals and their objective values, as `Optimizer::evaluated` takes them.
    ///
    /// The file needs a column for each component and each of `objectives`, in any order and among
    /// any others. It may be saved by this crate, a spreadsheet, pandas or R: the delimiter, decimal
    /// mark, encoding and header row are found. A missing objective is NaN, which is a failure. An
    /// inactive component may be missing, and `skip` fields are their `Default`. To read constraints,
    /// name their columns too, and split each row with [`constrained`](crate::constrained).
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
    /// Names the row, the column and the cause for a cell that is ambiguous or outside the space.
    /// A file may have 1 GiB, and a line 16 MiB.
    fn read_csv(&self, reader: impl Read, objectives: &[&str]) -> Result<Vec<(G, Vec<f64>)>>;
}

impl<G> ReadCsv<G> for Space<G> {
    fn read_csv(&self, mut reader: impl Read, objectives: &[&str]) -> Result<Vec<(G, Vec<f64>)>> {
        if self.is_opaque() {
            bail!(Space, "an opaque space has no components to read from a file");
        }
        self.layout().require_lengths()?;
        let components: Vec<_> = self.layout().components().collect();
        let wanted = wanted(&components, objectives)?;
        let text = read_text(&mut reader)?;
        let sheet = Sheet::survey(Header::find(&text, &wanted)?, &components, objectives.len())?;

        let mut runs = Vec::new();
        reserve(&mut runs, sheet.n_rows)?;
        let (mut rows, mut cells) = (sheet.header.rows()?, Vec::new());
        while rows.advance()? {
            if sheet.read(&rows.row, &mut cells)? {
                let (values, objectives) = cells.split_at(components.len());
                let individual = sheet.individual(self, values, rows.row.number)?;
                runs.push((
                    individual,
                    objectives.iter().map(|y| y.map_or(f64::NAN, Raw::real)).collect(),
                ));
            }
        }
        Ok(runs)
    }
}

fn wanted(components: &[(&Field, usize)], objectives: &[&str]) -> Result<Vec<Wanted>> {
    let mut wanted: Vec<_> = (components.iter())
        .map(|&(field, k)| Wanted {
            name: field.component_name(k),
            required: field.role != Role::Strategy,
        })
        .collect();
    for &name in objectives {
        if wanted.iter().any(|other| other.name == name) {
            bail!(Input, "`{name}` is already the name of a component or of another objective");
        }
        wanted.push(Wanted { name: name.into(), required: true });
    }
    Ok(wanted)
}

/// What a first pass over all rows has found.
struct Sheet<'a> {
    header: Header<'a>,
    components: &'a [(&'a Field, usize)],
    meanings: Vec<Meaning<'a>>,
    convention: Convention,
    /// 1 if rows start with a name that has no cell in the header, as R's `write.table` has it.
    shift: usize,
    /// The columns that no row may leave out: all but remarks at the end.
    min_len: usize,
    n_rows: usize,
}

impl<'a> Sheet<'a> {
    fn survey(
        header: Header<'a>,
        components: &'a [(&'a Field, usize)],
        n_objectives: usize,
    ) -> Result<Self> {
        let mut meanings: Vec<_> =
            components.iter().map(|&(f, k)| Meaning::Component(f, k)).collect();
        meanings.extend([Meaning::Objective].repeat(n_objectives));
        let (width, mut rows) = (header.names.len(), header.rows()?);
        let mut min_len = header.columns.iter().flatten().max().map_or(0, |last| last + 1);
        let (mut convention, mut shift, mut n_rows) = (Convention::new(header.delimiter), 0, 0);
        while rows.advance()? {
            let SheetRow { cells, raw, .. } = &rows.row;
            if n_rows == 0 && cells.len() == width + 1 && raw.starts_with('"') {
                shift = usize::from(!bare(&cells[width]).is_empty());
            }
            n_rows += 1;
            for (meaning, column) in meanings.iter().zip(&header.columns) {
                if let Some(cell) = column.and_then(|column| cells.get(column + shift)) {
                    meaning.survey(cell, &mut convention);
                }
            }
            let holds_value = |cell: &str| Numeral::of(cell).is_some() || truth(cell).is_some();
            let is_data =
                |&column: &usize| cells.get(column + shift).map(bare).is_some_and(holds_value);
            min_len = (min_len..width).rfind(is_data).map_or(min_len, |last| last + 1);
        }
        Ok(Self { header, components, meanings, convention, shift, min_len, n_rows })
    }

    /// Reads each wanted value, unless the row repeats the header, as in files that were joined.
    fn read(&self, row: &SheetRow, out: &mut Vec<Option<Raw>>) -> Result<bool> {
        let (names, cells) = (&self.header.names, &row.cells);
        if names.iter().map(|name| bare(name)).eq(cells.iter().take(names.len()).map(bare)) {
            return Ok(false);
        }
        let len = cells.len() - self.shift;
        if len < self.min_len {
            let cause =
                format!("the row ends early, with {len} of the header's {} cells", names.len());
            return Err(self.refusal(row.number, len, cause));
        }
        let mut beyond = cells.iter().enumerate().skip(names.len() + self.shift);
        if let Some((column, cell)) = beyond.find(|(_, cell)| !bare(cell).is_empty()) {
            bail!(
                Input,
                "row {}, column {}: {} stands beyond the header's {} columns; \
                 a cell that holds the delimiter, such as a decimal comma, needs quotes",
                row.number,
                column + 1,
                shown(cell),
                names.len()
            );
        }
        out.clear();
        for (meaning, column) in self.meanings.iter().zip(&self.header.columns) {
            out.push(match *column {
                Some(column) => {
                    let cell = &cells[column + self.shift];
                    let refusal = |cause| {
                        self.refusal(row.number, column, format!("{} {cause}", shown(cell)))
                    };
                    meaning.read(cell, &self.convention).map_err(refusal)?
                }
                None => None,
            });
        }
        Ok(true)
    }

    /// The individual with these values, whose gaps must all be inactive.
    ///
    /// One `when` may read a component that another has switched off, so what fills the gaps
    /// matters. The best filling makes them inactive, and nothing else.
    fn individual<G>(&self, space: &Space<G>, cells: &[Option<Raw>], row: usize) -> Result<G> {
        let pairs = || cells.iter().zip(self.components);
        let mut values: Vec<Raw> =
            pairs().map(|(cell, &(f, k))| cell.unwrap_or_else(|| middle(f, k))).collect();
        let mut individual = space.decode(&values)?;
        let is_gap = |i: usize| cells[i].is_none() && self.header.columns[i].is_some();
        if !(0..cells.len()).any(is_gap) {
            return Ok(individual);
        }
        let (mut active, mut rng) = (vec![true; cells.len()], Stream::new(0));
        let (mut usable, mut needed) = (None, None);
        for _ in 0..FILL_ATTEMPTS {
            space.activity(&individual, &mut active);
            match (0..cells.len()).find(|&i| is_gap(i) && active[i]) {
                Some(i) => needed = needed.or(Some(i)),
                None if cells.iter().zip(&active).all(|(cell, &on)| on || cell.is_none()) => {
                    return Ok(individual);
                }
                None => usable = usable.or_else(|| Some(values.clone())),
            }
            for field in &space.layout().fields {
                field.sample_gaps(&mut values[field.span()], |k| is_gap(field.first + k), &mut rng);
            }
            space.write(&values, &mut individual);
        }
        match usable {
            Some(values) => space.decode(&values),
            None => {
                let column = needed.and_then(|i| self.header.columns[i]).unwrap_or_default();
                Err(self.refusal(
                    row,
                    column,
                    "the value is missing, but the component is active".into(),
                ))
            }
        }
    }

    fn refusal(&self, row: usize, column: usize, cause: String) -> Error {
        let (number, name) = (column + self.shift + 1, bare(&self.header.names[column]));
        Error::new(ErrorKind::Input, format_args!("row {row}, column {number} (`{name}`): {cause}"))
    }
}

/// A value for a component that the file does not give.
fn middle(field: &Field, k: usize) -> Raw {
    let domain = field.domain(k);
    match domain.open_ends() {
        [false, false] => domain.at_share(0.5),
        [false, true] => domain.lower(),
        [true, false] => domain.upper(),
        [true, true] => field.scalar.encode_int(0),
    }
}
