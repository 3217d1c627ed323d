//! The named numbers that are kept with evaluations.

use mies_core::{Result, bail};

use super::Output;

const MAX_OUTPUTS: usize = 1_024;

/// A column for each name, in the order of their first use. A row without a value has NaN, or lies
/// past the column's end.
#[derive(Clone, Default)]
pub(super) struct Outputs {
    pub names: Vec<String>,
    pub columns: Vec<Vec<f64>>,
}

impl Outputs {
    /// Most objectives give the same names in the same order, so `guess` is tried first.
    fn column(&self, name: &str, guess: usize) -> Option<usize> {
        match self.names.get(guess) {
            Some(known) if known == name => Some(guess),
            _ => self.names.iter().position(|known| known == name),
        }
    }

    /// Refuses outputs that would make too many columns.
    pub fn check(&self, outputs: &[Output]) -> Result<()> {
        let mut new = Vec::new();
        for (i, (name, _)) in outputs.iter().enumerate() {
            if self.column(name, i).is_none() && !new.contains(&name) {
                new.push(name);
            }
            if self.names.len() + new.len() > MAX_OUTPUTS {
                bail!(
                    Limit,
                    "the output `{name}` is past the limit of {MAX_OUTPUTS} names in a run"
                );
            }
        }
        Ok(())
    }

    pub fn set(&mut self, row: usize, outputs: &[Output]) {
        for (i, (name, value)) in outputs.iter().enumerate() {
            let index = self.column(name, i).unwrap_or_else(|| {
                self.names.push(name.clone());
                self.columns.push(Vec::new());
                self.names.len() - 1
            });
            let column = &mut self.columns[index];
            column.resize(column.len().max(row + 1), f64::NAN);
            column[row] = *value;
        }
    }

    /// The value in each column.
    pub fn row(&self, row: usize) -> impl Iterator<Item = f64> + Clone {
        self.columns.iter().map(move |column| column.get(row).copied().unwrap_or(f64::NAN))
    }
}
