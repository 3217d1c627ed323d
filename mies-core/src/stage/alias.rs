//! The arguments of named pipelines, which can be set by their own names.

use alloc::{format, string::String, vec::Vec};

/// One place to which an argument of a named pipeline is passed straight.
#[derive(Clone, Copy, Debug)]
pub struct Alias {
    /// The argument's name.
    pub name: &'static str,
    /// Its position among the arguments.
    pub position: usize,
    /// The way to the operator that takes it: the index of a child at each level.
    pub path: &'static [usize],
    /// What takes it there.
    pub target: Target,
}

/// What takes an [`Alias`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// The parameter of this name.
    Param(&'static str),
    /// The argument at this position of another named pipeline.
    Argument(usize),
}

/// The aliases met so far, with whole names and paths.
#[derive(Default)]
pub(super) struct Aliases(Vec<(String, Vec<usize>, Target)>);

impl Aliases {
    /// Meets a named pipeline, and passes on the outer arguments that it takes.
    pub fn enter(&mut self, prefix: &str, path: &[usize], aliases: &[Alias]) {
        let outer: Vec<_> = (self.0)
            .extract_if(.., |(_, at, target)| at == path && matches!(target, Target::Argument(_)))
            .collect();
        for alias in aliases {
            let passed = outer.iter().filter(|outer| outer.2 == Target::Argument(alias.position));
            let names =
                passed.map(|outer| outer.0.clone()).chain([format!("{prefix}{}", alias.name)]);
            self.0.extend(names.map(|name| (name, [path, alias.path].concat(), alias.target)));
        }
    }

    /// The other names of an operator's parameter.
    pub fn of(&self, path: &[usize], param: &str) -> Vec<String> {
        let is_it = |target| matches!(target, Target::Param(name) if name == param);
        let found = self.0.iter().filter(|(_, at, target)| at == path && is_it(*target));
        found.map(|(name, ..)| name.clone()).collect()
    }
}
