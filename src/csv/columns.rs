//! Which cell of a header answers to each name.

use super::cells::Cells;
use super::text::{bare, folded, guard, unguarded};
use std::collections::HashMap;

/// What Optuna, scikit-learn, MLflow and Ray Tune put before the name of a parameter. R makes a
/// point of Ray's slash.
const PREFIXES: [&str; 5] = ["params_", "param_", "params.", "config/", "config."];

/// A name that is looked for.
pub struct Wanted {
    pub name: String,
    pub required: bool,
    pub is_component: bool,
}

pub struct Assignment {
    /// The position of each wanted name.
    pub columns: Vec<Option<usize>>,
    /// Two positions that answer to one name, and the index of that name.
    pub clash: Option<[usize; 3]>,
}

impl Assignment {
    /// Matches names exactly before it matches them loosely.
    pub fn new(cells: &Cells, wanted: &[Wanted]) -> Self {
        let mut this = Self { columns: vec![None; wanted.len()], clash: None };
        let mut assign = |of_cell, of_name| this.assign(cells, wanted, of_cell, of_name);
        assign(|cell| unguarded(cell).into(), |one| one.name.clone());
        assign(|cell| folded(unguarded(bare(cell))), |one| folded(&one.name));
        assign(|cell| bare(cell).into(), |one| as_in_r(&one.name));
        assign(|cell| unprefixed(cell).into(), |one| parameter(one).into());
        assign(|cell| path(unprefixed(cell)), |one| path(parameter(one)));
        this
    }

    /// Gives each name that has no column yet the free one with the same key, unless that is empty.
    fn assign(
        &mut self,
        cells: &Cells,
        wanted: &[Wanted],
        of_cell: fn(&str) -> String,
        of_name: fn(&Wanted) -> String,
    ) {
        if self.columns.iter().all(Option::is_some) {
            return;
        }
        let mut taken = vec![false; cells.len()];
        self.columns.iter().flatten().for_each(|&column| taken[column] = true);
        let mut free: HashMap<String, Vec<usize>> = HashMap::new();
        for (column, cell) in cells.iter().enumerate().filter(|&(column, _)| !taken[column]) {
            free.entry(of_cell(cell)).or_default().push(column);
        }
        let mut asking: HashMap<String, Vec<usize>> = HashMap::new();
        for (i, one) in wanted.iter().enumerate().filter(|&(i, _)| self.columns[i].is_none()) {
            asking.entry(of_name(one)).or_default().push(i);
        }
        for (key, askers) in asking {
            // Names that differ only in what the key leaves out cannot be told apart by it.
            if let (&[i], Some(columns), false) = (&askers[..], free.get(&key), key.is_empty()) {
                self.columns[i] = Some(columns[0]);
                let clash = columns.get(1).map(|&second| [columns[0], second, i]);
                self.clash = self.clash.into_iter().chain(clash).min();
            }
        }
    }
}

/// What R's `read.csv` makes of a name: `weights.3.` of `weights[3]`, and `X0` of `0`.
fn as_in_r(name: &str) -> String {
    let name = format!("{}{name}", guard(name));
    let prefix = if name.starts_with(|c: char| c.is_alphabetic() || c == '.') { "" } else { "X" };
    format!("{prefix}{}", name.replace(|c: char| !c.is_alphanumeric() && c != '_', "."))
}

/// The name behind a tool's prefix, and nothing without one.
fn unprefixed(cell: &str) -> &str {
    let behind = |prefix: &&str| {
        let (start, name) = bare(cell).split_at_checked(prefix.len())?;
        start.eq_ignore_ascii_case(prefix).then_some(name)
    };
    PREFIXES.iter().find_map(behind).unwrap_or_default()
}

/// The name, if it may have a prefix.
fn parameter(one: &Wanted) -> &str {
    if one.is_component { &one.name } else { "" }
}

/// Ray Tune writes `net/depth` for the nested `net.depth`.
fn path(name: &str) -> String {
    folded(name).replace('/', ".")
}
