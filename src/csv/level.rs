//! Which level of a categorical component a cell names.

use super::number::Numeral;
use super::text::{bare, folded, is_missing, unguarded};
use crate::__private::space::{Raw, listing};
use std::collections::HashMap;
use std::hash::Hash;

/// The texts beside `None` that pandas reads as a gap, and writes back as an empty cell.
const GAPS_OF_PANDAS: &str = "NA,N/A,n/a,<NA>,#NA,#N/A,#N/A N/A,NULL,null,NaN,nan,-NaN,-nan,\
    1.#IND,-1.#IND,1.#QNAN,-1.#QNAN,";

/// The positions of the levels under each of the keys by which a cell may name them.
pub struct LevelIndex<'a> {
    levels: &'a [String],
    exact: HashMap<&'a str, Vec<usize>>,
    trimmed: HashMap<&'a str, Vec<usize>>,
    folded: HashMap<String, Vec<usize>>,
    numeric: HashMap<u64, Vec<usize>>,
    /// The level `None`, if there is one, and another that an empty cell may stand for.
    blank: Vec<usize>,
}

impl<'a> LevelIndex<'a> {
    pub fn new(levels: &'a [String]) -> Self {
        let exact = positions(levels, Some);
        let folded = positions(levels, |level| Some(folded(level)));
        let none = exact.get("None").or(folded.get("none")).map(|found| found[0]);
        let rival = GAPS_OF_PANDAS.split(',').find_map(|gap| Some(exact.get(gap)?[0]));
        let blank = none.into_iter().chain(none.and(rival)).collect();
        Self {
            levels,
            exact,
            trimmed: positions(levels, |level| Some(level.trim())),
            folded,
            numeric: positions(levels, |level| level.parse().ok().map(bits)),
            blank,
        }
    }

    /// The levels that the cell names most exactly.
    pub fn find(&self, cell: &str) -> Option<&[usize]> {
        if cell.is_empty() {
            return None;
        }
        let text = unguarded(bare(cell));
        (self.exact.get(unguarded(cell)))
            .or_else(|| self.exact.get(cell))
            .or_else(|| self.trimmed.get(text))
            .or_else(|| self.folded.get(&folded(text)))
            // A data frame with gaps turns the level 16 into 16.0.
            .or_else(|| self.numeric.get(&bits(Numeral::sure(text)?)))
            .map(Vec::as_slice)
    }

    pub fn read(&self, cell: &str) -> Result<Option<Raw>, String> {
        match self.find(cell) {
            None if !is_missing(bare(cell)) => Err(format!("is none of {}", listing(self.levels))),
            found => self.only(found.unwrap_or_default()),
        }
    }

    /// What an empty cell is where the component is active.
    pub fn blank(&self) -> Result<Option<Raw>, String> {
        self.only(&self.blank).map_err(|cause| format!("{cause}, as pandas leaves both empty"))
    }

    fn only(&self, found: &[usize]) -> Result<Option<Raw>, String> {
        match *found {
            [] => Ok(None),
            [i] => Ok(Some(Raw(i as u64))),
            [a, b, ..] => {
                Err(format!("may be the level {:?} or {:?}", self.levels[a], self.levels[b]))
            }
        }
    }
}

fn positions<'a, K: Hash + Eq>(
    levels: &'a [String],
    key: impl Fn(&'a str) -> Option<K>,
) -> HashMap<K, Vec<usize>> {
    let mut positions: HashMap<K, Vec<usize>> = HashMap::new();
    for (i, key) in levels.iter().enumerate().filter_map(|(i, level)| Some((i, key(level)?))) {
        positions.entry(key).or_default().push(i);
    }
    positions
}

/// The sum makes the two zeros one.
fn bits(number: f64) -> u64 {
    (number + 0.0).to_bits()
}
