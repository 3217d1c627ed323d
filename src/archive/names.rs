//! What the user calls the objectives and the constraints.

use std::collections::BTreeSet;

use mies_core::space::listing;
use mies_core::{Result, Space, bail};

use super::Archive;

/// The settings that give the names, and what they name.
const KINDS: [(&str, &str); 2] =
    [("objective_names", "objective"), ("constraint_names", "constraint")];

/// Those of the objectives, and of the constraints. Either list is empty if none were given.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Names(pub [Vec<String>; 2]);

impl Names {
    /// Refuses a name that is empty or taken.
    pub fn check(&self, space: &Space<()>) -> Result<()> {
        let mut taken = BTreeSet::new();
        for ((setting, _), names) in KINDS.iter().zip(&self.0) {
            for name in names {
                if name.trim().is_empty() {
                    bail!(Setup, "`{setting}` holds an empty name");
                } else if !taken.insert(name) {
                    bail!(
                        Setup,
                        "`{setting}` holds `{name}`, which is the name of another already"
                    );
                }
            }
        }
        if !taken.is_empty()
            && let Some(name) = space.names().find(|name| taken.contains(name))
        {
            bail!(
                Setup,
                "`{name}` is a component, so no objective or constraint can have that name"
            );
        }
        Ok(())
    }

    /// Refuses other numbers of objectives and constraints than there are names.
    pub fn check_counts(&self, counts: [Option<usize>; 2]) -> Result<()> {
        for (((setting, noun), names), count) in KINDS.iter().zip(&self.0).zip(counts) {
            if let Some(count) = count.filter(|&count| !names.is_empty() && count != names.len()) {
                let (names, has) = (listing(names), crate::readable::counted(count as u64, noun));
                bail!(Setup, "`{setting}` is {names}, but the results have {has}; name each once");
            }
        }
        Ok(())
    }

    /// Takes the names of earlier results where it has none. A name may change, but not its place.
    pub fn inherit(&mut self, earlier: &Self) -> Result<()> {
        for (((setting, _), names), earlier) in KINDS.iter().zip(&mut self.0).zip(&earlier.0) {
            if names.is_empty() {
                names.clone_from(earlier);
            } else if names
                .iter()
                .zip(earlier)
                .any(|(new, old)| new != old && earlier.contains(new))
            {
                let [old, new] = [earlier, names].map(listing);
                bail!(
                    Checkpoint,
                    "`{setting}` was {old}, and is {new} in this run; keep the order"
                );
            }
        }
        Ok(())
    }
}

impl Archive {
    pub fn names(&self) -> &Names {
        &self.names
    }

    pub fn set_names(&mut self, names: Names) -> Result<()> {
        names.check_counts(self.counts.map_or([None; 2], |counts| counts.map(Some)))?;
        self.names = names;
        Ok(())
    }

    /// The names of the objectives and of the constraints: the user's, or else numbered ones with
    /// this before the number.
    pub fn labels(&self, separator: char) -> [Vec<String>; 2] {
        let counts = [self.n_objectives().max(1), self.n_constraints()];
        [0, 1].map(|kind| match (&self.names.0[kind], KINDS[kind].1) {
            (given, _) if !given.is_empty() => given.clone(),
            (_, noun @ "objective") if counts[0] == 1 => vec![noun.into()],
            (_, noun) => (1..=counts[kind]).map(|i| format!("{noun}{separator}{i}")).collect(),
        })
    }
}
