//! Pipelines from text.

use core::{fmt, str::FromStr};

use mies_core::__private::{Binder, Interpreted, Node, Words, marks};
use mies_core::kind::Kind;
use mies_core::{Entry, Genome, Operator, Prime, Primed, Result, Run, Space, Stage, Surrogate};

extern crate alloc;
use alloc::vec::Vec;

/// Reads a pipeline for `G`s from text, in the language of [`pipeline!`](crate::pipeline!) with literals
/// as parameters. A [`Dictionary`] adds your own operators.
///
/// ```
/// use mies::prelude::*;
///
/// let line = Space::reals(&[0.0], &[1.0])?;
/// let mut vary = mies::parse::<Vec<f64>>("sbx >> maybe(gauss(sdev = 0.1), p = 0.5)")?.prime(&line)?;
/// vary.set("stage_2.p", 0.9)?;
/// assert_eq!(vary.operate(&[vec![0.2], vec![0.8]], &mut Stream::new(1))?.len(), 2);
/// # Ok::<(), mies::Error>(())
/// ```
///
/// # Errors
/// What the compiler would say of the same pipeline without a genome, with the line and column; Rust
/// code in it; a text of more than 1 MiB, or with brackets more than 64 deep.
pub fn parse<G: Genome + 'static>(text: &str) -> Result<Parsed<G>> {
    Dictionary::new().parse(text)
}

/// A pipeline that was read from text. It gives the children that the macro's gives from the same seed.
///
/// `Display` prints that text, and with the feature `serde` it is stored as it. Its type tells the
/// compiler nothing: ask the [`Primed`] one for its arity and classes, and put it in a `proxy` to make
/// it a stage of a `pipeline!`.
pub struct Parsed<G> {
    op: Interpreted<G>,
}

impl<G> Parsed<G> {
    /// Checks the pipeline against the space and sets up its scratch memory.
    ///
    /// # Errors
    /// Stages that do not fit the space, and parameters that are not allowed; each with its line and column.
    pub fn prime(self, space: &Space<G>) -> Result<Primed<Self, G>> {
        self.prime_late(space)
    }
}

impl<G> Clone for Parsed<G> {
    fn clone(&self) -> Self {
        Self { op: self.op.clone() }
    }
}

impl<G> fmt::Display for Parsed<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.op.text())
    }
}

impl<G> fmt::Debug for Parsed<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Parsed").field(&self.op.text()).finish()
    }
}

impl<G: Genome + 'static> FromStr for Parsed<G> {
    type Err = crate::Error;

    fn from_str(text: &str) -> Result<Self> {
        parse(text)
    }
}

#[cfg(feature = "serde")]
impl<G> serde::Serialize for Parsed<G> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.op.text())
    }
}

/// As by [`parse`]. For a [`Dictionary`] of your own, read a `String`.
#[cfg(feature = "serde")]
impl<'de, G: Genome + 'static> serde::Deserialize<'de> for Parsed<G> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        parse(&alloc::string::String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

impl<G> marks::Marked for Parsed<G> {
    type Marks = marks::ParsedFor<G>;
}

impl<G> Stage for Parsed<G> {
    const NODE: Node<'static> = Node::OPEN;

    #[inline]
    fn node(&self) -> Node<'_> {
        self.op.node()
    }

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.op.bind(binder)
    }
}

mies_core::__run_as_op!([G] Parsed<G>, Interpreted<G>);

/// The names that a text may use: the built-in operators, and what you add. With the feature
/// `surrogate` it has the models `gaussian_process` and `random_forest`.
///
/// ```
/// use mies::{Dictionary, prelude::*};
///
/// pipeline! {
///     struct Wobble(size: f64) = maybe(gauss(sdev = size), p = 0.5);
/// }
///
/// let dictionary = Dictionary::<Vec<f64>>::new().operator("wobble", Wobble::new(0.1))?;
/// let vary = dictionary.parse("xounif >> wobble(size = 0.3)")?.prime(&Space::reals(&[0.0], &[1.0])?)?;
/// assert_eq!(vary.get("stage_2.size")?, 0.3);
/// assert_eq!(dictionary.operators()?.last().unwrap().to_string(), "wobble(size = 0.1, p = 0.5): mutator; real, int");
/// # Ok::<(), mies::Error>(())
/// ```
pub struct Dictionary<G> {
    words: Words<G>,
}

impl<G: Genome + 'static> Dictionary<G> {
    /// The built-in names.
    pub fn new() -> Self {
        #[allow(unused_mut, reason = "it depends on a feature")]
        let mut words = Words::default();
        #[cfg(feature = "surrogate")]
        {
            use crate::surrogate::{GaussianProcess, RandomForest};
            _ = words.add_model("gaussian_process", GaussianProcess::new());
            _ = words.add_model("random_forest", RandomForest::default());
        }
        Self { words }
    }

    /// Adds your own operator, or any pipeline. A text gets a clone of it, and may give the parameters
    /// that it [declares](Operator::declare), or the arguments of a named pipeline.
    ///
    /// # Errors
    /// A name that is no word, or is a built-in operator's.
    pub fn operator<T: Operator>(mut self, name: &'static str, operator: T) -> Result<Self>
    where
        <T::Kind as Kind>::Stage<T>: Run<G> + Clone + Send + Sync + 'static,
    {
        self.words.add_operator(name, T::Kind::stage(operator))?;
        Ok(self)
    }

    /// Adds a model, for `surrogate = name` in a filtor.
    ///
    /// # Errors
    /// A name that is no word.
    pub fn surrogate(
        mut self,
        name: &'static str,
        model: impl Surrogate<G> + Clone + Send + Sync + 'static,
    ) -> Result<Self> {
        self.words.add_model(name, model)?;
        Ok(self)
    }

    /// Like [`parse`], with these names.
    ///
    /// # Errors
    /// As for `parse`.
    pub fn parse(&self, text: &str) -> Result<Parsed<G>> {
        Ok(Parsed { op: self.words.parse(text)? })
    }

    /// Every operator with its parameters, defaults and classes: the built-in ones, then yours.
    ///
    /// # Errors
    /// One of yours whose parameters are not allowed.
    pub fn operators(&self) -> Result<Vec<Entry>> {
        self.words.entries()
    }
}

impl<G: Genome + 'static> Default for Dictionary<G> {
    fn default() -> Self {
        Self::new()
    }
}

impl<G> Clone for Dictionary<G> {
    fn clone(&self) -> Self {
        Self { words: self.words.clone() }
    }
}

impl<G> fmt::Debug for Dictionary<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dictionary").finish_non_exhaustive()
    }
}
