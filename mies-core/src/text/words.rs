//! The operators and models that a text may name beside the built-in ones.

use alloc::{boxed::Box, vec::Vec};

use mies_syntax::OPERATORS;

use super::build::{Made, made};
use crate::{Prediction, Result, Run, Space, Surrogate, bail, wrapper::dynamic::Exactly};

/// What a dictionary holds.
pub struct Words<G> {
    pub(super) operators: Vec<(&'static str, Made<G>)>,
    pub(super) models: Vec<(&'static str, Model<G>)>,
}

impl<G> Words<G> {
    /// Adds an operator, or replaces the one of that name.
    pub fn add_operator(
        &mut self,
        name: &'static str,
        stage: impl Run<G> + Clone + Send + Sync + 'static,
    ) -> Result<()> {
        if OPERATORS.iter().any(|row| row.name == name) {
            bail!(Setup, "`{name}` is a built-in operator; give yours another name");
        }
        insert(&mut self.operators, name, made(stage, Exactly))
    }

    /// The same for a model.
    pub fn add_model(
        &mut self,
        name: &'static str,
        model: impl Surrogate<G> + Clone + Send + Sync + 'static,
    ) -> Result<()> {
        insert(&mut self.models, name, Model(Box::new(model)))
    }

    /// The names of the models.
    pub fn models(&self) -> Vec<&'static str> {
        self.models.iter().map(|(name, _)| *name).collect()
    }
}

fn insert<T>(known: &mut Vec<(&'static str, T)>, name: &'static str, new: T) -> Result<()> {
    let is_word = name.chars().all(|c| c.is_alphanumeric() || c == '_');
    if !is_word || !name.starts_with(char::is_alphabetic) || name == "for" {
        bail!(
            Setup,
            "{name:?} cannot be a name in a pipeline, which is a letter and then letters, digits and `_`"
        );
    }
    known.retain(|(other, _)| *other != name);
    known.push((name, new));
    Ok(())
}

impl<G> Default for Words<G> {
    fn default() -> Self {
        Self { operators: Vec::new(), models: Vec::new() }
    }
}

impl<G> Clone for Words<G> {
    fn clone(&self) -> Self {
        Self { operators: self.operators.clone(), models: self.models.clone() }
    }
}

/// Any surrogate.
pub(super) struct Model<G>(pub Box<dyn Cloned<G>>);

pub(super) trait Cloned<G>: Surrogate<G> + Send + Sync {
    fn cloned(&self) -> Model<G>;
}

impl<G, S: Surrogate<G> + Clone + Send + Sync + 'static> Cloned<G> for S {
    fn cloned(&self) -> Model<G> {
        Model(Box::new(self.clone()))
    }
}

impl<G> Clone for Model<G> {
    fn clone(&self) -> Self {
        self.0.cloned()
    }
}

impl<G> Surrogate<G> for Model<G> {
    fn fit(&mut self, space: &Space<G>, known: &[G], values: &[f64]) -> Result<()> {
        self.0.fit(space, known, values)
    }

    fn predict(&self, space: &Space<G>, individual: &G) -> Prediction {
        self.0.predict(space, individual)
    }
}
